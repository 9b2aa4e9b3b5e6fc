"""One two-body orbit, written as each tool writes it."""

import json
from datetime import datetime, timedelta
from functools import cache

import numpy as np
from scipy.integrate import solve_ivp
from sgp4.io import fix_checksum

from scenarios.quantities.frames import from_m50, to_m50
from scenarios.quantities.timescales import Epoch

START = Epoch.parse("2017-01-05T06:00:00")
"""UT1 − UTC was 0.59 s, which is 290 m at the equator."""
SECONDS = np.arange(0.0, 660.0, 60.0)
MU = 398_600.4418


@cache
def _orbit():
    def rates(_, y):
        return np.hstack([y[3:], -MU * y[:3] / np.linalg.norm(y[:3]) ** 3])

    first = [4100.0, -3300.0, 4300.0, 5.6, 5.1, -1.3]
    return solve_ivp(rates, (0, 700), first, "DOP853", rtol=1e-13, dense_output=True).sol


def true_state(seconds, frame="M50"):
    """In km and km/s."""
    epoch = START + float(seconds)
    return np.hstack(
        from_m50(frame, epoch, *to_m50("EME2000", epoch, *np.split(_orbit()(seconds), 2)))
    )


def _rows(frame, scale):
    """The clock's reading to the microsecond, with the state then."""
    for seconds in SECONDS:
        reading = (START + float(seconds)).iso(scale, 6)
        yield (
            datetime.fromisoformat(reading),
            true_state(Epoch.parse(reading, scale) - START, frame),
        )


def _numbers(values, separator=" ", style=".9f"):
    return separator.join(format(value, style) for value in values)


def oem(frame="EME2000", scale="UTC"):
    rows = [(time.isoformat(), state) for time, state in _rows(frame, scale)]
    return (
        "CCSDS_OEM_VERS = 2.0\nCREATION_DATE = 2017-01-01T00:00:00\nORIGINATOR = TEST\nMETA_START\n"
        f"OBJECT_NAME = SAT\nOBJECT_ID = 1\nCENTER_NAME = EARTH\nREF_FRAME = {frame}\n"
        f"TIME_SYSTEM = {scale}\nSTART_TIME = {rows[0][0]}\nSTOP_TIME = {rows[-1][0]}\nMETA_STOP\n"
    ) + "".join(f"{time} {_numbers(state)}\n" for time, state in rows)


def stk(frame="", width=6, kilometres=False):
    """With no frame or unit given, they are Earth-fixed and metres."""
    lines = [
        *("stk.v.12.0", "# Written for a test", "BEGIN Ephemeris", "NumberOfEphemerisPoints 11"),
        *("ScenarioEpoch 5 Jan 2017 05:59:00.000", "InterpolationMethod Lagrange"),
        f"CoordinateSystem {frame}" if frame else "",
        "DistanceUnit Kilometers" if kilometres else "",
        "EphemerisTimePosVel" if width == 6 else "EphemerisTimePos",
    ]
    for seconds in SECONDS:
        state = true_state(seconds, frame or "ITRF")[:width] * (1 if kilometres else 1000)
        lines.append(_numbers([seconds + 60, *state], style=".14e"))
    return "\n".join([*lines, "END Ephemeris", ""])


def sp3(has_velocities=True, scale="GPS"):
    lines = [
        f"#d{'PV'[has_velocities]}2017  1  5  6  0 18.00000000      11 ORBIT IGS14 FIT TEST",
        "+    1   L01",
        f"%c L  cc {scale} ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc",
        "/* Written for a test",
    ]
    for t, state in _rows("ITRF", scale):
        lines.append(f"*  {t.year} {t.month:2} {t.day:2} {t.hour:2} {t.minute:2} {t.second:11.8f}")
        lines.append(f"PL01{_numbers(state[:3], '', '14.6f')} 999999.999999")
        if has_velocities:
            lines.append(f"VL01{_numbers(state[3:] * 1e4, '', '14.6f')} 999999.999999")
    return "\n".join([*lines, "EOF", ""])


