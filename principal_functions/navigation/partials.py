"""Each measurement as the filter expects it, and its partials B by the 13 states.

Each function fills the whole of `b`, for the Orbiter as the filtered vehicle, and returns the
measurement without its bias. Optics look along their +Z axis, and the radar along its −Z.
"""

import math

from principal_functions.compiler.jit import subroutine
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.protected import arcsine, divide
from principal_functions.numerics.vectors import (
    ZERO,
    Vec,
    along,
    cross,
    dot,
    mat,
    norm,
    rotate,
    scale,
    unit,
    vec,
)


@subroutine
def _carry_forward(phi_patch: Matrix, by_position: Vec, by_velocity: Vec, b: Array) -> None:
    """Turn partials by the state at the mark into those by the state now (STS 83-0006 §4.2.8)."""
    for j in range(6):
        b[j] = 0.0
        for i in range(3):
            b[j] += by_position[i] * phi_patch[i, j] + by_velocity[i] * phi_patch[i + 3, j]
    for j in range(6, 13):
        b[j] = 0.0


@subroutine
def range_partials(phi_patch: Matrix, i_rho: Array, b: Array) -> None:
    """For the range (STS 83-0006 §4.2.8.1)."""
    _carry_forward(phi_patch, scale(-1.0, vec(i_rho)), ZERO, b)
    b[11] = 1.0


@subroutine
def range_rate_partials(
    phi_patch: Matrix, r_rho: Array, v_rho: Array, i_rho: Array, r_rho_mag: float, b: Array
) -> float:
    """For the range rate (STS 83-0006 §4.2.8.1)."""
    line, u_rdot = vec(i_rho), scale(divide(1.0, r_rho_mag), vec(v_rho))
    _carry_forward(phi_patch, cross(line, cross(line, u_rdot)), scale(-1.0, line), b)
    b[12] = 1.0
    return dot(vec(r_rho), u_rdot)


@subroutine
def rend_angle_partials(
    phi_patch: Matrix, m50_to_sensor: Matrix, r_rho: Array, i_rho: Array, i_n: Vec, b: Array
) -> Vec:
    """Partials of an angle about the axis `i_n` (STS 83-0006 §4.2.8.2.1).

    Returns U_M, the line of sight in sensor axes.
    """
    rho_plane = along(vec(r_rho), -dot(vec(r_rho), i_n), i_n)
    by_position = scale(divide(1.0, norm(rho_plane)), unit(cross(rho_plane, i_n)))
    _carry_forward(phi_patch, by_position, ZERO, b)
    return rotate(mat(m50_to_sensor), vec(i_rho))


@subroutine
def shaft_partials(
    phi_patch: Matrix, sensor: Matrix, r_rho: Array, i_rho: Array, b: Array
) -> float:
    """For the radar's shaft angle (STS 83-0006 §4.2.8.2)."""
    u_m = rend_angle_partials(phi_patch, sensor, r_rho, i_rho, mat(sensor)[0], b)
    b[9] = 1.0
    return math.atan2(u_m[1], -u_m[2])


@subroutine
def trunnion_partials(
    phi_patch: Matrix, sensor: Matrix, r_rho: Array, i_rho: Array, b: Array
) -> float:
    """For the radar's trunnion angle (STS 83-0006 §4.2.8.2)."""
    axis = unit(cross(mat(sensor)[0], vec(i_rho)))
    u_m = rend_angle_partials(phi_patch, sensor, r_rho, i_rho, axis, b)
    b[10] = 1.0
    return arcsine(-u_m[0])


@subroutine
def vertical_partials(
    phi_patch: Matrix, sensor: Matrix, r_rho: Array, i_rho: Array, b: Array
) -> float:
    """For the optics' vertical angle (STS 83-0006 §4.2.8.3.1)."""
    u_m = rend_angle_partials(phi_patch, sensor, r_rho, i_rho, scale(-1.0, mat(sensor)[1]), b)
    b[10] = 1.0
    return math.atan2(-u_m[0], u_m[2])


@subroutine
def horizontal_partials(
    phi_patch: Matrix, sensor: Matrix, r_rho: Array, i_rho: Array, b: Array
) -> float:
    """For the optics' horizontal angle (STS 83-0006 §4.2.8.3.1)."""
    u_m = rend_angle_partials(phi_patch, sensor, r_rho, i_rho, scale(-1.0, mat(sensor)[0]), b)
    b[9] = 1.0
    return math.atan2(u_m[1], u_m[2])
