import ccsds_ndm
import numpy as np
import pytest
from numpy.linalg import norm
from scipy.integrate import solve_ivp

from scenarios.formats.ephemerides import read_ephemeris, read_state, write_oem
from scenarios.formats.ephemerides.interpolation import (
    from_positions,
    interpolate,
    rows_for_positions,
)
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError
from scenarios.text.remarks import InputWarning

START = Epoch.parse("2016-12-31T23:50:00")  # ten minutes before a leap second
MU = 1.407644e16
BURN = np.array([0, 0, 0, 0, 10.0, 0])


def coast(state, start):
    def rates(_, y):
        return np.append(y[3:], -MU * y[:3] / norm(y[:3]) ** 3)

    span = (start, start + 7200)
    return solve_ivp(rates, span, state, "DOP853", rtol=1e-13, atol=1e-9, dense_output=True).sol


BEFORE = coast([22.2e6, 0, 0, 0, 15_700, 19_800], 0)
AFTER = coast(BEFORE(1200) + BURN, 1200)


def oem_text(tmp_path, seconds, orbit):
    write_oem(tmp_path / "a.oem", "SAT", START, seconds, orbit(seconds).T)
    return (tmp_path / "a.oem").read_text()


def assert_follows(ephemeris, orbit, times, feet=0.05, fps=0.001):
    for time in times:
        state = ephemeris.state_at(START + time)
        assert norm(state.r - orbit(time)[:3]) < feet
        assert norm(state.v - orbit(time)[3:]) < fps


def test_a_written_oem_is_good_to_a_millimetre(tmp_path):
    seconds = np.linspace(1000, 0, 30)
    write_oem(tmp_path / "a", "Two\nlines", START, seconds, BEFORE(seconds).T, "one\ntwo")
    message = ccsds_ndm.from_file(str(tmp_path / "a"))
    metadata = message.segments[0].metadata
    assert (metadata.object_name, metadata.ref_frame) == ("Two lines", "EME2000")
    assert message.header.comment == ["one", "two"]
    assert_follows(read_ephemeris(tmp_path / "a"), BEFORE, seconds, feet=0.001, fps=1e-6)


def test_a_state_that_is_not_finite_is_not_written(tmp_path):
    with pytest.raises(ValueError, match="not finite"):
        write_oem(tmp_path / "a", "SAT", START, np.zeros(1), np.full((1, 6), np.nan))
    assert not (tmp_path / "a").exists()


def test_uneven_steps_across_a_leap_second(tmp_path, saved):
    seconds = np.array([0, 240, 480, 600.5, 602, 602.001, 840, 1080, 1110, 1350, 1590])
    text = oem_text(tmp_path, seconds, BEFORE)
    assert "23:59:60.5" in text
    assert_follows(read_ephemeris(saved(text)), BEFORE, np.linspace(0, 1590, 60))


@pytest.mark.parametrize("join", ["META_START", "2017-01-01T00:09:59.000000 "])
def test_a_burn_is_never_interpolated_across(tmp_path, saved, join):
    first = oem_text(tmp_path, np.arange(0, 1201, 120.0), BEFORE)
    second = oem_text(tmp_path, np.arange(1200, 2401, 120.0), AFTER)
    ephemeris = read_ephemeris(saved(first + second[second.index(join) :]))
    assert_follows(ephemeris, BEFORE, [1100, 1199.99])
    assert_follows(ephemeris, AFTER, [1200, 1200.01, 1300])
    assert (ephemeris.start, ephemeris.stop) == (START, START + 2400)


def test_an_unmarked_burn_spoils_only_its_own_interval(tmp_path, saved):
    def orbit(seconds):
        return np.where(seconds < 1200, BEFORE(seconds), AFTER(seconds))

    ephemeris = read_ephemeris(saved(oem_text(tmp_path, np.arange(60, 2400, 120.0), orbit)))
    assert_follows(ephemeris, orbit, [1050, 1100, 1300, 1350])


def test_a_jump_in_navigated_position_is_not_read_as_speed(tmp_path, saved):
    def navigated(seconds):
        return BEFORE(seconds) + np.outer([100, 0, 0, 0, 0, 0], seconds > 45)

    ephemeris = read_ephemeris(saved(oem_text(tmp_path, np.arange(0, 100, 10.0), navigated)))
    with pytest.warns(InputWarning, match="miss their own velocities by some 3. m"):
        assert_follows(ephemeris, BEFORE, [35, 45, 55], feet=101)


