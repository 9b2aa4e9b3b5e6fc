"""The report's picture of the whole chase, and its table of planned and flown burns."""

from collections.abc import Iterator

from gpc_exec.flight.downlists import PLANNED_CHASE
from gpc_exec.flight.telemetry import Burn
from gpc_exec.results.capabilities.chase_plots import (
    ChaseBurn,
    ChasePath,
    chase_lesson,
    chase_plots,
)
from gpc_exec.results.pages.figures import BLUE, STEEL
from gpc_exec.results.pages.parts import Block, Json, Section, Table
from gpc_exec.results.result import Result
from gpc_exec.results.wording import burn_size, fps, orbit_size
from scenarios.quantities.units import convert
from scenarios.text.formatting import fixed
from scenarios.text.measures import converted, places, unit

_NMI = convert(1.0, "nmi", "ft")
_LESSON = (
    "The ground solves every burn again from fresh tracking, so a flown burn may "
    "differ from the planned one in size and in time."
)


def chase(result: Result) -> Section | None:
    columns, truth = result.tables.get(PLANNED_CHASE), result.history.truth
    if columns is None or truth is None or len(columns["time"]) < 2:
        return None
    time, behind, below = (columns[name] for name in ("time", "behind", "below"))
    ahead, _, down = truth.unwrapped_position(0.0, -behind[0]).T
    paths = [
        ChasePath("Planned", time, behind / _NMI, below / _NMI, STEEL, 4.0),
        ChasePath("Flown", truth.time, -ahead / _NMI, down / _NMI, BLUE, 1.3),
    ]
    planned = result.findings.get("phasing", {}).get("planned", {})
    ti = next((burn.tig for burn in result.burns if burn.name == "Ti"), result.simulated_s)
    flown = [burn for burn in result.burns if burn.tig <= ti]
    if planned and all(burn.name != "Ti" for burn in flown):
        ti = max(ti, planned["Ti"]["tig_s"])
    burns = [ChaseBurn(burn.name, burn.tig, burn_size(burn.dv_lvlh)) for burn in flown]
    blocks: list[Block] = [chase_plots(paths, burns, result.target_name, ti)]
    if planned:
        speed, orbit = unit("ft/s"), f"Planned orbit, {unit('nmi')}"
        headings = ["Burn", "Planned for, UTC", "Flown at, UTC"]
        headings += [f"Planned, {speed}", f"Flown, {speed}", "Difference", orbit]
        blocks.append(Table(headings, [*_rows(result, planned, flown)], text_columns=3))
    return Section("chase", "The chase", f"{chase_lesson()} {_LESSON}", blocks)


def _rows(result: Result, planned: Json, flown: list[Burn]) -> Iterator[list[str]]:
    """A burn counts as left out only once a later one is flown. Until then it is no saving."""
    by_name = {burn.name: burn for burn in reversed(flown)}
    sizes = [burn_size(burn["dv_fps"]) for burn in planned.values()]
    done = max((count for count, name in enumerate(planned, 1) if name in by_name), default=0)
    for number, (name, plan) in enumerate(planned.items()):
        when, cells = "to come" if number >= done else "left out", ["", ""]
        if burn := by_name.get(name):
            size = burn_size(burn.dv_lvlh)
            when, cells = result.utc(burn.tig), _beside(sizes[number], size)
        elif number < done:
            cells = _beside(sizes[number], 0.0)
        yield [name, result.utc(plan["tig_s"]), when, fps(sizes[number]), *cells, orbit_size(plan)]
    for burn in flown:
        if burn.name not in planned or burn is not by_name[burn.name]:
            size = burn_size(burn.dv_lvlh)
            yield [burn.name, "not planned", result.utc(burn.tig), "", *_beside(0.0, size), ""]
    whole, spent = (
        result.findings["phasing"]["planned_dv_fps"],
        [burn_size(b.dv_lvlh) for b in flown],
    )
    if done == len(planned):
        yield ["Total", "", "", fps(whole), *_beside(whole, sum(spent)), ""]
        return
    due = sum(sizes[:done])
    yield ["So far", "", "", fps(due), *_beside(due, sum(spent)), ""]
    yield ["To come", "", "", fps(whole - due), "", "", ""]


def _beside(planned: float, flown: float) -> list[str]:
    """The flown size and the difference, which is that of the figures as they are shown."""
    decimals = places(0.0, "ft/s", 2)
    after, before = (round(converted(size, "ft/s"), decimals) for size in (flown, planned))
    return [fps(flown), fixed(after - before, decimals)]
