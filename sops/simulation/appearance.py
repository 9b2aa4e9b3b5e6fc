"""What the two vehicles look like, for whatever draws them. No flight depends on it.

The sizes are estimates, in feet. Contact is judged by the plainer boxes of approach/shapes.py.
"""

from collections.abc import Iterator
from typing import NamedTuple

Span = tuple[float, float]
Colour = tuple[int, int, int]

_WHITE, _METAL, _GREY, _BLACK = (236, 234, 226), (196, 202, 210), (140, 146, 154), (58, 60, 66)
_CREAM, _CELLS, _OLIVE = (222, 212, 186), (190, 122, 52), (104, 116, 100)

ARRAY_PIVOT = (-52.0, 0.0, -18.0)
"""A point on the truss, about which the solar arrays turn."""


class Part(NamedTuple):
    """A box, or the drum that fits inside it."""

    colour: Colour
    x: Span
    y: Span
    z: Span
    axis: int | None = None
    """A drum's."""
    ends: Span = (1.0, 1.0)
    """A drum's width at its low end and at its high one, as shares of the box's."""
    follows_sun: bool = False


def _module(
    colour: Colour, x: Span, radius: float, z: float = -2.5, ends: Span = (1.0, 1.0)
) -> Part:
    return Part(colour, x, (-radius, radius), (z - radius, z + radius), 0, ends)


def _on_both_sides(*parts: Part) -> Iterator[Part]:
    for part in parts:
        yield from (part, part._replace(y=(-part.y[1], -part.y[0])))


# fmt: off
STATION = (
    # From the port: ahead, right and down.
    _module(_BLACK, (-8.0, -1.0), 3.0, z=0.0, ends=(1.0, 0.8)),                 # The adapter
    _module(_METAL, (-10.5, -8.0), 7.2, ends=(1.0, 0.75)),
    _module(_METAL, (-32.0, -10.5), 7.2),                                       # Harmony
    _module(_METAL, (-60.0, -33.0), 7.0),                                       # Destiny
    _module(_METAL, (-78.0, -61.0), 7.4),                                       # Unity
    _module(_BLACK, (-85.0, -78.0), 3.5),
    _module(_CREAM, (-126.0, -85.0), 6.6),                                      # Zarya
    _module(_CREAM, (-169.0, -127.0), 6.8, ends=(1.0, 0.65)),                   # Zvezda
    Part(_METAL, (-27.2, -12.8), (7.5, 30.0), (-9.7, 4.7), 1),                  # Columbus
    Part(_WHITE, (-27.2, -12.8), (-44.0, -7.5), (-9.7, 4.7), 1),                # Kibo
    Part(_WHITE, (-26.5, -13.5), (-42.0, -29.0), (-22.0, -9.7), 2),
    Part(_GREY, (-27.0, -13.0), (-64.0, -45.0), (-1.0, 4.0)),
    Part(_METAL, (-77.0, -63.0), (-7.0, 7.0), (7.0, 28.0), 2),
    Part(_CREAM, (-97.0, -89.0), (-4.0, 4.0), (7.0, 24.0), 2),
    Part(_OLIVE, (-97.5, -88.5), (-4.5, 4.5), (24.0, 47.0), 2, (0.7, 1.0)),     # A Soyuz
    Part(_WHITE, (-59.0, -45.0), (-21.0, 21.0), (-25.0, -11.0)),                # The truss
    *_on_both_sides(
        Part(_METAL, (-58.0, -46.0), (22.0, 66.0), (-24.0, -12.0)),
        Part(_GREY, (-57.0, -47.0), (67.0, 100.0), (-23.0, -13.0)),
        Part(_METAL, (-56.0, -48.0), (101.0, 170.0), (-22.0, -14.0), follows_sun=True),
        *(Part(_WHITE, (-134.0, -61.0), (y, y + 11), (-18.2, -17.8)) for y in (30.0, 43.0, 56.0)),
        *(
            Part(_CELLS, x, (y, y + 15), (-18.1, -17.9), follows_sun=True)
            for x in ((-170.0, -60.0), (-44.0, 66.0))
            for y in (103.0, 121.0, 146.0, 164.0)
        ),
    ),
)
ORBITER = (
    # From the docking ring: forward, right and down.
    Part(_BLACK, (29.0, 34.5), (-3.5, 3.5), (8.5, 15.5), 0, (1.0, 0.3)),        # The nose
    Part(_WHITE, (17.0, 29.0), (-8.5, 8.5), (4.0, 18.0), 0, (1.0, 0.5)),
    Part(_WHITE, (6.0, 17.0), (-8.5, 8.5), (0.0, 18.0), 0, (1.0, 0.85)),        # The cabin
    Part(_METAL, (-2.5, 2.5), (-2.5, 2.5), (0.0, 7.0), 2),                      # The airlock
    Part(_WHITE, (-55.0, 6.0), (-8.5, 8.5), (7.0, 18.0)),                       # The bay
    Part(_WHITE, (-72.0, -55.0), (-10.0, 10.0), (-2.0, 18.0)),
    Part(_BLACK, (-82.0, -72.0), (-7.0, 7.0), (1.0, 15.0), 0, (1.0, 0.6)),      # The engines
    Part(_WHITE, (-72.0, -30.0), (-39.0, 39.0), (14.0, 18.0), 0, (1.0, 0.2)),   # The wings
    Part(_WHITE, (-82.0, -58.0), (-1.0, 1.0), (-28.5, -2.0), 2, (0.3, 1.0)),    # The tail
    *_on_both_sides(Part(_METAL, (-54.0, 5.0), (8.5, 20.0), (6.6, 7.0))),       # The bay's doors
)
# fmt: on
SMALL_CRAFT = (_module(_METAL, (-3.0, 3.0), 3.0, z=0.0),)
"""A marker about the centre of mass, for each vehicle of a video docking."""
