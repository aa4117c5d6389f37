"""Whole records, as others read them."""

import datetime
import gzip
import io
import json
import os
import re
import subprocess
import sys
import warnings
from pathlib import Path

import duckdb
import polars
import pyarrow as pa
import pyarrow.parquet
import pytest
from lxml import etree

import xmlsyl
import xmlsyl.dask

ROOT = Path(__file__).parents[2]
ORDERS = b"""<r><o n="1" on="2024-02-29" at="2024-03-05T12:00:00+02:00" zip="01234">
<k>a</k><k>b</k><p c="CZK">1.5</p></o>
<o n="2" on="2024-03-01" at="2024-03-05T10:00:00.5Z" zip="60200"/></r>"""
FIRST = {
    "n": 1,
    "on": datetime.date(2024, 2, 29),
    "at": datetime.datetime(2024, 3, 5, 10, tzinfo=datetime.timezone.utc),
    "zip": "01234",
    "k": ["a", "b"],
    "p": {"c": "CZK", "text": 1.5},
}


def command(*words, given=None):
    done = subprocess.run([sys.executable, "-m", "xmlsyl", *map(str, words)], input=given, capture_output=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


class Pipe:
    def __init__(self, content):
        self.read = io.BytesIO(content).read


def test_parquet_is_read_by_pyarrow_duckdb_and_polars(tmp_path):
    path = tmp_path / "o.parquet"
    command("q", "--parquet", "//o", "-o", path, given=ORDERS)
    table = pyarrow.parquet.read_table(path)
    assert table.to_pylist()[0] == FIRST
    assert table.to_pylist() == xmlsyl.read_table(ORDERS, "//o", nested=True, infer=True).to_pylist()
    assert polars.read_parquet(path).to_dicts() == table.to_pylist()
    assert duckdb.sql(f"select p.text, k[2], n from '{path}'").fetchall() == [(1.5, "b", 1), (None, None, 2)]
    column = pyarrow.parquet.read_metadata(path).row_group(0).column(0)
    assert (column.compression, column.statistics.max) == ("ZSTD", 2)


@pytest.mark.parametrize(
    "document", [b"<r/>", b"<r><o/></r>", b"<o>" + b"<n/><n>" * 99 + b"x" + b"</n>" * 99 + b"</o>"]
)
def test_the_emptiest_and_the_deepest_tables_open(tmp_path, document):
    path, count = tmp_path / "o.parquet", int(document != b"<r/>")
    command("q", "--parquet", "//o", "-o", path, given=document)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert len(xmlsyl.read_table(document, "//o", nested=True)) == count
    assert len(pyarrow.parquet.read_table(path)) == len(polars.read_parquet(path)) == count
    assert len(duckdb.sql(f"from '{path}'").fetchall()) == count


@pytest.mark.parametrize("packed", [ORDERS, gzip.compress(ORDERS), xmlsyl.compress(ORDERS)])
def test_what_cannot_seek_is_read_twice_all_the_same(packed):
    assert xmlsyl.read_table(Pipe(packed), "//o", nested=True, infer=True).to_pylist()[0] == FIRST
    file = io.BytesIO(b"skip" + packed)
    file.seek(4)
    assert xmlsyl.read_batches(file, "//o", nested=True, infer=True).read_all().to_pylist()[0] == FIRST


def test_a_schema_is_the_commands_and_can_be_edited(tmp_path):
    schema = xmlsyl.schema(ORDERS, "//o")
    assert schema == json.loads(command("schema", "--json", "--row", "//o", given=ORDERS))
    schema["columns"][0].update(name="number", type="int8")
    (tmp_path / "s.json").write_text(json.dumps(schema), encoding="utf-16")
    for given in [schema, json.dumps(schema), tmp_path / "s.json"]:
        assert xmlsyl.read_table(ORDERS, "//o", schema=given).schema.field("number").type == pa.int8()
    with pytest.raises(xmlsyl.XmlsylError, match="row 0, field 'number': '300'"):
        xmlsyl.read_table(b"<o n='300'/>", "//o", schema=schema)
    with pytest.warns(xmlsyl.XmlsylWarning, match="1 value does not fit.*'300'"):
        assert xmlsyl.read_table(b"<o n='300'/>", "//o", schema=schema, bad_values="null")["number"].null_count == 1
    with pytest.raises(xmlsyl.XmlsylError, match=r"columns\[0\].type"):
        xmlsyl.read_table(ORDERS, "//o", schema={"columns": [{"name": "n", "type": "big"}]})


def test_dask_gives_all_partitions_the_schema_of_all(tmp_path):
    rows = "".join(f"<o n='{n}'><v>{n}</v></o>" for n in range(5000))
    (tmp_path / "1.xsyl").write_bytes(xmlsyl.compress(f"<r>{rows}</r>".encode(), 1, block_size=16 << 10))
    (tmp_path / "2.xsyl").write_bytes(xmlsyl.compress(b"<r><o><v>0.5</v><t k='x'/><t/></o></r>"))
    options = {"nested": True, "infer": True, "filename": True, "xml_fields": {"xml": "v"}, "partition_size": "32k"}
    frame = xmlsyl.dask.read_table(tmp_path, "//o", **options)
    found = frame.compute()
    assert frame.npartitions > 3 and list(found.columns) == ["n", "v", "t", "xml", "filename"]
    assert list(found.iloc[-1])[1:] == [0.5, [{"k": "x"}, {"k": None}], "<v>0.5</v>", str(tmp_path / "2.xsyl")]
    assert frame["v"].sum().compute() == sum(range(5000)) + 0.5
    assert frame["filename"].nunique().compute() == 2


def strings(value):
    if isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from strings(inner)
    elif value is not None:
        yield value


def documents():
    corpus = os.environ.get("XMLSYL_CORPUS")
    folders = [ROOT / "data", *(Path(corpus, name) for name in ("wild", "data") if corpus)]
    return [
        path
        for folder in folders
        for path in sorted(folder.glob("*.*"))
        if path.suffix not in (".tar", ".md", ".xsyl", ".dtd")
    ]


@pytest.mark.parametrize("path", documents(), ids=lambda path: path.name)
def test_every_value_that_lxml_finds_is_in_its_row_or_announced(path):
    parser = etree.XMLParser(huge_tree=True, remove_comments=True, remove_pis=True, recover=True)
    # We keep an entity that is not at hand as it is written.
    document = re.sub(rb"&(?!(?:amp|lt|gt|quot|apos);)(\w+;)", rb"&amp;\1", path.read_bytes())
    root = etree.fromstring(document, parser)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        rows = xmlsyl.read_table(path, "/*/*", nested=True).to_pylist()
    told = " ".join(str(warning.message) for warning in caught)
    assert "limit" not in told
    for element, row in zip(root, rows, strict=True):
        cells = set(strings(row))
        for xml in [cell for cell in cells if cell.startswith("<") and "given as XML" in told]:
            cells.update(etree.fromstring(xml, parser).xpath("//@* | //text()"))
        joined = "\0".join(cells)
        for inner in element.iter():
            for name, value in inner.attrib.items():
                local = etree.QName(name).localname
                assert value in cells or local == "nil" or f"{local}`" in told or " more" in told, (name, value)
            texts = [(inner.text, len(inner) > 0), (None if inner is element else inner.tail, True)]
            for text, is_stray in [(text, is_stray) for text, is_stray in texts if text]:
                # Stray text between children is kept without the indentation around it.
                assert not text.strip() or text in cells or (text.strip() if is_stray else text) in joined, text


def test_a_list_a_glob_and_a_folder_make_one_table(tmp_path):
    (tmp_path / "a.xml").write_bytes(b"<r><e n='1'/></r>")
    (tmp_path / "b.xsyl").write_bytes(xmlsyl.compress(b"<r><e n='2.5'/></r>"))
    (tmp_path / "_SUCCESS").touch()
    for source in [tmp_path / "a.xml", str(tmp_path / "b.xsyl")], tmp_path / "*.x*", tmp_path, f"file://{tmp_path}":
        table = xmlsyl.read_table(source, "//e", infer=True, filename=True)
        assert table["n"].to_pylist() == [1, 2.5]
        assert table["filename"][1].as_py().endswith("b.xsyl")
    assert xmlsyl.schema([b"<e n='1'/>", b"<e m='x'/>"], "//e")["columns"][1]["name"] == "m"
    (tmp_path / "c.xml").write_bytes(b"\0\0\0")
    with pytest.raises(xmlsyl.XmlsylError, match=r"c\.xml: "):
        xmlsyl.read_table(tmp_path, "//e")
    with pytest.raises(FileNotFoundError, match="no file matches"):
        xmlsyl.read_table(tmp_path / "*.none", "//e")
