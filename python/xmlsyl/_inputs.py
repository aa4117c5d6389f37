"""The inputs of a table: one source, or all that a list, a glob or a folder stands for."""

from __future__ import annotations

import glob
import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import IO, TypeAlias, cast

from . import _remote
from ._errors import XmlsylError, needed, renamed
from ._sources import Readable, Source, is_url, local_path, name_of, opened

Sources: TypeAlias = Source | Sequence[Source]


@dataclass(frozen=True)
class TableInput:
    """What the library reads. One that `is_repeatable` is sent back to 0 before each pass."""

    file: Readable
    name: str | None
    path: str | None
    part: bytes | None = None
    is_repeatable: bool = False

    @property
    def shown_name(self) -> str:
        return (self.name or "").encode(errors="replace").decode()


def _local_files(path: str) -> list[str]:
    """By the rules of `_remote.find`, which needs fsspec."""
    if os.path.isdir(path):
        found = _remote.without_hidden([os.path.join(path, name) for name in os.listdir(path)])
    else:
        found = glob.glob(path, recursive=True)
    return _remote.without_folders(path, {name: os.path.isdir(name) for name in found})


def _expanded(source: Source) -> Sequence[Source]:
    if not isinstance(source, str | os.PathLike):
        return [source]
    path = os.fsdecode(source)
    if is_url(path):
        store, inner = needed("fsspec", "fsspec").core.url_to_fs(path)
        # A query in a URL is no pattern, and a server need not tell folders from files.
        if path.startswith("http") or "::" in path or not (glob.has_magic(inner) or store.isdir(inner)):
            return [source]
        return [file.store.unstrip_protocol(file.path) for file in _remote.find([path], {})]
    is_pattern = glob.has_magic(path) and not os.path.exists(path)
    return _local_files(path) if is_pattern or os.path.isdir(path) else [source]


class _Lazy:
    """A path that is open only while it is read, since a folder may have more files than can be open."""

    def __init__(self, path: Source, reading: Reading) -> None:
        self._path, self._reading = path, reading

    def read(self, size: int) -> bytes:
        return self._reading.turn_to(self, self._path).read(size)

    def seek(self, position: int) -> None:
        self._reading.close_file()
        self._reading.turn_to(self, self._path)


class _Rewound:
    """A user's file, from where it stood."""

    def __init__(self, file: IO[bytes], reading: Reading, is_seekable: bool) -> None:
        self._file, self._reading = file, reading
        self._start = file.tell() if is_seekable else 0

    def read(self, size: int) -> bytes:
        self._reading.name = name_of(self._file)
        return self._file.read(size)

    def seek(self, position: int) -> None:
        self._file.seek(self._start + position)


class Reading:
    """The inputs for some sources, and the name of the one at hand."""

    def __init__(self, given: Sources, needs_survey: bool) -> None:
        listed = cast(Sequence[Source], given if isinstance(given, list | tuple) else [given])
        sources = [each for source in listed for each in _expanded(source)]
        if not sources:
            raise FileNotFoundError("no file was given")
        self.name = name_of(sources[0])
        # Warnings about one of several inputs come with its name.
        self.only_name = self.name if len(sources) == 1 else None
        self._open_file: tuple[_Lazy, IO[bytes]] | None = None
        self._closing = ExitStack()
        self.inputs = [self._input(source, needs_survey) for source in sources]

    def _input(self, source: Source, needs_survey: bool) -> TableInput:
        if isinstance(source, str | os.PathLike):
            path = os.path.abspath(source) if os.path.isfile(source) else None
            is_repeatable = path is not None or is_url(source)
            return TableInput(_Lazy(source, self), name_of(source), path, is_repeatable=is_repeatable)
        with opened(source) as file:
            is_seekable = needs_survey and getattr(file, "seekable", bool)()
            reader = _Rewound(file, self, is_seekable)
            return TableInput(reader, name_of(source), local_path(file), is_repeatable=is_seekable)

    def turn_to(self, lazy: _Lazy, path: Source) -> IO[bytes]:
        if self._open_file is None or self._open_file[0] is not lazy:
            self.close_file()
            self.name = name_of(path)
            self._open_file = lazy, self._closing.enter_context(opened(path))
        return self._open_file[1]

    def close_file(self) -> None:
        self._open_file = None
        self._closing.close()

    @contextmanager
    def going_on(self) -> Iterator[None]:
        """Has errors name the input that they are about, and leaves no file open."""
        try:
            yield
        except XmlsylError as error:
            renamed(error, self.name)
            raise
        finally:
            self.close_file()
