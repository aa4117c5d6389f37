import io
import tarfile
import zipfile

import pytest

import xmlsyl
import xmlsyl.dask
from documents import records


@pytest.fixture
def archive(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("in/a.xml", records(30))
        file.writestr("in/b.xml", records(5), zipfile.ZIP_LZMA)
        file.writestr("picture.png", bytes(range(256)))
    return tmp_path / "a.zip"


def test_each_kind_of_source_gives_the_members(archive):
    content = archive.read_bytes()
    for source in archive, content, xmlsyl.compress(content):
        assert len(xmlsyl.read_table(source, "//r", nested=True)) == 35
        assert list(xmlsyl.query(source, "count(//r)", member="*/b.xml")) == ["5"]
        assert len(xmlsyl.read_batches(source, "//r", member=["in/a.xml", "in/b.xml"]).read_all()) == 35
        assert xmlsyl.schema(source, "//r", member="in/b.xml")["columns"]


def test_a_file_is_read_from_where_it_stands(archive, tmp_path):
    first = io.BytesIO()
    with zipfile.ZipFile(first, "w") as file:
        file.writestr("other.xml", records(2))
    (tmp_path / "both").write_bytes(first.getvalue() + archive.read_bytes())
    with (tmp_path / "both").open("rb") as file:
        file.seek(len(first.getvalue()))
        assert len(xmlsyl.read_table(file, "//r")) == 35


def test_a_member_that_is_missing_is_named(archive):
    with pytest.raises(xmlsyl.XmlsylError, match=r"no member `c\.xml`"):
        xmlsyl.read_table(archive, "//r", member="c.xml")
    with pytest.raises(TypeError, match="member must be"):
        xmlsyl.query(archive, "//r", member=[])


def test_dask_takes_members(archive):
    with pytest.warns(xmlsyl.XmlsylWarning, match="cannot be split"):
        frame = xmlsyl.dask.read_table(archive, "//r", member="in/a.xml", filename=True)
    assert list(frame.filename.compute(scheduler="sync")) == [f"{archive}/in/a.xml"] * 30


def test_train_takes_each_member_as_a_sample(archive):
    assert xmlsyl.train([archive]) == xmlsyl.train([records(30), records(5)])


def test_members_are_listed_read_described_and_salvaged(tmp_path):
    documents = {f"{number}.xml": b"<r>%s</r>" % (b"<row>%d</row>" % number * 500) for number in range(4)}
    plain = io.BytesIO()
    with tarfile.open(fileobj=plain, mode="w") as archive:
        for name, document in documents.items():
            member = tarfile.TarInfo(name)
            member.size = len(document)
            archive.addfile(member, io.BytesIO(document))
    packed, path = bytearray(xmlsyl.compress(plain.getvalue(), block_size=4096)), tmp_path / "a.tar.xsyl"
    assert xmlsyl.info(packed)["original_size"] == len(plain.getvalue())
    assert xmlsyl.salvage(packed, io.BytesIO()) == (None, [], [])
    packed[40] ^= 1
    path.write_bytes(packed)
    assert [(member.name, member.size) for member in xmlsyl.members(path)] == [
        (n, len(d)) for n, d in documents.items()
    ]
    assert [member.name for member in xmlsyl.members(plain.getvalue(), "[12].xml")] == ["1.xml", "2.xml"]
    with xmlsyl.open_member(path, "2.xml") as file:
        assert file.read() == documents["2.xml"]
    with pytest.raises(xmlsyl.XmlsylError, match="no member"):
        xmlsyl.open_member(path, "9.xml")
    assert xmlsyl.salvage(path, tmp_path / "saved.tar").members == ["0.xml.damaged"]
    with tarfile.open(tmp_path / "saved.tar") as saved:
        assert saved.extractfile("3.xml").read() == documents["3.xml"]
    with pytest.raises(FileExistsError):
        xmlsyl.salvage(path, path)
    with pytest.raises(xmlsyl.XmlsylError, match="raise it with memory_limit="):
        xmlsyl.decompress(xmlsyl.compress(plain.getvalue()), memory_limit=1000)
