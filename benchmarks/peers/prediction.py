"""A day of a low orbit in a 4×4 field, to 1 m, beside brahe and heyoka.

All fly the same field on a uniformly spinning Earth, with no drag. States are in metres, in the
inertial axes with which the Earth's own agree at the start. Setting up is not timed.
"""

import functools
import math
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.peers.row import Row
from benchmarks.timing import medians
from compool.units import FOOT
from gpc_exec.api import prediction
from iloads import make_iloads
from principal_functions.compiler.jit import compile_kernels
from scenarios.formats.ephemerides import OrbitState
from scenarios.quantities.sky_loads import sky_loads
from scenarios.quantities.timescales import Epoch
from scenarios.schema.gravity import gravity_iloads
from scenarios.schema.scenario import DAY
from scenarios.text.errors import Location
from sops.simulation.earth import EGM96_8X8

FIELD = replace(EGM96_8X8, terms=tuple(term for term in EGM96_8X8.terms if term[0] <= 4))
MU, RADIUS = FIELD.mu * FOOT**3, FIELD.radius * FOOT
TERMS = (0, 0, 1.0, 0.0), (1, 0, 0.0, 0.0), (1, 1, 0.0, 0.0), *FIELD.terms
DATE = 2024, 3, 1
EPOCH = Epoch.parse("{}-{:02}-{:02}T00:00:00".format(*DATE))
ILOADS = make_iloads(sky_loads(EPOCH) | gravity_iloads(FIELD) | {"DFL": 0})
_TILT, _R = math.radians(51.6), RADIUS + 400e3
START = np.array([[_R, 0, 0], [0, math.cos(_TILT), math.sin(_TILT)]])
START[1] *= math.sqrt(MU / _R)

STEPS = range(300, 0, -5)
TOLERANCES = [10.0**-n for n in range(2, 16)]

Day = Callable[[], np.ndarray]
"""Flies the day, and returns the final position."""


def gpc_predict(step: float) -> Day:
    state = OrbitState("LEO", EPOCH, *START / FOOT, Location("benchmark"))
    axes = prediction._RectifiedPredictor(state, ILOADS)._pool.base.m_m50toef_at_epoch
    r, v = START @ axes / FOOT
    predictor = prediction._RectifiedPredictor(replace(state, r=r, v=v), ILOADS)

    def fly() -> np.ndarray:
        usual, prediction.STEP = prediction.STEP, float(step)
        try:
            return axes @ predictor.go_to(DAY)[:3] * FOOT
        finally:
            prediction.STEP = usual

    return fly


def brahe(tolerance: float) -> Day:
    """RKN1210, its quickest method here. Earth orientation is static, so nothing is fetched."""
    import brahe as bh

    bh.set_global_eop_provider_from_static_provider(bh.StaticEOPProvider.from_zero())
    epoch = bh.Epoch.from_datetime(*DATE, 0, 0, 0.0, 0.0, bh.TimeSystem.UTC)
    axes = bh.earth_rotation(epoch)
    method = bh.NumericalPropagationConfig.with_method(bh.IntegrationMethod.RKN1210)
    method = method.with_abs_tol(tolerance).with_rel_tol(tolerance).with_max_step(DAY)
    head = {
        "modelname": "EGM96",
        "earth_gravity_constant": MU,
        "radius": RADIUS,
        "max_degree": 4,
        "errors": "no",
        "norm": "fully_normalized",
        "tide_system": "tide_free",
        "end_of_head": "",
    }
    with tempfile.TemporaryDirectory() as folder:
        lines = [*head.items(), *(("gfc", *term) for term in TERMS)]
        (file := Path(folder, "field.gfc")).write_text(
            "".join(" ".join(map(str, line)) + "\n" for line in lines)
        )
        forces = bh.ForceModelConfig(
            bh.GravityConfiguration(4, 4, bh.GravityModelType.from_file(str(file))),
            frame_transform=bh.FrameTransformationModel.EARTH_ROTATION_ONLY,
        )
        propagator = bh.NumericalOrbitPropagator(epoch, (START @ axes).ravel(), method, forces)
    propagator.set_trajectory_mode(bh.TrajectoryMode.DISABLED)

    def fly() -> np.ndarray:
        propagator.propagate_to(epoch + DAY)
        return axes @ propagator.current_state()[:3]

    return fly


@functools.cache
def _taylor_integrator(tolerance: float):
    import heyoka as hy

    x, y, z, *velocity = variables = hy.make_vars("x", "y", "z", "vx", "vy", "vz")
    cos, sin = hy.cos(ILOADS.earth_rate * hy.time), hy.sin(ILOADS.earth_rate * hy.time)
    coefficients = [[hy.expression(c), hy.expression(s)] for _, _, c, s in TERMS]
    gx, gy, gz = hy.model.sh_gravity_acc(
        [cos * x + sin * y, cos * y - sin * x, z], coefficients, *map(hy.expression, (MU, RADIUS))
    )
    rates = *velocity, cos * gx - sin * gy, sin * gx + cos * gy, gz
    equations = list(zip(variables, rates, strict=True))
    return hy.taylor_adaptive(equations, START.ravel(), tol=tolerance)


def heyoka(tolerance: float) -> Day:
    integrator = _taylor_integrator(tolerance)
    integrator.time, integrator.state[:] = 0.0, START.ravel()

    def fly() -> np.ndarray:
        integrator.propagate_until(DAY)
        return integrator.state[:3].copy()

    return fly


@functools.cache
def reference() -> np.ndarray:
    compile_kernels()
    return gpc_predict(10)()


def loosest(tool: Callable[[float], Day], settings: Iterable[float]) -> float:
    return next(s for s in settings if math.dist(tool(s)(), reference()) < 1.0)


@functools.cache
def our_step() -> float:
    return loosest(gpc_predict, STEPS)


def _beside(peer: Callable[[float], Day], tight: float, aim: float | None) -> list[Row]:
    assert math.dist(peer(tight)(), reference()) < 0.01, f"{peer.__name__} flew another orbit"
    step, tolerance = our_step(), loosest(peer, TOLERANCES)
    ours, theirs = medians(51, partial(gpc_predict, step), partial(peer, tolerance))
    work, name = f"A day's prediction to 1 m, {step} s steps", f"{peer.__name__}, {tolerance:.0e}"
    return [Row(work, ours, name, theirs, aim=aim)]


def beside_brahe() -> list[Row]:
    return _beside(brahe, 1e-12, aim=1)


def beside_heyoka() -> list[Row]:
    return _beside(heyoka, 1e-14, aim=None)
