"""The screen's two kinds of widget: a pane of lines, and the command line."""

import textwrap
from collections.abc import Callable, Iterable, Sequence
from os.path import commonprefix

from rich.text import Text
from textual.events import Key, Paste
from textual.geometry import Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.widgets import Input

_WIDEST_LINE = 300


class Pane(ScrollView, can_focus=False):
    """Only the lines in view are drawn, so a long list costs no more than a short one."""

    class Resized(Message):
        pass

    def __init__(self, name: str, title: str) -> None:
        super().__init__(id=name)
        self.border_title = title
        self._count, self._last_shown = 0, (0, Size())
        self._line: Callable[[int], Text] = lambda _: Text()

    def on_resize(self) -> None:
        self.post_message(self.Resized())

    def wrapped(self, lines: Iterable[Text]) -> list[Text]:
        width, folded = max(self.size.width - 1, 20), []
        for line in lines:
            if len(line) <= width:
                folded.append(line)
            else:
                parts = textwrap.wrap(line.plain, width, subsequent_indent="  ")
                folded += [Text(part, line.style) for part in parts]
        return folded

    def show(self, lines: Sequence[Text], follow: bool = False) -> None:
        """With `follow`, any change brings the last line into view."""
        has_changed = (len(lines), self.size) != self._last_shown
        self._last_shown = len(lines), self.size
        width = max((line.cell_len for line in lines), default=0)
        self.show_lazily(len(lines), lines.__getitem__, width)
        if follow and has_changed:
            self.jump_to(len(lines) - self.size.height)

    def jump_to(self, line: int) -> None:
        """It works even before the scroll bar has learnt of new lines."""
        self.scroll_to(0, max(line, 0), animate=False, force=True)
        self.vertical_scrollbar.position = max(line, 0)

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

    class Ambiguous(Message):
        def __init__(self, choices: list[str]) -> None:
            super().__init__()
            self.choices = choices

    def __init__(self, complete: Callable[[str], tuple[str, list[str]]]) -> None:
        super().__init__(placeholder="Type a command, or help", id="command", select_on_focus=False)
        self._complete = complete
        self._typed: list[str] = []
        self._steps_back = 0

    def on_key(self, event: Key) -> None:
        """A binding would act after the letters that follow it, when keys come quickly."""
        match event.key:
            case "enter" | "ctrl+j":  # The second, if it was typed before the screen opened.
                self._submit()
            case "tab":
                self._finish_word()
            case "up" | "down":
                self._recall(1 if event.key == "up" else -1)
            case "backspace":
                self.action_delete_left()
            case _:
                return
        event.prevent_default().stop()

    def on_paste(self, event: Paste) -> None:
        """Each whole line is a command."""
        *whole, rest = event.text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        for line in filter(str.strip, whole):
            self.insert_text_at_cursor(line)
            self._submit()
        self.insert_text_at_cursor(rest)
        event.prevent_default().stop()

    def _submit(self) -> None:
        line, self.value, self._steps_back = self.value, "", 0
        if line.strip() and [line] != self._typed[-1:]:
            self._typed.append(line)
        self.post_message(self.Submitted(self, line))

    def _recall(self, steps: int) -> None:
        self._steps_back = min(max(self._steps_back + steps, 0), len(self._typed))
        self._offer(self._typed[-self._steps_back] if self._steps_back else "")

    def _finish_word(self) -> None:
        head, choices = self._complete(self.value)
        if len(choices) == 1:
            self._offer(head + choices[0] + ("" if choices[0].endswith("/") else " "))
        elif choices:
            self._offer(max(head + commonprefix(choices), self.value, key=len))  # noqa: RUF071
            self.post_message(self.Ambiguous(choices))

    def _offer(self, line: str) -> None:
        self.value, self.cursor_position = line, len(line)
