"""The Orbiter as the station sees it."""

from principal_functions.compiler.jit import kernel
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.attitudes import axes_of, relative_to
from principal_functions.numerics.quaternions import quat
from principal_functions.numerics.vectors import (
    Mat,
    Vec,
    cross,
    dot,
    product,
    rotate,
    scale,
    sub,
    unit,
    vec,
)


@kernel
def pose_from_port(
    positions: Matrix, velocities: Matrix, q: Array, rate: Array, station: Mat, port: Vec
) -> tuple[Vec, Vec, Mat, Vec]:
    """The parts of a Geometry, from the world's state and the station's attitude in LVLH."""
    r, v = vec(positions[1]), vec(velocities[1])
    spin = scale(1.0 / dot(r, r), cross(r, v))
    down, right = unit(scale(-1.0, r)), unit(scale(-1.0, spin))
    axes = product(station, (cross(right, down), right, down))
    to_body, apart = axes_of(quat(q)), sub(vec(positions[0]), r)
    drift = sub(sub(vec(velocities[0]), v), cross(spin, apart))
    return (
        sub(rotate(axes, apart), port),
        rotate(axes, drift),
        relative_to(to_body, axes),
        sub(vec(rate), rotate(to_body, spin)),
    )
