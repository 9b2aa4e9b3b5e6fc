"""The history, traces, truth and I-loads, as a notebook meets them."""

import csv
import warnings
from datetime import datetime

import numpy as np
import pytest

from gpc_exec import InputError, Mission, predict
from gpc_exec.results.result import result_of
from gpc_exec.results.telemetry_csv import telemetry_csv
from tests.support.tracking import files_for, observed, tdm, true_states


@pytest.fixture(scope="module")
def traced():
    mission = Mission.load(seed=np.int64(3), overrides={"iloads.K_UND_WGT": np.float32(0.25)})
    mission.trace("r_filt", every=np.float32(3.84))
    mission.run(np.int32(100))
    return mission


def test_the_history_is_the_telemetry_file(traced):
    history = traced.history()
    rows = list(csv.DictReader(telemetry_csv(result_of(traced._run.flight)).splitlines()))
    assert list(history) == [*rows[0], "R_FILT[0]", "R_FILT[1]", "R_FILT[2]"]
    assert {column.shape for column in history.values()} == {(len(rows),)}
    assert history["utc"].tolist() == [row["utc"] for row in rows]
    for name in rows[0].keys() - {"utc"}:
        written = [float(row[name] or "nan") for row in rows]
        np.testing.assert_allclose(history[name], written, atol=0.006)


def test_a_trace_lines_up_with_the_cycles_and_changes_nothing(traced):
    history = traced.history()
    np.testing.assert_array_equal(history["R_FILT[1]"], history["orbiter_m50_y_ft"])
    plain = Mission.load(seed=3, overrides={"iloads.K_UND_WGT": 0.25})
    plain.run(100)
    assert plain.digest() == traced.digest()


def test_a_fast_trace_adds_rows_and_forgets_what_is_undone():
    mission = Mission.load()
    mission.trace("T_IMUS", every=0.16)
    mission.run(20)
    first = mission.history()
    assert np.diff(first["T_IMUS"]) == pytest.approx(0.16, abs=1e-6)
    mission.command("until 5")
    assert mission.history()["time_s"][-1] < 5
    mission.run(20)
    np.testing.assert_equal(mission.history(), first)


def test_a_flight_that_has_not_moved_has_an_empty_history():
    assert {len(column) for column in Mission.load().history().values()} == {0}


@pytest.mark.parametrize(
    ("arguments", "words"), [(["R_FLT"], "did you mean R_FILT"), (["R_FILT", 0], "at most every")]
)
def test_a_bad_trace_is_refused(traced, arguments, words):
    with pytest.raises(InputError, match=words):
        traced.trace(*arguments)


def test_the_truth_starts_at_the_scenarios_own_numbers():
    expected = [4482.285420, -1945.879050, -4735.454317, 5.092194343892, 4.987268857019]
    assert Mission.load().truth.target[:5] == pytest.approx(1000 * np.array(expected), rel=1e-9)


def test_iloads_are_read_by_name(traced):
    assert traced.iloads["K_UND_WGT"] == 0.25
    traced.iloads["R_OFFSET_BODY"][:] = 0
    assert traced.iloads["R_OFFSET_BODY"].any()
    with pytest.raises(KeyError, match="did you mean K_UND_WGT"):
        traced.iloads["K_UND_WG"]


def test_a_failed_task_warns_once_with_its_traceback():
    mission = Mission.load()
    mission.schedule(lambda pool: 1 / 0, every=np.float64(0.96), priority=np.int8(40))
    with pytest.warns(RuntimeWarning, match=r"(?s)test_inspection.py.*ZeroDivision") as warned:
        mission.run(5)
    assert len(warned) == 1
    with warnings.catch_warnings(action="error"):
        mission.step(np.int64(50))


def test_tracking_replays_from_python(tmp_path):
    files = files_for(tmp_path, tdm(observed(np.arange(0.0, 301.0, 10.0))))
    mission = Mission.replay(tracking=files.tracking, orbiter=files.orbiter, target=files.target)
    mission.run()
    history = mission.history()
    true = np.linalg.norm(np.subtract(*true_states(history["time_s"][-1]))[0, :3])
    ends = [history[f"orbiter_m50_{a}_ft"][-1] - history[f"target_m50_{a}_ft"][-1] for a in "xyz"]
    assert np.linalg.norm(ends) == pytest.approx(true, abs=30)
    with pytest.raises(InputError, match="no truth"):
        mission.truth  # noqa: B018


def test_predict_follows_the_independent_truth_and_comes_back(traced):
    start, end, epoch = Mission.load(seed=3).truth, traced.truth, traced.summary()["start_utc"]
    orbit = predict(start.target, np.float64(end.time), epoch=epoch, step=np.int64(40), drag=False)
    assert orbit.time.tolist() == [0, 40, 80, end.time]
    assert orbit.states[-1] == pytest.approx(end.target, abs=1.0)
    later = str(np.datetime64(epoch.rstrip("Z")) + np.timedelta64(80, "s"))
    back = predict(orbit.states[2], "-80 s", epoch=later, drag=False)
    assert back.states[-1] == pytest.approx(start.target, abs=1e-3)


def test_predict_reads_a_file_and_warns_of_what_it_assumes(tmp_path):
    with pytest.warns(UserWarning, match="drag_area, drag_coefficient"):
        orbit = predict(files_for(tmp_path, "").target, 600, mass=np.float32(1000))
    true = 0.3048 * np.linalg.norm(true_states(600.0)[1][0, :3])
    assert np.linalg.norm(orbit.states[-1, :3]) == pytest.approx(true, abs=200)


@pytest.mark.parametrize(
    ("state", "epoch", "words"),
    [
        ([7e6, 0, 0, 0, 7500, 0], None, "needs its epoch"),
        ([7e6, 0, 0], "2024-01-01T00:00:00", "shape"),
        ([7e3, 0, 0, 0, 7.5, 0], "2024-01-01T00:00:00", "inside the Earth"),
    ],
)
def test_predict_refuses_a_bad_state(state, epoch, words):
    with pytest.raises(InputError, match=words):
        predict(state, 60, epoch=epoch)


@pytest.mark.parametrize("epoch", [datetime(2026, 4, 11, 12), np.datetime64("2026-04-11T12:00:00")])
def test_an_epoch_may_be_a_notebooks_own_kind_of_date(epoch):
    orbit = predict([7e6, 0, 0, 0, 7500, 0], 0, epoch=epoch, drag=False)
    assert orbit.start_utc == "2026-04-11T12:00:00.000000"
