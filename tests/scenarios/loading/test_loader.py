import math
from pathlib import Path

import numpy as np
import pytest

from gpc_exec import InputError, Mission
from gpc_exec.results.result import result_of
from scenarios.loading.loader import load_scenario
from scenarios.schema.scenario import GroundError
from scenarios.setup.start import _ground_errors
from sops.simulation.frames import curvilinear_position

FORMATS = Path(__file__).parents[2] / "formats"


def iloads(*settings, **options):
    return Mission.load(overrides=settings, **options)._run.flight.surroundings.plan.iloads


def test_a_scenario_extends_another_and_finds_files_beside_itself(tmp_path, monkeypatch):
    (tmp_path / "family").mkdir()
    (tmp_path / "family/loads.yaml").write_text("K_UND_WGT: 0.7\nRNG_MIN: 1 kft\n")
    (tmp_path / "family/parent.yaml").write_text("extends: iss-rendezvous\niload_file: loads.yaml")
    (tmp_path / "child.yaml").write_text("extends: family/parent.yaml\niloads: {rng_min: 50}")
    monkeypatch.chdir("/")
    plan = Mission.load(tmp_path / "child.yaml")._run.flight.surroundings.plan
    assert (plan.scenario.name, plan.iloads.k_und_wgt, plan.iloads.rng_min) == ("child", 0.7, 50)


def test_scenarios_that_extend_each_other_are_refused(tmp_path):
    (tmp_path / "a.yaml").write_text("extends: b.yaml")
    (tmp_path / "b.yaml").write_text("seed: 1\nextends: a.yaml")
    with pytest.raises(InputError, match=r"b.yaml:2: extends: a.yaml leads back"):
        load_scenario(tmp_path / "a.yaml")


def test_every_schema_error_is_reported_at_once(tmp_path):
    (tmp_path / "a.yaml").write_text("extends: iss-rendezvous\nseed: x\nmet: 5\nwrold: 1\n")
    with pytest.raises(InputError) as refusal:
        load_scenario(tmp_path / "a.yaml")
    assert sorted(error.location.line for error in refusal.value.errors) == [2, 3, 4]


@pytest.mark.parametrize(
    ("setting", "value"),
    [
        ("K_UND_WGT=0.3", 0.3),
        ("rng_min=30.48 m", 100),
        ("VAR_SHAFT=1 deg^2", math.radians(1) ** 2),
        ("SHUTTLE_FILTER_FLAG=OFF", False),
        ("N_CYCLE_SUB=4", 4),
        ("R_OFFSET_BODY=1, 2, 3", [1, 2, 3]),
        ("R_OFFSET_BODY=0.1, 0.2, 0.3 kft", [100, 200, 300]),
        ("SIG_UPDATE=[1 kft, 2, 3, 0.3048 m/s, 5, 6]", [1000, 2, 3, 1, 5, 6]),
        ("TARGET_KFACTOR=3", 3),
    ],
)
def test_an_iload_is_set_in_its_own_unit_or_any_other(setting, value):
    name = setting.split("=")[0].lower()
    assert getattr(iloads(f"iloads.{setting}"), name) == pytest.approx(value)


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("iloads.RNG_MIN=5 s", "length"),
        ("iloads.N_CYCLE_SUB=1.5", "whole number"),
        ("iloads.SIG_UPDATE=[1, 2]", "takes 6 numbers"),
        ("iloads.SHUTTLE_FILTER_FLAG=maybe", "ON or OFF"),
        ("iloads.K_UND_WGT=true", ""),
        ("iloads.GM_DEG=2", "GM_ORD may not exceed GM_DEG"),
        ("iloads.DT_NAV_STATE_PROP=4", "multiple of the 1.92 s"),
        ("world.radar.range_noise=-1 ft", "must be at least 0 ft"),
        ("world.radar.antenna=1, 2 ft", "expected 3 values"),
        ("target_sets.41.dt=5 min", "less than or equal to 40"),
        ("times.NOW=5 min", "that name is taken"),
        ("duration=400 d", "must be at most"),
    ],
)
def test_a_bad_setting_is_named(setting, cause):
    with pytest.raises(InputError) as refusal:
        iloads(setting)
    assert str(refusal.value).startswith(f"--set {setting}: ")
    assert cause in str(refusal.value)


def test_a_target_set_is_edited_without_touching_the_others():
    loads = iloads("target_sets.21.offset=1, 2, 3 kft", "target_sets.21.dt=0.5 h")
    assert (loads.yoff_iload_array[20], loads.dt_iload_array[20]) == (2000, 30)
    assert loads.dt_iload_array[9] == 76.9
    assert iloads().dt_iload_array[20] == 0


def test_a_relative_start_is_where_and_how_fast_it_was_asked_to_be():
    start = {"position": "-2000, 100, 300 ft", "velocity": "1, -0.5, 0.25 ft/s"}
    mission = Mission.load(overrides={"orbiter": {"relative": start}, "crew": None})
    mission.run(0.2)
    truth = result_of(mission._run.flight).history.truth
    before, after = curvilinear_position(truth.target, truth.orbiter)
    assert before == pytest.approx((-2000, 100, 300), abs=1e-6)
    assert (after - before) / 0.16 == pytest.approx((1, -0.5, 0.25), abs=0.005)


def test_ground_vectors_have_the_stated_errors():
    error = GroundError.model_validate({})
    relative = np.array([_ground_errors(error, seed, 0)[1] for seed in range(1500)])
    assert relative.std(axis=0) == pytest.approx((300, 3000, 300, 3, 0.3, 0.5), rel=0.06)
    correlation = np.corrcoef(relative.T)
    assert (correlation[1, 3], correlation[0, 4]) == pytest.approx((-0.95, -0.95), abs=0.01)


def test_format_1_still_opens_whole():
    mission = Mission.load(FORMATS / "v1/scenario.yaml")
    mission.run()
    summary, plan = mission.summary(), mission._run.flight.surroundings.plan
    assert (summary["outcome"], summary["failures"]) == ("arrived", [])
    assert [burn["name"] for burn in summary["burns"]] == ["Hop"]
    assert (plan.iloads.k_und_wgt, plan.iloads.rng_min, plan.target_name) == (0.25, 90, "Probe")
    assert plan.scenario.world.radar.range_bias == 20
