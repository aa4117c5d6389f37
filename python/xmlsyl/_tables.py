"""Records as Arrow tables."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING

from . import _native
from ._dictionary import AnyDictionary, Dictionary, as_dictionary
from ._errors import Warner, naming, needed
from ._options import Dtd, options
from ._sources import Readable, Source, name_of, opened
from ._types import AnyType, arrow_type, finished, is_list, library_name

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
    # The columns as JSON, where several readers must agree on them, and what they are known to leave out.
    schema: str | None = None
    announced: tuple[tuple[bool, str], ...] = ()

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
        arrow_types = {name.removesuffix("[]"): arrow_type(given) for name, given in (types or {}).items()}
        known = as_dictionary(dictionary)
        return Request(row, dict(fields or {}), arrow_types, dict(namespaces or {}), known, dtd, threads, memory_limit)

    def table(self) -> _native.Table:
        rows = _native.Query(self.row, list(self.namespaces.items()))
        types = [(name, library_name(target, name), is_list(target)) for name, target in self.types.items()]
        return _native.Table(rows, list(self.fields.items()), types, self.schema)

    def options(self) -> _native.Options:
        return options(self.dictionary, self.threads, self.memory_limit, self.dtd)

    def imported(self, batch: _native.Batch) -> pa.RecordBatch:
        import pyarrow as pa

        return finished(pa.RecordBatchReader.from_stream(batch).read_next_batch(), self.types)

    def batches(
        self, file: Readable, name: str | None, part: bytes | None = None, *, warns_early: bool = False
    ) -> Iterator[pa.RecordBatch]:
        """At least one batch. Whoever may not read to the end must be warned early of what the first leaves out."""
        table, settings, warner = self.table(), self.options(), Warner(name)
        with naming(name):
            batches = table.read(file, part, list(self.announced), settings)
            while True:
                batch, warnings = batches.next()
                warner.update(warnings + (batches.remarks() if batch is None or warns_early else []))
                if batch is None:
                    return
                warns_early = False
                yield self.imported(batch)


def _read(source: Source, request: Request, warns_early: bool = False) -> Generator[pa.RecordBatch]:
    with opened(source) as file:
        yield from request.batches(file, name_of(source), warns_early=warns_early)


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
    batches = _read(source, Request.of(row, fields, types, namespaces, dictionary, dtd, threads, memory_limit), True)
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
    columns are the attributes and the children with text of the first thousand rows, and a warning names what they
    leave out. Columns are strings unless `types` gives an Arrow type, its name or a Python type. The other arguments
    are those of `query`.
    """
    batches = list(_read(source, Request.of(row, fields, types, namespaces, dictionary, dtd, threads, memory_limit)))
    import pyarrow as pa

    return pa.Table.from_batches(batches)
