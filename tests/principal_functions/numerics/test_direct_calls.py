"""A kernel's direct entry must answer as numba's own does, whatever it is given."""

import sys

import numba
import numpy as np
import pytest

from gpc_exec import Mission
from principal_functions.kernels import copying
from principal_functions.numerics import linking
from principal_functions.upp.kernels.user_parameters import user_parameters

pytestmark = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="the compiler is off")


@pytest.fixture(scope="module")
def direct():
    Mission.load(record=False)
    return lambda kernel: linking._compiled[id(kernel)][1]


def test_flight_kernels_have_one(direct):
    """Without it all would still be right, so only this test notices a change in numba."""
    for kernel in (copying.copy_state, copying.store, user_parameters):
        assert direct(kernel).__self__[0] is np.ndarray


@pytest.mark.parametrize("k", [2.0, 2, np.float64(2), np.float32(2)])
def test_any_kind_of_number_will_do(direct, k):
    total = np.zeros(3)
    direct(copying.store_sum)(total, np.ones(3), k, np.array([3.0, 5.0, -1.0]))
    assert total.tolist() == [7, 11, -1]


def test_tuples_and_matrices_arrive_whole(direct):
    vector, matrix = np.zeros(3), np.zeros((3, 3))
    direct(copying.store)(vector, (1.0, 2, np.float64(3)))
    direct(copying.copy_rotation)(matrix, np.arange(9.0).reshape(3, 3))
    assert vector.tolist() == [1, 2, 3]
    assert matrix.ravel().tolist() == list(range(9))


@pytest.mark.parametrize(
    "arguments",
    [(), ([0.0] * 3, (1.0, 2.0, 3.0)), (np.zeros(3), (1.0, 2.0)), (np.zeros(3), (1.0, 2.0, None))],
)
def test_wrong_arguments_are_refused(direct, arguments):
    with pytest.raises((TypeError, ValueError)):
        direct(copying.store)(*arguments)


def test_no_reference_is_kept_or_lost(direct):
    to, vector = np.zeros(3), (float(1), 2.5, 3.5)
    before = sys.getrefcount(to), sys.getrefcount(vector)
    for _ in range(100):
        direct(copying.store)(to, vector)
    assert (sys.getrefcount(to), sys.getrefcount(vector)) == before
