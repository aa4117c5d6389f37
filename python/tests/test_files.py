import gzip
import io
import random
import shutil
import tarfile
import zipfile
import zlib
from importlib import metadata
from xml.etree import ElementTree

import fsspec
import pandas as pd
import pytest
from lxml import etree

import xmlsyl
from documents import BLOCK, GOLDEN, PLAY, READINGS, damaged


class Pipe:
    """It cannot seek, and gives little at a time."""

    def __init__(self, data):
        self._file = io.BytesIO(data)

    def read(self, size):
        return self._file.read(min(size, 1000))


@pytest.mark.parametrize("level", range(1, 10))
def test_any_bytes_come_back(level):
    for data in [b"", PLAY, random.Random(1).randbytes(5000), b"<a><b></a>\xff"]:
        assert xmlsyl.decompress(xmlsyl.compress(data, level)) == data


def test_any_buffer_will_do():
    packed = xmlsyl.compress(PLAY)
    assert len(packed) < len(gzip.compress(PLAY))
    assert xmlsyl.compress(bytearray(PLAY)) == xmlsyl.compress(memoryview(PLAY)) == packed
    assert xmlsyl.decompress(memoryview(packed)) == PLAY
    with pytest.raises(TypeError):
        xmlsyl.compress("text")


def test_a_file_holds_what_compress_gives_on_any_number_of_threads(tmp_path):
    data = READINGS * 8
    for threads in (1, 2):
        with xmlsyl.open(tmp_path / "a", "wb", 1, 100_000, threads) as file:
            shutil.copyfileobj(io.BytesIO(data), file, 7777)
            assert file.tell() == len(data)
        assert (tmp_path / "a").read_bytes() == xmlsyl.compress(data, 1, block_size=100_000)


def test_modes_are_gzips(tmp_path):
    path = tmp_path / "a.xsyl"
    with xmlsyl.open(path, "xt", encoding="cp1250", newline="\r\n") as file:
        print("<a>žluť</a>", file=file)
    with xmlsyl.open(str(path), "ab") as file:
        file.write(b"more")
    with pytest.raises(FileExistsError):
        xmlsyl.open(path, "x")
    with xmlsyl.open(path, "rt", encoding="cp1250") as file:
        assert list(file) == ["<a>žluť</a>\n", "more"]
    with xmlsyl.open(bytes(path)) as file:
        assert file.peek(1)[:1] == b"<"
        assert file.readline() == "<a>žluť</a>\r\n".encode("cp1250")
    with pytest.raises(ValueError, match="closed"):
        file.read()


@pytest.mark.parametrize(
    "wrong", [{"level": 0}, {"layout": "x"}, {"block_size": 1}, {"threads": -1}, {"encoding": "x"}, {"newline": "x"}]
)
def test_a_wrong_argument_empties_no_file(tmp_path, wrong):
    (tmp_path / "a").write_bytes(b"kept")
    with pytest.raises((ValueError, LookupError)):
        xmlsyl.open(tmp_path / "a", "wt", **wrong)
    assert (tmp_path / "a").read_bytes() == b"kept"


def test_a_file_object_stays_open_and_a_flush_makes_all_so_far_readable():
    stored = io.BytesIO()
    with xmlsyl.open(stored, "wb") as file:
        file.write(PLAY)
        file.flush()
        assert xmlsyl.open(io.BytesIO(stored.getvalue())).read(len(PLAY)) == PLAY
    assert xmlsyl.decompress(stored.getvalue()) == PLAY


def test_seeking_is_as_in_the_original():
    data, chance = READINGS + PLAY, random.Random(2)
    stored = io.BytesIO(b"prefix" + xmlsyl.compress(READINGS, 1, block_size=BLOCK) + xmlsyl.compress(PLAY))
    stored.seek(6)
    ours, plain = xmlsyl.open(stored), io.BytesIO(data)
    for _ in range(60):
        whence, size = chance.randrange(3), chance.choice([0, 1, 100, 70_000])
        offset = chance.randrange(len(data) + 99) - (0, plain.tell(), len(data))[whence]
        assert ours.seek(offset, whence) == plain.seek(offset, whence)
        assert (ours.read(size), ours.tell()) == (plain.read(size), plain.tell())


