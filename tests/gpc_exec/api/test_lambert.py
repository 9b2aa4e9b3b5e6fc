"""The public Lambert function, against Izzo's method and integrated orbits."""

import itertools
import math
import os
import pickle
import subprocess
import sys

import numba
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from gpc_exec import LambertError, lambert
from iloads import default_iloads
from principal_functions.numerics.vectors import vec
from principal_functions.targeting.lambert import lambert as as_flown
from tests.support.targeting import MU, PERIOD, RADIUS, kepler, state

pytestmark = pytest.mark.verifies("JSC-14393 §4.20")

X, Y, Z = np.eye(3)
QUARTER = {"r0": X, "r1": Y, "normal": Z, "dt": math.pi / 2, "mu": 1}
PARABOLIC_TIME = ((2 + 2**0.5) ** 1.5 - (2 - 2**0.5) ** 1.5) / 6  # By Euler's equation


def random_transfers(count):
    """Two points on an ellipse, its normal and the time between. A third of them are polar."""
    uniform = np.random.default_rng(1).uniform
    e, a = uniform(0, 0.95, count), RADIUS * uniform(1, 7, count)
    first, node, perigee = uniform(0, math.tau, (3, count))
    anomaly = np.array([first, first + np.radians(uniform(1.1, 358.9, count))])
    inclination = np.where(np.arange(count) % 3, uniform(0, math.pi, count), math.pi / 2)
    turn = Rotation.from_euler("ZXZ", np.column_stack([node, inclination, perigee]))

    c, s = np.cos(anomaly), np.sin(anomaly)
    in_plane = np.stack([c, s, 0 * c], axis=-1) * (a * (1 - e * e) / (1 + e * c))[..., None]
    eccentric = np.arctan2(np.sqrt(1 - e * e) * s, e + c)
    mean = eccentric - e * np.sin(eccentric)
    seconds = (mean[1] - mean[0]) % math.tau * np.sqrt(a**3 / MU)
    return *map(turn.apply, in_plane), turn.apply([0, 0, 1]), seconds


def test_it_agrees_with_izzo_on_10_000_random_ellipses(monkeypatch):
    with monkeypatch.context() as uncompiled:  # Compiling it takes longer than running it.
        uncompiled.setattr(numba.config, "DISABLE_JIT", True)
        from lamberthub import izzo2015

    worst, cases = 0.0, random_transfers(10_000)
    for r0, r1, normal, seconds, ours in zip(*cases, lambert(*cases, MU), strict=True):
        # lamberthub takes the direction from Z, so polar planes reach it with the axes renamed.
        z = int(abs(normal).argmax())
        order, prograde = [z - 2, z - 1, z], bool(normal[z] > 0)
        theirs, _ = izzo2015(MU, r0[order], r1[order], seconds, 0, prograde, True, 35, 1e-9, 1e-9)
        worst = max(worst, math.dist(ours[order], theirs) / math.hypot(*theirs))
    assert worst < 1e-9


def test_it_is_the_routine_that_flies():
    i, cases = default_iloads(), random_transfers(1000)
    for *vectors, seconds, ours in zip(*cases, lambert(*cases, MU), strict=True):
        limits = i.du, i.ep_transfer, i.eps_u, i.n_max_lambert
        v, _ = as_flown(*map(vec, vectors), seconds, MU, *limits)
        assert math.dist(v, ours) < 1e-10 * math.hypot(*v)


@pytest.mark.parametrize(("length", "time"), [(1e-9, 1), (7e6, 900), (10**25, 10**23)])
def test_any_consistent_units_serve(length, time):
    mu = length**3 // time**2 if isinstance(length, int) else length**3 / time**2
    v = lambert([length, 0, 0], [0, length, 0], Z, time * math.pi / 2, mu)
    assert v * time / length == pytest.approx(Y, abs=1e-10)


def test_the_normal_only_chooses_the_way_round():
    assert lambert(X, Y, [40, -70, 0.1], math.pi / 2, 1) == pytest.approx(Y, abs=1e-10)
    assert lambert(X, Y, [4, -7, -1e-3], 3 * math.pi / 2, 1) == pytest.approx(-Y, abs=1e-10)
    assert lambert(X, -X, [5, -3, 0], math.pi, 1) == pytest.approx(Z, abs=1e-10)


@pytest.mark.parametrize("off", [0, 1e-15, -1e-12, 9e-11, 2e-10, -1e-8, 1e-4])
def test_near_180_degrees_it_arrives_even_out_of_the_normals_plane(off):
    turn = Rotation.from_euler("ZXZ", [0.4, 0.9, 0.2])
    r0, r1, normal = turn.apply([RADIUS * X, 1.01 * RADIUS * np.array([-1, off, off]), Z])
    v = lambert(r0, r1, normal, PERIOD / 2, MU)
    assert math.dist(kepler(state(r0, v), PERIOD / 2).r, r1) < 0.01
    assert np.cross(r0, v) @ normal > 0


def test_cases_broadcast_whatever_their_layout():
    r1 = np.asfortranarray([[0, 1, 0], [-1, 1, 0.5]], np.float32)
    dt = np.linspace(2, 9, 600)[::2, None]
    v = lambert(np.broadcast_to(X, (2, 3)), r1, [Z], dt, [1, 2])
    assert v.shape == (300, 2, 3)
    for i, j in itertools.product((0, 63, 64, 299), (0, 1)):
        assert v[i, j].tolist() == lambert(X, r1[j], Z, dt[i, 0], j + 1).tolist()
    assert lambert(X, Y, Z, [], 1).shape == (0, 3)


