//! `query`: prints the matches or the rows of each file.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::args::{Flags, Inputs};
use super::input::Input;
use super::report::{Failure, Reporter, name};
use super::rows;
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::base::unpack::Unpacked;
use crate::events::members::is_tar;
use crate::events::part::Part;
use crate::frame::header::MAGIC;
use crate::query::{Column, Form, Matches, Program, Query, Run, Table};
use crate::xml::encoding;

#[derive(Args)]
#[command(group(clap::ArgGroup::new("form").args(["text", "count", "csv", "jsonl"])))]
#[command(group(clap::ArgGroup::new("table").args(["csv", "jsonl"])))]
pub struct Asking {
    /// An XPath 1.0 expression; for a table, its rows
    #[arg(allow_negative_numbers = true)]
    xpath: String,
    #[command(flatten)]
    pub inputs: Inputs,
    /// Print each match's string value
    #[arg(long)]
    text: bool,
    /// Print the number of matches
    #[arg(long)]
    count: bool,
    /// Print a row of CSV for each match
    #[arg(long)]
    csv: bool,
    /// Print a JSON object for each match
    #[arg(long)]
    jsonl: bool,
    /// A column: the first match of XPATH from the row, or with NAME[] all [default: attributes and simple children]
    #[arg(long, value_name = "NAME=XPATH", value_parser = pair, requires = "table")]
    field: Vec<(String, String)>,
    /// Put no ' before a CSV cell that a spreadsheet would run as a formula
    #[arg(long, requires = "table")]
    verbatim: bool,
    /// Match names with this prefix by their namespace
    #[arg(long, value_name = "PREFIX=URI", value_parser = pair)]
    ns: Vec<(String, String)>,
    /// Apply this local DTD's entities and default attributes
    #[arg(long, value_name = "FILE")]
    dtd: Option<PathBuf>,
    /// Apply no DTD, not even the document's own
    #[arg(long, conflicts_with = "dtd")]
    no_dtd: bool,
    /// Stop after so many matches in all
    #[arg(long, value_name = "N")]
    limit: Option<u64>,
    /// End each match with a zero byte in place of a line feed
    #[arg(long, conflicts_with = "table")]
    null: bool,
    /// Exit with 3 if nothing matches, or the result is false
    #[arg(long)]
    exit_status: bool,
}

fn pair(text: &str) -> std::result::Result<(String, String), &'static str> {
    text.split_once('=').map(|(name, value)| (name.into(), value.into())).ok_or("expected a name, `=` and a value")
}

/// Whether a file in a folder is worth a query. One that cannot be read is taken, so that it is reported.
pub fn holds_xml(path: &Path, options: &Options) -> bool {
    let mut start = Vec::new();
    let read = File::open(path)
        .and_then(|file| Unpacked::new(file, options.reading.memory_bytes()).take(4096).read_to_end(&mut start));
    read.is_err() || start.starts_with(&MAGIC) || encoding::starts_as_xml(&start) || is_tar(&start)
}

pub struct Printer<'a> {
    asking: &'a Asking,
    flags: &'a Flags,
    query: Query,
    table: Option<Table>,
    options: Options,
    reporter: &'a Reporter,
    left: u64,
    has_found: bool,
    /// Those of the table so far, once it has a header.
    columns: Vec<Column>,
}

impl<'a> Printer<'a> {
    pub fn new(
        asking: &'a Asking,
        flags: &'a Flags,
        options: &Options,
        reporter: &'a Reporter,
    ) -> std::result::Result<Self, Failure> {
        let query = Query::parse(&asking.xpath)
            .and_then(|query| asking.ns.iter().try_fold(query, |query, (prefix, uri)| query.namespace(prefix, uri)));
        let query = query.map_err(Failure::usage)?;
        if !query.gives_nodes() && (asking.count || flags.blocks.is_some()) {
            return Err(Failure::usage("--count and --blocks need a query that gives nodes"));
        }
        let table = || {
            asking.field.iter().try_fold(Table::new(query.clone())?, |table, (name, xpath)| table.field(name, xpath))
        };
        let table = (asking.csv || asking.jsonl).then(table).transpose().map_err(Failure::usage)?;
        let mut options = options.clone().ignore_dtd(asking.no_dtd);
        if let Some(file) = &asking.dtd {
            options = options.dtd(file).map_err(|error| Failure::at(file, error))?;
        }
        Ok(Printer {
            asking,
            flags,
            query,
            table,
            options,
            reporter,
            left: asking.limit.unwrap_or(u64::MAX),
            has_found: false,
            columns: Vec::new(),
        })
    }

