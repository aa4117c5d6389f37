"""The arguments that all readers and writers share."""

import os
from collections.abc import Iterable
from typing import TypeAlias

from . import _native
from ._dictionary import AnyDictionary, as_dictionaries
from ._sources import Path

Dtd: TypeAlias = Path | bool
Member: TypeAlias = str | Iterable[str] | None


def options(dictionary: AnyDictionary, threads: int, memory_limit: int | None, dtd: Dtd = True) -> _native.Options:
    check_counts(threads=threads, memory_limit=memory_limit)
    return _native.Options(
        dictionaries=[each._loaded for each in as_dictionaries(dictionary)],
        threads=threads,
        memory_limit=memory_limit,
        dtd=None if isinstance(dtd, bool) else os.fspath(dtd),
        ignore_dtd=dtd is False,
    )


def globs(member: Member) -> list[bytes]:
    if member is None or isinstance(member, str):
        return [] if member is None else [os.fsencode(member)]
    listed = list(member) if isinstance(member, Iterable) else []
    if not listed or not all(isinstance(each, str) for each in listed):
        raise TypeError("member must be a name, a pattern, or a list of at least one")
    return [os.fsencode(each) for each in listed]


def check_counts(**counts: int | None) -> None:
    for name, count in counts.items():
        if count is not None and count < 0:
            raise ValueError(f"{name} cannot be negative, as {count} is")
