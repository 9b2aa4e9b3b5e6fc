"""A safety study in words and tables. The report and the terminal both show these."""

from collections.abc import Iterator

from gpc_exec.results.pages.parts import Json, News, Table
from gpc_exec.results.wording import distance_of, feet, speed_of
from gpc_exec.safety.cases import FLOWN, MISSED, NO_BURN
from gpc_exec.safety.dispersed import WAYS
from scenarios.schema.keep_out import KeepOut
from scenarios.text.formatting import clock, counted, fixed, percent, significant
from scenarios.text.measures import unit


def news_of(summary: Json) -> News:
    failures = [*_entries(summary), *_dispersed_entries(summary["dispersed"])]
    verdict = "Safe" if summary["safe"] else "Not safe"
    return News(verdict, "good" if summary["safe"] else "bad", failures, list(_warnings(summary)))


def question(summary: Json) -> str:
    volume, hours = KeepOut(tuple(summary["keep_out_ft"])), summary["coast_s"] / 3600
    return f"Each drift lasts {hours:.4g} h, and is held against a {volume}."


def worst_drift(summary: Json) -> str:
    of = " of the undispersed flight" if summary["dispersed"] else ""
    return f"The worst drift{of}: {story(summary['worst'])}."


def what_if(drift: Json) -> str:
    if drift["burn"] == NO_BURN:
        return "coasting"
    fraction = drift["fraction"]
    return {MISSED: "missed", FLOWN: "the last burn"}.get(
        fraction, f"cut off at {percent(min(max(fraction, 0.001), 0.999))}"
    )


def story(drift: Json) -> str:
    mishap = (
        "with no burn" if drift["burn"] == NO_BURN else f"if {drift['burn']} is {what_if(drift)}"
    )
    nearest = distance_of(drift["closest_ft"])
    where = f"{nearest} from the target's centre at {clock(drift['time_s'])}"
    return f"{mishap}, the Orbiter passes {where}, at {speed_of(drift['speed_fps'])}"


def _entries(summary: Json) -> Iterator[str]:
    """A line for each burn, with its worst drift, and the worst burn first."""
    entering: dict[str, list[Json]] = {}
    for drift in sorted(summary["cases"], key=lambda drift: drift["clearance"]):
        if not drift["safe"]:
            entering.setdefault(drift["burn"], []).append(drift)
    for worst, *others in entering.values():
        also = " or ".join(what_if(d) for d in others if d["fraction"] in (MISSED, FLOWN))
        remarks = [f"it also enters if {worst['burn']} is {also}"] if also else []
        if any(drift["intended"] for drift in (worst, *others)):
            remarks.append("that leg is meant to end inside the volume")
        yield "; ".join([story(worst), *remarks])
    if not (flight := summary["flight"])["safe"]:
        nearest = distance_of(flight["closest_approach"]["range_ft"])
        yield f"the flight itself enters the volume, and comes within {nearest}"


def _dispersed_entries(dispersed: Json | None) -> Iterator[str]:
    if dispersed is None:
        return
    runs = counted(dispersed["runs"], "dispersed flight")
    burns = sorted(dispersed["burns"], key=lambda burn: -burn["probability"])
    if shares := [
        f"{b['burn']} in {b['entries']:,} of {b['runs']:,}" for b in burns if b["entries"]
    ]:
        yield f"over the dispersions, drifts enter the volume: {', '.join(shares)}"
    if dispersed["entered"]:
        yield f"{dispersed['entered']:,} of {runs} entered the volume with no burn going wrong"
    if first := dispersed["first_error"]:
        cause = f"in case {first['case']}, {first['reason']}"
        yield f"{dispersed['errors']:,} of {runs} could not be judged; {cause}"


def _warnings(summary: Json) -> Iterator[str]:
    flight, dispersed = summary["flight"], summary["dispersed"]
    for failure in flight["failures"]:
        yield f"the flight failed, and only the burns that it flew are judged: {failure}"
    yield from flight["warnings"]
    for drift in summary["cases"]:
        if drift["reentry_s"] is not None:
            when = f"at {clock(drift['reentry_s'])}, where that drift ends"
            yield f"a vehicle falls below 100 km {when} ({drift['burn']}, {what_if(drift)})"
    if dispersed and dispersed["failed"]:
        runs = counted(dispersed["runs"], "dispersed flight")
        yield f"{dispersed['failed']:,} of {runs} fell short of the scenario's expectations"


def drift_table(summary: Json) -> Table:
    rows = [
        [
            drift["burn"],
            what_if(drift),
            "clear" if drift["safe"] else "ENTERS" + ", as meant" * drift["intended"],
            feet(drift["closest_ft"]),
            clock(drift["time_s"]),
            fixed(min(drift["clearance"], 0.99), 2)
            if not drift["safe"]
            else significant(drift["clearance"]),
        ]
        for drift in summary["cases"]
    ]
    headings = ["Burn", "If it is", "Verdict", f"Closest, {unit('ft')}", "At", "Clearance"]
    return Table(headings, rows, 3)


def probability_table(dispersed: Json) -> Table:
    rows = [
        [
            burn["burn"],
            f"{burn['entries']:,} of {burn['runs']:,}",
            *(percent(burn[key], 1 + (burn["runs"] > 300) * 2) for key in _SHARES),
            *(fixed(burn["entries_if"][way]) for way in WAYS),
        ]
        for burn in dispersed["burns"]
    ]
    bound = f"{dispersed['confidence']:.0%} bound"
    return Table(["Burn", "Entries", "Probability", bound, "Missed", "Cut off", "Last"], rows)


_SHARES = ("probability", "upper_bound")