def test_a_pipe_goes_only_onwards():
    file = xmlsyl.open(Pipe(xmlsyl.compress(READINGS, 1, block_size=BLOCK)))
    file.seek(200_000)
    assert file.read(50) == READINGS[200_000:200_050]
    with pytest.raises(io.UnsupportedOperation):
        file.seek(0)


def test_parsers_take_the_file(tmp_path):
    path = tmp_path / "readings.xml.xsyl"
    path.write_bytes(xmlsyl.compress(READINGS, block_size=BLOCK))
    count = READINGS.count(b"<reading ")
    with xmlsyl.open(path) as file:
        assert sum(1 for _ in etree.iterparse(file, tag="reading")) == count
    with xmlsyl.open(path) as file:
        assert len(etree.parse(file).findall("reading")) == count
    for mode in ("rb", "rt"):
        with xmlsyl.open(path, mode) as file:
            assert len(ElementTree.parse(file).findall("reading")) == count
        with xmlsyl.open(path, mode) as file:
            assert pd.read_xml(file).equals(pd.read_xml(io.BytesIO(READINGS)))


def test_tarfile_writes_and_reads_through_it(tmp_path):
    (tmp_path / "play.xml").write_bytes(PLAY)
    with xmlsyl.open(tmp_path / "a", "wb") as file, tarfile.open(fileobj=file, mode="w") as tar:
        tar.add(tmp_path / "play.xml", "play.xml")
    with xmlsyl.open(tmp_path / "a") as file, tarfile.open(fileobj=file) as tar:
        assert tar.extractfile("play.xml").read() == PLAY


def test_fsspec_infers_the_format():
    with fsspec.open("memory://play.xml.xsyl", "wb", compression="infer") as file:
        file.write(PLAY)
    with fsspec.open("memory://play.xml.xsyl", "rt", compression="infer", encoding="utf-8") as file:
        assert file.read() == PLAY.decode()
    assert xmlsyl.open("memory://play.xml.xsyl").read() == PLAY


def test_a_file_cut_anywhere_is_an_error_and_never_a_short_read():
    packed = xmlsyl.compress(PLAY, 1, block_size=4096)
    for length in range(0, len(packed), 13):
        with pytest.raises(xmlsyl.XmlsylError):
            xmlsyl.decompress(packed[:length])
        file = xmlsyl.open(io.BytesIO(packed[:length]))
        for _ in range(2):
            with pytest.raises(xmlsyl.XmlsylError):
                file.read()


def test_damage_names_the_file_and_the_block(tmp_path):
    (tmp_path / "bad.xsyl").write_bytes(damaged(xmlsyl.compress(READINGS, block_size=BLOCK)))
    with xmlsyl.open(tmp_path / "bad.xsyl") as file, pytest.raises(OSError, match=r"bad\.xsyl: block \d+: .*checksum"):
        file.read()


def test_each_bad_golden_file_gives_its_cause():
    for line in (GOLDEN / "bad/files.tsv").read_text().splitlines():
        name, cause = line.split("\t")
        with pytest.raises(xmlsyl.XmlsylError) as raised:
            xmlsyl.decompress((GOLDEN / "bad" / name).read_bytes())
        assert cause in str(raised.value)


def test_files_of_the_first_release_open():
    expected = dict(line.split("\t", 1) for line in (GOLDEN / "files.tsv").read_text().splitlines())
    for name in ["blocks.xsyl", "frames.xsyl", "dictionary-lzwl.xsyl", "utf-16.xsyl"]:
        with xmlsyl.open(GOLDEN / name, dictionary=GOLDEN / "readings.syldict") as file:
            data = file.read()
        assert f"{len(data)}\t{zlib.crc32(data):08x}" == expected[name]


def test_max_size_is_a_bound():
    packed = xmlsyl.compress(PLAY)
    assert xmlsyl.decompress(packed, max_size=len(PLAY)) == PLAY
    with pytest.raises(xmlsyl.XmlsylError, match="max_size"):
        xmlsyl.decompress(packed, max_size=len(PLAY) - 1)


def test_strict_refuses_what_is_not_xml():
    with pytest.raises(xmlsyl.XmlsylError, match="line 1"):
        xmlsyl.compress(b"<a></b>", strict=True)