def horizons(is_csv=False, is_ecliptic=False):
    lines = [
        "Target body name: SAT (spacecraft) (-999)        {source: test}",
        "Center body name: Earth (399)                    {source: DE441}",
        "Center-site name: BODY CENTER",
        f"Output units    : {'AU-D' if is_ecliptic else 'KM-S'}",
        "Output type     : GEOMETRIC cartesian states",
        f"Reference frame : {'Ecliptic of J2000.0' if is_ecliptic else 'ICRF'}",
        "JDTDB, Calendar Date (TDB), X, Y, Z, VX, VY, VZ,"
        if is_csv
        else "JDTDB\n X Y Z\n VX VY VZ",
        "*" * 40,
        "$$SOE",
    ]
    for time, state in _rows("GCRF", "TDB"):
        if is_ecliptic:
            c, s = np.cos(tilt := np.radians(84_381.448 / 3600)), np.sin(tilt)
            turned = state.reshape(2, 3) @ [[1, 0, 0], [0, c, -s], [0, s, c]]
            state = (turned * [[1], [86_400]]).ravel() / 149_597_870.7
        day = 2_451_545 + (time - datetime(2000, 1, 1, 12)) / timedelta(1)
        date = f"A.D. 2017-Jan-{time:%d %H:%M:%S.%f}"
        layout = " X ={: .15E} Y ={: .15E} Z ={: .15E}\n VX={: .15E} VY={: .15E} VZ={: .15E}"
        plain = f"{day:.9f} = {date} TDB\n{layout.format(*state)}"
        lines.append(f"{day:.9f}, {date}, {_numbers(state, ', ', '.15E')}," if is_csv else plain)
    return "\n".join([*lines, "$$EOE", ""])


def starlink():
    span = "ephemeris_start:2017-01-05 06:00:00 UTC ephemeris_stop:2017-01-05 06:10:00 UTC"
    head = f"created:2017-01-05 00:00:00 UTC\n{span} step_size:60\nephemeris_source:blend\nUVW\n"
    covariance = (_numbers([1e-7] * 7, style=".4e") + "\n") * 3
    rows = _rows("EME2000", "UTC")
    return head + "".join(f"{t:%Y%j%H%M%S}.000 {_numbers(s)}\n{covariance}" for t, s in rows)


def tle(epoch="24100.50000000", drag=" 30000-3", motion="15.50000000", number="70001"):
    first = f"1 {number}U 24001A   {epoch}  .00000000  00000-0 {drag} 0  999"
    second = f"2 {number}  51.6000 100.0000 0005000  30.0000 200.0000 {motion}    1"
    return f"{fix_checksum(first)}\n{fix_checksum(second)}\n"


ELEMENTS = {
    "OBJECT_NAME": "SAT",
    "OBJECT_ID": "2016-001A",
    "EPOCH": "2017-01-05T05:00:00.123456",
    "MEAN_MOTION": 15.49123456,
    "ECCENTRICITY": 0.0007123,
    "INCLINATION": 51.6412,
    "RA_OF_ASC_NODE": 247.4627,
    "ARG_OF_PERICENTER": 130.536,
    "MEAN_ANOMALY": 325.0288,
    "EPHEMERIS_TYPE": 0,
    "CLASSIFICATION_TYPE": "U",
    "NORAD_CAT_ID": 70001,
    "ELEMENT_SET_NO": 999,
    "REV_AT_EPOCH": 1,
    "BSTAR": 3.1234e-05,
    "MEAN_MOTION_DOT": 1.2e-05,
    "MEAN_MOTION_DDOT": 0,
}
_THEORY = {
    "CENTER_NAME": "EARTH",
    "REF_FRAME": "TEME",
    "TIME_SYSTEM": "UTC",
    "MEAN_ELEMENT_THEORY": "SGP4",
}
OMM_SYNTAXES = "kvn", "xml", "json", "csv"


def omm(syntax, sets=(ELEMENTS,)):
    """As CelesTrak serves a list of element sets."""

    def each(layout, elements):
        return "".join(layout.format(*item) for item in (_THEORY | elements).items())

    if syntax == "json":
        return json.dumps(list(sets))
    if syntax == "csv":
        rows = (sets[0].keys(), *(elements.values() for elements in sets))
        return "".join(",".join(map(str, row)) + "\n" for row in rows)
    if syntax == "kvn":
        head = "CCSDS_OMM_VERS = 2.0\nCREATION_DATE =\nORIGINATOR =\n"
        return "".join(head + each("{} = {}\n", elements) for elements in sets)
    layout = '<omm id="CCSDS_OMM_VERS" version="2.0"><body><segment>\n{}</segment></body></omm>\n'
    messages = "".join(layout.format(each("<{0}>{1}</{0}>\n", elements)) for elements in sets)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<ndm>\n{messages}</ndm>\n'
