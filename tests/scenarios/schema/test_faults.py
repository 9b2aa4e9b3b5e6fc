"""The text of a fault."""

import math

import pytest

from scenarios.schema.faults import fault_text, parse_fault
from sops.simulation.faults import SensorFault


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("radar bias range 0.5 kft for 1 min", ("radar", "bias", "range", 500, 60)),
        ("Tracker  DROPOUT", ("tracker", "dropout")),
        ("coas false target", ("coas", "false-target", "horizontal", math.radians(2))),
        ("imu bias z -0.01 ft/s^2", ("imu", "bias", "z", -0.01)),
        ("radar clear rate", ("radar", "clear", "rate")),
    ],
)
def test_a_fault_is_read(text, fault):
    assert parse_fault(text) == SensorFault(*fault)


def test_the_mapping_says_the_same():
    parts = {"for": "9 s", "size": "5 ft", "sensor": "radar", "kind": "bias", "reading": "range"}
    assert fault_text(parts) == "radar bias range 5 ft for 9 s"


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("", "SENSOR KIND"),
        ("radar for 5 s", "SENSOR KIND"),
        ("sonar failed", "is no sensor"),
        ("radar frozn", "did you mean frozen"),
        ("radar bias 5 ft", "say which reading"),
        ("radar bias range", "give the size"),
        ("radar bias range 5 deg", "a length"),
        ("radar bias range 1e300 ft", "must be within"),
        ("radar dropout 60 s", "follows the word 'for'"),
        ("radar dropout for", "expected a number"),
        ("radar dropout for -1 s", "more than 0 s"),
        ("radar failed range", "as a whole"),
        ("radar clear for 5 s", "no duration"),
        ("imu false-target", "tracks nothing"),
        ({"sensor": "radar"}, "needs a `sensor` and a `kind`"),
        ({"sensor": "radar", "kind": "failed", "length": "1 s"}, "no key of a fault"),
        (["radar failed"], "expected one fault"),
    ],
)
def test_a_bad_fault_is_refused_with_its_cause(value, cause):
    with pytest.raises(ValueError, match=cause):
        fault_text(value)
