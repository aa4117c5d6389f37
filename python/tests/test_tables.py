import bz2
import datetime
import decimal
import gzip
import io
import lzma
import zipfile

import duckdb
import polars as pl
import pyarrow as pa
import pytest
from lxml import etree

import xmlsyl
from documents import FIELDS, NAMESPACES, PLAY, READINGS, ROW, damaged, records, rows_by_lxml


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress, xmlsyl.compress])
def test_rows_are_those_that_lxml_finds(dump, pack):
    table = xmlsyl.read_table(pack(dump[1]), ROW, FIELDS, namespaces=NAMESPACES)
    table.validate(full=True)
    assert table.to_pylist() == rows_by_lxml(dump[1])


def test_pandas_polars_and_duckdb_read_it():
    source, arguments = xmlsyl.compress(records(40_000), 1), ("//r", {"n": "@n", "b": "b"}, {"n": int})
    total = sum(range(40_000))
    assert xmlsyl.read_table(source, *arguments).to_pandas().n.sum() == total
    assert pl.from_arrow(xmlsyl.read_table(source, *arguments))["n"].sum() == total
    reader = xmlsyl.read_batches(io.BytesIO(source), *arguments)
    assert duckdb.from_arrow(reader).aggregate("sum(n), count(distinct b)").fetchall() == [(total, 7)]
    assert len(list(xmlsyl.read_batches(source, *arguments))) > 1


def test_with_no_fields_the_columns_are_found_and_are_strings():
    names = ["id", "time", "station", "height", "temperature", "pressure", "sky"]
    assert xmlsyl.read_table(READINGS, "//reading").schema == pa.schema((name, pa.string()) for name in names)
    with pytest.warns(xmlsyl.XmlsylWarning, match="late.*fields="):
        xmlsyl.read_table(b"<a>" + b"<r x='1'/>" * 1000 + b"<r late='1'/></a>", "//r")


def test_no_rows_still_have_their_columns():
    table = xmlsyl.read_table(PLAY, "//none", {"a": "@a", "b[]": "b"}, {"a": "int32", "b": float})
    assert (len(table), table.schema) == (0, pa.schema({"a": pa.int32(), "b": pa.list_(pa.float64())}))


@pytest.mark.parametrize(
    ("text", "given", "value"),
    [
        (" +12\n", int, 12),
        ("", int, None),
        ("", str, ""),
        ("0.1", "float", 0.1),
        ("true", bool, True),
        ("0", "bool", False),
        ("2024-02-29", datetime.date, datetime.date(2024, 2, 29)),
        (
            "2024-02-29T01:00:00+01:00",
            "timestamp[s, tz=UTC]",
            datetime.datetime(2024, 2, 29, tzinfo=datetime.timezone.utc),
        ),
        ("255", pa.uint8(), 255),
    ],
)
def test_values_convert(text, given, value):
    assert xmlsyl.read_table(f"<r><v>{text}</v></r>".encode(), "/r", {"v": "v"}, {"v": given})["v"][0].as_py() == value


@pytest.mark.parametrize("name", ["size", "size[]"])
def test_a_value_that_does_not_convert_names_its_row_field_and_text(name):
    document = b"<a>" + b"<r><v>1</v><v>2</v></r><r/>" * 10_000 + b"<r><v>n/a</v></r></a>"
    with pytest.raises(xmlsyl.XmlsylError, match="row 20000, field 'size': 'n/a' does not convert to int64"):
        xmlsyl.read_table(document, "//r", {name: "v"}, {"size": int})


def test_mistakes_are_named():
    with pytest.raises(xmlsyl.XmlsylError, match="types names 'b'"):
        xmlsyl.read_table(PLAY, "//SPEECH", {"a": "SPEAKER"}, {"b": int})
    with pytest.raises(xmlsyl.XmlsylError, match="must be nodes"):
        xmlsyl.read_table(PLAY, "1 + 1")
    with pytest.raises(ValueError, match="at character 5"):
        xmlsyl.query(PLAY, "//a[")
    with pytest.raises(FileNotFoundError):
        xmlsyl.query("missing.xsyl", "//a")


def test_damage_is_an_error_in_every_reader(dump):
    bad = damaged(dump[0].read_bytes())
    for read in [xmlsyl.read_table, xmlsyl.query, xmlsyl.read_batches]:
        with pytest.raises(xmlsyl.XmlsylError, match=r"block \d+"):
            list(read(bad, "//name"))


