import numpy as np
import pytest
from numpy.linalg import norm

from scenarios.quantities.frames import (
    NOMINAL_EARTH,
    frame_name,
    from_m50,
    m50_to_itrf,
    sun_m50,
    to_m50,
)
from scenarios.quantities.timescales import Epoch

pytestmark = pytest.mark.filterwarnings("error")

# One state in km and km/s, from Vallado et al., "Revisiting Spacetrack Report #3" (AIAA 2006-6753)
# and Vallado's frame reduction example.
EPOCH = Epoch.parse("2004-04-06T07:51:28.386009")
GCRF = [5102.508958, 6123.011401, 6378.136928], [-4.74322016, 0.79053650, 5.53375573]
VALLADO = {
    "TEME": ([5094.1801621, 6127.6446595, 6380.3445327], [-4.746131487, 0.785818041, 5.531931288]),
    "TOD": ([5094.5147804, 6127.3664612, 6380.3445328], [-4.746088567, 0.786077222, 5.531931288]),
    "ITRF": (
        [-1033.4793830, 7901.2952754, 6380.3565958],
        [-3.225636520, -2.872451450, 5.531924446],
    ),
    "PEF": (
        [-1033.4750313, 7901.3055856, 6380.3445328],
        [-3.225632747, -2.872442511, 5.531931288],
    ),
}


def test_the_iss_state_that_jsc_published_in_both_frames():
    # NASA JSC bulletin for 2010 day 223, as quoted in NASA's Orbit Determination Toolbox.
    r, v = to_m50(
        "J2000",
        Epoch.parse("2010-08-11T12:00:00"),
        np.array([5263998.56, -2252740.29, 3541580.75]) / 0.3048,
        np.array([-336.973421, 6257.216826, 4465.898658]) / 0.3048,
    )
    assert norm(r - [17242850.30, -7583853.79, 11535528.63]) < 0.1
    assert norm(v - [-804.740668, 20539.607630, 14656.538506]) < 1e-4


@pytest.mark.parametrize("frame", VALLADO)
def test_vallados_example(frame):
    r, v = from_m50(frame, EPOCH, *to_m50("GCRF", EPOCH, *GCRF))
    # His TOD is that of the IAU 1976/1980 theory, whose equinox is a few mas from ours.
    # His UT1 and pole are those of an earlier edition of the IERS series.
    km = 1e-5 if frame == "TEME" else 3e-4
    assert norm(r - VALLADO[frame][0]) < km
    assert norm(v - VALLADO[frame][1]) < km / 1000


def test_vallados_precession_of_1976():
    r, v = from_m50("MOD", EPOCH, *to_m50("EME2000", EPOCH, *GCRF))
    assert norm(r - [5094.0283745, 6127.8708164, 6380.2485164]) < 1e-6
    assert norm(v - [-4.746263052, 0.786014045, 5.531790562]) < 1e-8


def test_the_frame_bias_is_that_of_the_iers():
    pole, _ = from_m50("ICRF", EPOCH, *to_m50("EME2000", EPOCH, [0, 0, 1], [0, 0, 0]))
    assert np.degrees(pole[:2]) * 3.6e6 == pytest.approx([-16.617, -6.819], abs=0.001)


@pytest.mark.parametrize(
    "frame", ["M50", "eme2000", "ICRF", "TEME", "TOD", "ITRF-93", "TDR", "CIRS"]
)
def test_round_trip(frame):
    there = to_m50(frame, EPOCH, *GCRF)
    np.testing.assert_allclose(from_m50(frame, EPOCH, *there), GCRF, rtol=1e-13)


@pytest.mark.parametrize("time", ["2016-12-31T12:00:00", "2150-01-01"])
def test_a_point_on_the_ground_moves_as_the_matrix_turns(time):
    epoch, ground = Epoch.parse(time), np.array([4e6, 3e6, 4e6])
    _, v = to_m50(NOMINAL_EARTH, epoch, ground, np.zeros(3))
    assert norm(v - ground @ (m50_to_itrf(epoch + 0.5) - m50_to_itrf(epoch - 0.5))) < 2e-4


def test_the_sun_is_at_the_equinox_in_march():
    equinox = Epoch.parse("2023-03-20T21:24")
    direction, rate = sun_m50(equinox)
    # The direction is geometric, so it leads the apparent Sun by 20 arcsec of aberration.
    assert norm(from_m50("TOD", equinox, direction, rate)[0] - [1, 0, 0]) < 1.2e-4
    assert norm(rate - (sun_m50(equinox + 50)[0] - sun_m50(equinox - 50)[0]) / 100) < 1e-13


@pytest.mark.parametrize(
    ("frame", "others"),
    [
        ("EME2000", "J2000 EarthMJ2000Eq"),
        ("GCRF", "ICRF ICRF3 EarthICRF"),
        ("MOD", "MOD_EARTH MeanOfDate"),
        ("TOD", "TOD_EARTH TrueOfDate"),
        ("TEME", "TEMEOfDate"),
        ("GTOD", "TDR EFG TIRS"),
        ("ITRF", "GRC WGS84 FIXED_EARTH EarthFixed Fixed ITRF-97 ITRF2020 IGS14"),
    ],
)
def test_other_tools_names(frame, others):
    assert {frame_name(name) for name in others.split()} == {frame}


@pytest.mark.parametrize(
    ("held", "moving"),
    [("MOE_EARTH", "MOD"), ("TOE_EARTH", "TOD"), ("TEMEOfEpoch", "TEME"), ("ALIGN_EARTH", "ITRF")],
)
def test_a_frame_of_an_epoch_has_the_axes_of_then_and_does_not_turn(held, moving):
    r, v = GCRF
    axes_then = [to_m50(moving, EPOCH, vector, v)[0] for vector in (r, v)]
    np.testing.assert_allclose(to_m50(held, EPOCH + 1e8, r, v, EPOCH), axes_then, rtol=1e-14)
    with pytest.raises(ValueError, match="frame of some epoch, and none is given"):
        to_m50(held, EPOCH, r, v)


def test_an_unknown_frame_lists_the_known_ones():
    with pytest.raises(ValueError, match=r"unknown frame 'RTN'.*EME2000"):
        to_m50("RTN", EPOCH, *GCRF)
