"""Compressed XML as a Dask DataFrame."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any
from uuid import uuid4

from ._errors import needed

needed("dask.dataframe", "xmlsyl[dask]")

import dask.dataframe as dd
import pandas as pd
import pyarrow as pa
from dask.base import compute
from dask.delayed import delayed

from . import _parts, _remote
from ._dictionary import AnyDictionary
from ._options import Dtd, Member, PatchFrom
from ._request import AnySchema, BadValues, Request
from ._sources import Path
from ._types import AnyType

__all__ = ["read_table"]


def _frame(table: pa.Table) -> pd.DataFrame:
    # NumPy's types would depend on whether a part has a null.
    return table.to_pandas(
        types_mapper=lambda each: pd.StringDtype("pyarrow") if each == pa.string() else pd.ArrowDtype(each)
    )


def _read_part(part: _parts.Part, request: Request, columns: list[str] | None = None) -> pd.DataFrame:
    names = _parts.schema(request).names if columns is None else columns
    return _frame(pa.Table.from_batches(part.batches(_parts.narrowed(request, names))))[names]


def read_table(
    urls: Path | Iterable[Path],
    row: str,
    fields: Mapping[str, str] | None = None,
    types: Mapping[str, AnyType] | None = None,
    partition_size: int | str = _parts.PARTITION_SIZE,
    storage_options: Mapping[str, Any] | None = None,
    *,
    namespaces: Mapping[str, str] | None = None,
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
) -> dd.DataFrame:
    """As `xmlsyl.read_table`, for a file, a folder, a glob or a list of them, on any fsspec store.

    A partition holds about `partition_size` original bytes, in whole blocks, and is read on one thread. For `nested`
    and `infer`, the workers survey all the partitions before this returns.
    """
    size = _parts.byte_count(partition_size)
    request = Request.of(
        row,
        fields,
        types,
        namespaces,
        dictionary,
        dtd,
        1,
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
    names = [os.fspath(url) for url in ([urls] if isinstance(urls, str | os.PathLike) else urls)]
    files = _remote.find(names, dict(storage_options or {}))
    parts = _parts.cut(files, request, size)
    if request.needs_survey:
        surveys = compute(
            *(delayed(partial(part.survey, request), name=f"survey-xmlsyl-{uuid4().hex}")() for part in parts)
        )
        request = _parts.merged(request, surveys, files)
    else:
        request = _parts.with_schema(request, files)
    meta = _frame(_parts.schema(request).empty_table())
    frame: dd.DataFrame = dd.from_map(_read_part, parts, args=[request], meta=meta, label="read-xmlsyl")
    return frame
