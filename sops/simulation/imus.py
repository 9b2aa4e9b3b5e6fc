"""Two or three IMUs on skewed platforms, each with its own errors."""

from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from compool.imus import MOST_IMUS
from principal_functions.compiler.jit import fusable
from principal_functions.compiler.loop import Call
from principal_functions.numerics.arrays import Matrix, record_dtype
from principal_functions.numerics.quaternions import apply, from_rotation_vector, quat
from principal_functions.numerics.vectors import vec
from sops.samples import CHANNELS, SENSOR_PERIOD, RawSamples
from sops.simulation.environment import draw_imu_errors
from sops.simulation.layout import StateRecord
from sops.simulation.sensors import accumulate_counts, tilted_attitude
from sops.simulation.settings import Imu

_GOOD, _ATTITUDE = (CHANNELS["imu1"].index(name) for name in ("good", "q0"))
_PLATFORMS = record_dtype(
    *(("units", int), "count", "seconds"),
    *((name, float, (MOST_IMUS, 3)) for name in ("bias", "scale")),
    *((name, float, (MOST_IMUS, 4)) for name in ("tilt", "from_m50")),
)
_PlatformsRecord: TypeAlias = Annotated[NDArray[Any], _PLATFORMS, 1]


def start_imus(
    settings: Imu, skews: Matrix, seed: int, world: StateRecord, raw: RawSamples
) -> Call:
    """Give the first samples, and what reads them after each step. `skews` are in degrees."""
    record = np.zeros(1, _PLATFORMS)
    platforms = record[0]
    platforms.units, platforms.count = len(skews), settings.count
    for i, skew in enumerate(np.radians(skews)):
        errors = draw_imu_errors(settings, seed, i)
        platforms.bias[i], platforms.scale[i], platforms.tilt[i] = errors
        platforms.from_m50[i] = from_rotation_vector(vec(-skew))
    read = Call(_read_imus, record, world, raw)
    read()
    platforms.seconds = SENSOR_PERIOD
    return read


@fusable
def _read_imus(record: _PlatformsRecord, world: StateRecord, raw: RawSamples) -> None:
    platforms, state = record[0], world[0]
    for i in range(platforms.units):
        sample, tilt = raw.imus[i], quat(platforms.tilt[i])
        felt = apply(quat(platforms.from_m50[i]), apply(tilt, vec(state.gained)))
        errors = platforms.scale[i], platforms.bias[i], platforms.count
        accumulate_counts(state.platform_velocity[i], felt, platforms.seconds, *errors, sample[1:])
        sample[0], sample[_GOOD] = state.t, 1.0
        tilted_attitude(state, tilt, sample[_ATTITUDE:])
