"""All that says which table to read, and the passes that read it."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from . import _native
from ._dictionary import AnyDictionary, Dictionary, as_dictionaries
from ._errors import Warner, naming, needed
from ._options import Dtd, Member, globs, options
from ._sources import Path, Readable, local_path, open_path
from ._types import AnyType, arrow_type, finished, is_list, library_name

if TYPE_CHECKING:
    import pyarrow as pa

# What `xmlsyl.schema` gives, that as JSON, or the path of a file with it.
AnySchema: TypeAlias = Mapping[str, Any] | Path | None
BadValues: TypeAlias = Literal["fail", "null"]


def _as_json(schema: AnySchema) -> str | None:
    if schema is None or (isinstance(schema, str) and schema.lstrip().startswith("{")):
        return schema
    if isinstance(schema, Mapping):
        return json.dumps(dict(schema))
    if not isinstance(schema, str | os.PathLike):
        raise TypeError(f"schema must be what xmlsyl.schema gives, or a path, not {type(schema).__name__}")
    with open_path(schema, "rb") as file:
        content = file.read()
    return content.decode(json.detect_encoding(content), "replace")


@dataclass(frozen=True)
class Request:
    """It can be pickled."""

    row: str
    # A list's name ends in `[]`. With none, they are found.
    fields: list[tuple[str, str]]
    xml_fields: list[tuple[str, str]]
    types: dict[str, pa.DataType]
    namespaces: dict[str, str]
    dictionaries: list[Dictionary]
    dtd: Dtd
    threads: int
    memory_limit: int | None
    nested: bool
    infer: bool
    filename: bool
    nulls_misfits: bool
    members: list[bytes]
    # The columns as JSON, and what they are known to leave out.
    schema: str | None
    announced: tuple[tuple[bool, str], ...] = ()

    @staticmethod
    def of(
        row: str,
        fields: Mapping[str, str] | None = None,
        types: Mapping[str, AnyType] | None = None,
        namespaces: Mapping[str, str] | None = None,
        dictionary: AnyDictionary = None,
        dtd: Dtd = True,
        threads: int = 1,
        memory_limit: int | None = None,
        nested: bool = False,
        infer: bool = False,
        schema: AnySchema = None,
        filename: bool = False,
        xml_fields: Mapping[str, str] | None = None,
        bad_values: str = "fail",
        member: Member = None,
    ) -> Request:
        mappings = {"fields": fields, "types": types, "namespaces": namespaces, "xml_fields": xml_fields}
        for name, mapping in mappings.items():
            if mapping is not None and not isinstance(mapping, Mapping):
                raise TypeError(f"{name} must be a dict, not {type(mapping).__name__}")
        if bad_values not in ("fail", "null"):
            raise ValueError(f"bad_values must be 'fail' or 'null', not {bad_values!r}")
        if fields and schema is not None:
            raise ValueError("a schema names the columns, so it does not go with fields")
        if types:
            needed("pyarrow", "xmlsyl[pyarrow]")
        return Request(
            row=row,
            fields=list((fields or {}).items()),
            xml_fields=list((xml_fields or {}).items()),
            types={name.removesuffix("[]"): arrow_type(given) for name, given in (types or {}).items()},
            namespaces=dict(namespaces or {}),
            dictionaries=as_dictionaries(dictionary),
            dtd=dtd,
            threads=threads,
            memory_limit=memory_limit,
            nested=bool(nested),
            infer=bool(infer),
            filename=bool(filename),
            nulls_misfits=bad_values == "null",
            members=globs(member),
            schema=_as_json(schema),
        )

    @property
    def needs_survey(self) -> bool:
        return self.schema is None and (self.nested or self.infer)

    def table(self) -> _native.Table:
        rows = _native.Query(self.row, list(self.namespaces.items()))
        types = [(name, library_name(target, name), is_list(target)) for name, target in self.types.items()]
        return _native.Table(rows, self, types)

    def options(self, file: Readable | None = None) -> _native.Options:
        shared = options(self.dictionaries, self.threads, self.memory_limit, self.dtd)
        return shared.reading(self.members, local_path(file))

    def with_columns(self, schema: str) -> Request:
        """With all its columns in `schema`."""
        return replace(self, schema=schema, xml_fields=[], filename=False)

    def survey(self, file: Readable, name: str | None, part: bytes | None = None) -> tuple[bytes, list[str]]:
        """The shapes and types in a file or a part, and the warnings about it."""
        with naming(name):
            return self.table().survey(file, part, self.options(file))

    def surveyed(self, surveys: list[bytes], name: str | None) -> Request:
        with naming(name):
            schema, warning = self.table().merged(surveys)
        Warner(name).update([warning] if warning else [])
        return self.with_columns(schema)

    def imported(self, batch: _native.Batch) -> pa.RecordBatch:
        import pyarrow as pa

        return finished(pa.RecordBatchReader.from_stream(batch).read_next_batch(), self.types)

    def batches(
        self,
        file: Readable,
        name: str | None,
        part: bytes | None = None,
        *,
        place: str | None = None,
        warns_early: bool = False,
    ) -> Iterator[pa.RecordBatch]:
        """At least one batch. Whoever may not read to the end must be warned early of what the first leaves out.

        Errors and warnings name the `place`, if that says more than the file's `name`.
        """
        table, settings, warner = self.table(), self.options(file), Warner(place or name)
        with naming(place or name):
            shown = (name or "").encode(errors="replace").decode()
            batches = table.read(file, shown, part, list(self.announced), settings)
            while True:
                batch, warnings = batches.next()
                warner.update(warnings + (batches.remarks() if batch is None or warns_early else []))
                if batch is None:
                    warner.update(list(filter(None, [batches.misfits()])))
                    return
                warns_early = False
                yield self.imported(batch)
