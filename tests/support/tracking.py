"""Tracking that shares no dynamics or geometry with the product, and a way to judge its replay."""

import functools

import numpy as np
from scipy.integrate import solve_ivp

from gpc_exec.results.result import result_of
from gpc_exec.results.summary import summarise
from gpc_exec.runs.run import Run
from principal_functions.dynamics.m50 import M50_TO_J2000
from scenarios.formats.ephemerides import write_oem
from scenarios.quantities.frames import m50_to_itrf
from scenarios.quantities.timescales import Epoch
from scenarios.setup.tracking.plan import TrackingFiles
from tests.support.orbits import Field, leo, propagate

START = Epoch.parse("2024-05-01T06:00:00")
FOOT = 0.3048
HOURS = 3


@functools.cache
def _orbits():
    field = Field(4, 4, m50_to_itrf(START))
    target = np.hstack(leo(220))
    orbiter = np.hstack(propagate(target[:3], target[3:], -6.0, field))  # 46 km behind
    orbiter[3:] += 1.0, -2.0, 1.5

    def rates(t, y):
        return np.hstack([y[3:6], field(y[:3], t), y[9:], field(y[6:9], t)])

    span, both = (0, HOURS * 3600 + 60), np.hstack([orbiter, target])
    return solve_ivp(rates, span, both, "DOP853", rtol=1e-11, atol=1e-6, dense_output=True).sol


def true_states(seconds):
    """The Orbiter's and the target's, in M50 feet."""
    return np.hsplit(_orbits()(np.atleast_1d(seconds)).T, 2)


def observed(seconds, keys=("RANGE",), noise=0.0, range_scale=1.0):
    """Lines of a TDM. At `noise` 1 the sigmas are 3 m, 1 cm/s and 0.01°."""
    orbiter, target = true_states(seconds)
    r, v = np.hsplit((target - orbiter) * FOOT / 1000, 2)
    distance, (x, y, z) = np.linalg.norm(r, axis=1), M50_TO_J2000 @ r.T
    draws = noise * np.random.default_rng(5).standard_normal((4, len(r)))
    values = {
        "RANGE": range_scale * (distance + 0.003 * draws[0]),
        "DOPPLER_INSTANTANEOUS": np.sum(r * v, axis=1) / distance + 1e-5 * draws[1],
        "ANGLE_1": (np.degrees(np.arctan2(y, x) + 1.75e-4 * draws[2] * distance / np.hypot(x, y)))
        % 360,
        "ANGLE_2": np.degrees(np.arcsin(z / distance)) + 0.01 * draws[3],
    }
    times = enumerate(START.isos(seconds))
    return [f"{key} = {time} {values[key][i]:.15g}" for i, time in times for key in keys]


def segment(lines, **metadata):
    defaults = {
        "TIME_SYSTEM": "UTC",
        "PARTICIPANT_1": "CHASER",
        "PARTICIPANT_2": "STATION",
        "MODE": "SEQUENTIAL",
        "PATH": "2,1",
        "ANGLE_TYPE": "RADEC",
        "REFERENCE_FRAME": "EME2000",
    }
    given = [f"{key} = {value}" for key, value in (defaults | metadata).items() if value]
    return "\n".join(["META_START", *given, "META_STOP", "DATA_START", *lines, "DATA_STOP", ""])


def tdm(lines, **metadata):
    header = "CCSDS_TDM_VERS = 2.0\nCREATION_DATE = 2024-05-02T00:00:00\nORIGINATOR = TEST\n"
    return header + segment(lines, **metadata)


def wrong_along_track(state, metres=300.0, metres_per_second=0.05):
    along = state[3:] / np.linalg.norm(state[3:]) / FOOT
    return state + np.hstack([metres * along, metres_per_second * along])


def files_for(folder, text, error=(300.0, 0.05)):
    orbiter, target = (states[0] for states in true_states(0.0))
    files = TrackingFiles(folder / "tracking.txt", folder / "chaser.oem", folder / "station.oem")
    files.tracking.write_text(text, "utf-8")
    write_oem(files.orbiter, "CHASER", START, [0], [wrong_along_track(orbiter, *error)])
    write_oem(files.target, "STATION", START, [0], [target])
    return files


def replayed(files, *settings, until=None):
    """The result and the summary's `tracking`, whose counts are checked to add up."""
    run = Run.from_tracking(files, None, settings)
    run.fly(until)
    summary = summarise(result := result_of(run.flight))
    assert summary["alarms"] == []
    for counts in (summary["tracking"], *summary["tracking"]["samples"].values()):
        assert counts["read"] == counts["used"] + counts["rejected"] + counts["skipped"]
    return result, summary["tracking"]


def rms_errors(navigated, true):
    """Of range and of position, in metres, from rows of relative positions in feet."""
    ranges = np.linalg.norm(navigated, axis=1) - np.linalg.norm(true, axis=1)
    return (FOOT * np.sqrt(np.sum(e**2) / len(true)) for e in (ranges, navigated - true))


def errors_after(result, seconds):
    time, orbiter, target = result.history.navigated
    late = time >= seconds
    true = np.subtract(*true_states(time[late] + (result.epoch - START)))
    return rms_errors((orbiter - target)[late, :3], true[:, :3])
