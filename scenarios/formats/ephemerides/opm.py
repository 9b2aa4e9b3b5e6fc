"""CCSDS Orbit Parameter Messages (502.0-B-3, section 3). Elements and covariance are not used."""

import math
import re
from functools import partial

import numpy as np

from scenarios.formats.ccsds import fields
from scenarios.formats.ccsds.messages import Message, messages_of
from scenarios.formats.ccsds.outline import Entry
from scenarios.formats.ephemerides.maneuver import LOCAL_AXES, Maneuver
from scenarios.formats.ephemerides.metadata import Metadata, ccsds_metadata
from scenarios.formats.ephemerides.objects import Listing
from scenarios.formats.ephemerides.state import FEET_PER_KM, OrbitState, check_outside_earth
from scenarios.quantities.frames import frame_name, to_m50
from scenarios.quantities.timescales import Epoch
from scenarios.quantities.units import convert
from scenarios.text.errors import InputError, Location
from scenarios.text.remarks import remark_on

_KEYS = fields.ORBIT_KEYS | fields.ELEMENT_KEYS | {*fields.STATE_KEYS, "TRUE_ANOMALY"}
_DV_KEYS = ("MAN_DV_1", "MAN_DV_2", "MAN_DV_3")
_MANEUVER_KEYS = {"MAN_EPOCH_IGNITION", "MAN_DURATION", "MAN_DELTA_MASS", "MAN_REF_FRAME"}


def list_orbits(text: str, file: str) -> list[Listing]:
    return [each for message in messages_of("OPM", text, file) for each in listings(message)]


def listings(message: Message) -> list[Listing]:
    identity, load = message.identity(), partial(_state, message)
    designator = identity.get("OBJECT_ID", "")
    name = identity.get("OBJECT_NAME") or designator or "UNKNOWN"
    return [Listing(name, load, designator=designator, epoch=lambda: load().epoch)]


def _state(message: Message) -> OrbitState:
    file, everything = message.file, message.entries()
    entries = [entry for entry in everything if not entry.key.startswith("MAN_")]
    fields.check_keywords(entries, _KEYS, file)
    metadata = ccsds_metadata(entries, file)
    epoch = fields.required(entries, "EPOCH", file, lambda time: Epoch.parse(time, metadata.scale))
    state = np.array(
        [fields.number(entries, k, "km/s" if "DOT" in k else "km", file) for k in fields.STATE_KEYS]
    )
    location = Location(file, next(entry.line for entry in entries if entry.key == "X"))
    try:
        check_outside_earth(math.hypot(*state[:3]), "kilometres")
    except ValueError as error:
        raise InputError(str(error), location) from None
    drag = fields.drag_properties(entries, file)
    maneuvers = _maneuvers([e for e in everything if e.key.startswith("MAN_")], metadata, file)
    r, v = metadata.to_m50(epoch, state)
    last = everything[-1]
    if message.text[-1].isdigit() and last.key in (*fields.STATE_KEYS, *_DV_KEYS):
        cause = f"{last.key} has no line ending; check that the file was not cut short in it"
        remark_on(cause, Location(file, last.line))
    return OrbitState(metadata.name, epoch, r, v, location, *drag, maneuvers)


def _maneuvers(entries: list[Entry], metadata: Metadata, file: str) -> tuple[Maneuver, ...]:
    stray, *blocks = fields.split_at(entries, "MAN_EPOCH_IGNITION")
    if stray:
        cause = f"{stray[0].key} must follow its maneuver's MAN_EPOCH_IGNITION"
        raise InputError(cause, Location(file, stray[0].line))
    found = sorted((_maneuver(b, metadata, file) for b in blocks), key=lambda m: m.ignition)
    return tuple(found)


def _maneuver(entries: list[Entry], metadata: Metadata, file: str) -> Maneuver:
    fields.check_keywords(entries, {*_MANEUVER_KEYS, *_DV_KEYS}, file)
    location = Location(file, entries[0].line)
    ignition = fields.required(
        entries, "MAN_EPOCH_IGNITION", file, lambda time: Epoch.parse(time, metadata.scale)
    )
    if (duration := fields.number(entries, "MAN_DURATION", "s", file)) < 0:
        raise InputError("MAN_DURATION cannot be negative", location)
    has_mass = fields.text_of(entries, "MAN_DELTA_MASS")
    # The standard wants a negative change, but some write the mass used.
    kilograms = abs(fields.number(entries, "MAN_DELTA_MASS", "kg", file)) if has_mass else 0.0
    dv = np.array([fields.number(entries, key, "km/s", file) for key in _DV_KEYS]) * FEET_PER_KM
    axes = fields.required(entries, "MAN_REF_FRAME", file, partial(_axes, metadata))
    if axes not in LOCAL_AXES:
        dv, axes = to_m50(axes, ignition, dv, dv, metadata.frame_epoch)[0], "M50"
    is_frozen = fields.text_of(entries, "MAN_REF_FRAME").upper().endswith("_INERTIAL")
    slugs = convert(kilograms, "kg", "slug")
    return Maneuver(ignition, duration, dv, axes, slugs, location, is_frozen)


def _axes(metadata: Metadata, name: str) -> str:
    if (local := re.sub("_(ROTATING|INERTIAL)$", "", name.upper())) in LOCAL_AXES:
        return local
    try:
        return frame_name(name, has_epoch=metadata.frame_epoch is not None)
    except ValueError as error:
        raise ValueError(f"{error}, or {', '.join(LOCAL_AXES)}") from None
