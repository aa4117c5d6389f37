//! The tables of size, speed and memory.

use crate::common::{geometric_mean, table};
use crate::methods::{CLASSICS, Reach};
use crate::{Document, LARGE, Measurement, Results, TINY, VARIED};

type Choice<'a> = &'a dyn Fn(&Document) -> bool;

fn rounded(number: f64) -> String {
    format!("{number:.*}", if number < 1.0 { 2 } else { usize::from(number < 20.0) })
}

/// A row for each method that ran on the chosen documents: its mean and its worst size as a multiple of `base`, and `more`.
fn multiples<'a>(
    results: &'a Results,
    is_chosen: Choice<'a>,
    base: impl Fn(usize) -> u64 + 'a,
    more: impl Fn(Measurement) -> Vec<String> + 'a,
) -> impl Iterator<Item = Vec<String>> {
    let chosen = move || results.documents.iter().enumerate().filter(move |(_, document)| is_chosen(document));
    let ran = results.methods.iter().filter(move |(_, own)| chosen().all(|(index, _)| own[index].packed > 0));
    ran.map(move |(method, own)| {
        let each = chosen().map(|(index, document)| (own[index].packed as f64 / base(index) as f64, document.name()));
        let (worst, name) = each.clone().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        let mean = geometric_mean(each.map(|(multiple, _)| multiple));
        let sizes = vec![method.label(), format!("{mean:.3}"), format!("{worst:.2}, {name}")];
        [sizes, more(results.total(own, is_chosen))].concat()
    })
}

/// The size from whichever classic is best on a document. Without any, it is the original's.
fn best_classic(results: &Results, index: usize) -> u64 {
    let classics = results.methods.iter().filter(|(method, _)| CLASSICS.contains(&&method.name[..]));
    classics.map(|(_, theirs)| theirs[index].packed).min().unwrap_or(results.documents[index].size)
}

fn count(results: &Results, is_chosen: Choice<'_>) -> Option<String> {
    let sizes = Vec::from_iter(results.documents.iter().filter(|document| is_chosen(document)).map(|one| one.size));
    (!sizes.is_empty()).then(|| format!("{} files, {:.1} MB", sizes.len(), sizes.iter().sum::<u64>() as f64 / 1e6))
}

fn large(results: &Results) -> Option<String> {
    let is_chosen = &|document: &Document| results.is_plotted(document);
    let costs = |total: Measurement| {
        let memory = total.costs.map(|cost| format!("{:.0}", cost.megabytes)).join(" / ");
        vec![format!("{:.2}", total.ratio()), rounded(total.speed(0)), rounded(total.speed(1)), memory]
    };
    let classics = CLASSICS.into_iter().filter(|name| results.methods.iter().any(|(method, _)| method.name == *name));
    let note = format!(
        "{}: those of {} MB or more, if there are any. *Mean* is geometric, and with *worst* it sets each file beside the\n\
         smallest of {} on it. *Ratio* is original over compressed bytes, and speeds are MB a\n\
         second, over all the files. Memory is the peak in MB, in and out.",
        count(results, is_chosen)?,
        LARGE / 1_000_000,
        classics.collect::<Vec<_>>().join(", ")
    );
    let columns = ["Method", "Mean", "Worst", "Ratio", "Compress", "Decompress", "Memory"];
    Some(table("Large files", &note, &columns, multiples(results, is_chosen, |at| best_classic(results, at), costs)))
}

/// The ratio of each method that runs throughout, with a column for each of these `names` that `is_in` gives documents.
fn ratios(results: &Results, title: &str, note: &str, names: &[&str], is_in: fn(&Document, &str) -> bool) -> String {
    let rows =
        results.methods.iter().filter(|(method, _)| method.reach != Reach::Curves).filter_map(|(method, own)| {
            let totals = Vec::from_iter(names.iter().map(|name| results.total(own, |document| is_in(document, name))));
            let cells = totals.iter().map(|total| format!("{:.2}", total.ratio()));
            totals
                .iter()
                .all(|total| total.packed > 0)
                .then(|| [method.name.clone()].into_iter().chain(cells).collect())
        });
    table(title, note, &[&["Method"], names].concat(), rows)
}

fn each_large(results: &Results) -> Option<String> {
    let large = || results.documents.iter().filter(|document| document.is_large());
    let sizes = Vec::from_iter(large().map(|document| format!("{:.0}", document.size as f64 / 1e6)));
    let (names, note) =
        (Vec::from_iter(large().map(Document::name)), format!("Ratios. The files have {} MB.", sizes.join(", ")));
    let is_it = |document: &Document, name: &str| document.is_large() && document.name() == name;
    (!names.is_empty()).then(|| ratios(results, "Each large file", &note, &names, is_it))
}

fn sizes_and_seconds(
    results: &Results,
    title: &str,
    note: &str,
    is_chosen: Choice<'_>,
    base: impl Fn(usize) -> u64,
) -> String {
    let seconds = |total: Measurement| total.costs.map(|cost| format!("{:.2}", cost.seconds)).into();
    let rows = multiples(results, is_chosen, base, seconds);
    table(title, note, &["Method", "Mean", "Worst", "Compress", "Decompress"], rows)
}

fn varied(results: &Results) -> Option<String> {
    let is_varied = |document: &Document| document.is_of(VARIED);
    let note = format!(
        "{}: the class `{VARIED}`, with mean and worst as above. Times are seconds for all the files, a process for each.",
        count(results, &is_varied)?
    );
    Some(sizes_and_seconds(results, "Files of many kinds", &note, &is_varied, |at| best_classic(results, at)))
}

fn zipped(results: &Results) -> Option<String> {
    let note = format!(
        "{}. Size is a multiple of the zipped file's, which every method gives back bit for bit. Times are as above.",
        count(results, &Document::is_zipped)?
    );
    Some(sizes_and_seconds(results, "Zipped files", &note, &Document::is_zipped, |at| results.documents[at].size))
}

fn tiny(results: &Results) -> Option<String> {
    let count = results.documents.iter().filter(|document| document.is_tiny()).count();
    let rows = results.methods.iter().filter(|(method, _)| method.reach != Reach::Curves).map(|(method, own)| {
        let total = results.total(own, Document::is_tiny);
        let milliseconds = total.costs.map(|cost| format!("{:.1}", cost.seconds * 1e3 / count as f64));
        vec![method.label(), format!("{:.2}", total.ratio()), milliseconds.join(" / ")]
    });
    let note = format!(
        "The {count} documents under {} KiB. Starting a process takes much of the time, and zpaq pays for its archive's header.",
        TINY >> 10
    );
    (count > 0).then(|| table("Tiny files", &note, &["Method", "Ratio", "ms a file, in / out"], rows))
}

pub(crate) fn all(results: &Results) -> String {
    let note = "Ratios, on the documents that are neither large nor tiny.";
    let by_class = ratios(results, "By class", note, &results.classes(), Document::is_of);
    let tables = [large(results), each_large(results), varied(results), Some(by_class), zipped(results), tiny(results)];
    tables.into_iter().flatten().collect::<Vec<_>>().join("\n")
}
