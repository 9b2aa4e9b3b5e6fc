"""The crew's script for a replay of tracking, as a scenario would give it."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from scenarios.formats.tracking.readings import Samples

SILENCE = 60.0
"""The crew leaves a source of angles only if it will say nothing for so many seconds."""
_TYPING_TIME = 6.0
_SOURCES = {
    ("radar_angles", 0): ("the radar", "SPEC 33 PRO, ITEM 13 EXEC"),
    ("tracker", 2): ("the −Z tracker", "SPEC 22 PRO, ITEM 6 EXEC, SPEC 33 PRO, ITEM 12 EXEC"),
    ("tracker", 1): ("the −Y tracker", "SPEC 22 PRO, ITEM 5 EXEC, SPEC 33 PRO, ITEM 12 EXEC"),
    ("coas", 0): ("the COAS", "SPEC 33 PRO, ITEM 14 EXEC"),
}
"""In order of preference, with the keys that select each."""
_START = [
    {"note": "Start rendezvous navigation", "keys": "SPEC 33 PRO, ITEM 1 EXEC"},
    {
        "when": "DOING_REND_NAV",
        "note": "Take marks, and use the filtered state",
        "keys": "SPEC 33 PRO, ITEM 17 EXEC, ITEM 20 EXEC, ITEM 23 EXEC, ITEM 4 EXEC",
    },
]
_GPS = [
    {
        "note": "Let GPS reset navigation",
        "keys": "SPEC 55 PRO, ITEM 1 EXEC, ITEM 35 EXEC",
    },
]

Source = tuple[str, int]


def checklists(samples: Mapping[str, Samples]) -> dict[str, list[dict[str, Any]]]:
    angles = [
        {
            "at": f"START + {max(time - _TYPING_TIME, 0):.3f} s",
            "note": f"Take angles from {_SOURCES[source][0]}",
            "keys": _SOURCES[source][1],
        }
        for time, source in _changes_of_source(samples)
    ]
    return {"navigation": [*_START], "angles": angles, "gps": [*_GPS] if "gps" in samples else []}


def _changes_of_source(samples: Mapping[str, Samples]) -> Iterator[tuple[float, Source]]:
    """The filter takes angles from one sensor at a time, and forgets its biases at each change."""
    times: dict[Source, list[float]] = defaultdict(list)
    for kind in samples.keys() & {"radar_angles", "tracker", "coas", "radec"}:
        for time, first in zip(samples[kind].seconds, samples[kind].values[:, 0], strict=True):
            number = int(first) if kind == "tracker" else 0
            times[("tracker", 2) if kind == "radec" else (kind, number)].append(float(time))
    order, current = list(_SOURCES), None
    for time, rank in sorted((t, order.index(source)) for source in times for t in times[source]):
        if current is not None:
            own = times[current]
            goes_on = bisect_right(own, time + SILENCE) > bisect_left(own, time)
            if goes_on:
                continue
        yield 0.0 if current is None else time, order[rank]
        current = order[rank]
