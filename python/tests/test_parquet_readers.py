"""Every reader opens our Parquet, and its statistics prune nothing that matches. CI runs this with old releases too."""

import datetime
import json
import math
import subprocess
import sys

import duckdb
import polars
import pyarrow.parquet
import pytest

NOON = datetime.datetime(2024, 3, 5, 12)
COUNT = 30_000
TYPES = {"id": "int64", "x": "float64", "y": "float32", "second": "timestamp[s]", "clock": "time32[s]", "key": "string"}


def moment(number):
    return NOON + datetime.timedelta(seconds=number)


def write(folder):
    def row(n):
        x = {7: "NaN", 8: "-0.0"}.get(n, n / 4)
        times = f"<second>{moment(n).isoformat()}</second><clock>{moment(n).time()}</clock>"
        return f"<e><id>{n}</id><x>{x}</x><y>0</y>{times}<key>{n * 7919:x}</key><l><v>{n}</v></l><l/></e>"

    columns = [{"name": name, "type": kind} for name, kind in TYPES.items()]
    columns.append({"name": "l", "list": True, "members": [{"name": "v", "type": "float64"}]})
    (folder / "s.json").write_text(json.dumps({"columns": columns}))
    xml = f"<r>{''.join(map(row, range(COUNT)))}</r>".encode()
    command = [sys.executable, "-m", "xmlsyl", "q", "--parquet", "--schema", "s.json", "//e", "-o", "a.parquet"]
    subprocess.run(command, input=xml, cwd=folder, check=True)
    return str(folder / "a.parquet")


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return write(tmp_path_factory.mktemp("parquet"))


def check(rows):
    assert len(rows) == COUNT and math.isnan(rows[7]["x"])
    last = COUNT - 1
    times = {"second": moment(last), "clock": moment(last).time()}
    lists = [{"v": last}, {"v": None}]
    assert rows[last] == {"id": last, "x": last / 4, "y": 0, "key": f"{last * 7919:x}", "l": lists, **times}


def test_pyarrow(path):
    check(pyarrow.parquet.read_table(path).to_pylist())
    assert pyarrow.parquet.read_table(path, filters=[("x", "<=", 0.0)])["id"].to_pylist() == [0, 8]
    statistics = pyarrow.parquet.read_metadata(path).row_group(0).column(1).statistics
    assert (statistics.min, statistics.max) == (0, (COUNT - 1) / 4)


def test_polars(path):
    check(polars.read_parquet(path).to_dicts())
    assert polars.scan_parquet(path).filter(polars.col("x") <= 0.0).collect()["id"].to_list() == [0, 8]


def test_duckdb(path):
    table = duckdb.read_parquet(path)
    check([dict(zip(table.columns, row, strict=True)) for row in table.fetchall()])
    assert table.filter("x <= 0 and y = 0").project("id").fetchall() == [(0,), (8,)]


def test_a_column_that_a_dictionary_does_not_suit_has_none(path):
    group = pyarrow.parquet.read_metadata(path).row_group(0)
    assert "DELTA_BINARY_PACKED" in group.column(0).encodings
    assert not group.column(5).has_dictionary_page
