"""The attitude in which a rigid body begins."""

import numpy as np

from principal_functions.numerics.arrays import Array
from principal_functions.numerics.quaternions import (
    apply,
    from_matrix,
    from_rotation_vector,
    multiply,
    put_quat,
    quat,
)
from principal_functions.numerics.vectors import ZERO, add, mat, vec
from sops.simulation.frames import lvlh_axes
from sops.simulation.sensors import read_imu
from sops.simulation.settings import Triple
from sops.simulation.world import World


def place_in_lvlh(world: World, angles: Triple, rate: Triple, imu: Array) -> None:
    """Turn it from its own LVLH axes by pitch, yaw and then roll, and let it turn with them."""
    state, r, v = world.state[0], world.r[0], world.v[0]
    q = from_matrix(mat(lvlh_axes(np.concatenate([r, v]))))
    for turn in np.diag(angles)[[1, 2, 0]]:
        q = multiply(from_rotation_vector(vec(-turn)), q)
    put_quat(state.q_m50_body, q)
    state.body_rate = add(apply(quat(state.q_m50_body), vec(np.cross(r, v) / (r @ r))), rate)
    read_imu(world.environment[0], state, ZERO, 0.0, imu)
