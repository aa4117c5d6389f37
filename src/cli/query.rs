//! `query`: prints the matches or the rows of each file.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use super::args::{Asking, Flags};
use super::input::{Input, is_stdin};
use super::naming;
use super::report::{Failure, Reporter, name};
use super::rows::{Format, RowPrinter};
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::events::part::Scope;
use crate::query::table::request::Request;
use crate::query::table::rows::Rows;
use crate::query::{Form, Matches, Program, Query, Run};

struct Tabling {
    request: Request,
    rows: Rows,
    printer: RowPrinter,
    /// The inputs that have been read.
    names: Vec<String>,
}

pub struct Printer<'a> {
    asking: &'a Asking,
    flags: &'a Flags,
    query: Query,
    table: Option<Tabling>,
    options: Options,
    reporter: &'a Reporter,
    left: u64,
    has_found: bool,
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
        if asking.inputs.files.is_empty() && io::stdin().is_terminal() {
            if Path::new(&asking.xpath).is_file() {
                return Err(Failure::usage(format!(
                    "`{}` is a file, and an XPath expression must come before it",
                    asking.xpath
                )));
            }
            reporter.warn("no file is named, so XML is read from the keyboard");
        }
        let mut options = options.clone().ignore_dtd(asking.no_dtd);
        if let Some(file) = &asking.dtd {
            options = options.dtd(file).map_err(|error| Failure::at(file, error))?;
        }
        let table = || {
            let request = asking
                .field
                .iter()
                .try_fold(Request::new(&query)?, |request, (name, xpath)| request.field(name, xpath))?;
            let mut rows = Rows::new(&request, &options)?;
            rows.left = asking.limit.unwrap_or(u64::MAX);
            let printer =
                RowPrinter::new(if asking.csv { Format::Csv { verbatim: asking.verbatim } } else { Format::Json });
            Result::Ok(Tabling { request, rows, printer, names: Vec::new() })
        };
        let table = (asking.csv || asking.jsonl).then(table).transpose().map_err(Failure::usage)?;
        if flags.blocks.is_some() && table.as_ref().is_some_and(|table| table.request.counts_rows()) {
            return Err(Failure::usage("position() in a field counts all the rows, so it does not go with --blocks"));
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
        })
    }

    /// Whether it should exit with the status for no match.
    pub fn lacks_match(&self) -> bool {
        self.asking.exit_status && !self.has_found
    }

    /// There is none for a file that was met in a folder and holds no XML.
    fn start(&self, program: Program, path: &Path, mut input: Input) -> Result<Option<Run<Input>>> {
        let mut scope = Scope { blocks: self.flags.blocks.clone(), ..Scope::default() };
        // From a pipe, blocks are reached by reading up to them.
        if let (Some(blocks), Some(file), Some(_)) = (self.flags.blocks.clone(), &mut input.file, &input.metadata) {
            scope = Scope::of_range(file, blocks, &|root| program.reach(root), &self.options)?;
        }
        if is_stdin(path) || self.asking.inputs.files.iter().any(|named| named == path) {
            return Ok(Some(Run::new(program, input, scope, &self.options)));
        }
        let usual_name = naming::without_suffix(path, &self.flags.suffix)
            .map(|bare| naming::with_suffix(&bare, naming::USUAL_SUFFIX));
        scope.promise = Some(name(usual_name.as_deref().unwrap_or(path)));
        let mut run = Run::new(program, input, scope, &self.options);
        Ok(run.holds_xml()?.then_some(run))
    }

    fn warn(&self, name: &str, warnings: &[String]) {
        warnings.iter().for_each(|warning| self.reporter.note(&format!("xmlsyl: {name}: warning: {warning}")));
    }

    pub fn print(&mut self, path: &Path, input: Input, out: &mut dyn Write) -> Result<()> {
        if self.left == 0 && (self.has_found || !self.asking.count && self.table.is_none()) {
            return Ok(());
        }
        let form = match self.asking {
            Asking { count: true, .. } => Form::Nothing,
            Asking { text: true, .. } => Form::Text,
            _ => Form::Xml,
        };
        let program = self.table.as_ref().map_or_else(|| self.query.program(form), |table| table.request.program());
        let Some(run) = self.start(program, path, input)? else { return Ok(()) };
        let mut matches = Matches::new(run, form);
        let printed = match self.table {
            Some(_) => self.print_rows(path, &mut matches.run, out),
            None => self.print_matches(path, &mut matches, out),
        };
        out.flush()?;
        self.warn(&name(path), matches.warnings());
        printed.and_then(|()| matches.run.take_unread().map_or(Ok(()), Err))
    }

    fn print_rows(&mut self, path: &Path, run: &mut Run<Input>, out: &mut dyn Write) -> Result<()> {
        let Some(Tabling { rows, printer, names, .. }) = &mut self.table else { return Ok(()) };
        names.push(name(path));
        rows.start_input();
        while let Some(batch) = rows.next(run)? {
            printer.print(&batch, out)?;
        }
        (self.has_found, self.left) = (self.has_found || rows.left < self.left, rows.left);
        Ok(())
    }

    /// Prints what is left after the last file.
    pub fn finish(&mut self, out: &mut dyn Write) -> std::result::Result<(), Failure> {
        let Some(Tabling { mut rows, mut printer, names, .. }) =
            self.table.take().filter(|table| !table.names.is_empty())
        else {
            return Ok(());
        };
        let all = match &names[..] {
            [only] => only.clone(),
            _ => format!("{} and {} more", names[0], names.len() - 1),
        };
        let printed = rows.finish().and_then(|batch| batch.map_or(Ok(()), |batch| printer.print(&batch, out)));
        let printed = printed.and_then(|()| Ok(out.flush()?));
        self.warn(&all, &rows.warnings());
        printed.map_err(|error| Failure::at(Path::new(&all), error))
    }

    fn print_matches(&mut self, path: &Path, matches: &mut Matches<Input>, out: &mut dyn Write) -> Result<()> {
        let Asking { inputs, count: counts, null, .. } = self.asking;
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
        let (mut count, mut unread) = (0u64, Ok(()));
        while self.left > 0
            && let Some(found) = matches.next()
        {
            match found {
                Ok(found) => {
                    (count, self.left) = (count + 1, self.left - 1);
                    self.has_found |= !(self.query.gives_boolean() && found == "false");
                    if !counts {
                        print(&found)?;
                    }
                }
                // The count of what could be read stands beside the names of what could not.
                Err(error @ Error::Incomplete { .. }) => unread = Err(error),
                Err(error) => return Err(error),
            }
        }
        if *counts {
            print(&count.to_string())?;
        }
        unread
    }
}
