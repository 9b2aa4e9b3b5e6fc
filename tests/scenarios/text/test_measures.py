import pytest
from astropy import units as u

from gpc_exec import InputError
from scenarios.text.measures import amount, converted, unit, units_of

FOOT = u.imperial.ft


@pytest.mark.parametrize(
    ("name", "size"),
    {
        "ft": FOOT,
        "ft/s": FOOT / u.s,
        "ft/s²": FOOT / u.s**2,
        "ft²": FOOT**2,
        "kft": 1000 * FOOT,
        "nmi": u.imperial.nmi,
        "in": u.imperial.inch,
        "lb": u.imperial.lb,
        "lbf": u.imperial.lbf,
    }.items(),
)
def test_each_unit_converts_as_astropys_does(name, size):
    with units_of("si"):
        assert converted(3.0, name) == pytest.approx((3 * size).to_value(unit(name)))


def test_a_small_value_keeps_its_figures_and_the_environment_gives_the_default(monkeypatch):
    assert amount(1200.4, "ft") == "1,200 ft"
    monkeypatch.setenv("GPC_UNITS", "SI")
    assert [amount(feet, "ft") for feet in (120, 0.4, 0)] == ["36.6 m", "0.12 m", "0.0 m"]
    assert amount(2.04, "deg", 1) == "2.0 deg"
    monkeypatch.setenv("GPC_UNITS", "metric")
    with pytest.raises(InputError, match="GPC_UNITS: the units are us or si"):
        amount(1, "ft")
