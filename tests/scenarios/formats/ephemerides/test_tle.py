from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sgp4.api import Satrec
from sgp4.io import fix_checksum

from scenarios.formats.ephemerides import read_state
from scenarios.quantities.frames import from_m50
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError
from scenarios.text.remarks import InputWarning
from tests.support.state_files import tle

# The first check case of Vallado et al., "Revisiting Spacetrack Report #3" (AIAA 2006-6753).
FIRST = "1 00005U 58002B   00179.78495062  .00000023  00000-0  28098-4 0  4753"
SECOND = "2 00005  34.2682 348.7242 1859667 331.7664  19.3264 10.82419157413667"
TLE = f"{FIRST}\n{SECOND}\n"
EPOCH = Epoch.parse("2000-06-27T18:50:19.733568")


def test_the_published_state_six_hours_on(saved):
    state = read_state(saved(TLE), EPOCH + 21_600)
    r, v = from_m50("TEME", state.epoch, state.r * 0.0003048, state.v * 0.0003048)
    assert r == pytest.approx([-7154.03120202, -3783.17682504, -3536.19412294], abs=1e-6)
    assert v == pytest.approx([4.741887409, -4.151817765, -2.093935425], abs=1e-8)


@pytest.mark.parametrize(
    ("title", "name", "line"),
    [("", "00005", 1), ("VANGUARD 1  \n", "VANGUARD 1", 2), ("0 VANGUARD\n\n  ", "VANGUARD", 3)],
)
def test_the_name_line_is_optional(saved, title, name, line):
    state = read_state(saved(title + TLE))
    assert (state.name, state.epoch, state.location.line) == (name, EPOCH, line)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TLE.replace("34.2682", "34.2683"), ":2: bad checksum.*7.*8"),
        (TLE.replace("  ", " "), ":1: .*fixed columns"),
        (TLE.replace("34.2682", "34,2682"), ":2: cannot read the inclination"),
        (FIRST, "one is missing"),
        (f"{SECOND}\n{FIRST}", ":1: expected line 1"),
        (f"{FIRST}\n{fix_checksum(SECOND.replace('00005', '00006'))}", ":2: .*00006"),
        (f"{FIRST}\n{fix_checksum(SECOND.replace('10.824', '19.824'))}", "inside the Earth"),
        (f"{fix_checksum(FIRST.replace('-4 0 ', '-4 4 '))}\n{SECOND}", ":1: .*SGP4-XP"),
        (TLE + TLE[:100], "cut short"),
    ],
)
def test_faults_are_placed_and_explained(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_state(saved(text))


def teme_km(state):
    return from_m50("TEME", state.epoch, state.r * 0.0003048, state.v)[0]


def by_the_package(text, minutes=0.0):
    return Satrec.twoline2rv(*text.splitlines()).sgp4_tsince(minutes)


NOON = Epoch.parse("2024-100T12:00")


def test_an_orbit_that_has_decayed_is_refused_though_sgp4_raises_it_again(saved):
    first, second = tle(drag=" 50000-1", motion="15.90000000").splitlines()
    polar = f"{second[:8]} 97.0000 100.0000 0015000  90.0000{second[42:]}"
    text = f"{first}\n{fix_checksum(polar)}"
    codes = [by_the_package(text, 1440.0 * days)[0] for days in range(30)]
    risen = next(day for day in range(1, 30) if codes[day - 1] and not codes[day])
    with pytest.raises(InputError, match="the orbit has decayed; SGP4 fails at 2024-04-"):
        read_state(saved(text), NOON + risen * 86_400.0)
    with pytest.warns(InputWarning, match="drag term is not used .* the orbit has decayed"):
        read_state(saved(text), span=risen * 86_400.0)


def test_day_366_of_a_common_year_is_the_first_of_january(saved):
    state = read_state(saved(tle("23366.25000000")))
    assert state.epoch == Epoch.parse("2024-01-01T06:00")
    assert teme_km(state) == pytest.approx(by_the_package(tle("24001.25000000"))[1], abs=1e-6)


def test_a_two_digit_exponent_is_not_taken_for_a_huge_drag(saved):
    state = read_state(saved(tle(drag="12345-10")), NOON + 86_400)
    assert teme_km(state) == pytest.approx(by_the_package(tle(drag=" 00000-0"), 1440)[1])


def test_a_set_without_checksums_is_read_with_a_remark(saved):
    with pytest.warns(InputWarning, match="no checksums"):
        state = read_state(saved(f"{FIRST[:-1]}\n{SECOND[:-1]}\n"))
    assert list(state.r) == list(read_state(saved(TLE)).r)


@pytest.mark.parametrize(("hours", "day"), [(None, 104), (-100, 100), (23, 100), (25, 102)])
def test_a_history_gives_the_nearest_set_or_the_latest(saved, hours, day):
    sets = {each: tle(f"24{each}.50000000") for each in (102, 104, 100)}
    state = read_state(saved("".join(sets.values())), hours and NOON + hours * 3600)
    minutes = (state.epoch - NOON) / 60 - (day - 100) * 1440
    assert teme_km(state) == pytest.approx(by_the_package(sets[day], minutes)[1], abs=1e-6)


@pytest.fixture
def catalogue(saved):
    debris = [f"DEB\n{tle(number=str(70002 + n))}" for n in range(30)]
    damaged = "BROKEN\n" + tle(number="00009").replace("51.6", "52.6")
    wanted = "0 OUR SAT #2\n" + tle(number="A0001", motion="15.10000000")
    return saved("".join([*debris, damaged, wanted.replace("24001A", "24100A")]))


@pytest.mark.parametrize("name", ["our sat #2", "100001", "A0001", "2024-100A", "24100A"])
def test_a_catalogue_gives_an_object_by_name_number_or_designator(catalogue, name):
    assert read_state(f"{catalogue}#{name}").name == "OUR SAT #2"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("", r"holds 32 objects; .*DEB \(70002, 2024-001A\); .* and 12 more"),
        ("#DEB", "30 objects are named 'DEB'; choose by number"),
        ("#OUR", "the nearest are: OUR SAT #2"),
        ("#9", ":93: bad checksum"),
    ],
)
def test_a_choice_that_fails_says_what_is_there(catalogue, name, message):
    with pytest.raises(InputError, match=message):
        read_state(f"{catalogue}{name}")


