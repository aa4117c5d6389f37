import os
import shutil
import signal
import sys
import threading
import uuid

import pytest
from moto.server import DomainDispatcherApplication, create_backend_app
from s3fs import S3FileSystem
from werkzeug.serving import make_server

import xmlsyl
from documents import BLOCK, awkward

# A shell has its background jobs ignore SIGINT, and the programs that the tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("XMLSYL_NO_SKIPS"):
        report.outcome = "failed"
    return report


@pytest.fixture(scope="session")
def dump(tmp_path_factory):
    """The path of a compressed document of many blocks, with the document."""
    path, document = tmp_path_factory.mktemp("dump") / "dump.xml.xsyl", awkward(3000)
    path.write_bytes(xmlsyl.compress(document, 1, block_size=BLOCK))
    return path, document


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    if not shutil.which("java", path=os.environ["JAVA_HOME"] + "/bin" if os.environ.get("JAVA_HOME") else None):
        pytest.skip("Spark's tests need Java")
    from pyspark.sql import SparkSession

    os.environ.update(PYSPARK_PYTHON=sys.executable, SPARK_LOCAL_IP="127.0.0.1")
    settings = {
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse")),
    }
    session = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
    session.sparkContext.setLogLevel("OFF")
    xmlsyl.spark.register(session)
    yield session
    session.stop()


@pytest.fixture(scope="session")
def cluster():
    from distributed import LocalCluster

    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as started:
        yield started


@pytest.fixture
def client(cluster):
    from distributed import Client

    with Client(cluster) as connected:
        connected.wait_for_workers(2)
        yield connected


class Bucket:
    """A bucket on an S3 server on loopback, which counts the bytes of objects that it sends."""

    def __init__(self):
        self._app, self.fetched = DomainDispatcherApplication(create_backend_app), []
        self.server = make_server("127.0.0.1", 0, self._serve, threaded=True)
        threading.Thread(target=self.server.serve_forever, daemon=True).start()
        self.options = {"endpoint_url": f"http://127.0.0.1:{self.server.port}", "key": "test", "secret": "test"}
        self.store, self.url = S3FileSystem(**self.options), f"s3://{uuid.uuid4()}"
        self.store.mkdir(self.url)

    def _serve(self, request, respond):
        body = b"".join(self._app(request, respond))
        if request["REQUEST_METHOD"] == "GET" and request["PATH_INFO"].endswith(".xsyl"):
            self.fetched.append(len(body))
        return [body]

    def take_count(self):
        count, self.fetched = sum(self.fetched), []
        return count


@pytest.fixture
def bucket():
    made = Bucket()
    yield made
    made.server.shutdown()
