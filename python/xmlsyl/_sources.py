"""Where bytes come from: a path, a URL, a file object or memory."""

import io
import os
import re
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any, Protocol, TypeAlias, cast

from ._errors import needed


class Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


Bytes: TypeAlias = bytes | bytearray | memoryview
Path: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = Path | Bytes | Readable


def as_bytes(data: Bytes) -> bytes:
    """Any buffer, as bytes that no other thread can change."""
    return data if isinstance(data, bytes) else memoryview(data).tobytes()


def name_of(file: object) -> str | None:
    name = file if isinstance(file, str | os.PathLike) else getattr(file, "name", None) or getattr(file, "path", None)
    return os.fsdecode(name) if isinstance(name, str | bytes | os.PathLike) else None


def local_path(file: object) -> str | None:
    """The path by which all that `file` is about to give can be opened again."""
    if type(file) is not io.BufferedReader:
        return getattr(file, "xmlsyl_path", None)
    with suppress(OSError, AttributeError):
        is_whole = type(file.raw) is io.FileIO and isinstance(file.name, str) and file.tell() == 0
        if is_whole and os.path.samestat(os.fstat(file.fileno()), os.stat(file.name)):
            return os.path.abspath(file.name)
    return None


def is_url(path: object) -> bool:
    return isinstance(path, str) and bool(re.match(r"[a-z][a-z0-9+:]+://", path))


def open_path(path: Path | bytes, mode: str) -> IO[bytes]:
    if is_url(path):
        store, inner = needed("fsspec", "fsspec").core.url_to_fs(path)
        file = store.open(inner, mode)
        # A store that is an archive closes it when it is dropped.
        with suppress(TypeError):
            weakref.finalize(file, id, store).atexit = False
        return cast(IO[bytes], file)
    return open(path, mode)


def checked_file(file: Any, method: str) -> IO[bytes]:
    if isinstance(file, io.TextIOBase):
        raise TypeError("the file must be open in binary mode")
    if not hasattr(file, method):
        raise TypeError(f"expected a path or a file object that can {method}, not {type(file).__name__}")
    return cast(IO[bytes], file)


@contextmanager
def opened(source: Source) -> Iterator[IO[bytes]]:
    """The source as a file. Only what is opened here is closed."""
    if isinstance(source, str | os.PathLike):
        with open_path(source, "rb") as file:
            yield file
    elif isinstance(source, bytes | bytearray | memoryview):
        yield io.BytesIO(source)
    else:
        yield checked_file(source, "read")
