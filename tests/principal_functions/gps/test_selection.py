"""The vote among GPS receivers."""

import math
from itertools import permutations

import pytest

from principal_functions.gps.selection import mid_value, seconded, vouched_for

LIMITS = (350.0, 1.0)


def state(x=0.0, vz=0.0):
    return [x, 0.0, 0.0, 0.0, 0.0, vz]


@pytest.mark.parametrize(
    ("states", "kept"),
    [
        ([state(), state(50), state(-50)], {0, 1, 2}),
        ([state(), state(300), state(600)], {0, 1, 2}),
        ([state(), state(50), state(5000)], {0, 1}),
        ([state(), state(50), state(vz=1.1)], {0, 1}),
        ([state(), state(50), state(math.nan)], {0, 1}),
        ([state(), state(400), state(800)], set()),
        ([state(), state(350)], {0, 1}),
        ([state(), state(351)], set()),
        ([state()], set()),
    ],
)
def test_a_receiver_needs_a_second_whatever_its_number(states, kept):
    for numbers in permutations(range(3), len(states)):
        candidates = dict(zip(numbers, states, strict=True))
        assert seconded(candidates, LIMITS) == sorted(numbers[i] for i in kept)


def test_the_first_witness_that_singles_out_a_candidate_decides():
    assert vouched_for([0, 1], [1, 2], [0]) == [1]
    assert vouched_for([0, 1], [0, 1], [0]) == [0]
    assert vouched_for([0, 1], [2], [0, 1]) == []
    assert vouched_for([2], [], [], range(3)) == [2]


def test_three_give_the_middle_value_and_two_the_mean():
    assert mid_value([state(1, 9), state(2, 7), state(300, 8)]) == state(2, 8)
    assert mid_value([state(1, 9), state(2, 7)]) == state(1.5, 8)
