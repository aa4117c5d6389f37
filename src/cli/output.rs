//! Where a result goes. None is opened without the guard's leave.

use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::guard::Guard;
use super::naming::{folder_of, followed};
use super::report::Failure;
use super::system;
use super::temporary::Temporary;
use crate::input::paths::is_device;

/// A longer write makes Linux clear large pages for its cache, which takes half as long again.
const PIECE: usize = 128 << 10;
/// From this size on, room on the disk is worth asking for.
const LEAST_RESERVED: usize = 1 << 20;

#[derive(Default)]
pub enum Target {
    Stdout(File),
    #[default]
    Nowhere,
    /// A device, a pipe, or a file that has its name already.
    InPlace(File),
    /// With the name that it will take.
    File(Temporary, PathBuf),
}

/// By default it goes nowhere.
#[derive(Default)]
pub struct Output {
    pub target: Target,
    pub path: PathBuf,
    pub count: u64,
    overwrites: bool,
    /// The count up to which the disk has been asked for room.
    reserved: u64,
}

impl Output {
    /// Opens `path`, or with `None` standard output. If it is `private`, only its owner can read it until it is whole.
    pub fn open(path: Option<&Path>, private: bool, force: bool, guard: &Guard) -> Result<Self, Failure> {
        path.map_or_else(|| guard.allow_stdout(), |path| guard.allow_output(path))?;
        let shown = path.unwrap_or(Path::new("(stdout)"));
        let existing = path.filter(|path| !is_device(path)).and_then(|path| path.metadata().ok());
        let handle = || path.map_or_else(Handle::stdout, Handle::from_path);
        let is_regular = existing.as_ref().is_some_and(Metadata::is_file);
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
                File::options().write(true).open(path).map(Target::InPlace)
            }
            Some(path) if !force && path.symlink_metadata().is_ok() => {
                return Err(Failure::because(path, "already exists; use -f to overwrite it"));
            }
            Some(path) => followed(path).and_then(|path| Ok(Target::File(Temporary::beside(&path, private)?, path))),
        };
        let target = target.map_err(|error| Failure::at(shown, error))?;
        Ok(Output { target, path: shown.into(), count: 0, overwrites: force, reserved: 0 })
    }

    /// Gives a file its name now, so that what is written can be read at once, and outlives a kill.
    pub fn publish(&mut self) -> io::Result<()> {
        self.target = match std::mem::take(&mut self.target) {
            Target::File(file, name) => Target::InPlace(file.publish(&name, self.overwrites)?),
            other => other,
        };
        Ok(())
    }

    /// Closes it. A file gets its name, and the permissions and time of its `source`. If it must be `durable`, or replaces
    /// another, it reaches the disk first.
    pub fn commit(self, source: Option<&Metadata>, durable: bool) -> Result<(), Failure> {
        let force = self.overwrites;
        let closed = match self.target {
            Target::Nowhere => Ok(()),
            Target::Stdout(file) | Target::InPlace(file) => system::close(file),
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

    fn file(&self) -> Option<&File> {
        match &self.target {
            Target::Nowhere => None,
            Target::Stdout(file) | Target::InPlace(file) => Some(file),
            Target::File(file, _) => Some(file.file()),
        }
    }

    fn with<T>(&mut self, work: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        let result = match self.file() {
            Some(mut file) => work(&mut file),
            None => work(&mut io::sink()),
        };
        result.map_err(|error| io::Error::new(error.kind(), format!("cannot write {}: {error}", self.path.display())))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.len() >= LEAST_RESERVED && self.reserved < self.count + PIECE as u64 {
            self.file().into_iter().for_each(|file| system::reserve(file, bytes.len() as u64));
            self.reserved = self.count + bytes.len() as u64;
        }
        let count = self.with(|out| out.write(&bytes[..bytes.len().min(PIECE)]))?;
        self.count += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with(|out| out.flush())
    }
}
