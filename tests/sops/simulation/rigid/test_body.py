"""The rigid body, against published rate changes and scipy's integration."""

import csv

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from compool.autopilot import JET_NAMES, jet_set
from compool.units import POUNDS_PER_SLUG
from sops.simulation.earth import EGM96_8X8, GravityField
from sops.simulation.rigid.body import RigidBody
from sops.simulation.rigid.orbiter import orbiter
from sops.simulation.rigid.settings import Jets
from sops.simulation.world import STEP
from tests.support.world import MASS, ORBIT, Bench, rotation

POINT_MASS = GravityField(EGM96_8X8.mu, EGM96_8X8.radius, ())


class JetBench(Bench):
    def __init__(self, jets=None, **given):
        super().__init__(**given)
        self.body = RigidBody(self.world, orbiter(jets or Jets(), MASS), self.cmd, self.raw)
        self.body.take_over()

    def fire(self, *names, cycles, then=2):
        """Command the jets for so many cycles of 80 ms, and go on for `then` steps."""
        commands = [jet_set(*names)] * cycles + [0] * (cycles % 2 + 2 * then)
        for pair in np.reshape(commands, (-1, 2)):
            self.cmd.jet_commands = pair
            self.body.fire()
            self.step()
        return self


def test_each_jet_gives_the_draper_reports_rate_change(reference_data):
    """The report's are for 80 ms of steady thrust: the difference that a second cycle makes."""
    with (reference_data / "orbiter" / "rcs_rate_increments.csv").open() as file:
        _, *rows = csv.reader(file)
    assert len(rows) == 17
    for name, *published in rows:
        one, two = (JetBench().fire(name, cycles=n).state.body_rate for n in (1, 2))
        published = np.array(published, float)
        error = np.linalg.norm(np.degrees(two - one) - published) / np.linalg.norm(published)
        limit = 0.17 if name[:2] in ("L5", "R5") else 0.11 if name in ("L1U", "R1U") else 0.04
        assert round(error, 2) <= limit, name


def test_the_table_has_every_published_jet(reference_data):
    with (reference_data / "orbiter" / "rcs_jets.csv").open() as file:
        rows = {row[0]: np.array(row[2:8], float) for row in list(csv.reader(file))[1:]}
    assert rows.keys() == set(JET_NAMES)
    for jet in orbiter(Jets(), MASS).jets:
        structural = np.multiply(jet.place, (-12, 12, -12)) + Jets().centre_of_mass
        assert [*structural, *jet.force] == pytest.approx(rows[jet.name]), jet.name


@pytest.mark.parametrize(
    ("name", "seconds", "thrust", "flow", "tank"),
    [("F3F", 0.068, 888.0, 3.125, 0), ("R5R", 0.075, 24.0, 0.0919, 2)],
)
def test_a_pulse_is_shortened_by_its_delays_and_drawn_from_its_own_tank(
    name, seconds, thrust, flow, tank
):
    bench = JetBench().fire(name, cycles=1)
    assert np.linalg.norm(bench.world.v[0]) == pytest.approx(thrust * seconds / MASS, rel=1e-3)
    used = bench.body.now.used
    assert used * POUNDS_PER_SLUG == pytest.approx(np.eye(3)[tank] * flow * seconds, rel=1e-3)
    assert bench.state.mass == pytest.approx(MASS - used.sum(), abs=1e-9)


def test_a_jet_dies_with_its_tank():
    bench = JetBench(Jets(propellant=(1.0, 100.0, 100.0))).fire("F3F", cycles=50)
    assert bench.body.now.used[0] * POUNDS_PER_SLUG == pytest.approx(1.0)
    assert np.linalg.norm(bench.world.v[0]) == pytest.approx(888.0 / 3.125 / MASS, rel=1e-3)


def test_gravity_gives_the_draper_reports_greatest_pitch_torque():
    radius, torques = EGM96_8X8.radius + 150 * 6076.115, []
    for pitch in np.radians(np.arange(40, 51)):
        place = radius * np.array([np.cos(pitch), 0, np.sin(pitch), 0, 0, 0])
        bench = JetBench(orbiter=place, field=POINT_MASS).fire(cycles=0, then=1)
        torques.append(bench.state.body_rate[1] * Jets().inertia[1] / STEP)
    assert max(np.abs(torques)) == pytest.approx(13.42, rel=0.03)


def test_a_tumble_under_jets_and_gravity_follows_eulers_equations():
    bench = JetBench(orbiter=ORBIT, field=POINT_MASS)
    vehicle, mu, names = bench.body.vehicle, POINT_MASS.mu, ("F5L", "L5D")
    bench.state.body_rate = np.radians([1.0, -0.7, 0.4])
    bench.fire(*names, cycles=4, then=0)
    jets = [jet for jet in vehicle.jets if jet.name in names]
    force = np.sum([jet.force for jet in jets], axis=0)
    torque = np.sum([np.cross(jet.place, jet.force) for jet in jets], axis=0)

    def rates(t, y):
        r, v, to_body, w = y[:3], y[3:6], y[6:15].reshape(3, 3), y[15:]
        mass = MASS - t * sum(jet.flow for jet in jets)
        lost = t * sum(jet.flow * np.array(vehicle.tanks[jet.tank].gyration) for jet in jets)
        inertia, up = vehicle.inertia - np.diag(lost), to_body @ r
        gradient = 3 * mu / np.linalg.norm(r) ** 5 * np.cross(up, inertia @ up)
        push = to_body.T @ force / mass - mu * r / np.linalg.norm(r) ** 3
        spin = np.linalg.solve(inertia, torque + gradient - np.cross(w, inertia @ w))
        return [*v, *push, *np.cross(to_body.T, w).T.ravel(), *spin]

    def now():
        state, matrix = bench.state, rotation(bench.state.q_m50_body).as_matrix()
        return np.concatenate([state.r[0], state.v[0], matrix.ravel(), state.body_rate])

    expected = solve_ivp(rates, (0, 120), now(), "DOP853", rtol=1e-11, atol=1e-11).y[:, -1]
    bench.fire(*names, cycles=1500, then=0)
    error = abs(now() - expected)
    assert error[:3].max() < 1e-3
    assert error[6:15].max() < 1e-5
    assert error[15:].max() < 2e-7
