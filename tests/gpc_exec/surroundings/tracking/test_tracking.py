"""Replays of tracking that we did not make."""

import json

import numpy as np
import pytest

from gpc_exec import Mission
from gpc_exec.results.report.page import render_report
from gpc_exec.runs.run import LogRequest, Run
from scenarios.formats.ephemerides import read_ephemeris, write_oem
from sops.simulation.frames import lvlh_axes
from tests.support.flights import gpc
from tests.support.reports import sections_of
from tests.support.tracking import (
    FOOT,
    START,
    errors_after,
    files_for,
    observed,
    replayed,
    rms_errors,
    segment,
    tdm,
    true_states,
    wrong_along_track,
)

EVERYTHING = ("RANGE", "DOPPLER_INSTANTANEOUS", "ANGLE_1", "ANGLE_2")
FEW_MINUTES = np.arange(30.0, 240.0, 10.0)


def options(files):
    return "--tracking", files.tracking, "--orbiter", files.orbiter, "--target", files.target


def test_real_grace_ranging_converges_from_the_plain_command_line(reference_data, tmp_path, capsys):
    folder = reference_data / "grace"
    a, b = (read_ephemeris(folder / f"grace_{name}.oem") for name in "ab")
    first = a.state_at(a.start)
    wrong = wrong_along_track(np.hstack([first.r, first.v]))
    write_oem(tmp_path / "wrong.oem", first.name, a.start, [0], [wrong])
    status, out, _ = gpc(
        capsys,
        *("replay", "--tracking", folder / "grace_range.tdm", "--orbiter", tmp_path / "wrong.oem"),
        *("--target", folder / "grace_b.oem", "--out", tmp_path, "--json"),
    )
    counts = json.loads(out)["tracking"]
    assert (status, counts["read"], counts["used"], counts["skipped"]) == (0, 1081, 1080, 1)

    def relative(one, other):
        times = [a.start + seconds for seconds in range(7200, 10801, 60)]
        return np.array([one.state_at(time).r - other.state_at(time).r for time in times])

    navigated = relative(*(read_ephemeris(tmp_path / f"{n}.oem") for n in ("orbiter", "target")))
    distance, position = rms_errors(navigated, relative(a, b))
    assert distance < 0.2
    assert position < 20


def test_range_and_radec_from_another_propagator_converge(tmp_path):
    lines = observed(np.arange(0.0, 10801.0, 10.0), ("RANGE", "ANGLE_1", "ANGLE_2"), noise=1)
    result, counts = replayed(files_for(tmp_path, tdm(lines)))
    distance, position = errors_after(result, 7200)
    assert distance < 2
    assert position < 10
    assert (counts["read"], counts["rejected"], counts["skipped"]) == (2162, 0, 3)
    assert result.shortfalls == []


def test_gaps_repeats_late_samples_and_other_rates_are_each_counted(tmp_path):
    steady, fast = observed(np.arange(30.0, 130.0, 10.0)), observed(np.arange(384.5, 399.0, 1.0))
    conflict = steady[2][:-9] + "0"
    wild = observed([420.0], range_scale=1.1)
    other = [f"PR_N0 = {START.iso()} 28.5", f"RANGE = {START - 5.0} 46.0"]
    lines = [*steady[5:], *steady[:5], steady[1], conflict, *fast, *wild, *other]
    result, counts = replayed(files_for(tmp_path, tdm(lines)))
    assert counts["samples"]["range"] == {
        "read": 29,
        "used": 13,
        "rejected": 1,
        "skipped": 15,
        "skipped_because": {"superseded": 12, "repeat": 1, "conflict": 1, "before_start": 1},
        "out_of_order": 5,
        "longest_gap_s": 264.5,
    }
    assert counts["samples"]["other"]["skipped_because"] == {"unsupported": 1}
    # The filter saw each mark once: none was taken again during the gap.
    assert np.isfinite(result.history.marks.residual[:, 2]).sum() == 14
    page = render_report(result)
    assert "samples" in sections_of(page)
    assert "13 of 30" in page
    assert "12 superseded" in page


