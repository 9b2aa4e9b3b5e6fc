"""A scenario's `dispersions:` block: what a campaign varies from case to case."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from scenarios.dispersions.distributions import KINDS, Distribution, Drawn
from scenarios.dispersions.scenario_values import AbsentSectionError, Instant, ScenarioValues
from scenarios.formats.ephemerides import split_name
from scenarios.loading.loader import Source, overridden
from scenarios.setup.iload_overrides import Overrides
from scenarios.setup.self_contained import self_contained
from scenarios.setup.start import read_orbiter, read_target
from scenarios.text.errors import InputError, Location, Mistakes, excerpt, suggestion
from sops.simulation.noise import stream

_BLOCK = "dispersions"
_NEVER_DISPERSED = ("format", "extends", "name", "seed", _BLOCK)

_Path = tuple[str, ...]


@dataclass(frozen=True)
class Dispersion:
    key: str
    unit: str
    """Of its numbers in a table."""
    written: dict[str, Any]
    distribution: Distribution


class Dispersions:
    def __init__(
        self, source: Source, nominal: ScenarioValues, with_inherited: bool = True
    ) -> None:
        """Raises InputError for mistakes in the block, and landmarks that cannot be flown."""
        self._source = source
        self.entries: list[Dispersion] = []
        self.landmark_scenarios: list[dict[str, Any]] = []
        """What the landmarks that name files come to, so that a change to one can be noticed."""
        self._files: dict[Path, tuple[int, int] | None] = {}
        self.scenario_with([])
        with Mistakes() as mistakes:
            for path, block in _entries(nominal.scenario.dispersions, ()):
                if not self._is_pinned(path) and (with_inherited or not self._is_inherited(path)):
                    with mistakes.noted(), source.blame(_BLOCK, *path):
                        self._add(path, block, nominal)

    @property
    def grids(self) -> list[Dispersion]:
        return [entry for entry in self.entries if entry.distribution.draw is None]

    @property
    def grid_size(self) -> int:
        """The number of combinations that are swept; 1 if there is no grid."""
        return math.prod(len(grid.distribution.landmarks) for grid in self.grids)

    def grid_places(self, case: int) -> list[int]:
        """Which value of each grid a case has. The first grid turns fastest."""
        places = []
        for grid in self.grids:
            case, place = divmod(case, len(grid.distribution.landmarks))
            places.append(place)
        return places

    def draw(self, case: int, seed: int) -> dict[str, Drawn]:
        """A case's values. Each key has its own stream."""
        values, places = {}, iter(self.grid_places(case))
        for entry in self.entries:
            if draw := entry.distribution.draw:
                values[entry.key] = draw(stream(seed, f"dispersion of {entry.key}"))
            else:
                values[entry.key] = entry.distribution.landmarks[next(places)]
        return values

    def scenario_with(self, settings: list[str]) -> dict[str, Any]:
        """The scenario as it is after these --set options, as data that needs no file."""
        scenario, source = overridden(self._source.document, settings, {})
        named = {
            ("iload_file",): scenario.iload_file,
            ("target", "file"): scenario.target.file,
            ("orbiter", "file"): scenario.orbiter.file,
            ("true_gravity", "file"): scenario.true_gravity and scenario.true_gravity.file,
            ("flight_gravity", "file"): scenario.flight_gravity and scenario.flight_gravity.file,
        }
        for path in (source.path(key, name) for key, name in named.items() if name):
            file = Path(split_name(path)[0])
            self._files.setdefault(file, _stamp(file))
        overrides = Overrides(scenario, source)
        field = source.gravity("true_gravity", scenario.true_gravity)
        target = read_target(scenario, source)
        orbiter = read_orbiter(scenario, source, scenario.epoch or target.epoch)
        return self_contained(source, target, overrides, field, orbiter)

    def check_files(self) -> None:
        """Each case reads the scenario's files anew, so they must stay as they were."""
        for file, stamp in self._files.items():
            if _stamp(file) != stamp:
                cause = "this file changed during the campaign; put it back, and resume"
                raise InputError(cause, Location(str(file)))

    def _add(self, path: _Path, block: Any, nominal: ScenarioValues) -> None:
        kind = self._kind(path, block)
        given = block[kind]
        if not path or path[0] in _NEVER_DISPERSED:
            raise ValueError("this cannot be dispersed; name a key such as orbiter.weight")
        try:
            quantity = nominal.at(path)
        except AbsentSectionError:
            if self._is_inherited(path):
                return
            raise
        names_files = path[-1] in ("file", "iload_file") and isinstance(given, list)
        if names_files:  # --set would look for them in the working folder.
            given = [str(self._source.path([_BLOCK, *path], str(f)).absolute()) for f in given]
        with self._source.blame(_BLOCK, *path, kind):
            distribution = KINDS[kind](given, quantity)
        key = ".".join(path)
        for landmark in distribution.landmarks:
            try:
                scenario = self.scenario_with([f"{key}={landmark.text}"])
            except InputError as refusal:
                cause = refusal.causes.removeprefix(f"{key}: ")
                if self._is_inherited(path):
                    cause += f"; to do without it, use --set {_BLOCK}.{key}=null"
                raise ValueError(f"{excerpt(landmark.text)} cannot be flown: {cause}") from None
            if names_files:
                self.landmark_scenarios.append(scenario)
        has_unit = quantity and distribution.is_numeric and not isinstance(quantity, Instant)
        unit = quantity.unit if quantity and has_unit else ""
        self.entries.append(Dispersion(key, unit, {kind: given}, distribution))

    def _kind(self, path: _Path, block: Any) -> str:
        if not isinstance(block, dict):
            hint = next(filter(None, (suggestion(part, KINDS) for part in path[:-3:-1])), "")
            raise ValueError(f"expected one of {', '.join(KINDS)}{hint}")
        kinds = [key for key in block if block[key] is not None]
        # A kind that a later file or option gives takes the place of the one that it inherits.
        files = [self._source.document.locate([_BLOCK, *path, kind]).file for kind in kinds]
        if files.count(files[-1]) > 1 or not set(kinds) <= KINDS.keys():
            raise ValueError(f"give just one of {', '.join(KINDS)}, with its values inside it")
        return str(kinds[-1])

    def _is_inherited(self, path: _Path) -> bool:
        document = self._source.document
        place = document.locate([_BLOCK, *path])
        is_child = "extends" in document.data and place.file != document.locate(["extends"]).file
        return is_child and place.line is not None

    def _is_pinned(self, path: _Path) -> bool:
        """Tell whether the command line has fixed a key that a file disperses."""
        document = self._source.document
        if document.locate([_BLOCK, *path]).line is None:
            return False
        section: Any = document.data
        written: list[str] = []
        for part in path:
            spellings = section if isinstance(section, dict) else {}
            found = [key for key in spellings if key.upper() == part.upper()]
            if not found:
                return False
            written.append(found[-1])
            section = section[found[-1]]
        return bool(path) and document.locate(written).line is None


def _stamp(file: Path) -> tuple[int, int] | None:
    try:
        return file.stat().st_mtime_ns, file.stat().st_size
    except OSError:
        return None


def _entries(block: Any, path: _Path) -> Iterator[tuple[_Path, Any]]:
    """Each dispersed key, with what should be its distribution."""
    if isinstance(block, dict) and all(block.get(kind) is None for kind in KINDS):
        for key, inner in block.items():
            yield from _entries(inner, (*path, *key.split(".")))
    elif block is not None:
        yield path, block
