"""Array annotations, from which kernels take their compiled signatures."""

from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = Annotated[NDArray[np.float64], np.dtype(np.float64), 1]
Matrix: TypeAlias = Annotated[NDArray[np.float64], np.dtype(np.float64), 2]
Matrices: TypeAlias = Annotated[NDArray[np.float64], np.dtype(np.float64), 3]
IntegerArray: TypeAlias = Annotated[NDArray[np.int64], np.dtype(np.int64), 1]
FlagArray: TypeAlias = Annotated[NDArray[np.bool_], np.dtype(np.bool_), 1]

Record: TypeAlias = Any
"""The element of a one-record array: named fields that Python and kernels both can reach."""


def record_dtype(*fields: str | tuple[Any, ...]) -> np.dtype[Any]:
    """Lay out a record. A bare name is a float; a tuple is a numpy field description."""
    described = [(field, float) if isinstance(field, str) else field for field in fields]
    return np.dtype((np.record, np.dtype(described, align=True)))
