import datetime
import json

import pytest

import test_parquet_readers
import xmlsyl
from documents import FIELDS, GOLDEN, NAMESPACES, ROW, damaged, records, rows_by_lxml


def reader(spark, **options):
    texts = {name: value if isinstance(value, str) else json.dumps(value) for name, value in options.items()}
    return spark.read.format("xmlsyl").options(**texts)


def rows(frame):
    return [row.asDict() for row in frame.collect()]


def test_rows_are_those_of_one_read(spark, dump):
    frame = reader(spark, row=ROW, fields=FIELDS, namespaces=NAMESPACES, partition_size="60k").load(str(dump[0]))
    assert frame.rdd.getNumPartitions() > 10
    assert rows(frame) == rows_by_lxml(dump[1])


def test_files_of_the_first_release_in_a_list(spark):
    paths = [GOLDEN / "rows-syl.xsyl", GOLDEN / "rows-xmill.xsyl"]
    frame = reader(spark, row=ROW, fields=FIELDS, namespaces=NAMESPACES, partition_size="100k")
    assert rows(frame.load(list(map(str, paths)))) == 2 * rows_by_lxml(xmlsyl.decompress(paths[0].read_bytes()))


def test_types_come_from_the_option_or_a_schema_which_picks_columns(spark, tmp_path):
    (tmp_path / "a.xsyl").write_bytes(xmlsyl.compress(b"<a><r n='7' day='2024-02-29' s='x'/></a>"))
    frame = reader(spark, row="//r", types={"n": "int64"}).load(f"{tmp_path}/*.xsyl")
    assert rows(frame) == [{"n": 7, "day": "2024-02-29", "s": "x"}]
    frame = reader(spark, row="//r").schema("day date, n int").load(str(tmp_path))
    assert rows(frame) == [{"day": datetime.date(2024, 2, 29), "n": 7}]


def test_a_query_by_position_is_one_part_and_says_so(spark, dump, tmp_path):
    options = {"row": "//d:row[7]", "fields": json.dumps(FIELDS), "namespaces": json.dumps(NAMESPACES)}
    frame = reader(spark, **options, partition_size="1").load(str(dump[0]))
    assert (frame.rdd.getNumPartitions(), rows(frame)) == (1, rows_by_lxml(dump[1], "//d:row[7]"))
    # Spark plans in a process of its own, whose warnings go to its log.
    source = xmlsyl.spark._Source({**options, "partition_size": "1", "path": str(dump[0])})
    with pytest.warns(xmlsyl.XmlsylWarning, match="one part"):
        source.reader(source.schema()).partitions()


def test_a_damaged_block_fails_the_job_naming_file_and_block(spark, dump, tmp_path):
    (tmp_path / "bad.xsyl").write_bytes(damaged(dump[0].read_bytes()))
    with pytest.raises(Exception, match=r"bad\.xsyl.*block \d+"):
        reader(spark, row="//row", fields={"id": "@id"}, partition_size="300k").load(f"{tmp_path}/bad.xsyl").count()


def test_a_misspelt_option_is_named(spark, dump):
    with pytest.raises(Exception, match="no option rowtag"):
        reader(spark, rowTag="row").load(str(dump[0]))


def test_on_s3_each_byte_is_fetched_about_once(spark, bucket):
    packed, url = xmlsyl.compress(records(100_000), 1, block_size=64 << 10), f"{bucket.url}/a.xsyl"
    bucket.store.pipe(url, packed)
    options = {"row": "//r", "fields": {"n": "@n"}, "partition_size": "1M", "storage_options": bucket.options}
    assert reader(spark, **options).schema("n long").load(url).toArrow()["n"].to_pylist() == list(range(100_000))
    assert len(packed) * 0.99 < bucket.take_count() < len(packed) * 1.15


def test_whole_records_have_one_schema_whoever_surveys_them(spark, tmp_path):
    early = "".join(f"<o at='2024-03-05T12:00:00'><v>{n}</v></o>" for n in range(3000))
    (tmp_path / "1.xsyl").write_bytes(xmlsyl.compress(f"<r>{early}</r>".encode(), 1, block_size=32 << 10))
    (tmp_path / "2.xsyl").write_bytes(xmlsyl.compress(b"<r><o><v>0.5</v><t k='1'/><t/></o></r>"))
    options = {"nested": True, "infer": True, "filename": True, "xml_fields": {"xml[]": "v"}, "partition_size": "64k"}
    on_workers = xmlsyl.spark.read_table(spark, tmp_path, "//o", **options)
    found = [row.asDict(recursive=True) for row in on_workers.collect()]
    assert on_workers.collect() == reader(spark, row="//o", **options).load(str(tmp_path)).collect()
    assert found[0]["at"] == datetime.datetime(2024, 3, 5, 12)
    last = {"at": None, "v": 0.5, "t": [{"k": 1}, {"k": None}], "xml": ["<v>0.5</v>"]}
    assert found[-1] == {**last, "filename": str(tmp_path / "2.xsyl")}


def test_sql_makes_a_table(spark, tmp_path):
    (tmp_path / "a.xsyl").write_bytes(xmlsyl.compress(b"<r><e n='1'/><e n='2'/></r>"))
    for kind in "temporary view", "table":
        spark.sql(f"create {kind} made using xmlsyl options (path '{tmp_path / 'a.xsyl'}', row '//e')")
        assert [row.n for row in spark.sql("select n from made").collect()] == ["1", "2"]
        spark.sql(f"drop {kind.split()[-1]} made")


def test_a_time_with_no_zone_stays_as_written_and_one_with_a_zone_is_an_instant(spark, tmp_path):
    dictionary = xmlsyl.train([b'<e a="%d"/>' % number for number in range(100)])
    xml = b"<r><e a='2024-03-05T12:00:00' b='2024-03-05T12:00:00Z'/></r>"
    (tmp_path / "a.xsyl").write_bytes(xmlsyl.compress(xml, dictionary=dictionary))
    types = dict.fromkeys("ab", datetime.datetime)
    zone = spark.conf.get("spark.sql.session.timeZone")
    spark.conf.set("spark.sql.session.timeZone", "Europe/Prague")
    try:
        frame = xmlsyl.spark.read_table(spark, tmp_path / "a.xsyl", "//e", types=types, dictionary=dictionary)
        shown = frame.selectExpr("cast(a as string)", "cast(b as string)").first()
    finally:
        spark.conf.set("spark.sql.session.timeZone", zone)
    assert list(shown) == ["2024-03-05 12:00:00", "2024-03-05 13:00:00"]


def test_spark_reads_our_parquet(spark, tmp_path):
    columns = "id long, x double, second timestamp_ntz, key string, l array<struct<v: double>>"
    frame = spark.read.schema(columns).parquet(test_parquet_readers.write(tmp_path))
    found = frame.filter("x <= 0").collect()
    assert [(row.id, row.second, row.l[0].v) for row in found] == [
        (n, test_parquet_readers.moment(n), n) for n in (0, 8)
    ]
