"""A task set beside SimSo, and as it grows: python -m benchmarks.executive"""

import importlib.util
import random
import tracemalloc

from benchmarks.tables import Figure, duration, report
from benchmarks.timing import medians
from gpc_exec import TaskSet

SECONDS = 60
_PERIODS_MS = (10, 20, 25, 40, 50, 80, 100, 200, 250, 500)


def ten_tasks() -> list[tuple[int, float]]:
    """Periods and costs in milliseconds, with a demand of 70%."""
    shares = [random.Random(period).uniform(0.5, 1.5) for period in _PERIODS_MS]
    return [
        (p, round(0.7 * p * s / sum(shares), 3)) for p, s in zip(_PERIODS_MS, shares, strict=True)
    ]


def ours(seconds: float) -> dict[str, float]:
    """Each task's worst response. The analysis and the history for timelines are included."""
    tasks = {f"T{p}": {"period": f"{p} ms", "cost": f"{c} ms"} for p, c in ten_tasks()}
    task_set = TaskSet({"tasks": tasks})
    task_set.run(seconds)
    return {task["name"]: task["worst_s"] for task in task_set.timing()["tasks"]}


def simso(seconds: float) -> dict[str, float]:
    from simso.configuration import Configuration
    from simso.core import Model

    setup = Configuration()
    setup.duration = seconds * 1000 * setup.cycles_per_ms
    for number, (period, cost) in enumerate(ten_tasks(), 1):
        setup.add_task(f"T{period}", number, period=period, wcet=cost, deadline=period)
    setup.add_processor("CPU", 1)
    setup.scheduler_info.clas = "simso.schedulers.RM_mono"
    model = Model(setup)
    model.run_model()
    return {t.name: max(job.response_time or 0 for job in t.jobs) / 1000 for t in model.task_list}


def peak_megabytes(seconds: float) -> float:
    tracemalloc.start()
    ours(seconds)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main() -> None:
    ours(1)
    short, long = medians(3, lambda: lambda: ours(SECONDS), lambda: lambda: ours(10 * SECONDS))
    small, large = peak_megabytes(SECONDS), peak_megabytes(5 * SECONDS)
    figures = [
        Figure(f"{SECONDS} s of ten tasks", duration(short)),
        Figure(
            "Ten times as long", f"{long / short:.1f}× the time", "at most 12×", long < 12 * short
        ),
        Figure(
            "Five times as long", f"{large:.1f} MB, from {small:.1f}", "1.5×", large < 1.5 * small
        ),
    ]
    if importlib.util.find_spec("simso"):
        theirs, worst = simso(SECONDS), ours(SECONDS)
        assert all(abs(theirs[name] - worst[name]) < 2e-6 for name in worst), (theirs, worst)
        mine, other = medians(3, lambda: lambda: ours(SECONDS), lambda: lambda: simso(SECONDS))
        figures.append(
            Figure("Beside SimSo", f"{other / mine:.0f}× as fast", "30×", other > 30 * mine)
        )
    report("The executive", figures)


if __name__ == "__main__":
    main()
