import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from compool import Compool
from scenarios.quantities.expressions import constant, parse_expression


@pytest.fixture(scope="module")
def evaluate():
    pool = Compool()
    pool["N_REJECT"], pool["DEL_R_TARG"], pool["R_MEAS_RSS"] = (0, 1, 4, 0), (3000, 0, -4000), 0.5
    pool.cov.e[1, 2] = 7
    return lambda text: parse_expression(text, pool, {"Ti": constant(6000.0, "s")}).read()


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("N_REJECT[2] > 3", True),
        ("n_reject[1] > 3 or not DOING_REND_NAV and 1 < 2 <= 2", True),
        ("norm(DEL_R_TARG)", 5000),
        ("norm(DEL_R_TARG) < 1 nmi", True),
        ("norm(DEL_R_TARG) < 1.5km", False),
        ("R_MEAS_RSS < 501 ft and R_MEAS_RSS > 499 ft and R_MEAS_RSS < 0.6", True),
        ("Ti - 88 min", 720),
        ("Ti − 1.5e1 s", 5985),
        ("Ti \N{EN DASH} 88 min", 720),
        ("TI == 0/01:40:00", True),
        ("2 * Ti / 4", 3000),
        ("Ti / 1 min", 100),
        ("max(abs(DEL_R_TARG[2]), 1 kft)", 4000),
        ("E[1][2] + E[1, 2]", 14),
        ("RR_ROLL < 1°", True),
        ("DISP_DV_MAG > 0 ft/s or DISP_DV_MAG <= 0", False),  # A blank is neither.
        ("DOING_REND_NAV == OFF", True),
        ("1 / 0 > 0", False),
        ("1e3", 1000),
    ],
)
def test_values(evaluate, text, value):
    assert evaluate(text) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("N_REJCT[2]", "did you mean N_REJECT"),
        ("N_REJECT > 3", "needs an index"),
        ("N_REJECT[4]", "from 0 to 3"),
        ("MM_CODE[0]", "only an array"),
        ("MM_CODE = 202", "equality is =="),
        ("Ti > 5 ft", "length"),
        ("RR_RANGE < 5 nm", "ambiguous"),
        ("SCRATCH_PAD", "is text"),
        ("__import__('os')", "may use only"),
        ("Ti.real", "may use only"),
        ("9 ** 9 ** 9", "may use only"),
        ("open(1)", "the functions are"),
        ("1" * 600, "at most 500"),
    ],
)
def test_refusals(evaluate, text, cause):
    with pytest.raises(ValueError, match=cause):
        evaluate(text)


WORDS = "Ti E N_REJECT DEL_R_TARG norm abs min 0 2 1e999 ft min ( ) [ ] , + - * / < == and not \0"


@given(st.lists(st.sampled_from(WORDS.split()), max_size=8).map(" ".join) | st.text(max_size=20))
def test_any_text_gives_one_number_or_a_refusal(evaluate, text):
    with contextlib.suppress(ValueError):
        assert isinstance(float(evaluate(text)), float)
