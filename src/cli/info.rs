//! `info`: describes a compressed file or a dictionary, for people or as JSON.

use std::io::Write;
use std::path::Path;

use serde_json::{Value, json};

use super::input::{Input, options_for};
use super::report::{escaped, name, ratio};
use crate::api::info::{BlockInfo, IndexedPath, Info, InfoDetail};
use crate::api::{Members, Options};
use crate::base::base_id::BaseId;
use crate::base::error::Result;
use crate::dictionary::{Dictionary, layer};
use crate::frame::listing::MemberKind;
use crate::input::names::{as_text, shown_name};

fn joined(names: &[impl std::borrow::Borrow<str>]) -> String {
    if names.is_empty() { "-".into() } else { names.join("+") }
}

fn block_facts((index, block): (usize, &BlockInfo)) -> Value {
    let BlockInfo { original, compressed, .. } = block;
    json!({
        "index": index, "offset": original.start, "size": original.end - original.start,
        "compressed_offset": compressed.start, "compressed_size": compressed.end - compressed.start,
        "mode": block.mode, "language": block.language, "open_elements": block.open_elements,
        "rests_on": block.rests_on,
    })
}

fn coverage(IndexedPath { path, ranges, filters, .. }: &IndexedPath, blocks: u64) -> String {
    let kinds = match filters {
        0 => "a range".into(),
        _ if filters == ranges => "a range and a filter".into(),
        _ => format!("a filter in {filters} and a range"),
    };
    format!("{}: {kinds} in {ranges} of {blocks} blocks", escaped(path))
}

/// A line for each run of blocks that rest on the same first one.
fn dependencies(blocks: &[BlockInfo]) -> Vec<String> {
    let (mut lines, mut start) = (Vec::new(), 0);
    for run in blocks.chunk_by(|a, b| a.rests_on == b.rests_on) {
        let end = start + run.len();
        lines.extend(run[0].rests_on.map(|first| format!("blocks {start}..{end} rest on those from {first} on")));
        start = end;
    }
    lines
}

pub fn describe(
    path: &Path,
    mut input: Input,
    out: &mut dyn Write,
    options: &Options,
    json: bool,
    verbose: bool,
) -> Result<()> {
    if layer::is_dictionary(input.peek(4, None)?) {
        let dictionary = Dictionary::from_bytes(input.peek(usize::MAX, None)?)?;
        let knowledge = dictionary.knowledge();
        let facts = [
            ("kind", json!("dictionary")),
            ("id", json!(format!("{:08x}", dictionary.id()))),
            ("size", json!(dictionary.as_bytes().len())),
            ("language", json!(knowledge.built_in.name())),
            ("syllables", json!(knowledge.syllables()[1].len())),
        ];
        return print(path, facts.into(), out, json);
    }
    let info = Info::read(input, InfoDetail { blocks: json || verbose, containers: verbose }, options)?;
    let dictionaries = Vec::from_iter(info.dictionaries.iter().map(|id| format!("{id:08x}")));
    let mut facts = vec![
        ("original_size", json!(info.original_size)),
        ("compressed_size", json!(info.compressed_size)),
        ("ratio", json!((ratio(info.original_size, info.compressed_size) * 100.0).round() / 100.0)),
        ("mode", json!(joined(&info.modes))),
        ("coder", json!(joined(&info.coders))),
        ("language", json!(joined(&info.languages))),
        ("encoding", json!(joined(&info.encodings))),
        ("dictionary", json!((!dictionaries.is_empty()).then(|| joined(&dictionaries)))),
        ("lossy", json!(info.is_lossy)),
        (
            "blocks",
            if json { info.blocks.iter().enumerate().map(block_facts).collect() } else { json!(info.block_count) },
        ),
        ("needs_release", json!(info.needs_release)),
    ];
    if info.copying_blocks > 0 {
        facts.extend([("copying_blocks", json!(info.copying_blocks)), ("fresh_size", json!(info.fresh_size))]);
    }
    if info.statistics_size > 0 {
        facts.push(("statistics_size", json!(info.statistics_size)));
    }
    if json {
        let indexed = |own: &IndexedPath| json!({"path": own.path, "ranges": own.ranges, "filters": own.filters});
        facts.push(("indexed", info.indexed.iter().map(indexed).collect()));
        let base = |base: &BaseId| json!({"size": base.size, "blake3": base.hash_in_hex()});
        facts.push(("bases", info.bases.iter().map(base).collect()));
    } else {
        facts.extend(info.indexed.iter().map(|own| ("indexed", json!(coverage(own, info.block_count)))));
        facts.extend(info.bases.iter().map(|base| ("needs_base", json!(base.to_string()))));
        facts.extend(dependencies(&info.blocks).into_iter().map(|line| ("copies", json!(line))));
    }
    if json && verbose {
        let rows = info.containers.iter().map(|row| {
            json!({"path": row.path, "codec": row.codec, "coder": joined(&row.coders), "before": row.before, "after": row.after})
        });
        facts.push(("containers", rows.collect()));
    }
    print(path, facts, out, json)?;
    if verbose && !json {
        print_containers(&info, out)?;
    }
    info.unfinished.map_or(Ok(()), Err)
}

