"""The members of archives, what a file says of itself, and what is left of a damaged one."""

import io
import os
from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO, Any, BinaryIO, NamedTuple

from . import _native
from ._dictionary import AnyDictionary
from ._errors import Warner, naming
from ._options import Member, PatchFrom, globs, options
from ._sources import Path, Source, checked_file, local_path, name_of, open_path, opened


class MemberInfo(NamedTuple):
    """A member of an archive. A byte of its name that is not UTF-8 is written as in `\\xe4`."""

    name: str
    # "file", "link" or "other".
    kind: str
    size: int | None
    # What a link in a tar points to.
    target: str | None


class Damage(NamedTuple):
    """What `salvage` has found. A sound file has no `fault`."""

    fault: str | None
    # Ranges of the original's bytes. With no end, the rest of a document is gone.
    losses: list[tuple[int, int | None]]
    # The new names of the members of a tar that are hurt.
    members: list[str]


def members(
    source: Source,
    member: Member = None,
    *,
    dictionary: AnyDictionary = None,
    threads: int = 0,
    memory_limit: int | None = None,
    patch_from: PatchFrom = None,
) -> Iterator[MemberInfo]:
    """Iterates over the members of a tar, a zip or a 7z, which may be compressed, or over those that `member` picks."""
    settings = options(dictionary, threads, memory_limit, patch_from=patch_from)
    with opened(source) as file, naming(name_of(source)):
        walk = _native.Members(file, None, settings.reading(globs(member), local_path(file)))
        while found := walk.some(False):
            yield from (MemberInfo(*each) for each in found)


class _MemberReader(io.RawIOBase):
    def __init__(self, walk: _native.Members, name: str | None, resources: ExitStack) -> None:
        self._walk, self._name, self._resources = walk, name, resources

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        room = memoryview(buffer).cast("B")
        with naming(self._name):
            while not (piece := self._walk.read(len(room))) and len(room) > 0 and self._walk.some(True):
                pass
        room[: len(piece)] = piece
        return len(piece)

    def readall(self) -> bytes:
        return b"".join(iter(lambda: self.read(4 << 20), b""))

    def close(self) -> None:
        self._resources.close()
        super().close()


def open_member(
    source: Source,
    name: str | bytes,
    *,
    dictionary: AnyDictionary = None,
    threads: int = 0,
    memory_limit: int | None = None,
    patch_from: PatchFrom = None,
) -> BinaryIO:
    """Opens the member of this name for reading. If several have the name, they follow each other."""
    settings = options(dictionary, threads, memory_limit, patch_from=patch_from)
    with ExitStack() as resources, naming(name_of(source)):
        file = resources.enter_context(opened(source))
        walk = _native.Members(file, os.fsencode(name), settings.reading([], local_path(file)))
        walk.some(True)
        return io.BufferedReader(_MemberReader(walk, name_of(source), resources.pop_all()), 1 << 20)


def info(source: Source) -> dict[str, Any]:
    """What a compressed file says of itself: its sizes, its coders, and what it takes to read it."""
    with opened(source) as file, naming(name_of(source)):
        facts, warning = _native.info(file, options(None, 1, None))
    Warner(name_of(source)).update([warning] if warning else [])
    return facts


def salvage(
    source: Source,
    target: Path | IO[bytes],
    *,
    dictionary: AnyDictionary = None,
    memory_limit: int | None = None,
    patch_from: PatchFrom = None,
) -> Damage:
    """Writes all that is intact in a damaged file to `target`: a file object, or the path of a new file."""
    settings = options(dictionary, 1, memory_limit, patch_from=patch_from)
    with ExitStack() as resources, opened(source) as file, naming(name_of(source)):
        if isinstance(target, str | os.PathLike):
            output = resources.enter_context(open_path(target, "xb"))
        else:
            output = checked_file(target, "write")
        return Damage(*_native.salvage(file, output, settings.reading([], local_path(file))))
