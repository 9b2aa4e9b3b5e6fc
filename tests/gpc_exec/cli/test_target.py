"""`gpc target`, checked against scipy's integration of two bodies and J2."""

import json
import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import gpc_exec
from tests.support.flights import gpc

MU, RADIUS, J2, FOOT = 3.986004418e14, 6378137.0, 1.08263e-3, 0.3048
TARGET = np.array([6778e3, 0, 0, 0, 4763.2, 6009.9])


def coast(state, seconds):
    def rates(_, y):
        r = np.linalg.norm(y[:3])
        flattening = 1.5 * J2 * (RADIUS / r) ** 2 * (np.array([1, 1, 3]) - 5 * (y[2] / r) ** 2)
        return np.hstack([y[3:], -MU * y[:3] / r**3 * (1 + flattening)])

    return solve_ivp(rates, (0, seconds), state, "DOP853", rtol=1e-11, atol=1e-6).y[:, -1]


def axes(state):
    down, right = -state[:3], np.cross(state[3:], state[:3])
    return np.array([v / np.linalg.norm(v) for v in (np.cross(right, down), right, down)])


def curvilinear(orbiter, target):
    (x, y, z), r = axes(target) @ orbiter[:3], np.linalg.norm(target[:3])
    return np.array([r * math.atan2(x, -z), y, r - math.hypot(x, z)])


def chaser(behind, below):
    """On a circle of its own."""
    state, scale = coast(TARGET, -behind / 7670), 1 - below / 6778e3
    return np.hstack([state[:3] * scale, state[3:] / math.sqrt(scale)])


@pytest.fixture
def files(tmp_path):
    def write(orbiter):
        for name, state in (("orbiter", orbiter), ("target", TARGET)):
            keys = zip(("X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"), state / 1000, strict=True)
            (tmp_path / f"{name}.opm").write_text(
                f"CCSDS_OPM_VERS = 2.0\nOBJECT_NAME = {name}\nCENTER_NAME = EARTH\n"
                "REF_FRAME = EME2000\nTIME_SYSTEM = UTC\nEPOCH = 2000-01-02T00:00:00\n"
                + "".join(f"{key} = {value:.12f}\n" for key, value in keys)
            )
        return tmp_path / "orbiter.opm", tmp_path / "target.opm"

    return write


def solved(files, orbiter, **options):
    """The summary, and both vehicles at ignition and on arrival."""
    summary = gpc_exec.target(*files(orbiter), drag=False, **options).summary()
    assert (summary["failure"], summary["warnings"]) == (None, [])
    before = [coast(state, summary["tig_s"] or 1e-9) for state in (orbiter, TARGET)]
    burnt = before[0] + np.hstack([np.zeros(3), summary["dv_mps"]])
    assert axes(before[0]) @ summary["dv_mps"] / FOOT == pytest.approx(summary["dv_fps"], abs=2e-3)
    return summary, before, [coast(state, summary["dt_s"]) for state in (burnt, before[1])]


def elevation(orbiter, target):
    ahead, right, down = axes(orbiter) @ (target[:3] - orbiter[:3])
    return math.degrees(math.atan2(-down, math.hypot(ahead, right)))


@pytest.mark.parametrize(
    ("method", "behind", "aim", "within"),
    [("lambert", 15e3, [-300, 100, 500], 3.0), ("cw", 400, [-100, 30, -50], 5.0)],
)
def test_a_burn_reaches_its_aim_and_the_next_one_stops_there(files, method, behind, aim, within):
    options = {"method": method, "t1": "5 min", "dt": "30 min", "offset": aim}
    summary, _, (orbiter, target) = solved(files, chaser(behind, 0), **options)
    arrival = summary["arrival"]
    assert summary["tig_s"] == pytest.approx(300)
    assert curvilinear(orbiter, target) == pytest.approx(aim, abs=within)
    assert curvilinear(orbiter, target) == pytest.approx(
        FOOT * np.array(arrival["position_ft"]), abs=min(within / 2, behind / 1000)
    )
    stopped = orbiter + np.hstack([np.zeros(3), arrival["dv_mps"]])
    drift = curvilinear(coast(stopped, 1), coast(target, 1)) - curvilinear(orbiter, target)
    assert drift == pytest.approx(0, abs=5e-3)


def test_a_burn_is_timed_by_elevation(files):
    options = {"t1": "10 min", "dt": "30 min", "offset": "0,0,0", "elevation": "28"}
    summary, before, after = solved(files, chaser(20e3, 4e3), **options)
    assert (elevation(*before), summary["elevation_deg"]) == pytest.approx((28, 28), abs=0.05)
    assert np.linalg.norm(curvilinear(*after)) < 3


