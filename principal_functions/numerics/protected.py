"""The protected operations that STS 83-0006 marks with footnotes F2 to F9.

The spec (§3.5) requires that they never halt the program, and leaves their results to a document
that is not public. Underflow (F2), arctangents of 0/0 (F7) and the range of sine and cosine (F9)
need no code: IEEE arithmetic already gives zero, zero and at most one.
"""

import math

from principal_functions.compiler.jit import subroutine


@subroutine
def divide(numerator: float, denominator: float) -> float:
    """F3: a quotient, or zero when the denominator is zero."""
    return numerator / denominator if denominator != 0.0 else 0.0


@subroutine
def square_root(x: float) -> float:
    """F4: a square root, or zero for a negative number."""
    return 0.0 if x < 0.0 else math.sqrt(x)


@subroutine
def arcsine(x: float) -> float:
    """F5: an arcsine, with its argument held within ±1."""
    return math.asin(1.0 if x > 1.0 else -1.0 if x < -1.0 else x)
