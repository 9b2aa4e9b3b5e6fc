"""The screen: live panes around a command line."""

import asyncio
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import ClassVar

import numpy as np
from rich.text import Text
from textual import on
from textual.app import App, ComposeResult, SuspendNotSupported
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.widgets import Footer, Input, Static

from gpc_exec.debugger import views
from gpc_exec.debugger.commands import Command
from gpc_exec.debugger.completion import completions
from gpc_exec.debugger.interpreter import Interpreter, parse
from gpc_exec.debugger.screen import painting
from gpc_exec.debugger.screen.widgets import CommandLine, Pane
from gpc_exec.flight.flight import Flight
from scenarios.text.errors import InputError
from scenarios.text.formatting import printable

_WIDE, _TALL = 110, 34
"""A screen of this size has room for a crew display and the plot beside the other panes."""
_FRAME = 0.15
_LINES_KEPT, _CHOICES_SHOWN = 2000, 24
_REPEATED = ("step", "cycle", "next", "back", "continue", "reverse")
_SPECS = {"33": 33, "34": 34, "crew": None}
_WELCOME = "Try {}. Tab completes, Enter repeats a move, and Esc stops one."
_TO_TRY = "`until 10min`, `step`, `back` or `fly 10`. `crew off` gives you the controls"
_TO_TRY_IN_A_TASK_SET = "`step`, `back`, `timeline`, or `break alarm` and then `continue`"


