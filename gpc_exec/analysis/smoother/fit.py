"""One trajectory, how well it fits the marks, and the linear problem whose solution improves it.

The state is a row of states, an unmodelled acceleration of the Orbiter, the IMU's tilt, and a bias
for each kind of mark. A step's noises are a velocity change of the Orbiter alone, one of the target
alone, one of both, and the change in that acceleration.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compool.units import FOOT
from gpc_exec.analysis.smoother.arc import Arc
from gpc_exec.analysis.smoother.marks import KINDS, Marks
from gpc_exec.analysis.smoother.square_root import Chain, triangular
from principal_functions.navigation.covariance_init import covariance_from_uvw
from principal_functions.numerics.arrays import Array, Matrix

ACCELERATION, TILT, BIASES = slice(12, 15), slice(15, 18), 18
OWN_KICK, TARGETS_KICK, SHARED_KICK, WANDER = (slice(i, i + 3) for i in range(0, 12, 3))
WANDER_TIME = 1000.0
"""The unmodelled acceleration's correlation time."""
_JITTER_TIME = 10.0
"""A force of the same size, but which lasts only so long, is allowed for too."""
_SHARED_DENSITY = 2e-8
"""In m²/s³, of the forces that move both vehicles alike. It gives 300 m in three hours."""
_TARGET_SHARE = 1 / 3
"""The error of the target's first state, over that of the Orbiter's relative to it."""
_NIL = 1e-9
_STEPS_AT_A_TIME = 128


class Compared(NamedTuple):
    """Marks of one kind, held against a trajectory."""

    marks: Marks
    residual: Array
    distance: Array
    step: NDArray[np.integer]
    partials: Matrix
    """By the relative state at each end of the mark's step, and by the tilt."""


def prior_sigmas(arc: Arc) -> Array:
    """Of the tilt and the biases."""
    tilt = max(float(np.sqrt(arc.iloads.var_imu_align)), _NIL)
    return np.array([tilt, tilt, tilt, *(KINDS[marks.kind].bias for marks in arc.marks)])


def prior_root(arc: Arc, acceleration: float) -> Matrix:
    """The square root of the information in the first state."""
    sigmas = np.maximum(arc.iloads.sig_update * FOOT, _NIL)
    uvw = covariance_from_uvw(sigmas, arc.iloads.cov_cor_update, arc.first[6:9], arc.first[9:])
    orbit = triangular(np.linalg.inv(np.linalg.cholesky(uvw)))
    root = np.diag(1 / np.concatenate([np.ones(12), np.full(3, acceleration), prior_sigmas(arc)]))
    root[:6, :6], root[6:12, 6:12] = orbit, orbit / _TARGET_SHARE
    return root


def noise_sigmas(arc: Arc, nodes: Array, acceleration: float) -> Matrix:
    """For each step, if the unmodelled acceleration has this sigma."""
    spans = np.diff(nodes)[:, None]
    variances = np.full((len(spans), 12), _NIL**2)
    variances[:, OWN_KICK] = acceleration**2 * spans * _JITTER_TIME
    variances[:, SHARED_KICK] = _SHARED_DENSITY * spans
    variances[:, WANDER] = acceleration**2 * -np.expm1(-2 * spans / WANDER_TIME)
    for burn in arc.burns:
        steps, lasts = steps_of(nodes, burn.times), burn.times[-1] - burn.times[0]
        kick = TARGETS_KICK if burn.is_targets else OWN_KICK
        variances[steps, kick] += burn.sigma**2 * spans[steps] / lasts
    return np.asarray(np.sqrt(variances))


def steps_of(nodes: Array, times: Array) -> slice:
    """Those from the first of these times to the last."""
    first, last = np.searchsorted(nodes, times[[0, -1]] - 1e-5).tolist()
    return slice(first, min(last, len(nodes) - 1))


