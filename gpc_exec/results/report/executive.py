"""Who had the CPU."""

from gpc_exec.results.pages import figures
from gpc_exec.results.pages.figures import BLUE, ORANGE, PALE_BLUE
from gpc_exec.results.pages.parts import Block, KeyEntry, Plot, Plots, Section, Table
from gpc_exec.results.result import Result
from gpc_exec.scheduler import SECOND, Process
from scenarios.text.formatting import clock, fixed, percent

_KEY = (KeyEntry("Cyclic", BLUE, "area"), KeyEntry("On demand", ORANGE, "area"))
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
    if result.timeline:
        blocks.append(Plots([_timeline(result)], key=_KEY))
    if len(result.history.cpu_time) > 1:
        blocks.append(Plots([_load(result)]))
    return Section("tasks", "Tasks and CPU load", _LESSON, [*blocks, _task_table(result)])


def _timeline(result: Result) -> Plot:
    start, end = result.timeline[0].start, result.timeline[-1].end
    ran = {piece.name for piece in result.timeline}
    processes = [process for process in result.processes if process.name in ran]
    traces = []
    for row, process in enumerate(processes):
        pieces = [piece for piece in result.timeline if piece.name == process.name]
        colour = ORANGE if process.every is None else BLUE
        traces.append(
            {
                "type": "bar",
                "orientation": "h",
                "name": figures.literal(process.name),
                "y": [row] * len(pieces),
                "base": [(piece.start - start) / SECOND for piece in pieces],
                "x": [(piece.end - piece.start) / SECOND for piece in pieces],
                "customdata": [(piece.end - piece.start) / SECOND * 1000 for piece in pieces],
                "hovertemplate": "%{customdata:.3~f} ms from %{base:.3f} s",
                "width": 0.62,
                # The outline keeps a slice of a millisecond in sight.
                "marker": {"color": colour, "line": {"color": colour, "width": 0.6}},
            }
        )
    rows = {
        "tickvals": list(range(len(processes))),
        "ticktext": [trace["name"] for trace in traces],
        "tickfont": {"size": 10},
        "range": [len(processes) - 0.5, -0.5],
        "zeroline": False,
        "fixedrange": True,
    }
    seconds = figures.axis(f"Seconds after {clock(start / SECOND)}", zeroline=False)
    figure = figures.figure(traces, seconds, rows, barmode="overlay")
    title = f"{fixed((end - start) / SECOND, 1)} seconds of the CPU, highest priority first"
    reading = "Each bar is a time for which that task held the CPU. Zoom in to see one cut short."
    return Plot("timeline", title, figure, 70 + 23 * len(processes), reading=reading)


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
        counts = (process.cycles, process.preemptions, process.overruns)
        return [process.name, str(process.priority), period, load, *map(fixed, counts)]

    headings = ["Task", "Priority", "Period, s", "Load", "Cycles", "Preempted", "Overruns"]
    return Table(headings, [row(process) for process in result.processes])
