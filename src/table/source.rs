//! One input of a table, which a survey may have to read before its rows are.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::Range;
use std::path::PathBuf;

use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::events::part::{Part, Scope};
use crate::frame::index::ReadSeek;
use crate::input::paths::is_regular;
use crate::input::spool::{Replay, Spool};
use crate::input::{Expected, Origin, WholeFile};
use crate::query::{Program, Run};

/// How the reading of one source has gone.
pub struct Report {
    pub name: String,
    /// Whether it held any XML to read.
    pub was_opened: bool,
    pub warnings: Vec<String>,
    /// None if it has failed.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub blocks_read: Option<u64>,
    pub result: Result<()>,
}

enum Access<R> {
    Reader(R),
    Opener {
        open: Box<dyn FnMut() -> io::Result<R> + Send>,
        is_repeatable: bool,
    },
    /// With a copy of what a survey has read of it.
    Kept(Box<Spool<R>>),
    Spent,
}

enum Portion {
    All,
    Part(Box<Part>),
    Blocks(Range<u64>),
}

/// A reader as one that can seek, if it can.
type AsSeekable<R> = fn(&mut R) -> Option<&mut dyn ReadSeek>;

/// One input of a [`Table`](crate::Table), with the name that its rows and warnings get.
pub struct TableSource<R> {
    pub(super) name: String,
    access: Access<R>,
    origin: Option<Origin>,
    portion: Portion,
    as_seekable: AsSeekable<R>,
    /// What has stopped the survey of it.
    pub(super) failure: Option<Error>,
}

pub enum Opened<R> {
    Plain(R),
    Replayed(Box<Replay<R>>),
}

impl<R: Read> Read for Opened<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Opened::Plain(reader) => reader.read(buffer),
            Opened::Replayed(reader) => reader.read(buffer),
        }
    }
}

impl TableSource<File> {
    /// The file at `path`. It is opened when its turn comes.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        let path: PathBuf = path.into();
        let (name, opened) = (path.to_string_lossy().into_owned(), path.clone());
        TableSource::lazy(name, is_regular(&path), move || File::open(&opened)).input_path(path)
    }
}

impl<R: Read> TableSource<R> {
    fn of(name: String, access: Access<R>) -> Self {
        TableSource { name, access, origin: None, portion: Portion::All, as_seekable: |_| None, failure: None }
    }

    /// All that `reader` gives. If it must be read twice, a compressed copy is kept in a temporary file.
    pub fn new(name: impl Into<String>, reader: R) -> Self {
        Self::of(name.into(), Access::Reader(reader))
    }

    /// What `open` gives, from its start. That is called for each pass, so no copy is needed.
    pub fn reopening(name: impl Into<String>, open: impl FnMut() -> io::Result<R> + Send + 'static) -> Self {
        Self::lazy(name.into(), true, open)
    }

    pub(crate) fn lazy(
        name: String,
        is_repeatable: bool,
        open: impl FnMut() -> io::Result<R> + Send + 'static,
    ) -> Self {
        Self::of(name, Access::Opener { open: Box::new(open), is_repeatable })
    }

    /// As [`Options::input_path`], for this source.
    #[must_use]
    pub fn input_path(self, path: impl Into<PathBuf>) -> Self {
        self.origin(Origin { file: Some(WholeFile::Path(path.into())), ..Origin::default() })
    }

    pub(crate) fn origin(self, origin: Origin) -> Self {
        TableSource { origin: Some(origin), ..self }
    }

    /// Only one of its [`parts`](crate::Table::parts).
    #[must_use]
    pub fn part(self, part: &Part) -> Self
    where
        R: Seek,
    {
        TableSource { portion: Portion::Part(Box::new(part.clone())), as_seekable: |reader| Some(reader), ..self }
    }

    /// Only these `blocks`. A reader that cannot seek is read up to them.
    pub(crate) fn blocks(self, blocks: Range<u64>, as_seekable: AsSeekable<R>) -> Self {
        TableSource { portion: Portion::Blocks(blocks), as_seekable, ..self }
    }

