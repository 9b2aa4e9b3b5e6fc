"""The report of a rendezvous plan, before it is flown."""

import numpy as np

from gpc_exec.results.capabilities.chase_plots import (
    ChaseBurn,
    ChasePath,
    chase_lesson,
    chase_plots,
)
from gpc_exec.results.news import plan_news
from gpc_exec.results.pages.figures import BLUE
from gpc_exec.results.pages.parts import Fact, Header, Json, Section, Table
from gpc_exec.results.pages.render import render_page
from gpc_exec.results.wording import burn_size, fps, orbit_size, speed_of
from scenarios.planning.model import NMI
from scenarios.planning.plan import Plan
from scenarios.text.formatting import clock, counted, date_and_time, fixed
from scenarios.text.measures import amount, number, unit

_PATH_STEP = 120.0
_BURNS_LESSON = (
    "Each burn's change of velocity is in {}: +X ahead, +Y right and +Z down. In flight the GPC "
    "solves the last two, NCC and Ti, and the ground solves the others. An orbit is given by its "
    "greatest and least height above the equatorial radius."
)
_HEADINGS = ("Burn", "Ignition, UTC", "From the start", "ΔV", "ΔVX", "ΔVY", "ΔVZ")


def render_plan_report(plan: Plan, summary: Json) -> str:
    return render_page(_header(plan, summary), [_chase(plan, summary), _burns(summary["burns"])])


def _header(plan: Plan, summary: Json) -> Header:
    orbiter, target, phase = summary["orbiter"], summary["target"], summary["phase_deg"]
    side, burns = "behind" if phase >= 0 else "ahead", counted(len(summary["burns"]), "burn")
    facts = [
        Fact("Total through Ti", speed_of(summary["total_dv_fps"]), f"in {burns}"),
        Fact("Time to Ti", clock(summary["ti_s"]), f"{date_and_time(summary['ti_utc'])} UTC"),
        Fact(
            "Closest before Ti",
            amount(plan.closest_pass.distance / NMI, "nmi", 1),
            f"at {clock(summary['closest_s'])}",
        ),
        Fact("Ti is before sunset by", f"{fixed(summary['ti_to_sunset_s'] / 60)} min"),
        Fact(
            "The Orbiter starts",
            f"{fixed(abs(phase), 1)}° {side}",
            f"{fixed(summary['wedge_deg'], 2)}° between the planes",
        ),
    ]
    small_print = [
        Fact("Start", f"{date_and_time(summary['start_utc'])} UTC"),
        Fact("The Orbiter's orbit", f"{orbit_size(orbiter)} {unit('nmi')}"),
        Fact("The target's orbit", f"{orbit_size(target)} {unit('nmi')}"),
    ]
    title = f"{orbiter['name']} to {target['name']}"
    description = "The burns that bring the Orbiter to Ti, where the onboard rendezvous begins"
    return Header("Rendezvous plan", title, description, plan_news(summary), facts, small_print)


def _chase(plan: Plan, summary: Json) -> Section:
    positions = plan.path(_PATH_STEP) + [leg.before for leg in plan.legs]
    rows = sorted((each.time, plan.behind(each), plan.below(each)) for each in positions)
    time, behind, below = np.array(rows).T
    path = ChasePath("Planned", time, behind / NMI, below / NMI, BLUE, 1.5)
    burns = [ChaseBurn(b["name"], b["tig_s"], burn_size(b["dv_fps"])) for b in summary["burns"]]
    plots = chase_plots([path], burns, summary["target"]["name"], burns[-1].time)
    return Section("chase", "The chase", chase_lesson(), [plots])


def _burns(burns: list[Json]) -> Section:
    rows = [
        [
            *(burn["name"], date_and_time(burn["tig_utc"]), clock(burn["tig_s"])),
            *map(fps, (burn_size(burn["dv_fps"]), *burn["dv_fps"])),
            *(number(burn["behind_nmi"], "nmi"), orbit_size(burn)),
        ]
        for burn in burns
    ]
    headings = [*_HEADINGS, f"Behind, {unit('nmi')}", f"Orbit after, {unit('nmi')}"]
    lesson = _BURNS_LESSON.format(unit("ft/s"))
    return Section("burns", "Burns", lesson, [Table(headings, rows, text_columns=2)])
