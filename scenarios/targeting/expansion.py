"""Write a route out as the target sets, keystrokes and aims that a user could have written."""

from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from typing import Any

from compool.maneuvers import TARGET_SETS
from iloads import ILoads
from principal_functions.numerics.arrays import Array
from scenarios.loading.loader import Source, validated
from scenarios.schema.scenario import Scenario
from scenarios.targeting.route import Burn
from scenarios.text.yaml_document import Document

Json = dict[str, Any]

_REPLACED = ("burns", "legs")
"""The checklists that a route writes."""
_PROCEDURE = "fly a burn of the route"
_NAVIGATION = {
    "navigation": [
        {"note": "Start rendezvous navigation", "keys": "SPEC 33 PRO, ITEM 1 EXEC, ITEM 2 EXEC"},
        {"when": "DOING_REND_NAV", "keys": "RESUME, ITEM 8 +1 EXEC, ITEM 14 +3 EXEC, ITEM 19 EXEC"},
        {"note": "Target from the filtered state", "keys": "SPEC 33 PRO, ITEM 4 EXEC"},
    ],
    "marks": [
        {
            "when": "DOING_REND_NAV and RR_RANGE_GOOD",
            "note": "Radar marks",
            "keys": "SPEC 33 PRO, ITEM 13 EXEC, ITEM 17 EXEC, ITEM 20 EXEC, ITEM 23 EXEC",
        }
    ],
}


def clearing(scenario: Scenario, source: Source) -> Json:
    """The changes that take out the route, and the inherited burns that it replaces."""
    here = source.document.locate(["route"])
    if scenario.phasing:
        raise source.error(["route"], "a route begins near the target, so it cannot follow phasing")
    for name in _REPLACED:
        there = source.document.locate(["crew", name])
        if scenario.crew.get(name) and there.line and there.file == here.file:
            cause = "the route writes this checklist, so remove it or give it another name"
            raise source.error(["crew", name], cause)
    flown = {step.burn for name in _REPLACED for step in scenario.crew.get(name) or ()}
    expected = {name: None for name in scenario.expect.burns if name in flown}
    changes = {"route": None, "crew": dict.fromkeys(_REPLACED)}
    return changes | ({"expect": {"burns": expected}} if expected else {})


def changed(source: Source, changes: Json) -> tuple[Scenario, Source]:
    """A mistake in the changes is laid at the route."""
    document = Document(changes, {(): source.document.locate(["route"])}).over(source.document)
    return validated(document)[0], Source(document, source.overrides)


def written(scenario: Scenario, source: Source, iloads: ILoads, burns: Sequence[Burn]) -> Json:
    """The changes that fly these burns."""
    numbers = {kind: _free_sets(iloads, kind) for kind in (False, True)}
    sets: Json = {}
    steps: list[Json] = []
    for burn in burns:
        stage = burn.stage
        if (number := next(numbers[burn.is_lambert], None)) is None:
            kind = "Lambert" if burn.is_lambert else "Clohessy-Wiltshire"
            raise source.error(["route"], f"{stage.name} needs a {kind} set, and none is free")
        steps.append({"burn": stage.name, "keys": f"SPEC 34 PRO, ITEM 1 +{number} EXEC"})
        if str(number) in sets:
            steps += _keyed_again(burn)
        else:
            times = {"t1": _time(stage.start), "dt": _time(stage.end - stage.start)}
            sets[str(number)] = times | {"elevation": "0 deg", "offset": _point(stage.aim)}
        steps.append({"at": f"T1_TIG - {burn.notice:g} s", "do": _PROCEDURE})

    aims: list[Json] = [
        {"at": f"PROX_BASE_TIME + {_time(s.end)}", "aim": _point(s.aim), "note": s.arrival}
        for s in (burn.stage for burn in burns)
        if s.arrival
    ]
    # Base time is blank until targeting has started.
    aims = [{"when": "not PROX_FIRST_PASS_STATUS"}, *aims[:-1], aims[-1] | {"end": True}]
    has_own = "navigation" in scenario.crew
    navigation = {n: x for n, x in _NAVIGATION.items() if not has_own and n not in scenario.crew}
    steps.insert(0, {"when": "DOING_REND_NAV"})
    return {
        "target_sets": sets,
        "crew": navigation | {"burns": steps, "legs": aims},
        "procedures": {_PROCEDURE: _procedure(iloads), "load and fire": _FIRING},
    }


def _free_sets(iloads: ILoads, is_lambert: bool) -> Iterator[int]:
    """When they run out, the last is used again and again."""
    numbers = range(1, TARGET_SETS + 1)
    free = [n for n in numbers if (n <= iloads.nlamb) == is_lambert]
    free = [n for n in free if not iloads.dt_iload_array[n - 1]]
    return chain(free, repeat(free[-1]) if free else ())


def _keyed_again(burn: Burn) -> list[Json]:
    stage = burn.stage
    aim = " ".join(f"{feet / 1000:+.6f}" for feet in stage.aim)
    keys = (
        f"SPEC 34 PRO, ITEM 2 {{PROX_BASE_TIME + {_time(stage.start)}}} EXEC, "
        f"ITEM 17 {(stage.end - stage.start) / 60:+.5f} {aim} EXEC, ITEM 26 EXEC"
    )
    return [{"when": "not PROX_ITEM_1_STATUS", "keys": keys}, {"when": "not PROX_ITEM_26_STATUS"}]


def _procedure(iloads: ILoads) -> list[Json]:
    """A burn that has grown too long to be centred in time starts at its time instead."""
    acceleration = iloads.rcs_thrust[0] * iloads.g_2_fps2 / iloads.wt_disp
    lead = f"(norm(DISP_DV) / {2 * acceleration:.9f} ft/s) * 1 s"
    return [
        {"keys": "SPEC 34 PRO, ITEM 27 EXEC"},
        {"when": "not PROX_T1_STAR_STATUS"},
        {"keys": "OPS 202 PRO, ITEM 4 EXEC"},
        {
            "if": f"not ALARM and not GUID_FLAG and T_MAN - NOW > 20 s + {lead}",
            "keys": "RESUME, ITEM 18 EXEC",
        },
        {"if": "not ALARM", "do": "load and fire"},
        {"keys": "OPS 201 PRO, ITEM 19 EXEC"},
    ]


_FIRING = [
    {"keys": "RESUME, ITEM 22 EXEC"},
    {"at": "BURN_TIG - 15 s", "keys": "RESUME, EXEC"},
    {"when": "BURN_PHASE == 0"},
]


def _time(seconds: float) -> str:
    return f"{seconds / 60:g} min" if seconds % 30 == 0 else f"{round(seconds, 3):.10g} s"


def _point(feet: Array) -> str:
    return ", ".join(f"{part:.10g}" for part in feet) + " ft"
