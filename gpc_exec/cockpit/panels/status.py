"""Which flight this is, who has the controls, and how time is running."""

import math

from gpc_exec.cockpit.session import STARTS, Session
from gpc_exec.cockpit.time_control import RATES
from gpc_exec.scheduler import SECOND
from principal_functions.displays.keyboard import SPEC_PAGES
from scenarios.text.formatting import clock


def flight(session: Session) -> object:
    setup, surroundings = session.flight.setup, session.flight.surroundings
    return {
        "name": setup.scenario.name,
        "description": setup.scenario.description,
        "target": setup.target_name,
        "is_log": surroundings.is_replay,
        "keeps_logs": session.logbook is not None,
        "remarks": [*session.run.remarks, *surroundings.missing_code()],
        "duration": surroundings.end / SECOND,
        "speeds": ["Max" if rate == math.inf else f"{rate}×" for rate in RATES],
        "starts": STARTS,
        "specs": {number: page.title for number, page in SPEC_PAGES.items()},
    }


def time(session: Session) -> object:
    flight, control = session.flight, session.time
    days, seconds = divmod(flight.setup.scenario.met + flight.time, 86400)
    return {
        "seconds": math.floor(flight.time),
        "met": f"{days:.0f}/{clock(seconds):0>8}",
        "speed": RATES.index(control.rate),
        "is_paused": control.is_paused,
        "is_hurrying": control.is_hurrying,
        "is_over": flight.finished,
        "is_manual": flight.surroundings.is_manual,
        "user_has_flown": session.user_has_flown,
    }
