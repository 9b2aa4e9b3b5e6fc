"""The world's arithmetic when another simulator moves the vehicles."""

from principal_functions.compiler.jit import kernel
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.quaternions import (
    conjugate,
    from_matrix,
    multiply,
    put_quat,
    quat,
    to_rotation_vector,
)
from principal_functions.numerics.vectors import add, mat, put, scale, vec
from sops.simulation.layout import EnvironmentRecord, StateRecord
from sops.simulation.motion import thrust, turn, vent
from sops.simulation.sensors import read_imu


@kernel
def place(world: StateRecord, states: Matrix, m50_to_body: Matrix) -> None:
    """`states` has a row for each vehicle."""
    state = world[0]
    for vehicle in range(2):
        put(state.r[vehicle], vec(states[vehicle]))
        put(state.v[vehicle], vec(states[vehicle, 3:]))
    put_quat(state.q_m50_body, from_matrix(mat(m50_to_body)))


@kernel
def sense_step(
    environment: EnvironmentRecord,
    world: StateRecord,
    before: StateRecord,
    gained: Array,
    h: float,
    imu: Array,
) -> None:
    """Read the IMU again, over the step from `before` to where the vehicle has been placed."""
    state, old = world[0], before[0]
    turned = multiply(quat(old.q_m50_body), conjugate(quat(state.q_m50_body)))
    put(state.body_rate, scale(1.0 / h, to_rotation_vector(turned)))
    put(state.sensed_velocity, vec(old.sensed_velocity))
    read_imu(environment[0], state, vec(gained), h, imu)


@kernel
def coming_force(environment: EnvironmentRecord, copy: StateRecord, h: float, force: Array) -> None:
    """The mean force of the engines and the vent over the next step. It spoils the state."""
    env, state = environment[0], copy[0]
    if state.is_rigid:
        state.rcs_on_time[:] = 0.0
    mass = state.mass
    acceleration = add(thrust(env, state, h), vent(env, state, h))
    put(force, scale(0.5 * (mass + state.mass), acceleration))


@kernel
def steer(environment: EnvironmentRecord, model: StateRecord, q_cmd: Array, h: float) -> None:
    """Turn a model of the simple vehicle one step towards `q_cmd`."""
    state = model[0]
    put_quat(state.q_cmd, quat(q_cmd))
    turn(environment[0], state, h)
