"""The table of panels. A new one is a function of the session, a row here, and a script."""

import json
import math
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gpc_exec.cockpit.panels import (
    checklist,
    computers,
    debrief,
    events,
    gpc,
    plot,
    readouts,
    status,
    view,
)
from gpc_exec.cockpit.session import Session


class Panel(NamedTuple):
    draw: Callable[[Session], object]
    interval: float
    """The least wall seconds between drawings, unless the user has done something."""


PANELS = {
    "flight": Panel(status.flight, math.inf),
    "logs": Panel(status.logs, math.inf),
    "scenery": Panel(view.scenery, math.inf),
    "time": Panel(status.time, 0.0),
    "screen": Panel(gpc.screen, 0.0),
    "autopilot": Panel(gpc.autopilot, 0.0),
    "computers": Panel(computers.computers, 0.15),
    "view": Panel(view.view, 0.07),
    "readouts": Panel(readouts.readouts, 0.15),
    "checklist": Panel(checklist.checklist, 0.15),
    "events": Panel(events.events, 0.3),
    "ticks": Panel(events.ticks, 1.0),
    "plot": Panel(plot.plot, 0.5),
    "debrief": Panel(debrief.debrief, 0.3),
}


class _Drawing(NamedTuple):
    text: str
    state: object
    wall_time: float


class Frame:
    """Every panel as JSON. One is drawn again only if the flight has moved."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._drawings: dict[str, _Drawing] = {}
        self._pace: object = None

    def outdate(self) -> None:
        self._drawings.clear()

    def panels(self) -> dict[str, str]:
        session, now = self._session, time.monotonic()
        control = session.time
        pace = control.is_hurrying, control.is_paused, control.is_waiting, session.flight.finished
        if pace != self._pace:  # Where time stops, every panel must show that very moment.
            self.outdate()
        self._pace = pace
        state = session.timeline.now, session.scripted and session.scripted.timeline.now
        for name, panel in PANELS.items():
            last = self._drawings.get(name)
            if not last or (last.state != state and now >= last.wall_time + panel.interval):
                self._drawings[name] = _Drawing(_drawn(panel, session), state, now)
        return {name: self._drawings[name].text for name in PANELS}


def _drawn(panel: Panel, session: Session) -> str:
    """A user's code can ruin any number. That blanks the panel, and the flight goes on."""
    try:
        with np.errstate(all="ignore"):
            return json.dumps(panel.draw(session), allow_nan=False, separators=(",", ":"))
    except (ValueError, ArithmeticError):
        return "null"
