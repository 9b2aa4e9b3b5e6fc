"""The formats that hold a table of states."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scenarios.formats.ephemerides import read_ephemeris, read_state
from scenarios.formats.tracking import add_gps
from scenarios.formats.tracking.readings import Readings
from scenarios.quantities.frames import m50_to_itrf
from scenarios.text.errors import InputError
from scenarios.text.remarks import InputWarning
from tests.support.state_files import START, horizons, oem, sp3, starlink, stk, true_state

pytestmark = pytest.mark.filterwarnings("error")

TABLES = {
    "OEM in TDR": oem("TDR"),
    "OEM in MOD and TDB": oem("MOD", "TDB"),
    "OEM in WGS84 and UT1": oem("WGS84", "UT1"),
    "STK": stk(),
    "STK in km": stk("TrueOfDate", kilometres=True),
    "STK positions": stk(width=3),
    "SP3": sp3(),
    "SP3 positions in UTC": sp3(has_velocities=False, scale="UTC"),
    "Horizons": horizons(),
    "Horizons CSV": horizons(is_csv=True),
    "Horizons ecliptic": horizons(is_ecliptic=True),
    "Horizons API": json.dumps({"result": horizons()}),
    "Starlink": starlink(),
}


def errors(state):
    """In m and m/s."""
    error = np.hstack([state.r, state.v]) * 0.3048 - true_state(state.epoch - START) * 1000
    return np.linalg.norm(error.reshape(2, 3), axis=1)


@pytest.mark.parametrize("name", TABLES)
def test_every_table_gives_the_orbit_that_it_was_written_from(saved, name):
    ephemeris = read_ephemeris(saved(TABLES[name]))
    assert abs(ephemeris.start - START) < 1e-6

    @given(st.floats(0, 600))
    def check(seconds):
        assert (errors(ephemeris.state_at(START + seconds)) < (0.02, 0.002)).all()

    check()


def test_an_sp3_position_of_zeros_is_missing(saved):
    lines = sp3().split("\n")
    lines[11] = "PL01" + "      0.000000" * 3
    assert (errors(read_state(saved("\n".join(lines)), START + 120)) < (0.02, 0.002)).all()


def test_a_burn_that_a_table_marks_is_not_dropped_in_silence(saved):
    row = next(line for line in stk().split("\n") if line.startswith("3.6"))
    path = saved(stk().replace(row, f"{row}\n{row.rpartition(' ')[0]} 0").replace("s 11", "s 12"))
    with pytest.warns(InputWarning, match="breaks at 2017-01-05T06:05:00.000 UTC.*left out"):
        assert errors(read_state(path, START + 290))[0] < 0.02
    with pytest.warns(InputWarning, match="left out"):
        read_state(path, START + 600, span=-400)
    for time, span in ((300, 900), (600, -200), (0, 200)):  # These stay clear of it.
        read_state(path, START + time, span=span)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("STK", "InterpolationMethod Lagrange", "CentralBody Moon", ":6: .*'Moon'"),
        ("STK", "InterpolationMethod Lagrange", "DistanceUnits Feet", "did you mean DistanceUnit"),
        ("STK", "TimePosVel", "LLATimePos", "export the file as EphemerisTimePosVel"),
        ("STK", "ScenarioEpoch", "#", "ScenarioEpoch is missing"),
        ("STK in km", "DistanceUnit", "#", "kilometres read as metres"),
        ("STK in km", "TrueOfDate", "TrueOfEpoch", "frame of some epoch"),
        ("SP3", " GPS ", " XYZ ", ":3: unknown time scale"),
        ("SP3", "VL01", "VL02", ":7: each epoch has one position"),
        ("Horizons", "Earth (399)", "Sun (10)", ":2: .*500@399"),
        ("Horizons", "BODY CENTER", "Goldstone", ":3: .*500@399"),
        ("Horizons", "GEOMETRIC", "LT CORRECTED", ":5: .*geometric"),
        ("Horizons", " X Y Z\n VX VY VZ", " EC QR IN", "not a table of positions"),
        ("Starlink", "2017005060100", "2017400060100", ":9: .*no day 400"),
    ],
)
def test_faults_are_placed_and_explained(saved, name, old, new, message):
    with pytest.raises(InputError, match=message):
        read_state(saved(TABLES[name].replace(old, new)))


def test_gps_solutions_are_put_on_the_flight_softwares_earth(saved):
    add_gps(readings := Readings(), saved(sp3()))
    epoch, (_, *solution) = readings.rows["gps"][0]
    assert solution[:3] @ m50_to_itrf(epoch) * 0.0003048 == pytest.approx(
        true_state(0)[:3], abs=1e-5
    )
    with pytest.raises(InputError, match="only positions"):
        add_gps(readings, saved(stk(width=3)))


def test_files_that_the_real_tools_wrote(reference_data):
    folder = reference_data / "formats"
    for name in ("iss_2022_oem.xml", "iss_omm.json", "iss_omm.kvn"):
        assert 400 < np.linalg.norm(read_state(folder / name).r) * 0.0003048 - 6371 < 440
    for name, radius in (("lageos2.sp3", 12_160), ("example-d-1.sp3#G01", 26_560)):
        rows = read_ephemeris(folder / name).tables[0]
        assert np.linalg.norm(rows.states[0, :3]) == pytest.approx(radius, rel=0.02)
    whole, bare = (read_ephemeris(folder / f"stk_02674_{kind}.e") for kind in ("pv", "p"))
    rows, middle = whole.tables[0], whole.start + 300
    # The file's own velocity is 0.16 m/s from the slope of its positions.
    slope = np.polyfit(np.arange(-5, 6), rows.states[:, :3], 8)[-2] / 60
    expected = rows.metadata.to_m50(middle, np.append(rows.states[5, :3], slope))
    np.testing.assert_allclose(bare.state_at(middle).v, expected[1], atol=0.001)
    assert len(read_ephemeris(folder / "stk_impulsive_maneuver.e").marked_burns()) == 1


def sp3_across_midnight(midnight):
    """Its sixth epoch is 1 February at 00:00, written as given."""
    lines = sp3(has_velocities=False).split("\n")
    epochs = [f"*  2017  1 31 23 {55 + n} 0.0" for n in range(5)] + [f"*  2017 {midnight} 0.0"]
    epochs = iter(epochs + [f"*  2017  2  1  0 {n} 0.0" for n in range(1, 6)])
    lines.insert(1, f"## 1934 258900.00000000    60.00000000 57784 {1435 / 1440:.13f}")
    return "\n".join(next(epochs) if line.startswith("*") else line for line in lines)


@pytest.mark.parametrize("written", ["1 31 23 60", "1 31 24 0", "2 0 24 0", "2 1 24 0", "2 1 0 60"])
def test_an_sp3_epoch_that_overflows_is_settled_by_the_interval(saved, written):
    plain = read_ephemeris(saved(sp3_across_midnight("2 1 0 0"))).tables[0].epochs
    assert read_ephemeris(saved(sp3_across_midnight(written))).tables[0].epochs == plain


def test_an_sp3_epoch_that_the_interval_cannot_settle_is_refused(saved):
    with pytest.raises(InputError, match=":16: day 2 at 24:00 is not in the calendar"):
        read_ephemeris(saved(sp3_across_midnight("2 2 24 0")))
