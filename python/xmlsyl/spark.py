"""Compressed XML as a PySpark data source.

xmlsyl.spark.register(spark)
spark.read.format("xmlsyl").options(row="//page", fields='{"title": "title"}').load(path)
xmlsyl.spark.read_table(spark, path, "//page", nested=True, infer=True)
"""

from __future__ import annotations

import base64
import inspect
import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from ._errors import needed

for _module in ("pyspark.sql.datasource", "pyarrow", "fsspec"):
    needed(_module, "xmlsyl[pyspark]")

import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.datasource import DataSource, DataSourceReader, InputPartition
from pyspark.sql.pandas.types import from_arrow_schema, to_arrow_schema
from pyspark.sql.types import StructType

from . import _parts, _remote
from ._dictionary import AnyDictionary, as_dictionaries
from ._options import bases
from ._request import Request
from ._sources import Path
from ._types import AnyType, arrow_type, is_list, value_type

__all__ = ["read_table", "register"]

_OPTIONS = "path paths row fields types namespaces partition_size storage_options dictionary dtd memory_limit".split()
_OPTIONS += "nested infer schema filename xml_fields bad_values member row_name patch_from".split()
# Spark adds these to the options of a table in its catalog.
_CATALOG_OPTIONS = "location provider owner comment external is_managed_location collation table_type".split()
# It hands such a table's reader its columns, but no options. So those are kept with the first column, under this key.
_KEPT_OPTIONS = "xmlsyl.options"
# A dictionary that is not a file travels in an option as a URL of this kind.
_DATA_URL = "data:;base64,"
_ENDS_IN_ZONE = re.compile(r"(?i)(z|utc|gmt|[t ][0-9:.,]+ ?[+-][0-9:]+)$")


def _is_naive(given: pa.DataType | None) -> bool:
    return given is not None and pa.types.is_timestamp(given) and given.tz is None


class _Reader(DataSourceReader):
    def __init__(self, files: list[_remote.Stored], request: Request, size: int, schema: pa.Schema) -> None:
        self._files, self._request, self._size, self._schema = files, request, size, schema

    def partitions(self) -> list[InputPartition]:
        return [InputPartition(part) for part in _parts.cut(self._files, self._request, self._size)]

    def read(self, partition: InputPartition) -> Iterator[pa.RecordBatch]:
        for batch in partition.value.batches(self._request):
            yield batch.cast(self._schema)


class _Options:
    """A source's options, which are all strings."""

    def __init__(self, given: Mapping[str, str]) -> None:
        for option in given:
            if option.lower().removeprefix("option.") not in _OPTIONS + _CATALOG_OPTIONS:
                raise ValueError(f"there is no option {option}; the options are {', '.join(_OPTIONS)}")
        self._given = {option.lower().removeprefix("option."): value for option, value in given.items()}
        if "row" not in self._given:
            raise ValueError("the option row must give the XPath of the rows, such as //page")

    def _object(self, option: str) -> dict[str, Any]:
        try:
            value = json.loads(self._given.get(option, "{}"))
        except ValueError:
            value = None
        if not isinstance(value, dict):
            raise ValueError(f'the option {option} must be a JSON object, such as {{"name": "value"}}')
        return value

    def _flag(self, option: str) -> bool:
        value = self._given.get(option, "false").lower()
        if value not in ("true", "false"):
            raise ValueError(f"the option {option} must be true or false")
        return value == "true"

    def _texts(self, option: str) -> list[str]:
        """One text, or a JSON list of them."""
        given = self._given.get(option)
        texts: list[str] = [] if given is None else json.loads(given) if given.startswith('["') else [given]
        return texts

    def _dictionaries(self) -> AnyDictionary:
        texts = self._texts("dictionary")
        return [base64.b64decode(text[len(_DATA_URL) :]) if text.startswith(_DATA_URL) else text for text in texts]

    def files(self) -> list[_remote.Stored]:
        one = self._given.get("path", self._given.get("location"))
        paths = json.loads(self._given.get("paths", "[]")) if one is None else [one]
        return _remote.find(paths, self._object("storage_options"))

    def partition_size(self) -> int:
        return _parts.byte_count(self._given.get("partition_size", _parts.PARTITION_SIZE))

    def request(self) -> Request:
        dtd, memory = self._given.get("dtd", "true"), self._given.get("memory_limit")
        request = Request.of(
            self._given["row"],
            self._object("fields"),
            self._object("types"),
            self._object("namespaces"),
            self._dictionaries(),
            {"true": True, "false": False}.get(dtd, dtd),
            memory_limit=_parts.byte_count(memory) if memory else None,
            nested=self._flag("nested"),
            infer=self._flag("infer"),
            schema=self._given.get("schema"),
            filename=self._flag("filename"),
            xml_fields=self._object("xml_fields"),
            bad_values=self._given.get("bad_values", "fail"),
            member=self._texts("member") or None,
            row_name=self._flag("row_name"),
            patch_from=self._texts("patch_from"),
        )
        request.table()
        return request