/// Links and folders have no size.
pub fn list_members(path: &Path, input: Input, out: &mut dyn Write, options: &Options, json: bool) -> Result<()> {
    let mut members = Members::with_options(input, &options_for(path, options).members([""; 0])).peekable();
    if !json && !matches!(members.peek(), Some(Err(_))) {
        writeln!(out, "{}", escaped(&name(path)))?;
    }
    for member in members {
        let member = member?;
        let size = member.size.filter(|_| member.kind == MemberKind::File);
        match json {
            true => {
                let facts =
                    [("file", json!(name(path))), ("member", json!(member.name_as_text())), ("size", json!(size))];
                let target = member.target.map(|target| ("target", json!(as_text(&target))));
                writeln!(out, "{}", facts.into_iter().chain(target).collect::<Value>())?
            }
            false => {
                writeln!(out, "{:>14}  {}", size.map_or("-".into(), |size| size.to_string()), shown_name(&member.name))?
            }
        }
    }
    Ok(())
}

/// The table of `-l`.
#[derive(Default)]
pub struct Listing {
    files: u64,
    compressed: u64,
    original: u64,
}

impl Listing {
    pub fn add(&mut self, path: &Path, input: Input, out: &mut dyn Write, options: &Options) -> Result<()> {
        let Info { original_size: original, compressed_size: compressed, unfinished, .. } =
            Info::read(input, InfoDetail::default(), options)?;
        if self.files == 0 {
            writeln!(out, "{:>14} {:>14} {:>7}  name", "compressed", "uncompressed", "ratio")?;
        }
        *self = Listing {
            files: self.files + 1,
            compressed: self.compressed + compressed,
            original: self.original + original,
        };
        Self::line(out, compressed, original, &name(path).replace(char::is_control, "?"))?;
        unfinished.map_or(Ok(()), Err)
    }

    pub fn finish(&self, out: &mut dyn Write) -> Result<()> {
        if self.files > 1 { Self::line(out, self.compressed, self.original, "(totals)") } else { Ok(()) }
    }

    fn line(out: &mut dyn Write, compressed: u64, original: u64, name: &str) -> Result<()> {
        Ok(writeln!(out, "{compressed:>14} {original:>14} {:>7.2}  {name}", ratio(original, compressed))?)
    }
}

fn print(path: &Path, facts: Vec<(&str, Value)>, out: &mut dyn Write, json: bool) -> Result<()> {
    if json {
        return Ok(writeln!(out, "{}", [("file", json!(name(path)))].into_iter().chain(facts).collect::<Value>())?);
    }
    writeln!(out, "{}", escaped(&name(path)))?;
    for (key, value) in facts {
        let value = match value {
            Value::Null | Value::Bool(false) => continue,
            Value::Bool(true) => "yes: whitespace between tags was replaced".into(),
            Value::String(text) => text,
            number if key.ends_with("size") => format!("{number} bytes"),
            number => number.to_string(),
        };
        writeln!(out, "  {:17}{value}", key.replace('_', " "))?;
    }
    Ok(())
}

pub fn print_containers(info: &Info, out: &mut dyn Write) -> Result<()> {
    const WIDEST: usize = 48;
    let width = info.containers.iter().map(|row| row.path.chars().count()).max().unwrap_or(0).min(WIDEST);
    writeln!(out, "  {:width$}  {:>10}  {:>9}  {:14}  codec", "path", "before", "after", "coder")?;
    for row in &info.containers {
        let path = row.path.replace(char::is_control, "?");
        writeln!(
            out,
            "  {path:width$}  {:>10}  {:>9}  {:14}  {}",
            row.before,
            row.after,
            joined(&row.coders),
            row.codec
        )?;
    }
    Ok(())
}
