//! The XMLSyl paper's comparison, and what seeding gains.

use std::collections::BTreeMap;
use std::path::Path;

use crate::common::{Bench, Outcome};
use crate::tables::table;
use crate::{Results, measure, methods};

/// Plain LZWL, XMillSyl and XMLSyl.
const PAPER_MODES: [&str; 3] = ["text", "xmill", "syl"];
/// The paper's mean bits per byte for XMill and then for those three.
const PUBLISHED: [(&str, [f64; 4]); 2] =
    [("published: text", [2.22, 2.88, 2.51, 2.38]), ("published: data", [0.39, 0.82, 0.53, 0.58])];
/// Seeding matters most below this size.
const SEEDING_SIZE: u64 = 1 << 20;

/// XMill's size for each document that `peers.tsv` has one for.
fn recorded_xmill(results: &Results, folder: &Path) -> Option<Vec<Option<u64>>> {
    let text = std::fs::read_to_string(folder.join("peers.tsv")).ok()?;
    let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split('\t').collect()).collect();
    let column = rows.first()?.iter().position(|&name| name == "xmill")?;
    Some(
        results
            .documents
            .iter()
            .map(|document| rows.iter().find(|row| document.path.ends_with(row[0]))?.get(column)?.parse().ok())
            .collect(),
    )
}

pub(crate) fn comparison(results: &Results, folder: &Path) -> String {
    let sizes = |flags: &str| -> Vec<u64> {
        let found = results.methods.iter().find(|(method, _)| method.name.ends_with(flags));
        found.into_iter().flat_map(|(_, measurements)| measurements).map(|measurement| measurement.packed).collect()
    };
    let (xmill, source) = match recorded_xmill(results, folder) {
        Some(recorded) => (
            recorded,
            "XMill's sizes are **recorded**, not measured here: XMill 0.7 with `-w`, from the folder's `peers.tsv`.",
        ),
        None => (
            sizes("--mode xmill --coder gzip").into_iter().map(Some).collect(),
            "The folder has no `peers.tsv`, so `--mode xmill --coder gzip` stands in for XMill.",
        ),
    };
    let ours = PAPER_MODES.map(|mode| sizes(&format!("--mode {mode} --coder lzwl")));
    let measured = results.classes().into_iter().filter_map(|class| {
        let chosen =
            || (0..xmill.len()).filter(|&index| results.documents[index].class == class && xmill[index].is_some());
        let base = chosen().filter_map(|index| xmill[index]).reduce(|sum, size| sum + size)?;
        Some((class, ours.each_ref().map(|sizes| chosen().map(|index| sizes[index]).sum::<u64>() as f64 / base as f64)))
    });
    let published = PUBLISHED.map(|(name, [xmill, others @ ..])| (name, others.map(|bits| bits / xmill)));
    let rows = measured
        .chain(published)
        .map(|(name, ratios)| [name.into()].into_iter().chain(ratios.map(|ratio| format!("{ratio:.2}"))).collect());
    let note = format!(
        "Size as a multiple of XMill's; lower is better.\n{source}\nThe published rows are from the paper's mean bits per byte, on other copies and with whitespace dropped."
    );
    table("Beside the XMLSyl paper", &note, &["Class", "Plain LZWL", "XMillSyl", "XMLSyl"], rows)
}

pub(crate) fn seeding(bench: &Bench, results: &Results) -> Outcome<String> {
    // For each language: documents, and then bytes without and with its dictionary, for each coder.
    let mut totals: BTreeMap<String, (usize, [[u64; 2]; 2])> = BTreeMap::new();
    for document in results.documents.iter().filter(|document| document.size < SEEDING_SIZE) {
        let mut sizes = [[0; 2]; 2];
        for (sizes, coder) in sizes.iter_mut().zip(["lzwl", "mix"]) {
            for (size, language) in sizes.iter_mut().zip(["none", "auto"]) {
                *size = measure(
                    bench,
                    &methods::ours(&format!("--mode syl --coder {coder} --lang {language}"), false),
                    document,
                )?
                .packed;
            }
        }
        bench.run("xmlsyl info --json packed >info")?;
        let info: serde_json::Value = serde_json::from_slice(&std::fs::read(bench.path("info"))?)?;
        let (count, sums) = totals.entry(info["language"].as_str().unwrap_or_default().into()).or_default();
        *count += 1;
        sums.as_flattened_mut().iter_mut().zip(sizes.as_flattened()).for_each(|(sum, size)| *sum += size);
    }
    let saved = |[without, with]: [u64; 2]| format!("{:.1}%", 100.0 * (1.0 - with as f64 / without as f64));
    let rows = totals
        .into_iter()
        .map(|(language, (count, sums))| [language, count.to_string()].into_iter().chain(sums.map(saved)).collect());
    let note =
        "Bytes saved against `--lang none` in `--mode syl`, on the documents under 1 MiB, by the language detected.";
    Ok(table("What seeding gains", note, &["Language", "Documents", "lzwl", "mix"], rows))
}
