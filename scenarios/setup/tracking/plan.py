"""Tracking and two states, worked out into everything that their replay starts from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from iloads import ILoads
from scenarios.formats.ephemerides import OrbitState, read_state
from scenarios.formats.ephemerides.state import STATION
from scenarios.formats.tracking import add_gps, read_tracking
from scenarios.formats.tracking.readings import Readings, Samples
from scenarios.loading.loader import Source, overridden
from scenarios.quantities.timescales import Epoch
from scenarios.schema.scenario import MAX_DURATION, Scenario
from scenarios.setup.iload_overrides import Overrides
from scenarios.setup.self_contained import self_contained, written_state
from scenarios.setup.tracking.checklists import checklists
from scenarios.setup.tracking.loads import LONGEST_PREDICTION, tracking_loads
from scenarios.text.errors import InputError, Location
from scenarios.text.yaml_document import Document

_LEAD = 60.0
"""Seconds before the first sample in which the crew can start the filter."""
_LONGEST = MAX_DURATION - 1000.0
"""It leaves time for the slowest filter to take the last sample."""


class TrackingFiles(NamedTuple):
    tracking: Path
    orbiter: Path
    target: Path
    gps: Path | None = None
    epoch: str | None = None
    """The UTC at which to take the states, if not their first."""


@dataclass(frozen=True)
class TrackingPlan:
    scenario: Scenario
    source: Source
    document: dict[str, Any]
    epoch: Epoch
    target_name: str
    iloads: ILoads
    readings: Readings
    samples: dict[str, Samples]
    states: tuple[OrbitState, OrbitState]
    """The Orbiter's and the target's, as they were read."""


def plan_tracking(
    files: TrackingFiles,
    settings: Sequence[str],
    values: Mapping[str, tuple[object, str]],
    with_maneuvers: bool = False,
) -> TrackingPlan:
    try:
        epoch = None if files.epoch is None else Epoch.parse(str(files.epoch))
    except ValueError as fault:
        raise InputError(str(fault), Location("--epoch")) from None
    orbiter, target = (
        read_state(path, epoch, with_maneuvers=with_maneuvers).checked()
        for path in (files.orbiter, files.target)
    )
    readings = read_tracking(files.tracking, orbiter.name, target.name)
    first, last = readings.span()
    start = epoch or orbiter.epoch
    if first - start > _LEAD:
        start = first - _LEAD
    if last < start:
        cause = f"the tracking ends at {last} UTC, before the Orbiter's state at {start}"
        raise InputError(cause, Location(str(files.tracking)))
    for state in (orbiter, target):
        if (gap := abs(state.epoch - start)) > LONGEST_PREDICTION - _LEAD:
            cause = (
                f"the state at {state.epoch} UTC is {gap / 3600:,.1f} h from the tracking, and "
                f"the limit is {LONGEST_PREDICTION / 3600:g} h; give a nearer one, or use --epoch"
            )
            raise InputError(cause, state.location)
    if files.gps is not None:
        add_gps(readings, files.gps)
    samples = readings.in_order(start, min(last - start, _LONGEST))
    if not samples:
        cause = f"no sample lies in the {MAX_DURATION / 86400:g} days from {start} UTC"
        raise InputError(cause, Location(str(files.tracking)))

    named = replace(target, **{key: getattr(target, key) or STATION[key] for key in STATION})
    data = {
        "name": files.tracking.name,
        "description": f"{orbiter.name} tracking {target.name}, replayed",
        "duration": f"{max(1.0, *(kind.seconds[-1] for kind in samples.values())):.6f} s",
        "target": {"state": written_state(named)},
        # The schema asks where the true Orbiter starts. There is none, and nothing reads this.
        "orbiter": {"relative": {"position": "0, 0, 0 ft"}},
        "crew": checklists(samples),
    }
    scenario, source = overridden(Document.of(data, str(files.tracking)), settings, values)
    overrides = Overrides(scenario, source)
    iloads = overrides.applied_to(tracking_loads(readings, samples, orbiter, target, start))
    document = self_contained(source, named, overrides)
    return TrackingPlan(
        scenario, source, document, start, target.name, iloads, readings, samples, (orbiter, target)
    )
