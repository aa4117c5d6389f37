//! `schema`: shows what files hold, or the columns of their rows.

use std::ffi::OsStr;
use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::args::{Flags, Outlining};
use super::guard::Guard;
use super::input::print_each;
use super::naming::{USUAL_SUFFIX, is_stdin};
use super::opening::{self, Opener, all_of};
use super::quoting::quoted;
use super::report::{Failure, Reporter, name};
use crate::api::Options;
use crate::input::names::shown_name;
use crate::table::outline::{DEEPEST_PATH, MOST_PATHS, Outline};
use crate::table::schema::{Member, Shape};
use crate::table::{Survey, Table};

const LONGEST_EXAMPLE: usize = 40;
/// A longer cell pushes only its own line out of the columns.
const WIDEST_CELL: usize = 48;
/// A name for the table's file has at most this many letters.
const LONGEST_FILE_STEM: usize = 50;

fn with_commas(number: u64) -> String {
    let digits: Vec<char> = number.to_string().chars().collect();
    digits.rchunks(3).rev().map(String::from_iter).collect::<Vec<_>>().join(",")
}

/// Lines of cells, in columns. That at `right` is set to the right.
fn aligned<const N: usize>(lines: &[[String; N]], right: Option<usize>) -> String {
    let width = |column: usize| {
        lines.iter().map(|line| line[column].chars().count()).filter(|&width| width <= WIDEST_CELL).max()
    };
    let widths: [usize; N] = std::array::from_fn(|column| width(column).unwrap_or(0));
    let line = |cells: &[String; N]| {
        let cell = |(column, (cell, &width)): (usize, (&String, &usize))| {
            if Some(column) == right { format!("{cell:>width$}") } else { format!("{cell:width$}") }
        };
        cells.iter().zip(&widths).enumerate().map(cell).collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    };
    lines.iter().map(line).collect()
}

/// Each path after its parent, with its depth. Attributes come first.
fn in_order(outline: &Outline, path: usize, depth: usize, order: &mut Vec<(usize, usize)>) {
    let mut inner = outline.paths[path].inner.clone();
    inner.sort_by_key(|&own| !outline.paths[own].name.starts_with('@'));
    for own in inner {
        order.push((own, depth));
        in_order(outline, own, depth + 1, order);
    }
}

/// The command that makes a table of these `rows`, from all that this run has read, read in the same way.
fn command(outline: &Outline, rows: usize, outlining: &Outlining, flags: &Flags) -> String {
    let file = |path: &Path| match path.as_os_str().as_encoded_bytes() {
        [b'-', _, ..] => quoted(Path::new(".").join(path)),
        _ => quoted(path),
    };
    let valued = |flag: &str, value: &OsStr| match value.as_encoded_bytes() {
        [b'-', ..] => format!("{flag}={}", quoted(value)),
        _ => format!("{flag} {}", quoted(value)),
    };
    let mut words = vec!["xmlsyl q --parquet".into(), quoted(outline.xpath(rows))];
    words.extend(flags.recursive.then(|| "-r".into()));
    words.extend(outlining.meaning.no_dtd.then(|| "--no-dtd".into()));
    words.extend(flags.dict.iter().map(|path| format!("-D {}", file(path))));
    words.extend(outlining.meaning.dtd.iter().map(|path| format!("--dtd {}", file(path))));
    words.extend(flags.member.iter().map(|pattern| valued("--member", pattern)));
    words.extend(flags.memory.map(|bytes| format!("--memory {bytes}")));
    words.extend((flags.suffix != USUAL_SUFFIX).then(|| valued("--suffix", flags.suffix.as_ref())));
    if !outlining.inputs.files.iter().all(|path| is_stdin(path)) {
        words.extend(outlining.inputs.files.iter().map(|path| file(path)));
    }
    let stem = String::from_iter(outline.paths[rows].name.chars().take(LONGEST_FILE_STEM)).replace([':', '/'], "-");
    words.push(format!("-o {}", file(Path::new(&format!("{stem}.parquet")))));
    words.join(" ")
}

