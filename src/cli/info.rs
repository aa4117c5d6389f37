//! `info`: describes a compressed file or a dictionary, for people or as JSON.

use std::io::Write;
use std::path::Path;

use serde_json::{Value, json};

use super::input::Input;
use super::members::Members;
use super::report::{escaped, name, ratio};
use super::summary::Summary;
use crate::api::Options;
use crate::base::error::Result;
use crate::base::tar::MemberKind;
use crate::dictionary::{Dictionary, layer};
use crate::events::warnings::shown_name;
use crate::frame::reader::BlockReader;

pub fn describe(
    path: &Path,
    input: Input,
    out: &mut dyn Write,
    options: &Options,
    json: bool,
    verbose: bool,
) -> Result<()> {
    let mut reader = BlockReader::new(input);
    if layer::is_dictionary(reader.peek(4)?) {
        let dictionary = Dictionary::from_bytes(reader.peek(usize::MAX)?)?;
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
    let mut summary = Summary::of(reader, options, json, verbose)?;
    let mut facts = vec![
        ("original_size", json!(summary.original)),
        ("compressed_size", json!(summary.compressed)),
        ("ratio", json!((ratio(summary.original, summary.compressed) * 100.0).round() / 100.0)),
        ("mode", json!(summary.modes.joined())),
        ("coder", json!(summary.coders.joined())),
        ("language", json!(summary.languages.joined())),
        ("encoding", json!(summary.encodings.joined())),
        ("dictionary", json!((!summary.dictionaries.0.is_empty()).then(|| summary.dictionaries.joined()))),
        ("lossy", json!(summary.lossy)),
        ("blocks", if json { json!(summary.blocks) } else { json!(summary.block_count) }),
        ("needs_release", json!(summary.version.map(|version| version.release()))),
    ];
    if json && verbose {
        let rows = summary.containers().into_iter().map(|(path, row)| {
            json!({"path": path, "codec": row.codec, "coder": row.coders.joined(), "before": row.before, "after": row.after})
        });
        facts.push(("containers", rows.collect()));
    }
    print(path, facts, out, json)?;
    if verbose && !json {
        print_containers(&summary, out)?;
    }
    summary.unfinished.take().map_or(Ok(()), Err)
}

/// Links and folders have no size.
pub fn list_members(path: &Path, mut input: Input, out: &mut dyn Write, options: &Options, json: bool) -> Result<()> {
    let mut members = Members::open(&mut input, path, None, options)?;
    if !json {
        writeln!(out, "{}", escaped(&name(path)))?;
    }
    while let Some(member) = members.next()? {
        let size = member.size.filter(|_| member.kind == MemberKind::File);
        match json {
            true => writeln!(out, "{}", json!({"file": name(path), "member": member.name, "size": size}))?,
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
        let Summary { original, compressed, unfinished, .. } =
            Summary::of(BlockReader::new(input), options, false, false)?;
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

pub fn print_containers(summary: &Summary, out: &mut dyn Write) -> Result<()> {
    const WIDEST: usize = 48;
    let containers = summary.containers();
    let width = containers.iter().map(|(path, _)| path.chars().count()).max().unwrap_or(0).min(WIDEST);
    writeln!(out, "  {:width$}  {:>10}  {:>9}  {:14}  codec", "path", "before", "after", "coder")?;
    for (path, row) in containers {
        let path = path.replace(char::is_control, "?");
        writeln!(
            out,
            "  {path:width$}  {:>10}  {:>9}  {:14}  {}",
            row.before,
            row.after,
            row.coders.joined(),
            row.codec
        )?;
    }
    Ok(())
}
