import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import constants as si

from scenarios.quantities.units import convert, duration, is_unit, quantities, quantity


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("246 kft", "m", 246e3 * si.foot),
        ("40 nmi", "m", 40 * si.nautical_mile),
        ("40 NM", "m", 40 * si.nautical_mile),
        ("40 nautical miles", "m", 40 * si.nautical_mile),
        ("40 n.mi.", "m", 40 * si.nautical_mile),
        ("−3 FT", "m", -3 * si.foot),
        ("\N{EN DASH}3e\N{EN DASH}1 ft s\N{EN DASH}1", "m/s", -0.3 * si.foot),
        ("2 Kilometres", "m", 2000),
        ("0.1°", "rad", 0.1 * si.degree),
        ("1000 deg/h", "rad/s", 1000 * si.degree / si.hour),
        ("20 arcsec", "rad", 20 * si.arcsec),
        ("10 ug", "m/s^2", 1e-5 * si.g),
        ("10 µg", "m/s²", 1e-5 * si.g),
        ("10 micro-g", "m/s/s", 1e-5 * si.g),
        ("100 ppm", "", 1e-4),
        ("0.15 %", "", 0.0015),
        (0.5, "", 0.5),
        ("250000 lb", "kg", 250e3 * si.pound),
        ("1 slug", "kg", si.slug),
        ("6000 lbf", "N", 6000 * si.lbf),
        ("1618 m^2", "sq ft", 1618 / si.foot**2),
        ("1 ft/s2", "m s^-2", si.foot),
        ("1 ft^2/s^4", "(m/s^2)^2", si.foot**2),
        ("1.4e16 ft^3/s^2", "km**3/s**2", 1.4e7 * si.foot**3),
        ("1 slug/ft^3", "kg/m3", si.slug / si.foot**3),
        ("2 1/ft", "1/m", 2 / si.foot),
        ("2/ft", "m^-1", 2 / si.foot),
        ("1 deg^2", "rad^2", si.degree**2),
        ("3 fps", "m/s", 3 * si.foot),
        ("3 feet per second", "knots", 3 * si.foot / si.knot),
        ("6 deg/sqrt(h)", "deg/s^0.5", 0.1),
        ("1,234,567 ft", "ft", 1234567),
        ("1,234.5 ft", "ft", 1234.5),
        ("1/02:03:04.5", "s", 93784.5),
        ("-00:30:00", "h", -0.5),
        ("1h30min", "s", 5400),
    ],
)
def test_quantities_agree_with_scipy(text, unit, expected):
    assert quantity(text, unit) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    ("value", "unit", "cause"),
    [
        (600, "ft", "unit is missing.*'600 ft'"),
        ("0.1", "rad", "unit is missing"),
        ("40 nm", "ft", "ambiguous.*nmi"),
        ("1 Mm", "ft", "unknown unit"),
        ("1 deg", "", "an angle, but a plain number"),
        ("1 Hz", "rad/s", "cannot convert"),
        ("6000 lb", "lbf", "pounds of force are lbf"),
        ("90 m", "s", "minutes are min"),
        ("5 fet", "ft", "did you mean feet"),
        ("1,500 ft", "ft", "write 1500 or 1.500"),
        ("0,5 ft", "ft", "decimals take a point"),
        ("1 500 ft", "ft", "one number"),
        ("1 kg/m s", "kg/m/s", "ambiguous"),
        ("1:30", "s", "ambiguous"),
        ("00:61:00", "s", "out of range"),
        ("1/24:00:00", "s", "out of range"),
        ("NaN ft", "ft", "finite"),
        (math.inf, "", "finite"),
        ("1e999999999 ft", "ft", "finite"),
        ("1e308 nmi", "ft", "finite"),
        (True, "", "expected a number"),
        (None, "ft", "not nothing"),
    ],
)
def test_a_doubtful_quantity_is_refused_with_its_cause(value, unit, cause):
    with pytest.raises(ValueError, match=cause):
        quantity(value, unit)


@pytest.mark.parametrize(
    "value",
    [
        "[0, -1.5, 600] ft",
        "0, -1.5, 600 ft",
        "0,-1.5,600ft",
        "[0 -1.5 600] ft",
        "0 m, -18 in, 0.6 kft",
        ["0 ft", "-1.5 ft", "0.6 kft"],
    ],
)
def test_vectors(value):
    assert quantities(value, "ft") == [0, -1.5, 600]


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("0, 0, 600", "unit is missing"),
        ([0, 0, "600 ft"], "unit is missing"),
        ("1 km, 2, 3 ft", "unit is missing"),
        ("1,000, 600 ft", "ambiguous"),
        ("100,200,300 ft", "ambiguous"),
        ("[1 m, 2] ft", "only numbers"),
        ("1,, 3 ft", "number is missing"),
    ],
)
def test_a_doubtful_vector_is_refused(value, cause):
    with pytest.raises(ValueError, match=cause):
        quantities(value, "ft")


def test_equal_durations_are_exactly_equal():
    assert {duration(text) for text in ("1 h", "60min", "3600", "3600 s", "01:00:00")} == {3600}
    assert duration("1.1 h") == duration("66 min") == 3960
    assert duration("-1.5 h") == -5400


def test_convert_takes_numbers_and_arrays():
    assert convert(0.3048, "m", "ft") == 1
    assert convert(np.array([1.0, 2.0]), "ft", "m") == pytest.approx([0.3048, 0.6096])


def test_is_unit():
    assert all(map(is_unit, ["", "1/ft", "ft^2/s^4", "%"]))
    assert not any(map(is_unit, ["nm", "furlong", "ft/", "ft^", "10"]))


PIECES = [*"0129.,:/^-e()[] *;_", "ft", "s", "h", "min", "deg", "sqrt", "nan", "²", "1e300"]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES)).map("".join) | st.text(), st.sampled_from(["", "ft", "s"]))
def test_any_text_gives_finite_numbers_or_a_clean_error(text, unit):
    with suppress(ValueError):
        assert math.isfinite(quantity(text, unit))
    with suppress(ValueError):
        assert all(map(math.isfinite, quantities(text, unit)))
