"""Files on an fsspec store, of which no more is fetched than is needed."""

import io
import os
from dataclasses import dataclass
from typing import Any

from ._errors import warn

_DATA = (".xsyl", ".xml", ".gz", ".bz2", ".xz", ".zst", ".tar", ".zip", ".7z")
# The most that one request fetches ahead.
_AHEAD = 8 << 20


@dataclass(frozen=True)
class Stored:
    store: Any
    path: str
    size: int
    # Differs once the file has changed, so that no result of the old one is reused.
    version: str


def find(urls: list[str], storage_options: dict[str, Any]) -> list[Stored]:
    """The files that these names, globs and folders stand for: in the order given, and each one's sorted."""
    from fsspec.core import has_magic, url_to_fs

    files = []
    for url in urls:
        store, path = url_to_fs(url, **storage_options)
        store.invalidate_cache()
        if has_magic(path) and not store.exists(path):
            found = store.glob(path, detail=True)
        elif (details := store.info(path))["type"] == "directory":
            listed = {each["name"]: each for each in store.ls(path, detail=True) if each["name"].rstrip("/") != path}
            found = {name: listed[name] for name in without_hidden(list(listed))}
        else:
            found = {path: details}
        followed = {name: store.info(name) if each.get("islink") else each for name, each in sorted(found.items())}
        matched = without_folders(url, {name: each["type"] == "directory" for name, each in followed.items()})
        files += [_stored(store, name, followed[name]) for name in matched]
    if not files:
        raise FileNotFoundError("no file was given")
    return files


def _warn_of(left_out: list[str], cause: str) -> None:
    if left_out:
        others = f", as are {len(left_out) - 1} more like it" if len(left_out) > 1 else ""
        warn(f"{left_out[0]} is passed over{others}: it {cause}")


def without_hidden(paths: list[str]) -> list[str]:
    """Clusters leave marks such as `_SUCCESS` and `.crc` files beside their output."""
    hidden = {path for path in paths if os.path.basename(path).startswith(("_", "."))}
    _warn_of(sorted(path for path in hidden if path.endswith(_DATA)), "starts with _ or .")
    return [path for path in paths if path not in hidden]


def without_folders(pattern: str, is_folder: dict[str, bool]) -> list[str]:
    """The files among what a name, a glob or a folder stands for, sorted."""
    if "**" not in pattern:
        _warn_of(sorted(filter(is_folder.get, is_folder)), "is a folder; a glob with /**/ takes the files in it")
    if files := sorted(path for path in is_folder if not is_folder[path]):
        return files
    raise FileNotFoundError(f"no file matches {pattern}")


def _stored(store: Any, path: str, details: dict[str, Any]) -> Stored:
    if details.get("size") is None:
        raise OSError(f"{path}: its store does not tell its size")
    return Stored(store, path, details["size"], repr(sorted(details.items())))


class RangeReader:
    """Fetches ahead only within `own`, the bytes that will surely be read."""

    def __init__(self, file: Stored, own: range = range(0)) -> None:
        self._file, self._own = file, own
        self._position = self._start = 0
        self._held = b""
        self.xmlsyl_path = file.path if "local" in file.store.protocol else None

    def read(self, size: int) -> bytes:
        if not 0 <= self._position - self._start < len(self._held):
            ahead = min(self._own.stop, self._position + _AHEAD) if self._position in self._own else 0
            end = min(ahead or self._position + size, self._file.size)
            if end <= self._position:
                return b""
            self._held = self._file.store.cat_file(self._file.path, start=self._position, end=end)
            # A server that ignores ranges sends the whole file.
            self._start = 0 if len(self._held) == self._file.size else self._position
            if len(self._held) not in (self._file.size, end - self._position):
                count, self._held = len(self._held), b""
                raise OSError(f"{self._file.path}: its store gave {count} bytes for the range {self._position}..{end}")
        piece = self._held[self._position - self._start : self._position - self._start + size]
        self._position += len(piece)
        return piece

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = offset + (0, self._position, self._file.size)[whence]
        return self._position

    def tell(self) -> int:
        return self._position
