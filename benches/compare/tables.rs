//! The tables of ratio, speed and memory.

use crate::methods::CLASSICS;
use crate::{Measurement, Results, TINY, geometric_mean};

pub(crate) fn table(title: &str, note: &str, columns: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let rows: String = rows.map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
    format!("## {title}\n\n{note}\n\n| {} |\n|---|{}\n{rows}", columns.join(" | "), "--:|".repeat(columns.len() - 1))
}

fn speed(total: Measurement, way: usize) -> String {
    let speed = total.speed(way);
    format!("{speed:.*}", if speed < 1.0 { 2 } else { usize::from(speed < 20.0) })
}

fn both_ways(cell: impl Fn(usize) -> String) -> String {
    format!("{} / {}", cell(0), cell(1))
}

fn by_class(results: &Results, title: &str, note: &str, cell: impl Fn(Measurement) -> String) -> String {
    let classes = results.classes();
    let rows = results.headlines().map(|(method, measurements)| {
        let cells = classes.iter().map(|&class| cell(results.total(measurements, |document| document.is_of(class))));
        [method.name.clone()].into_iter().chain(cells).collect()
    });
    table(title, note, &[&["Method"], &classes[..]].concat(), rows)
}

/// Each method against whichever classic is best on each file. Without any, it is against the original.
fn file_by_file(results: &Results) -> String {
    let classics = || results.methods.iter().filter(|(method, _)| CLASSICS.contains(&&method.name[..]));
    let chosen = || results.documents.iter().enumerate().filter(|(_, document)| results.is_plotted(document));
    let rows = results.methods.iter().map(|(method, measurements)| {
        let multiples = chosen().map(|(index, document)| {
            let best = classics().map(|(_, theirs)| theirs[index].packed).min().unwrap_or(document.size);
            (measurements[index].packed as f64 / best as f64, document.path.file_name().unwrap_or_default())
        });
        let (worst, name) = multiples.clone().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        let total = results.total(measurements, |document| results.is_plotted(document));
        vec![
            method.name.clone(),
            format!("{:.3}", geometric_mean(multiples.map(|(multiple, _)| multiple))),
            format!("{worst:.2}, {}", name.display()),
            speed(total, 0),
            speed(total, 1),
        ]
    });
    let note = format!(
        "On {}. Size is a multiple of the smallest of {} on the same file;\nthe mean is geometric. Speeds are MB a second over all the files.",
        results.plotted(),
        classics().map(|(method, _)| &method.name[..]).collect::<Vec<_>>().join(", ")
    );
    table("Every level, file by file", &note, &["Method", "Mean", "Worst", "Compress", "Decompress"], rows)
}

fn tiny(results: &Results) -> Option<String> {
    let count = results.documents.iter().filter(|document| document.is_tiny()).count();
    let rows = results.headlines().map(|(method, measurements)| {
        let total = results.total(measurements, |document| document.is_tiny());
        let milliseconds = both_ways(|way| format!("{:.1}", total.costs[way].seconds * 1e3 / count as f64));
        vec![method.name.clone(), format!("{:.2}", total.ratio()), milliseconds]
    });
    let note = format!(
        "The {count} documents under {} KiB, which no other table has. Starting a process takes much of the time, and PPMd and\n\
         zpaq pay for their archive headers.",
        TINY >> 10
    );
    (count > 0).then(|| table("Tiny files", &note, &["Method", "Ratio", "ms a file, in / out"], rows))
}

pub(crate) fn all(results: &Results) -> String {
    let tables = [
        file_by_file(results),
        by_class(results, "Ratio", "Original bytes over compressed bytes.", |total| format!("{:.2}", total.ratio())),
        by_class(
            results,
            "Speed",
            "MB a second, compressing / decompressing. Starting the processes is included.",
            |total| both_ways(|way| speed(total, way)),
        ),
        by_class(results, "Memory", "Peak resident MB, compressing / decompressing.", |total| {
            both_ways(|way| format!("{:.0}", total.costs[way].megabytes))
        }),
    ];
    tables.into_iter().chain(tiny(results)).collect::<Vec<_>>().join("\n")
}
