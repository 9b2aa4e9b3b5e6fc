"""A CSV file as people and spreadsheets write it."""

import csv
import re
from collections.abc import Callable, Iterator

from scenarios.formats.numbers import LARGEST_NUMBER, NUMBER
from scenarios.text.errors import InputError, Location, excerpt

_SEPARATORS = ",;\t|"
_MOST_TITLE_LINES = 100
_COULD_BE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}\.\d{3}")
_COMMENT = re.compile(r'\s*"?#(?![A-Z/0]+[!?]|N/A|#+[,;\t|])')
"""A spreadsheet's error, such as #REF!, is no comment."""


class CsvTable:
    """The header is the first line that `is_header` accepts, with whichever separator suits it."""

    def __init__(
        self, text: str, file: str, is_header: Callable[[list[str]], bool], wanted: str
    ) -> None:
        self._file, lines = file, text.split("\n")
        self._marks: dict[str, tuple[str, int]] = {}
        self._is_mark_decimal = False
        self.unfinished_line: int | None = None
        """The last line, once `rows` finds that it lacks both some cells and a line ending."""
        self.cut_line: int | None = None
        """That line, if it is alone in lacking cells."""
        for index, line in enumerate(lines[:_MOST_TITLE_LINES]):
            for separator in _SEPARATORS:
                cells = [cell.strip().strip('"').strip() for cell in line.split(separator)]
                if is_header(cells):
                    self.title, self.header, self.header_line = lines[:index], cells, index + 1
                    self._separator, self._body = separator, lines[index + 1 :]
                    return
        raise InputError(f"found no header: {wanted}", Location(file))

    def rows(self) -> Iterator[tuple[list[str], Location]]:
        """Each as wide as the header. Empty rows, # comments and repeated headers are left out."""
        lines = ("\n" if _COMMENT.match(line) else line + "\n" for line in self._body)
        reader = csv.reader(lines, delimiter=self._separator, skipinitialspace=True, strict=True)
        width, location = len(self.header), Location(self._file, self.header_line + 1)
        too_wide, has_fitting_row, shortest = None, False, 0
        try:
            for row in reader:
                cells = [cell.strip() for cell in row]
                padded = (cells + [""] * width)[:width]
                if any(cells) and padded != self.header:
                    # A separator may end every row. In only some, it means a cell has been split.
                    if len(cells) > width:
                        too_wide = too_wide or self._too_wide(len(cells), location)
                    has_fitting_row |= len(cells) <= width
                    if too_wide and (has_fitting_row or any(cells[width:])):
                        raise too_wide
                    if len(cells) < width and reader.line_num == len(self._body):
                        self.unfinished_line = location.line
                        self.cut_line = location.line if width <= shortest else None
                    shortest = min(shortest or width, len(cells))
                    yield padded, location
                location = Location(self._file, self.header_line + reader.line_num + 1)
        except csv.Error as fault:
            raise InputError(f"a quotation mark is out of place: {fault}", location) from None
        usual, unusual = ("comma", ".") if self._separator == ";" else ("point", ",")
        if unusual in self._marks and not self._is_mark_decimal:
            cell, line = self._marks[unusual]
            cause = f"{excerpt(cell)} could have decimals or thousands; use a decimal {usual}"
            raise InputError(cause, Location(self._file, line))

    def _too_wide(self, cells: int, location: Location) -> InputError:
        cause = f"this row has {cells} cells, and the header has {len(self.header)}"
        hint = "; a decimal comma needs semicolons between the cells"
        return InputError(cause + hint * (self._separator == ","), location)

    def number(self, cell: str, column: str, location: Location) -> float:
        """A file may use decimal points or decimal commas, but not both."""
        plain = cell.replace(",", ".")
        if not NUMBER.fullmatch(plain) or abs(float(plain)) > LARGEST_NUMBER:
            cause = f"{excerpt(cell)} is not a finite number, without units or thousands marks"
            raise InputError(f"{column}: {cause}", location)
        if "." in plain:
            mark, other = ".," if plain == cell else ",."
            self._marks.setdefault(mark, (cell, location.line or 0))
            if other in self._marks:
                earlier, line = self._marks[other]
                cause = f"{excerpt(cell)} and {excerpt(earlier)} on line {line} differ in their"
                raise InputError(f"{column}: {cause} decimal mark; use one throughout", location)
            self._is_mark_decimal |= not _COULD_BE_THOUSANDS.fullmatch(plain)
        return float(plain)
