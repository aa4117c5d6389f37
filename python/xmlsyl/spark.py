"""Compressed XML as a PySpark data source.

xmlsyl.spark.register(spark)
spark.read.format("xmlsyl").options(row="//page", fields='{"title": "title"}').load(path)
"""

from __future__ import annotations

import inspect
import json
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

from ._errors import needed

for _module in ("pyspark.sql.datasource", "pyarrow", "fsspec"):
    needed(_module, "xmlsyl[pyspark]")

import pyarrow as pa
from pyspark.sql import SparkSession
from pyspark.sql.datasource import DataSource, DataSourceReader, InputPartition
from pyspark.sql.pandas.types import from_arrow_schema, to_arrow_schema
from pyspark.sql.types import StructType

from . import _parts, _remote
from ._tables import Request
from ._types import is_list

__all__ = ["register"]

_OPTIONS = "path paths row fields types namespaces partition_size storage_options dictionary dtd memory_limit".split()


class _Reader(DataSourceReader):
    def __init__(self, files: list[_remote.Stored], request: Request, size: int, schema: pa.Schema) -> None:
        self._files, self._request, self._size, self._schema = files, request, size, schema

    def partitions(self) -> list[InputPartition]:
        return [InputPartition(part) for part in _parts.cut(self._files, self._request, self._size)]

    def read(self, partition: InputPartition) -> Iterator[pa.RecordBatch]:
        for batch in partition.value.batches(self._request):
            yield batch.cast(self._schema)


class _Source(DataSource):
    @classmethod
    def name(cls) -> str:
        return "xmlsyl"

    def _object(self, option: str) -> dict[str, Any]:
        try:
            value = json.loads(self.options.get(option, "{}"))
        except ValueError:
            value = None
        if not isinstance(value, dict):
            raise ValueError(f'the option {option} must be a JSON object, such as {{"name": "value"}}')
        return value

    @cached_property
    def _files(self) -> list[_remote.Stored]:
        paths = [self.options["path"]] if "path" in self.options else json.loads(self.options.get("paths", "[]"))
        return _remote.find(paths, self._object("storage_options"))

    @cached_property
    def _request(self) -> Request:
        for option in self.options:
            if option.lower() not in _OPTIONS:
                raise ValueError(f"there is no option {option}; the options are {', '.join(_OPTIONS)}")
        if "row" not in self.options:
            raise ValueError("the option row must give the XPath of the rows, such as //page")
        dtd, memory = self.options.get("dtd", "true"), self.options.get("memory_limit")
        request = Request.of(
            self.options["row"],
            self._object("fields"),
            self._object("types"),
            self._object("namespaces"),
            self.options.get("dictionary"),
            {"true": True, "false": False}.get(dtd, dtd),
            1,
            _parts.byte_count(memory) if memory else None,
        )
        request.table()
        return _parts.with_schema(request, self._files)

    def schema(self) -> StructType:
        schema: StructType = from_arrow_schema(_parts.schema(self._request))
        return schema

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
            types.setdefault(column.name, column.type)
        size = _parts.byte_count(self.options.get("partition_size", _parts.PARTITION_SIZE))
        return _Reader(self._files, replace(request, types=types), size, arrow)


def register(spark: SparkSession) -> None:
    """Makes the format `xmlsyl` known to a session. Its workers need this package too."""
    spark.dataSource.register(_Source)
