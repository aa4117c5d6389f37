"""The file objects that `open` gives for writing."""

import atexit
import io
import os
import threading
import traceback
import weakref
from typing import IO, Any, BinaryIO, cast

from . import _native
from ._errors import XmlsylError, renamed
from ._sources import name_of

# A large write is copied in pieces of this size.
_PIECE = 1 << 20
# So many seconds are spent at exit on waiting for a thread that is writing.
_PATIENCE = 10

_open_writers: weakref.WeakSet["Writer"] = weakref.WeakSet()


class Writer(io.BufferedIOBase):
    """`flush` ends a block, so that all so far can be read; `close` writes the end mark."""

    mode = "wb"
    # It may be closed while the interpreter ends, when this module's names are gone.
    _getpid = staticmethod(os.getpid)

    def __init__(self, file: IO[bytes], owns_file: bool, appends: bool, options: _native.Options) -> None:
        self._file, self._owns_file = file, owns_file
        self.name = name_of(file) or ""
        self._lock = threading.RLock()
        self._position = 0
        self._process = os.getpid()
        self.is_closing = False
        self.is_at_start = not appends
        # A place to pretend to be at, for as long as a text file is being put around it.
        self.text_start: int | None = None
        self._writer = _native.Writer(file, isinstance(file, io.RawIOBase), options)
        _open_writers.add(self)

    def writable(self) -> bool:
        return True

    def seekable(self) -> bool:
        # It cannot seek, but a `TextIOWrapper` writes a byte order mark only at the start of a file that says it can.
        return self.text_start is not None or (self.is_at_start and self._position == 0)

    def tell(self) -> int:
        return self.text_start or self._position

    def _own_lock(self) -> threading.RLock:
        if self.closed:
            raise ValueError("the file is closed")
        if self._process != self._getpid():
            # The thread that held it when the process forked is not here to let go.
            self._lock, self._process = threading.RLock(), self._getpid()
        return self._lock

    def write(self, data: Any) -> int:
        view = memoryview(data)
        view = view.cast("B") if view.c_contiguous else memoryview(view.tobytes())
        with self._own_lock():
            start = self._position
            try:
                for offset in range(0, len(view), _PIECE):
                    piece = view[offset : offset + _PIECE].tobytes()
                    self._position += len(piece)
                    self._writer.write(piece)
            except BlockingIOError as error:
                error.characters_written = self._position - start
                raise
            except XmlsylError as error:
                raise renamed(error, self.name) from None
        return len(view)

    def flush(self) -> None:
        if self.is_closing and not self.closed:
            return
        with self._own_lock():
            try:
                self._writer.flush()
            except XmlsylError as error:
                raise renamed(error, self.name) from None

    def seal(self, patience: float = -1) -> None:
        """Makes the file whole. A forked child that has written nothing leaves that to its parent."""
        if self._process == self._getpid() and self._lock.acquire(timeout=patience):
            try:
                if not self.closed:
                    self._writer.seal()
            except XmlsylError as error:
                raise renamed(error, self.name) from None
            finally:
                self._lock.release()

    def close(self) -> None:
        if self.closed:
            return
        self.is_closing = True
        try:
            self.seal()
        finally:
            super().close()
            self._writer.abandon()
            if self._owns_file:
                self._file.close()

    def __del__(self) -> None:
        # The base class would keep a failure to itself.
        if hasattr(self, "_writer"):
            self.close()


class TextWriter(io.TextIOWrapper):
    def __init__(self, writer: Writer, encoding: str, errors: str | None, newline: str | None) -> None:
        # The base class must hold no text back, since the collector may close the writer first.
        self._writer, writer.text_start = writer, int(not writer.is_at_start)
        super().__init__(cast(BinaryIO, writer), encoding, errors, newline, write_through=True)
        writer.text_start, writer.is_at_start = None, False

    def seekable(self) -> bool:
        return False

    def close(self) -> None:
        # The base class flushes first, which would end a block for nothing.
        self._writer.is_closing = True
        super().close()


@atexit.register
def _seal_open_writers() -> None:
    """They stay open, since a later handler may write more. That starts another frame."""
    for writer in list(_open_writers):
        try:
            writer.seal(_PATIENCE)
        except Exception:
            traceback.print_exc()