class _Source(DataSource):
    @classmethod
    def name(cls) -> str:
        return "xmlsyl"

    @cached_property
    def _files(self) -> list[_remote.Stored]:
        return _Options(self.options).files()

    @cached_property
    def _request(self) -> Request:
        # A source has no session to start a job with, so any survey is the driver's work.
        request = _parts.with_schema(replace(_Options(self.options).request(), threads=0), self._files)
        return replace(request, threads=1)

    @cached_property
    def _zoneless(self) -> set[str]:
        """The columns that `types` makes timestamps, and whose first value has no zone."""
        types = {name: value_type(given) for name, given in self._request.types.items()}
        names = [name for name in _parts.schema(self._request).names if _is_naive(types.get(name))]
        if not names:
            return set()
        as_text = replace(_parts.narrowed(self._request, names), types=dict.fromkeys(names, pa.string()))
        first = next(_parts.Part(self._files[0], None, 0, self._files[0].size).batches(as_text))
        texts = {name: first[name].flatten() if is_list(first[name].type) else first[name] for name in names}
        values = {name: next(filter(str.strip, texts[name].drop_null().to_pylist()), "Z") for name in names}
        return {name for name in names if not _ENDS_IN_ZONE.search(values[name].strip())}

    def schema(self) -> StructType:
        # Spark's usual timestamp is an instant, which it shows in the session's zone. A time with no zone is none.
        def is_as_written(name: str) -> bool:
            return name not in self._request.types or name in self._zoneless

        columns = [
            from_arrow_schema(pa.schema([column]), prefer_timestamp_ntz=is_as_written(column.name))[0]
            for column in _parts.schema(self._request)
        ]
        if columns and "provider" in self.options:
            if "storage_options" in self.options:
                raise ValueError("storage_options would be copied with a table's columns; use a temporary view")
            columns[0].metadata = {_KEPT_OPTIONS: json.dumps(dict(self.options))}
        return StructType(columns)

    def reader(self, schema: StructType) -> DataSourceReader:
        """A schema that the user gave picks the columns, and their types."""
        if not self.options and schema.fields:
            kept = schema[0].metadata.get(_KEPT_OPTIONS)
            if kept is None:
                raise ValueError("Spark passes no options to a table that lists its columns; leave the list out")
            self.options = json.loads(kept)
        # Before 4.2, times are in UTC without being asked.
        zone: dict[str, Any] = (
            {"timezone": "UTC"} if "timezone" in inspect.signature(to_arrow_schema).parameters else {}
        )
        arrow = to_arrow_schema(schema, **zone)
        request = _parts.narrowed(self._request, arrow.names)
        types = dict(request.types)
        for own, column in zip(_parts.schema(request), arrow, strict=True):
            if is_list(own.type) != is_list(column.type):
                raise ValueError(f"the field {own.name} cannot be a {column.type}: a list's name ends in []")
            if pa.types.is_timestamp(item := value_type(column.type)) and item.tz and own.name in self._zoneless:
                raise ValueError(f"the times in {own.name} have no zone, so its type must be timestamp_ntz")
            if own.type != column.type and not pa.types.is_nested(value_type(column.type)):
                types.setdefault(column.name, column.type)
        return _Reader(self._files, replace(request, types=types), _Options(self.options).partition_size(), arrow)


def register(spark: SparkSession) -> None:
    """Makes the format `xmlsyl` known to a session. Its workers need this package too."""
    spark.dataSource.register(_Source)


def _survey_on_workers(spark: SparkSession, request: Request, parts: list[_parts.Part]) -> list[bytes]:
    def survey(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            surveys = [parts[index].survey(request) for index in batch["id"].to_pylist()]
            yield pa.record_batch({"id": batch["id"], "survey": pa.array(surveys, pa.binary())})

    rows = spark.range(len(parts), numPartitions=len(parts)).mapInArrow(survey, "id long, survey binary").collect()
    return [bytes(row.survey) for row in sorted(rows, key=lambda row: row.id)]


def read_table(spark: SparkSession, urls: Path | Iterable[Path], row: str, **options: Any) -> DataFrame:
    """As `xmlsyl.dask.read_table`, whose arguments `options` are. The survey runs on Spark's workers."""

    def as_text(value: object) -> str:
        if isinstance(value, Mapping | list | tuple | bool):
            return json.dumps(value, default=_as_json)
        return os.fsdecode(value) if isinstance(value, bytes | os.PathLike) else str(value)

    if not isinstance(dictionary := options.get("dictionary"), str | os.PathLike):
        urls_of_data = [_DATA_URL + base64.b64encode(bytes(each)).decode() for each in as_dictionaries(dictionary)]
        options["dictionary"] = urls_of_data or None
    if not all(isinstance(base, str) for base in bases(options.get("patch_from"))):
        raise TypeError("in Spark, patch_from must be paths that the workers can read")
    options["patch_from"] = bases(options.get("patch_from")) or None
    paths = [os.fspath(url) for url in ([urls] if isinstance(urls, str | os.PathLike) else urls)]
    given = {"row": row} | {name: as_text(value) for name, value in options.items() if value is not None}
    whole = _Options(given | {"paths": json.dumps(paths)})
    if (request := whole.request()).needs_survey:
        files = whole.files()
        surveys = _survey_on_workers(spark, request, _parts.cut(files, request, whole.partition_size()))
        given = {name: value for name, value in given.items() if name not in ("fields", "xml_fields")}
        given["schema"] = _parts.merged(request, surveys, files).schema or ""
    register(spark)
    return spark.read.format("xmlsyl").options(**given).load(paths)


def _as_json(given: AnyType | bytes) -> str:
    return os.fsdecode(given) if isinstance(given, bytes) else str(arrow_type(given))
