"""The filter's matrix arithmetic.

States 0-2 are position, 3-5 velocity, 6-8 unmodelled acceleration and 9-12 sensor biases.
"""

import math

from principal_functions.compiler.jit import subroutine
from principal_functions.dynamics.coordinates import uvw_to_m50
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.protected import divide
from principal_functions.numerics.vectors import dot, vec

STATES = 13


@subroutine
def phi_e_phi_transpose(
    e: Matrix,
    phi: Matrix,
    r: Array,
    v: Array,
    dt_cov: float,
    tau_unmod_acc_cov: float,
    var_unmod_acc: Array,
    tau_sens: Array,
    var_sens: Array,
) -> None:
    """E ← Φ E Φᵀ + noise (STS 83-0006 §4.2.5, steps 4 to 10c).

    `phi` is Φ's 6×6 corner. The other seven states decay, each on its own, and the acceleration
    also feeds velocity and position.
    """
    phi_unmod_acc = math.exp(-dt_cov / tau_unmod_acc_cov)
    to_velocity = tau_unmod_acc_cov * (1.0 - phi_unmod_acc)
    to_position = tau_unmod_acc_cov * (dt_cov - to_velocity)

    # Only the lower triangle is finished, and then it is mirrored.
    for i in range(STATES):
        _move(phi, to_position, to_velocity, e[i])
    for j in range(6):
        _move(phi, to_position, to_velocity, e[:, j])
    for k in range(3):
        _decay(e, 6 + k, phi_unmod_acc)
    for k in range(4):
        phi_sens = math.exp(-dt_cov / tau_sens[k])
        _decay(e, 9 + k, phi_sens)
        e[9 + k, 9 + k] += var_sens[k] * (1.0 - phi_sens * phi_sens)

    uvw = uvw_to_m50(vec(r), vec(v))
    renewed = 1.0 - phi_unmod_acc * phi_unmod_acc
    for i in range(3):
        for j in range(i + 1):
            for k in range(3):
                e[6 + i, 6 + j] += uvw[i][k] * var_unmod_acc[k] * renewed * uvw[j][k]
    for i in range(STATES):
        for j in range(i):
            e[j, i] = e[i, j]


@subroutine
def _move(phi: Matrix, to_position: float, to_velocity: float, x: Array) -> None:
    """Apply Φ's first six rows to one row or column of E (STS 83-0006 §4.2.5)."""
    r, v = vec(x), (x[3], x[4], x[5])
    for i in range(6):
        from_acceleration = to_position * x[i + 6] if i < 3 else to_velocity * x[i + 3]
        from_r, from_v = (phi[i, 0], phi[i, 1], phi[i, 2]), (phi[i, 3], phi[i, 4], phi[i, 5])
        x[i] = dot(from_r, r) + dot(from_v, v) + from_acceleration


@subroutine
def _decay(e: Matrix, state: int, factor: float) -> None:
    """Scale a state's row and its column (STS 83-0006 §4.2.5)."""
    for k in range(STATES):
        e[state, k] *= factor
        e[k, state] *= factor


@subroutine
def pwrd_flt_noise(e: Matrix, dv_cov: Array, dt_cov: float, var_imu_align: float) -> None:
    """Add the error that a misaligned IMU makes across a burn (STS 83-0006 §4.2.5, step 10d)."""
    dv_squared, half = dot(vec(dv_cov), vec(dv_cov)), 0.5 * dt_cov
    for i in range(3):
        for j in range(3):
            s = var_imu_align * ((dv_squared if i == j else 0.0) - dv_cov[i] * dv_cov[j])
            e[i + 3, j + 3] += s
            e[i, j + 3] += half * s
            e[i + 3, j] += half * s
            e[i, j] += half * half * s


@subroutine
def predicted_variance(e: Matrix, b: Array, eb_copy: Array) -> tuple[float, float]:
    """Set `eb_copy` to E B. Return Bᵀ E B and the position variance (STS 83-0006 §4.2.8.1.2)."""
    bt_e_b = 0.0
    for i in range(STATES):
        total = 0.0
        for j in range(STATES):
            total += e[i, j] * b[j]
        eb_copy[i] = total
        bt_e_b += b[i] * total
    return bt_e_b, e[0, 0] + e[1, 1] + e[2, 2]


@subroutine
def rend_state_and_cov_update(
    e: Matrix,
    eb_copy: Array,
    ms_delq: float,
    delq: float,
    r: Array,
    v: Array,
    unmod_acc_bias: Array,
    sensor_bias: Array,
    unmod_acc_update_flag: bool,
    r_meas: Array,
    v_meas: Array,
) -> None:
    """Take in one residual, with gain E B / MS_DELQ (STS 83-0006 §4.2.8.1.2, step 8b)."""
    weight = divide(1.0, ms_delq)
    for i in range(STATES):
        omega = weight * eb_copy[i]
        for j in range(i, STATES):
            e[j, i] = e[i, j] = e[i, j] - omega * eb_copy[j]

    gain = weight * delq
    for i in range(3):
        r[i] += gain * eb_copy[i]
        r_meas[i] += gain * eb_copy[i]
        v[i] += gain * eb_copy[3 + i]
        v_meas[i] += gain * eb_copy[3 + i]
        if unmod_acc_update_flag:
            unmod_acc_bias[i] += gain * eb_copy[6 + i]
    for k in range(4):
        sensor_bias[k] += gain * eb_copy[9 + k]
