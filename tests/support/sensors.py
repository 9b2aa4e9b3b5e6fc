"""Short flights within radar range, with every sensor marking and a checklist of the test's own."""

import json

import numpy as np

from gpc_exec import Mission
from tests.support.logs import CLOSE_IN

SETTLED = 150
"""Seconds by which the filter has converged."""
_MARKING = "SPEC 22 PRO, ITEM 6 EXEC, SPEC 33 PRO, ITEM 2 EXEC, ITEM 17 EXEC, ITEM 20 EXEC"


def at(seconds, **step):
    return {"at": f"START + {seconds} s", **step}


def close_in(*steps, until, settings=(), record=False):
    """Angles come from the −Z tracker, unless a step chooses otherwise."""
    first = {"when": "DOING_REND_NAV", "keys": f"{_MARKING}, ITEM 12 EXEC, ITEM 23 EXEC"}
    crew = "crew.burns=null", f"crew.marks={json.dumps([first, *steps])}"
    near = "ground_error.relative_position=100, 300, 100 ft"
    overrides = [*CLOSE_IN, *crew, near, *settings]
    mission = Mission.load(overrides=overrides, record=record)
    mission.run(until)
    return mission


def marks(mission, kind, fate="accepted"):
    return mission.summary()["marks"][kind][fate]


def relative_error(mission):
    """Of the filtered relative position, in feet."""
    return np.linalg.norm(mission.summary()["navigation"]["final_error_ft"])
