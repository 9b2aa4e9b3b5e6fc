"""Sensor cycles made in one stretch must be no different from those that are dispatched."""

import numba
import numpy as np
import pytest

from compool.autopilot import jet_set
from gpc_exec import Mission
from gpc_exec.flight.actions import Assignment, Controls, Fault
from gpc_exec.scheduler import SECOND

pytestmark = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="the compiler is off")


class Kept:
    def __init__(self):
        self.rows = {}

    def take(self, batch):
        for topic, series in batch.series.items():
            self.rows.setdefault(topic, []).append(np.column_stack([series.times, series.rows]))

    def mark(self):
        return None


def flown(scenario, seconds, with_shortcut, *changes):
    """The state, all that a log would hold, and the answers that the shortcut gave."""
    flight, kept, answers = Mission.load(scenario, record=False)._run.flight, Kept(), []
    flight.record_to(kept)
    shortcut = flight.executive._shortcut
    make = shortcut.make

    def watched(count):
        answers.append(with_shortcut and make(count))
        return answers[-1]

    shortcut.make = watched
    for time, change in changes:
        flight.executive.run(time * SECOND)
        change(flight)
    flight.executive.run(seconds * SECOND)  # Longer than the recorder has room for at first.
    flight.recorder.flush()
    logged = {topic: np.vstack(rows).tobytes() for topic, rows in kept.rows.items()}
    return flight.state_digest(), logged, answers


@pytest.mark.parametrize("scenario", ["false-target", "prox-ops", "iss-docking-rbar"])
def test_the_state_and_the_log_are_the_same_either_way(scenario):
    *quick, answers = flown(scenario, 1400, True)
    *slow, _ = flown(scenario, 1400, False)
    assert quick == slow
    assert answers.count(True) > 500
    assert False in answers


def nearly_empty(flight):
    body = flight.surroundings.body.now
    body.used[1] = body.load[1] - 0.1


@pytest.mark.parametrize(
    "change",
    [
        lambda flight: flight.do(Fault("jet L1A off")),
        lambda flight: flight.do(Fault("jet R5R on for 2 s")),
        lambda flight: flight.do(Assignment("JETS_CLOSED", jet_set("L1A"))),
        lambda flight: setattr(flight.pool.cmd, "st_select", 7),
        lambda flight: setattr(flight.pool.base, "curr_orb_mass", np.nan),
        nearly_empty,
    ],
    ids=["off", "on", "closed", "bad command", "no mass", "dry"],
)
def test_trouble_with_the_jets_comes_out_the_same_either_way(change):
    changes = (20, lambda flight: flight.do(Controls(["THC +X HOLD"]))), (24, change)
    *quick, answers = flown("iss-docking-rbar", 40, True, *changes)
    *slow, _ = flown("iss-docking-rbar", 40, False, *changes)
    assert quick == slow
    assert True in answers
