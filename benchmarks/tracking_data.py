"""Tracking with a known truth, which shares no code with the product.

`python -m benchmarks.tracking_data docs/examples/tracking` writes the manual's example.
"""

import sys
from pathlib import Path
from typing import NamedTuple

import erfa
import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp

Array = NDArray[np.float64]

_MU, _RADIUS, _J2 = 3.986004418e14, 6_378_137.0, 1.08263e-3
_START = np.datetime64("2026-03-01T00:00:00.000")
_POLE = erfa.pnm06a(2_461_100.5, 0.0)[2]
_HEADER = """CCSDS_{0}_VERS = 2.0
CREATION_DATE = 2026-03-02T00:00:00
ORIGINATOR = EXAMPLE
"""
_METADATA = """OBJECT_NAME = {0}
OBJECT_ID = {0}
CENTER_NAME = EARTH
REF_FRAME = EME2000
TIME_SYSTEM = UTC
"""


class Case(NamedTuple):
    """A chaser some 5 km behind its client, at 700 km. All is SI."""

    seed: int = 0
    duration: float = 10_800.0
    step: float = 10.0
    bias: float = 0.0
    burn: float = 0.0
    """Along the velocity."""
    burn_time: float = 5400.0
    range_noise: float = 0.5
    angle_noise: float = 1e-4


class Written(NamedTuple):
    files: dict[str, Path]
    """By the names of `smooth`'s arguments."""
    times: Array
    chaser: Array
    client: Array


def _rates(_: float, both: Array) -> Array:
    r, v = both.reshape(2, 2, 3).transpose(1, 0, 2)
    radius = np.linalg.norm(r, axis=1, keepdims=True)
    sine = r @ _POLE[:, None] / radius
    bulge = (
        1.5 * _J2 * (_RADIUS / radius) ** 2 * ((1 - 5 * sine**2) * r / radius + 2 * sine * _POLE)
    )
    return np.hstack([v, -_MU / radius**2 * (r / radius + bulge)]).ravel()


def _truth(case: Case, times: Array) -> Array:
    radius, tilt = _RADIUS + 700e3, np.radians(98.2)
    rate = np.sqrt(_MU / radius**3)
    up, ahead = np.array([1.0, 0, 0]), np.array([0, np.cos(tilt), np.sin(tilt)])
    client = np.append(radius * up, radius * rate * ahead)
    offset = -5000 * ahead - 300 * up + 200 * np.cross(up, ahead)
    start = np.append(client + np.append(offset, rate * (5000 * up + 300 * ahead)), client)
    options = {"method": "DOP853", "rtol": 1e-12, "atol": 1e-7, "dense_output": True}
    before = solve_ivp(_rates, (0, case.burn_time), start, **options).sol
    start = before(case.burn_time)
    start[3:6] *= 1 + case.burn / np.linalg.norm(start[3:6])
    after = solve_ivp(
        _rates, (case.burn_time, max(times[-1], case.burn_time + 1)), start, **options
    ).sol
    early, late = np.minimum(times, case.burn_time), np.maximum(times, case.burn_time)
    return np.where(times < case.burn_time, before(early), after(late)).T


def write_case(folder: Path, case: Case, with_truth: bool = True) -> Written:
    draw, times = np.random.default_rng(case.seed), np.arange(0, case.duration + 1e-6, case.step)
    chaser, client = np.hsplit(_truth(case, times), 2)
    utc = (_START + np.rint(1000 * times).astype("timedelta64[ms]")).astype(str)
    x, y, z = (client - chaser)[:, :3].T
    noise, level = draw.standard_normal((3, len(times))), np.hypot(x, y)
    distance = np.hypot(level, z)
    ra = np.degrees(np.arctan2(y, x) + case.angle_noise * noise[1] * distance / level) % 360
    dec = np.degrees(np.arctan2(z, level) + case.angle_noise * noise[2])
    rows = [*zip(utc, distance + case.bias + case.range_noise * noise[0], ra, dec, strict=True)]
    lines = ["{},{:.3f},{:.6f},{:.6f}\n".format(*row) for row in rows[int(60 / case.step) :]]
    texts = {"tracking": ("marks.csv", "time_utc,range_m,ra_deg,dec_deg\n" + "".join(lines))}

    error = draw.standard_normal(6) * np.repeat([80.0, 0.04], 3)
    for role, name, states, wrong in (
        ("orbiter", "chaser", chaser, error),
        ("target", "client", client, 0),
    ):
        keys, metadata = ("X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"), _METADATA.format(name.upper())
        first = "".join(
            f"{k} = {v / 1e3:.9f}\n" for k, v in zip(keys, states[0] + wrong, strict=True)
        )
        drag = "MASS = 500\nDRAG_AREA = 0.001\nDRAG_COEFF = 2.2\n"
        texts[role] = (
            f"{name}.opm",
            f"{_HEADER.format('OPM')}{metadata}EPOCH = {utc[0]}\n{first}{drag}",
        )
        if with_truth:
            span = (
                f"META_START\n{metadata}START_TIME = {utc[0]}\nSTOP_TIME = {utc[-1]}\nMETA_STOP\n"
            )
            table = "".join(
                ("%s" + " %.10f" * 6 + "\n") % (t, *s / 1e3)
                for t, s in zip(utc, states, strict=True)
            )
            texts[f"true_{role}"] = f"true_{name}.oem", _HEADER.format("OEM") + span + table
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in texts.values():
        (folder / name).write_text(text, "utf-8")
    return Written(
        {role: folder / name for role, (name, _) in texts.items()}, times, chaser, client
    )


if __name__ == "__main__":
    example = Case(seed=1, step=30.0, bias=20.0, burn=0.05, burn_time=4000.0)
    write_case(Path(sys.argv[1]), example, with_truth=False)
