"""Records as Arrow tables."""

from __future__ import annotations

import json
import shutil
import tempfile
from collections.abc import Generator, Iterator, Mapping
from contextlib import contextmanager
from itertools import chain
from typing import IO, TYPE_CHECKING, Any

from . import _files
from ._dictionary import AnyDictionary
from ._errors import Warner, needed
from ._options import Dtd, Member
from ._request import AnySchema, BadValues, Request
from ._sources import Source, name_of, opened
from ._types import AnyType

if TYPE_CHECKING:
    import pyarrow as pa


@contextmanager
def _seekable(file: IO[bytes]) -> Iterator[IO[bytes]]:
    """`file`, or a compressed copy of one that can be read only once."""
    if getattr(file, "seekable", bool)():
        yield file
        return
    with tempfile.TemporaryFile() as copy:
        with _files.open(copy, "wb", level=1) as writer:
            shutil.copyfileobj(file, writer)
        copy.seek(0)
        with _files.open(copy, "rb") as again:
            yield again


def _read(source: Source, request: Request, warns_early: bool = False) -> Generator[pa.RecordBatch]:
    name = name_of(source)
    with opened(source) as file:
        if not request.needs_survey:
            yield from request.batches(file, name, warns_early=warns_early)
            return
        with _seekable(file) as again:
            start = again.tell()
            request = request.surveyed([request.survey(again, name)[0]], name)
            again.seek(start)
            yield from request.batches(again, name, warns_early=warns_early)


def schema(
    source: Source,
    row: str,
    *,
    namespaces: Mapping[str, str] | None = None,
    threads: int = 0,
    dictionary: AnyDictionary = None,
    dtd: Dtd = True,
    memory_limit: int | None = None,
    member: Member = None,
) -> dict[str, Any]:
    """The columns that `read_table(nested=True, infer=True)` gives, as `xmlsyl schema --json --row` prints them.

    Edit it, keep it as JSON, and pass it as `schema=`: the input is then read once, and all files get the same columns.
    """
    request = Request.of(
        row, None, None, namespaces, dictionary, dtd, threads, memory_limit, nested=True, infer=True, member=member
    )
    with opened(source) as file:
        survey, warnings = request.survey(file, name_of(source))
    Warner(name_of(source)).update(warnings)
    found: dict[str, Any] = json.loads(request.surveyed([survey], name_of(source)).schema or "")
    return found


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
    nested: bool = False,
    infer: bool = False,
    schema: AnySchema = None,
    filename: bool = False,
    xml_fields: Mapping[str, str] | None = None,
    bad_values: BadValues = "fail",
    member: Member = None,
) -> pa.RecordBatchReader:
    """As `read_table`, but a batch at a time, in memory that does not grow with the file."""
    needed("pyarrow", "xmlsyl[pyarrow]")
    request = Request.of(
        row,
        fields,
        types,
        namespaces,
        dictionary,
        dtd,
        threads,
        memory_limit,
        nested=nested,
        infer=infer,
        schema=schema,
        filename=filename,
        xml_fields=xml_fields,
        bad_values=bad_values,
        member=member,
    )
    batches = _read(source, request, True)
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
    nested: bool = False,
    infer: bool = False,
    schema: AnySchema = None,
    filename: bool = False,
    xml_fields: Mapping[str, str] | None = None,
    bad_values: BadValues = "fail",
    member: Member = None,
) -> pa.Table:
    """A row for each match of the XPath `row`, and a column for each of `fields`, which maps names to XPaths.

    A field is its first match from the row, or null; a name that ends in `[]` takes all, as a list. With no fields, the
    columns are the attributes and the children with text of the first thousand rows, and a warning names what they
    leave out. Columns are strings unless `types` gives an Arrow type, its name or a Python type.

    `nested` keeps every attribute, child and repeat, as structs and lists, and `infer` gives a column a type if all its
    values have it. Either reads the input twice, unless `schema` is what `xmlsyl.schema` gave, or a file with that.
    `filename` adds a column with the source's name, and `xml_fields` are fields that give XML. With `bad_values="null"`
    a value that does not fit its type is null, and a warning counts them. The other arguments are those of `query`.
    """
    needed("pyarrow", "xmlsyl[pyarrow]")
    request = Request.of(
        row,
        fields,
        types,
        namespaces,
        dictionary,
        dtd,
        threads,
        memory_limit,
        nested=nested,
        infer=infer,
        schema=schema,
        filename=filename,
        xml_fields=xml_fields,
        bad_values=bad_values,
        member=member,
    )
    batches = list(_read(source, request))
    import pyarrow as pa

    return pa.Table.from_batches(batches)
