"""A writer keeps what it was given, as gzip's does."""

import errno
import io
import os
import subprocess
import sys

import pytest

import xmlsyl
from documents import records, run_python

DATA = records(150_000)
START = """
import atexit, gc, os, signal, sys, threading, time
def write_late():
    file.write(data[-5:])
atexit.register(lambda: globals().get("is_late") and write_late())
import xmlsyl
data = open(sys.argv[1], "rb").read()
"""


@pytest.mark.parametrize(
    "code",
    [
        "file = xmlsyl.open(sys.argv[2], 'wb', 1); file.write(data)",
        "file = xmlsyl.open(sys.argv[2], 'wt', 1); file.write(data[:-5].decode()); file.write(data[-5:].decode())",
        "file = xmlsyl.open(open(sys.argv[2], 'wb'), 'wb', 1); file.write(data); raise KeyError",
        "file = xmlsyl.open(sys.argv[2], 'wb', 1); file.write(data[:-5]); is_late = True",
        "ring = [xmlsyl.open(sys.argv[2], 'wt', 1)]; ring.append(ring); ring[0].write(data[:-5].decode())\n"
        "ring[0].write(data[-5:].decode()); del ring; gc.collect(); os._exit(0)",
        "def work():\n file = xmlsyl.open(sys.argv[2], 'wb', 1); file.write(data); done.set(); time.sleep(999)\n"
        "done = threading.Event(); threading.Thread(target=work, daemon=True).start(); done.wait()",
    ],
)
def test_a_writer_that_is_never_closed(tmp_path, code):
    (tmp_path / "in").write_bytes(DATA)
    done = subprocess.run([sys.executable, "-c", START + code, tmp_path / "in", tmp_path / "out"], capture_output=True)
    assert done.stderr == b"" or done.stderr.endswith(b"KeyError\n")
    assert xmlsyl.decompress((tmp_path / "out").read_bytes()) == DATA


def test_a_signal_holds_the_work_and_closing_finishes_it(tmp_path):
    (tmp_path / "in").write_bytes(DATA)
    code = """
def interrupt(*_):
    raise TimeoutError
signal.signal(signal.SIGALRM, interrupt)
with xmlsyl.open(sys.argv[2], "wb", 9, 1 << 20, layout="text") as file:
    file.write(data[:1000])
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    try:
        file.write(data[1000:])
    except TimeoutError:
        print(file.tell())
"""
    taken = int(run_python(START + code, tmp_path / "in", tmp_path / "out"))
    assert 1000 < taken < len(DATA) and xmlsyl.decompress((tmp_path / "out").read_bytes()) == DATA[:taken]


@pytest.mark.parametrize("encoding", ["utf-16", "utf-32", "utf-8-sig"])
def test_text_has_one_byte_order_mark(tmp_path, encoding):
    for mode, text in [("at", "<a>"), ("at", "ž</a>")]:
        with xmlsyl.open(tmp_path / "a", mode, encoding=encoding) as file:
            assert not file.seekable() and not file.buffer.seekable()
            file.write(text)
    assert xmlsyl.decompress((tmp_path / "a").read_bytes()) == "<a>ž</a>".encode(encoding)


class Busy(io.RawIOBase):
    def __init__(self):
        self.taken, self.calls = b"", 0

    def writable(self):
        return True

    def write(self, data):
        self.calls += 1
        if self.calls % 4 < 2:
            return [None, 0][self.calls % 4]
        self.taken += bytes(data[:999])
        if self.calls % 4 == 2:
            raise BlockingIOError(errno.EAGAIN, "busy", len(data[:999]))
        return len(data[:999])


def test_a_file_that_would_block_gets_every_byte_once():
    raw = Busy()
    with xmlsyl.open(raw, "wb", 1) as file:
        file.write(DATA[:100_000])
    assert xmlsyl.decompress(raw.taken) == DATA[:100_000]


def test_a_file_that_goes_on_blocking_raises():
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    with open(reading, "rb"), open(writing, "wb", 0) as raw, pytest.raises(BlockingIOError):
        with xmlsyl.open(raw, "wb", 1) as file:
            file.write(DATA[: 1 << 19])
