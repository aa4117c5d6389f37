//! One record by its key, beside `zstd -dc | grep` and beside DuckDB on our Parquet; and again in a file ten times as long.
//!
//! `cargo bench --bench look_up -- [RECORDS]`. It needs zstd, and a `python3` that has `duckdb`.

mod common;

use std::fs::File;
use std::io::{BufWriter, Write};

use common::{Bench, Outcome};

const USUAL_RECORDS: u64 = 1_000_000;
const RUNS: usize = 5;
/// Prints the quickest of some runs. The time to start Python is left out.
const DUCKDB: &str = "
import duckdb, sys, time
def once():
    connection = duckdb.connect(config={'threads': 1})
    start = time.perf_counter()
    rows = connection.execute(f\"select * from 'in.parquet' where {sys.argv[1]} = ?\", [sys.argv[2]]).fetchall()
    return time.perf_counter() - start, len(rows)
print(*min(once() for _ in range(5)))
";

/// A different number for each, in no order.
fn scrambled(number: u64) -> u64 {
    let mixed = number.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}

fn name(number: u64) -> String {
    format!("p{:x}", scrambled(number) >> 16)
}

fn checksum(number: u64) -> String {
    format!("{:016x}{:016x}{:08x}", scrambled(!number), scrambled(number << 20 | 1), scrambled(number << 21 | 3) >> 32)
}

fn write_dump(file: File, records: u64) -> Outcome<()> {
    let mut out = BufWriter::new(file);
    writeln!(out, "<packages>")?;
    for id in 0..records {
        let (name, checksum, random) = (name(id), checksum(id), scrambled(id + records));
        let section = ["admin", "devel", "doc", "games", "libs", "net", "science", "text"][(random >> 61) as usize];
        let (major, minor, size) = (random >> 40 & 7, random >> 32 & 31, random >> 8 & 0xF_FFFF);
        writeln!(out, " <package id=\"{id}\" name=\"{name}\" sha1=\"{checksum}\">")?;
        writeln!(out, "  <version>{major}.{minor}</version>\n  <section>{section}</section>\n  <size>{size}</size>")?;
        writeln!(out, "  <location href=\"pool/{section}/{name}_{major}.{minor}.tar.gz\"/>\n </package>")?;
    }
    writeln!(out, "</packages>")?;
    Ok(out.flush()?)
}

fn measure(bench: &Bench, records: u64) -> Outcome<()> {
    write_dump(File::create(bench.path("in"))?, records)?;
    bench.run(
        "zstd -qf in && xmlsyl c -4 -f in -o plain.xsyl && xmlsyl c -4 -f --index //package/@sha1 in -o indexed.xsyl",
    )?;
    bench.run("xmlsyl q --parquet -f //package plain.xsyl -o in.parquet")?;
    let wanted = records / 3 * 2;
    let look_ups = [
        ("an ordered number", "plain", "id", wanted.to_string()),
        ("a name", "plain", "name", name(wanted)),
        ("a name that is not there", "plain", "name", name(records)),
        ("a checksum", "plain", "sha1", checksum(wanted)),
        ("a checksum, with `--index`", "indexed", "sha1", checksum(wanted)),
    ];
    for (what, file, attribute, value) in look_ups {
        let query = format!("xmlsyl q -v -T1 \"//package[@{attribute}='{value}']\" {file}.xsyl >ours 2>said");
        let grep = format!("zstd -dc in.zst | grep -cF '{attribute}=\"{value}\"' >theirs || true");
        let [ours, theirs] = bench.race([&query, &grep], RUNS)?;
        let printed = bench.output(&format!("python3 duck.py {attribute} {value}"))?;
        let (seconds, rows) = printed.trim().split_once(' ').ok_or("DuckDB gave no answer")?;
        if bench.output("grep -c '<package ' ours; cat theirs")? != format!("{rows}\n{rows}\n") {
            return Err(format!("the answers differ for {what}").into());
        }
        let blocks = bench.output("sed -n 's/.*read \\(.*\\) blocks*$/\\1/p' said")?;
        let [ours, grep, duckdb] = [ours.seconds, theirs.seconds, seconds.parse()?].map(|seconds: f64| seconds * 1e3);
        let (megabytes, blocks) = (bench.size("in")? / 1_000_000, blocks.trim());
        println!("| {megabytes} MB | {what} | {blocks} | {ours:.0} ms | {grep:.0} ms | {duckdb:.0} ms |");
    }
    Ok(())
}

fn main() -> Outcome<()> {
    let bench = Bench::new()?;
    let records = common::arguments().first().map_or(Ok(USUAL_RECORDS), |count| count.parse())?;
    if !bench.has("zstd") || bench.run("python3 -c 'import duckdb'").is_err() {
        println!("This benchmark needs zstd, and Python's duckdb.");
        return Ok(());
    }
    std::fs::write(bench.path("duck.py"), DUCKDB)?;
    println!("| Dump | Looked up by | Blocks read | xmlsyl | zstd and grep | DuckDB |\n|--:|---|--:|--:|--:|--:|");
    [records, 10 * records].into_iter().try_for_each(|records| measure(&bench, records))
}
