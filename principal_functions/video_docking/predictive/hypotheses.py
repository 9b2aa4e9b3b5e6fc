"""A bank of twelve-state filters, each with its own guess at how the target lies and turns.

One filter cannot hold two readings of a ring, or a twist that may be anything. So several run side
by side, and each gains or loses odds by how well it foretold the last picture. The likeliest is
flown. Between cycles it is ESTATE, A_TARGET, TARGET_RATE and VIDEO_P; the others are RIVALS.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from compool.video_docking import VideoGuidance
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.video_docking.estimator import STATES
from principal_functions.video_docking.predictive.pictures import Picture
from principal_functions.video_docking.rotations import turns

_POSE = np.array([0, 1, 2, 6, 7, 8])
"""The states on which a picture depends."""
_TRIALS = math.sqrt(3) * np.array(
    [
        a * first + b * second
        for first, second in itertools.combinations(np.eye(6), 2)
        for a, b in itertools.product((1, -1), repeat=2)
    ]
)
"""Sixty errors of pose, with unit covariance. Each is in two states, so that products show."""
_NOISE_MARGIN = 1.5
"""On a picture's variance, for what the model leaves out."""
_WORST_FIT = 40.0
"""The chi-squared, of up to six degrees, beyond which a picture does not fit."""
_LEAST_LOG_ODDS = -30.0
_TUMBLE_NOISE = 1e-10
"""Growth of the variance of the target's rate, in rad²/s³."""


@dataclass
class Hypotheses:
    """Each array has a row for each hypothesis. An attitude's error is a rotation in M50."""

    motion: Array
    """The chaser's position and velocity."""
    attitude: Array
    rate: Array
    p: Array
    log_odds: Array

    @classmethod
    def load(cls, video: VideoGuidance) -> "Hypotheses":
        rivals = video.rivals[: max(video.rival_count, 0)]
        first = 0.0, *np.zeros(6), *video.target_rate, *video.a_target.flat
        rows = np.vstack([np.concatenate([first, video.video_p.ravel()]), rivals])
        log_odds, offset, rate, attitude, p = np.split(rows, (1, 7, 10, 19), axis=1)
        attitude, p = attitude.reshape(-1, 3, 3), p.reshape(-1, STATES, STATES)
        return cls(video.estate + offset, attitude, rate, p, log_odds[:, 0])

    def store(self, video: VideoGuidance) -> None:
        """Drop the hopeless. Rivals keep offsets, so that dead reckoning carries them too."""
        best, *others = np.argsort(-self.log_odds, kind="stable").tolist()
        log_odds = self.log_odds - self.log_odds[best]
        kept = [i for i in others if log_odds[i] > _LEAST_LOG_ODDS]
        parts = log_odds, self.motion - self.motion[best], self.rate, self.attitude, self.p
        rows = np.hstack([part.reshape(len(log_odds), -1) for part in parts])
        video.rivals[: len(kept)], video.rivals[len(kept) :] = rows[kept], 0.0
        video.rival_count, video.estate[:] = len(kept), self.motion[best]
        video.a_target[:], video.target_rate[:] = self.attitude[best], self.rate[best]
        video.video_p[:] = self.p[best]

    def advance(self, dt: float, velocity_variance: float) -> None:
        """Dead reckoning has already moved the first, so the others move only relative to it."""
        self.motion[:, :3] += dt * (self.motion[:, 3:] - self.motion[0, 3:])
        turn = turns(dt * self.rate)
        self.attitude = self.attitude @ turn.swapaxes(1, 2)
        transition = np.tile(np.eye(STATES), (len(turn), 1, 1))
        transition[:, :3, 3:6], transition[:, 6:9, 6:9] = dt * np.eye(3), turn
        transition[:, 6:9, 9:] = dt / 2 * (np.eye(3) + turn)
        noise = np.diag(np.repeat([0.0, velocity_variance, 0.0, _TUMBLE_NOISE * dt], 3))
        self.p = transition @ self.p @ transition.swapaxes(1, 2) + noise

    def forget_roll(self) -> None:
        """For an aid that shows none, lest a growing doubt in roll swamp that in pitch and yaw."""
        axis, keep = self.attitude[:, 0], np.tile(np.eye(STATES), (len(self.p), 1, 1))
        keep[:, 6:9, 6:9] -= axis[:, :, None] * axis[:, None, :]
        self.p = keep @ self.p @ keep

    def update(self, picture: Picture, a_chaser: Matrix) -> bool:
        """A sigma-point update. Returns False, and changes nothing, if the picture fits none.

        A ring seen face on changes as the square of its tilt. Partials would call that no change.
        """
        p_pose = self.p[:, _POSE]
        root = np.linalg.cholesky(p_pose[:, :, _POSE] + 1e-10 * np.eye(6))
        errors = _TRIALS @ root.swapaxes(1, 2)
        position = self.motion[:, None, :3] + errors[..., :3]
        attitude = self.attitude[:, None] @ turns(-errors[..., 3:])
        expected = picture.expected(position @ a_chaser.T, attitude @ a_chaser.T)
        mean = expected.mean(axis=1)
        scatter = expected - mean[:, None]
        weighted = scatter.swapaxes(1, 2) / len(_TRIALS)
        spread = weighted @ scatter + np.diag(_NOISE_MARGIN * picture.sigmas**2)
        shared = weighted @ _TRIALS @ np.linalg.solve(root, p_pose)

        inverse, residual = np.linalg.inv(spread), picture.measured - mean
        misfit = np.einsum("ni,nij,nj->n", residual, inverse, residual)
        if not misfit.min() < _WORST_FIT:
            return False
        gain = shared.swapaxes(1, 2) @ inverse
        change, reduced = (gain @ residual[..., None])[..., 0], self.p - gain @ shared
        self.motion, self.rate = self.motion + change[:, :6], self.rate + change[:, 9:]
        self.attitude = self.attitude @ turns(-change[:, 6:9])
        self.p = (reduced + reduced.swapaxes(1, 2)) / 2
        self.log_odds = self.log_odds - (misfit + np.linalg.slogdet(spread)[1]) / 2
        return True

    def doubts(self, ahead: float, has_roll: bool) -> tuple[float, float]:
        """The first's RMS error over the bank: in its attitude `ahead` seconds on, and its rate."""
        weights = np.exp(self.log_odds - self.log_odds.max())
        weights /= weights.sum()
        later = self.attitude @ turns(-ahead * self.rate)
        reach = np.hstack([np.eye(3), ahead * np.eye(3)])
        p_later, p_rate = reach @ self.p[:, 6:, 6:] @ reach.T, self.p[:, 9:, 9:]
        shown, apart = np.eye(3), ((later - later[0]) ** 2).sum(axis=2)
        if not has_roll:
            shown -= np.outer(self.attitude[0, 0], self.attitude[0, 0])
        squares = (
            (shown * p_later).sum(axis=(1, 2))
            + (apart.sum(axis=1) / 2 if has_roll else apart[:, 0]),
            (shown * p_rate).sum(axis=(1, 2)) + (((self.rate - self.rate[0]) @ shown) ** 2).sum(1),
        )
        attitude, rate = (math.sqrt(max(weights @ square, 0.0)) for square in squares)
        return attitude, rate
