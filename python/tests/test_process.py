"""Signals, threads, forks and the command."""

import os
import pickle
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import xmlsyl
from documents import PLAY, READINGS, run_python

COMMAND = Path(sys.executable).with_name("xmlsyl")


def test_ctrl_c_comes_through_while_another_thread_runs():
    # The work would take hours, and the thread that sends the signal needs the interpreter's lock.
    code = """
import os, random, signal, threading, xmlsyl
data = random.Random(1).randbytes(1 << 20).hex(" ").encode() * 300
threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    xmlsyl.compress(data, 9, layout="text", threads=1)
except KeyboardInterrupt:
    print(xmlsyl.decompress(xmlsyl.compress(b"goes on")))
"""
    assert run_python(code) == "b'goes on'\n"


def test_threads_work_side_by_side():
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(xmlsyl.compress, [READINGS] * 8)) == {xmlsyl.compress(READINGS)}


def test_a_forked_child_works_and_leaves_its_parents_files_alone(tmp_path):
    code = """
import io, os, sys, xmlsyl
data = b"".join(b"<r>%d</r>" % n for n in range(400_000))
packed = xmlsyl.compress(data, 1, block_size=100_000, threads=2)
reader, writer = xmlsyl.open(io.BytesIO(packed), threads=2), xmlsyl.open(sys.argv[1], "wb", 1, 100_000, 2)
start = reader.read(10)
writer.write(data)
if os.fork() == 0:
    assert start + reader.read() == data
    assert xmlsyl.compress(data, 1, block_size=100_000, threads=2) == packed
    sys.exit()
assert os.wait()[1] == 0
writer.close()
print(open(sys.argv[1], "rb").read() == packed, start + reader.read() == data)
"""
    assert run_python(code, tmp_path / "a") == "True True\n"


def test_dictionaries_errors_and_functions_pickle():
    dictionary = xmlsyl.train([PLAY, READINGS[:5000]])
    assert pickle.loads(pickle.dumps(dictionary)) == dictionary
    assert pickle.loads(pickle.dumps(xmlsyl.compress)) is xmlsyl.compress
    with pytest.raises(xmlsyl.XmlsylError) as raised:
        xmlsyl.decompress(b"junk")
    again = pickle.loads(pickle.dumps(raised.value))
    assert (type(again), str(again)) == (xmlsyl.XmlsylError, str(raised.value))


def test_it_needs_no_other_package_and_names_the_extra_that_is_missing():
    code = """
import sys
sys.modules.update(dict.fromkeys(["fsspec", "pyarrow", "dask", "pyspark", "pandas"]))
import xmlsyl
print(*xmlsyl.query(xmlsyl.compress(b"<a>1</a>"), "/a"))
for use in [lambda: xmlsyl.read_table(b"<a/>", "/a"), lambda: xmlsyl.dask, lambda: xmlsyl.spark]:
    try:
        use()
    except ModuleNotFoundError as error:
        print(str(error).split()[-1])
"""
    assert run_python(code).split() == ["<a>1</a>", "'xmlsyl[pyarrow]'", "'xmlsyl[dask]'", "'xmlsyl[pyspark]'"]


def test_the_command_is_installed(tmp_path):
    path = tmp_path / os.fsdecode(b"pl\xe1y.xml")
    path.write_bytes(PLAY)
    subprocess.run([COMMAND, "c", path], check=True)
    assert Path(f"{path}.xsyl").read_bytes() == xmlsyl.compress(PLAY)
    assert subprocess.check_output([COMMAND, "q", "count(//SCENE)", f"{path}.xsyl"]) == b"2\n"
    assert subprocess.check_output([COMMAND, "--version"], text=True).split() == ["xmlsyl", xmlsyl.__version__]
    failed = subprocess.run([COMMAND, "d"], input=b"junk", capture_output=True)
    assert (failed.returncode, failed.stderr.count(b"\n")) == (1, 1)


