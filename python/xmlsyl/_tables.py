"""Records as Arrow tables."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING

from . import _native
from ._dictionary import AnyDictionary, Dictionary, as_dictionary
from ._errors import Warner, XmlsylError, naming, needed
from ._options import Dtd, options
from ._sources import Readable, Source, name_of, opened
from ._types import AnyType, convert, value_type

if TYPE_CHECKING:
    import pyarrow as pa


@dataclass(frozen=True)
class Request:
    """All that says which table to read, and how. It can be pickled."""

    row: str
    # A list's name ends in `[]`. With none, they are found in the first rows.
    fields: dict[str, str]
    types: dict[str, pa.DataType]
    namespaces: dict[str, str]
    dictionary: Dictionary | None
    dtd: Dtd
    threads: int
    memory_limit: int | None

    @staticmethod
    def of(
        row: str,
        fields: Mapping[str, str] | None,
        types: Mapping[str, AnyType] | None,
        namespaces: Mapping[str, str] | None,
        dictionary: AnyDictionary,
        dtd: Dtd,
        threads: int,
        memory_limit: int | None,
    ) -> Request:
        needed("pyarrow", "xmlsyl[pyarrow]")
        for name, mapping in [("fields", fields), ("types", types), ("namespaces", namespaces)]:
            if mapping is not None and not isinstance(mapping, Mapping):
                raise TypeError(f"{name} must be a dict, not {type(mapping).__name__}")
        arrow_types = {name.removesuffix("[]"): value_type(given) for name, given in (types or {}).items()}
        known = as_dictionary(dictionary)
        return Request(row, dict(fields or {}), arrow_types, dict(namespaces or {}), known, dtd, threads, memory_limit)

    def table(self) -> _native.Table:
        return _native.Table(_native.Query(self.row, list(self.namespaces.items())), list(self.fields.items()))

    def options(self) -> _native.Options:
        return options(self.dictionary, self.threads, self.memory_limit, self.dtd)

    def check_types(self, names: list[str]) -> None:
        for name in self.types:
            if name not in names:
                raise XmlsylError(f"types names {name!r}, but the fields are {names}")

    def batches(self, file: Readable, name: str | None, part: bytes | None = None) -> Iterator[pa.RecordBatch]:
        """At least one batch."""
        import pyarrow as pa

        table, settings, warner, first_row = self.table(), self.options(), Warner(name), 0
        with naming(name):
            batches = table.read(file, part, settings)
            while True:
                batch, warnings = batches.next()
                warner.update(warnings)
                if batch is None:
                    return
                rows, columns = batch
                arrays = {column["name"]: _array(column, rows) for column in columns}
                self.check_types(list(arrays))
                for field, target in self.types.items():
                    arrays[field] = convert(arrays[field], target, field, first_row)
                # Rows with no columns still count.
                yield pa.record_batch(arrays) if arrays else pa.record_batch({"": pa.nulls(rows)}).select([])
                first_row += rows


def _array(column: _native._Column, rows: int) -> pa.Array:
    import pyarrow as pa

    validity = None if column["validity"] is None else pa.py_buffer(column["validity"])
    buffers = [validity, pa.py_buffer(column["offsets"]), pa.py_buffer(column["text"])]
    strings = pa.Array.from_buffers(pa.string(), len(column["offsets"]) // 4 - 1, buffers)
    if column["rows"] is None:
        return strings
    return pa.Array.from_buffers(pa.list_(pa.string()), rows, [None, pa.py_buffer(column["rows"])], children=[strings])


def _read(source: Source, request: Request) -> Generator[pa.RecordBatch]:
    with opened(source) as file:
        yield from request.batches(file, name_of(source))


def read_batches(
    source: Source,
    row: str,
    fields: Mapping[str, str] | None = None,
    types: Mapping[str, AnyType] | None = None,
    namespaces: Mapping[str, str] | None = None,
    threads: int = 0,
    *,
    dictionary: AnyDictionary = None,
    dtd: Dtd = True,
    memory_limit: int | None = None,
) -> pa.RecordBatchReader:
    """As `read_table`, but a batch at a time, in memory that does not grow with the file."""
    batches = _read(source, Request.of(row, fields, types, namespaces, dictionary, dtd, threads, memory_limit))
    import pyarrow as pa

    first = next(batches)
    return pa.RecordBatchReader.from_batches(first.schema, chain([first], batches))


def read_table(
    source: Source,
    row: str,
    fields: Mapping[str, str] | None = None,
    types: Mapping[str, AnyType] | None = None,
    namespaces: Mapping[str, str] | None = None,
    threads: int = 0,
    *,
    dictionary: AnyDictionary = None,
    dtd: Dtd = True,
    memory_limit: int | None = None,
) -> pa.Table:
    """A row for each match of the XPath `row`, and a column for each of `fields`, which maps names to XPaths.

    A field is its first match from the row, or null; a name that ends in `[]` takes all, as a list. With no fields, the
    columns are the attributes and simple children of the first thousand rows. Columns are strings unless `types` gives
    an Arrow type, its name or a Python type. The other arguments are those of `query`.
    """
    batches = list(_read(source, Request.of(row, fields, types, namespaces, dictionary, dtd, threads, memory_limit)))
    import pyarrow as pa

    return pa.Table.from_batches(batches)
