"""Whole records as nested, typed Parquet: ours beside xmltodict's bare parse, and beside Spark's XML reader.

python benches/python/parquet.py PROGRAM FILE ROW [FILE ROW]...

PROGRAM is a release build. It reads a level 4 file twice; the peers read the plain one. ROW is a child of the root.
"""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import xmltodict
from pyspark.sql import SparkSession

from tables import race


def by_xmltodict(path: Path) -> None:
    with path.open("rb") as file:
        xmltodict.parse(file, item_depth=2, item_callback=lambda *_: True)


def by_spark(spark: SparkSession, path: Path, row: str, folder: Path) -> None:
    rows = spark.read.format("xml").option("rowTag", row).load(str(path))
    rows.write.mode("overwrite").option("compression", "zstd").parquet(str(folder))


def measure(program: str, spark: SparkSession, path: Path, row: str, folder: Path) -> str:
    packed, ours, theirs = folder / "in.xsyl", folder / "out.parquet", folder / "spark"
    subprocess.run([program, "c", "-4", "-f", "-o", packed, path], check=True)
    command = [program, "q", "--parquet", "-f", "-o", str(ours), f"/*/{row}", str(packed)]
    on_threads = [partial(subprocess.run, [*command, f"-T{threads}"], check=True) for threads in (1, 2)]
    one, two = race([*on_threads])
    parsed, sparked = race([partial(by_xmltodict, path), partial(by_spark, spark, path, row, theirs)], runs=3)
    sizes = [ours.stat().st_size, sum(part.stat().st_size for part in theirs.glob("*.parquet"))]
    times = f"{parsed * 1e3:.0f} ms | {one / parsed:.2f} | {sparked / parsed:.2f} | {one / two:.2f}×"
    return f"| {path.name}, `{row}` | {times} | {sizes[0] / 1e6:.2f} | {sizes[1] / 1e6:.2f} |"


def main() -> None:
    program, *words = sys.argv[1:]
    spark = SparkSession.builder.master("local[1]").config("spark.ui.showConsoleProgress", "false").getOrCreate()
    print("| File and row | xmltodict | Ours | Spark | Ours on two threads | Our MB | Spark's MB |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for file, row in zip(words[::2], words[1::2], strict=True):
        with tempfile.TemporaryDirectory() as folder:
            print(measure(program, spark, Path(file), row, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