def test_ctrl_c_ends_the_command_and_leaves_no_file(tmp_path):
    with subprocess.Popen([COMMAND, "c", "-1", "-o", tmp_path / "a.xsyl"], stdin=subprocess.PIPE) as process:
        # More than a pipe holds, so the command is at work once this returns.
        process.stdin.write(READINGS * 40)
        process.send_signal(signal.SIGINT)
        assert process.wait() == -signal.SIGINT
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "work",
    [
        "list(xmlsyl.query(b'<r>' + b'<a>1</a>' * 100_000, 'count(//a[count(preceding::a[position() > 1]) = 1])'))",
        "xmlsyl.compress(text * 9, 9, layout='text')",
        "xmlsyl.compress(b''.join(b'<r a=\"%s\">%s</r>' % (w, w[::-1]) for w in text.split(b' a')), 9, layout='xmill')",
        "xmlsyl.train([text[at : at + 50_000] for at in range(0, len(text), 50_000)])",
        "file = xmlsyl.open(os.devnull, 'wb', 9, layout='text', block_size=1 << 22); file.write(text * 9)",
    ],
)
def test_a_signals_exception_ends_the_work_on_every_thread(work):
    code = f"""
import os, random, signal, time, xmlsyl
text = random.Random(1).randbytes(1 << 21).hex(" ").encode()
def interrupt(*_):
    raise TimeoutError
def is_idle():
    start = time.process_time()
    time.sleep(0.2)
    return time.process_time() - start < 0.02
signal.signal(signal.SIGALRM, interrupt)
signal.setitimer(signal.ITIMER_REAL, 1)
try:
    {work}
except TimeoutError:
    # Counted in the work's own time, which a busy machine does not stretch. All of it would take far longer.
    start = time.process_time()
    while not is_idle():
        pass
    print(time.process_time() - start < 3, flush=True)
os._exit(0)
"""
    assert run_python(code) == "True\n"


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize(
    ("room", "work"),
    [
        (300, "xmlsyl.decompress(zeros * 30, threads=1)"),
        (300, "xmlsyl.open(io.BytesIO(zeros * 30)).read()"),
        (40, "xmlsyl.compress(text, 9, threads=1)"),
        (300, "list(xmlsyl.query(rows, 'count(//a) + count(//b)', memory_limit=1 << 40))"),
        (2, "xmlsyl.compress(b'<a/>', 9)"),
    ],
)
def test_no_memory_is_a_memory_error(room, work):
    code = f"""
import io, random, resource, xmlsyl
zeros, text = xmlsyl.compress(bytes(32 << 20), 1), random.Random(1).randbytes(1 << 20).hex(" ").encode()
rows = b"<r>" + b"<a/>" * 20_000_000
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + ({room} << 20), resource.RLIM_INFINITY))
try:
    {work}
    assert {room} == 2
except MemoryError:
    pass
resource.setrlimit(resource.RLIMIT_AS, (resource.RLIM_INFINITY,) * 2)
print(xmlsyl.decompress(xmlsyl.compress(b"goes on")))
"""
    assert run_python(code) == "b'goes on'\n"


def test_work_that_was_under_way_at_a_fork_raises_in_the_child_and_goes_on_in_the_parent():
    code = """
import io, os, random, warnings, xmlsyl
warnings.simplefilter("ignore", DeprecationWarning)
data, stored = random.Random(1).randbytes(350_000).hex(" ").encode(), io.BytesIO()
writer = xmlsyl.open(stored, "wb", 9, 1 << 20, 2, layout="text")
writer.write(data)
rows = xmlsyl.compress(b"<r>" + b"<a>1</a>" * 500_000 + b"</r>", 1, block_size=100_000)
matches = xmlsyl.query(rows, "//a", threads=2)
next(matches)
if os.fork() == 0:
    for work in [lambda: (writer.write(b"more"), writer.close()), lambda: list(matches)]:
        try:
            work()
        except xmlsyl.XmlsylError as error:
            print("forked" in str(error), flush=True)
    os._exit(0)
os.wait()
writer.close()
print(xmlsyl.decompress(stored.getvalue()) == data, len(list(matches)))
"""
    assert run_python(code) == "True\nTrue\nTrue 499999\n"
