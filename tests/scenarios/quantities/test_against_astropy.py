"""Every time scale and frame that astropy has. It reads the installed tables, and fetches none."""

import subprocess
import sys

import numpy as np
import pytest
from astropy import coordinates as sky
from astropy import units as u
from astropy.time import Time
from astropy.utils import data, iers
from numpy.linalg import norm

from scenarios.quantities.frames import from_m50, m50_to_itrf, to_m50
from scenarios.quantities.timescales import Epoch
from scenarios.text.remarks import InputWarning

# The second and third are on either side of a leap second, at which UT1 − UTC jumps.
DATES = ["1985-07-20T03:00:00", "2016-12-31T18:00:00", "2017-01-01T06:00:00", "2024-05-01T21:30:00"]
R, V = np.array([4100.0, -3300.0, 4300.0]), np.array([5.5, 5.1, -1.3])


@pytest.fixture(scope="module", autouse=True)
def _offline():
    with (
        data.conf.set_temp("allow_internet", False),
        iers.conf.set_temp("auto_download", False),
        iers.conf.set_temp("auto_max_age", None),
        iers.earth_orientation_table.set(iers.IERS_B.open()),
    ):
        yield


@pytest.mark.parametrize("scale", ["TAI", "TT", "TDB", "TCG", "TCB", "UT1"])
def test_time_scales(scale):
    theirs = getattr(Time(DATES, precision=9), scale.lower()).isot
    for date, reading in zip(DATES, theirs, strict=True):
        assert abs(Epoch.parse(reading, scale) - Epoch.parse(date)) < 1e-7
        assert Epoch.parse(date).isos([0.0], 9, scale)[0][:-3] == reading[:-3]


@pytest.mark.parametrize(
    ("scale", "reading"),
    [
        ("GPS", "2024-05-01T00:00:18"),
        ("GAL", "2024-05-01T00:00:18"),
        ("BDT", "2024-05-01T00:00:04"),
        ("A1", "2024-05-01T00:00:37.0343817"),
    ],
)
def test_scales_that_are_defined_by_an_offset(scale, reading):
    assert Epoch.parse(reading, scale) == Epoch.parse("2024-05-01")


@pytest.mark.parametrize(
    ("frame", "theirs", "metres"),
    [
        ("ITRF", lambda time: sky.ITRS(obstime=time), 0.001),
        ("CIRS", lambda time: sky.CIRS(obstime=time), 0.001),
        ("TOD", lambda time: sky.TETE(obstime=time), 0.001),
        ("TEME", lambda time: sky.TEME(obstime=time), 0.005),
        # These two are IAU 2006 in astropy, and IAU 1976 in the tools whose files we read.
        ("MOD", lambda time: sky.PrecessedGeocentric(equinox=time, obstime=time), 2.5),
        ("J2000_ECLIPTIC", lambda time: sky.GeocentricMeanEcliptic(obstime=time), 1.5),
    ],
)
def test_frames(frame, theirs, metres):
    """Their velocity is found by differences of their positions."""
    offsets = np.array([[-0.5], [0.0], [0.5]])
    times = Time(DATES) + offsets * u.s
    points = sky.CartesianRepresentation((R + offsets[..., None] * V) * u.km, xyz_axis=-1)
    moved = sky.GCRS(points, obstime=times).transform_to(theirs(times))
    before, at, after = moved.cartesian.get_xyz(-1).to_value(u.km)
    for date, r, v in zip(DATES, at, after - before, strict=True):
        epoch = Epoch.parse(date)
        ours = from_m50(frame, epoch, *to_m50("GCRF", epoch, R, V))
        assert norm(ours[0] - r) * 1e3 < metres
        assert norm(ours[1] - v) * 1e3 < 1e-4 + metres / 800


@pytest.mark.parametrize("date", DATES)
def test_gtod_is_true_of_date_turned_by_the_apparent_sidereal_time(date):
    epoch, angle = Epoch.parse(date), Time(date).sidereal_time("apparent", "tio")
    state = to_m50("TOD", epoch, R, V)
    turned = sky.matrix_utilities.rotation_matrix(angle) @ R
    assert norm(from_m50("GTOD", epoch, *state)[0] - turned) < 1e-6


def test_past_the_tables_a_remark_is_made_and_the_earth_is_nominal():
    epoch = Epoch.parse("2150-01-01")
    with pytest.warns(InputWarning, match=r"tables end on 20\d\d-.*astropy-iers-data"):
        r, _ = from_m50("ITRF", epoch, R, V)
    assert norm(r - m50_to_itrf(epoch) @ R) < 1e-4


def test_a_plain_flight_loads_neither_the_tables_nor_astropy():
    script = (
        "import sys, gpc_exec; gpc_exec.Mission.load().run(1);"
        "print([name for name in sys.modules if name.startswith('astropy')])"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "[]\n", done.stderr
