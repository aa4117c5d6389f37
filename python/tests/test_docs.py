"""The examples run as they are written, and print what their comments say."""

import gzip
import re
import shlex
import shutil
import subprocess
import sys

import duckdb
import pytest

import xmlsyl
from documents import READINGS, ROOT

EXAMPLES = [
    pytest.param(code, id=f"{page}-{number}")
    for page in ["README.md", "docs/python.md"]
    for number, code in enumerate(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL))
]


@pytest.mark.parametrize("code", EXAMPLES)
def test_example(code, tmp_path, monkeypatch, request, capsys):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    shutil.copytree(ROOT / "tests/inputs", tmp_path / "tests/inputs")
    (tmp_path / "dumps").mkdir()
    for name in "ab":
        (tmp_path / f"dumps/{name}.xml.gz").write_bytes(gzip.compress(READINGS))
        (tmp_path / f"dumps/{name}.xml.xsyl").write_bytes(xmlsyl.compress(READINGS))
    monkeypatch.chdir(tmp_path)
    if "dask" in code:
        request.getfixturevalue("client")
    # Workers have another working directory.
    code = code.replace('"/shared/', f'"{tmp_path}/')
    exec(code, {"spark": request.getfixturevalue("spark") if "spark" in code else None})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*  # (.*)", code) != []


def test_the_readmes_way_from_a_dump_to_sql(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    command, sql = re.search(
        r'(xmlsyl q --parquet.*)\nduckdb -c "(.*)"', (ROOT / "README.md").read_text("utf-8")
    ).groups()
    subprocess.run([sys.executable, "-m", *shlex.split(command, comments=True)], check=True)
    means = dict(duckdb.sql(sql).fetchall())
    garden = [float(text) for text in xmlsyl.query(READINGS, "//reading[@station='garden']/temperature", text=True)]
    assert means["garden"] == pytest.approx(sum(garden) / len(garden))
