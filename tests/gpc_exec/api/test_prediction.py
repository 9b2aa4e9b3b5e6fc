"""Both methods of prediction, on NASA's check cases and on real orbits."""

import csv
import math
from dataclasses import replace

import numpy as np
import pytest

from compool.units import FOOT
from gpc_exec.api.prediction import output_times, predict
from scenarios.formats.ephemerides import OrbitState, read_ephemeris
from scenarios.formats.gravity import read_gravity
from scenarios.quantities.frames import from_m50, m50_to_itrf, to_m50
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location
from tests.support.orbits import Field, leo, period, propagate


def after(state, seconds, field=None, drag=False):
    return predict(state, np.array([seconds]), field, drag)[0]


def check_case_miss(data, case, method):
    """The worst, in metres, of the states that NASA/TM-2015-218675 gives through 8 h."""
    with (data / "nesc/nesc_orbital_cases_02_03A_simB.csv").open() as file:
        rows = np.array([row[1:8] for row in csv.reader(file) if row[0] == case], float)
    constants = 3.98600436e14 / FOOT**3, 6_378_137 / FOOT
    field = read_gravity(
        data / "nesc/gemt1_4x4_normalised.csv", 0 if case == "02" else 4, *constants
    )
    epoch = Epoch.parse("2007-11-20T00:00:00")
    r, v = to_m50("EME2000", epoch, rows[:, 1:4] / FOOT, rows[:, 4:] / FOOT)
    start = OrbitState(case, epoch, r[0], v[0], Location(case))
    ours = predict(start, rows[:, 0], field, False, method=method)
    assert rows[-1, 0] == 8 * 3600
    return np.linalg.norm(ours[:, :3] - r, axis=1).max() * FOOT


@pytest.mark.parametrize(("case", "metres"), [("02", 0.01), ("03A", 0.3)])
def test_nasas_check_cases_by_the_rectified_method(reference_data, case, metres):
    assert check_case_miss(reference_data, case, "rectified") < metres


@pytest.mark.verifies("STS 83-0006 §4.3")
@pytest.mark.parametrize(("case", "metres"), [("02", 0.01), ("03A", 7.5)])
def test_nasas_check_cases_as_flown(reference_data, case, metres):
    assert check_case_miss(reference_data, case, "flight") < metres


def revolutions(data, file):
    """Starting states, each with the real one a revolution later. ISS: before its reboost."""
    ephemeris = read_ephemeris(data / file)
    for start in np.arange(12) * (10 * 3600.0 if "iss" in file else 450.0):
        state = ephemeris.state_at(ephemeris.start + start)
        yield state, ephemeris.state_at(state.epoch + period(state.r, state.v))


def real_misses(pairs, field):
    """In metres. Drag is modelled where the file gives a mass and an area."""
    return [
        math.dist(after(a, b.epoch - a.epoch, field, a.mass is not None)[:3], b.r) * FOOT
        for a, b in pairs
    ]


def integration_miss(a, b):
    field, span = Field(4, 4, m50_to_itrf(a.epoch)), b.epoch - a.epoch
    return math.dist(after(a, span)[:3], propagate(a.r, a.v, span, field)[0]) * FOOT


@pytest.mark.parametrize("file", ["iss/iss_2023.oem", "grace/grace_a.oem", "grace/grace_b.oem"])
def test_one_revolution_of_a_real_orbit(reference_data, file):
    pairs = list(revolutions(reference_data, file))
    egm96 = read_gravity(reference_data / "gravity/egm96_21x21.txt")
    assert egm96.degree == 21
    assert max(real_misses(pairs, None)) < 700
    assert max(real_misses(pairs, egm96)) < 100
    assert max(integration_miss(*pair) for pair in pairs[::6]) < 10


def test_jscs_state_converts_between_m50_and_j2000(reference_data):
    with (reference_data / "iss/m50_and_j2000.csv").open() as file:
        m50, j2000 = (np.array(row[-6:], float) for row in list(csv.reader(file))[1:])
    r, v = from_m50("EME2000", Epoch.parse("2000-01-01"), m50[:3], m50[3:])
    assert math.dist(r, j2000[:3] / FOOT) < 10
    assert math.dist(v, j2000[3:] / FOOT) < 0.01


LOW = OrbitState("LOW", Epoch.parse("2023-12-31T23:00:00"), *leo(), Location(""), 100, 100, 2.2)


def test_going_back_over_new_year_returns_to_the_start():
    end = after(LOW, 7200.0, drag=True)
    later = replace(LOW, epoch=LOW.epoch + 7200.0, r=end[:3], v=end[3:])
    assert math.dist(after(later, -7200.0, drag=True)[:3], LOW.r) < 1
    assert math.dist(after(LOW, 7200.0)[:3], end[:3]) > 100


@pytest.mark.parametrize("span", [5500.0, -5500.0])
def test_the_flight_method_has_the_error_of_its_long_steps(span):
    """Whatever other times are asked for, and across New Year."""
    exact = after(LOW, span, drag=True)
    alone = predict(LOW, np.array([span]), method="flight")[0]
    among_others = predict(LOW, output_times(span, 70.0), method="flight")[-1]
    assert alone.tolist() == among_others.tolist()
    assert 1 < math.dist(alone[:3], exact[:3]) < 30


def test_the_flight_method_does_not_step_through_the_earth():
    diving = replace(LOW, mass=0.01)
    with pytest.raises(InputError, match="inside the atmosphere"):
        predict(diving, np.array([50_000.0]), method="flight")


@pytest.mark.parametrize("height_nmi", [1000, 11_000, 19_300, 200_000])
def test_the_air_does_not_return_far_above_the_heights_that_it_was_fitted_to(height_nmi):
    r, v = leo(height_nmi)
    high = replace(LOW, r=r, v=v)
    assert math.dist(after(high, 3000.0, drag=True)[:3], after(high, 3000.0)[:3]) < 1


def test_the_output_ends_at_the_time_asked_for():
    assert output_times(-130.0, 60.0).tolist() == [0, -60, -120, -130]
    assert output_times(0.0, 60.0).tolist() == [0]
    assert len(output_times(2.1, 0.3)) == 8
