import numpy as np

from sops.simulation import layout
from sops.simulation.noise import BLOCK, noise_block, stream
from tests.support.world import Bench


def draws(*key):
    return stream(*key).standard_normal(10_000)


def test_a_stream_depends_only_on_its_seed_name_and_block():
    assert np.array_equal(draws(1, "radar", 2), draws(1, "radar", 2))


def test_streams_of_other_names_seeds_and_blocks_are_uncorrelated():
    keys = [(seed, name, n) for seed in (1, 2) for name in layout.NOISE_STREAMS for n in (0, 1)]
    correlation = np.corrcoef([draws(*key) for key in keys])
    assert np.abs(correlation - np.eye(len(keys))).max() < 0.05


def test_adding_a_stream_leaves_the_others_as_they_were():
    before = noise_block(1, {"radar": 4, "tracker": 2}, 0)
    after = noise_block(1, {"radar": 4, "new": 3, "tracker": 2}, 0)
    assert np.array_equal(np.delete(after, [4, 5, 6], axis=1), before)


def test_using_one_sensor_does_not_change_anothers_readings():
    alone, together = Bench(), Bench()
    alone.cmd.ku_ant_ena = together.cmd.ku_ant_ena = True
    together.cmd.st_select = 2
    ranges = [bench.run(30).record(20, "RR_RANGE") for bench in (alone, together)]
    assert together.pool["ST_GOOD"]
    assert np.array_equal(*ranges)


def test_noise_does_not_repeat_from_block_to_block():
    bench = Bench()
    bench.cmd.ku_ant_ena = True
    first = bench.run(30).record(200, "RR_RANGE")
    second = bench.run((BLOCK - 200) * 0.16).record(200, "RR_RANGE")
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.25
