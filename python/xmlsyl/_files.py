"""`compress`, `decompress` and `open`, as gzip has them."""

import codecs
import io
import os
import sys
from typing import IO, Any, BinaryIO, Literal, Protocol, TextIO, TypeAlias, cast, overload

from . import _native
from ._dictionary import AnyDictionary, for_compressing
from ._errors import Warner
from ._options import Index, PatchFrom, bases, check_counts, indexed_paths, options, refuse_base
from ._reader import RawReader
from ._sources import Bytes, Path, Readable, as_bytes, checked_file, open_path
from ._writer import TextWriter, Writer


class Writable(Protocol):
    def write(self, data: bytes, /) -> object: ...


Layout: TypeAlias = Literal["auto", "syl", "xmill", "text"]
File: TypeAlias = Path | bytes | Readable | Writable


def compress(
    data: Bytes,
    level: int = 6,
    dictionary: AnyDictionary = None,
    *,
    layout: Layout = "auto",
    block_size: int | None = None,
    threads: int = 0,
    strict: bool = False,
    verify: bool = False,
    long: bool | None = None,
    patch_from: PatchFrom = None,
    index: Index = None,
) -> bytes:
    """Compresses any bytes, at a level from 1, the quickest, to 9, the smallest.

    `layout` is the command's `--mode`. `strict` refuses XML that is not well-formed, and `verify` decodes each block
    again. No byte of the result depends on `threads`, of which 0 is one for each core.

    `long` says whether blocks may copy from earlier ones; by default from level 2, unless `block_size` or `index` is
    given. `index` is a path such as `//rom/@sha1`, or a list of them: a query for one of its values reads only the
    blocks that have it.
    With `patch_from`, the path or the bytes of an older version, the result is a patch that cannot be read without it.
    """
    check_counts(block_size=block_size)
    settings = options(for_compressing(dictionary), threads, None, patch_from=patch_from)
    settings = settings.indexing(indexed_paths(index))
    return _native.compress(as_bytes(data), settings.writing(level, layout, block_size, strict, verify, long))


def decompress(
    data: Bytes,
    dictionary: AnyDictionary = None,
    max_size: int | None = None,
    *,
    threads: int = 0,
    memory_limit: int | None = None,
    patch_from: PatchFrom = None,
) -> bytes:
    """Gives the original bytes. Raises `XmlsylError` if `data` is damaged, or holds more than `max_size` bytes.

    `dictionary` may be a list or a folder, in which each part of `data` finds its own. So may `patch_from`, in
    which a patch finds its base.
    """
    check_counts(max_size=max_size)
    most = sys.maxsize if max_size is None else min(max_size, sys.maxsize)
    settings = options(dictionary, threads, memory_limit, patch_from=patch_from)
    original, warning = _native.decompress(as_bytes(data), settings, most)
    Warner(None).update([warning] if warning else [])
    return original


@overload
def open(
    file: File,
    mode: Literal["r", "rb", "w", "wb", "a", "ab", "x", "xb"] = "rb",
    level: int = 6,
    block_size: int | None = None,
    threads: int = 0,
    dictionary: AnyDictionary = None,
    *,
    layout: Layout = "auto",
    strict: bool = False,
    verify: bool = False,
    memory_limit: int | None = None,
    long: bool | None = None,
    patch_from: PatchFrom = None,
    index: Index = None,
) -> BinaryIO: ...


@overload
def open(
    file: File,
    mode: Literal["rt", "wt", "at", "xt"],
    level: int = 6,
    block_size: int | None = None,
    threads: int = 0,
    dictionary: AnyDictionary = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    *,
    layout: Layout = "auto",
    strict: bool = False,
    verify: bool = False,
    memory_limit: int | None = None,
    long: bool | None = None,
    patch_from: PatchFrom = None,
    index: Index = None,
) -> TextIO: ...


@overload
def open(file: File, mode: str, *arguments: Any, **keywords: Any) -> IO[Any]: ...


def open(
    file: File,
    mode: str = "rb",
    level: int = 6,
    block_size: int | None = None,
    threads: int = 0,
    dictionary: AnyDictionary = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    *,
    layout: Layout = "auto",
    strict: bool = False,
    verify: bool = False,
    memory_limit: int | None = None,
    long: bool | None = None,
    patch_from: PatchFrom = None,
    index: Index = None,
) -> IO[Any]:
    """Opens a compressed file, given as a path, an fsspec URL or a binary file object, which is then left open.

    `mode` is r, w, a or x, and then b or t; text is UTF-8 unless `encoding` says otherwise. A reader can seek, and then
    decodes only the blocks that it reads. The other arguments are those of `compress`.
    """
    if mode not in [way + form for way in "rwax" for form in ("", "b", "t")]:
        raise ValueError(f"the mode must be r, w, a or x, and then b or t, not {mode!r}")
    is_text, is_reading = mode.endswith("t"), mode.startswith("r")
    if not is_text and (encoding, errors, newline) != (None, None, None):
        raise ValueError("encoding, errors and newline are for text modes")

    # All is checked before a file is emptied.
    encoding = codecs.lookup(encoding or "utf-8").name
    io.TextIOWrapper(io.BytesIO(), encoding, errors, newline)
    check_counts(block_size=block_size)
    dictionary = dictionary if is_reading else for_compressing(dictionary)
    patch_from = bases(patch_from)
    settings = options(dictionary, threads, memory_limit, patch_from=patch_from)
    settings = settings.indexing(indexed_paths(index)).writing(level, layout, block_size, strict, verify, long)
    if not is_reading and isinstance(file, str | bytes | os.PathLike):
        refuse_base(file, patch_from)

    if isinstance(file, str | bytes | os.PathLike):
        stored, is_ours = open_path(file, mode[0] + "b"), True
    else:
        stored, is_ours = checked_file(file, "read" if is_reading else "write"), False
    if is_reading:
        reader = io.BufferedReader(RawReader(stored, is_ours, settings), 64 << 10)
        return io.TextIOWrapper(reader, encoding, errors, newline) if is_text else reader
    appends = mode.startswith("a") and getattr(stored, "seekable", bool)() and stored.tell() > 0
    writer = Writer(stored, is_ours, appends, settings)
    return TextWriter(writer, encoding, errors, newline) if is_text else cast(BinaryIO, writer)
