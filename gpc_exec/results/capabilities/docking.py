"""What a video docking adds to a flight's verdict, debrief and report, and to a campaign."""

from collections.abc import Iterator

from gpc_exec.results.capabilities.capability import Capability, Ranking
from gpc_exec.results.capabilities.docking_report import camera_view, docking_approach, jet_firings
from gpc_exec.results.pages.parts import Fact, Json
from gpc_exec.results.result import Result
from scenarios.text.formatting import fixed


def _failures(result: Result) -> Iterator[str]:
    if result.outcome in ("hard_contact", "out_of_bounds") and not result.scenario.expect.outcome:
        yield f"the docking ended in {result.outcome}"


def _debrief(docking: Json) -> Iterator[str]:
    system = docking["system"] + (", predictive" if docking["predictive"] else "")
    time, fuel = docking["time_s"], docking["fuel_kg"]
    yield f"Video guidance ({system}) flew {time:.0f} s on {fuel:.1f} kg."
    yield (
        f"The fixtures ended {docking['gap_m']:.2f} m apart, at {docking['contact_speed_mps']:.3f} "
        f"m/s and {docking['misalignment_deg']:.1f}° out of line."
    )


def _facts(docking: Json) -> Iterator[Fact]:
    gap, fuel = fixed(docking["gap_m"], 2), fixed(docking["fuel_kg"], 1)
    yield Fact("Video guidance", f"{fixed(docking['time_s'])} s", f"on {fuel} kg of fuel")
    speed, angle = fixed(docking["contact_speed_mps"], 3), fixed(docking["misalignment_deg"], 1)
    yield Fact("Last speed", f"{speed} m/s", f"{gap} m apart, {angle}° out of line")


DOCKING = Capability(
    "docking",
    _failures,
    _debrief,
    _facts,
    sections=(docking_approach, camera_view, jet_firings),
    ranking=Ranking("misalignment_deg", lambda angle: f"misaligned by {fixed(angle, 1)}°"),
    takes_over=True,
)
