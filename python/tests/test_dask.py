import gzip
import os
import signal

import pyarrow as pa
import pytest

import xmlsyl
from documents import BLOCK, FIELDS, GOLDEN, NAMESPACES, ROW, damaged, records, rows_by_lxml
from xmlsyl.dask import read_table

pytestmark = pytest.mark.usefixtures("client")


def rows(frame):
    return pa.Table.from_pandas(frame.compute(), preserve_index=False).to_pylist()


@pytest.mark.parametrize(("level", "layout"), [(1, "auto"), (6, "auto"), (6, "syl")])
@pytest.mark.parametrize("size", [1, "50k"])
def test_rows_are_those_of_one_read_however_the_parts_fall(dump, tmp_path, level, layout, size):
    (tmp_path / "a").write_bytes(xmlsyl.compress(dump[1], level, layout=layout, block_size=BLOCK))
    frame = read_table(tmp_path / "a", ROW, FIELDS, partition_size=size, namespaces=NAMESPACES)
    assert frame.npartitions > 10
    assert rows(frame) == rows_by_lxml(dump[1])


@pytest.mark.parametrize("name", ["rows-syl.xsyl", "rows-xmill.xsyl"])
def test_files_of_the_first_release_split(name):
    frame = read_table(GOLDEN / name, ROW, FIELDS, partition_size=1, namespaces=NAMESPACES)
    assert frame.npartitions > 10
    assert rows(frame) == rows_by_lxml(xmlsyl.decompress((GOLDEN / name).read_bytes()))


def test_a_list_a_glob_and_a_folder(tmp_path):
    for number in range(3):
        (tmp_path / f"{number}.xsyl").write_bytes(xmlsyl.compress(f"<a><r n='{number}'/></a>".encode()))
    (tmp_path / "_SUCCESS").touch()
    for urls, numbers in [
        (tmp_path, "012"),
        (f"{tmp_path}/[12].xsyl", "12"),
        (sorted(tmp_path.glob("*l"))[::-1], "210"),
    ]:
        assert rows(read_table(urls, "//r", types={"n": int})) == [{"n": int(number)} for number in numbers]
    with pytest.raises(FileNotFoundError):
        read_table(f"{tmp_path}/*.none", "//r")


def test_a_column_that_the_job_does_not_use_is_not_read(dump):
    frame = read_table(dump[0], "//row", {"id": "@id", "name": "name"}, {"id": int, "name": int}, "200k")
    assert frame.id.sum().compute() == sum(range(3000))
    assert len(frame[["id"]].compute()) == 3000
    with pytest.raises(xmlsyl.XmlsylError, match="field 'name'"):
        frame.compute()


def test_what_cannot_be_split_is_one_part_and_says_so(dump, tmp_path):
    (tmp_path / "a.gz").write_bytes(gzip.compress(dump[1]))
    for path, row in [(dump[0], "//d:row[7]"), (tmp_path / "a.gz", ROW)]:
        with pytest.warns(xmlsyl.XmlsylWarning, match="one part"):
            frame = read_table(path, row, FIELDS, partition_size=1, namespaces=NAMESPACES)
        assert (frame.npartitions, rows(frame)) == (1, rows_by_lxml(dump[1], row))


def test_a_damaged_block_fails_the_job_naming_file_and_block(dump, tmp_path):
    (tmp_path / "bad.xsyl").write_bytes(damaged(dump[0].read_bytes()))
    with pytest.raises(xmlsyl.XmlsylError, match=r"bad\.xsyl.*block \d+"):
        read_table(tmp_path / "bad.xsyl", "//row", {"id": "@id"}, partition_size="100k").compute()


def test_on_s3_the_driver_fetches_little_and_workers_their_own_bytes(bucket):
    packed, url = xmlsyl.compress(records(100_000), 1, block_size=64 << 10), f"{bucket.url}/a.xsyl"
    block = len(packed) / (len(records(100_000)) / (64 << 10))
    bucket.store.pipe(url, packed)
    frame = read_table(f"{bucket.url}/*.xsyl", "//r", {"n": "@n"}, {"n": int}, "1M", bucket.options)
    assert 0 < bucket.take_count() < 2 * block
    assert len(frame.partitions[2].compute()) > 0
    assert bucket.take_count() < 19 * block
    assert list(frame.n.compute()) == list(range(100_000))
    assert len(packed) * 0.99 < bucket.take_count() < len(packed) + frame.npartitions * 1.2 * block


def test_a_worker_killed_in_the_middle_of_a_job_changes_no_row(dump, tmp_path):
    mark = tmp_path / "killed"

    def die_once(part):
        if "1500" in set(part.id) and not mark.exists():
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return part

    frame = read_table(dump[0], ROW, FIELDS, partition_size="50k", namespaces=NAMESPACES)
    assert rows(frame.map_partitions(die_once, meta=frame._meta)) == rows_by_lxml(dump[1])
    assert mark.exists()


def test_found_columns_are_those_of_one_read_of_all_the_files(tmp_path):
    spaces = "xmlns='urn:shop' xmlns:s='urn:stock' xmlns:t='urn:stock'"
    for name, row in enumerate(["<s:n>7</s:n>", "<t:n>8</t:n><b>x<i>y</i></b>"]):
        (tmp_path / f"{name}.xsyl").write_bytes(xmlsyl.compress(f"<r {spaces}><item>{row}</item></r>".encode()))
    frame = read_table(tmp_path, "//s:item", namespaces={"s": "urn:shop"})
    assert rows(frame) == [{"s:n": "7", "b": None}, {"s:n": "8", "b": "xy"}]
    assert rows(frame[["s:n"]]) == [{"s:n": "7"}, {"s:n": "8"}]
    assert len(read_table(tmp_path, "//none", types={"v": int}).v.compute()) == 0


def test_what_a_worker_leaves_out_reaches_the_client(tmp_path):
    document = b"<r>" + b"<p><tel k='1'>1</tel></p>" * 1500 + b"<p><tel>1</tel><tel>2</tel><mail/></p></r>"
    (tmp_path / "a").write_bytes(xmlsyl.compress(document, 1, block_size=4096))
    with pytest.warns(xmlsyl.XmlsylWarning, match="`tel/@k`"):
        frame = read_table(tmp_path / "a", "//p", partition_size="8k")
    with pytest.warns(xmlsyl.XmlsylWarning, match="leaves out `mail`.*the first `tel`") as caught:
        frame.compute()
    assert "@k" not in "".join(str(each.message) for each in caught)


def test_what_a_folder_has_beside_its_files_is_named(tmp_path):
    (tmp_path / "2025").mkdir()
    for name in ["a.xsyl", "_b.xsyl", "2025/c.xsyl"]:
        (tmp_path / name).write_bytes(xmlsyl.compress(b"<r n='1'/>"))
    with pytest.warns(xmlsyl.XmlsylWarning) as caught:
        read_table(tmp_path, "/r")
    assert [str(each.message).split()[0] for each in caught] == [f"{tmp_path}/_b.xsyl", f"{tmp_path}/2025"]
    assert len(read_table(f"{tmp_path}/**/*.xsyl", "/r").compute()) == 3
