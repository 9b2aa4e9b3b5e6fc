import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from principal_functions.numerics import quaternions, vectors
from principal_functions.numerics.protected import arcsine, divide, square_root

RANDOM = np.random.default_rng(1)
TURNS = [*RANDOM.normal(size=(10, 3)), *(3.1 * np.eye(3)), np.zeros(3), np.full(3, 1e-12)]
A, B = RANDOM.normal(size=(2, 3, 3))


@pytest.mark.verifies("STS 83-0006 §3.5")
def test_protected_operations_never_halt():
    assert [divide(6.0, -3.0), divide(1.0, 0.0), divide(0.0, -0.0)] == [-2.0, 0.0, 0.0]
    assert [square_root(9.0), square_root(-1e-30)] == [3.0, 0.0]
    assert [arcsine(x) for x in (1.0001, -7.0, 0.5)] == [math.pi / 2, -math.pi / 2, math.asin(0.5)]
    assert vectors.unit(vectors.ZERO) == vectors.ZERO


@pytest.mark.verifies("STS 83-0006 §3.5")
def test_protection_does_not_hide_a_ruined_number():
    assert np.isnan([divide(1.0, math.nan), square_root(math.nan), arcsine(math.nan)]).all()


def test_vectors_agree_with_numpy():
    a, b, m = vectors.vec(A[0]), vectors.vec(B[0]), vectors.mat(A)
    for ours, numpys in [
        (vectors.cross(a, b), np.cross(a, b)),
        (vectors.unit(a), A[0] / np.linalg.norm(a)),
        (vectors.combine(2.0, a, -3.0, b), 2 * A[0] - 3 * B[0]),
        (vectors.rotate(m, b), A @ b),
        (vectors.rotate_back(m, b), A.T @ b),
        (vectors.product(m, vectors.transpose(vectors.mat(B))), A @ B.T),
    ]:
        assert np.array(ours) == pytest.approx(numpys, abs=1e-14)


@pytest.mark.parametrize("turn", TURNS)
def test_quaternions_agree_with_scipy(turn):
    true, q = Rotation.from_rotvec(turn), quaternions.from_rotation_vector(turn)
    other = quaternions.conjugate(quaternions.from_rotation_vector(A[1]))
    both = true * Rotation.from_rotvec(A[1]).inv()
    assert quaternions.apply(quaternions.multiply(q, other), B[0]) == pytest.approx(
        both.apply(B[0])
    )

    stored = np.empty(4)
    quaternions.put_quat(stored, quaternions.from_matrix(true.as_matrix()))
    assert abs(stored @ q) == pytest.approx(1, abs=1e-14)
    for sign in (1, -1):
        assert quaternions.to_rotation_vector(sign * stored) == pytest.approx(true.as_rotvec())
