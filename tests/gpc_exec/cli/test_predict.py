import json
import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from iloads import default_iloads
from scenarios.formats.ephemerides import read_ephemeris, read_state, write_oem
from scenarios.quantities.timescales import Epoch
from tests.support.flights import gpc
from tests.support.gravity_files import egm, written
from tests.support.orbits import leo, propagate

EPOCH = Epoch.parse("2016-12-31T23:30:00")
"""Half an hour before a leap second."""
R, V = leo()


@pytest.fixture
def start(tmp_path):
    comment = "MASS=1000\nDRAG_AREA=10\nDRAG_COEFF=2"
    write_oem(tmp_path / "start.oem", "SAT", EPOCH, [0.0], [np.hstack([R, V])], comment)
    return tmp_path / "start.oem"


def predicted(capsys, *arguments):
    status, out, err = gpc(capsys, "predict", *arguments, "--json")
    assert status == 0, err
    return json.loads(out)


@pytest.mark.parametrize(
    ("frame", "scale", "end"),
    [
        ("M50", "UTC", "00:29:59.000"),
        ("EME2000", "TAI", "00:30:36.000"),
        ("GCRF", "TT", "00:31:08.184"),
        ("TEME", "GPS", "00:30:17.000"),
        ("true of date", "utc", "00:29:59.000"),
        ("itrf", "GPS", "00:30:17.000"),
    ],
)
def test_every_frame_and_scale_holds_the_same_orbit(capsys, start, tmp_path, frame, scale, end):
    point_mass = "--gravity", written(tmp_path, egm()), "--degree", 0, "--no-drag"
    summary = predicted(
        capsys,
        *(start, "--duration", "1h", *point_mass, "--gm", "1.40764487566e16 ft^3/s^2"),
        *("--frame", frame, "--time-scale", scale, "--out", tmp_path / "out.oem"),
    )
    assert (summary["final"]["epoch"], summary["states"]) == (f"2017-01-01T{end}000", 61)
    last_row = (tmp_path / "out.oem").read_text().splitlines()[-1].split()
    assert summary["final"]["position_km"] == pytest.approx(list(map(float, last_row[1:4])))
    state = read_state(tmp_path / "out.oem", EPOCH + 3600.0)
    r, v = propagate(R, V, 3600.0)
    assert (math.dist(state.r, r), math.dist(state.v, v)) == pytest.approx((0, 0), abs=0.01)


def test_a_prediction_goes_back_from_its_own_file_with_its_drag(capsys, start, tmp_path):
    there, back = tmp_path / "there.oem", tmp_path / "back.oem"
    end = predicted(capsys, start, "--duration", 4000, "--out", there)["final"]["epoch"]
    predicted(capsys, there, "--epoch", end, "--duration", "-4000", "--step", 900, "--out", back)
    assert read_ephemeris(back).start == EPOCH
    assert math.dist(read_state(back).r, R) < 1


def test_an_opm_is_carried_to_the_epoch_first(capsys, reference_data):
    opm = reference_data / "ccsds/OPMExample2.txt"
    whole = predicted(capsys, opm, "--duration", "2h")["final"]
    half = predicted(capsys, opm, "--epoch", "2006-06-03T01:00", "--duration", "1h")["final"]
    assert (half["epoch"], half["position_km"]) == (whole["epoch"], whole["position_km"])


def test_a_tle_has_no_drag_data_and_the_user_is_told(capsys, reference_data):
    status, out, err = gpc(capsys, "predict", reference_data / "iss/iss_2002.tle", "--duration", 60)
    assert (status, "4x4 gravity and drag" in out, "ISS's values" in err) == (0, True, True)


def test_the_method_is_chosen_and_named(capsys, start):
    ours, flown = (
        predicted(capsys, start, "--duration", "3h", *how) for how in ([], ["--method", "flight"])
    )
    assert (ours["method"], flown["method"]) == ("rectified", "flight")
    assert 1e-4 < math.dist(ours["final"]["position_km"], flown["final"]["position_km"]) < 0.02


