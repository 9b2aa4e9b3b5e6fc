"""A type for our records that numba does not spell out.

At each pass over each function it makes a text of the arguments' types. With COMPOOL's hundreds of
fields, that took an eighth of all compilation.
"""

from typing import Any

from numba import types
from numba.extending import intrinsic, models, register_model


class _UnlistedRecord(types.Record):  # type: ignore[misc]
    def __repr__(self) -> str:
        return f"Record of {self.size} bytes"


register_model(_UnlistedRecord)(models.RecordModel)


@intrinsic  # type: ignore[untyped-decorator]
def unlisted(context: Any, given: Any) -> Any:
    """In compiled code, the very same value. An array of records has that type for its items."""
    result = given
    if isinstance(given, types.Array) and isinstance(record := given.dtype, types.Record):
        fields = [(name, field._asdict()) for name, field in record.fields.items()]
        result = given.copy(dtype=_UnlistedRecord(fields, record.size, record.aligned))

    def same(target: Any, builder: Any, signature: Any, values: Any) -> Any:
        target.nrt.incref(builder, result, values[0])
        return values[0]

    return result(given), same
