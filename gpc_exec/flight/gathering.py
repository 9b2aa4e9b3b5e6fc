"""Copy scattered numbers into one row."""

from principal_functions.compiler.jit import kernel
from principal_functions.numerics.arrays import Array, FlagArray, IntegerArray

FLOAT, INTEGER, FLAG, ELSEWHERE = range(4)


@kernel
def gather(
    floats: Array,
    integers: IntegerArray,
    flags: FlagArray,
    kinds: IntegerArray,
    offsets: IntegerArray,
    row: Array,
    time: float,
) -> None:
    """The first three are views of the same memory, and each column's offset is in bytes."""
    row[0] = time
    for i in range(len(row)):
        if kinds[i] == FLOAT:
            row[i] = floats[offsets[i] >> 3]
        elif kinds[i] == INTEGER:
            row[i] = integers[offsets[i] >> 3]
        elif kinds[i] == FLAG:
            row[i] = flags[offsets[i]]
