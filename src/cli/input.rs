//! Finds and opens the files to read.

use std::collections::VecDeque;
use std::fs::{File, Metadata};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::guard::{Guard, Wanted};
use super::naming::is_stdin;
use super::report::{Failure, Reporter};
use super::wildcards::has_wildcard;
use super::{system, walk};
use crate::api::Options;
use crate::input::paths::{is_device, is_folder};

/// Finds the inputs of a run, which its guard knows.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub guard: &'a Guard,
    pub sorted: bool,
    pub passes_link: &'a (dyn Fn(&Path) + Sync),
}

impl<'a> Search<'a> {
    pub fn new(guard: &'a Guard) -> Self {
        Search { guard, sorted: true, passes_link: &|_| {} }
    }

    pub fn files(self) -> impl Iterator<Item = Result<PathBuf, Failure>> + Send {
        self.guard.named.iter().flat_map(move |path| self.files_at(path))
    }

    /// In a folder, the run's own outputs are passed over.
    pub fn files_at(self, path: &'a Path) -> Box<dyn Iterator<Item = Result<PathBuf, Failure>> + Send + 'a> {
        let guard = self.guard;
        if is_stdin(path) || !is_folder(path) {
            return Box::new([guard.refuse_own_output(path).map(|()| path.into())].into_iter());
        }
        if matches!(guard.wanted, Wanted::Nothing) {
            return Box::new([Err(Failure::because(path, "is a folder; use -r to take the files in it"))].into_iter());
        }
        let is_input =
            |file: &PathBuf| guard.wanted.takes_name(file) && !guard.is_stdout(file) && !guard.is_claimed(file);
        let found = walk::files_in(path, self.sorted, self.passes_link);
        Box::new(found.filter(move |file| file.as_ref().map_or(true, is_input)))
    }
}

/// Calls `print` for each file in turn. One failure does not stop the rest.
pub fn print_each(
    search: Search<'_>,
    reporter: &Reporter,
    mut print: impl FnMut(&Path, Input, &mut dyn Write) -> crate::base::error::Result<()>,
) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    for path in search.files() {
        let printed = path.and_then(|path| {
            let printed = print(&path, Input::open(&path)?, &mut out);
            out.flush().map_err(Into::into).and(printed).map_err(|error| Failure::at(&path, error))
        });
        match printed {
            Err(Failure::Failed(message) | Failure::ShortOfMemory(message)) => reporter.fail(&message),
            other => other?,
        }
    }
    Ok(())
}

/// The `options` for reading all of the input at `path`.
pub fn options_for(path: &Path, options: &Options) -> Options {
    if is_stdin(path) { options.clone() } else { options.clone().input_path(path) }
}

pub struct Input {
    /// None for standard input.
    pub file: Option<File>,
    /// That of a regular file that was opened by name.
    pub metadata: Option<Metadata>,
    /// What was looked at, and is still to be read.
    head: VecDeque<u8>,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self, Failure> {
        Self::try_open(path).map_err(|error| Failure::at(path, error))
    }

    pub fn try_open(path: &Path) -> io::Result<Self> {
        let file = (!is_stdin(path)).then(|| File::open(path)).transpose().map_err(|error| {
            if cfg!(windows) && has_wildcard(path) { io::Error::new(error.kind(), "no file matches") } else { error }
        })?;
        let metadata = file.as_ref().filter(|_| !is_device(path)).map(File::metadata).transpose()?;
        Ok(Input { file, metadata: metadata.filter(Metadata::is_file), head: VecDeque::new() })
    }

    /// The unread start: at least `wanted` bytes, unless it ends or they differ from the `expected` ones.
    pub fn peek(&mut self, wanted: usize, expected: Option<&[u8]>) -> io::Result<&[u8]> {
        // Standard input would keep the rest of a shorter read in its own buffer, where nothing can wait for it.
        let mut buffer = [0; 16 << 10];
        while self.head.len() < wanted
            && expected.is_none_or(|expected| expected.starts_with(self.head.make_contiguous()))
        {
            match self.read_on(&mut buffer) {
                Ok(0) => break,
                Ok(count) => self.head.extend(&buffer[..count]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(self.head.make_contiguous())
    }

    /// Whether it holds exactly `bytes`, by whatever name, link or pipe it came.
    pub fn holds(&mut self, bytes: &[u8]) -> io::Result<bool> {
        Ok(self.peek(bytes.len() + 1, Some(bytes))? == bytes)
    }

    /// Goes to a place in a regular file.
    pub fn seek(&mut self, at: u64) -> io::Result<()> {
        self.head.clear();
        self.file.as_ref().ok_or(io::ErrorKind::NotSeekable)?.seek(SeekFrom::Start(at)).map(drop)
    }

    fn read_on(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.file {
            Some(file) => file.read(buffer),
            None => io::stdin().read(buffer),
        }
    }

    /// Whether it could keep its reader waiting, as a regular file never does.
    pub fn may_stall(&self) -> bool {
        if self.file.is_some() { self.metadata.is_none() } else { system::regular_stream(io::stdin()).is_none() }
    }

    /// Whether it gives more, or ends, within this time.
    pub fn has_more_within(&self, patience: Duration) -> bool {
        !self.head.is_empty()
            || match &self.file {
                Some(file) => system::has_more_within(file, patience),
                None => system::has_more_within(&io::stdin(), patience),
            }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.head.is_empty() { self.read_on(buffer) } else { self.head.read(buffer) }
    }
}
