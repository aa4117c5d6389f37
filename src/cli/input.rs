//! Finds and opens the files to read.

use std::collections::VecDeque;
use std::fs::{File, Metadata};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use walkdir::WalkDir;

use super::report::{Failure, Reporter};
use super::temporary::PREFIX;
use super::wildcards::has_wildcard;
use crate::base::paths::{is_device, is_folder};

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// How to treat a folder.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub recursive: bool,
    /// Sorting holds a folder's names in memory.
    pub sorted: bool,
    pub takes: &'a (dyn Fn(&Path) -> bool + Sync),
    pub passes_link: &'a (dyn Fn(&Path) + Sync),
}

impl<'a> Search<'a> {
    /// The files named, or standard input if none is. In a folder, links and special files are passed over.
    pub fn files(self, named: &'a [PathBuf]) -> impl Iterator<Item = Result<PathBuf, Failure>> + Send {
        let files = named.iter().flat_map(move |path| -> Box<dyn Iterator<Item = Result<PathBuf, Failure>> + Send> {
            match !is_stdin(path) && is_folder(path) {
                true if self.recursive => Box::new(self.walk(path.clone())),
                true => {
                    Box::new([Err(Failure::because(path, "is a folder; use -r to take the files in it"))].into_iter())
                }
                false => Box::new([Ok(path.clone())].into_iter()),
            }
        });
        files.chain(named.is_empty().then(|| Ok("-".into())))
    }

    fn walk(self, folder: PathBuf) -> impl Iterator<Item = Result<PathBuf, Failure>> + Send {
        let walk = WalkDir::new(&folder);
        let walk = if self.sorted { walk.sort_by_file_name() } else { walk };
        walk.into_iter().filter_map(move |entry| match entry {
            Ok(entry) => {
                if entry.file_type().is_symlink() && entry.depth() > 0 {
                    (self.passes_link)(entry.path());
                }
                let is_ours = entry.file_name().as_encoded_bytes().starts_with(PREFIX.as_bytes());
                (entry.file_type().is_file() && !is_ours && (self.takes)(entry.path())).then(|| Ok(entry.into_path()))
            }
            Err(error) => {
                let cause = error.io_error().map_or_else(|| error.to_string(), ToString::to_string);
                Some(Err(Failure::because(error.path().unwrap_or(&folder), cause)))
            }
        })
    }
}

/// Calls `print` for each file in turn. One failure does not stop the rest.
pub fn print_each(
    search: Search<'_>,
    files: &[PathBuf],
    reporter: &Reporter,
    mut print: impl FnMut(&Path, Input, &mut dyn Write) -> crate::base::error::Result<()>,
) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    for path in search.files(files) {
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
        let open = || {
            let file = (!is_stdin(path)).then(|| File::open(path)).transpose()?;
            let metadata = file.as_ref().filter(|_| !is_device(path)).map(File::metadata).transpose()?;
            Ok(Input { file, metadata: metadata.filter(Metadata::is_file), head: VecDeque::new() })
        };
        open().map_err(|error: io::Error| match cfg!(windows) && has_wildcard(path) {
            true => Failure::because(path, "no file matches"),
            false => Failure::at(path, error),
        })
    }

    /// The unread start: at least `wanted` bytes, unless it ends or they differ from the `expected` ones.
    pub fn peek(&mut self, wanted: usize, expected: Option<&[u8]>) -> io::Result<&[u8]> {
        let mut buffer = [0; 4096];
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

    /// Whether it is the regular file `other`.
    pub fn is(&self, other: io::Result<Handle>) -> bool {
        let own = self.file.as_ref().map_or_else(Handle::stdin, |file| Handle::from_file(file.try_clone()?));
        own.is_ok_and(|own| {
            own.as_file().metadata().is_ok_and(|metadata| metadata.is_file()) && other.is_ok_and(|other| own == other)
        })
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.head.is_empty() { self.read_on(buffer) } else { self.head.read(buffer) }
    }
}
