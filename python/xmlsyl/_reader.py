"""The file object that `open` gives for reading."""

import io
import os
from typing import IO, Any

from . import _native
from ._errors import Warner, naming
from ._sources import name_of


class RawReader(io.RawIOBase):
    """Streams until it is asked to seek, and then reads by the file's index."""

    mode = "rb"

    def __init__(self, file: IO[bytes], owns_file: bool, options: _native.Options) -> None:
        self._file, self._owns_file, self._options = file, owns_file, options
        self.name = name_of(file) or ""
        self._origin = file.tell() if getattr(file, "seekable", bool)() else None
        self._reader: _native.Reader | None = _native.Reader.stream(file, options)
        self._process = os.getpid()
        # Known once the index has been read.
        self._size: int | None = None
        self._position = self._block_start = 0
        self._block = memoryview(b"")

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        # As in gzip, any file can go forwards.
        return True

    def tell(self) -> int:
        return self._position

    def _index(self) -> tuple[_native.Reader, int]:
        if self._origin is None:
            raise io.UnsupportedOperation("the compressed file cannot seek, so it can only be read onwards")
        if self._reader is None or self._size is None:
            self._reader = None
            self._reader, self._size = _native.Reader.indexed(self._file, self._origin, self._options)
        return self._reader, self._size

    def _read_block(self, position: int) -> None:
        has_forked, self._process = self._process != os.getpid(), os.getpid()
        follows_on = self._size is None and position == self._block_start + len(self._block)
        needs_index = self._origin is not None and (has_forked or not follows_on)
        reader = self._index()[0] if needs_index or self._reader is None else self._reader
        # A call that fails loses its reader.
        self._reader = reader if self._origin is None else None
        self._block_start, block, warning = reader.block(position)
        self._reader, self._block = reader, memoryview(block)
        Warner(self.name).update([warning] if warning else [])

    def _rest_of_block(self) -> memoryview:
        with naming(self.name):
            while not 0 <= self._position - self._block_start < len(self._block):
                self._read_block(self._block_start + len(self._block) if self._origin is None else self._position)
                if not self._block:
                    break
        return self._block[self._position - self._block_start :]

    def readinto(self, buffer: Any) -> int:
        target = memoryview(buffer).cast("B")
        piece = self._rest_of_block()[: len(target)]
        target[: len(piece)] = piece
        self._position += len(piece)
        return len(piece)

    def readall(self) -> bytes:
        whole, start = io.BytesIO(), self._position
        try:
            while piece := self._rest_of_block():
                self._position += whole.write(piece)
        except BaseException:
            self._position = start
            raise
        return whole.getvalue()

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if whence == io.SEEK_END:
            with naming(self.name):
                offset += self._index()[1]
        elif whence == io.SEEK_CUR:
            offset += self._position
        elif whence != io.SEEK_SET:
            raise ValueError(f"whence must be 0, 1 or 2, not {whence}")
        if offset < 0:
            raise ValueError(f"cannot seek to {offset}, before the start")
        if offset < self._block_start and self._origin is None:
            self._index()
        self._position = offset
        return offset

    def close(self) -> None:
        self._reader, self._block = None, memoryview(b"")
        super().close()
        if self._owns_file:
            self._file.close()
