"""The screen's two kinds of widget: a pane of lines, and the command line."""

from collections.abc import Callable, Sequence
from os.path import commonprefix
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType
from textual.geometry import Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.widgets import Input

_WIDEST_LINE = 300


class Pane(ScrollView, can_focus=False):
    """Only the lines in view are drawn, so a long list costs no more than a short one."""

    def __init__(self, name: str, title: str) -> None:
        super().__init__(id=name)
        self.border_title = title
        self._count = 0
        self._line: Callable[[int], Text] = lambda _: Text()

    @property
    def text(self) -> str:
        return "\n".join(self._line(index).plain for index in range(self._count))

    def show(self, lines: Sequence[Text], follow: bool = False) -> None:
        """With `follow`, any change brings the last line into view."""
        has_changed = len(lines) != self._count
        width = max((line.cell_len for line in lines), default=0)
        self.show_lazily(len(lines), lines.__getitem__, width)
        if follow and has_changed:
            self.scroll_end(animate=False, x_axis=False)

    def show_lazily(
        self, count: int, line: Callable[[int], Text], width: int = _WIDEST_LINE
    ) -> None:
        self._count, self._line, self.virtual_size = count, line, Size(width, count)
        self.refresh()

    def render_line(self, y: int) -> Strip:
        left, top = self.scroll_offset
        line = self._line(top + y) if top + y < self._count else Text()
        # Text.render leaves out the base style of a text that has no spans; appending makes one.
        strip = Strip(list(Text().append_text(line).render(self.app.console)))
        return strip.crop_extend(left, left + self.size.width, None).apply_style(self.rich_style)


class CommandLine(Input):
    """An input with history and completion."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "recall(1)", show=False),
        Binding("down", "recall(-1)", show=False),
        Binding("tab", "complete", show=False),
    ]

    class Ambiguous(Message):
        def __init__(self, choices: list[str]) -> None:
            super().__init__()
            self.choices = choices

    def __init__(self, complete: Callable[[str], tuple[str, list[str]]]) -> None:
        super().__init__(placeholder="Type a command, or help", id="command", select_on_focus=False)
        self._complete = complete
        self._typed: list[str] = []
        self._steps_back = 0

    async def action_submit(self) -> None:
        line, self.value, self._steps_back = self.value, "", 0
        if line.strip() and [line] != self._typed[-1:]:
            self._typed.append(line)
        self.post_message(self.Submitted(self, line))

    def action_recall(self, steps: int) -> None:
        self._steps_back = min(max(self._steps_back + steps, 0), len(self._typed))
        self._offer(self._typed[-self._steps_back] if self._steps_back else "")

    def action_complete(self) -> None:
        head, choices = self._complete(self.value)
        if len(choices) == 1:
            self._offer(head + choices[0] + ("" if choices[0].endswith("/") else " "))
        elif choices:
            self._offer(max(head + commonprefix(choices), self.value, key=len))  # noqa: RUF071
            self.post_message(self.Ambiguous(choices))

    def _offer(self, line: str) -> None:
        self.value, self.cursor_position = line, len(line)
