"""An OPM's maneuvers, against scipy's integration of the thrust."""

import json
from dataclasses import replace
from itertools import pairwise

import ccsds_ndm
import numpy as np
import pytest
from numpy.linalg import norm
from scipy.integrate import solve_ivp

from gpc_exec.api.prediction import predict
from scenarios.formats.ephemerides import read_ephemeris, read_state
from scenarios.formats.gravity import gravity_field
from scenarios.quantities.frames import from_m50
from scenarios.text.errors import InputError
from tests.support.flights import gpc
from tests.support.gravity_files import written
from tests.support.state_files import MU, START

KM = 1 / 0.0003048
POINT_MASS = gravity_field([], 0, MU * KM**3, None)
FIRST = np.array([4100.0, -3300.0, 4300.0, 5.6, 5.1, -1.3])


def unit(vector):
    return vector / norm(vector)


# The axes of the CCSDS registry of orbit-relative frames.
AXES = {
    "EME2000": lambda r, v, h: np.eye(3),
    "RTN": lambda r, v, h: [r, np.cross(h, r), h],
    "TNW": lambda r, v, h: [v, np.cross(h, v), h],
    "VNC_ROTATING": lambda r, v, h: [v, h, np.cross(v, h)],
    "RSW_INERTIAL": lambda r, v, h: [r, np.cross(h, r), h],
    "LVLH": lambda r, v, h: [np.cross(-h, -r), -h, -r],
}


def opm(folder, *burns):
    """Each burn is a time, a duration, the kilograms used, a frame, and km/s."""
    keys = "X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"
    lines = ["CCSDS_OPM_VERS = 2.0", "CENTER_NAME = EARTH", "REF_FRAME = EME2000", "MASS = 1000"]
    lines += ["TIME_SYSTEM = UTC", f"EPOCH = {START}", *map("{} = {}".format, keys, FIRST)]
    for time, duration, used, frame, dv in burns:
        lines += [f"MAN_EPOCH_IGNITION = {START + time}", f"MAN_DURATION = {duration}"]
        lines += [f"MAN_DELTA_MASS = {-used}", f"MAN_REF_FRAME = {frame}"]
        lines += map("MAN_DV_{} = {}".format, (1, 2, 3), dv)
    return written(folder, "\n".join(lines) + "\n", "burns.opm")


def integrated(burns, end):
    def along(frame, y):
        return np.array(AXES[frame](unit(y[:3]), unit(y[3:]), unit(np.cross(y[:3], y[3:]))))

    def rates(t, y, thrust):
        return np.hstack([y[3:], -MU * y[:3] / norm(y[:3]) ** 3 + thrust(t, y)])

    def fly(y, *span, thrust=lambda t, y: 0):
        return solve_ivp(rates, span, y, "DOP853", args=[thrust], rtol=1e-12, atol=1e-12).y[:, -1]

    def burn(y, mass, time, duration, used, frame, dv):
        if not duration:
            return y + np.hstack([0, 0, 0, dv @ along(frame, y)])
        flow, exhaust = used / duration, np.array(dv) / np.log(mass / (mass - used))

        def thrust(t, now):
            axes = along(frame, y if frame.endswith("INERTIAL") else now)
            return exhaust * flow / (mass - flow * (t - time)) @ axes

        return fly(y, time, time + duration, thrust=thrust)

    y, now, mass = FIRST, 0.0, 1000.0
    for each in burns:
        y, now, mass = burn(fly(y, now, each[0]), mass, *each), each[0] + each[1], mass - each[2]
    return fly(y, now, end)


def predicted(state, seconds, method="rectified"):
    return predict(state, np.array(seconds), POINT_MASS, drag=False, method=method)


def in_km(state):
    return np.hstack(from_m50("EME2000", START, state[:3], state[3:])) / KM


@pytest.mark.parametrize("frame", AXES)
@pytest.mark.parametrize(
    ("duration", "method"), [(0, "rectified"), (0, "flight"), (400, "rectified")]
)
def test_burns_are_flown_and_undone(tmp_path, frame, duration, method):
    burns = (0, duration, 300, frame, (0.05, 0.02, 0.03)), (900.5, 0, 1, "RTN", (0, 0.01, 0))
    state = read_state(opm(tmp_path, *burns), with_maneuvers=True)
    same, *_, end = predicted(state, [0.0, 123.0, 900.5, 2000.0], method)
    assert list(same) == [*state.r, *state.v]
    assert norm((in_km(end) - integrated(burns, 2000))[:3]) < (0.003 if duration else 1e-6)
    later = replace(state, epoch=START + 2000, r=end[:3], v=end[3:], mass=state.mass * 0.699)
    assert norm((in_km(predicted(later, [-2000.0], method)[0]) - FIRST)[:3]) < 0.003


