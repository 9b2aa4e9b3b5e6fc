from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sgp4.io import fix_checksum

from scenarios.formats.ephemerides import read_state
from scenarios.quantities.frames import from_m50
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError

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
        (TLE + TLE, ":3: a second TLE"),
    ],
)
def test_faults_are_placed_and_explained(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_state(saved(text))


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