def rough_tables(longest, decimals, count=100):
    """Rounded time tags and true states in km, at random steps, with a time between two rows."""
    draw = np.random.default_rng([longest, decimals])
    for _ in range(count):
        short = np.exp(draw.uniform(np.log(0.05), np.log(longest), 16))
        times = np.cumsum(np.where(draw.random(16) < 0.6, longest, short)) + draw.random()
        tags, row = times.round(decimals), draw.integers(15)
        time = draw.uniform(tags[row], tags[row + 1])
        yield tags, (BEFORE(times).T * 0.0003048).round(7), time, BEFORE(time) * 0.0003048


@pytest.mark.parametrize(
    ("longest", "decimals", "metres", "mps"),
    [(5, 3, 5, 0.02), (60, 3, 20, 0.03), (240, 3, 30, 0.1), (60, 9, 0.02, 0.001)],
)
def test_any_spacing_and_rounded_times_follow_the_integrator(longest, decimals, metres, mps):
    errors = []
    for tags, states, time, true in rough_tables(longest, decimals):
        found = interpolate(tags, states, time)
        if found.speed_error < 5e-5 and found.misfit_km < 0.02:  # Otherwise there is a note.
            errors.append(norm((found.state - true).reshape(2, 3), axis=1) * 1000)
    assert len(errors) > 85
    assert (np.max(errors, axis=0) < (metres, mps)).all()
    assert np.median(errors, axis=0)[1] < 0.004


def test_rounded_times_show_in_a_velocity_that_comes_from_positions():
    unnoted = []
    for tags, states, time, true in rough_tables(60, 3):
        rows = rows_for_positions(tags, time)
        state, error, from_scatter = from_positions(tags[rows] - time, states[rows, :3])
        if max(norm(error[3:]), from_scatter) < 1e-5:
            unnoted.append(norm((state - true)[3:]) * 1000)
    assert len(unnoted) < 25
    assert max(unnoted) < 0.1


def test_a_table_too_short_to_give_a_sure_velocity_gets_a_note(tmp_path, saved):
    ephemeris = read_ephemeris(saved(oem_text(tmp_path, np.array([0.0, 200]), BEFORE)))
    with pytest.warns(InputWarning, match=r"velocity may be 0\.\d+ m/s off"):
        assert_follows(ephemeris, BEFORE, [40], feet=100, fps=3)


def test_times_that_the_file_cannot_give_are_refused(tmp_path, saved):
    first = oem_text(tmp_path, np.array([0.0, 1800]), BEFORE)
    second = oem_text(tmp_path, np.array([3601.0]), BEFORE)
    ephemeris = read_ephemeris(saved(first + second[second.index("META_START") :]))
    with pytest.raises(InputError, match=r"spans 2016-12-31T23:50:00.000 to 2017-01-01T00:50:00"):
        ephemeris.state_at(START - 1)
    with pytest.raises(InputError, match="gap between segments"):
        ephemeris.state_at(START + 2000)
    with pytest.raises(InputError, match="too far apart"):
        ephemeris.state_at(START + 900)
    assert_follows(ephemeris, BEFORE, [0, 1800, 3601, 3601.0004])


@pytest.mark.parametrize(
    ("rows", "metres"), [(range(3, 2130, 17), 1.0), (range(2134, 2695, 7), 0.001)]
)
def test_iss_rows_left_out_are_recovered_in_coast_and_reboost(reference_data, rows, metres):
    segment = read_ephemeris(reference_data / "iss" / "iss_2023.oem").segments[0]
    for row in rows:
        others = np.delete(segment.seconds, row), np.delete(segment.states, row, axis=0)
        state = interpolate(*others, segment.seconds[row]).state
        assert norm(state[:3] - segment.states[row, :3]) * 1000 < metres


def test_grace_at_four_minute_steps_follows_its_precise_orbit(reference_data):
    segment = read_ephemeris(reference_data / "grace" / "grace_a.oem").segments[0]
    for row in range(1, 1080, 7):
        state, *_ = interpolate(segment.seconds[::24], segment.states[::24], segment.seconds[row])
        assert norm(state[:3] - segment.states[row, :3]) < 5e-5
        assert norm(state[3:] - segment.states[row, 3:]) < 1e-6


def test_nasas_comments_give_mass_and_drag(reference_data):
    state = read_state(reference_data / "iss" / "iss_2023.oem")
    assert (state.mass, state.drag_area, state.drag_coefficient) == pytest.approx(
        (473832 / 14.593903, 1618.4 / 0.3048**2, 2.5)
    )
