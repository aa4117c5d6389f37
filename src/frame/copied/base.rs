//! The base of a patch: older bytes that it copies from, and names by their size and hashes.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::{Arc, Mutex};

use super::UNSOUND;
pub use crate::base::base_id::BaseId;
use crate::base::error::{Decoded, Error, Result, require};
use crate::format::limits::{LARGEST_BASE, LONGEST_BASE_PRIMER};
use crate::format::wire::{Reader, put_number};
use crate::frame::Reading;
use crate::work::threads::lock;

/// A primer is made of whole pages.
pub const PAGE: usize = 1 << 10;
/// A base that stays in its file has a checksum for each chunk, so that a change to the file is noticed.
pub const CHUNK: usize = 64 << 10;

impl BaseId {
    pub(crate) fn to_bytes(self) -> Vec<u8> {
        let mut out = Vec::new();
        put_number(&mut out, self.size);
        [&out[..], &self.crc32.to_le_bytes(), &self.blake3].concat()
    }

    pub(crate) fn read(bytes: &mut Reader<'_>) -> Decoded<Self> {
        let (size, crc32, blake3) = (bytes.number()?, bytes.word()?, bytes.take(16)?);
        require(size <= LARGEST_BASE, UNSOUND)?;
        Ok(BaseId { size, crc32, blake3: blake3.try_into().or(Err(UNSOUND))? })
    }
}

/// Works out a `BaseId` from bytes as they pass.
#[derive(Default)]
pub struct Fingerprint {
    blake3: blake3::Hasher,
    crc32: crc32fast::Hasher,
}

impl Fingerprint {
    pub fn add(&mut self, bytes: &[u8]) {
        self.blake3.update(bytes);
        self.crc32.update(bytes);
    }

    pub fn finish(self) -> BaseId {
        let hash = self.blake3.finalize();
        let blake3 = std::array::from_fn(|at| hash.as_bytes()[at]);
        BaseId { size: self.blake3.count(), crc32: self.crc32.finalize(), blake3 }
    }
}

pub enum Kept {
    InMemory(Arc<Vec<u8>>),
    /// With the CRC-32 of each chunk.
    InFile(Mutex<File>, Vec<u32>),
}

pub struct Base {
    pub id: BaseId,
    pub kept: Kept,
}

/// The files that a user has offered as bases.
pub trait Bases: Send + Sync {
    fn find(&self, id: BaseId, reading: &Reading) -> Result<Arc<Base>>;
    fn for_compressing(&self, reading: &Reading) -> Result<Arc<Base>>;
}

fn has_changed() -> Error {
    Error::invalid("the base has changed while it was in use")
}

impl Base {
    pub fn memory(&self) -> u64 {
        match &self.kept {
            Kept::InMemory(bytes) => bytes.len() as u64,
            Kept::InFile(_, checksums) => size_of_val(&checksums[..]) as u64,
        }
    }

    /// Fills `buffer` from `at` on. All of that lies inside the base.
    pub fn read_at(&self, at: u64, buffer: &mut [u8]) -> Result<()> {
        match &self.kept {
            Kept::InMemory(bytes) => buffer.copy_from_slice(&bytes[at as usize..][..buffer.len()]),
            Kept::InFile(file, _) => {
                let mut file = lock(file);
                let read = file.seek(SeekFrom::Start(at)).and_then(|_| file.read_exact(buffer));
                read.map_err(
                    |error| if error.kind() == io::ErrorKind::UnexpectedEof { has_changed() } else { error.into() },
                )?;
            }
        }
        Ok(())
    }

    /// Reads a chunk, and checks that it is still the one that was hashed.
    pub fn read_chunk(&self, number: u64, buffer: &mut Vec<u8>) -> Result<()> {
        let start = number * CHUNK as u64;
        buffer.resize((self.id.size - start).min(CHUNK as u64) as usize, 0);
        self.read_at(start, buffer)?;
        match &self.kept {
            Kept::InFile(_, checksums) if checksums[number as usize] != crc32fast::hash(buffer) => Err(has_changed()),
            _ => Ok(()),
        }
    }

    /// The bytes of these runs of pages, as `pages` gives them.
    pub fn primer(&self, runs: &[Range<u64>]) -> Result<Vec<u8>> {
        let (mut primer, mut chunk, mut held) = (Vec::new(), Vec::new(), None);
        for start in runs.iter().cloned().flatten().map(|page| page * PAGE as u64) {
            let number = start / CHUNK as u64;
            if held.replace(number) != Some(number) {
                self.read_chunk(number, &mut chunk)?;
            }
            let rest = &chunk[(start % CHUNK as u64) as usize..];
            primer.extend_from_slice(&rest[..rest.len().min(PAGE)]);
        }
        Ok(primer)
    }
}

/// Each run of pages is stated by its gap from the one before, and its length.
pub fn put_pages(runs: &[Range<u64>]) -> Vec<u8> {
    let (mut out, mut end) = (Vec::new(), 0);
    for run in runs {
        [run.start - end, run.end - run.start].into_iter().for_each(|number| put_number(&mut out, number));
        end = run.end;
    }
    out
}

/// Undoes `put_pages`, for a base of this `size`.
pub fn pages(stated: &[u8], size: u64) -> Decoded<Vec<Range<u64>>> {
    let (mut stated, mut runs, mut end, mut left) = (Reader(stated), Vec::new(), 0u64, LONGEST_BASE_PRIMER / PAGE);
    while !stated.is_empty() {
        let (start, length) = (end.saturating_add(stated.number()?), stated.size(left)?);
        (end, left) = (start.saturating_add(length as u64), left - length);
        require(length > 0 && end <= size.div_ceil(PAGE as u64), UNSOUND)?;
        runs.push(start..end);
    }
    Ok(runs)
}