def test_queries_answer_as_lxml_does():
    packed, root = xmlsyl.compress(PLAY), etree.fromstring(PLAY)
    assert list(xmlsyl.query(packed, "//SPEAKER", text=True)) == root.xpath("//SPEAKER/text()")
    assert next(xmlsyl.query(packed, "//TITLE")) == etree.tostring(root.find("TITLE"), encoding=str, with_tail=False)
    assert list(xmlsyl.query(packed, "count(//SCENE)")) == ["2"]


def test_a_dtd_can_be_added_or_ignored(tmp_path):
    document = b"<!DOCTYPE a SYSTEM 'a.dtd'><a>&ouml;</a>"
    (tmp_path / "a.dtd").write_text("<!ENTITY ouml '&#246;'>")
    assert list(xmlsyl.query(document, "/a", True, dtd=tmp_path / "a.dtd")) == ["ö"]
    assert list(xmlsyl.query(document, "/a", True, dtd=False)) == ["&ouml;"]
    with pytest.warns(xmlsyl.XmlsylWarning, match="dtd=PATH"):
        list(xmlsyl.query(document, "/a", True))


@pytest.mark.parametrize(
    ("target", "text", "value"),
    [
        (pa.decimal128(10, 2), "10.90", decimal.Decimal("10.90")),
        (pa.decimal256(50, 1), "1.5", decimal.Decimal("1.5")),
        (pa.float16(), "1.5", 1.5),
        (pa.uint64(), "0x8020000000000000", 0x8020000000000000),
        (pa.date64(), "2002-06-24+05:30", datetime.date(2002, 6, 24)),
        (pa.time32("ms"), "10:00:00.5", datetime.time(10, 0, 0, 500_000)),
        (pa.duration("s"), "PT1M5S", datetime.timedelta(seconds=65)),
        (pa.timestamp("us"), "2024-03-05 11:00:00 +0100", datetime.datetime(2024, 3, 5, 10)),
        (
            pa.timestamp("s", "+01:00"),
            "2024-03-05T10:00:00.000Z",
            datetime.datetime.fromisoformat("2024-03-05T11:00+01:00"),
        ),
        (pa.large_string(), " a", " a"),
        (pa.binary(2), "ab", b"ab"),
        (pa.dictionary(pa.int8(), pa.string()), "a", "a"),
        (pa.list_(pa.decimal128(3, 1)), "1", [decimal.Decimal("1.0")] * 2),
    ],
)
def test_a_type_works_under_the_name_that_pyarrow_prints(target, text, value):
    column = xmlsyl.read_table(f"<r><v>{text}</v><v>{text}</v></r>".encode(), "/r", {"v": "v"}, {"v": str(target)})["v"]
    assert (column.type, column.to_pylist()) == (target, [value])


def test_what_a_type_changes_is_said():
    def read(*texts):
        return xmlsyl.read_table(
            "".join(["<r>", *(f"<t v='{text}'/>" for text in texts), "</r>"]).encode(),
            "//t",
            types={"v": datetime.datetime},
        )

    with pytest.warns(xmlsyl.XmlsylWarning, match="digits of a second"):
        assert read("2024-03-05T10:00:00.1234567")["v"][0].as_py().microsecond == 123456
    with pytest.warns(xmlsyl.XmlsylWarning, match="brought to UTC"):
        read("2024-03-05T10:00:00", "2024-03-05T10:00:00+01:00")
    assert read().schema == pa.schema({"v": pa.timestamp("us")})


def test_what_is_left_out_draws_one_warning_even_if_reading_stops_early():
    document = b"<a>" + b"<r x='1'><n><m/></n></r>" * 2000 + b"<r late='1'/></a>"
    with pytest.warns(xmlsyl.XmlsylWarning, match="`n`.*`@late`") as caught:
        xmlsyl.read_table(document, "//r")
    assert len(caught) == 1
    with pytest.warns(xmlsyl.XmlsylWarning, match="`n`"):
        xmlsyl.read_batches(document, "//r")


def test_a_url_into_an_archive_is_read(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("readings.xml", READINGS)
    assert len(xmlsyl.read_table(f"zip://readings.xml::{tmp_path}/a.zip", "//reading")) == 700
