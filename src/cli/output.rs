//! Where a result goes, and what may not be overwritten.

use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::input::Input;
use super::report::Failure;
use super::temporary::Temporary;

pub enum Target {
    Stdout,
    Nowhere,
    /// A device or a pipe, which is written in place.
    Special(File),
    File(Temporary),
}

pub struct Output {
    pub target: Target,
    pub path: PathBuf,
    pub count: u64,
}

const IS_THE_INPUT: &str = "the output is the input";

impl Output {
    pub fn nowhere() -> Self {
        Output { target: Target::Nowhere, path: PathBuf::new(), count: 0 }
    }

    /// Opens `path`, or with `None` standard output, for what is made from `input`.
    pub fn open(path: Option<&Path>, input: Option<&Input>, force: bool) -> Result<Self, Failure> {
        let shown = path.unwrap_or(Path::new("(stdout)"));
        let existing = path.and_then(|path| path.metadata().ok());
        let handle = || path.map_or_else(Handle::stdout, Handle::from_path);
        let is_regular = existing.as_ref().is_some_and(Metadata::is_file);
        if (path.is_none() || is_regular) && input.is_some_and(|input| input.is(handle())) {
            return Err(Failure::because(shown, IS_THE_INPUT));
        }
        let target = match path {
            None => Ok(Target::Stdout),
            // Such as /dev/stdout, which must not be replaced.
            Some(path) if is_regular && path.is_symlink() && handle().ok() == Handle::stdout().ok() => {
                Ok(Target::Stdout)
            }
            Some(path) if existing.as_ref().is_some_and(Metadata::is_dir) => {
                return Err(Failure::because(path, "is a folder"));
            }
            Some(path) if existing.is_some() && !is_regular => {
                File::options().write(true).open(path).map(Target::Special)
            }
            Some(path) if !force && path.symlink_metadata().is_ok() => {
                return Err(Failure::because(path, "already exists; use -f to overwrite it"));
            }
            Some(path) => {
                Temporary::beside(path, input.is_some_and(|input| input.metadata.is_some())).map(Target::File)
            }
        };
        Ok(Output { target: target.map_err(|error| Failure::at(shown, error))?, path: shown.into(), count: 0 })
    }

    /// Gives a file its name, and the permissions and time of its `source`.
    pub fn commit(self, source: Option<&Metadata>, force: bool) -> Result<(), Failure> {
        let Target::File(file) = self.target else { return Ok(()) };
        source.into_iter().for_each(|source| file.resemble(source));
        // A crash must not leave an empty file in place of the old one.
        let synced = if force && self.path.exists() { file.file().sync_all() } else { Ok(()) };
        synced.and_then(|()| file.rename(&self.path, force)).map_err(|error| Failure::at(&self.path, error))
    }

    fn with<T>(&mut self, work: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        let result = match &mut self.target {
            Target::Stdout => work(&mut io::stdout()),
            Target::Nowhere => work(&mut io::sink()),
            Target::Special(file) => work(file),
            Target::File(file) => work(&mut file.file()),
        };
        result.map_err(|error| io::Error::new(error.kind(), format!("cannot write {}: {error}", self.path.display())))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.with(|out| out.write(bytes))?;
        self.count += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with(|out| out.flush())
    }
}