def test_frozen_axes_are_found_from_an_epoch_in_mid_burn(tmp_path):
    burn = 0, 600, 0, "TNW_INERTIAL", (0.1, 0.02, 0.03)
    state = read_state(opm(tmp_path, burn), with_maneuvers=True)
    middle, end = predicted(state, [250.0, 900.0])
    midway = replace(state, epoch=START + 250, r=middle[:3], v=middle[3:])
    assert norm((predicted(midway, [650.0])[0] - end)[:3]) < 1


@pytest.mark.parametrize(("lead", "duration"), [(0, 300), (300, -300)])
def test_an_oem_that_begins_with_a_burn_suits_other_readers(capsys, tmp_path, lead, duration):
    path, out = opm(tmp_path, (0, 0, 1, "RTN", (0, 0.01, 0))), tmp_path / "a.oem"
    path.write_text(path.read_text().replace("MASS = 1000", "OBJECT_ID = 2016-001A"))
    options = "--epoch", START + lead, f"--duration={duration}", "--time-scale", "TAI", "--json"
    assert json.loads(gpc(capsys, "predict", path, *options, "--out", out).out)["states"] == 6
    message = ccsds_ndm.from_file(str(out))
    assert [each.metadata.object_id for each in message.segments] == ["2016-001A"]
    assert message.header.creation_date.startswith(START.iso())


def test_a_lighter_vehicle_has_more_drag(tmp_path):
    state = read_state(opm(tmp_path, (0, 0, 500, "RTN", (0, 0, 0))), with_maneuvers=True)
    state = replace(state, drag_area=1000.0, drag_coefficient=2.0)
    halved, whole = (replace(state, mass=state.mass * k, maneuvers=()) for k in (0.5, 1))
    ours, light, heavy = (predict(each, np.array([5000.0])) for each in (state, halved, whole))
    assert norm(ours - light) < 0.01 < 10 < norm(ours - heavy)


@pytest.mark.parametrize(
    ("burn", "message"),
    [
        ((10, 0, 1, "RTN", (0, 50, 0)), "MAN_DV is in km/s"),
        ((10, 0, 1, "RTN", (0, 5, 0)), "not elliptic"),
        ((10, 0, 1000, "RTN", (0, 0.01, 0)), "used the whole mass"),
        ((10, 0, 1, "SC_BODY_1", (0, 0.01, 0)), "MAN_REF_FRAME: unknown frame.*RTN"),
        ((10, -5, 1, "RTN", (0, 0.01, 0)), "cannot be negative"),
    ],
)
def test_a_maneuver_that_cannot_be_flown_is_refused(tmp_path, burn, message):
    with pytest.raises(InputError, match=rf"burns.opm:1\d: .*{message}"):
        predicted(read_state(opm(tmp_path, burn), with_maneuvers=True), [100.0])


@pytest.mark.parametrize(("lead", "duration"), [(0, 900), (900, -900)])
def test_the_ephemeris_breaks_at_each_burn(capsys, tmp_path, lead, duration):
    path = opm(tmp_path, (120, 0, 1, "RTN", (0, 0.01, 0)), (410, 95, 9, "TNW", (0.05, 0, 0)))
    options = "--epoch", START + lead, "--duration", duration, "--no-drag", "--json"
    _, out, err = gpc(capsys, "predict", path, *options, "--out", tmp_path / "out.oem")
    assert (json.loads(out)["maneuvers"], err) == (2, "")
    ephemeris = read_ephemeris(tmp_path / "out.oem")
    spans = [(each.start - START, each.stop - START) for each in ephemeris.segments]
    assert spans == list(pairwise([0, 120, 410, 505, 900]))
    times = [110.0, 130.0, 400.0, 450.0, 510.0]
    states = predict(read_state(path, with_maneuvers=True), np.array(times), drag=False)
    for time, state in zip(times, states, strict=True):
        assert norm(ephemeris.state_at(START + time).r - state[:3]) < 1
    assert ephemeris.state_at(START + 900).mass == pytest.approx(990 / 14.5939029)
