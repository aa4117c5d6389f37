//! The two plots.

use std::ops::Range;
use std::path::Path;

use plotters::prelude::*;

use crate::Results;
use crate::common::Outcome;

const SIZE: (u32, u32) = (900, 520);
const FONT: &str = "sans-serif";
const OURS: RGBColor = RGBColor(200, 60, 30);
const PEER: RGBColor = RGBColor(70, 90, 120);
const SERIES: [(&str, RGBColor); 4] = [
    ("xmlsyl --best", RGBColor(120, 20, 110)),
    ("xmlsyl", OURS),
    ("xz -9e", RGBColor(30, 120, 200)),
    ("gzip -9", RGBColor(130, 130, 130)),
];

/// A range that holds `values`, with these factors of room below and above.
fn around(values: impl Iterator<Item = f64> + Clone, below: f64, above: f64) -> Range<f64> {
    values.clone().fold(f64::INFINITY, f64::min) / below..values.fold(0.0, f64::max) * above
}

/// The numbers in `range` that are a power of ten times one of `steps`.
fn ticks(range: &Range<f64>, steps: &[f64]) -> Vec<f64> {
    let all = (-3..9).flat_map(|power| steps.iter().map(move |step| step * 10f64.powi(power)));
    all.filter(|tick| range.contains(tick)).collect()
}

/// Where to put the label of each dot, from the dot, so that it covers no other dot or label.
fn label_offsets(dots: &[(&str, (i32, i32))]) -> Vec<(i32, i32)> {
    const LETTER: (i32, i32) = (8, 15);
    let mut taken: Vec<[i32; 4]> = dots.iter().map(|&(_, (x, y))| [x - 5, y - 5, x + 5, y + 5]).collect();
    let place = |&(name, (x, y)): &(&str, (i32, i32))| {
        let width = name.len() as i32 * LETTER.0;
        let area = |(dx, dy): (i32, i32)| [x + dx, y + dy, x + dx + width, y + dy + LETTER.1];
        let offsets = [(9, -6), (-9 - width, -6), (-width / 2, -23), (-width / 2, 9)];
        let is_free = |own: [i32; 4]| {
            taken.iter().all(|other| own[2] < other[0] || other[2] < own[0] || own[3] < other[1] || other[3] < own[1])
        };
        let offset = offsets.into_iter().find(|&offset| is_free(area(offset))).unwrap_or(offsets[0]);
        taken.push(area(offset));
        offset
    };
    dots.iter().map(place).collect()
}

fn plain(number: &f64) -> String {
    format!("{}", (number * 1000.0).round() / 1000.0)
}

/// Each class counts the same, so that the largest files do not decide.
pub(crate) fn size_against_speed(results: &Results, path: &Path) -> Outcome<()> {
    let classes = results.classes();
    let points: Vec<(&str, (f64, f64))> = (results.methods.iter().filter(|(method, _)| method.headline))
        .map(|(method, measurements)| {
            let totals = || classes.iter().map(|&class| results.total(measurements, Some(class)));
            let mean =
                |values: Vec<f64>| (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp();
            (
                &method.name[..],
                (
                    mean(totals().map(|total| total.speed(0)).collect()),
                    mean(totals().map(|total| 100.0 / total.ratio()).collect()),
                ),
            )
        })
        .collect();
    let area = SVGBackend::new(path, SIZE).into_drawing_area();
    area.fill(&WHITE)?;
    let (speeds, sizes) = (
        around(points.iter().map(|(_, point)| point.0), 1.5, 2.5),
        around(points.iter().map(|(_, point)| point.1), 1.08, 1.05),
    );
    let mut chart = ChartBuilder::on(&area);
    chart
        .caption("Size against speed: geometric means over the classes of document", (FONT, 22))
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(60);
    let mut chart = chart
        .build_cartesian_2d(speeds.clone().log_scale().with_key_points(ticks(&speeds, &[1.0, 2.0, 5.0])), sizes)?;
    (chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .label_style((FONT, 16))
        .x_label_formatter(&plain)
        .y_label_formatter(&plain))
    .x_desc("compression speed on one thread, MB/s (further right is better)")
    .y_desc("compressed size, % (lower is better)")
    .draw()?;
    let dots: Vec<_> = points.iter().map(|(name, point)| (*name, chart.backend_coord(point))).collect();
    chart.draw_series(points.iter().zip(label_offsets(&dots)).map(|(&(name, point), offset)| {
        let colour = if name.starts_with("xmlsyl") { OURS } else { PEER };
        EmptyElement::at(point)
            + Circle::new((0, 0), 5, colour.filled())
            + Text::new(name.to_owned(), offset, (FONT, 17).into_font().color(&colour))
    }))?;
    Ok(area.present()?)
}

pub(crate) fn ratio_against_size(results: &Results, path: &Path) -> Outcome<()> {
    let chosen = || {
        SERIES.iter().filter_map(|&(name, colour)| {
            Some((name, colour, &results.methods.iter().find(|(method, _)| method.name == name)?.1))
        })
    };
    let all = || chosen().flat_map(|(_, _, measurements)| measurements);
    let area = SVGBackend::new(path, SIZE).into_drawing_area();
    area.fill(&WHITE)?;
    let (sizes, ratios) =
        (around(all().map(|one| one.original as f64 / 1e3), 1.5, 1.5), around(all().map(|one| one.ratio()), 1.2, 1.2));
    let mut chart = ChartBuilder::on(&area);
    chart.caption("Ratio against document size", (FONT, 22)).margin(16).x_label_area_size(48).y_label_area_size(60);
    let mut chart = chart.build_cartesian_2d(
        sizes.clone().log_scale().with_key_points(ticks(&sizes, &[1.0])),
        ratios.clone().log_scale().with_key_points(ticks(&ratios, &[1.0, 2.0, 5.0])),
    )?;
    (chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .label_style((FONT, 16))
        .x_label_formatter(&plain)
        .y_label_formatter(&plain))
    .x_desc("document size, KB")
    .y_desc("ratio (higher is better)")
    .draw()?;
    for (name, colour, measurements) in chosen() {
        // The default often has the same ratio as `--best`, which then shows around it.
        let radius = if name == SERIES[0].0 { 6 } else { 4 };
        let dots = measurements
            .iter()
            .map(|one| Circle::new((one.original as f64 / 1e3, one.ratio()), radius, colour.mix(0.8).filled()));
        chart.draw_series(dots)?.label(name).legend(move |(x, y)| Circle::new((x + 10, y), 4, colour.filled()));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .background_style(WHITE)
        .border_style(PEER)
        .label_font((FONT, 17))
        .draw()?;
    Ok(area.present()?)
}
