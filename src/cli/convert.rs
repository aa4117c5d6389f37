//! `compress`, `decompress` and `test`: from each input file to its output, safely.

use std::fs::File;
use std::io::{self, IsTerminal, Seek};
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use super::args::Flags;
use super::input::{Input, SUFFIX, Search, has_suffix, is_stdin};
use super::output::{Output, Target};
use super::report::{Failure, Reporter, Watched, name, ratio};
use super::{stream, temporary};
use crate::error::Error;
use crate::frame::salvage::salvage;
use crate::options::Options;

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Compress,
    Decompress,
    Test,
}

pub struct Conversion<'a> {
    pub action: Action,
    pub flags: &'a Flags,
    pub options: Options,
    pub reporter: &'a Reporter,
}

#[derive(Default)]
struct Totals {
    files: u64,
    read: u64,
    written: u64,
}

impl Conversion<'_> {
    pub fn run(mut self, named: &[PathBuf]) -> Result<(), Failure> {
        let flags = self.flags;
        let single = named.len() <= 1 && !(flags.recursive && named.iter().any(|path| path.is_dir()));
        self.check_usage(single)?;
        let in_order = single || self.action != Action::Test && (flags.stdout || flags.output.is_some());
        let threads = self.options.thread_count();
        let workers = if in_order {
            1
        } else if flags.recursive {
            threads
        } else {
            threads.min(named.len())
        };
        self.options = self.options.threads(threads / workers);
        if self.reporter.watched && !flags.recursive {
            self.reporter.expected.store(
                named.iter().filter_map(|path| path.metadata().ok()).map(|metadata| metadata.len()).sum(),
                Relaxed,
            );
        }
        let takes = if self.action == Action::Compress { |path: &Path| !has_suffix(path) } else { has_suffix };
        let queue = Mutex::new(Search { recursive: flags.recursive, sorted: in_order, takes }.files(named));
        let totals = Mutex::new(Totals::default());
        let work = || {
            while let Some(path) = { queue.lock().unwrap_or_else(PoisonError::into_inner).next() } {
                match path.and_then(|path| self.convert(&path, single)) {
                    Ok((read, written)) => {
                        let mut totals = totals.lock().unwrap_or_else(PoisonError::into_inner);
                        *totals = Totals {
                            files: totals.files + 1,
                            read: totals.read + read,
                            written: totals.written + written,
                        };
                    }
                    Err(Failure::Failed(message) | Failure::Usage(message)) => self.reporter.fail(&message),
                    Err(Failure::ClosedPipe) => break,
                }
            }
        };
        std::thread::scope(|scope| {
            // Without more threads, this one does all the work.
            (1..workers).for_each(|_| _ = std::thread::Builder::new().spawn_scoped(scope, work));
            work();
        });
        let Totals { files, read, written } = totals.into_inner().unwrap_or_else(PoisonError::into_inner);
        if !single && (self.reporter.verbose || self.reporter.watched && !flags.stdout) {
            self.report(&format!("{files} files"), read, written);
        }
        Ok(())
    }

    fn check_usage(&self, single: bool) -> Result<(), Failure> {
        let flags = self.flags;
        let is_special = |path: &PathBuf| is_stdin(path) || path.metadata().is_ok_and(|metadata| !metadata.is_file());
        let partial = flags.salvage || flags.blocks.is_some();
        let wrong = match self.action {
            Action::Compress if flags.rm && flags.drop_whitespace => {
                "--rm does not go with --drop-whitespace: the original would be lost"
            }
            Action::Compress if partial => "--salvage and --blocks are for decompressing",
            _ if flags.rm && partial => "--rm does not go with --salvage or --blocks: the output is only a part",
            _ if !single && flags.output.as_ref().is_some_and(|path| !is_special(path)) => {
                "-o takes one input; use -c to join several"
            }
            _ => return Ok(()),
        };
        Err(Failure::usage(wrong))
    }

    /// None is standard output.
    fn destination(&self, path: &Path) -> Result<Option<PathBuf>, Failure> {
        Ok(Some(match &self.flags.output {
            Some(output) => return Ok((!is_stdin(output)).then(|| output.clone())),
            None if self.flags.stdout || is_stdin(path) => return Ok(None),
            None if self.action == Action::Decompress && has_suffix(path) => path.with_extension(""),
            None if self.action == Action::Decompress => {
                // What the file really is says more than its name.
                let header = crate::frame::reader::BlockReader::new(Input::open(path)?).peek_header();
                header.map_err(|error| Failure::at(path, error))?;
                return Err(Failure::because(path, format!("its name does not end in .{SUFFIX}; use -o or -c")));
            }
            None if has_suffix(path) && !self.flags.force => {
                return Err(Failure::because(path, format!("already ends in .{SUFFIX}; use -f to compress it again")));
            }
            None => {
                [path.as_os_str(), ".".as_ref(), SUFFIX.as_ref()].into_iter().collect::<std::ffi::OsString>().into()
            }
        }))
    }

    fn open(&self, path: &Path) -> Result<(Input, Output), Failure> {
        let (force, compresses) = (self.flags.force, self.action == Action::Compress);
        if !compresses && !force && is_stdin(path) && io::stdin().is_terminal() {
            return Err(Failure::because(
                path,
                "compressed data is not read from a terminal; name a file, or see --help",
            ));
        }
        if self.action == Action::Test {
            return Ok((Input::open(path)?, Output::nowhere()));
        }
        let destination = self.destination(path)?;
        let input = Input::open(path)?;
        if !force && destination.is_some() && input.metadata.is_some() && path.is_symlink() {
            return Err(Failure::because(path, "is a symbolic link; use -f to follow it"));
        }
        if compresses && !force && destination.is_none() && io::stdout().is_terminal() {
            return Err(Failure::because(
                path,
                "compressed data is not written to a terminal; use -f to force it, or see --help",
            ));
        }
        let output = Output::open(destination.as_deref(), Some(&input), force)?;
        Ok((input, output))
    }

    /// Gives the bytes read and written.
    fn convert(&self, path: &Path, single: bool) -> Result<(u64, u64), Failure> {
        let (input, mut output) = self.open(path)?;
        let mut input = Watched { input, reporter: self.reporter, count: 0 };
        let converted = match self.action {
            Action::Compress => stream::compress(&mut input, &mut output, &self.options),
            _ if self.flags.salvage => self.salvage(path, &mut input, &mut output),
            _ => stream::decompress(&mut input, &mut output, &self.options, self.flags.blocks.clone()),
        };
        converted.map_err(|error| Failure::at(path, error))?;
        let (sizes, destination, to_stdout) =
            ((input.count, output.count), output.path.clone(), matches!(output.target, Target::Stdout));
        let removes = match (&input.input.file, &output.target) {
            (Some(source), Target::File(result)) if self.flags.rm && input.input.metadata.is_some() => {
                self.verify(source, result.file()).map_err(|error| Failure::at(path, error))?;
                true
            }
            _ => false,
        };
        output.commit(input.input.metadata.as_ref(), self.flags.force)?;
        if removes {
            temporary::sync_name(&destination)
                .and_then(|()| std::fs::remove_file(path))
                .map_err(|error| Failure::because(path, format!("cannot remove it: {error}")))?;
        } else if self.flags.rm && !is_stdin(path) {
            self.reporter
                .note(&format!("xmlsyl: {}: kept, since --rm works only from one regular file to another", name(path)));
        }
        if self.reporter.verbose || single && self.reporter.watched && !to_stdout {
            self.report(&name(path), sizes.0, sizes.1);
        }
        Ok(sizes)
    }

    fn verify(&self, mut source: &File, mut result: &File) -> crate::Result<()> {
        result.sync_all()?;
        source.rewind()?;
        result.rewind()?;
        let (compressed, plain) = if self.action == Action::Compress { (result, source) } else { (source, result) };
        stream::verify(compressed, plain, &self.options)
    }

    fn salvage(&self, path: &Path, input: &mut Watched<'_, Input>, output: &mut Output) -> crate::Result<()> {
        let (losses, fault) = salvage(input, output, &self.options)?;
        io::Write::flush(output)?;
        match fault {
            Some(error @ (Error::NotCompressed { .. } | Error::WrongDictionary { .. })) if output.count == 0 => {
                return Err(error);
            }
            Some(error) => self.reporter.fail(&format!("{}: {error}", name(path))),
            None => {}
        }
        for loss in losses {
            let range = loss.end.map_or(format!("from {} to the end of that document", loss.start), |end| {
                format!("{}..{end}", loss.start)
            });
            self.reporter.fail(&format!("{}: lost bytes {range}", name(path)));
        }
        Ok(())
    }

    fn report(&self, what: &str, read: u64, written: u64) {
        let (original, compressed) = if self.action == Action::Compress { (read, written) } else { (written, read) };
        let verdict = if self.action == Action::Test { ", ok" } else { "" };
        self.reporter
            .line(&format!("{what}: {read} -> {written} bytes, ratio {:.2}{verdict}", ratio(original, compressed)));
    }
}
