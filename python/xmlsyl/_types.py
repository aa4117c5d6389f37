"""The types that are asked for, as Arrow's and as the library's."""

from __future__ import annotations

import datetime
import re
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
    datetime.time: "time64[us]",
    datetime.timedelta: "duration[us]",
    "int": "int64",
    # Arrow's own `float` has 32 bits, which would round silently.
    "float": "float64",
}
_MOST_DECIMAL_DIGITS = 38


def _named(name: str) -> pa.DataType:
    """The type that pyarrow prints so."""
    import pyarrow as pa

    if found := re.fullmatch(r"(list|large_list)<(?:\w+: )?(.*?)(?: not null)?>", name):
        return (pa.list_ if found[1] == "list" else pa.large_list)(_named(found[2]))
    if found := re.fullmatch(r"dictionary<values=(.*), indices=(\w+), ordered=([01])>", name):
        return pa.dictionary(_named(found[2]), _named(found[1]), found[3] == "1")
    if found := re.fullmatch(r"decimal(|32|64|128|256)\((\d+), *(-?\d+)\)", name):
        return getattr(pa, f"decimal{found[1] or 128}")(int(found[2]), int(found[3]))
    if found := re.fullmatch(r"timestamp\[(\w+), *tz=(.*)\]", name):
        return pa.timestamp(found[1], found[2])
    if found := re.fullmatch(r"fixed_size_binary\[(\d+)\]", name):
        return pa.binary(int(found[1]))
    return pa.type_for_alias(name)


def arrow_type(given: AnyType) -> pa.DataType:
    import pyarrow as pa

    if isinstance(given, pa.DataType):
        return given
    alias = _ALIASES.get(given, given)
    if not isinstance(alias, str):
        raise TypeError(f"{given!r} is no Arrow type")
    return _named(alias)


def is_list(target: pa.DataType) -> bool:
    import pyarrow as pa

    return bool(pa.types.is_list(target) or pa.types.is_large_list(target))


def value_type(target: pa.DataType) -> pa.DataType:
    return target.value_type if is_list(target) else target


def library_name(target: pa.DataType, field: str) -> str:
    """The type that the library reads the values as. Arrow makes the `target` from that, where the two differ."""
    import pyarrow as pa

    kinds, value = pa.types, value_type(target)
    value = value.value_type if kinds.is_dictionary(value) else value
    if kinds.is_nested(value):
        raise XmlsylError(f"field {field!r}: text cannot be converted to {target}")
    if kinds.is_timestamp(value):
        return f"timestamp[{value.unit}{', tz=UTC' if value.tz else ''}]"
    if kinds.is_decimal(value) and value.scale <= value.precision <= _MOST_DECIMAL_DIGITS:
        return f"decimal128({value.precision}, {value.scale})"
    if kinds.is_floating(value):
        return "float64" if value.bit_width == 64 else "float32"
    if kinds.is_date(value):
        return "date32"
    return str(value) if kinds.is_integer(value) or kinds.is_boolean(value) or kinds.is_temporal(value) else "string"


def _cast(values: pa.Array, target: pa.DataType) -> pa.Array:
    import pyarrow as pa

    if is_list(values.type):
        return pa.ListArray.from_arrays(values.offsets, _cast(values.values, target))
    if pa.types.is_dictionary(target):
        return values.cast(target.value_type).dictionary_encode().cast(target)
    return (
        pa.nulls(len(values)) if pa.types.is_null(target) and values.null_count == len(values) else values.cast(target)
    )


def finished(batch: pa.RecordBatch, types: dict[str, pa.DataType]) -> pa.RecordBatch:
    """`batch` with exactly these `types`."""
    import pyarrow as pa

    for name, target in types.items():
        # A member of a struct has the library's type.
        if name not in batch.schema.names:
            continue
        column = batch.column(name)
        if value_type(column.type) != value_type(target):
            try:
                batch = batch.set_column(batch.schema.get_field_index(name), name, _cast(column, value_type(target)))
            except (pa.ArrowInvalid, pa.ArrowNotImplementedError) as error:
                raise XmlsylError(f"field {name!r}: its text cannot be converted to {target}: {error}") from None
    return batch
