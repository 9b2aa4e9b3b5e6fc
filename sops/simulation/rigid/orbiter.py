"""The Orbiter as a table. Its jets are CSDL-R-1562's, with their plumes' push on the hull."""

from collections.abc import Iterator

import numpy as np

from compool.autopilot import JET_NAMES, TANK_NAMES
from compool.units import POUNDS_PER_SLUG
from sops.simulation.rigid.settings import Jets
from sops.simulation.rigid.vehicle import Jet, Port, Tank, Vehicle
from sops.simulation.settings import Triple

# fmt: off
_LEFT_JETS = (
    # Name   Its mirror   Aft     Right   Up (in)     Force in body axes (lbf)
    ("F1F",  "F2F",      (306.7,  -14.7,  393.0),    (-879.4, 26.2,  119.9)),
    ("F3F",  None,       (306.7,  0.0,    394.5),    (-879.5, 0.0,   122.7)),
    ("F1L",  "F2R",      (362.7,  -69.5,  373.7),    (-26.3,  873.6, 18.2)),
    ("F3L",  "F4R",      (364.7,  -71.7,  359.3),    (-21.0,  870.3, 0.5)),
    ("F1U",  "F2U",      (350.9,  -14.4,  413.5),    (-32.3,  11.7,  874.4)),
    ("F3U",  None,       (350.9,  0.0,    414.5),    (-31.9,  0.0,   873.5)),
    ("F1D",  "F2D",      (333.8,  -61.4,  357.0),    (-28.0,  616.4, -639.5)),
    ("F3D",  "F4D",      (348.4,  -66.2,  358.4),    (-24.8,  612.6, -639.4)),
    ("L1A",  "R1A",      (1555.3, -124.0, 473.1),    (856.8,  0.0,   151.1)),
    ("L3A",  "R3A",      (1555.3, -137.0, 473.1),    (856.8,  0.0,   151.1)),
    ("L1L",  "R1R",      (1555.0, -149.9, 459.0),    (3.3,    868.8, 4.8)),
    ("L2L",  "R2R",      (1529.0, -149.9, 459.0),    (3.3,    868.8, 4.8)),
    ("L3L",  "R3R",      (1542.0, -149.9, 459.0),    (3.3,    868.8, 4.8)),
    ("L4L",  "R4R",      (1516.0, -149.9, 459.0),    (3.3,    868.8, 4.8)),
    ("L1U",  "R1U",      (1542.0, -132.0, 480.5),    (0.1,    76.3,  872.2)),
    ("L2U",  "R2U",      (1529.0, -132.0, 480.5),    (0.1,    76.3,  872.2)),
    ("L4U",  "R4U",      (1516.0, -132.0, 480.5),    (0.1,    76.3,  872.2)),
    ("L2D",  "R2D",      (1529.0, -111.0, 440.0),    (210.6,  318.4, -576.0)),
    ("L3D",  "R3D",      (1542.0, -110.1, 442.6),    (210.6,  318.4, -576.0)),
    ("L4D",  "R4D",      (1516.0, -112.0, 437.4),    (210.6,  318.4, -576.0)),
    ("F5L",  "F5R",      (324.4,  -59.7,  350.1),    (-0.8,   17.0,  -17.6)),
    ("L5L",  "R5R",      (1565.0, -149.9, 459.0),    (0.0,    24.0,  -0.6)),
    ("L5D",  "R5D",      (1565.0, -118.0, 455.4),    (0.4,    4.3,   -13.1)),
)
# fmt: on
_PRIMARY, _VERNIER = (0.25 / 0.08, 0.034, 0.022), (0.00735 / 0.08, 0.015, 0.010)
"""Pounds of propellant a second, and the delays in starting and stopping."""
_TANKS = ((340.0, 0.0, 380.0), (1340.0, -100.0, 480.0), (1340.0, 100.0, 480.0))
"""Estimated places."""
_DOCKING_RING = (649.0, 0.0, 475.75)


def body_axes(structural: Triple, settings: Jets) -> Triple:
    """Feet from the centre of mass, of a point given in structural inches."""
    aft, right, up = (np.array(structural) - settings.centre_of_mass).tolist()
    return -aft / 12, right / 12, -up / 12


def orbiter(settings: Jets, mass: float) -> Vehicle:
    jets = {}
    for name, place, force in _both_sides():
        flow, *delays = _VERNIER if name[1] == "5" else _PRIMARY
        arm, tank = body_axes(place, settings), "FLR".index(name[0])
        jets[name] = Jet(name, arm, force, tank, flow / POUNDS_PER_SLUG, *delays)

    tanks = []
    for name, place, load in zip(TANK_NAMES, _TANKS, settings.propellant, strict=True):
        xx, yy, zz = np.square(body_axes(place, settings))
        tanks.append(Tank(name, load / POUNDS_PER_SLUG, (yy + zz, xx + zz, xx + yy)))

    inertia = np.diag(settings.inertia)
    inertia[0, 2] = inertia[2, 0] = -settings.product_of_inertia
    port = Port(body_axes(_DOCKING_RING, settings), (0.0, 0.0, -1.0))
    return Vehicle(mass, inertia, tuple(jets[n] for n in JET_NAMES), tuple(tanks), port, True)


def _both_sides() -> Iterator[tuple[str, Triple, Triple]]:
    for name, mirror, (aft, right, up), (x, y, z) in _LEFT_JETS:
        yield name, (aft, right, up), (x, y, z)
        if mirror:
            yield mirror, (aft, -right, up), (x, -y, z)
