"""Errors and warnings."""

import importlib
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


class XmlsylError(OSError, ValueError):
    """Input is damaged or past a limit, or an expression is wrong. As in gzip, it is an `OSError`."""

    __module__ = "xmlsyl"


class XmlsylWarning(UserWarning):
    """Something may have affected an answer, or a job cannot be split."""

    __module__ = "xmlsyl"


def _named(text: str, name: str | None) -> str:
    return f"{name}: {text}" if name else text


def renamed(error: XmlsylError, name: str | None) -> XmlsylError:
    error.args = (_named(str(error), name),)
    return error


@contextmanager
def naming(name: str | None) -> Iterator[None]:
    """Has errors name the file that they are about."""
    try:
        yield
    except XmlsylError as error:
        renamed(error, name)
        raise


def warn(text: str) -> None:
    # What a worker of Dask's warns of would stay in its log.
    distributed = sys.modules.get("distributed")
    try:
        tell = distributed.warn if distributed and distributed.get_worker() else warnings.warn
    except ValueError:
        tell = warnings.warn
    tell(text, XmlsylWarning, stacklevel=4)


class Warner:
    """Passes each of a reading's warnings on once."""

    def __init__(self, name: str | None) -> None:
        self._name = name
        self._given: set[str] = set()

    def update(self, texts: list[str]) -> None:
        for text in texts:
            if text not in self._given:
                self._given.add(text)
                warn(_named(text, self._name))


def needed(module: str, install: str) -> Any:
    """Imports an optional package, or says how to get it."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"this needs {error.name}: pip install '{install}'", name=error.name) from error