def test_an_error_of_the_file_object_comes_through():
    class Failing:
        def read(self, _):
            raise ConnectionResetError

        write = read

    with pytest.raises(ConnectionResetError):
        xmlsyl.open(Failing()).read()
    with pytest.raises(ConnectionResetError), xmlsyl.open(Failing(), "wb") as file:
        file.write(PLAY)


def test_a_trained_dictionary_shrinks_messages_and_is_then_needed(tmp_path):
    messages = [
        f"<parcel id='{n}'><carrier>Vltava Freight</carrier><kg>{n % 9}</kg></parcel>".encode() for n in range(99)
    ]
    dictionary = xmlsyl.train(messages[1:])
    packed = xmlsyl.compress(messages[0], dictionary=dictionary)
    assert len(packed) < len(xmlsyl.compress(messages[0]))
    (tmp_path / "d.syldict").write_bytes(bytes(dictionary))
    assert xmlsyl.decompress(packed, tmp_path / "d.syldict") == messages[0]
    assert list(xmlsyl.query(packed, "//kg", True, dictionary=dictionary)) == ["0"]
    with pytest.raises(xmlsyl.XmlsylError, match=f"{dictionary.id:08x}"):
        xmlsyl.decompress(packed)


@pytest.mark.parametrize("encoding", ["utf-16", "utf-32", "utf-8-sig"])
def test_a_text_file_that_another_library_puts_around_it_has_its_mark(tmp_path, encoding):
    with xmlsyl.open(tmp_path / "a", "wb") as file, io.TextIOWrapper(file, encoding) as text:
        text.write("<a/>")
    assert xmlsyl.decompress((tmp_path / "a").read_bytes()) == "<a/>".encode(encoding)


def test_a_zip_can_be_written_into_it(tmp_path):
    with xmlsyl.open(tmp_path / "a", "wb") as file, zipfile.ZipFile(file, "w") as archive:
        archive.writestr("a.xml", "<a>1</a>")
    assert list(xmlsyl.query(tmp_path / "a", "/a", text=True)) == ["1"]


def test_a_log_whose_writer_died_gives_all_and_warns():
    stored = io.BytesIO()
    with xmlsyl.open(stored, "wb") as log:
        log.write(b"<m>1</m>\n")
        log.flush()
        joined = stored.getvalue() + xmlsyl.compress(b"<m>2</m>\n")
    for read in (
        xmlsyl.decompress,
        lambda data: xmlsyl.open(io.BytesIO(data)).read(),
        lambda data: b"".join(xmlsyl.open(Pipe(data))),
    ):
        with pytest.warns(xmlsyl.XmlsylWarning, match="break.*after 9 bytes"):
            assert read(joined) == b"<m>1</m>\n<m>2</m>\n"

    # With no flush before it, the break is in the middle of something.
    whole = xmlsyl.compress(b"<m/>" * 600, block_size=1024)
    joined = whole[: whole.index(whole[:2], 2)] + xmlsyl.compress(b"<m/>")
    with pytest.raises(xmlsyl.XmlsylError, match="break"):
        xmlsyl.decompress(joined)


def test_each_frame_finds_its_dictionary_in_a_list_or_a_folder(tmp_path):
    messages = [b"<ping from='the north'/>", b"<pong to='the south'/>"]
    dictionaries = [xmlsyl.train([message] * 20, 8192) for message in messages]
    joined = b"".join(map(xmlsyl.compress, messages, [6, 6], dictionaries))
    for name, contents in zip("abc", [*dictionaries, b"no dictionary"], strict=True):
        (tmp_path / name).write_bytes(bytes(contents))
    for given in dictionaries, tmp_path:
        assert xmlsyl.decompress(joined, given) == b"".join(messages)
        assert len(xmlsyl.read_table(joined, "/*", dictionary=given, row_name=True)) == 2
        with pytest.raises(ValueError, match="one dictionary"):
            xmlsyl.compress(b"", dictionary=given)


def test_the_package_carries_the_notices_of_what_it_holds():
    notices = "".join(file.read_text() for file in metadata.files("xmlsyl") if "licenses" in file.parts)
    assert all(words in notices for words in ["ParlaMint", "Meta Platforms", "Julian Seward", "Apache Arrow"])
