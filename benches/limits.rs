//! Threads and memory on a 200 MB input, and time and memory on extreme inputs of two sizes.
//!
//! `cargo bench --bench limits -- [FILE]` repeats the file to make the large input.

mod common;

use common::{Bench, Outcome};

const LARGE: usize = 200_000_000;
const SIZES: [usize; 2] = [3_000_000, 30_000_000];

/// A name, a start, and each further piece by its number.
type Extreme = (&'static str, &'static str, fn(usize) -> Vec<u8>);

const EXTREMES: [Extreme; 12] = [
    ("one list of numbers", "<a>", |index| format!("{} ", index * index % 97).into()),
    ("ids and references", "<r>", |index| format!("<a id='i{:x}' to='i{:x}'/>", index * 7919, index / 3 * 7919).into()),
    ("start tags only", "", |_| b"<a>".into()),
    ("all names different", "", |index| format!("<n{index}/>").into()),
    ("all different, and nested", "", |index| format!("<n{index}>").into()),
    ("100,000 paths", "<r>", |index| {
        format!("<a{0}><b{1}>{index}</b{1}></a{0}>", index % 400, index / 400 % 250).into()
    }),
    ("`<` with no tag", "", |_| b"<".into()),
    ("unclosed CDATA", "", |_| b"<![CDATA[a>".into()),
    ("one attribute value", "<a b='", |index| format!("{index} ").into()),
    ("one tag's attributes", "<a", |index| format!(" a{index}='1'").into()),
    ("one grapheme", "<a>e", |_| "\u{301}".into()),
    ("noise", "", |index| {
        std::hash::BuildHasher::hash_one(&std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::new(), index)
            .to_le_bytes()
            .into()
    }),
];

fn main() -> Outcome<()> {
    let bench = Bench::new()?;
    let seed = std::fs::read(common::arguments().first().map_or("data/article-en.xml", String::as_str))?;
    std::fs::write(bench.path("in"), seed.repeat(LARGE.div_ceil(seed.len())))?;
    bench.run("gzip -k in")?;
    println!("| 200 MB | Seconds on one thread | Two threads against one | Memory on two |\n|---|--:|--:|--:|");
    for (file, flags, kind) in [("in", "--no-long", ""), ("in", "", ", with copies"), ("in.gz", "", ", as gzip")] {
        let scripts = [1, 2].map(|threads| format!("xmlsyl c -T{threads} {flags} <{file} >{threads}"));
        let packing = bench.race(scripts.each_ref().map(String::as_str), 1)?;
        let unpacking = bench.race(["xmlsyl d -T1 <1", "xmlsyl d -T2 <2"], 1)?;
        bench.run(&format!("cmp 1 2 && xmlsyl d <2 | cmp - {file}"))?;
        for (way, [one, two]) in [("compress", packing), ("decompress", unpacking)] {
            let gain = one.seconds / two.seconds;
            println!("| {way}{kind} | {:.1} | {gain:.2}× | {:.0} MB |", one.seconds, two.megabytes);
        }
    }

    println!("\n| Input | Time there and back for 3 MB | For 30 MB | Peak memory |\n|---|--:|--:|--:|");
    for (name, start, piece) in EXTREMES {
        let mut costs = Vec::new();
        for size in SIZES {
            std::fs::write(
                bench.path("in"),
                start.bytes().chain((0..).flat_map(piece)).take(size).chain(*b"'/>").collect::<Vec<u8>>(),
            )?;
            costs.push(bench.run("xmlsyl c -T2 <in >packed && xmlsyl d -T2 <packed | cmp - in")?);
        }
        println!(
            "| {name} | {:.2} s | {:.2} s | {:.0} MB |",
            costs[0].seconds,
            costs[1].seconds,
            costs[0].megabytes.max(costs[1].megabytes)
        );
    }
    Ok(())
}
