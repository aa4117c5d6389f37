"""The arguments that all readers and writers share."""

import os
from collections.abc import Iterable
from itertools import chain
from typing import TypeAlias

from . import _native
from ._dictionary import AnyDictionary, as_dictionaries
from ._sources import Bytes, Path, as_bytes

Dtd: TypeAlias = Path | bool
Member: TypeAlias = str | Iterable[str] | None
Index: TypeAlias = str | Iterable[str] | None
# The path of a file or a folder, the bytes of a file, or a list of those.
PatchFrom: TypeAlias = Path | Bytes | Iterable[Path | Bytes] | None


def bases(patch_from: PatchFrom) -> list[str | bytes]:
    if patch_from is None:
        return []
    if isinstance(patch_from, str | os.PathLike):
        return [os.fsdecode(patch_from)]
    if isinstance(patch_from, bytes | bytearray | memoryview):
        return [bytes(as_bytes(patch_from))]
    if not isinstance(patch_from, Iterable) or hasattr(patch_from, "read"):
        raise TypeError(f"patch_from must be a path, bytes, or a list of them, not {type(patch_from).__name__}")
    return [base for each in patch_from for base in bases(each)]


def refuse_base(output: Path | bytes, patch_from: PatchFrom) -> None:
    """Fails if writing to `output` would change a base, or a file in a folder of them."""
    if not os.path.isfile(output):
        return
    for base in (each for each in bases(patch_from) if isinstance(each, str)):
        inside = (os.path.join(folder, name) for folder, _, names in os.walk(base) for name in names)
        if any(os.path.isfile(path) and os.path.samefile(path, output) for path in chain([base], inside)):
            raise ValueError(f"{os.fsdecode(output)} is a base of patches, and cannot be written to")


def options(
    dictionary: AnyDictionary, threads: int, memory_limit: int | None, dtd: Dtd = True, patch_from: PatchFrom = None
) -> _native.Options:
    check_counts(threads=threads, memory_limit=memory_limit)
    return _native.Options(
        dictionaries=[each._loaded for each in as_dictionaries(dictionary)],
        bases=bases(patch_from),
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


def indexed_paths(index: Index) -> list[str]:
    return [] if index is None else [index] if isinstance(index, str) else list(index)


def check_counts(**counts: int | None) -> None:
    for name, count in counts.items():
        if count is not None and count < 0:
            raise ValueError(f"{name} cannot be negative, as {count} is")
