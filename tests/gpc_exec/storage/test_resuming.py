"""Stored states are whole, and those of an earlier release open with no migration."""

import gzip
import json
import math
import random
from pathlib import Path

import numpy as np
import pytest

from gpc_exec import InputError, Mission
from gpc_exec.flight import recorder, setup, telemetry
from gpc_exec.flight.table import split_columns
from gpc_exec.results.result import result_of
from gpc_exec.storage.log.writer import LogWriter
from scenarios.loading.catalogue import bundled_scenarios
from tests.support.flights import gpc
from tests.support.logs import CLOSE_IN, log_of, logged, replayed

V1 = Path(__file__).parents[2] / "formats" / "v1"


def flown_to(time, scenario="iss-rendezvous", **options):
    mission = Mission.load(scenario, **options)
    mission.run(until=time)
    return mission


def stored(mission, path, edit):
    mission.checkpoint(path)
    data = json.loads(gzip.decompress(path.read_bytes()))
    edit(data)
    path.write_bytes(gzip.compress(json.dumps(data).encode(), 1))
    return path


def forget_task(data, name):
    executive = data["start"]["state"]["outside" if name == "TELEMETRY" else "executive"]
    del executive["processes"][name]
    for names in (executive["ready"], *(timer[3] for timer in executive["timers"])):
        names[:] = [other for other in names if other != name]
    executive["timers"] = [timer for timer in executive["timers"] if timer[3]]


@pytest.mark.parametrize("scenario", bundled_scenarios())
def test_a_checkpoint_misses_no_state(scenario, tmp_path):
    draw = random.Random(scenario)
    mission = flown_to(draw.uniform(20, 150), scenario, record=False)
    mission.step(draw.randint(1, 9))
    mission.checkpoint(tmp_path / "saved")
    restored, later = Mission.restore(tmp_path / "saved", record=False), mission.time + 120
    for each in (mission, restored):
        each.run(until=later)
    assert restored.digest() == mission.digest()


@pytest.mark.parametrize("task", ["KEYBOARD", "BURN_GUIDANCE", "PROX_SOLUTION", "TELEMETRY"])
def test_a_task_that_a_checkpoint_does_not_know_starts_as_at_the_beginning(task, tmp_path):
    mission = flown_to(101.5)
    older = stored(mission, tmp_path / "saved", lambda data: forget_task(data, task))
    restored = Mission.restore(older)
    was, now = (
        each._run.flight.clock.executives[task != "TELEMETRY"] for each in (mission, restored)
    )
    assert now.next_due(task) == was.next_due(task)
    before = was.processes[task].cycles
    for each in (mission, restored):
        each.run(until=1700 if task == "PROX_SOLUTION" else 200)
    assert now.processes[task].cycles == was.processes[task].cycles - before > 0
    assert restored.summary()["digest"] == mission.summary()["digest"]
    assert replayed(log_of(restored, tmp_path))["identical"]


def test_state_that_a_checkpoint_lacks_takes_its_initial_value(tmp_path):
    def strip(data):
        state = data["start"]["state"]
        world = state["surroundings"]["world"]
        del state["pool"]["KFACTOR"], state["pool"]["N_ACCEPT"], state["raw"]["coas"]
        del state["is_manual"], state["telemetry"]["next_burn_name"], state["executive"]["alarms"]
        del state["executive"]["processes"]["MSC"]["preemptions"], state["surroundings"]["aims"]
        del world["gps"], world["state"]["mass"], data["iloads"]["K_UND_WGT"]
        del data["iloads"]["BASE_MET"]  # The scenario works this one out.

    mission = flown_to(50, overrides={"iloads.KFACTOR": 1.25})
    mission.set("KFACTOR", 2)
    restored = Mission.restore(stored(mission, tmp_path / "saved", strip))
    assert (restored.pool["KFACTOR"], restored.pool["N_ACCEPT"].any()) == (1.25, False)
    assert restored._run.flight.setup.data() == mission._run.flight.setup.data()
    restored.run(until=100)
    assert restored.summary()["alarms"] == []


@pytest.fixture
def earlier_release(monkeypatch):
    """Until it is undone, flights record fewer columns."""
    arrays = tuple(name for name in telemetry._FLIGHT_ARRAYS if name != "NAV_SIG")
    monkeypatch.setattr(telemetry, "_FLIGHT_ARRAYS", arrays)
    take = LogWriter.take

    def take_fewer(writer, batch):
        if sops := batch.series.get(recorder.SOP_OUTPUTS):
            layout, rows = {"RR_ROLL": 0, "ST_VERTICAL": 0}, sops.rows[:, [2, 5]]
            changed = np.diff(rows, axis=0, prepend=0.0).any(axis=1)
            batch.series[recorder.SOP_OUTPUTS] = recorder.Series(
                layout, sops.times[changed], rows[changed]
            )
        take(writer, batch)

    monkeypatch.setattr(LogWriter, "take", take_fewer)
    return monkeypatch


def test_a_column_that_a_checkpoint_lacks_is_blank(earlier_release, tmp_path):
    flown_to(50).checkpoint(tmp_path / "saved")
    earlier_release.undo()
    restored = Mission.restore(tmp_path / "saved")
    restored.run(until=100)
    ratios = result_of(restored._run.flight).history.columns["NAV_SIG"][:, 0]
    assert (math.isnan(ratios[0]), math.isnan(ratios[-1])) == (True, False)


