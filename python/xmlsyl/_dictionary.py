"""Trained dictionaries."""

import os
import pathlib
from collections.abc import Iterable, Sequence
from typing import TypeAlias, cast

from . import _native
from ._errors import naming
from ._sources import Bytes, Path, as_bytes, name_of, open_path


class Dictionary:
    """A trained dictionary, from the path of a `.syldict` file or its contents. `bytes()` gives them back."""

    __module__ = "xmlsyl"

    def __init__(self, source: Path | Bytes) -> None:
        with naming(name_of(source)):
            self._loaded = _native.Loaded(_contents(source))

    @property
    def id(self) -> int:
        """The id that files compressed with it carry."""
        return self._loaded.id()

    def __bytes__(self) -> bytes:
        return self._loaded.bytes()

    def __reduce__(self) -> tuple[type["Dictionary"], tuple[bytes]]:
        return Dictionary, (bytes(self),)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Dictionary) and bytes(self) == bytes(other)

    def __hash__(self) -> int:
        return self.id

    def __repr__(self) -> str:
        return f"<xmlsyl.Dictionary {self.id:08x}>"


OneDictionary: TypeAlias = Dictionary | Path | Bytes
# A reader may be given several, or a folder of them.
AnyDictionary: TypeAlias = OneDictionary | Sequence[OneDictionary] | None


def _contents(source: Path | Bytes) -> bytes:
    if isinstance(source, str | os.PathLike):
        with open_path(source, "rb") as file:
            return file.read()
    return as_bytes(source)


def _is_dictionary(path: pathlib.Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(4) == b"xsyD"


def as_dictionaries(given: AnyDictionary) -> list[Dictionary]:
    if given is None or isinstance(given, Dictionary):
        return [] if given is None else [given]
    if isinstance(given, list | tuple):
        return [dictionary for each in given for dictionary in as_dictionaries(each)]
    if isinstance(given, str | os.PathLike) and os.path.isdir(given):
        return [Dictionary(path) for path in sorted(pathlib.Path(given).iterdir()) if _is_dictionary(path)]
    return [Dictionary(cast("Path | Bytes", given))]


def for_compressing(given: AnyDictionary) -> list[Dictionary]:
    dictionaries = as_dictionaries(given)
    if len(dictionaries) > 1:
        raise ValueError(f"compressing takes one dictionary, not {len(dictionaries)}")
    return dictionaries


def train(samples: Iterable[Bytes | os.PathLike[str]], max_size: int = 1 << 20) -> Dictionary:
    """Learns a dictionary of at most `max_size` bytes from documents, each given as bytes or a `pathlib.Path`.

    It holds the frequent names, words and phrases of its samples, and so can reveal parts of them.
    """
    if isinstance(samples, str | bytes | bytearray | os.PathLike):
        raise TypeError("train takes a list of samples, not one")
    return Dictionary(_native.train(map(_contents, samples), max_size).bytes())