def compared(marks: Sequence[Marks], nodes: Array, states: Matrix) -> list[Compared]:
    """Between nodes the relative motion is a cubic, which is exact for a steady push."""
    found = []
    for index, each in enumerate(marks):
        step = np.clip(np.searchsorted(nodes, each.time, "right") - 1, 0, len(nodes) - 2)
        h = nodes[step + 1] - nodes[step]
        u = (each.time - nodes[step]) / h
        w = 1 - u
        place = np.stack([w * w * (1 + 2 * u), h * u * w * w, u * u * (1 + 2 * w), -h * u * u * w])
        speed = np.stack([-6 * u * w / h, w * (1 - 3 * u), 6 * u * w / h, u * (1 - 3 * w)])
        weights = np.stack([place.T, speed.T], axis=1)
        ends = np.hstack([states[step, :6], states[step + 1, :6]]).reshape(-1, 4, 3)
        relative = (weights @ ends).reshape(-1, 6)
        residual, by_state, by_tilt, distance = each.compared(relative, states[-1, TILT])
        by_ends = (weights.transpose(0, 2, 1) @ by_state.reshape(-1, 2, 3)).reshape(-1, 12)
        residual = residual - states[-1, BIASES + index]
        found.append(Compared(each, residual, distance, step, np.hstack([by_ends, by_tilt])))
    return found


def linearised(
    arc: Arc, nodes: Array, states: Matrix, fits: Sequence[Compared], weights: Sequence[Array]
) -> Chain:
    """For the correction to these states. A mark's weight is one over its sigma, or zero."""
    spans, (count, size) = np.diff(nodes), states[1:].shape
    push = np.kron(np.stack([spans / 2, np.ones(count)], axis=1)[:, :, None], np.eye(3))
    decay = np.exp(-spans / WANDER_TIME)

    pushes = arc.pushes(nodes)
    pushes[0] += states[:-1, ACCELERATION]
    led = states[:-1].copy()
    led[:, :12] = arc.motion.stepped(states, nodes, pushes, arc.body_axes(nodes[:-1]))
    led[:, ACCELERATION] *= decay[:, None]

    phi = np.tile(np.eye(size), (count, 1, 1))
    phi[:, :12, :12] = arc.motion.transitions(states, nodes)
    phi[:, :6, ACCELERATION] = push * spans[:, None, None]
    phi[:, ACCELERATION, ACCELERATION] *= decay[:, None, None]
    g = np.zeros((count, size, 12))
    g[:, :6, OWN_KICK] = g[:, 6:12, TARGETS_KICK] = g[:, 6:12, SHARED_KICK] = push
    g[:, :6, TARGETS_KICK], g[:, ACCELERATION, WANDER] = -push, np.eye(3)

    rows = _condensed(count, fits, weights)
    before, after = np.zeros((*rows.shape[:2], size)), np.zeros((*rows.shape[:2], size + 1))
    before[:, :, :6], after[:, :, :6], after[:, :, TILT.start :] = np.split(rows, [6, 12], axis=2)
    return Chain(phi, g, led - states[1:], before, after)


def _condensed(count: int, fits: Sequence[Compared], weights: Sequence[Array]) -> Array:
    """However many marks a step has, a few rows say all that they do."""
    width = 15 + len(fits) + 1
    most = np.bincount(np.concatenate([fit.step for fit in fits]), minlength=1).max()
    condensed = np.zeros((count, min(width, most), width))
    for first in range(0, count, _STEPS_AT_A_TIME):
        blocks, steps = [], []
        for index, (fit, weight) in enumerate(zip(fits, weights, strict=True)):
            some = slice(*np.searchsorted(fit.step, [first, first + _STEPS_AT_A_TIME]))
            rows = np.zeros((len(fit.step[some]), width))
            rows[:, :15], rows[:, -1] = fit.partials[some], fit.residual[some]
            rows[:, 15 + index] = 1.0
            blocks.append(rows * weight[some, None])
            steps.append(fit.step[some])
        order = np.argsort(step := np.concatenate(steps), kind="stable")
        taken, starts = np.unique(step[order], return_index=True)
        for k, rows in zip(taken, np.split(np.vstack(blocks)[order], starts[1:]), strict=False):
            rows = triangular(rows) if len(rows) > width else rows
            condensed[k, : len(rows)] = rows
    return condensed
