"""Both vehicles as boxes.

The boxes are estimates from the vehicles' overall sizes. Each holds the part that it is named for,
and an array's holds all that it sweeps as it follows the Sun.
"""

from typing import NamedTuple

from principal_functions.numerics.vectors import Vec


class Box(NamedTuple):
    name: str
    low: Vec
    high: Vec


# fmt: off
STATION = (
    # In feet from the port: ahead, right and down.
    Box("docking adapter",  (-8.0,   -3.0,   -3.0),   (-1.0,  3.0,    3.0)),
    Box("modules",          (-170.0, -7.5,   -12.0),  (-8.0,  7.5,    7.0)),
    Box("laboratories",     (-28.0,  -65.0,  -22.0),  (-12.0, 32.0,   7.0)),
    Box("lower modules",    (-135.0, -10.0,  7.0),    (-60.0, 10.0,   55.0)),
    Box("truss",            (-60.0,  -110.0, -26.0),  (-44.0, 110.0,  -10.0)),
    Box("radiators",        (-135.0, -70.0,  -36.0),  (-60.0, 70.0,   0.0)),
    Box("left arrays",      (-172.0, -180.0, -138.0), (68.0,  -100.0, 102.0)),
    Box("right arrays",     (-172.0, 100.0,  -138.0), (68.0,  180.0,  102.0)),
)
ORBITER = (
    # In feet from the docking ring: forward, right and down.
    Box("cabin",            (6.0,    -8.5,   -2.0),   (34.5,  8.5,    18.0)),
    Box("payload bay",      (-55.0,  -20.0,  4.5),    (6.0,   20.0,   18.0)),
    Box("docking system",   (-2.5,   -2.5,   1.0),    (2.5,   2.5,    4.5)),
    Box("wings",            (-74.0,  -39.0,  12.0),   (-30.0, 39.0,   18.0)),
    Box("engine pods",      (-82.0,  -12.5,  -5.0),   (-55.0, 12.5,   18.0)),
    Box("tail",             (-87.5,  -1.5,   -28.5),  (-55.0, 1.5,    -5.0)),
)
# fmt: on
