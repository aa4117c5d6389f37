"""Four fields of each record, into a table: ours beside zstd with lxml's `iterparse`, and beside xml2arrow.

python benches/python/tables.py FILE ROW FIELD... [-- FILE ROW FIELD...]...

ROW is a child of the root. A FIELD is a path of elements below it, which may end in an attribute.
"""

import io
import itertools
import json
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import zstandard
from lxml import etree

import xmlsyl

RUNS = 7


def by_lxml(packed: bytes, row: str, fields: list[str]) -> list[list[str | None]]:
    columns: list[list[str | None]] = [[] for _ in fields]
    splits = [field.partition("@") for field in fields]
    paths = [("/".join(f"{{*}}{step}" for step in path.split("/") if step), name) for path, _, name in splits]
    for _, element in etree.iterparse(zstandard.open(io.BytesIO(packed)), tag=f"{{*}}{row}", huge_tree=True):
        for column, (path, attribute) in zip(columns, paths, strict=True):
            found = element.find(path) if path else element
            column.append(None if found is None else found.get(attribute) if attribute else found.text or "")
        element.clear()
    return columns


def by_xml2arrow(path: Path, row: str, fields: list[str], folder: str) -> Callable[[], object] | None:
    """It reads the plain file."""
    try:
        from xml2arrow import XmlToArrowParser
    except ImportError:
        return None
    root = next(xmlsyl.query(path, "name(/*)"))
    columns = [{"name": f, "xml_path": f"/{root}/{row}/{f}", "data_type": "Utf8", "nullable": True} for f in fields]
    settings = Path(folder, "tables.yaml")
    table = {"name": "rows", "xml_path": f"/{root}", "levels": ["row"], "fields": columns}
    settings.write_text(json.dumps({"tables": [table]}))
    return partial(XmlToArrowParser(str(settings)).parse, str(path))


def race(ways: list[Callable[[], object]], runs: int = RUNS) -> list[float]:
    """The quickest run of each, taken in turn so that all meet the same noise."""
    best = [float("inf")] * len(ways)
    for _, (index, way) in itertools.product(range(runs), enumerate(ways)):
        start = time.perf_counter()
        way()
        best[index] = min(best[index], time.perf_counter() - start)
    return best


def measure(path: Path, row: str, fields: list[str]) -> str:
    document, named = path.read_bytes(), {field: field for field in fields}
    usual, fast, zstd = xmlsyl.compress(document), xmlsyl.compress(document, 1), zstandard.compress(document)
    read = partial(xmlsyl.read_table, row=f"/*/{row}", fields=named)
    if list(read(usual).to_pydict().values()) != by_lxml(zstd, row, fields):
        raise SystemExit(f"{path}: the tables differ")
    ways: list[Callable[[], object]] = [partial(by_lxml, zstd, row, fields)]
    ways += [partial(read, usual, threads=1), partial(read, fast, threads=1), partial(read, usual, threads=2)]
    with tempfile.TemporaryDirectory() as folder:
        peer, *ours = race([*ways, *filter(None, [by_xml2arrow(path, row, fields, folder)])])
    cells = [f"{peer / ours[0]:.1f}×", f"{peer / ours[1]:.1f}×", f"{peer / ours[3]:.1f}×" if ours[3:] else ""]
    return f"| {path.name}, `{row}` | {peer * 1e3:.0f} ms | {' | '.join(cells)} | {ours[0] / ours[2]:.2f}× |"


def main() -> None:
    arguments = sys.argv[1:] or ["data/readings.xml", "reading", "@id", "@time", "temperature", "sky"]
    print("| File and row | zstd and lxml | Default | Level 1 | xml2arrow | Two threads against one |")
    print("|---|--:|--:|--:|--:|--:|")
    for is_break, words in itertools.groupby(arguments, lambda word: word == "--"):
        if not is_break:
            file, row, *fields = words
            print(measure(Path(file), row, fields), flush=True)


if __name__ == "__main__":
    main()