def test_omega_dt_makes_the_next_burn_square_to_the_line_of_sight(files):
    aims = {"offset": "520, 0, 0 ft", "next_offset": "400, 0, 0 ft", "next_dt": "5 min"}
    first, _, (orbiter, target) = solved(
        files, chaser(-650 * FOOT, 0), method="omega-dt", dt="4 min", **aims
    )
    assert curvilinear(orbiter, target) / FOOT == pytest.approx([520, 0, 0], abs=1)

    def miss(burn):
        end = coast(orbiter + np.hstack([np.zeros(3), burn @ axes(target)]), 300)
        return curvilinear(end, coast(target, 300)) - [400 * FOOT, 0, 0]

    slopes = np.array([miss(0.1 * axis) - miss(0 * axis) for axis in np.eye(3)]).T / 0.1
    burn = np.linalg.solve(slopes, -miss(np.zeros(3)))
    assert abs(burn[0]) < 0.02 * abs(burn[2])
    assert first["dt_s"] != pytest.approx(240, abs=10)


def test_ncc_and_nsr_lead_to_tpi(files):
    goal = {"height": "10 km", "elevation": "28 deg", "tpi": "30 min"}
    summary, _, (orbiter, target) = solved(
        files, chaser(110e3, 14e3), method="ncc", dt="37 min", **goal
    )
    orbiter += np.hstack([np.zeros(3), summary["arrival"]["dv_mps"]])
    at_tpi = coast(orbiter, 1800), coast(target, 1800)
    assert elevation(*at_tpi) == pytest.approx(28, abs=0.1)
    assert curvilinear(*at_tpi)[2] == pytest.approx(10e3, abs=50)


def test_ncc_takes_an_offset(files):
    _, _, after = solved(files, chaser(110e3, 14e3), method="ncc", dt=2200, offset="-60,0,10 km")
    assert curvilinear(*after) == pytest.approx([-60e3, 0, 10e3], abs=100)


@pytest.fixture
def run(files, capsys):
    def run(words, behind=1000):
        orbiter, target = files(chaser(behind, 0))
        both = "--orbiter", orbiter, "--target", target, "--no-drag"
        return gpc(capsys, "target", *both, *words.split())

    return run


def test_a_sweep_gives_its_cheapest_and_a_map(run, tmp_path):
    words = f"--offset 0,0,200m --t1 0..1200 --dt 20min..100min --steps 5 --out {tmp_path}/out"
    status, out, _ = run(words + " --json")
    summary = json.loads(out)
    costs = np.array(summary["sweep"]["total_dv_fps"], float)
    assert (status, costs.shape, summary["total_dv_fps"]) == (0, (5, 5), np.nanmin(costs))
    assert np.isnan(costs[:, -1]).all()  # Over an orbit
    alone = run(f"--offset 0,0,200m --t1 {summary['tig_s']} --dt {summary['dt_s']} --json").out
    assert json.loads(alone)["dv_fps"] == pytest.approx(summary["dv_fps"])
    assert '"type":"heatmap"' in (tmp_path / "out/report.html").read_text("utf-8")
    assert "this file exists" in run(words).err


@pytest.mark.parametrize(
    ("words", "behind", "status", "said"),
    [
        ("--dt 100min --offset 0,0,0", 1e3, 1, "must take less than one orbit. Shorten it"),
        ("--dt 5545 --offset 0,0,0 --method cw", 1e3, 1, "They fail at each whole orbit"),
        ("--dt 5min --offset 0,0,0", -3e5, 1, "into the atmosphere"),
        ("--dt 40min --offset 0,0,0 --method cw", 1e5, 0, "try the method lambert"),
        ("--dt 46min --offset 0,500,0m", 1e3, 0, "no burn can steer sideways"),
        ("--dt 40min --offset 0,0,600", 1e3, 2, "--offset: the unit is missing"),
        ("--dt 40min --offset 0,600ft", 1e3, 2, "expected three values"),
        ("--dt 40min", 1e3, 2, "--offset: the method lambert needs"),
        ("--dt 40min --offset 0,0,0 --method cw --elevation 28", 1e3, 2, "does not use"),
        ("--dt 20..70min --offset 0,0,0", 1e3, 2, "give both ends"),
        ("--dt -5min --offset 0,0,0", 1e3, 2, "--dt: must be from 1 s"),
        ("--dt 60 --offset 0,0,0 --method lambret", 1e3, 2, "lambert"),
    ],
)
def test_trouble_is_explained(run, words, behind, status, said):
    done = run(words, behind)
    assert (done.status, said in done.out + done.err) == (status, True), done
