"""One job on generated records: on one Dask worker and on two, and on Spark beside its own XML reader on bzip2.

python benches/python/cluster.py [MEGABYTES]
"""

import bz2
import os
import random
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from distributed import Client, LocalCluster
from pyspark.sql import SparkSession

import xmlsyl
import xmlsyl.dask
import xmlsyl.spark

# The job sums one field by another, of nine.
FIELDS = {"country": "customer/country", "cents": "cents"}
Totals = dict[str, int]


def orders(size: int) -> Iterator[bytes]:
    chance, number = random.Random(1), 0
    words = ["".join(chance.choices("aeioubdklmnprstv", k=chance.randint(3, 9))) for _ in range(2000)]
    yield b"<orders>\n"
    while size > 0:
        piece = "".join(
            f'  <order id="{own}" status="{chance.choice(["open", "paid", "sent"])}">\n'
            f"    <placed>{time.strftime('%Y-%m-%dT%H:%M:%SZ', time.gmtime(1_700_000_000 + 7 * own))}</placed>\n"
            f'    <customer id="c{chance.randrange(90_000)}">\n'
            f"      <name>{' '.join(chance.choices(words, k=2))}</name>\n"
            f"      <country>{chance.choice(words[:40])}</country>\n    </customer>\n"
            f"    <quantity>{chance.randint(1, 12)}</quantity>\n    <cents>{chance.randrange(99_999)}</cents>\n"
            f"    <note>{' '.join(chance.choices(words, k=chance.randint(2, 8)))}</note>\n  </order>\n"
            for own in range(number, number + 20_000)
        ).encode()
        number, size = number + 20_000, size - len(piece)
        yield piece
    yield b"</orders>\n"


def write(folder: Path, name: str, size: int, with_bzip2: bool) -> str:
    path = folder / f"{name}.xml.xsyl"
    with (
        xmlsyl.open(path, "wb") as ours,
        bz2.open(folder / f"{name}.xml.bz2", "wb") as theirs,
        ThreadPoolExecutor() as pool,
    ):
        for piece in orders(size):
            writing = pool.submit(theirs.write, piece if with_bzip2 else b"")
            ours.write(piece)
            writing.result()
    return str(path)


def timed(job: Callable[[], Totals], runs: int) -> tuple[float, Totals]:
    seconds = []
    for _ in range(runs):
        start, totals = time.perf_counter(), job()
        seconds.append(time.perf_counter() - start)
    return min(seconds), totals


def peak_megabytes() -> float:
    """Linux only: `getrusage` would count what the parent once held."""
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return int(status["VmHWM"].split()[0]) * 1024 / 1e6


def on_dask(path: str, workers: int) -> tuple[float, Totals, float]:
    def job() -> Totals:
        frame = xmlsyl.dask.read_table(path, "/orders/order", FIELDS, {"cents": int})
        return dict(frame.groupby("country").cents.sum().compute())

    with (
        LocalCluster(n_workers=workers, threads_per_worker=1, dashboard_address=None) as cluster,
        Client(cluster) as client,
    ):
        return *timed(job, 3), max(client.run(peak_megabytes).values())


def on_spark(path: str) -> list[tuple[float, Totals]]:
    def job(frame: Any) -> Totals:
        return dict(frame.groupBy("country").sum("cents").collect())

    os.environ.update(PYSPARK_PYTHON=sys.executable, SPARK_LOCAL_IP="127.0.0.1")
    settings: dict[str, Any] = {"spark.ui.enabled": "false", "spark.ui.showConsoleProgress": "false"}
    with SparkSession.builder.master("local[2]").config(map=settings).getOrCreate() as spark:
        xmlsyl.spark.register(spark)
        ours = spark.read.format("xmlsyl").options(row="/orders/order", fields=str(FIELDS).replace("'", '"'))
        ours = ours.schema("country string, cents long")
        # With a schema, it needs no first pass.
        theirs = spark.read.format("xml").options(rowTag="order").schema("customer struct<country string>, cents long")
        bzip2 = theirs.load(path.removesuffix("xsyl") + "bz2").select("customer.country", "cents")
        return [timed(lambda: job(ours.load(path)), 2), timed(partial(job, bzip2), 1)]


def main() -> None:
    megabytes = int(sys.argv[1]) if sys.argv[1:] else 1000
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        whole, quarter = (
            write(folder, "whole", megabytes * 10**6, True),
            write(folder, "quarter", megabytes * 250_000, False),
        )
        sizes = [Path(folder, f"whole.xml.{suffix}").stat().st_size / 1e6 for suffix in ("xsyl", "bz2")]
        print(f"- {megabytes} MB of records take {sizes[0]:.0f} MB by default, and {sizes[1]:.0f} MB in bzip2.")
        one, two, small = on_dask(whole, 1), on_dask(whole, 2), on_dask(quarter, 2)
        print(f"- Dask: {one[0]:.1f} s on one worker, {two[0]:.1f} s on two: {one[0] / two[0]:.2f}×.")
        print(f"- A worker's peak: {two[2]:.0f} MB, and {small[2]:.0f} MB on a quarter of the records.", flush=True)
        ours, theirs = on_spark(whole)
        print(f"- Spark on two cores: {ours[0]:.1f} s, and {theirs[0]:.1f} s with its own XML reader on the bzip2.")
        if not one[1] == two[1] == ours[1] == theirs[1]:
            raise SystemExit("the totals differ")


if __name__ == "__main__":
    main()