def test_ranges_and_rates_at_different_times_take_turns(tmp_path):
    times = np.arange(30.0, 240.0, 2.0)
    lines = observed(times) + observed(times + 1, ["DOPPLER_INSTANTANEOUS"])
    _, counts = replayed(files_for(tmp_path, tdm(lines)))
    used = [counts["samples"][kind]["used"] for kind in ("range", "range_rate")]
    assert min(used) >= 13
    assert counts["rejected"] == 0


@pytest.mark.parametrize("period", [1.92, 7.68])
def test_exact_marks_leave_no_residual_whenever_they_were_taken(tmp_path, period):
    files = files_for(tmp_path, tdm(observed(FEW_MINUTES * 2 + 0.37, EVERYTHING)), error=(0, 0))
    result, counts = replayed(files, f"iloads.DT_NAV_STATE_PROP={period}")
    assert counts["used"] == counts["read"] == 63
    worst = np.nanmax(np.abs(result.history.marks.residual), axis=0)
    assert np.all(worst < (1e-5, 1e-5, 0.2, 0.01))


@pytest.mark.parametrize(("scale", "words"), [(1, "one way"), (2, "round trip")])
def test_two_way_range_is_halved_only_if_it_is_the_round_trip(tmp_path, scale, words):
    text = tdm(observed(FEW_MINUTES, range_scale=scale), PATH="1,2,1")
    result, counts = replayed(files_for(tmp_path, text))
    assert next(errors_after(result, 200)) < 1
    assert words in counts["notes"][0]


def test_an_antenna_offset_is_in_lvlh_when_there_is_no_attitude(tmp_path):
    orbiter, target = true_states(FEW_MINUTES)
    antenna = orbiter[:, :3] + np.array([20, 0, -5]) / FOOT @ lvlh_axes(orbiter)
    km = np.linalg.norm(target[:, :3] - antenna, axis=1) * FOOT / 1000
    lines = [f"RANGE = {t} {r:.9f}" for t, r in zip(START.isos(FEW_MINUTES), km, strict=True)]
    files = files_for(tmp_path, tdm(lines))
    assert next(errors_after(replayed(files)[0], 200)) == pytest.approx(20, abs=1)
    assert next(errors_after(replayed(files, "iloads.R_OFFSET_BODY=20, 0, -5 m")[0], 200)) < 1


def test_states_long_before_the_tracking_are_predicted_to_it(tmp_path):
    files = files_for(tmp_path, tdm(observed(FEW_MINUTES + 3000, EVERYTHING)), error=(0, 0))
    result, counts = replayed(files)
    assert result.epoch == START + 2970
    assert counts["used"] == counts["read"]
    assert max(errors_after(result, 200)) < 2


@pytest.mark.parametrize("step", [1.0, 60.0])
def test_gps_solutions_correct_the_orbiters_own_state(tmp_path, step):
    files = files_for(tmp_path, tdm(observed(np.arange(0.0, 700.0, 10.0))), error=(2000, 0))
    times = np.arange(0.0, 690.0, step)
    write_oem(tmp_path / "gps.oem", "CHASER", START, times, true_states(times)[0])
    result, counts = replayed(files._replace(gps=tmp_path / "gps.oem"))
    time, orbiter, _ = result.history.navigated
    gps = counts["samples"]["gps"]
    assert np.linalg.norm(orbiter[-1, :3] - true_states(time[-1])[0][0, :3]) * FOOT < 30
    assert gps["read"] == len(times)
    assert gps["used"] >= min(len(times) - 2, 170)


def test_a_stopped_replay_counts_what_it_has_not_reached(tmp_path):
    _, counts = replayed(files_for(tmp_path, tdm(observed(FEW_MINUTES))), until=102)
    assert counts["samples"]["range"]["skipped_because"] == {"not_reached": 14}


