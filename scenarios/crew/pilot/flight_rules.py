"""When the approach cannot go on. The rules are this project's own."""

from collections import defaultdict

from compool import Compool
from compool.autopilot import FIRST_VERNIER, JET_NAMES, TANK_NAMES, jet_set
from principal_functions.numerics.vectors import norm
from scenarios.crew.pilot.cue_cards import ALONG_THE_VBAR, CardStep
from scenarios.crew.pilot.situation import Situation

RESERVE = 150.0
"""Pounds that each tank must keep for a breakout."""
MOST_BACK_OUTS = 3
_LONGEST_UNRANGED = 120.0
_PLUMES = {"F": "forward", "A": "aft", "L": "left", "R": "right", "U": "up", "D": "down"}


def _jobs() -> dict[str, int]:
    """The primaries that can stand in for each other. The nose fires down on two sides."""
    jobs = defaultdict[str, int](int)
    for name in JET_NAMES[:FIRST_VERNIER]:
        pod, manifold, plume = name[0], int(name[1]), name[2]
        place = {"F": "the nose", "L": "the left pod", "R": "the right pod"}[pod]
        side = f"the {'left' if manifold % 2 else 'right'} of " if pod + plume == "FD" else ""
        jobs[f"{_PLUMES[plume]} from {side}{place}"] |= jet_set(name)
    return dict(jobs)


_JOBS = _jobs()
_OUTER_NOSE_JETS = jet_set("F1F", "F2F")


def reason_to_break_out(
    step: CardStep, seconds: float, back_outs: int, now: Situation, pool: Compool
) -> str:
    """Empty if there is none. The pilot has spent `seconds` on the step."""
    panel = pool.panel
    failed = panel.jets_failed_on | panel.jets_failed_off | panel.jets_closed
    if lost := failed | (panel.jets_deselected & ~_OUTER_NOSE_JETS):
        for job, jets in _JOBS.items():
            if not jets & ~lost:
                return f"no jet is left to fire {job}"
    for tank, pounds in zip(TANK_NAMES, panel.rcs_quantity.tolist(), strict=True):
        if pounds < RESERVE:
            return f"the {tank} tank is down to {pounds:.0f} lb"
    if not now.sigma < 3.0 + 0.4 * norm(now.ring):
        return "the instruments have lost the station"
    if step in ALONG_THE_VBAR and now.unranged > _LONGEST_UNRANGED:
        return f"no instrument has given a range for {_LONGEST_UNRANGED:.0f} s"
    if back_outs > MOST_BACK_OUTS:
        return f"the approach has been backed out {back_outs} times"
    if seconds > step.patience:
        return f'the step "{step.name}" has taken over {step.patience / 60:.0f} min'
    return ""