@given(
    st.floats(0, 180),
    st.floats(0, 359.9),
    st.floats(0, 0.05),
    st.floats(1, 14.5),
    st.integers(-99999, 99999),
)
def test_any_elements_give_what_the_sgp4_package_does(saved, tilt, angle, e, motion, drag):
    first = f"{FIRST[:53]}{' -'[drag < 0]}{abs(drag):05}-4{FIRST[61:]}"
    angles = f"{tilt:8.4f} {angle:8.4f} {round(e * 1e7):07} {angle / 2:8.4f} {angle / 3:8.4f}"
    text = f"{fix_checksum(first)}\n{fix_checksum(f'2 00005 {angles} {motion:11.8f}41366')}"
    state = read_state(saved(text), EPOCH + 86_400)
    assert teme_km(state) == pytest.approx(by_the_package(text, 1440)[1], abs=1e-3)


def test_a_stale_tle_is_refused(saved):
    with pytest.raises(InputError, match=r"365.0 days from the TLE's epoch"):
        read_state(saved(TLE), EPOCH + 365 * 86_400)


@settings(max_examples=200)
@given(st.integers(0, 1), st.integers(0, 67), st.text("059 -+.Aé", min_size=1, max_size=4))
def test_any_damage_gives_a_state_or_a_clean_error(saved, row, column, damage):
    lines = [FIRST, SECOND]
    lines[row] = fix_checksum(lines[row][:column] + damage + lines[row][column + len(damage) :])
    with suppress(InputError):
        assert np.isfinite(read_state(saved("\n".join(lines))).r).all()
