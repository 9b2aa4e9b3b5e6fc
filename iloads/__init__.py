"""I-loads, K-loads and constants, each with a unit, an origin and a valid range."""

from iloads.consistency import check_consistency
from iloads.table import Definition, ILoadError, definitions
from iloads.values import ILoads, default_iloads, make_iloads

__all__ = [
    "Definition",
    "ILoadError",
    "ILoads",
    "check_consistency",
    "default_iloads",
    "definitions",
    "make_iloads",
]
