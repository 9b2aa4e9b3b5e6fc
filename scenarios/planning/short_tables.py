"""Tables for an Orbiter that starts so near that the usual form would carry it past the target.

It climbs at once to the target's own orbit, where it gains no more. NC1 then lets it drift to the
place of the last NC, a whole number of orbits later.
"""

import math
from collections.abc import Iterator, Sequence

from scenarios.planning.chase import Chase, Row, ti_aim
from scenarios.planning.table_choice import LAST_NC_BEHIND
from scenarios.schema.phasing import Delay

_FIRST_BURN = 15 * 60.0
_FEWEST_ORBITS = 2
"""From NC1 to the last NC, so that there is room for NPC and NH2."""


def short_tables(chase: Chase, times: Sequence[float]) -> Iterator[list[Row]]:
    """One for each time of Ti that leaves room."""
    model, period = chase.model, chase.model.period(chase.target.at(0.0))
    level, earliest = ti_aim(model, "NH"), 2 * _FIRST_BURN + period / 2
    for ti in times:
        last_nc = ti - period
        if (orbits := math.floor((last_nc - earliest) / period)) < _FEWEST_ORBITS:
            continue
        yield [
            Row("NH1", "NH", _FIRST_BURN, aim=level, reached_at="NSR"),
            Row("NSR", "NSR", after=Delay(orbits=0.5)),
            Row(
                "NC1", "NC", round(last_nc - orbits * period), aim=LAST_NC_BEHIND, reached_at="NC2"
            ),
            Row("NPC", "NPC", after=Delay(seconds=period / 4)),
            Row("NH2", "NH", round(last_nc - period / 2), aim=level),
            Row("NC2", "NC", round(last_nc), aim=ti_aim(model, "NC")),
            Row("Ti", "Ti", ti),
        ]
