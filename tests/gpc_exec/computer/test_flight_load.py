import inspect
import math
from dataclasses import replace

import pytest

from gpc_exec.computer.flight_load import MINOR_CYCLE, flight_load
from gpc_exec.computer.task import FlightTask, validated
from iloads import default_iloads, make_iloads
from principal_functions import fcos

LOAD = flight_load(default_iloads())
FIRST = FlightTask("FIRST", print, period=0.16, priority=2, cost_ms=80)
SECOND = FlightTask("SECOND", print, period=0.96, priority=1, cost_ms=10)


def test_priorities_are_rate_monotonic_with_background_work_last():
    periods = [task.period or math.inf for task in sorted(LOAD, key=lambda task: -task.priority)]
    assert periods == sorted(periods)


def test_the_load_is_under_liu_and_laylands_bound():
    assert sum(task.cost_ms / 1000 / task.period for task in LOAD if task.period) < math.log(2)


def test_only_the_sops_take_raw_samples():
    for task in LOAD:
        parameters = inspect.signature(task.function).parameters.values()
        taken = {each.name for each in parameters if each.default is each.empty}
        assert taken <= {"pool", "iloads", "raw", "model", "fcos"}
        assert ("raw" in taken) == task.function.__module__.startswith("sops."), task.name


def test_navigation_takes_its_period_from_its_i_load():
    load = flight_load(make_iloads({"DT_NAV_STATE_PROP": 7.68}))
    assert [task.period for task in load if task.name == fcos.NAVIGATION] == [7.68]


def test_a_sound_table_is_accepted():
    table = FIRST, replace(SECOND, phase=0.92, cost_ms=479)
    assert validated(table, MINOR_CYCLE) == table


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"name": "FIRST"}, "the same name"),
        ({"priority": 2}, "the same priority"),
        ({"cost_ms": 0}, "SECOND's cost must be positive"),
        ({"cost_ms": math.nan}, "SECOND's cost must be positive"),
        ({"period": 0.1}, "SECOND: "),
        ({"period": 0}, "SECOND: "),
        ({"period": math.inf}, "SECOND: "),
        ({"phase": 0.01}, "SECOND's phase"),
        ({"phase": 0.96}, "SECOND's phase"),
        ({"phase": -0.04}, "SECOND's phase"),
    ],
    ids=str,
)
def test_a_faulty_table_is_refused(change, cause):
    with pytest.raises(ValueError, match=cause):
        validated((FIRST, replace(SECOND, **change)), MINOR_CYCLE)
