"""The arguments that all readers and writers share."""

import os
from typing import TypeAlias

from . import _native
from ._dictionary import AnyDictionary, as_dictionary
from ._sources import Path

Dtd: TypeAlias = Path | bool


def options(dictionary: AnyDictionary, threads: int, memory_limit: int | None, dtd: Dtd = True) -> _native.Options:
    check_counts(threads=threads, memory_limit=memory_limit)
    known = as_dictionary(dictionary)
    return _native.Options(
        dictionary=known._loaded if known else None,
        threads=threads,
        memory_limit=memory_limit,
        dtd=None if isinstance(dtd, bool) else os.fspath(dtd),
        ignore_dtd=dtd is False,
    )


def check_counts(**counts: int | None) -> None:
    for name, count in counts.items():
        if count is not None and count < 0:
            raise ValueError(f"{name} cannot be negative, as {count} is")
