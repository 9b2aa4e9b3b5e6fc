"""The autopilot's clock, and its working memory as kernels see it."""

from typing import Annotated, Any, TypeAlias

from numpy.typing import NDArray

from compool.autopilot import Autopilot
from compool.declare import packed_dtype

CYCLE = 0.08
"""Seconds. It is also the shortest firing."""

DapRecord: TypeAlias = Annotated[NDArray[Any], packed_dtype(Autopilot), 1]
