"""A program written against release 1.1. It is never edited: a change that breaks it breaks users."""

import datetime
import inspect
import io

import pyarrow as pa
import pytest

import xmlsyl
import xmlsyl.dask
import xmlsyl.spark

SHELF = b"<s xmlns:d='urn:d'><b y='1920' on='1920-11-01'><t>R.U.R.</t><d:k>1</d:k><d:k>2</d:k></b></s>"
READING = "dictionary=None dtd=True memory_limit=None"
TABLE = "source row fields=None types=None namespaces=None threads=0"


@pytest.mark.parametrize(
    ("function", "by_place", "by_name"),
    [
        (
            xmlsyl.compress,
            "data level=6 dictionary=None",
            "layout=auto block_size=None threads=0 strict=False verify=False",
        ),
        (xmlsyl.decompress, "data dictionary=None max_size=None", "threads=0 memory_limit=None"),
        (
            xmlsyl.open,
            "file mode=rb level=6 block_size=None threads=0 dictionary=None encoding=None errors=None newline=None",
            "layout=auto strict=False verify=False memory_limit=None",
        ),
        (xmlsyl.query, "source xpath text=False namespaces=None", READING + " threads=0"),
        (xmlsyl.read_table, TABLE, READING),
        (xmlsyl.read_batches, TABLE, READING),
        (xmlsyl.train, "samples max_size=1048576", ""),
        (xmlsyl.Dictionary, "source", ""),
        (
            xmlsyl.dask.read_table,
            "urls row fields=None types=None partition_size=67108864 storage_options=None",
            READING + " namespaces=None",
        ),
        (xmlsyl.spark.register, "spark", ""),
    ],
)
def test_arguments_keep_their_names_places_and_defaults(function, by_place, by_name):
    parameters = inspect.signature(function).parameters.values()
    spelled = [each.name + ("" if each.default is each.empty else f"={each.default}") for each in parameters]
    count = len(by_place.split())
    assert spelled[:count] == by_place.split()
    assert all(each.kind is each.POSITIONAL_OR_KEYWORD for each in list(parameters)[:count])
    assert set(by_name.split()) <= set(spelled[count:])
    assert all("=" in later for later in spelled[count:])


def test_files_and_dictionaries():
    dictionary = xmlsyl.Dictionary(bytes(xmlsyl.train([SHELF] * 20, 8192)))
    stored = io.BytesIO()
    with xmlsyl.open(stored, "wt", 2, 1024, 1, dictionary, "utf-8", layout="xmill", strict=True, verify=True) as file:
        file.write(SHELF.decode())
    assert xmlsyl.decompress(stored.getvalue(), dictionary, 1000) == SHELF
    with xmlsyl.open(io.BytesIO(xmlsyl.compress(SHELF, 9))) as file:
        assert (file.seek(3), file.read(5), file.tell()) == (3, b"xmlns", 8)
    with pytest.raises(xmlsyl.XmlsylError, match=f"{dictionary.id:08x}") as raised:
        xmlsyl.decompress(stored.getvalue())
    assert isinstance(raised.value, OSError) and isinstance(raised.value, ValueError)
    assert issubclass(xmlsyl.XmlsylWarning, UserWarning) and xmlsyl.__version__.startswith("1.")


def test_queries_and_tables(tmp_path):
    (tmp_path / "a.xsyl").write_bytes(xmlsyl.compress(SHELF))
    assert list(xmlsyl.query(tmp_path / "a.xsyl", "//n:k", True, {"n": "urn:d"})) == ["1", "2"]
    types = {"y": int, "on": datetime.date, "d:k": pa.list_(pa.int8())}
    row = {"y": 1920, "on": datetime.date(1920, 11, 1), "t": "R.U.R.", "d:k": [1, 2]}
    table = xmlsyl.read_table(SHELF, "//b", types=types)
    assert table.to_pylist() == [row]
    assert table.schema.types == [pa.int64(), pa.date32(), pa.string(), pa.list_(pa.int8())]
    assert xmlsyl.read_batches(SHELF, "//b", {"k[]": "d:k"}, {"k": "float"}).read_all().to_pylist() == [
        {"k": [1.0, 2.0]}
    ]
    frame = xmlsyl.dask.read_table(tmp_path, "//b", types=types)
    assert frame.compute(scheduler="sync").to_dict("records") == [row]
