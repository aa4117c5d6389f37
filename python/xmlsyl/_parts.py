"""Cuts files into parts on a driver, and reads one on a worker. Dask and Spark share it."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import pyarrow as pa

from ._errors import XmlsylError, XmlsylWarning, naming
from ._remote import RangeReader, Stored
from ._tables import Request

PARTITION_SIZE = 64 << 20


@dataclass(frozen=True)
class Part:
    file: Stored
    # The library's description, or None for the whole file.
    described: bytes | None
    start: int
    end: int

    def batches(self, request: Request) -> Iterator[pa.RecordBatch]:
        # Rows are counted from the part's start, so an error must say where that is.
        name = f"{self.file.path}, in the part from byte {self.start}" if self.start else self.file.path
        return request.batches(RangeReader(self.file, range(self.start, self.end)), name, self.described)


def byte_count(size: int | str) -> int:
    """A number, or one with k, M or G after it, which are powers of 1024."""
    parsed = re.fullmatch(r"(\d+) *(?:([kmg])i?)?b?", str(size).lower())
    if not parsed or int(parsed[1]) == 0:
        raise ValueError(f"{size!r} is no size; write a number of bytes, or one such as 64M")
    return min(int(parsed[1]) << 10 * " kmg".index(parsed[2] or " "), (1 << 63) - 1)


def cut(files: list[Stored], request: Request, size: int) -> list[Part]:
    table, options, parts, whole = request.table(), request.options(), [], []
    for file in files:
        with naming(file.path):
            found = table.parts(RangeReader(file), size, options)
        if found is None:
            whole.append(file.path)
        parts += [Part(file, *each) for each in found] if found else [Part(file, None, 0, file.size)]
    if whole:
        others = f" and {len(whole) - 1} more" if len(whole) > 1 else ""
        warnings.warn(
            f"{whole[0]}{others} cannot be split, and will be read as one part: either the query counts positions "
            "or looks back, or the file is not a single document in xmlsyl's format",
            XmlsylWarning,
            stacklevel=3,
        )
    return parts


def with_fields(request: Request, files: list[Stored]) -> Request:
    """Workers must agree on the columns, so they are found here, in the first file that has any."""
    if request.fields:
        return request
    table, options = request.table(), replace(request, threads=1).options()
    for file in files:
        with naming(file.path):
            batch, _ = table.read(RangeReader(file), None, options).next()
        if batch and batch[1]:
            fields = {each["name"] + ("" if each["rows"] is None else "[]"): each["xpath"] for each in batch[1]}
            return replace(request, fields=fields)
    raise XmlsylError(f"no match of {request.row} has an attribute or a simple child; name the columns with fields=")


def schema(request: Request) -> pa.Schema:
    request.check_types([name.removesuffix("[]") for name in request.fields])
    columns = []
    for field in request.fields:
        name = field.removesuffix("[]")
        value = request.types.get(name, pa.string())
        columns.append((name, value if name == field else pa.list_(value)))
    return pa.schema(columns)


def narrowed(request: Request, names: Sequence[str]) -> Request:
    """A request that decodes only these columns."""
    fields = {field.removesuffix("[]"): field for field in request.fields}
    for name in names:
        if name not in fields:
            raise XmlsylError(f"there is no field {name!r}; the fields are {list(fields)}")
    kept = {fields[name]: request.fields[fields[name]] for name in names}
    types = {name: request.types[name] for name in names if name in request.types}
    # With no field, all would be read. A constant counts the rows, and decodes nothing.
    return replace(request, fields=kept or {"": "''"}, types=types)
