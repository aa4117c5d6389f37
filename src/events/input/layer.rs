//! A stack of readers, each of which unwraps what the one beneath it gives.

use std::io::{self, Read};
use std::sync::{Mutex, PoisonError};

use super::frames::Frames;
use crate::archive::Archive;
use crate::base::peek::Peeked;
use crate::base::tar::Tar;
use crate::base::unpack::Unpacking;

pub type Layer<R> = Peeked<Wrapper<R>>;

pub enum Unwrapping<R> {
    Nothing(R),
    Packed(Box<Unpacking<Layer<R>>>),
    Frames(Box<Frames<Layer<R>>>),
    Tar(Box<Tar<Layer<R>>>),
    Shelved(Box<Shelved<R>>),
}

/// A zip or a 7z, which reads from its shelf and leaves the layer beneath alone.
pub struct Shelved<R> {
    /// It is never locked, and only keeps readers `Sync`.
    pub archive: Mutex<Archive>,
    pub beneath: Layer<R>,
    /// Whether the shelf is the input's own file, so that nothing of the input is left to read.
    pub is_all: bool,
}

impl<R> Shelved<R> {
    pub fn archive(&mut self) -> &mut Archive {
        self.archive.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Wrapper<R> {
    pub unwrapping: Unwrapping<R>,
    /// Whether it, or a layer beneath it, can be read no further.
    pub has_failed: bool,
}

pub fn layer<R: Read>(unwrapping: Unwrapping<R>) -> Layer<R> {
    Peeked::new(Wrapper { unwrapping, has_failed: false })
}

impl<R: Read> Wrapper<R> {
    pub fn into_beneath(self) -> Option<Layer<R>> {
        match self.unwrapping {
            Unwrapping::Nothing(_) => None,
            Unwrapping::Packed(unpacking) => Some(unpacking.into_input()),
            Unwrapping::Frames(frames) => Some(frames.source.reader.input),
            Unwrapping::Tar(tar) => Some(tar.input),
            Unwrapping::Shelved(shelved) => Some(shelved.beneath),
        }
    }

    pub fn frames(&mut self) -> Option<&mut Frames<Layer<R>>> {
        if let Unwrapping::Frames(frames) = &mut self.unwrapping { Some(frames) } else { None }
    }

    /// The layer so many `steps` beneath.
    pub fn beneath(&mut self, steps: usize) -> Option<&mut Self> {
        let Some(further) = steps.checked_sub(1) else { return Some(self) };
        let next = match &mut self.unwrapping {
            Unwrapping::Nothing(_) => return None,
            Unwrapping::Packed(unpacking) => unpacking.input(),
            Unwrapping::Frames(frames) => &mut frames.source.reader.input,
            Unwrapping::Tar(tar) => &mut tar.input,
            Unwrapping::Shelved(shelved) => &mut shelved.beneath,
        };
        next.inner.beneath(further)
    }
}

impl<R: Read> Read for Wrapper<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = match &mut self.unwrapping {
            Unwrapping::Nothing(input) => input.read(buffer),
            Unwrapping::Packed(unpacking) => unpacking.read(buffer),
            Unwrapping::Frames(frames) => frames.read(buffer),
            Unwrapping::Tar(tar) => tar.read(buffer),
            // Its next member may be sound.
            Unwrapping::Shelved(shelved) => return shelved.archive().read(buffer),
        };
        read.inspect_err(|error| self.has_failed |= error.kind() != io::ErrorKind::Interrupted)
    }
}
