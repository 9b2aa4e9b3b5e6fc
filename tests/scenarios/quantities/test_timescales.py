from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scenarios.quantities.timescales import SCALES, Epoch

pytestmark = pytest.mark.filterwarnings("error", "ignore:the Earth-orientation tables end")

EPOCH = Epoch.parse("2023-03-24T18:41:29.004")


@pytest.mark.parametrize(
    ("text", "scale"),
    [
        ("2023-083T18:41:29.004Z", "UTC"),
        (" 2023-03-24 18:41:29.004 UTC", "UTC"),
        ("2023/083/18:41:29.004", "UTC"),
        ("2023-03-25T00:11:29.004+05:30", "UTC"),
        ("2023-03-24T13:41:29.004-05", "UTC"),
        ("2023-03-24T18:42:06.004", "TAI"),
        ("2023-03-24T18:42:38.188", "tt"),
        ("2023-03-24T18:41:47.004", "GPS"),
        ("2023-03-24T18:41:47.004 GPS", "UTC"),
    ],
)
def test_spellings_of_one_instant_are_equal(text, scale):
    assert Epoch.parse(text, scale) == EPOCH


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("03/04/2023", "write it as"),
        ("2023-02-29", "day"),
        ("2023-366T00:00:00", "2023 has no day 366"),
        ("2023-03-24T24:00:00", "out of range"),
        ("2015-12-31T23:59:60", "no leap second"),
        ("1969-07-20", "1972 to 2199"),
    ],
)
def test_impossible_times(text, cause):
    with pytest.raises(ValueError, match=cause):
        Epoch.parse(text)


def test_a_leap_second_at_new_year():
    before = Epoch.parse("2016-12-31T23:59:59")
    assert Epoch.parse("2017-01-01") - before == 2
    assert Epoch.parse("2017-01-01T00:59:60+01:00") == before + 1
    assert before.isos(np.array([0.5, 1.5, 2.5]), digits=1) == [
        "2016-12-31T23:59:59.5",
        "2016-12-31T23:59:60.5",
        "2017-01-01T00:00:00.5",
    ]
    leap, after = before + 1, before + 2
    assert (leap.year, leap.day_of_year, leap.gmt) == (2016, 366, 367 * 86_400)
    assert (after.year, after.day_of_year, after.gmt) == (2017, 1, 86_400)


def test_julian_dates():
    j2000 = Epoch.parse("2000-01-01T11:58:55.816")
    assert sum(j2000.tt) == 2451545.0
    assert (j2000.utc[0] - 2451545 + j2000.utc[1]) * 86_400 == pytest.approx(-64.184, abs=1e-6)


def test_years_past_the_leap_second_table_give_no_warning():
    future = Epoch.parse("2150-06-01")
    assert future.iso(digits=0) == future.isos([0.0], digits=0)[0] == "2150-06-01T00:00:00"


@pytest.mark.parametrize("seconds", [1e12, -3e9, float("nan"), float("inf")])
def test_offsets_beyond_the_calendar_are_refused(seconds):
    with pytest.raises(ValueError, match="outside the years"):
        EPOCH + seconds
    with pytest.raises(ValueError, match="outside the years"):
        EPOCH.isos([seconds])


@given(st.floats(-1.5e9, 1.5e9), st.sampled_from(SCALES))
def test_what_erfa_writes_is_read_back(seconds, scale):
    later = EPOCH + seconds
    assert later - EPOCH == pytest.approx(seconds, abs=1e-6, rel=0)
    assert Epoch.parse(later.iso(scale, digits=9), scale) == later
    assert abs(Epoch.parse(EPOCH.isos([seconds])[0]) - later) < 1e-6


@given(st.from_regex(r"\A[12]\d{3}-\d{1,3}(-\d\d)?T\d\d:\d\d:[056]0(\+\d\d)?\Z") | st.text())
def test_any_text_gives_a_time_or_a_clean_error(text):
    with suppress(ValueError):
        assert 1972 <= Epoch.parse(text).year <= 2199
