"""Cuts files into parts on a driver, and reads one on a worker. Dask and Spark share it."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import pyarrow as pa

from ._errors import XmlsylError, naming, renamed, warn
from ._inputs import TableInput
from ._remote import RangeReader, Stored
from ._request import Request

PARTITION_SIZE = 64 << 20


@dataclass(frozen=True)
class Part:
    file: Stored
    # The library's description, or None for the whole file.
    described: bytes | None
    start: int
    end: int
    # It stands in where no part can match, since a job needs a task.
    is_empty: bool = False

    def _place(self) -> str:
        # Rows are counted from the part's start, so an error must say where that is.
        return f"{self.file.path}, in the part from byte {self.start}" if self.start else self.file.path

    def _inputs(self) -> list[TableInput]:
        if self.is_empty:
            return []
        reader = RangeReader(self.file, range(self.start, self.end))
        return [TableInput(reader, self.file.path, reader.xmlsyl_path, self.described)]

    def survey(self, request: Request) -> bytes:
        with naming(self._place()):
            return request.table().survey(self._inputs(), request.options())

    def batches(self, request: Request) -> Iterator[pa.RecordBatch]:
        with naming(self._place()):
            yield from request.batches(self._inputs(), self._place())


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
        parts += [Part(file, None, 0, file.size)] if found is None else [Part(file, *each) for each in found]
    if whole:
        others = f" and {len(whole) - 1} more" if len(whole) > 1 else ""
        warn(
            f"{whole[0]}{others} cannot be split, and will be read as one part: either the query counts positions "
            "or looks back, or the file is not a single document in xmlsyl's format"
        )
    return parts or [Part(files[0], None, 0, 0, is_empty=True)]


def name_of(files: list[Stored]) -> str:
    return files[0].path + (f" and {len(files) - 1} more" if len(files) > 1 else "")


def with_schema(request: Request, files: list[Stored]) -> Request:
    """Workers must agree on the columns, so those are found here, in as many rows as it takes."""
    readers = [RangeReader(file) for file in files]
    inputs = [TableInput(reader, file.path, reader.xmlsyl_path) for reader, file in zip(readers, files, strict=True)]
    try:
        return request.with_schema(inputs, [], name_of(files))
    except XmlsylError as error:
        read = [file.path for reader, file in zip(readers, files, strict=True) if reader.tell()]
        renamed(error, read[-1] if read else name_of(files))
        raise


def merged(request: Request, surveys: Sequence[bytes], files: list[Stored]) -> Request:
    """The same, from the workers' `surveys`."""
    with naming(name_of(files)):
        return request.with_schema([], surveys, name_of(files))


def schema(request: Request) -> pa.Schema:
    return next(request.batches([], None)).schema


def narrowed(request: Request, names: Sequence[str]) -> Request:
    """A request that decodes only these columns."""
    whole = json.loads(request.schema or "")
    columns = {column["name"]: column for column in whole["columns"]}
    for name in names:
        if name not in columns:
            raise XmlsylError(f"there is no field {name!r}; the fields are {list(columns)}")
    covers = whole["covers"] if set(names) == set(columns) else "picked"
    kept = json.dumps({**whole, "covers": covers, "columns": [columns[name] for name in names]})
    return replace(request, schema=kept, types={name: request.types[name] for name in names if name in request.types})
