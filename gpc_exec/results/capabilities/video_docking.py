"""What a video docking adds to a flight's verdict, debrief and report, and to a campaign."""

from collections.abc import Iterator

from compool.video_docking import SYSTEMS
from gpc_exec.flight.downlists import DOCKING as DOWNLIST
from gpc_exec.results.capabilities.capability import Capability, Ranking
from gpc_exec.results.capabilities.video_docking_estimate import video_estimate
from gpc_exec.results.capabilities.video_docking_report import (
    camera_view,
    docking_approach,
    docking_table,
    jet_firings,
)
from gpc_exec.results.pages.parts import Fact, Json
from gpc_exec.results.result import Result
from scenarios.text.formatting import fixed

_LONG_UNSEEN = 30.0


def _failures(result: Result) -> Iterator[str]:
    if result.outcome == "timeout" and "timeout" not in (result.scenario.expect.outcome or ()):
        yield from _why_it_was_late(result)


def _why_it_was_late(result: Result) -> Iterator[str]:
    if (flight := docking_table(result, DOWNLIST.topic)) is None:
        return
    whole = flight["time"][-1] - flight["time"][0]
    if (unseen := whole * (flight["AID_SEEN"] == 0).mean()) > _LONG_UNSEEN:
        yield (
            f"the aid was out of sight for {unseen:.0f} s of the docking's {whole:.0f} s; "
            "flying round the target, or waiting for it to turn, needs a long docking.limits.time"
        )


def _debrief(docking: Json) -> Iterator[str]:
    system = docking["system"] + (", predictive" if docking["predictive"] else "")
    time, fuel = docking["time_s"], docking["fuel_kg"]
    yield f"Video guidance ({system}) flew {time:.0f} s on {fuel:.1f} kg."
    yield (
        f"The fixtures ended {docking['gap_m']:.2f} m apart, at {docking['contact_speed_mps']:.3f} "
        f"m/s and {docking['misalignment_deg']:.2f}° out of line."
    )


def _warnings(docking: Json) -> Iterator[str]:
    for cause in docking.get("mismatches", ()):  # A log of the first release has none.
        yield f"the I-loads do not quite describe the vehicle: {cause}"


def _facts(docking: Json) -> Iterator[Fact]:
    gap, fuel = fixed(docking["gap_m"], 2), fixed(docking["fuel_kg"], 1)
    yield Fact("Video guidance", f"{fixed(docking['time_s'])} s", f"on {fuel} kg of fuel")
    speed, angle = fixed(docking["contact_speed_mps"], 3), fixed(docking["misalignment_deg"], 2)
    yield Fact("Last speed", f"{speed} m/s", f"{gap} m apart, {angle}° out of line")


DOCKING = Capability(
    "docking",
    _debrief,
    _facts,
    sections=(docking_approach, camera_view, video_estimate, jet_firings),
    failures=_failures,
    warnings=_warnings,
    ranking=Ranking("misalignment_deg", lambda angle: f"misaligned by {fixed(angle, 2)}°"),
    propellant="fuel_kg",
    takes_over=True,
    docks=True,
    owns=lambda docking: docking["system"] in SYSTEMS,
)
