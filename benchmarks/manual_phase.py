"""How the scripted pilot fares: python -m benchmarks.manual_phase [dispersed] [off] [on]"""

import sys
import time
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from benchmarks.tables import print_table
from compool.autopilot import JET_NAMES
from gpc_exec import Mission
from gpc_exec.campaign.plan import Plan

CAMPAIGN_SEED, CASES, LEAST_DOCKED = 2011, 100, 95
TI_TO_CONTACT = (140.0, 175.0)
FIRST_SEED = 1001
MEASURES = ("closing_fps", "sideways_fps", "offset_in", "misalignment_deg", "propellant_lb")


def finished(mission: Mission) -> dict:
    mission.run()
    return mission.summary()


def tallied(label: str, flights: Iterable[tuple[str, dict]]) -> list[dict]:
    """Print each flight that did not dock, and then the spread of those that did."""
    summaries, began = [], time.process_time()
    for name, summary in flights:
        summaries.append(summary)
        if summary["outcome"] != "docked":
            cause = summary.get("docking", {}).get("cause") or summary["failures"]
            print(f"    {name}: {summary['outcome']}; {cause}", flush=True)
    docked = [summary["docking"] for summary in summaries if summary["outcome"] == "docked"]
    print(
        f"{label}: {dict(Counter(summary['outcome'] for summary in summaries))}; "
        f"{sum(docking['back_outs'] > 0 for docking in docked)} backed out first; "
        f"{(time.process_time() - began) / len(summaries):.1f} s of CPU each"
    )
    if docked:
        spreads({name: [docking[name] for docking in docked] for name in MEASURES})
    return summaries


def spreads(measures: dict[str, list[float]]) -> None:
    rows = (
        (name, *(f"{value:.4g}" for value in np.percentile(values, (0, 50, 100))))
        for name, values in measures.items()
    )
    print_table(("Measure", "Least", "Median", "Most"), rows)
    print(flush=True)


def dispersed() -> bool:
    """The cases of `gpc campaign iss-docking --seed 2011 --runs 100`."""
    plan = Plan("iss-docking", CAMPAIGN_SEED)

    def flights() -> Iterator[tuple[str, dict]]:
        for case in map(plan.case, range(CASES)):
            mission = Mission.load(
                "iss-docking", seed=case.seed, overrides=case.settings, record=False
            )
            yield f"Case {case.number}", finished(mission)

    docked = [each for each in tallied("Dispersed", flights()) if each["outcome"] == "docked"]
    ti = [next(burn["tig_s"] for burn in each["burns"] if burn["name"] == "Ti") for each in docked]
    minutes = [(each["simulated_s"] - tig) / 60 for each, tig in zip(docked, ti, strict=True)]
    pounds = [each["jets"]["propellant_lb"] for each in docked]
    spreads({"Ti to contact, min": minutes, "The whole flight's propellant, lb": pounds})
    for each in docked:
        for failure in each["failures"]:
            print(f"    Seed {each['seed']} docked, but {failure}", flush=True)
    timely = sum(TI_TO_CONTACT[0] <= taken <= TI_TO_CONTACT[1] for taken in minutes)
    return timely >= LEAST_DOCKED


def failing(scenario: str, jet: str, how: str, seconds: float) -> tuple[str, dict]:
    mission = Mission.load(scenario, seed=FIRST_SEED + JET_NAMES.index(jet), record=False)
    mission.run(seconds)
    mission.fault(f"jet {jet} {how}")
    return f"{jet} at {seconds:.0f} s", finished(mission)


def off() -> bool:
    flights = (failing("iss-docking-rbar", jet, "off", 1.0) for jet in JET_NAMES)
    return all(each["outcome"] == "docked" for each in tallied("Each jet off", flights))


def on() -> bool:
    """Each jet fails at some time in the whole approach, and again just before contact."""
    times = np.random.default_rng(FIRST_SEED).uniform(10.0, 3400.0, len(JET_NAMES))
    flights = (
        failing("iss-docking-rbar", jet, "on", seconds)
        for jet, seconds in zip(JET_NAMES, times.tolist(), strict=True)
    )
    summaries = tallied("Each jet on, at any time", flights)
    summaries += at_inches(12) + at_inches(4)
    at_inches(2)  # Too late to stop the Orbiter, so this is only reported.
    return all(each["outcome"] in ("docked", "broke_out") for each in summaries)


def at_inches(gap: int) -> list[dict]:
    return tallied(f"Each jet on, at {gap} in", (failing_at(jet, gap / 12) for jet in JET_NAMES))


def failing_at(jet: str, gap: float) -> tuple[str, dict]:
    mission = Mission.load("iss-docking-30ft", seed=FIRST_SEED + JET_NAMES.index(jet), record=False)
    truth = mission._run.flight.surroundings.parts["approach"]
    while (left := truth.geometry.place_of(truth.layout.ring)[0] - gap) > 0.0:
        mission.run(mission.time + max(5 * left, 0.16))
    mission.fault(f"jet {jet} on")
    return jet, finished(mission)


PARTS = {part.__name__: part for part in (dispersed, off, on)}

if __name__ == "__main__":
    missed = [name for name in sys.argv[1:] or PARTS if not PARTS[name]()]
    sys.exit(f"Missed: {', '.join(missed)}" if missed else 0)
