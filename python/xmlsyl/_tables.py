"""Records as Arrow tables."""

from __future__ import annotations

import json
from collections.abc import Generator, Mapping
from itertools import chain
from typing import TYPE_CHECKING, Any

from ._dictionary import AnyDictionary
from ._errors import Warner, needed
from ._inputs import Reading, Sources
from ._options import Dtd, Member, PatchFrom
from ._request import AnySchema, BadValues, Request
from ._types import AnyType

if TYPE_CHECKING:
    import pyarrow as pa


def _read(source: Sources, request: Request, warns_early: bool = False) -> Generator[pa.RecordBatch]:
    reading = Reading(source, request.needs_survey)
    with reading.going_on():
        yield from request.batches(reading.inputs, reading.only_name, warns_early=warns_early)


def schema(
    source: Sources,
    row: str,
    *,
    namespaces: Mapping[str, str] | None = None,
    threads: int = 0,
    dictionary: AnyDictionary = None,
    dtd: Dtd = True,
    memory_limit: int | None = None,
    member: Member = None,
    patch_from: PatchFrom = None,
) -> dict[str, Any]:
    """The columns that `read_table(nested=True, infer=True)` gives, as `xmlsyl schema --json --row` prints them.

    Edit it, keep it as JSON, and pass it as `schema=`: the input is then read once, and all files get the same columns.
    """
    request = Request.of(
        row,
        None,
        None,
        namespaces,
        dictionary,
        dtd,
        threads,
        memory_limit,
        nested=True,
        infer=True,
        member=member,
        patch_from=patch_from,
    )
    reading = Reading(source, False)
    with reading.going_on():
        text, of_inputs, of_columns = request.table().schema(reading.inputs, [], request.options())
    Warner(reading.only_name).update(of_inputs + of_columns)
    found: dict[str, Any] = json.loads(text)
    return found


def read_batches(
    source: Sources,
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
    row_name: bool = False,
    patch_from: PatchFrom = None,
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
        row_name=row_name,
        patch_from=patch_from,
    )
    batches = _read(source, request, True)
    import pyarrow as pa

    first = next(batches)
    return pa.RecordBatchReader.from_batches(first.schema, chain([first], batches))


def read_table(
    source: Sources,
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
    row_name: bool = False,
    patch_from: PatchFrom = None,
) -> pa.Table:
    """A row for each match of the XPath `row`, and a column for each of `fields`, which maps names to XPaths.

    The source may be a list, a glob or a folder, whose files make one table.

    A field is its first match from the row, or null; a name that ends in `[]` takes all, as a list. With no fields, the
    columns are the attributes and the children with text of the first thousand rows, and a warning names what they
    leave out. Columns are strings unless `types` gives an Arrow type, its name or a Python type.

    `nested` keeps every attribute, child and repeat, as structs and lists, and `infer` gives a column a type if all its
    values have it. Either reads the input twice, unless `schema` is what `xmlsyl.schema` gave, or a file with that.
    `filename` and `row_name` add columns with the source's name and the row's, and `xml_fields` are fields that give
    XML. With `bad_values="null"` a value that does not fit its type is null, and a warning counts them. The other
    arguments are those of `query`.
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
        row_name=row_name,
        patch_from=patch_from,
    )
    batches = list(_read(source, request))
    import pyarrow as pa

    return pa.Table.from_batches(batches)
