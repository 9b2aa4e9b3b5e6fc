from pkgutil import resolve_name

import pytest

from iloads import make_iloads
from principal_functions import fcos
from sops.samples import CHANNELS, RawSamples
from sops.sensors import FALLIBLE, SENSORS, VIDEO_CAMERAS, fitted_sensors
from sops.simulation.layout import ENVIRONMENT


@pytest.mark.parametrize("name", FALLIBLE)
def test_faults_name_only_what_is_sampled(name):
    row = FALLIBLE[name]
    named = {*row.readings, *(r.flag for r in row.readings.values() if r.flag)}
    named |= {field for field, _ in row.heads.values()}
    assert named <= set(CHANNELS[row.channel])
    counts = {r.count for r in row.readings.values() if isinstance(r.count, str)}
    assert counts <= set(ENVIRONMENT.names)


@pytest.mark.parametrize("row", SENSORS, ids=lambda row: row.channel)
def test_a_row_has_a_time_tag_and_a_sop_that_something_schedules(row):
    assert row.fields[0] == "time"
    assert callable(resolve_name(row.sop.function))
    assert row.sop.resident or row.sop.name in vars(fcos).values()
    assert row.title or not (row.marks or row.lock)


def test_no_two_rows_share_a_channel():
    assert len(CHANNELS) == sum(row.copies for row in SENSORS)


@pytest.mark.parametrize("system", VIDEO_CAMERAS)
def test_a_docking_adds_a_gyro_and_its_own_camera(system):
    fitted = fitted_sensors(make_iloads({"VIDEO_SYSTEM": system}))
    assert [row.channel for row in fitted if row.fitted] == ["gyro", VIDEO_CAMERAS[system]]


def test_several_imus_take_the_place_of_the_one():
    channels = {c for row in fitted_sensors(make_iloads({"IMU_UNITS": 3})) for c in row.channels}
    assert {c for c in channels if "imu" in c} == {"imu1", "imu2", "imu3"}


def test_a_sensors_copies_are_the_rows_of_one_array():
    raw = RawSamples()
    raw.write("gps2", {"x": 7.0})
    assert raw.gps[:, 1].tolist() == [0.0, 7.0, 0.0]
