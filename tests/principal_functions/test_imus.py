"""Selection and redundancy management, on samples that the tests make themselves."""

from itertools import combinations

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from compool import Compool
from compool.codes import BURNING
from compool.imus import DESELECTED, MISSING, OFF_ON_ITS_AXIS, OUTVOTED, SOUND
from compool.units import MICRO_G
from iloads import make_iloads
from principal_functions.displays.grammar import IllegalEntry
from principal_functions.displays.imu_align import IMU_ALIGN
from principal_functions.displays.screens import draw
from principal_functions.imus.redundancy import imu_rm
from sops.imus import imus_sop
from sops.samples import SENSOR_PERIOD, RawSamples

COUNT, BIAS = 0.0344, 5000 * MICRO_G


class Bench:
    """Perfect IMUs but for their counts. It is also the operating system."""

    def __init__(self, units=3, **iloads):
        self.iloads = make_iloads({"IMU_UNITS": units, **iloads})
        self.pool, self.raw, self.cycle, self.alarms = Compool(), RawSamples(), 0, []
        self.axes = Rotation.from_rotvec(np.array(self.iloads.imu_skew), degrees=True).as_matrix()
        self.truth, self.errors, self.biases = np.zeros(3), np.zeros((3, 3)), np.zeros((3, 3))
        self.silent, self.frozen, self.largest_step = set(), set(), 0.0
        self.run(SENSOR_PERIOD)

    def gmt(self):
        return 1000 + self.cycle * SENSOR_PERIOD

    def annunciate(self, message):
        self.alarms.append(message.partition(":")[0])

    def key(self, item):
        IMU_ALIGN.items[item].act(self.pool, self.iloads)

    def run(self, seconds, thrust=(0.0, 0.0, 0.0)):
        selected = self.pool.imu.sel_v_m50_cg
        for _ in range(round(seconds / SENSOR_PERIOD)):
            self.cycle += 1
            self.truth += SENSOR_PERIOD * np.array(thrust)
            self.errors += SENSOR_PERIOD * self.biases
            counts = np.round((self.truth @ self.axes + self.errors) / COUNT)
            for i in set(range(self.iloads.imu_units)) - self.silent:
                held = self.raw.imus[i, 1:4] if i in self.frozen else counts[i]
                self.raw.imus[i] = self.gmt(), *held, 1, 1, 0, 0, 0
            before = selected.copy()
            imus_sop(self.pool, self.iloads, self.raw)
            self.largest_step = max(self.largest_step, np.linalg.norm(selected - before))
            if self.cycle % 6 == 0:
                imu_rm(self.pool, self.iloads, self)
        return self

    @property
    def error(self):
        return np.linalg.norm(self.pool.imu.sel_v_m50_cg - self.truth)

    @property
    def status(self):
        return self.pool.imus.imu_status.tolist()


def test_no_two_axes_are_closer_than_36_degrees():
    cosines = [abs(a.T @ b).max() for a, b in combinations([np.eye(3), *Bench().axes], 2)]
    assert np.degrees(np.arccos(cosines)) == pytest.approx(36, abs=0.01)


@pytest.mark.parametrize("units", [2, 3])
@pytest.mark.parametrize("thrust", [0.01, 0.2, 3.0])
def test_the_selection_follows_gentle_and_hard_thrust(units, thrust):
    bench = Bench(units).run(30, thrust * np.array([0.6, -0.48, 0.64]))
    assert bench.error < COUNT
    assert not bench.alarms


@pytest.mark.parametrize("imu", range(3))
@pytest.mark.parametrize("bias", [BIAS, -100 * BIAS])
def test_one_of_three_is_outvoted_and_never_followed(imu, bias):
    bench = Bench()
    bench.biases[imu] = bias, -bias, 0
    bench.run(8, (0.1, 0.2, 0))
    assert bench.status == [OUTVOTED * (i == imu) for i in range(3)]
    assert bench.alarms == [f"IMU {imu + 1} FAIL"]
    assert bench.error < 1.5 * COUNT


