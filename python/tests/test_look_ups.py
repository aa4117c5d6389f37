import json

import pytest

import xmlsyl
from xmlsyl.dask import read_table

COUNT = 3000
DOCUMENT = "<d>{}</d>".format("".join(f"<r id='{id}'><w>w{id * 7919 % 10007}</w></r>" for id in range(COUNT))).encode()


@pytest.fixture
def indexed(tmp_path):
    """A file whose later blocks are damaged, so that only a reader that skips them gives an answer."""
    with xmlsyl.open(tmp_path / "a.xsyl", "wb", 1, 8 << 10, index=["//r/@id", "//r/w"]) as file:
        file.write(DOCUMENT)
    packed = bytearray((tmp_path / "a.xsyl").read_bytes())
    packed[len(xmlsyl.compress(DOCUMENT, 1, block_size=8 << 10)) // 2] ^= 1
    (tmp_path / "a.xsyl").write_bytes(packed)
    return tmp_path / "a.xsyl"


def test_queries_and_tables_read_only_the_blocks_that_can_match(indexed):
    assert list(xmlsyl.query(indexed, "//r[w='w7919']/@id", text=True)) == ["1"]
    assert xmlsyl.read_table(indexed, f"//r[@id={COUNT - 1}]", {"id": "@id"}).to_pylist() == [{"id": str(COUNT - 1)}]
    with pytest.raises(xmlsyl.XmlsylError, match="checksum"):
        list(xmlsyl.query(indexed, "//r[contains(w, '7919')]"))


def test_an_index_is_one_path_or_many_and_a_wrong_one_empties_no_file(tmp_path):
    assert (
        xmlsyl.compress(DOCUMENT, index="//w") == xmlsyl.compress(DOCUMENT, index=["//w"]) != xmlsyl.compress(DOCUMENT)
    )
    (tmp_path / "a").write_bytes(b"kept")
    with pytest.raises(ValueError, match="name of an element"):
        xmlsyl.open(tmp_path / "a", "wb", index="//*")
    assert (tmp_path / "a").read_bytes() == b"kept"


CASES = [("//r[@id=1 or @id=2999]", 2, ["1", "2999"]), ("//r[@id<0]", 1, [])]


@pytest.mark.usefixtures("client")
@pytest.mark.parametrize(("row", "tasks", "ids"), CASES)
def test_dask_makes_no_task_for_a_part_that_cannot_match(indexed, row, tasks, ids):
    frame = read_table(indexed, row, {"id": "@id"}, partition_size=1)
    assert (frame.npartitions, list(frame.compute()["id"])) == (tasks, ids)
    assert len(read_table(indexed, row, nested=True, partition_size=1).compute()) == len(ids)


@pytest.mark.parametrize(("row", "tasks", "ids"), CASES)
def test_spark_makes_no_task_for_a_part_that_cannot_match(spark, indexed, row, tasks, ids):
    options = {"row": row, "fields": json.dumps({"id": "@id"}), "partition_size": "1"}
    frame = spark.read.format("xmlsyl").options(**options).load(str(indexed))
    assert (frame.rdd.getNumPartitions(), [each.id for each in frame.collect()]) == (tasks, ids)
