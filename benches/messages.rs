//! Small documents with a trained dictionary, beside `zstd -19` with its own; and 1 KB messages through one context.
//!
//! `cargo bench --bench messages -- [FILE ELEMENT]...` cuts each file into its innermost elements of that name. Every
//! other one is trained on, and the rest are measured one by one. If pkg-config finds xmlsyl and libzstd, `c/messages.c` times
//! them too.

mod common;

use std::time::Instant;

use common::{Bench, Outcome};
use xmlsyl::{Coder, Context, Dictionary, Mode, Options};

const MESSAGE: usize = 1024;

fn cut<'a>(document: &'a [u8], element: &str) -> Vec<&'a [u8]> {
    let (opener, closer) = (format!("<{element}"), format!("</{element}>"));
    let (mut pieces, mut from) = (Vec::new(), 0);
    for end in memchr::memmem::find_iter(document, &closer).map(|at| at + closer.len()) {
        let mut starts = memchr::memmem::rfind_iter(&document[from..end], &opener).map(|at| from + at);
        pieces.extend(
            starts.find(|&at| b"> \n".contains(&document[at + opener.len()])).map(|start| &document[start..end]),
        );
        from = end;
    }
    pieces
}

/// Bytes a second, at best.
fn speed(bytes: usize, mut work: impl FnMut() -> xmlsyl::Result<()>) -> Outcome<f64> {
    let mut best: f64 = 0.0;
    for _ in 0..5 {
        let start = Instant::now();
        work()?;
        best = best.max(bytes as f64 / start.elapsed().as_secs_f64());
    }
    Ok(best)
}

/// How fast 1 KB messages go against the same bytes as one file, in each direction.
fn throughput(text: &[u8], dictionary: Dictionary) -> Outcome<String> {
    let mut context =
        Context::new(&Options::new().mode(Mode::Syl).coder(Coder::Lzwl).threads(1).dictionary(dictionary));
    let [small, large] = [MESSAGE, text.len()].map(|size| -> Outcome<[f64; 2]> {
        let packed = text.chunks(size).map(|message| context.compress(message)).collect::<Result<Vec<_>, _>>()?;
        Ok([
            speed(text.len(), || text.chunks(size).try_for_each(|message| context.compress(message).map(drop)))?,
            speed(text.len(), || packed.iter().try_for_each(|message| context.decompress(message).map(drop)))?,
        ])
    });
    let (small, large) = (small?, large?);
    Ok([0, 1].map(|way| format!("{:.1} MB/s, {:.2}×", small[way] / 1e6, small[way] / large[way])).join(" | "))
}

/// The rows of a table, unless the C libraries are missing.
fn through_c(bench: &Bench, collection: &str) -> Outcome<String> {
    if bench.run("pkg-config xmlsyl libzstd").is_err() {
        return Ok(String::new());
    }
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/c/messages.c");
    let flags = "$(pkg-config --cflags --libs xmlsyl libzstd) -Wl,-rpath,$(pkg-config --variable=libdir xmlsyl)";
    let rows = bench.output(&format!("cc -O2 '{source}' {flags} -o messages && ./messages ours theirs 1/*"))?;
    Ok(rows.lines().map(|row| format!("| {collection} {row}\n")).collect())
}

fn main() -> Outcome<()> {
    let mut arguments = common::arguments();
    if arguments.is_empty() {
        arguments = vec!["data/readings.xml".into(), "reading".into()];
    }
    println!(
        "| Collection | Files | Bytes | zstd -19 | Default | `--coder lzwl` | `--best` | 1 KB in | 1 KB out |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|"
    );
    let mut costs = String::new();
    for [file, element] in arguments.as_chunks().0 {
        let (bench, document) = (Bench::new()?, std::fs::read(file)?);
        if !bench.has("zstd") {
            println!("This benchmark needs zstd.");
            return Ok(());
        }
        let pieces = cut(&document, element);
        bench.run("mkdir 0 1")?;
        for (index, piece) in pieces.iter().enumerate() {
            std::fs::write(bench.path(format!("{}/{index:06}", index % 2)), piece)?;
        }
        bench.run(
            "xmlsyl train -q 0 -o ours && zstd -q -19 --train -r 0 -o theirs && zstd -q -19 -D theirs -r 1 -c >zstd",
        )?;
        let (measured, theirs): (Vec<&[u8]>, _) =
            (pieces.into_iter().skip(1).step_by(2).collect(), bench.size("zstd")?);
        std::fs::write(bench.path("all"), measured.concat())?;
        let name = file.rsplit('/').next().unwrap_or(file);
        print!("| {name}, `{element}` | {} | {} | {theirs} |", measured.len(), bench.size("all")?);
        for flags in ["", "--coder lzwl", "--best"] {
            bench.run(&format!("xmlsyl c {flags} -D ours -r 1 -c >packed && xmlsyl d -D ours <packed | cmp - all"))?;
            print!(" {:.2}× |", bench.size("packed")? as f64 / theirs as f64);
        }
        let text = measured.concat();
        costs += &through_c(&bench, &format!("`{element}`, {} bytes", text.len() / measured.len().max(1)))?;
        println!(
            " {} |",
            throughput(&text[..text.len().min(4 << 20)], Dictionary::from_bytes(&std::fs::read(bench.path("ours"))?)?)?
        );
    }
    if !costs.is_empty() {
        println!(
            "\n## Through C\n\nThe mean for one message, with one context and a trained dictionary. Both check their bytes.\n"
        );
        print!("| Message | Library | Bytes | Compress, µs | Decompress, µs |\n|---|---|--:|--:|--:|\n{costs}");
    }
    Ok(())
}
