"""What moved the Orbiter that nobody told of: a wandering acceleration, and burns.

Both are judged by how likely they make the marks. A burn must do better than the best wandering
acceleration could without it, so a leak or a poor gravity field is not taken for many burns.
"""

import math
from typing import NamedTuple

import numpy as np

from gpc_exec.analysis.smoother.arc import Arc
from gpc_exec.analysis.smoother.fit import OWN_KICK, noise_sigmas, prior_root
from gpc_exec.analysis.smoother.square_root import Chain, Filtered
from principal_functions.numerics.arrays import Array, Matrix

USUAL_ACCELERATION, MOST_BURNS = 1e-5, 40
_LEAST, _MOST, _STRIDE, _DOUBT = math.log(1e-8), math.log(1e-2), math.log(3), math.log(5)
"""Of the logarithm of the acceleration's sigma: its limits, a step of the search, and its sigma."""
_BURN_SIGMA = 1.0
"""In m/s, of a burn before it is measured."""
_CONVINCING, _WORTH_A_TRY = 8.0, -12.0
"""Logarithms of how many times likelier a burn makes the marks."""
_NEAR = 15
"""Steps by which a burn may be moved, once others have been found."""


class Forces(NamedTuple):
    acceleration: float = USUAL_ACCELERATION
    """Its sigma on each axis, in m/s²."""
    burns: tuple[int, ...] = ()
    """The steps in which there was one."""


class Search:
    """On one linear problem, whose first state is `offset` from the one that was given."""

    def __init__(self, arc: Arc, nodes: Array, chain: Chain, offset: Array) -> None:
        self._arc, self._nodes, self._chain, self._offset = arc, nodes, chain, offset
        self._likelihoods: dict[Forces, float] = {}
        self._latest: tuple[Forces, Filtered] | None = None

    def filtered(self, forces: Forces) -> Filtered:
        if self._latest is None or self._latest[0] != forces:
            root = prior_root(self._arc, forces.acceleration)
            prior = np.column_stack([root, -root @ self._offset])
            self._latest = forces, self._chain.filtered(prior, self._sigmas(forces))
        return self._latest[1]

    def best(self, forces: Forces) -> Forces:
        forces = self.tuned(forces)
        for burn in forces.burns:
            forces = self._moved(forces, burn)
        while len(forces.burns) < MOST_BURNS:
            evidence = self._evidence(forces)
            if evidence[step := int(evidence.argmax())] < _WORTH_A_TRY or step in forces.burns:
                break
            tried = self.tuned(forces._replace(burns=(*forces.burns, step)))
            if self._likelihood(tried) < self._likelihood(forces) + _CONVINCING:
                break
            forces = tried
        return forces._replace(burns=tuple(sorted(forces.burns)))

    def _moved(self, forces: Forces, burn: int) -> Forces:
        """With that burn in its best step, or without it if it is no longer needed."""
        others = forces._replace(burns=tuple(step for step in forces.burns if step != burn))
        first = max(burn - _NEAR, 0)
        evidence = self._evidence(others)[first : burn + _NEAR + 1]
        if evidence.max() < _CONVINCING:
            return others
        return others._replace(burns=(*others.burns, first + int(evidence.argmax())))

    def tuned(self, forces: Forces) -> Forces:
        def at(place: float) -> Forces:
            return forces._replace(acceleration=USUAL_ACCELERATION * math.exp(place * _STRIDE))

        # On a fixed ladder of sizes, so that one round of the fit agrees with the next.
        rung = float(round(2 * math.log(forces.acceleration / USUAL_ACCELERATION) / _STRIDE)) / 2
        for stride in (1.0, -1.0, 0.5, -0.5):
            while _LEAST < math.log(at(rung + stride).acceleration) < _MOST:
                if self._likelihood(at(rung + stride)) <= self._likelihood(at(rung)):
                    break
                rung += stride
        return at(rung)

    def _likelihood(self, forces: Forces) -> float:
        if forces not in self._likelihoods:
            surprise = math.log(forces.acceleration / USUAL_ACCELERATION) / _DOUBT
            self._likelihoods[forces] = self.filtered(forces).log_likelihood - surprise**2 / 2
        return self._likelihoods[forces]

    def _sigmas(self, forces: Forces) -> Matrix:
        sigmas = noise_sigmas(self._arc, self._nodes, forces.acceleration)
        steps = list(forces.burns)
        sigmas[steps, OWN_KICK] = np.hypot(sigmas[steps, OWN_KICK], _BURN_SIGMA)
        return sigmas

    def _evidence(self, forces: Forces) -> Array:
        """For a burn in each step. One smoothing gives it for all, from their small kicks."""
        smoothed = self._chain.smoothed(self.filtered(forces))
        variance = self._sigmas(forces)[:, OWN_KICK.start, None] ** 2
        pull = smoothed.noises[:, OWN_KICK] / variance
        learnt = np.eye(3) - smoothed.noise_covariances[:, OWN_KICK, OWN_KICK] / variance[:, None]
        information, axes = np.linalg.eigh(learnt / variance[:, None])
        information = np.maximum(information, 0.0) + _BURN_SIGMA**-2
        along = np.einsum("kij,ki->kj", axes, pull)
        evidence = (along**2 / information - np.log(information * _BURN_SIGMA**2)).sum(axis=1) / 2
        evidence[list(forces.burns)] = -np.inf
        return np.asarray(evidence)
