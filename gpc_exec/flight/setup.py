"""What a flight starts from, in a form that a log or a checkpoint can carry."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from iloads import ILoads, check_consistency, definitions, make_iloads
from scenarios.formats.ephemerides.state import STATION
from scenarios.loading.loader import check_format, validated
from scenarios.quantities.timescales import Epoch
from scenarios.quantities.units import quantity
from scenarios.schema.scenario import Scenario
from scenarios.setup.self_contained import plain
from scenarios.text.yaml_document import Document


@dataclass(frozen=True)
class Setup:
    scenario: Scenario
    document: dict[str, Any]
    """The scenario as data that needs no other file."""
    epoch: Epoch
    target_name: str
    iloads: ILoads
    overrides: Sequence[str] = ()
    """What the user changed. It is only shown, so two flights may be alike though it differs."""

    @property
    def target_radius(self) -> float:
        """How far the target reaches from its centre, in feet.

        The estimate is the diagonal of a square of its drag area, since arrays spread that area
        out. For the ISS it is 187 ft, and the truss's half length is about 180.
        """
        if (given := self.scenario.target.radius) is not None:
            return given
        area = quantity(self.document["target"]["state"].get("drag_area", "0 ft^2"), "ft^2")
        return math.sqrt(2 * (area or STATION["drag_area"]))

    def data(self) -> dict[str, Any]:
        """It holds every I-load, so a later change to a default cannot alter the flight."""
        return {
            "scenario": self.document,
            "start_tai": self.epoch.iso("TAI", 9),
            "target": self.target_name,
            "iloads": {name: plain(getattr(self.iloads, name.lower())) for name in definitions()},
        }

    @classmethod
    def read(cls, data: dict[str, Any], file: str) -> Self:
        document = Document.of(data["scenario"], file)
        check_format(document)
        iloads = make_iloads(stored_iloads(data))
        check_consistency(iloads)
        epoch = Epoch.parse(data["start_tai"], "TAI")
        target, overrides = str(data["target"]), tuple(map(str, data.get("overrides", ())))
        return cls(validated(document)[0], document.data, epoch, target, iloads, overrides)


def stored_iloads(data: dict[str, Any]) -> dict[str, Any]:
    """A file's I-loads, and newer ones whose defaults would change how it flies."""
    earlier = {name: d.earlier for name, d in definitions().items() if d.earlier is not None}
    return earlier | dict(data["iloads"])
