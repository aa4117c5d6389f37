//! `query`: prints the matches of each file, or has a table made of them.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use super::args::{Asking, Flags};
use super::guard::Guard;
use super::input::{Input, print_each};
use super::opening::{self, Opener};
use super::report::{Failure, Reporter, escaped, name};
use super::table;
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::query::{Form, Matches, Query};

struct Printer<'a> {
    asking: &'a Asking,
    opener: &'a Opener<'a>,
    query: Query,
    left: u64,
    has_found: bool,
    is_on_terminal: bool,
}

/// Says whether anything has matched.
pub fn answer(
    asking: &Asking,
    flags: &Flags,
    options: &Options,
    guard: &Guard,
    reporter: &Reporter,
) -> std::result::Result<bool, Failure> {
    let (query, files) = (opening::parsed(&asking.xpath, &asking.meaning)?, &asking.inputs.files);
    if !query.gives_nodes() && (asking.count || flags.blocks.is_some()) {
        return Err(Failure::usage("--count and --blocks need a query that gives nodes"));
    }
    if files.is_empty() && io::stdin().is_terminal() && Path::new(&asking.xpath).is_file() {
        return Err(Failure::usage(format!(
            "`{}` is a file, and an XPath expression must come before it",
            asking.xpath
        )));
    }
    let opener = &Opener::new(guard, &asking.meaning, flags, options, reporter)?;
    if asking.csv || asking.jsonl || asking.parquet {
        return table::write_table(asking, &query, opener);
    }
    let is_on_terminal = io::stdout().is_terminal();
    let mut printer =
        Printer { asking, opener, query, left: asking.limit.unwrap_or(u64::MAX), has_found: false, is_on_terminal };
    opener.search(|search| print_each(search, reporter, |path, input, out| printer.print(path, input, out)))?;
    Ok(printer.has_found)
}

impl Printer<'_> {
    fn print(&mut self, path: &Path, mut input: Input, out: &mut dyn Write) -> Result<()> {
        if self.left == 0 && (self.has_found || !self.asking.count) {
            return Ok(());
        }
        let form = match self.asking {
            Asking { count: true, .. } => Form::Nothing,
            Asking { text: true, .. } => Form::Text,
            _ => Form::Xml,
        };
        let program = self.query.program(form);
        let scope = self.opener.seek(&program, path, &mut input)?;
        let Some(run) = self.opener.start(program, input, scope)? else { return Ok(()) };
        let mut matches = Matches::new(run, form);
        let printed = self.print_matches(path, &mut matches, out);
        out.flush()?;
        self.opener.warn(&name(path), matches.warnings());
        self.opener.tell_blocks(path, matches.run.blocks_read());
        printed.and_then(|()| matches.run.take_unread().map_or(Ok(()), Err))
    }

    fn print_matches(&mut self, path: &Path, matches: &mut Matches<Input>, out: &mut dyn Write) -> Result<()> {
        let Asking { inputs, count: counts, null, filename, .. } = self.asking;
        let is_labelled = inputs.files.len() > 1 || self.opener.flags.recursive || *filename;
        let (file, is_on_terminal) = (path.as_os_str().as_encoded_bytes(), self.is_on_terminal);
        let mut print = |source: &[u8], text: &str| {
            let label = match is_labelled {
                // A program gets the very name, as from grep.
                true if is_on_terminal => format!("{}:", escaped(&String::from_utf8_lossy(source))).into_bytes(),
                true => [source, b":"].concat(),
                false => Vec::new(),
            };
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
                        print(
                            &if *filename { matches.run.tree().source_of(file, matches.node) } else { file.into() },
                            &found,
                        )?;
                    }
                }
                // The count of what could be read stands beside the names of what could not.
                Err(error @ (Error::Incomplete { .. } | Error::Unfinished { .. })) => unread = Err(error),
                Err(error) => return Err(error),
            }
        }
        if *counts {
            print(file, &count.to_string())?;
        }
        unread
    }
}
