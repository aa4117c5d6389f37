//! The tables of ratio, time and memory, and the survey's rankings.

use crate::{Measurement, Results};

/// The weights of compressed size, compression time and decompression time in WF1, WF2 and WF3.
const WEIGHTS: [[f64; 3]; 3] = [[1.0 / 3.0; 3], [0.5, 0.25, 0.25], [0.6, 0.2, 0.2]];

pub(crate) fn table(title: &str, note: &str, columns: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let rows: String = rows.map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
    format!("## {title}\n\n{note}\n\n| {} |\n|---|{}\n{rows}", columns.join(" | "), "--:|".repeat(columns.len() - 1))
}

fn by_class(results: &Results, title: &str, note: &str, cell: impl Fn(Measurement) -> String) -> String {
    let classes = results.classes();
    let rows = results.methods.iter().map(|(method, measurements)| {
        let cells = classes
            .iter()
            .map(|&class| Some(class))
            .chain([None])
            .map(|class| cell(results.total(measurements, class)));
        [method.name.clone()].into_iter().chain(cells).collect()
    });
    table(title, note, &[&["Method"], &classes[..], &["all"]].concat(), rows)
}

fn rankings(results: &Results) -> String {
    let metrics = |measurement: &Measurement| {
        [measurement.packed as f64, measurement.costs[0].seconds, measurement.costs[1].seconds]
    };
    let (base, base_measurements) =
        results.methods.iter().find(|(method, _)| method.program == "bzip2").unwrap_or(&results.methods[0]);
    let score = |measurements: &[Measurement], weights: [f64; 3]| {
        let pairs = measurements.iter().map(metrics).zip(base_measurements.iter().map(metrics));
        pairs
            .map(|(own, base)| (0..3).map(|metric| weights[metric] * own[metric] / base[metric]).sum::<f64>())
            .sum::<f64>()
            / measurements.len() as f64
    };
    let headline = results.methods.iter().filter(|(method, _)| method.headline);
    let mut scores: Vec<(&str, [f64; 3])> = headline
        .map(|(method, measurements)| (&method.name[..], WEIGHTS.map(|weights| score(measurements, weights))))
        .collect();
    scores.sort_by(|a, b| a.1[0].total_cmp(&b.1[0]));
    let rank = |which: usize, score: f64| 1 + scores.iter().filter(|(_, other)| other[which] < score).count();
    let rows = scores.iter().map(|(name, own)| {
        [(*name).into()]
            .into_iter()
            .chain((0..3).map(|which| format!("{:.2} (#{})", own[which], rank(which, own[which]))))
            .collect()
    });
    let note = format!(
        "The weighted rankings of Sakr's survey of XML compressors; lower is better. Size and the two times, each against {}\n\
         and averaged over the documents, weigh ⅓ ⅓ ⅓ in WF1, ½ ¼ ¼ in WF2, and ⅗ ⅕ ⅕ in WF3.",
        base.name
    );
    table("Rankings", &note, &["Method", "WF1", "WF2", "WF3"], rows)
}

pub(crate) fn all(results: &Results) -> String {
    let both = |cell: &dyn Fn(usize) -> String| format!("{} / {}", cell(0), cell(1));
    let speed = |speed: f64| format!("{speed:.*}", if speed < 1.0 { 2 } else { usize::from(speed < 20.0) });
    [
        by_class(
            results,
            "Ratio",
            "Original bytes over compressed bytes. PPMd's and zpaq's include their archive headers.",
            |total| format!("{:.2}", total.ratio()),
        ),
        by_class(
            results,
            "Speed",
            "MB a second on one thread, compressing / decompressing. Starting the processes is included.",
            |total| both(&|way| speed(total.speed(way))),
        ),
        by_class(results, "Memory", "Peak resident MB, compressing / decompressing.", |total| {
            both(&|way| format!("{:.0}", total.costs[way].megabytes))
        }),
        rankings(results),
    ]
    .join("\n")
}
