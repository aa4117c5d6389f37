"""All that says which table to read, and the passes that read it."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from . import _native
from ._dictionary import AnyDictionary, Dictionary, as_dictionaries
from ._errors import Warner, needed
from ._inputs import TableInput
from ._options import Dtd, Member, PatchFrom, bases, globs, options
from ._sources import Path, open_path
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
    row_name: bool
    filename: bool
    nulls_misfits: bool
    members: list[bytes]
    bases: list[str | bytes]
    # The columns as JSON.
    schema: str | None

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
        row_name: bool = False,
        patch_from: PatchFrom = None,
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
            bases=bases(patch_from),
            dtd=dtd,
            threads=threads,
            memory_limit=memory_limit,
            nested=bool(nested),
            infer=bool(infer),
            row_name=bool(row_name),
            filename=bool(filename),
            nulls_misfits=bad_values == "null",
            members=globs(member),
            schema=_as_json(schema),
        )

    @property
    def needs_survey(self) -> bool:
        return self.schema is None and (self.nested or self.infer)

    @property
    def type_names(self) -> list[tuple[str, str]]:
        """The `types` as the library names them."""
        return [(name + "[]" * is_list(target), library_name(target, name)) for name, target in self.types.items()]

    def table(self) -> _native.Table:
        return _native.Table(_native.Query(self.row, list(self.namespaces.items())), self)

    def options(self) -> _native.Options:
        settings = options(self.dictionaries, self.threads, self.memory_limit, self.dtd, self.bases)
        return settings.reading(self.members, None)

    def with_schema(self, inputs: Sequence[TableInput], surveys: Sequence[bytes], name: str | None) -> Request:
        """With all its columns fixed, from some `inputs`, or from the `surveys` of those, under this `name`."""
        schema, _, warnings = self.table().schema(inputs, surveys, self.options())
        Warner(name).update(warnings)
        return replace(self, schema=schema, xml_fields=[], row_name=False, filename=False)

    def batches(
        self, inputs: Sequence[TableInput], name: str | None, *, warns_early: bool = False
    ) -> Iterator[pa.RecordBatch]:
        """At least one batch. Whoever may not read to the end must be warned early. Warnings start with the `name`."""
        import pyarrow as pa

        batches, warner = self.table().read(inputs, self.options()), Warner(name)
        while (batch := batches.next()) is not None:
            if warns_early:
                warner.update(batches.take_warnings())
            yield finished(pa.RecordBatchReader.from_stream(batch).read_next_batch(), self.types)
        warner.update(batches.take_warnings())