    /// The reader, and whether the source can give it again.
    fn open(&mut self) -> Result<(Opened<R>, bool)> {
        if let Access::Opener { open, is_repeatable: true } = &mut self.access {
            return Ok((Opened::Plain(open()?), true));
        }
        let opened = match std::mem::replace(&mut self.access, Access::Spent) {
            Access::Reader(reader) => Opened::Plain(reader),
            Access::Opener { mut open, .. } => Opened::Plain(open()?),
            Access::Kept(spool) => Opened::Replayed(Box::new(spool.again()?)),
            Access::Spent => return Err(self.failure.take().unwrap_or_else(|| Error::invalid("it has been read"))),
        };
        Ok((opened, false))
    }

    /// What is to be read of it. It moves the reader there.
    fn scope(&self, opened: &mut Opened<R>, program: &Program, options: &Options) -> Result<Scope> {
        let seekable = if let Opened::Plain(reader) = opened { (self.as_seekable)(reader) } else { None };
        let reach = |root: &[u8]| program.reach(root);
        let scope = match (&self.portion, seekable) {
            (Portion::Part(part), Some(mut input)) => part.scope(&mut input, &reach, options)?,
            (Portion::Blocks(blocks), Some(mut input)) => Scope::of_range(&mut input, blocks.clone(), &reach, options)?,
            (Portion::Blocks(blocks), None) => Scope { blocks: Some(blocks.clone()), ..Scope::all(options) },
            _ => Scope::all(options),
        };
        Ok(Scope { origin: self.origin.clone().unwrap_or_else(|| options.origin()), ..scope })
    }

    /// The last pass over it. There is none for a file that was met in a folder and holds no XML.
    pub(super) fn start(&mut self, program: Program, options: &Options) -> Result<Option<Run<Opened<R>>>> {
        let (mut opened, _) = self.open()?;
        let scope = self.scope(&mut opened, &program, options)?;
        start(program, opened, scope, options)
    }

    /// Has `work` read it. If `is_kept`, it can be read again afterwards.
    pub(super) fn look(
        &mut self,
        program: Program,
        is_kept: bool,
        options: &Options,
        work: impl FnOnce(&mut Run<&mut dyn Read>) -> Result<()>,
    ) -> Option<Report> {
        let name = self.name.clone();
        let read = |input: &mut dyn Read, program: Program, scope: Scope| {
            let Some(mut run) = start(program, input, scope, options)? else { return Ok(None) };
            let result = work(&mut run);
            Ok(Some(Report::of_run(name, &mut run, result)))
        };
        let looked = self.open().and_then(|(mut opened, is_repeatable)| {
            let scope = self.scope(&mut opened, &program, options)?;
            match opened {
                Opened::Plain(mut reader) if matches!(self.portion, Portion::Part(_)) && !is_repeatable => {
                    let report = read(&mut reader, program, scope);
                    self.access = Access::Reader(reader);
                    report
                }
                Opened::Plain(reader) if is_kept && !is_repeatable => {
                    let mut spool = Box::new(Spool::new(reader)?);
                    let report = read(&mut spool, program, scope);
                    self.access = Access::Kept(spool);
                    report
                }
                mut other => read(&mut other, program, scope),
            }
        });
        looked.unwrap_or_else(|error| Some(Report::of_failure(self.name.clone(), error)))
    }
}

fn start<R: Read>(program: Program, input: R, scope: Scope, options: &Options) -> Result<Option<Run<R>>> {
    let is_named = scope.origin.expected == Expected::Xml;
    let mut run = Run::new(program, input, scope, options);
    Ok((is_named || run.holds_xml()?).then_some(run))
}

impl Report {
    pub fn of_run<R: Read>(name: String, run: &mut Run<R>, result: Result<()>) -> Self {
        let result = result.and_then(|()| run.take_unread().map_or(Ok(()), Err));
        Report {
            name,
            was_opened: true,
            warnings: run.warnings().to_vec(),
            blocks_read: Some(run.blocks_read()),
            result,
        }
    }

    pub fn of_failure(name: String, error: Error) -> Self {
        Report { name, was_opened: false, warnings: Vec::new(), blocks_read: None, result: Err(error) }
    }
}

impl<R> std::fmt::Debug for TableSource<R> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("TableSource").field("name", &self.name).finish_non_exhaustive()
    }
}
