//! Where a result goes, and what may not be overwritten.

use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::input::Input;
use super::report::Failure;
use super::system;
use super::temporary::{Temporary, folder_of};
use crate::base::paths::is_device;

pub enum Target {
    Stdout(File),
    Nowhere,
    /// A device or a pipe, which is written in place.
    Special(File),
    /// With the name that it will take.
    File(Temporary, PathBuf),
}

pub struct Output {
    pub target: Target,
    pub path: PathBuf,
    pub count: u64,
}

const IS_THE_INPUT: &str = "the output is the input";

/// Where the symbolic links from `path` end, whether or not a file is there.
pub fn followed(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match path.read_link() {
            Ok(next) => path = folder_of(&path).join(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

impl Output {
    pub fn nowhere() -> Self {
        Output { target: Target::Nowhere, path: PathBuf::new(), count: 0 }
    }

    /// Opens `path`, or with `None` standard output, for what is made from `input`.
    pub fn open(path: Option<&Path>, input: Option<&Input>, force: bool) -> Result<Self, Failure> {
        let shown = path.unwrap_or(Path::new("(stdout)"));
        let existing = path.filter(|path| !is_device(path)).and_then(|path| path.metadata().ok());
        let handle = || path.map_or_else(Handle::stdout, Handle::from_path);
        let is_regular = existing.as_ref().is_some_and(Metadata::is_file);
        if (path.is_none() || is_regular) && input.is_some_and(|input| input.is(handle())) {
            return Err(Failure::because(shown, IS_THE_INPUT));
        }
        let target = match path {
            None => system::standard_output().map(Target::Stdout),
            // Such as /dev/stdout, which must not be replaced.
            Some(path) if is_regular && path.is_symlink() && handle().ok() == Handle::stdout().ok() => {
                system::standard_output().map(Target::Stdout)
            }
            Some(path) if existing.as_ref().is_some_and(Metadata::is_dir) => {
                return Err(Failure::because(path, "is a folder"));
            }
            Some(path) if existing.is_some() && !is_regular || is_device(path) => {
                File::options().write(true).open(path).map(Target::Special)
            }
            Some(path) if !force && path.symlink_metadata().is_ok() => {
                return Err(Failure::because(path, "already exists; use -f to overwrite it"));
            }
            Some(path) => {
                let private = input.is_some_and(|input| input.metadata.is_some());
                followed(path).and_then(|path| Ok(Target::File(Temporary::beside(&path, private)?, path)))
            }
        };
        Ok(Output { target: target.map_err(|error| Failure::at(shown, error))?, path: shown.into(), count: 0 })
    }

    /// Closes it. A file gets its name, and the permissions and time of its `source`. If it must be `durable`, or replaces
    /// another, it reaches the disk first.
    pub fn commit(self, source: Option<&Metadata>, force: bool, durable: bool) -> Result<(), Failure> {
        let closed = match self.target {
            Target::Nowhere => Ok(()),
            Target::Stdout(file) | Target::Special(file) => system::close(file),
            Target::File(file, name) => {
                if let Some(source) = source {
                    file.resemble(source);
                }
                let synced = if durable || force && name.exists() { system::sync(file.file()) } else { Ok(()) };
                synced
                    .and_then(|()| file.rename(&name, force))
                    .and_then(|()| if durable { system::sync_folder(folder_of(&name)) } else { Ok(()) })
            }
        };
        closed.map_err(|error| Failure::because(&self.path, format!("cannot finish writing it: {error}")))
    }

    fn with<T>(&mut self, work: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        let result = match &mut self.target {
            Target::Nowhere => work(&mut io::sink()),
            Target::Stdout(file) | Target::Special(file) => work(file),
            Target::File(file, _) => work(&mut file.file()),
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
