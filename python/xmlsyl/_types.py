"""Converts columns of strings to the types that were asked for."""

from __future__ import annotations

import datetime
from typing import TYPE_CHECKING, TypeAlias

from ._errors import XmlsylError

if TYPE_CHECKING:
    import pyarrow as pa

AnyType: TypeAlias = "pa.DataType | str | type"

_ALIASES: dict[object, str] = {
    str: "string",
    int: "int64",
    float: "float64",
    bool: "bool",
    datetime.date: "date32",
    datetime.datetime: "timestamp[us]",
    "int": "int64",
    # Arrow's own `float` has 32 bits, which would round silently.
    "float": "float64",
}
_SHOWN = 80


def value_type(given: AnyType) -> pa.DataType:
    """The Arrow type of each value. A list's type may be given either way."""
    import pyarrow as pa

    if isinstance(given, pa.DataType):
        return given.value_type if pa.types.is_list(given) or pa.types.is_large_list(given) else given
    alias = _ALIASES.get(given, given)
    if not isinstance(alias, str):
        raise TypeError(f"{given!r} is no Arrow type")
    name, _, zone = alias.removesuffix("]").partition(", tz=")
    return pa.timestamp(pa.type_for_alias(name + "]").unit, zone) if zone else pa.type_for_alias(alias)


def _cast(strings: pa.Array, target: pa.DataType) -> pa.Array:
    import pyarrow as pa
    import pyarrow.compute as pc

    try:
        return strings.cast(target)
    except pa.ArrowInvalid:
        # XML Schema allows blanks around a value and a plus before it, and an empty element has no value.
        bare = pc.replace_substring_regex(pc.ascii_trim_whitespace(strings), r"^\+([0-9.])", r"\1")
        return pc.if_else(pc.equal(bare, ""), None, bare).cast(target)


def _first_refused(strings: pa.Array, target: pa.DataType) -> int:
    import pyarrow as pa

    low, high = 0, len(strings)
    while high - low > 1:
        middle = (low + high) // 2
        try:
            _cast(strings[low:middle], target)
            low = middle
        except pa.ArrowInvalid:
            high = middle
    return low


def convert(column: pa.Array, target: pa.DataType, field: str, first_row: int) -> pa.Array:
    """`column` holds strings or lists of them, and starts at `first_row`."""
    import pyarrow as pa

    is_list = pa.types.is_list(column.type)
    strings = column.values if is_list else column
    try:
        values = _cast(strings, target)
    except pa.ArrowNotImplementedError:
        raise XmlsylError(f"field {field!r}: text cannot be converted to {target}") from None
    except pa.ArrowInvalid as error:
        index = _first_refused(strings, target)
        row = first_row + (column.value_parent_indices()[index].as_py() if is_list else index)
        text = strings[index].as_py()
        shown = repr(text[:_SHOWN]) + ("..." if len(text) > _SHOWN else "")
        advice = "; its time zone and the type's must both be there, or neither" if "zone offset" in str(error) else ""
        raise XmlsylError(f"row {row}, field {field!r}: {shown} does not convert to {target}{advice}") from None
    return pa.ListArray.from_arrays(column.offsets, values) if is_list else values
