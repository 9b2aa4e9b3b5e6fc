import math

import pytest

from scenarios.text.formatting import significant


@pytest.mark.parametrize(
    ("number", "text"),
    [(6213.4, "6,213"), (-0.012345, "−0.0123"), (0, "0"), (2.5e-9, "2.5e−09"), (math.nan, "—")],
)
def test_only_a_vanishing_number_has_an_exponent(number, text):
    assert significant(number) == text
