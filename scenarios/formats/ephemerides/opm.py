"""CCSDS Orbit Parameter Messages."""

import math

import numpy as np

from scenarios.formats.ephemerides import ccsds
from scenarios.formats.ephemerides.state import OrbitState, check_outside_earth
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location


def read(text: str, file: str) -> OrbitState:
    """Read the state and spacecraft parameters. Elements, covariance and maneuvers are not used."""
    message, entries = ccsds.parse(text, file)
    metadata = ccsds.read_metadata(entries, file)
    epoch = ccsds.required(entries, "EPOCH", file, lambda time: Epoch.parse(time, metadata.scale))
    vector = message.segment.data.state_vector
    state = np.array([vector.x, vector.y, vector.z, vector.x_dot, vector.y_dot, vector.z_dot])
    location = Location(file, next(entry.line for entry in entries if entry.key == "X"))
    try:
        check_outside_earth(math.hypot(*state[:3]), "kilometres")
    except ValueError as error:
        raise InputError(str(error), location) from None
    properties = ccsds.drag_properties(entries, file)
    return OrbitState(metadata.name, epoch, *metadata.to_m50(epoch, state), location, *properties)
