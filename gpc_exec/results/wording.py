"""How outcomes and figures are put into words, so that each reads the same wherever it is shown."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from scenarios.text.measures import number, unit

SUCCESSES = ("arrived", "completed", "docked")
"""The only outcomes that may be shown in green."""
FPS_DIGITS, FEET_DIGITS = 3, 1
"""Decimals that a summary keeps of a burn and of an aim point."""

_TITLES = {
    "stopped": "Stopped early",
    "timeout": "Out of time",
    "outside_models": "Left what the models cover",
}


def spaced(key: str) -> str:
    return key.replace("_", " ")


def outcome_title(outcome: str) -> str:
    return _TITLES.get(outcome, spaced(outcome).capitalize())


def failure_title(outcome: str) -> str | None:
    """None for a success, and for a flight that is not over."""
    return None if outcome in (*SUCCESSES, "stopped") else outcome_title(outcome)


def distinct(names: Iterable[str]) -> list[str]:
    """A name that comes again is numbered: Hold, Hold (2)."""
    seen, numbered = Counter[str](), []
    for name in names:
        seen[name] += 1
        numbered.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return numbered


def burn_size(dv: Iterable[float]) -> float:
    """From the summary's digits, which are all that the terminal and a campaign have."""
    return math.hypot(*(round(part, FPS_DIGITS) for part in dv))


def fps(speed: float) -> str:
    """A burn's size, a part of it, or a total. It is shown in `unit("ft/s")`."""
    return number(speed, "ft/s", 2)


def orbit_size(orbit: Mapping[str, float]) -> str:
    """It is shown in `unit("nmi")`."""
    return " × ".join(number(orbit[key], "nmi", 1) for key in ("apogee_nmi", "perigee_nmi"))


def feet(distance: float) -> str:
    """A miss or a position, with every digit that the summary keeps, shown in `unit("ft")`."""
    return number(distance, "ft", FEET_DIGITS)


def distance_of(distance: float) -> str:
    return f"{feet(distance)} {unit('ft')}"


def speed_of(speed: float) -> str:
    return f"{fps(speed)} {unit('ft/s')}"


def transfer_rows(summary: Mapping[str, Any]) -> list[list[str]]:
    """The vectors of a targeting solution: for each its name, its three parts and its size."""
    arrival, final = summary["arrival"], "NSR" if summary["method"] == "ncc" else "Burn to stop"
    vectors = (
        ("Position at ignition", "ft", summary["position_ft"], FEET_DIGITS),
        ("Burn", "ft/s", summary["dv_fps"], FPS_DIGITS),
        ("Aim point", "ft", arrival["aim_ft"], FEET_DIGITS),
        ("Arrival", "ft", arrival["position_ft"], FEET_DIGITS),
        (final, "ft/s", arrival["dv_fps"], FPS_DIGITS),
    )
    return [
        [f"{name}, {unit(given)}", *(number(x, given, n) for x in (*v, math.hypot(*v)))]
        for name, given, v, n in vectors
    ]
