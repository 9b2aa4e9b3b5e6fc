"""Who had the CPU."""

from gpc_exec.results.cpu.timeline import timeline, usual_moments
from gpc_exec.results.pages import figures
from gpc_exec.results.pages.figures import BLUE, PALE_BLUE
from gpc_exec.results.pages.parts import Block, Plot, Plots, Section, Table
from gpc_exec.results.result import Result
from gpc_exec.scheduler import SECOND, Process
from gpc_exec.scheduler.units import duration_text
from scenarios.text.formatting import fixed, percent

_LESSON = (
    "One processor runs every task, and the highest priority that is ready always has it. Read "
    "the timeline from the top down: the quick sensor tasks cut into navigation, and long work "
    "such as targeting gets what is left. An overrun is a cycle that fell due before the last "
    "had finished."
)


def executive(result: Result) -> Section | None:
    if not any(process.cycles for process in result.processes):
        return None
    blocks: list[Block] = []
    if plots := timeline(result.executive, usual_moments(result.first_targeting)):
        blocks.append(plots)
    if len(result.history.cpu_time) > 1:
        blocks.append(Plots([_load(result)]))
    return Section("tasks", "Tasks and CPU load", _LESSON, [*blocks, _task_table(result)])


def _load(result: Result) -> Plot:
    history = result.history
    trace = figures.line("Load", *figures.series(history.cpu_time, 100 * history.cpu_load), BLUE)
    figure = figures.figure(
        [trace | {"fill": "tozeroy", "fillcolor": PALE_BLUE}],
        figures.time_axis(result.simulated_s),
        figures.axis("Busy, %", range=[0, 104]),
    )
    reading = "The cyclic tasks set the level. A spike is long work, using all the time left over."
    return Plot("load", "CPU load in each navigation period", figure, 210, reading=reading)


def _task_table(result: Result) -> Table:
    def row(process: Process) -> list[str]:
        period = "on demand" if process.every is None else fixed(process.every / SECOND, 2)
        load = percent(process.busy / max(result.simulated_s * SECOND, 1), 2)
        worst = duration_text(process.worst) if process.finished else "—"
        counts = (process.cycles, process.preemptions, process.overruns)
        return [process.name, str(process.priority), period, load, worst, *map(fixed, counts)]

    headings = [
        "Task",
        "Priority",
        "Period, s",
        "Load",
        "Worst response",
        "Cycles",
        "Preempted",
        "Overruns",
    ]
    return Table(headings, [row(process) for process in result.processes])
