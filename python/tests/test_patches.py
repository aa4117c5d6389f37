"""Far repeats and patches."""

import io
import random
import tarfile

import pytest

import xmlsyl


@pytest.fixture(scope="module")
def days():
    chance = random.Random(1)
    rows = [f"<item key='{chance.getrandbits(128):x}'/>" for _ in range(3000)]
    found = []
    for day in range(3):
        rows.insert(chance.randrange(len(rows)), f"<item key='day {day}'/>")
        found.append(f"<all>{''.join(rows)}</all>".encode())
    return found


@pytest.fixture
def store(tmp_path, days):
    (tmp_path / "0.xsyl").write_bytes(xmlsyl.compress(days[0]))
    for day in 1, 2:
        with xmlsyl.open(tmp_path / f"{day}.xsyl", "wb", patch_from=[tmp_path, tmp_path / f"{day - 1}.xsyl"]) as file:
            file.write(days[day])
    return tmp_path


def test_a_patch_needs_its_base(days):
    patch = xmlsyl.compress(days[1], patch_from=days[0])
    assert len(patch) < 100
    assert xmlsyl.decompress(patch, patch_from=[b"other", bytearray(days[0])]) == days[1]
    assert xmlsyl.info(patch)["bases"][0][0] == len(days[0])
    with pytest.raises(xmlsyl.XmlsylError, match="name it with patch_from="):
        xmlsyl.decompress(patch)
    with pytest.raises(FileNotFoundError, match="nowhere"):
        xmlsyl.decompress(patch, patch_from="nowhere")
    with pytest.raises(TypeError, match="patch_from"):
        xmlsyl.decompress(patch, patch_from=io.BytesIO(days[0]))


def test_every_reader_finds_a_chain_in_a_folder(store, days):
    last = store / "2.xsyl"
    with xmlsyl.open(last, patch_from=store) as file:
        file.seek(70_000)
        assert file.read() == days[2][70_000:]
    assert list(xmlsyl.query(last, "count(//item)", patch_from=str(store))) == ["3003"]
    assert len(xmlsyl.read_table(last, "//item", nested=True, patch_from=store)) == 3003
    assert xmlsyl.salvage(last, io.BytesIO(), patch_from=store).fault is None
    from_dask = pytest.importorskip("xmlsyl.dask").read_table(last, "//item", patch_from=store)
    assert len(from_dask.compute(scheduler="sync")) == 3003


def test_a_base_is_not_opened_for_writing(store):
    before = (store / "0.xsyl").read_bytes()
    for patch_from in store / "0.xsyl", [store, store / "2.xsyl"]:
        with pytest.raises(ValueError, match="is a base"):
            xmlsyl.open(store / "0.xsyl", "wb", patch_from=patch_from)
    assert (store / "0.xsyl").read_bytes() == before


def test_long_lets_short_blocks_copy(days):
    with tarfile.open(fileobj=(archive := io.BytesIO()), mode="w") as tar:
        for day, content in enumerate(days):
            (member := tarfile.TarInfo(f"{day}.xml")).size = len(content)
            tar.addfile(member, io.BytesIO(content))
    apart, long = (xmlsyl.compress(archive.getvalue(), 2, block_size=20_000, long=long) for long in (None, True))
    assert 2 * len(long) < len(apart)
    assert xmlsyl.open_member(long, "2.xml").read() == days[2]
