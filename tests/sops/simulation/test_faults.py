"""Faults on the bench, against a sound twin with the same noise."""

import json

import numpy as np
import pytest

from principal_functions.compiler.loop import Chain
from scenarios.schema.faults import parse_fault
from sops.simulation.faults import Faults
from tests.support.world import MASS, Bench


class Faulty(Bench):
    def __init__(self, *args, **given):
        super().__init__(*args, **given)
        self.cmd.ku_ant_ena, self.cmd.st_select = True, 2
        self.faults = Faults(self.world, self.raw, 7.68)
        self.step = Chain(self.faults.around(self.world.step_calls()))
        self.run(24)

    def given(self, *texts):
        for text in texts:
            self.faults.inject(parse_fault(text))
        return self


def test_a_bias_lasts_its_time_and_touches_nothing_else():
    names = "RR_RANGE", "RR_RANGE_RATE", "ST_VERTICAL"
    faulty = Faulty().given("radar bias range 500 ft for 1.6 s")
    change = faulty.record(15, *names) - Faulty().record(15, *names)
    assert change.tolist() == [[500] * 10 + [0] * 5, [0] * 15, [0] * 15]
    assert not faulty.faults.standing


def test_alike_faults_add_up_and_stand_as_one():
    texts = ["radar bias range 5 ft"] * 20 + ["radar bias range 7 ft for 0.32 s"] * 2
    faulty = Faulty().given(*texts)
    assert len(faulty.faults.standing) == 2
    change = faulty.record(4, "RR_RANGE") - Faulty().record(4, "RR_RANGE")
    assert change[0] == pytest.approx([114, 114, 100, 100], abs=0.2)


def test_an_accelerometers_bias_builds_up_and_what_it_built_remains():
    faulty, sound = Faulty().given("imu bias y 0.1 ft/s^2 for 8 s").run(16), Faulty().run(16)
    gained = faulty.pool["SEL_V_M50_CG"] - sound.pool["SEL_V_M50_CG"]
    assert gained == pytest.approx([0, 0.8, 0], abs=0.035)


def test_a_spike_waits_for_the_next_coas_mark_and_spoils_only_that():
    benches, changes = (Faulty().given("coas spike vertical 0.02 rad"), Faulty()), []
    for _ in range(2):
        for bench in benches:
            bench.run(10).cmd.coas_marks += 1
        faulty, sound = (bench.run(2).pool["COAS_VERTICAL"] for bench in benches)
        changes.append(faulty - sound)
    assert changes == pytest.approx([0.02, 0])


def test_a_frozen_reading_does_not_gather_a_bias():
    bench = Faulty().given("radar frozen range", "radar bias range 100 ft")
    assert np.ptp(bench.record(10, "RR_RANGE")) == 0


def test_one_tracker_can_fail_alone():
    assert Faulty().given("tracker-y failed").run(1).pool["ST_GOOD"]
    bench = Faulty().given("tracker-z failed")
    assert not bench.run(1).pool["ST_GOOD"]
    assert bench.given("tracker clear").run(1).pool["ST_GOOD"]


@pytest.mark.parametrize("release", ["break", "clear"])
def test_a_star_stays_put_while_the_target_moves_until_the_lock_is_broken(release):
    bench = Faulty(velocity=(0, 10, 0))
    target = bench.pool["ST_HORIZONTAL"]
    bench.given("tracker false-target horizontal -0.02 rad").run(20)
    assert bench.pool["ST_HORIZONTAL"] == pytest.approx(target - 0.02, abs=1e-3)
    if release == "break":
        bench.cmd.st_break_tracks += 1
    else:
        bench.given("tracker clear")
    assert not bench.run(1).pool["ST_GOOD"]
    assert bench.run(5).pool["ST_HORIZONTAL"] == pytest.approx(target + 260 / 2e4, abs=1e-3)
    assert not bench.faults.standing


def test_the_radar_keeps_a_false_target_until_it_loses_lock():
    bench = Faulty().given("radar false-target")
    assert bench.run(5).pool["RR_RANGE"] == pytest.approx(25_000, abs=200)
    bench.cmd.ku_ant_ena = False
    bench.run(1).cmd.ku_ant_ena = True
    assert bench.run(24).pool["RR_RANGE"] == pytest.approx(20_000, abs=200)


def test_a_snapshot_is_plain_data_that_later_steps_leave_alone():
    bench = Faulty().given("radar spike range 9 ft", "coas failed")
    saved = bench.faults.snapshot()
    text = json.dumps(saved)
    bench.run(1).faults.restore(saved)
    bench.run(1)
    assert json.dumps(saved) == text


def test_a_vent_gives_its_impulse_even_within_part_of_a_step():
    bench = Bench(vent={"force": (10, 0, -30), "opens": 1.0, "closes": 3.05}).run(4)
    assert bench.world.v[0] == pytest.approx(np.array([10, 0, -30]) * 2.05 / MASS, rel=1e-6)