def test_a_log_with_fewer_columns_replays_and_serves_a_what_if(earlier_release, tmp_path):
    log = log_of(flown_to(600, overrides=CLOSE_IN), tmp_path)
    earlier_release.undo()
    assert replayed(log)["first_divergence"] is None
    assert not replayed(log, overrides={"iloads.K_UND_WGT": 0.5})["identical"]


def test_a_replays_checkpoint_opens_with_its_log_whatever_the_digest(tmp_path):
    replay = Mission.replay(logged(600, *CLOSE_IN)[0])
    replay.command("until 50\nset KFACTOR 2\nuntil 60")
    path = stored(replay, tmp_path / "saved", lambda data: data.update(digest="another release's"))
    digest = replay.digest()
    replay.command(f"until 10\nforget\nrestore {path}")
    assert replay.digest() == digest

    other = Mission.load(overrides=CLOSE_IN)
    other.command("fault imu failed\nuntil 70")
    with pytest.raises(InputError, match="open the same log"):
        Mission.replay(log_of(other, tmp_path)).command(f"restore {path}")


def test_the_sample_checkpoint_of_format_1():
    mission = Mission.restore(V1 / "flight.checkpoint")
    assert (mission.time, mission.pool["KFACTOR"]) == (40, 1.5)
    marks = mission.pool["N_ACCEPT"].copy()
    mission.run(until=100)
    assert mission.summary()["alarms"] == []
    assert np.any(mission.pool["N_ACCEPT"] > marks)


def test_the_first_releases_chaser_goes_on_from_where_it_was_with_its_jets_firing():
    """The figures are that release's own, 0.64 s later."""
    mission = Mission.restore(V1 / "docking.checkpoint")
    mission.run(until=12.64)
    now = mission._run.flight.surroundings.parts["docking"].chase.now
    assert now.position == pytest.approx([11.44219, -293.53066, -149.85414], abs=1e-4)
    assert now.attitude == pytest.approx([0.600483, 0.363663, 0.607960, -0.370882], abs=1e-5)
    assert now.mass == pytest.approx(3699.5549, abs=1e-4)
    mission.run()
    assert mission.summary()["outcome"] == "docked"


def test_the_sample_log_of_format_1():
    """Corrections may change the outputs. The replay then says by how much, and does not fail."""
    mission = Mission.replay(V1 / "run.mcap")
    mission.run()
    summary, flight = mission.summary(), mission._run.flight
    assert (mission.time, mission.pool["KFACTOR"], summary["alarms"]) == (40, 1.5, [])
    assert (summary["failures"], summary["log"]["provenance"]["release"]) == ([], "0.1.0")

    recorded = flight.surroundings.log.series[telemetry.NAVIGATION]
    expected = split_columns(recorded.layout, recorded.rows)["R_FILT"]
    flown = result_of(flight).history.columns["R_FILT"][: len(expected)]
    apart = np.linalg.norm(flown - expected, axis=1).max()
    assert apart < 100  # Of 22 million, and about the radar's noise.
    if not summary["identical"]:
        assert summary["difference"]["cause"] == "release"
        assert summary["difference"]["position_ft"] >= apart * (1 - 1e-9)


def test_the_first_releases_burn_replays_as_flown():
    summary = replayed(V1 / "burn.mcap")
    (burn,) = summary["burns"]
    assert (burn["tig_s"], burn["engine"]) == (90, "RCS")
    assert burn["dv_fps"] == pytest.approx([1.11, 0.152, 0.259], abs=0.01)
    assert burn["residuals_fps"] == pytest.approx([-0.012, -0.009, 0.017], abs=0.01)
    assert (summary["failures"], summary["alarms"], summary["log"]["whole"]) == ([], [], True)


def test_and_a_correction_to_its_navigation_is_no_damage(monkeypatch, capsys):
    def corrected(data, stored=setup.stored_iloads):
        return stored(data) | {"SIG_RR_RNG": 200}

    monkeypatch.setattr(setup, "stored_iloads", corrected)
    command = gpc(capsys, "replay", V1 / "burn.mcap")
    assert (command.status, "The release differs" in command.out) == (0, True)
    assert "damaged" not in command.out + command.err
    counts = replayed(V1 / "burn.mcap")["comparison"]
    assert counts["rows_compared"] == counts["rows_recorded"] > 0


def test_the_second_releases_jets_go_on_from_the_middle_of_an_instant():
    """Its world was a process of the GPC's. The position is that release's own."""
    mission = Mission.restore(V1 / "second-release/jets.checkpoint")
    assert mission.time == 34.56
    assert "after DAP_DOWNLINK" in mission.command("where")
    mission.run(until=60)
    position = [4776652.606915299, -1643244.4233944907, -4558997.601579432]
    assert mission.truth.orbiter[:3] == pytest.approx(position, abs=1e-3)
    assert mission.summary()["jets"]["failed"] == ["F1F"]


def test_the_second_releases_log_with_jets_and_its_chase_open():
    assert replayed(V1 / "second-release/jets.mcap")["failures"] == []
    mission = Mission.restore(V1 / "second-release/phasing.checkpoint")
    mission.run(until=600)
    assert (mission.summary()["alarms"], mission.time) == ([], 600)
