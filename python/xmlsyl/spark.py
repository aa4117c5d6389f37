"""Compressed XML as a PySpark data source.

xmlsyl.spark.register(spark)
spark.read.format("xmlsyl").options(row="//page", fields='{"title": "title"}').load(path)
xmlsyl.spark.read_table(spark, path, "//page", nested=True, infer=True)
"""

from __future__ import annotations

import inspect
import json
import os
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
from ._options import Member
from ._request import Request
from ._sources import Path
from ._types import AnyType, arrow_type, is_list, value_type

__all__ = ["read_table", "register"]

_OPTIONS = "path paths row fields types namespaces partition_size storage_options dictionary dtd memory_limit".split()
_OPTIONS += "nested infer schema filename xml_fields bad_values member".split()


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
            if option.lower() not in _OPTIONS:
                raise ValueError(f"there is no option {option}; the options are {', '.join(_OPTIONS)}")
        self._given = {option.lower(): value for option, value in given.items()}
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

    def _members(self) -> Member:
        """One pattern, or a JSON list of them."""
        given = self._given.get("member")
        members: Member = json.loads(given) if given and given.startswith('["') else given
        return members

    def files(self) -> list[_remote.Stored]:
        paths = [self._given["path"]] if "path" in self._given else json.loads(self._given.get("paths", "[]"))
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
            self._given.get("dictionary"),
            {"true": True, "false": False}.get(dtd, dtd),
            memory_limit=_parts.byte_count(memory) if memory else None,
            nested=self._flag("nested"),
            infer=self._flag("infer"),
            schema=self._given.get("schema"),
            filename=self._flag("filename"),
            xml_fields=self._object("xml_fields"),
            bad_values=self._given.get("bad_values", "fail"),
            member=self._members(),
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
        request = _Options(self.options).request()
        if not request.needs_survey:
            return _parts.with_schema(request, self._files)
        # A source has no session to start a job with, so this is the driver's work.
        whole = [_parts.Part(file, None, 0, file.size) for file in self._files]
        return request.surveyed(
            [part.survey(replace(request, threads=0)) for part in whole], _parts.name_of(self._files)
        )

    def schema(self) -> StructType:
        # A time with no zone that has been found stays so. One that `types` names is Spark's usual timestamp.
        columns = [
            from_arrow_schema(pa.schema([column]), prefer_timestamp_ntz=column.name not in self._request.types)[0]
            for column in _parts.schema(self._request)
        ]
        return StructType(columns)

    def reader(self, schema: StructType) -> DataSourceReader:
        """A schema that the user gave picks the columns, and their types."""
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
        return json.dumps(value, default=_type_name) if isinstance(value, Mapping | list | tuple | bool) else str(value)

    paths = [os.fspath(url) for url in ([urls] if isinstance(urls, str | os.PathLike) else urls)]
    given = {"row": row} | {name: as_text(value) for name, value in options.items() if value is not None}
    whole = _Options(given | {"paths": json.dumps(paths)})
    if (request := whole.request()).needs_survey:
        files = whole.files()
        surveys = _survey_on_workers(spark, request, _parts.cut(files, request, whole.partition_size()))
        given = {name: value for name, value in given.items() if name not in ("fields", "xml_fields", "filename")}
        given["schema"] = request.surveyed(surveys, _parts.name_of(files)).schema or ""
    register(spark)
    return spark.read.format("xmlsyl").options(**given).load(paths)


def _type_name(given: AnyType) -> str:
    return str(arrow_type(given))
