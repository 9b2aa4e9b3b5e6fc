"""The fused loop must be no different from single dispatches."""

import numba
import numpy as np
import pytest

from compool import Compool
from compool.autopilot import jet_set
from gpc_exec import Mission
from gpc_exec.computer import rate_groups
from gpc_exec.computer.computer import Computer
from gpc_exec.computer.task import FlightTask
from gpc_exec.flight.actions import Assignment, Controls, Fault
from gpc_exec.flight.clock import Clock
from gpc_exec.scheduler import SECOND
from principal_functions.compiler.jit import fusable
from principal_functions.compiler.loop import Loop

pytestmark = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="the compiler is off")


class Kept:
    def __init__(self):
        self.rows = {}

    def take(self, batch):
        for topic, series in batch.series.items():
            self.rows.setdefault(topic, []).append(np.column_stack([series.times, series.rows]))


def flown(scenario, seconds, is_fused, *changes):
    """The state, and all that a log would hold."""
    flight, kept = Mission.load(scenario, record=False)._run.flight, Kept()
    flight.record_to(kept)
    if not is_fused:
        flight.clock.major_cycle = 0
    for time, change in changes:
        flight.clock.run(time * SECOND)
        change(flight)
    flight.clock.run(seconds * SECOND)
    flight.recorder.flush()
    assert any(flight.clock._plans.values()) == is_fused
    return flight.state_digest(), {t: np.vstack(rows).tobytes() for t, rows in kept.rows.items()}


@pytest.mark.parametrize(
    ("scenario", "seconds"),
    [("false-target", 1350), ("gps-rendezvous", 700), ("iss-docking-rbar", 700)],
)
def test_the_state_and_the_log_are_the_same_either_way(scenario, seconds):
    """Each is longer than a block of noise, and the first than the recorder has room for."""
    assert flown(scenario, seconds, True) == flown(scenario, seconds, False)


@pytest.mark.parametrize(
    "spoil",
    [lambda calls: [*calls[:-2], calls[-2], calls[-2]], lambda calls: calls[::-1]],
    ids=["a call left out", "another order"],
)
def test_that_comparison_sees_a_broken_loop(spoil, monkeypatch):
    def spoiled(calls):
        return Loop(spoil(calls) if len(calls) > 20 else calls)

    monkeypatch.setattr(rate_groups, "Loop", spoiled)
    assert flown("prox-ops", 30, True) != flown("prox-ops", 30, False)


def nearly_empty(flight):
    body = flight.surroundings.parts["jets"].body.now
    body.used[1] = body.load[1] - 0.1


@pytest.mark.parametrize(
    "change",
    [
        lambda flight: flight.do(Fault("jet L1A off")),
        lambda flight: flight.do(Fault("jet R5R on for 2 s")),
        lambda flight: flight.do(Fault("imu bias x 5000 ug for 5 s")),
        lambda flight: flight.do(Assignment("JETS_CLOSED", jet_set("L1A"))),
        lambda flight: setattr(flight.pool.cmd, "st_select", 7),
        lambda flight: setattr(flight.pool.base, "curr_orb_mass", np.nan),
        nearly_empty,
    ],
    ids=["off", "on", "bias", "closed", "bad command", "no mass", "dry"],
)
def test_trouble_comes_out_the_same_either_way(change):
    changes = (20, lambda flight: flight.do(Controls(["THC +X HOLD"]))), (24, change)
    fused, singly = (flown("iss-docking-rbar", 40, way, *changes) for way in (True, False))
    assert fused == singly


@fusable
def double(tally: Compool) -> None:
    tally.imu.t_imus *= 2.0


@fusable
def add_one(tally: Compool) -> None:
    tally.imu.t_imus += 1.0


def test_any_load_is_fused_in_the_order_of_its_table():
    load = [
        FlightTask("ADD", add_one, 0.02, priority=1, cost_ms=1, resident=True),
        FlightTask("DOUBLE", double, 0.01, priority=2, cost_ms=1, resident=True),
    ]
    computer, clock = Computer(load, minor_cycle=10_000, tally=(tally := Compool())), Clock()
    computer.executive.join(clock)
    clock.major_cycle = 40_000
    clock.run(80_000)
    assert tally.imu.t_imus == 0b10101010
    assert [len(plan.calls) for plan in clock._plans.values()] == [1]


def test_the_surroundings_share_no_memory_with_the_computer():
    flight = Mission.load("iss-docking-30ft")._run.flight
    computers = flight.pool.record, flight.computer.raw.record
    held = [record for call in flight.surroundings.step_calls() for record in call.records]
    for array in (getattr(record, "record", record) for record in held):
        assert not any(np.may_share_memory(array, own) for own in computers)
    assert flight.executive.processes.keys() == flight.computer.tasks.keys()
