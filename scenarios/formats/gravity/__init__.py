"""Gravity fields: ICGEM's, EGM's plain rows, GMAT's and STK's, told apart by content."""

import os

from compool.units import FOOT
from principal_functions.dynamics.force_model import MAX_DEGREE
from scenarios.formats.gravity.terms import (
    MU_RANGE,
    RADIUS_RANGE,
    Coefficients,
    Term,
    gravity_field,
)
from scenarios.formats.table import Holds, reader_for
from scenarios.text.decoding import read_text
from scenarios.text.errors import InputError, Location
from sops.simulation.earth import GravityField

__all__ = ["MU_RANGE", "RADIUS_RANGE", "Term", "gravity_field", "read_gravity"]


def read_gravity(
    path: str | os.PathLike[str],
    degree: int | None = None,
    mu: float | None = None,
    radius: float | None = None,
) -> GravityField:
    """Read as far as `degree`, or else as far as the file and MAX_DEGREE allow.

    `mu` and `radius`, in feet, override the file's. If neither gives them, they are EGM96's.
    """
    file, text = os.fspath(path), read_text(path)
    reader = reader_for(text, file, Holds.GRAVITY, otherwise="gravity field")
    found: Coefficients = reader.read_coefficients(text, file)
    if found.mu and not mu:
        mu = found.mu.value(FOOT**3, MU_RANGE)
    if found.radius and not radius:
        radius = found.radius.value(FOOT, RADIUS_RANGE)
    if degree is None and found.degree:  # So that a file cut short is noticed.
        degree = int(min(found.degree.value(), MAX_DEGREE))
    try:
        return gravity_field(found.terms, degree, mu, radius)
    except ValueError as fault:
        raise InputError(str(fault), Location(file)) from None
