//! Size against speed, with each program's levels as a curve.

use std::ops::Range;
use std::path::Path;

use plotters::coord::Shift;
use plotters::prelude::*;

use crate::common::{Outcome, geometric_mean};
use crate::methods::CURVES;
use crate::{Measurement, Results};

const SIZE: (u32, u32) = (1100, 560);
const FONT: &str = "sans-serif";
/// Those of the curves, and then that of the single dots.
const COLOURS: [RGBColor; 4] =
    [RGBColor(200, 60, 30), RGBColor(30, 110, 200), RGBColor(20, 130, 80), RGBColor(90, 90, 90)];

struct Dot<'a> {
    label: &'a str,
    series: usize,
    /// Speed and size.
    place: (f64, f64),
}

/// A range that holds `values`, with these factors of room below and above.
fn around(values: impl Iterator<Item = f64> + Clone, below: f64, above: f64) -> Range<f64> {
    values.clone().fold(f64::INFINITY, f64::min) / below..values.fold(0.0, f64::max) * above
}

/// Where to put the label of each dot, from the dot, so that it covers no other dot or label.
fn label_offsets(dots: &[(&str, (i32, i32))]) -> Vec<(i32, i32)> {
    const LETTER: (i32, i32) = (8, 13);
    let mut taken: Vec<[i32; 4]> = dots.iter().map(|&(_, (x, y))| [x - 4, y - 4, x + 4, y + 4]).collect();
    let place = |&(name, (x, y)): &(&str, (i32, i32))| {
        let width = name.len() as i32 * LETTER.0;
        let area = |(dx, dy): (i32, i32)| [x + dx, y + dy, x + dx + width, y + dy + LETTER.1];
        let offsets = [(7, -6), (-7 - width, -6), (-width / 2, 7), (-width / 2, -20), (7, -12), (-7 - width, 0)];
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

fn dots(results: &Results, way: usize) -> Vec<Dot<'_>> {
    let size = |measurements: &[Measurement]| {
        let chosen = measurements.iter().zip(&results.documents).filter(|(_, document)| results.is_plotted(document));
        geometric_mean(chosen.map(|(one, _)| 100.0 / one.ratio()))
    };
    let ran = |measurements: &[Measurement]| size(measurements).is_finite();
    let all = results.methods.iter().filter(|(_, measurements)| ran(measurements)).map(|(method, measurements)| {
        let curve = CURVES.iter().position(|curve| curve.0 == method.program);
        let level = method.name.split_once(" -").filter(|_| curve.is_some());
        let speed = results.total(measurements, |document| results.is_plotted(document)).speed(way);
        Dot {
            label: level.map_or(&method.name, |(_, level)| level),
            series: curve.unwrap_or(CURVES.len()),
            place: (speed, size(measurements)),
        }
    });
    all.collect()
}

fn panel(area: &DrawingArea<SVGBackend<'_>, Shift>, dots: &[Dot<'_>], title: &str) -> Outcome<()> {
    // The slowest dot may have its label on its left.
    let speeds = around(dots.iter().map(|dot| dot.place.0), 5.0, 2.5);
    let sizes = around(dots.iter().map(|dot| dot.place.1), 1.1, 1.05);
    let ticks = (-2..5).flat_map(|power| [1.0, 3.0].map(|step| step * 10f64.powi(power)));
    let ticks = ticks.filter(|tick| speeds.contains(tick)).collect();
    let mut chart = ChartBuilder::on(area);
    chart.margin(12).x_label_area_size(48).y_label_area_size(52);
    let mut chart = chart.build_cartesian_2d(speeds.log_scale().with_key_points(ticks), sizes)?;
    let mut mesh = chart.configure_mesh();
    mesh.light_line_style(TRANSPARENT).bold_line_style(BLACK.mix(0.08)).label_style((FONT, 17));
    mesh.x_label_formatter(&plain).y_label_formatter(&plain);
    mesh.x_desc(format!("{title}, MB/s on one thread")).y_desc("size, % of the original").draw()?;

    for (series, ((program, ..), colour)) in CURVES.into_iter().zip(COLOURS).enumerate() {
        let places = dots.iter().filter(|dot| dot.series == series).map(|dot| dot.place);
        let line = chart.draw_series(LineSeries::new(places, colour.stroke_width(2)))?;
        line.label(program).legend(move |(x, y)| Circle::new((x + 10, y), 4, colour.filled()));
    }
    let pixels: Vec<_> = dots.iter().map(|dot| (dot.label, chart.backend_coord(&dot.place))).collect();
    chart.draw_series(dots.iter().zip(label_offsets(&pixels)).map(|(dot, offset)| {
        EmptyElement::at(dot.place)
            + Circle::new((0, 0), 4, COLOURS[dot.series].filled())
            + Text::new(dot.label.to_owned(), offset, (FONT, 17).into_font().color(&COLOURS[dot.series]))
    }))?;
    Ok(chart.configure_series_labels().position(SeriesLabelPosition::UpperLeft).label_font((FONT, 19)).draw()?)
}

pub(crate) fn size_against_speed(results: &Results, path: &Path) -> Outcome<()> {
    let whole = SVGBackend::new(path, SIZE).into_drawing_area();
    whole.fill(&WHITE)?;
    let count = results.documents.iter().filter(|document| results.is_plotted(document)).count();
    let title =
        format!("Levels on the {count} largest files: geometric mean of size. Lower and further right is better.");
    for (way, area) in whole.titled(&title, (FONT, 23))?.split_evenly((1, 2)).iter().enumerate() {
        panel(area, &dots(results, way), ["compressing", "decompressing"][way])?;
    }
    Ok(whole.present()?)
}