fn paths(outline: &Outline, outlining: &Outlining, flags: &Flags) -> String {
    let (mut order, rows) = (Vec::new(), outline.rows());
    in_order(outline, 0, 0, &mut order);
    let type_of =
        |path: usize| outline.paths[path].example.as_ref().map(|_| outline.paths[path].guess.scalar().to_string());
    if outlining.json {
        let path = |&(path, _): &(usize, usize)| {
            let facts = &outline.paths[path];
            json!({"path": outline.xpath(path), "count": facts.count, "type": type_of(path), "example": facts.example})
        };
        let rows: Value = rows.into_iter().map(|row| outline.xpath(row)).collect();
        return format!("{}\n", json!({"paths": order.iter().map(path).collect::<Value>(), "rows": rows}));
    }
    let line = |&(path, depth): &(usize, usize)| {
        let (facts, indent) = (&outline.paths[path], "  ".repeat(depth));
        let example = facts.example.as_deref().unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ");
        let more = example.chars().nth(LONGEST_EXAMPLE).map_or("", |_| "...");
        let example = shown_name(example.chars().take(LONGEST_EXAMPLE).collect::<String>()) + more;
        [indent + &shown_name(&facts.name), with_commas(facts.count), type_of(path).unwrap_or_default(), example]
    };
    let lines: Vec<_> =
        [["path", "count", "type", "example"].map(String::from)].into_iter().chain(order.iter().map(line)).collect();
    let Some(&first) = rows.first() else { return aligned(&lines, Some(1)) };
    let row = |&row: &usize| [format!("  {}", shown_name(outline.xpath(row))), with_commas(outline.paths[row].count)];
    format!(
        "{}\nThese look like rows:\n{}\nFor a table of the first:\n  {}\n",
        aligned(&lines, Some(1)),
        aligned(&rows.iter().map(row).collect::<Vec<_>>(), Some(1)),
        command(outline, first, outlining, flags)
    )
}

fn columns(members: &[Member], depth: usize, lines: &mut Vec<[String; 3]>) {
    for member in members {
        let item = match &member.shape {
            Shape::Value(scalar) => scalar.to_string(),
            Shape::Struct(_) => "struct".into(),
            Shape::Xml => "xml".into(),
        };
        let from = shown_name(member.source.spelled());
        lines.push([
            "  ".repeat(depth) + &shown_name(&member.name),
            if member.is_list { format!("list of {item}") } else { item },
            from,
        ]);
        if let Shape::Struct(inner) = &member.shape {
            columns(inner, depth + 1, lines);
        }
    }
}

fn of_rows(row: &str, outlining: &Outlining, opener: &Opener<'_>) -> Result<String, Failure> {
    let table = Table::new(opening::parsed(row, &outlining.meaning)?).map_err(Failure::usage)?.nested(true).infer(true);
    let options = opener.options.with_one_budget();
    let (mut survey, mut names) = (Survey::new(&table, &options), Vec::new());
    for mut source in opener.sources()?.0 {
        survey.read(&mut source, false, &options).map(|report| opener.tell(report, &mut names)).transpose()?;
    }
    let schema = survey.schema().map_err(Failure::usage)?;
    let no_rows = (survey.rows() == 0 && !names.is_empty()).then(|| "no row matches, so there are no columns".into());
    opener.warn(&all_of(&names), &[schema.warnings(), no_rows.as_slice()].concat());
    if outlining.json {
        return Ok(schema.to_json());
    }
    let mut lines = vec![["column", "type", "from"].map(String::from)];
    columns(&schema.columns, 0, &mut lines);
    Ok(format!("{}\n{} rows\n", aligned(&lines, None), with_commas(survey.rows())))
}

pub fn describe(
    outlining: &Outlining,
    flags: &Flags,
    options: &Options,
    guard: &Guard,
    reporter: &Reporter,
) -> Result<(), Failure> {
    let opener = Opener::new(guard, &outlining.meaning, flags, options, reporter)?;
    let text = match &outlining.row {
        Some(row) => of_rows(row, outlining, &opener)?,
        None => {
            let mut outline = Outline::new();
            opener.search(|search| {
                print_each(search, reporter, |path, input, _| {
                    let (warnings, read) = outline.add(input, opener.scope(path), &opener.options);
                    opener.warn(&name(path), &warnings);
                    read
                })
            })?;
            if outline.unlisted > 0 {
                let count = with_commas(outline.unlisted);
                reporter.warn(&format!(
                    "{count} nodes are not listed: the limits are {DEEPEST_PATH} levels and {MOST_PATHS} paths"
                ));
            }
            if outline.paths.len() == 1 && !outlining.json { String::new() } else { paths(&outline, outlining, flags) }
        }
    };
    io::stdout().write_all(text.as_bytes()).map_err(|error| Failure::at(Path::new("(stdout)"), error))
}