def test_a_fault_is_not_followed_across_the_gap_that_old_biases_have_opened():
    bench = Bench()
    bench.biases[:2] = [[30 * MICRO_G] * 3, [-30 * MICRO_G] * 3]
    before = bench.run(600).pool["SEL_V_M50_CG"]
    assert np.linalg.norm(bench.errors[0]) > 1
    bench.biases[2, 0] = BIAS
    assert np.linalg.norm(bench.run(8).pool["SEL_V_M50_CG"] - before) < 0.15
    assert bench.status == [SOUND, SOUND, OUTVOTED]


@pytest.mark.parametrize("imu", range(2))
@pytest.mark.parametrize("axis", range(3))
def test_one_of_two_is_told_by_its_axis(imu, axis):
    bench = Bench(2)
    bench.biases[imu, axis] = BIAS * (-1) ** axis
    assert bench.run(9).status[:2] == [OFF_ON_ITS_AXIS * (i == imu) for i in range(2)]


def test_platforms_that_are_not_skewed_leave_a_dilemma():
    bench = Bench(2, IMU_SKEW=np.zeros((3, 3)))
    bench.biases[1, 0] = BIAS
    assert (bench.run(20).alarms, bench.status) == (["IMU DILEMMA"], [SOUND] * 3)


def test_an_imu_that_sticks_in_a_burn_does_not_get_the_sound_one_failed():
    bench = Bench(2)
    bench.pool.guid.burn_phase, bench.frozen = BURNING, {1}
    assert bench.run(10, 0.3 * bench.axes[0][:, 0]).alarms == ["IMU DILEMMA"]


def test_three_that_all_disagree_are_a_dilemma_which_ends_when_they_agree():
    bench = Bench()
    bench.biases[:, 0] = BIAS
    assert bench.run(10).alarms == ["IMU DILEMMA"]
    bench.biases[:] = 0
    assert (bench.run(200).pool["IMU_DILEMMA"], bench.pool["IMU_DILEMMAS"]) == (False, 1)


def test_the_crew_settles_a_dilemma_and_no_change_of_selection_makes_a_jump():
    bench = Bench(2)
    bench.biases[1] = BIAS
    assert str(draw(bench.run(30).pool, bench.iloads, 21)).count("?") == 2
    bench.biases[:], bench.largest_step = 0, 0.0
    assert np.linalg.norm(bench.errors[1]) > 8
    bench.key(8)
    assert (bench.run(2).status[1], bench.pool["IMU_DILEMMA"]) == (DESELECTED, False)
    with pytest.raises(IllegalEntry, match="IMU 1 is the only one in use"):
        bench.key(7)
    with pytest.raises(IllegalEntry, match="there is no IMU 3"):
        bench.key(9)
    bench.key(8)
    assert (bench.run(9).status, bench.alarms) == ([SOUND] * 3, ["IMU DILEMMA"])
    assert bench.largest_step < 1e-12


def test_a_failed_imu_is_forgiven_by_deselecting_and_reselecting_it():
    bench = Bench()
    bench.errors[0, 0] = 5.0
    assert "↓" in str(draw(bench.run(5).pool, bench.iloads, 21))
    bench.key(7)
    assert bench.run(2).status[0] == OUTVOTED
    bench.key(7)
    assert (bench.run(9).status, bench.error) == ([SOUND] * 3, 0)


@pytest.mark.parametrize("silent", [{0}, {0, 2}, {0, 1, 2}])
def test_velocity_gained_while_data_are_missing_counts_exactly_once(silent):
    bench = Bench().run(3, (0.5, 0, 0))
    bench.silent = silent
    assert bench.run(6, (0, 0.5, 0)).status == [MISSING * (i in silent) for i in range(3)]
    assert bench.pool["T_IMUS"] == pytest.approx(bench.gmt(), abs=1e-6)
    assert ("NO IMU" in bench.alarms) == (len(silent) == 3)
    bench.silent = set()
    assert bench.run(6, (0, 0, 0.5)).status == [SOUND] * 3
    assert bench.error < 2 * COUNT
