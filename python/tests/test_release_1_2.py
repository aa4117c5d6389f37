"""A program written against what release 1.2 added. It is never edited: a change that breaks it breaks users."""

import datetime
import inspect
import io
import json
import zipfile

import pyarrow as pa
import pytest

import xmlsyl
import xmlsyl.dask
import xmlsyl.spark

SHELF = b"<s xmlns:d='urn:d'><b y='1920' on='1920-11-01'><t>R.U.R.</t><d:k>1</d:k><d:k>2</d:k></b></s>"
ROW = {"y": 1920, "on": datetime.date(1920, 11, 1), "t": "R.U.R.", "d:k": [1, 2]}
SCHEMA = {
    "covers": "all",
    "columns": [
        {"name": "y", "from": "@y", "type": "int64"},
        {"name": "on", "from": "@on", "type": "date32"},
        {"name": "t", "from": "t", "type": "string"},
        {"name": "d:k", "from": "d:k", "namespace": "urn:d", "list": True, "type": "int64"},
    ],
}
RECORDS = "nested=False infer=False schema=None filename=False xml_fields=None bad_values=fail member=None"


@pytest.mark.parametrize(
    ("function", "by_place", "by_name"),
    [
        (xmlsyl.query, "source xpath", "member=None"),
        (xmlsyl.read_table, "source row", RECORDS),
        (xmlsyl.read_batches, "source row", RECORDS),
        (xmlsyl.dask.read_table, "urls row", RECORDS),
        (
            xmlsyl.schema,
            "source row",
            "namespaces=None threads=0 dictionary=None dtd=True memory_limit=None member=None",
        ),
        (xmlsyl.spark.read_table, "spark urls row", ""),
    ],
)
def test_arguments_keep_their_names_places_and_defaults(function, by_place, by_name):
    parameters = inspect.signature(function).parameters.values()
    spelled = [each.name + ("" if each.default is each.empty else f"={each.default}") for each in parameters]
    assert spelled[: len(by_place.split())] == by_place.split()
    assert set(by_name.split()) <= set(spelled)


def test_whole_records():
    table = xmlsyl.read_table(SHELF, "//b", nested=True, infer=True)
    assert table.to_pylist() == [ROW]
    assert table.schema.types == [pa.int64(), pa.date32(), pa.string(), pa.list_(pa.int64())]
    for schema in SCHEMA, json.loads(json.dumps(xmlsyl.schema(SHELF, "//b"))):
        assert xmlsyl.read_batches(SHELF, "//b", schema=schema).read_all() == table
    with pytest.warns(xmlsyl.XmlsylWarning):
        odd = xmlsyl.read_table(SHELF, "//b", {"t": "t"}, {"t": int}, xml_fields={"x": "t"}, bad_values="null")
    assert odd.to_pylist() == [{"t": None, "x": "<t>R.U.R.</t>"}]


def test_members(tmp_path):
    path = tmp_path / "all.zip"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("in/shelf.xml", SHELF)
        archive.writestr("other.xml", "<t>other</t>")
    assert list(xmlsyl.query(path, "//t", text=True)) == ["R.U.R.", "other"]
    assert list(xmlsyl.query(io.BytesIO(path.read_bytes()), "//t", text=True, member="o*")) == ["other"]
    table = xmlsyl.read_table(path, "//t", {"t": "."}, filename=True, member=["in"])
    assert table.to_pylist() == [{"t": "R.U.R.", "filename": f"{path}/in/shelf.xml"}]
    assert xmlsyl.train([path], 8192).id == xmlsyl.train([SHELF, b"<t>other</t>"], 8192).id


def test_whole_records_on_dask(tmp_path):
    (tmp_path / "a.xsyl").write_bytes(xmlsyl.compress(SHELF))
    frame = xmlsyl.dask.read_table(tmp_path, "//b", nested=True, infer=True)
    assert frame.compute(scheduler="sync").to_dict("records") == [ROW]


def test_whole_records_on_spark(spark, tmp_path):
    (tmp_path / "a.xsyl").write_bytes(xmlsyl.compress(SHELF))
    source = spark.read.format("xmlsyl").options(row="//b", schema=json.dumps(SCHEMA))
    for frame in xmlsyl.spark.read_table(spark, tmp_path, "//b", nested=True, infer=True), source.load(str(tmp_path)):
        assert [row.asDict() for row in frame.collect()] == [ROW]
