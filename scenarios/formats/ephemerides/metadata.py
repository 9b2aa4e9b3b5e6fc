"""Whose states a file holds, and in what frame and time scale."""

from dataclasses import dataclass

from scenarios.formats.ccsds import fields
from scenarios.formats.ccsds.outline import Entry
from scenarios.formats.ephemerides.state import FEET_PER_KM
from scenarios.quantities.frames import Array, frame_name, to_m50
from scenarios.quantities.timescales import Epoch, scale_name
from scenarios.text.errors import excerpt


@dataclass(frozen=True)
class Metadata:
    name: str
    frame: str
    scale: str = "UTC"
    frame_epoch: Epoch | None = None

    def to_m50(self, epoch: Epoch, state_km: Array) -> tuple[Array, Array]:
        """Convert one of the file's states to M50 feet and ft/s."""
        state = state_km * FEET_PER_KM
        return to_m50(self.frame, epoch, state[:3], state[3:], self.frame_epoch)


def ccsds_metadata(entries: list[Entry], file: str) -> Metadata:
    """Read and check the metadata of the segment that these entries make up."""
    fields.required(entries, "CENTER_NAME", file, check_centre)
    scale = fields.required(entries, "TIME_SYSTEM", file, scale_name)
    held_at = fields.optional(entries, "REF_FRAME_EPOCH", file, lambda t: Epoch.parse(t, scale))
    frame = fields.required(entries, "REF_FRAME", file, lambda f: frame_name(f, bool(held_at)))
    name = fields.text_of(entries, "OBJECT_NAME") or fields.text_of(entries, "OBJECT_ID")
    return Metadata(name or "UNKNOWN", frame, scale, held_at)


def check_centre(name: str) -> None:
    if name.upper() != "EARTH":
        raise ValueError(f"the centre is {excerpt(name)}; only orbits of the Earth can be flown")