def test_nothing_is_overwritten_unasked(capsys, start, tmp_path):
    out = written(tmp_path, "mine", "out.oem")
    assert "--force" in gpc(capsys, "predict", start, "--duration", 60, "--out", out).err
    assert out.read_text() == "mine"
    assert predicted(capsys, start, "--duration", 60, "--out", out, "--force")["states"] == 2
    refusal = gpc(capsys, "predict", start, "--duration", 60, "--out", start, "--force")
    assert "its own input" in refusal.err
    refusal = gpc(capsys, "predict", start, "--duration", 60, "--out", tmp_path, "--force")
    assert "not an ordinary file" in refusal.err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--duration 5ft", "--duration:"),
        ("--duration 60 --method gpc", "--method: unknown method 'gpc'; choose rectified or"),
        ("--duration -16h --step 1h --method flight", "at most 15 h from the state"),
        ("--duration 2000d", "366 days"),
        ("--duration 60 --step 0", "at least 0.001 s"),
        ("--duration 60 --frame LVLH", "--frame: unknown frame"),
        ("--duration 60 --time-scale MET", "--time-scale: unknown time scale"),
        ("--duration 60 --epoch 2020-01-01", "outside the ephemeris"),
        ("--duration 60 --gravity 8x8", "goes up to 4x4"),
        ("--duration 60 --gravity 2x3", "no more than its degree"),
        ("--duration 60 --gravity j2 --degree 3", "gives the degree already"),
        ("--duration 60 --gm 4e14", "describe a gravity file"),
        ("--duration 60 --gravity none.gfc", "none.gfc: no such file"),
        ("--duration 60 --gravity none.gfc --degree 37", "from 0 to 36"),
        ("--duration 60 --gravity none.gfc --gm 398600", "--gm: must be from"),
        ("--duration 60 --mass nan", "--mass:"),
        ("--duration 2d --mass 1 --drag-area 100", "inside the atmosphere"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(capsys, start, tmp_path, options, cause):
    status, out, err = gpc(capsys, "predict", start, *options.split(), "--out", tmp_path / "o.oem")
    assert (status, out, (tmp_path / "o.oem").exists()) == (2, "", False)
    assert cause in err


@pytest.mark.parametrize("method", ["rectified", "flight"])
@pytest.mark.parametrize(("options", "j2"), [("two-body", 0.0), ("J2 --no-drag", 1.0826271e-3)])
def test_the_quick_modes_agree_with_scipy(capsys, start, method, options, j2):
    """STS 83-0006 table 4.3-3. The pole of the true equator is the Z axis of TOD."""
    mu, radius = (
        default_iloads().earth_mu * 0.3048e-3**3,
        default_iloads().earth_radius_grav * 0.3048e-3,
    )

    def rates(_, y):
        r = np.linalg.norm(y[:3])
        flattening = 1.5 * j2 * (radius / r) ** 2 * (np.array([1, 1, 3]) - 5 * (y[2] / r) ** 2)
        return np.hstack([y[3:], -mu * y[:3] / r**3 * (1 + flattening)])

    words = "--frame", "TOD", "--method", method, "--gravity", *options.split()
    first, last = (predicted(capsys, start, "--duration", t, *words) for t in (0, 3000))
    state = first["final"]["position_km"] + first["final"]["velocity_km_s"]
    expected = solve_ivp(rates, (0, 3000), state, "DOP853", rtol=1e-12, atol=1e-9).y[:3, -1]
    within = 0.007 if method == "flight" else 0.002  # The GPC's long steps cost up to 20 ft.
    assert last["final"]["position_km"] == pytest.approx(expected, abs=within)
    assert (last["gravity_order"], last["drag"]) == (0, False)


def test_a_degree_alone_truncates_the_flights_field(capsys, start):
    ends = [
        predicted(capsys, start, "--duration", 3000, *words.split())["final"]
        for words in ("--degree 3", "--gravity 3x3", "--gravity 3x2", "--gravity 4x4")
    ]
    assert (ends[0] == ends[1], ends[1] in ends[2:]) == (True, False)
