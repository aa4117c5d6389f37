//! The XMLSyl paper's comparison, and what seeding gains.

use std::collections::BTreeMap;
use std::path::Path;

use crate::common::{Bench, Outcome, recorded_size, table};
use crate::{Document, Results, VARIED};

/// Plain LZWL, XMillSyl, XMLSyl, and XMLSyl with HuffSyllable.
const PAPER_METHODS: [&str; 4] = ["--mode text", "--mode xmill", "--mode syl", "--mode syl --coder huff"];
/// The paper's mean bits per byte for XMill and then for the first three.
const PUBLISHED: [(&str, [f64; 4]); 2] =
    [("published: text", [2.22, 2.88, 2.51, 2.38]), ("published: data", [0.39, 0.82, 0.53, 0.58])];
/// Seeding matters most below this size.
const SEEDING_SIZE: u64 = 1 << 20;

fn size(bench: &Bench, document: &Document, flags: &str) -> Outcome<u64> {
    document.copy_to(bench)?;
    bench.run(&format!("xmlsyl c -T1 --verify {flags} <in >packed"))?;
    bench.size("packed")
}

pub(crate) fn comparison(bench: &Bench, results: &Results, folder: &Path) -> Outcome<String> {
    let (peers, mut rows) = (std::fs::read_to_string(folder.join("peers.tsv")).ok(), Vec::new());
    for class in results.classes() {
        let (mut xmill, mut ours) = (0, [0; PAPER_METHODS.len()]);
        for document in results.documents.iter().filter(|document| document.is_of(class)) {
            let theirs = match &peers {
                Some(peers) => recorded_size(peers, "xmill", &document.path),
                None => Some(size(bench, document, "--mode xmill --coder gzip")?),
            };
            let Some(theirs) = theirs else { continue };
            xmill += theirs;
            for (sum, flags) in ours.iter_mut().zip(PAPER_METHODS) {
                *sum += size(bench, document, flags)?;
            }
        }
        rows.extend((xmill > 0).then(|| (class, ours.map(|sum| sum as f64 / xmill as f64).to_vec())));
    }
    rows.extend(PUBLISHED.map(|(name, [xmill, others @ ..])| (name, others.map(|bits| bits / xmill).to_vec())));
    let rows = rows.into_iter().map(|(name, multiples)| {
        let cell = |index: usize| multiples.get(index).map_or_else(String::new, |multiple| format!("{multiple:.2}"));
        [name.into()].into_iter().chain((0..PAPER_METHODS.len()).map(cell)).collect()
    });
    let source = match peers {
        Some(_) => {
            "XMill's sizes are **recorded**, not measured here: XMill 0.7 with `-w`, from the folder's `peers.tsv`."
        }
        None => "The folder has no `peers.tsv`, so `--mode xmill --coder gzip` stands in for XMill.",
    };
    let note = format!(
        "Size as a multiple of XMill's; lower is better.\n{source}\nThe published rows are from the paper's mean bits per byte, on other copies and with whitespace dropped."
    );
    Ok(table(
        "Beside the XMLSyl paper",
        &note,
        &["Class", "Plain LZWL", "XMillSyl", "XMLSyl", "with HuffSyllable"],
        rows,
    ))
}

pub(crate) fn seeding(bench: &Bench, results: &Results) -> Outcome<String> {
    // For each language: documents, and then bytes without and with its dictionary, for each coder.
    let mut totals: BTreeMap<String, (usize, [[u64; 2]; 2])> = BTreeMap::new();
    let is_chosen =
        |document: &&Document| document.size < SEEDING_SIZE && document.is_middling() && document.class != VARIED;
    for document in results.documents.iter().filter(is_chosen) {
        let mut sizes = [[0; 2]; 2];
        for (sizes, coder) in sizes.iter_mut().zip(["lzwl", "mix"]) {
            for (found, language) in sizes.iter_mut().zip(["none", "auto"]) {
                *found = size(bench, document, &format!("--mode syl --coder {coder} --lang {language}"))?;
            }
        }
        let info: serde_json::Value = serde_json::from_str(&bench.output("xmlsyl info --json packed")?)?;
        let (count, sums) = totals.entry(info["language"].as_str().unwrap_or_default().into()).or_default();
        *count += 1;
        sums.as_flattened_mut().iter_mut().zip(sizes.as_flattened()).for_each(|(sum, size)| *sum += size);
    }
    let saved = |[without, with]: [u64; 2]| format!("{:.1}%", 100.0 * (1.0 - with as f64 / without as f64));
    let rows = totals
        .into_iter()
        .map(|(language, (count, sums))| [language, count.to_string()].into_iter().chain(sums.map(saved)).collect());
    let note = format!(
        "Bytes saved against `--lang none` in `--mode syl`, on the documents under 1 MiB outside `{VARIED}`, by the dictionary used."
    );
    Ok(table("What seeding gains", &note, &["Language", "Documents", "lzwl", "mix"], rows))
}
