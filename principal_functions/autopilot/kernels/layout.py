"""The autopilot's clock, and the blocks of COMPOOL that it works on, as kernels see it."""

from typing import Annotated, Any, TypeAlias

from numpy.typing import NDArray

from compool.autopilot import Autopilot, DapPanel
from compool.declare import packed_dtype
from compool.sensors import Imu

CYCLE = 0.08
"""Seconds. It is also the shortest firing."""

DapRecord: TypeAlias = Annotated[NDArray[Any], packed_dtype(Autopilot), 1]
PanelRecord: TypeAlias = Annotated[NDArray[Any], packed_dtype(DapPanel), 1]
ImuRecord: TypeAlias = Annotated[NDArray[Any], packed_dtype(Imu), 1]