def test_it_steps_back_and_its_own_log_replays_identically(tmp_path):
    files = files_for(tmp_path, tdm(observed(np.arange(0.0, 600.0, 5.0), EVERYTHING, noise=1)))
    mission = Mission(run := Run.from_tracking(files, LogRequest()))
    mission.run()
    digest, counts = mission.digest(), mission.summary()["tracking"]
    mission.back(500)
    assert mission.summary()["tracking"]["used"] < counts["used"]
    mission.run()
    assert (mission.digest(), mission.summary()["tracking"]) == (digest, counts)
    again = Mission.replay(*run.save_log(tmp_path), record=False)
    again.run()
    assert again.summary()["identical"]


def test_tracking_that_does_not_fit_the_states_is_a_failure(tmp_path, capsys):
    files = files_for(tmp_path, tdm(observed(FEW_MINUTES, range_scale=1000)))
    status, out, err = gpc(capsys, "replay", *options(files))
    assert status == 1
    assert "21 range samples were rejected and 0 used" in err
    assert "Why skipped" in out


@pytest.mark.parametrize(
    ("more", "message"),
    [
        (["run.mcap"], "a log takes no --tracking"),
        (["--set", "seed=3"], "only iloads and target_sets can change"),
        (["--set", "iloads.SIG_RR_RNGE=3"], "did you mean SIG_RR_RNG?"),
        (["--epoch", "soon"], "--epoch: cannot read the date"),
        (["--gps", "missing.oem"], "missing.oem: no such file"),
    ],
)
def test_mistakes_on_the_command_line(tmp_path, capsys, more, message):
    files = files_for(tmp_path, tdm(observed([30.0])))
    status, _, err = gpc(capsys, "replay", *options(files), *more)
    assert status == 2
    assert message in err


@pytest.mark.parametrize(
    ("day", "message"),
    [("04-30", "before the Orbiter's state"), ("05-03", "48.0 h from the tracking")],
)
def test_tracking_far_from_the_states_is_refused(tmp_path, day, message):
    files = files_for(tmp_path, tdm([f"RANGE = 2024-{day}T06:00:00 46"]))
    with pytest.raises(ValueError, match=message):
        Run.from_tracking(files, None)


def test_the_results_never_overwrite_an_input(tmp_path, capsys):
    files = files_for(tmp_path, tdm(observed([30.0])))
    files = files._replace(orbiter=files.orbiter.rename(tmp_path / "orbiter.oem"))
    status, _, err = gpc(capsys, "replay", *options(files), "--out", tmp_path, "--force")
    assert status == 2
    assert "would overwrite its own input" in err
    assert "all of --tracking" in gpc(capsys, "replay", *options(files)[:4]).err


def test_neither_a_wild_range_nor_one_segment_settles_what_two_way_means(tmp_path):
    wild, one_way = observed([30.0], range_scale=3), observed(np.arange(40.0, 150.0, 10.0))
    round_trip = observed(np.arange(150.0, 300.0, 10.0), range_scale=2)
    text = tdm(wild + one_way, PATH="1,2,1") + segment(round_trip, PATH="1,2,1")
    _, counts = replayed(files_for(tmp_path, text))
    assert (counts["rejected"], counts["used"]) == (2, 25)
    assert "one way, or elsewhere as the round trip" in counts["notes"][0]


def test_repeated_and_late_gps_solutions_are_counted(tmp_path):
    files, path = files_for(tmp_path, tdm(observed(FEW_MINUTES))), tmp_path / "gps.oem"
    times = np.arange(30.0, 130.0, 10.0)
    write_oem(path, "CHASER", START, times, true_states(times)[0])
    *lines, earlier, last = path.read_text().splitlines()
    path.write_text("\n".join([*lines, last, last, earlier]))
    gps = replayed(files._replace(gps=path))[1]["samples"]["gps"]
    assert (gps["read"], gps["skipped_because"]["repeat"], gps["out_of_order"]) == (11, 1, 1)
