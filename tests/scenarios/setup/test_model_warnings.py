"""A flight or a prediction that asks more than the models can give says so."""

import re
import warnings

import erfa
import numpy as np
import pytest
from numpy.linalg import norm
from scipy.integrate import solve_ivp

from gpc_exec import InputWarning, Mission, predict
from iloads import make_iloads
from scenarios.loading.catalogue import bundled_scenarios
from scenarios.loading.loader import load_scenario, user_overrides
from scenarios.setup.iload_overrides import Overrides
from scenarios.setup.jets import jet_loads
from scenarios.setup.twins import disagreements
from tests.support.flights import gpc

MU, EPOCH, DAYS_FROM_J2000 = 3.986004418e14, "2025-06-10T12:00:00", 9292.0008
HIGH = 'target={state: {epoch: 2025-06-10T12:00:00, position: "%s km", velocity: "%s km/s"}}'


def moved_by_sun_and_moon(state, seconds, area_per_mass):
    """In km, by integrating with them and without."""

    def rates(t, y, is_on):
        r, days = y[:3], DAYS_FROM_J2000 + t / 86400
        push = -MU * r / norm(r) ** 3
        if is_on:
            sun = -erfa.epv00(erfa.DJ00, days)[0]["p"] * erfa.DAU
            for mu, at in (
                (1.32712e20, sun),
                (4.9028e12, erfa.moon98(erfa.DJ00, days)["p"] * erfa.DAU),
            ):
                push = push + mu * ((at - r) / norm(at - r) ** 3 - at / norm(at) ** 3)
            push = push - 4.56e-6 * 1.3 * area_per_mass * sun / norm(sun)
        return np.append(y[3:], push)

    ends = [solve_ivp(rates, (0, seconds), state, "DOP853", args=[on], rtol=1e-11) for on in (0, 1)]
    return norm(ends[0].y[:3, -1] - ends[1].y[:3, -1]) / 1000


@pytest.mark.parametrize(
    ("state", "seconds", "area"),
    [
        ([0, 26_560e3, 0, -2220, 0, 3170], 86_400, 10),
        ([42_164e3, 0, 0, 0, 3074.7, 0], -50_000, 300),
        ([0, 0, 7000e3, 9900, 500, 0], 60_000, 0),
    ],
)
def test_a_prediction_gives_the_size_of_what_it_leaves_out(state, seconds, area):
    vehicle = {"mass": 1000, "drag_area": area, "drag_coefficient": 2.2}
    with pytest.warns(InputWarning, match="the Sun, the Moon and light pressure") as caught:
        predict(state, seconds, epoch=EPOCH, step=1e4, **vehicle)
    km = float(re.search(r"about ([\d.]+) km", str(caught[0].message))[1])
    assert km == pytest.approx(moved_by_sun_and_moon(state, seconds, area / 1000), rel=0.06)


def test_a_low_orbit_or_a_short_time_gets_no_warning():
    with warnings.catch_warnings(action="error"):
        predict([6800e3, 0, 0, 0, 5000, 5800], "2 d", epoch=EPOCH, step=1e5, drag=False)
        predict([42_164e3, 0, 0, 0, 3074.7, 0], 600, epoch=EPOCH, drag=False)


def test_a_high_flight_is_warned_of_in_its_summary():
    settings = [HIGH % ("0, 42164, 0", "-3.0747, 0, 0"), "duration=3 h"]
    mission = Mission.load("onorbit-coast", overrides=settings, record=False)
    mission.run()
    assert "light pressure are not modelled" in str(mission.summary()["warnings"])


@pytest.mark.parametrize(("speed", "is_warned"), [(7.66, False), (7.8, True)])
def test_linear_targeting_on_an_eccentric_orbit(capsys, tmp_path, speed, is_warned):
    orbit = HIGH % ("0, 6800, 0", f"-{speed}, 0, 0")
    (file := tmp_path / "a.yaml").write_text("extends: prox-ops\n" + orbit.replace("=", ": "))
    assert ("Clohessy" in gpc(capsys, "check", file).err) == is_warned
    mission = Mission.load(file, record=False)
    mission.run(until=1500)
    assert ("to miss with sets 21, 22" in str(mission.summary()["warnings"])) == is_warned


def found(*settings, scenario="iss-rendezvous"):
    scenario, source = load_scenario(scenario, *user_overrides(settings))
    loads = jet_loads(scenario) | {"WT_DISP": scenario.orbiter.weight}
    return disagreements(scenario, make_iloads(loads | Overrides(scenario, source).values))


@pytest.mark.parametrize(
    ("key", "iload", "value"),
    [
        ("world.imu.count", "IMU_COUNT", "0.01 m/s"),
        ("world.radar.range_count", "RR_RANGE_COUNT", "0.3 ft"),
        ("world.radar.rate_count", "RR_RDOT_COUNT", "1 cm/s"),
        ("world.radar.angle_count", "RR_ANGLE_COUNT", "0.01 deg"),
        ("world.star_tracker.count", "ST_ANGLE_COUNT", "0.001 deg"),
        ("world.coas.count", "COAS_ANGLE_COUNT", "0.01 deg"),
        ("world.radar.antenna", "R_OFFSET_BODY", "1, 2, 3 m"),
        ("world.vehicle.oms_thrust", "OMS_THRUST", "500 N"),
        ("world.vehicle.rcs_thrust", "RCS_THRUST", "20, 20, 20 N"),
        ("world.vehicle.rcs_isp", "RCS_ISP", "220 s"),
        ("world.vent.force", "VFORCE", "0, 2, 0 N"),
    ],
)
def test_a_setting_and_its_iload_must_change_together(key, iload, value):
    changes = f"{key}={value}", f"iloads.{iload}={value}"
    for change in changes:
        (warning,) = found(change)
        assert re.match(f"{key} is .* {iload} tells", warning)
    assert found(*changes) == []


@pytest.mark.parametrize(
    ("setting", "iload"),
    [
        ("world.radar.range_noise=60 ft", "VAR_RR_RNG_MIN"),
        ("world.vehicle.oms_pitch=0 deg", "OMS_AXIS"),
        ("world.vehicle.areas=2, 2, 2 m^2", "REF_ORB_AREA"),
        ("jets.inertia=2e6, 8e6, 8e6 slug*ft^2", "DAP_JET_EFFECTS"),
    ],
)
def test_a_setting_that_an_iload_holds_in_another_form(setting, iload):
    (warning,) = found(setting)
    assert iload in warning


def test_no_bundled_scenario_disagrees_with_itself():
    """But for the one whose point is a wrong constant in every computer."""
    assert [name for name in bundled_scenarios() if found(scenario=name)] == ["common-fault"]


def test_check_and_the_run_both_warn(capsys, tmp_path):
    (file := tmp_path / "a.yaml").write_text("extends: prox-ops\nworld: {imu: {count: 0.01 ft/s}}")
    warning = "world.imu.count is 0.01 ft/s, but the I-load IMU_COUNT tells"
    assert warning in gpc(capsys, "check", file).err
    assert warning in gpc(capsys, "run", file, "--until", 5, "--json").out
