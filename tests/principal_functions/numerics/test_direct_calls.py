"""A kernel's direct entry must answer as numba's own does, whatever it is given."""

import sys

import numba
import numpy as np
import pytest

from compool import Compool
from gpc_exec import Mission
from principal_functions.guidance.kernels.attitude import swing
from principal_functions.kernels.coordinates import m50_to_sensor
from principal_functions.numerics import linking
from principal_functions.upp.kernels.user_parameters import user_parameters
from sops.kernels.decoding import decode_imu

pytestmark = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="the compiler is off")


@pytest.fixture(scope="module")
def direct():
    Mission.load(record=False)
    return lambda kernel: linking._compiled[id(kernel)][1]


def level():
    return np.array([1.0, 0.0, 0.0, 0.0])


def test_flight_kernels_have_one(direct):
    """Without it all would still be right, so only this test notices a change in numba."""
    for kernel in (decode_imu, swing, user_parameters):
        assert direct(kernel).__self__[0] is np.ndarray


@pytest.mark.parametrize("count", [2.0, 2, np.float64(2), np.float32(2)])
def test_any_kind_of_number_will_do_and_a_record_is_written_in_place(direct, count):
    pool = Compool()
    direct(decode_imu)(np.array([9.0, 3.0, 5.0, -1.0, *level()]), count, pool.record)
    assert (pool["T_IMUS"], *pool["SEL_V_M50_CG"]) == (9, 6, 10, -2)


def test_tuples_and_matrices_arrive_whole(direct):
    q, matrix = level(), np.zeros((3, 3))
    direct(swing)((0.0, 1, np.float64(0)), np.array([1.0, 0.0, 0.0]), q)
    direct(m50_to_sensor)(np.arange(9.0).reshape(3, 3), level(), matrix)
    assert q == pytest.approx(np.array([1, 0, 0, 1]) / np.sqrt(2))
    assert matrix.ravel().tolist() == list(range(9))


@pytest.mark.parametrize(
    "arguments",
    [
        (),
        ((1.0, 0.0, 0.0), [1.0] * 3, level()),
        ((1.0, 0.0), np.ones(3), level()),
        ((1.0, 0.0, None), np.ones(3), level()),
    ],
)
def test_wrong_arguments_are_refused(direct, arguments):
    with pytest.raises((TypeError, ValueError)):
        direct(swing)(*arguments)


def test_no_reference_is_kept_or_lost(direct):
    axis, sample, record = (float(1), 0.0, 0.0), np.ones(8), Compool().record
    before = [*map(sys.getrefcount, (axis, sample, record))]
    for _ in range(100):
        direct(swing)(axis, sample, level())
        direct(decode_imu)(sample, 1.0, record)
    assert [*map(sys.getrefcount, (axis, sample, record))] == before
