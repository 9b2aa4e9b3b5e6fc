"""Where a recorded flight's CPU time goes: python -m benchmarks.shares [SCENARIO]..."""

import signal
import sys
import time
import traceback
from collections import Counter

from benchmarks.tables import print_table
from gpc_exec import Mission
from principal_functions.compiler.loop import Chain

SECONDS = 4.0
"""Each scenario is flown again until this much CPU time has been sampled."""
PARTS = {
    "Navigation": ("NAV_ONORBIT_RENDEZVOUS",),
    "The crew, and the pilot with the instruments": ("CREW",),
    "Telemetry": ("TELEMETRY", "DAP_DOWNLINK"),
}
FUSED, OTHER_TASKS = "The fused loop", "All other tasks"
LOG, KEYFRAMES = "Writing the log", "The debugger's keyframes"
_PART_OF = {task: part for part, tasks in PARTS.items() for task in tasks}


def shares(scenario: str) -> dict[str, float]:
    """The cost of dispatching a task counts towards it."""
    samples, clock, spent = Counter(), None, 0.0

    def sample(_, frame) -> None:
        if clock.in_run and (running := clock._current.running):
            is_fused = isinstance(running.task, Chain)
            samples[FUSED if is_fused else _PART_OF.get(running.name, OTHER_TASKS)] += 1
        else:
            callers = {caller.f_code.co_name for caller, _ in traceback.walk_stack(frame)}
            samples[LOG if "flush" in callers else KEYFRAMES] += 1

    signal.signal(signal.SIGPROF, sample)
    while spent < SECONDS:
        mission = Mission.load(scenario)
        clock, began = mission._run.flight.clock, time.process_time()
        signal.setitimer(signal.ITIMER_PROF, 0.001, 0.001)
        mission.run()
        signal.setitimer(signal.ITIMER_PROF, 0)
        spent += time.process_time() - began
    return {part: count / samples.total() for part, count in samples.items()}


def main() -> None:
    scenarios = sys.argv[1:] or ["iss-rendezvous", "iss-docking"]
    columns = [shares(scenario) for scenario in scenarios]
    rows = [
        (part, *(f"{column[part]:.0%}" if part in column else "" for column in columns))
        for part in (FUSED, *PARTS, OTHER_TASKS, LOG, KEYFRAMES)
    ]
    print_table(("Part", *(f"`{name}`" for name in scenarios)), rows)


if __name__ == "__main__":
    main()
