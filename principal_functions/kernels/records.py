"""How a kernel is given a packed block of COMPOOL."""

from typing import Annotated, Any, TypeAlias

from numpy.typing import NDArray

from compool.declare import packed_dtype
from compool.navigation import Reset, UserParameters
from compool.sensors import Imu, Radar, StarTracker

ImuRecord: TypeAlias = Annotated[NDArray[Any], packed_dtype(Imu), 1]
RadarRecord: TypeAlias = Annotated[NDArray[Any], packed_dtype(Radar), 1]
TrackerRecord: TypeAlias = Annotated[NDArray[Any], packed_dtype(StarTracker), 1]
ResetRecord: TypeAlias = Annotated[NDArray[Any], packed_dtype(Reset), 1]
UppRecord: TypeAlias = Annotated[NDArray[Any], packed_dtype(UserParameters), 1]