    /// Whether it should exit with the status for no match.
    pub fn lacks_match(&self) -> bool {
        self.asking.exit_status && !self.has_found
    }

    fn start(&self, program: Program, mut input: Input) -> Result<Run<Input>> {
        let Some(blocks) = self.flags.blocks.clone() else { return Ok(Run::new(program, input, &self.options)) };
        let mut start = None;
        if let (Some(file), Some(_)) = (&mut input.file, &input.metadata) {
            // Without an index, they are reached by reading up to them.
            let parts = Part::plan(file, &self.options, |_| vec![blocks.clone()]).unwrap_or_default();
            if let Some([part]) = parts.as_deref() {
                start = part.seek(file, program.reach(part), &self.options)?;
            }
            input.seek(start.as_ref().map_or(0, |start| start.at))?;
        }
        Ok(Run::new(program, input, &self.options).within(blocks, start))
    }

    pub fn print(&mut self, path: &Path, input: Input, out: &mut dyn Write) -> Result<()> {
        if self.left == 0 && (self.has_found || !self.asking.count && self.table.is_none()) {
            return Ok(());
        }
        let warnings = match self.table.clone() {
            Some(table) => self.print_rows(&table, input, out)?,
            None => self.print_matches(path, input, out)?,
        };
        out.flush()?;
        warnings.iter().for_each(|warning| self.reporter.note(&format!("xmlsyl: {}: warning: {warning}", name(path))));
        Ok(())
    }

    fn print_rows(&mut self, table: &Table, input: Input, out: &mut dyn Write) -> Result<Vec<String>> {
        let mut batches = table.batches(self.start(table.program(), input)?);
        batches.continue_from(&self.columns);
        batches.rows_left = self.left;
        for batch in &mut batches {
            let batch = batch?;
            if self.columns.is_empty() && !batch.columns().is_empty() {
                self.columns = batch.columns().into();
                if self.asking.csv {
                    rows::csv_header(&self.columns, self.asking.verbatim, out)?;
                }
            }
            if self.asking.csv && self.columns.is_empty() && batch.rows() > 0 {
                return Err(Error::invalid(
                    "its rows have no attribute, simple child or text; name the columns with --field",
                ));
            }
            if self.asking.csv { rows::csv(&batch, self.asking.verbatim, out) } else { rows::json(&batch, out) }?;
            (self.left, self.has_found) = (self.left - batch.rows() as u64, self.has_found || batch.rows() > 0);
        }
        Ok(batches.warnings().into())
    }

    fn print_matches(&mut self, path: &Path, input: Input, out: &mut dyn Write) -> Result<Vec<String>> {
        let Asking { inputs, text, count: counts, null, .. } = self.asking;
        let is_labelled = inputs.files.len() > 1 || self.flags.recursive;
        let label = if is_labelled { [path.as_os_str().as_encoded_bytes(), b":"].concat() } else { Vec::new() };
        let mut print = |text: &str| {
            let mut lines = text.split(|letter: char| letter == '\n' && is_labelled && !null);
            lines.try_for_each(|line| {
                [&label[..], line.as_bytes(), if *null { b"\0" } else { b"\n" }]
                    .iter()
                    .try_for_each(|part| out.write_all(part))
            })
        };
        let form = if *counts {
            Form::Nothing
        } else if *text {
            Form::Text
        } else {
            Form::Xml
        };
        let (mut matches, mut count) = (Matches::new(self.start(self.query.program(form), input)?, form), 0u64);
        while self.left > 0
            && let Some(found) = matches.next().transpose()?
        {
            (count, self.left) = (count + 1, self.left - 1);
            self.has_found |= !(self.query.gives_boolean() && found == "false");
            if !counts {
                print(&found)?;
            }
        }
        if *counts {
            print(&count.to_string())?;
        }
        Ok(matches.warnings().into())
    }
}
