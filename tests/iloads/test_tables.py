"""The tables of defaults, and the checks on a value."""

import dataclasses
import math
import pickle
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
import yaml

import iloads
from iloads import ILoadError, check_consistency, default_iloads, definitions, make_iloads
from scenarios.quantities.units import convert, parse_unit
from sops.simulation.settings import Settings

TYPES = {
    name.lower(): np.ndarray if np.ndim(d.value) else d.kind for name, d in definitions().items()
}


def test_compiled_code_and_python_see_the_same_values():
    loaded = dataclasses.replace(default_iloads(), imu_count=0.25, zonal=np.arange(5.0))
    for each in (loaded, pickle.loads(pickle.dumps(loaded))):
        assert each.record["imu_count"] == each.imu_count == 0.25
        assert each.zonal.tolist() == each.record["zonal"][0, :5].tolist() == [0, 1, 2, 3, 4]
        assert np.shares_memory(each.zonal, each.record)


def test_a_measure_is_not_taken_for_a_whole_number():
    """A default's type is how it is written, so 310 for 310.0 would refuse 310.5."""
    assert [n for n, d in definitions().items() if d.kind is int and d.unit] == []


def test_no_table_defines_a_name_twice():
    for path in (Path(iloads.__file__).parent / "tables").glob("*.yaml"):
        names = Counter(key.value for key, _ in yaml.compose(path.read_bytes()).value)
        assert max(names.values()) == 1, names.most_common(1)


def test_each_has_a_meaning_a_unit_an_origin_and_a_range():
    for name, d in definitions().items():
        assert d.meaning.strip(), name
        assert d.origin in (
            "spec",
            "checklist",
            "SSV",
            "fitted",
            "estimate",
            "CR-162076",
            "CSDL-R-1562",
            "assumption",
        ), name
        assert isinstance(d.unit, str) or len(d.unit) == np.size(d.value), name
        for unit in np.ravel(d.unit):
            parse_unit(str(unit))
        low, high = d.range
        assert -math.inf < low <= high < math.inf, name
        assert isinstance(d.range, list) or TYPES[name.lower()] is bool, f"{name} has no range"


def test_each_default_is_written_and_loaded_as_its_declared_type():
    loaded = default_iloads()
    for name, kind in TYPES.items():
        value, written = getattr(loaded, name), definitions()[name.upper()].value
        assert np.asarray(written).dtype.kind in "bif", f"YAML reads {name} as text"
        assert isinstance(written, bool) == (kind is bool), name
        assert type(value) is (kind if kind in (bool, int, float) else np.ndarray), name


def test_each_range_is_enforced_at_both_ends():
    for name, d in definitions().items():
        if TYPES[name.lower()] is bool:
            continue
        for limit, outwards in zip(d.range, (-math.inf, math.inf), strict=True):
            assert np.all(d.checked(np.full(np.shape(d.value), limit)) == limit)
            with pytest.raises(ILoadError, match=f"{name} must be from"):
                d.checked(np.full(np.shape(d.value), math.nextafter(limit, outwards)))


def test_an_override_changes_one_value_of_one_set():
    given = np.array([1.0, 2.0, 3.0])
    changed = make_iloads({"R_OFFSET_BODY": given})
    given[0] = changed.rcs_thrust[0] = 9.0
    usual = default_iloads()
    assert changed.r_offset_body.tolist() == [1, 2, 3]
    differing = {n for n in TYPES if not np.array_equal(getattr(changed, n), getattr(usual, n))}
    assert differing == {"r_offset_body", "rcs_thrust"}


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("K_UND_WEIGHT", 1, "no I-load named K_UND_WEIGHT"),
        ("K_UND_WGT", math.nan, "must be from"),
        ("DAP_FIRST_CONFIGS", [2, 7.5], "holds whole numbers, not 7.5"),
        ("DMP_I", [0.4, 1], "holds whole numbers"),
        ("K_UND_WGT", [0.2], "takes one number"),
        ("K_UND_WGT", "much", "takes one number"),
        ("K_UND_WGT", 10**400, "takes one number"),
        ("GM_DEG", 2.5, "is a whole number"),
        ("R_OFFSET_BODY", 1.0, "takes 3 numbers"),
        ("R_OFFSET_BODY", [1, 2, [3]], "takes 3 numbers"),
        ("R_OFFSET_BODY", [0, 0, 501], "from -500 to 500 ft, not 501"),
        ("SHUTTLE_FILTER_FLAG", "yes", "is ON or OFF"),
        ("SHUTTLE_FILTER_FLAG", [True], "is ON or OFF"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_value_is_refused_by_name(name, value, cause):
    with pytest.raises(ILoadError, match=cause) as refusal:
        make_iloads({name: value})
    assert refusal.value.names == (name,)


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("GM_DEG", 2, "GM_ORD may not exceed GM_DEG"),
        ("DT_NAV_STATE_PROP", 4.0, "multiple of the 1.92 s"),
        ("COV_COR_UPDATE", [0.9, 0.9, 0, -0.9, 0, 0, 0], "negative variance"),
        ("M_BODY_TO_ST", [np.eye(3), -np.eye(3)], "not a rotation"),
        ("M_BODY_TO_RR", 0.5 * np.eye(3), "not a rotation"),
        ("K_ANG", 0.1, "the rotation by K_ANG"),
        ("OMS_AXIS", [1, 1, 0], "unit vector"),
    ],
)
def test_values_that_cannot_be_flown_together_are_refused(name, value, cause):
    check_consistency(default_iloads())
    with pytest.raises(ILoadError, match=cause) as refusal:
        check_consistency(make_iloads({name: value}))
    assert name in refusal.value.names


def test_the_defaults_describe_the_default_vehicle():
    loaded, world = default_iloads(), Settings()
    pitch = world.vehicle.oms_pitch
    for ours, true in (
        (loaded.imu_count, world.imu.count),
        (loaded.rr_range_count, world.radar.range_count),
        (loaded.rr_rdot_count, world.radar.rate_count),
        (convert(loaded.rr_angle_count, "deg", "rad"), world.radar.angle_count),
        (loaded.st_angle_count, world.star_tracker.count),
        (loaded.r_offset_body, world.radar.antenna),
        (loaded.oms_thrust, world.vehicle.oms_thrust),
        (loaded.oms_axis, (math.cos(pitch), 0, math.sin(pitch))),
        (loaded.rcs_thrust, world.vehicle.rcs_thrust),
    ):
        assert ours == pytest.approx(true)