@pytest.mark.parametrize(
    ("change", "alarm"),
    [
        *(({"dt": dt}, "TOO_FAST") for dt in (-1, 0, PARABOLIC_TIME)),
        *(({"r1": [2, y, 0]}, "ZERO_ANGLE") for y in (0, 0.03, -0.03)),
        *(({name: [0, 0, 0]}, "BAD_INPUT") for name in ("r0", "r1", "normal")),
        *(({"mu": mu}, "BAD_INPUT") for mu in (0, -1, math.nan, math.inf)),
        ({"dt": math.inf}, "BAD_INPUT"),
        ({"r1": [0, 1e200, math.nan]}, "BAD_INPUT"),
        ({"normal": X + Y}, "BAD_NORMAL"),
        ({"r1": -X, "normal": X}, "BAD_NORMAL"),
        ({"dt": 1e300}, "LAMBERT_LIMIT"),
    ],
)
def test_a_case_with_no_answer_raises_a_named_alarm(change, alarm):
    with pytest.raises(ValueError, match=rf"^{alarm} \(alarm \d\): ") as raised:
        lambert(**QUARTER | change)
    assert (raised.value.alarm.name, raised.value.case) == (alarm, ())


def test_a_batch_names_its_first_bad_case_or_gives_the_good_ones():
    cases = QUARTER | {"dt": [[math.pi / 2, math.pi / 2], [-1, math.nan]]}
    with pytest.raises(LambertError) as raised:
        lambert(**cases)
    from_a_worker = pickle.loads(pickle.dumps(raised.value))
    assert str(from_a_worker).startswith("TOO_FAST (alarm 1) in case [1, 0]: ")
    v, alarms = lambert(**cases, return_alarms=True)
    assert alarms.tolist() == [[0, 0], [1, 3]]
    assert v == pytest.approx(np.array([[Y, Y], [0 * Y, 0 * Y]]), abs=1e-10)


def test_wild_input_gives_an_alarm_or_an_ellipse_in_the_right_plane():
    rng, count = np.random.default_rng(2), 100_000
    values = rng.normal(size=(count, 11)) * 10.0 ** rng.choice([0, 0, 0, 0, 9, -9, 29], (count, 11))
    ruined = rng.random(values.shape) < 0.05
    values[ruined] = rng.choice([0, math.nan, math.inf, 1e308, 5e-324], ruined.sum())
    r0, r1, normal, dt, mu = *np.split(values[:, :9], 3, axis=1), *abs(values[:, 9:].T)
    v, alarms = lambert(r0, r1, normal, dt, mu, return_alarms=True)
    assert set(alarms.tolist()) == {0, 1, 2, 3, 4, 5}
    assert not v[alarms != 0].any()
    r0, r1, mu, v = (each[alarms == 0] for each in (r0, r1, mu, v))
    start, end, speed = np.linalg.norm([r0, r1, v], axis=2)
    assert (speed**2 * start < 2 * mu * (1 + 1e-9)).all()
    assert (abs(np.sum(v * np.cross(r0, r1), axis=1)) <= 1e-10 * speed * start * end).all()


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"r0": [1, 0]}, "r0 must have 3 components"),
        ({"normal": 1}, "normal must have 3 components"),
        ({"r1": [[0, 1, 0], [0, 1]]}, "r1 must be real numbers"),
        *(({"dt": dt}, "dt must be real numbers") for dt in ("2", None, 2j, 10**400)),
        ({"r0": [X, X], "dt": [1, 2, 3]}, "do not broadcast"),
    ],
)
def test_arguments_of_the_wrong_form_are_named(change, complaint):
    with pytest.raises(ValueError, match=complaint):
        lambert(**QUARTER | change)


def test_it_loads_nothing_else_of_the_product_and_works_with_the_jit_off():
    program = """
import sys
from gpc_exec import lambert
r1 = [[0, 1, 0], [0, 0, 0], [1, 0, 0], [0, 0, 1], [-1, 0, 0], [0, 1, 0], [0, 1, 0], [0, 1, 0]]
dt, mu = [2, 2, 2, 2, 3, -2, 2, 1e300], [1, 1, 1, 1, 1, 1, -1, 1]
print(*lambert([1, 0, 0], r1, [0, 0, 1], dt, mu, return_alarms=True)[1])
print(*sys.modules)
"""
    command, uncompiled = [sys.executable, "-Werror", "-c", program], {"NUMBA_DISABLE_JIT": "1"}
    output = subprocess.check_output(command, env=os.environ | uncompiled, text=True)
    alarms, modules = output.splitlines()
    assert alarms == "0 3 2 4 0 1 3 5"
    assert not {"compool", "iloads", "sops", "scenarios", "gpc_exec.api.mission"} & set(
        modules.split()
    )
    targeting = {name.rpartition(".")[2] for name in modules.split() if ".targeting." in name}
    assert targeting <= {"lambert", "lambert_vectorised", "alarms"}


@pytest.mark.parametrize("kind", [list, tuple, np.array, lambda v: np.array(v, np.float32)])
def test_a_single_case_has_the_same_answer_as_in_a_batch(kind):
    r0, r1, normal = map(kind, ([2, 0, 1], [0, 3, 1], [0, 0, 1]))
    assert lambert(r0, r1, normal, 9, 1.0).tolist() == lambert(r0, r1, normal, [9], 1)[0].tolist()


@pytest.mark.parametrize("inclination", [0, 51.6, 90, 98, 180])
def test_both_ways_round_turn_with_the_plane_even_if_its_normal_points_south(inclination):
    turn = Rotation.from_euler("ZX", [40, inclination], degrees=True)
    for way, time in ((1, math.pi / 2), (-1, 3 * math.pi / 2)):
        v = lambert(*turn.apply([X, Y, way * Z]), time, 1)
        assert v == pytest.approx(turn.apply(way * Y), abs=1e-10)