class DebuggerApp(App[None]):
    CSS_PATH = "layout.tcss"
    ENABLE_COMMAND_PALETTE = False
    AUTO_FOCUS = "#command"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f1", "help", "Help"),
        Binding("f2", "view('tasks')", "Tasks"),
        Binding("f3", "view('compool')", "Pool"),
        Binding("f4", "view('events')", "Log"),
        Binding("f5", "view('plot')", "Plot"),
        Binding("f6", "spec('33')", "33"),
        Binding("f7", "spec('34')", "34"),
        Binding("f8", "spec('crew')", "CRT"),
        Binding("f9", "view('console')", "Text"),
        Binding("ctrl+q", "quit", "Quit", priority=True),
        Binding("escape,ctrl+c", "stop", show=False, priority=True),
        Binding("pageup", "page(0, -1)", show=False, priority=True),
        Binding("pagedown", "page(0, 1)", show=False, priority=True),
        Binding("shift+left", "page(-1, 0)", show=False, priority=True),
        Binding("shift+right", "page(1, 0)", show=False, priority=True),
    ]

    def __init__(self, debugger: Interpreter) -> None:
        super().__init__()
        self._debugger, self._session = debugger, debugger.session
        self._session.terminal = self._lend_terminal
        self._view, self._last_left, self._spec = "tasks", "tasks", "33"
        self._is_showing_answer = False
        self._is_flight = isinstance(self._session.machine, Flight)
        welcome = _WELCOME.format(_TO_TRY if self._is_flight else _TO_TRY_IN_A_TASK_SET)
        self._transcript = deque([Text(welcome, "dim")], _LINES_KEPT)
        self._lines_since_command = 0
        self._waiting: deque[tuple[Command, str]] = deque()
        self._repeat = ""
        self._earlier = self._values()
        self._found = views.matching_variables(self._session.machine.pool, "")
        self.busy_with = ""
        """The line that is being carried out."""

        self._status, self._search = Static(id="status"), Input(id="search")
        self._search.placeholder = "Search names and meanings; Enter returns"
        self._command = CommandLine(partial(completions, self._session))
        titles = {"tasks": "Tasks", "compool": "COMPOOL", "events": "Events"}
        titles |= {"watches": "Watches and breakpoints", "console": "Commands"}
        titles |= {"spec": "", "plot": "Relative motion: ahead ←, Earth ↓"}
        titles |= {} if self._is_flight else {"plot": "Timeline"}
        self.panes = {name: Pane(name, title) for name, title in titles.items()}

    def compose(self) -> ComposeResult:
        *left, spec, plot = self.panes.values()
        yield self._status
        with Horizontal(id="body"):
            yield Vertical(self._search, *left, self._command, id="left")
            yield Vertical(spec, plot, id="right")
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self._arrange()

    def on_resize(self) -> None:
        self.call_later(self._arrange)

    @on(Input.Submitted, "#command")
    def _take(self, event: Input.Submitted) -> None:
        line = event.value.strip() or ("" if self.busy_with else self._repeat)
        if self._is_showing_answer:
            self.action_view(self._last_left)
        try:
            if (parsed := parse(line)) is None:
                return
        except InputError as refusal:
            self._echo(line)
            self._say(f"error: {refusal}", "red")
            return
        command = parsed[0]
        self._repeat = line if command.name in _REPEATED else ""
        self._waiting.append((command, line))
        if not self.busy_with:
            self.busy_with = line
            self.run_worker(self._work())

    @on(Input.Changed, "#search")
    def _filter(self, event: Input.Changed) -> None:
        self._found = views.matching_variables(self._session.machine.pool, event.value)
        self.panes["compool"].scroll_home(animate=False)
        self._redraw()

    @on(Input.Submitted, "#search")
    def _leave_search(self) -> None:
        self._command.focus()

    @on(CommandLine.Ambiguous)
    def _list_choices(self, event: CommandLine.Ambiguous) -> None:
        self._lines_since_command = 0
        more = len(event.choices) - _CHOICES_SHOWN
        self._say("  ".join(event.choices[:_CHOICES_SHOWN]) + f"  and {more} more" * (more > 0))

    def action_help(self) -> None:
        self._command.post_message(Input.Submitted(self._command, "help"))

    async def action_quit(self) -> None:
        """It waits for a search to end, so that the flight is left where the user had it."""
        self.action_stop()
        self._command.post_message(Input.Submitted(self._command, "quit"))

    def action_stop(self) -> None:
        self._waiting.clear()
        self._debugger.interrupt()
        self._command.focus()

    def action_view(self, name: str) -> None:
        self._view, self._is_showing_answer = name, False
        if name in ("tasks", "compool", "events"):
            self._last_left = name
        self._arrange()
        (self._search if name == "compool" else self._command).focus()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return self._is_flight or action != "spec"

    def action_spec(self, name: str) -> None:
        self._spec = name
        self.action_view("spec")

    def action_page(self, across: int, down: int) -> None:
        pane = self.panes[self._view]
        width, height = pane.size
        pane.scroll_relative(across * width // 2, down * (height - 1), animate=False)

    async def _work(self) -> None:
        while self._waiting and not self._session.has_quit:
            _, self.busy_with = self._waiting.popleft()
            await self._carry_out(self.busy_with)
        self.busy_with = ""
        self._redraw()
        if self._session.has_quit:
            self.exit()

    async def _carry_out(self, line: str) -> None:
        self._echo(line)
        before, drawn = self._values(), time.monotonic()
        position, work = self._session.timeline.position, self._debugger.start(line)
        try:
            while True:
                await asyncio.sleep(max(next(work), 0.001))
                await self._attend_in_flight()
                if time.monotonic() > drawn + _FRAME:
                    self._draw_frame()
                    drawn = time.monotonic()
        except StopIteration as done:
            self._answer(done.value)
        except InputError as refusal:
            self._say(f"error: {refusal}", "red")
        if self._session.timeline.position != position:
            self._earlier = before
        self._redraw()

    async def _attend_in_flight(self) -> None:
        """`fly` lets other commands in between its strides, and gives way to another move."""
        while self._waiting and self._session.pace is not None:
            if self._waiting[0][0].moves:
                self._debugger.interrupt()
                return
            await self._carry_out(self._waiting.popleft()[1])

    def _draw_frame(self) -> None:
        """At full speed only the clock is kept up, which leaves the time for flying."""
        if self._session.pace is None:
            self._draw_status()
        else:
            self._redraw()
            self.call_after_refresh(self._remember_values)

    def _values(self) -> dict[str, object]:
        pool = self._session.machine.pool
        return {name: pool[name] for name in pool}

    def _remember_values(self) -> None:
        if self._session.pace is not None and self.panes["compool"].display:
            self._earlier = self._values()

    def _answer(self, output: str) -> None:
        """One that is too long for its pane takes the others' room until the next command."""
        if output:
            self._say(output)
        is_long = output.count("\n") + 2 > max(self.panes["console"].size.height, 4)
        if is_long and self._view != "console":
            view = self._view
            self.action_view("console")
            self._last_left, self._is_showing_answer = view, True

    def _echo(self, line: str) -> None:
        self._lines_since_command = 0
        self._say(f"> {line}", "bold")

    def _say(self, text: str, style: str = "") -> None:
        lines = [Text(line, style) for line in printable(text).split("\n")]
        self._transcript.extend(lines)
        self._lines_since_command += len(lines)
        self._draw_transcript()

    def _arrange(self) -> None:
        is_wide, view = self.size.width >= _WIDE and self.size.height >= _TALL, self._view
        shown = {view, "console"}
        if is_wide:
            shown |= {"spec", "plot"} | ({self._last_left} if view in ("spec", "plot") else set())
            shown -= {"spec"} if view == "plot" or not self._is_flight else set()
        self.screen.set_class(not is_wide, "narrow")
        for name, pane in self.panes.items():
            pane.display = name in shown
        self._search.display = "compool" in shown
        self.query_one("#right").display = bool(shown & {"spec", "plot"})
        self.query_one(Footer).display = is_wide or view != "spec"  # SPEC 33 needs its line.
        self.call_after_refresh(self._refill)

    @on(Pane.Resized)
    def _refill(self) -> None:
        self._redraw()
        self._draw_transcript()

    def _draw_transcript(self) -> None:
        """The last command is kept in view, with as much as fits of its answer."""
        pane, said = self.panes["console"], list(self._transcript)
        cut = max(len(said) - self._lines_since_command, 0)
        earlier, latest = pane.wrapped(said[:cut]), pane.wrapped(said[cut:])
        pane.show(earlier + latest)
        is_cut = self._view == "console" and len(latest) > pane.size.height
        top = len(earlier) + (0 if is_cut else len(latest) - pane.size.height)
        pane.jump_to(top)

    def _draw_status(self) -> None:
        flight, pace = self._session.machine, self._session.pace
        doing = f"×{pace:g}" if pace else self.busy_with and "(Esc stops)"
        place = views.place(flight, with_seconds=self.size.width >= _WIDE)
        parts = (place, doing, views.situation(flight))
        self._status.update(Text(" " + "  ".join(filter(None, parts))), layout=False)

    def _redraw(self) -> None:
        flight, panes, found = self._session.machine, self.panes, self._found
        with np.errstate(all="ignore"):
            self._draw_status()
            watches = painting.watches(self._session)
        panes["watches"].display = bool(watches)
        panes["watches"].styles.height = len(watches) + 1
        panes["watches"].show(watches)
        if panes["tasks"].display:
            panes["tasks"].show(rows := painting.tasks(flight))
            panes["tasks"].styles.max_height = len(rows) + 1
        if (log := panes["events"]).display:
            log.show(log.wrapped(painting.events(flight)), follow=True)
        if panes["compool"].display:
            panes["compool"].show_lazily(
                len(found), lambda i: painting.variable(flight.pool, found[i], self._earlier)
            )
        if (spec := panes["spec"]).display and isinstance(flight, Flight):
            number = _SPECS[self._spec]
            spec.border_title = f"SPEC {number}" if number else "The page that the crew has up"
            spec.show(painting.crew_display(flight, number, spec.size.height), follow=True)
        if (plot := panes["plot"]).display:
            plot.show(painting.plot(flight, *plot.size))

    @contextmanager
    def _lend_terminal(self) -> Iterator[None]:
        try:
            with self.suspend():
                yield
        except SuspendNotSupported:
            raise InputError("pdb needs a terminal, and this screen has none to lend") from None
