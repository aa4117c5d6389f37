//! Gets at the plain bytes of a base: those under any compressors, our own format, and an archive of one file.

use std::fs::File;
use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use crate::base::error::{Error, Result};
use crate::frame::Reading;
use crate::frame::copied::base::{Base, CHUNK, Fingerprint, Kept};
use crate::frame::index::ReadSeek;
use crate::input::compressors::Unpacking;
use crate::input::frames::Frames;
use crate::input::members::{MemberWalk, is_own_file};
use crate::input::paths::{is_folder, is_regular};
use crate::input::peek::Peeked;
use crate::input::sniff::{Content, Signature};
use crate::input::spool::{cannot_keep, most_in_memory, nameless_file};
use crate::input::stack::MOST_LAYERS;
use crate::input::{Origin, Picks, tar};

/// A larger base stays in its file, or goes to one with no name, as does one that would take over an eighth of the memory.
const HELD_IN_MEMORY: u64 = 48 << 20;

/// What a user has offered.
#[derive(Clone)]
pub enum Offer {
    Path(PathBuf),
    Bytes(Arc<Vec<u8>>),
}

struct Shared(Arc<Vec<u8>>);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

struct Decoded<R>(Frames, R);

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(&mut self.1, buffer)?;
        Ok(self.0.unfinished.take().map_or(Ok(count), Err)?)
    }
}

/// Whether a file that starts with `head` may hold the plain bytes, and not be them.
pub fn is_wrapper(head: &[u8]) -> bool {
    matches!(
        Content::of(head),
        Content::Ours | Content::Foreign(Signature::Packed(_) | Signature::Zip | Signature::SevenZip)
    )
}

/// Reads `input` to its end, and gives `keep` each chunk. Gives the base without its bytes, with the chunks' checksums.
fn read_through(
    input: &mut dyn Read,
    reading: &Reading,
    mut keep: impl FnMut(&[u8]) -> io::Result<()>,
) -> Result<(Fingerprint, Vec<u32>)> {
    let (mut fingerprint, mut checksums, mut chunk) = (Fingerprint::default(), Vec::new(), Vec::with_capacity(CHUNK));
    while input.take(CHUNK as u64).read_to_end(&mut chunk)? > 0 {
        reading.progress.check()?;
        fingerprint.add(&chunk);
        checksums.push(crc32fast::hash(&chunk));
        keep(&chunk)?;
        chunk.clear();
    }
    Ok((fingerprint, checksums))
}

fn in_memory(bytes: Arc<Vec<u8>>) -> Base {
    let mut fingerprint = Fingerprint::default();
    bytes.chunks(CHUNK).for_each(|chunk| fingerprint.add(chunk));
    Base { id: fingerprint.finish(), kept: Kept::InMemory(bytes) }
}

fn held_in_memory(reading: &Reading) -> u64 {
    most_in_memory(HELD_IN_MEMORY.min(reading.budget.limit() / 8), &reading.budget)
}

/// Keeps all that `input` gives, which is likely to be `expected` bytes.
fn keep(input: &mut dyn Read, expected: u64, reading: &Reading) -> Result<Base> {
    let most = held_in_memory(reading);
    let mut bytes = Vec::with_capacity(expected.min(most) as usize + 1);
    if input.take(most + 1).read_to_end(&mut bytes)? as u64 <= most {
        return Ok(in_memory(Arc::new(bytes)));
    }
    let mut file = nameless_file()?;
    let all = &mut Cursor::new(bytes).chain(input);
    let (fingerprint, checksums) = read_through(all, reading, |chunk| file.write_all(chunk).map_err(cannot_keep))?;
    Ok(Base { id: fingerprint.finish(), kept: Kept::InFile(Mutex::new(file), checksums) })
}

impl Offer {
    pub fn open(&self) -> io::Result<Box<dyn ReadSeek>> {
        Ok(match self {
            Offer::Path(path) => Box::new(File::open(path)?),
            Offer::Bytes(bytes) => Box::new(Cursor::new(Shared(Arc::clone(bytes)))),
        })
    }

    pub fn folder(&self) -> Option<&Path> {
        match self {
            Offer::Path(path) if is_folder(path) => Some(path),
            _ => None,
        }
    }

    /// Whether it can be read more than once.
    pub fn is_lasting(&self) -> bool {
        !matches!(self, Offer::Path(path) if !is_regular(path))
    }

    /// Says which base an `error` is about.
    pub fn blame(&self, error: Error) -> Error {
        match (self, error) {
            (
                _,
                error @ (Error::Cancelled
                | Error::MemoryLimit { .. }
                | Error::WrongBase { .. }
                | Error::WrongDictionary { .. }),
            ) => error,
            (Offer::Path(path), error) => Error::invalid(format!("the base {}: {error}", path.display())),
            (Offer::Bytes(_), error) => Error::invalid(format!("the base: {error}")),
        }
    }

    /// What it is with no wrapper.
    fn as_it_is(&self, reading: &Reading) -> Result<Base> {
        let mut file = match self {
            Offer::Bytes(bytes) => return Ok(in_memory(Arc::clone(bytes))),
            Offer::Path(path) => File::open(path)?,
        };
        match file.metadata()?.len() {
            size if size <= held_in_memory(reading) => keep(&mut file, size, reading),
            _ => {
                let (fingerprint, checksums) = read_through(&mut file, reading, |_| Ok(()))?;
                Ok(Base { id: fingerprint.finish(), kept: Kept::InFile(Mutex::new(file), checksums) })
            }
        }
    }

    fn unwrap(&self, most_layers: usize, expected: u64, reading: &Reading) -> Result<Base> {
        let mut input: Box<dyn Read> = Box::new(self.open()?);
        for layers in 0..=most_layers {
            let mut peeked = Peeked::new(input);
            let content = Content::of(peeked.peek(tar::RECORD)?);
            input = match (layers < most_layers).then_some(content) {
                Some(Content::Ours) => {
                    let mut frames = Frames::new(reading);
                    frames.runs_on = true;
                    Box::new(Decoded(frames, peeked))
                }
                Some(Content::Foreign(Signature::Packed(packing))) => {
                    Box::new(Unpacking::new(peeked, packing, &reading.budget))
                }
                Some(Content::Foreign(Signature::Zip | Signature::SevenZip)) if self.is_lasting() => {
                    let mut members = MemberWalk::new(peeked, Origin::default(), Picks::default(), reading);
                    if members.next()?.is_none() || members.census()?.files != 1 {
                        return self.unwrap(layers, expected, reading);
                    }
                    while members.next()?.is_some_and(|member| !is_own_file(&member)) {}
                    Box::new(members)
                }
                _ if layers == 0 && self.is_lasting() => break,
                _ => return keep(&mut peeked, expected, reading),
            };
        }
        self.as_it_is(reading)
    }

    /// A patch is taken for what it decodes to, since that is all that can be told of it without its own base.
    pub fn load(&self, is_patch: bool, expected: u64, reading: &Reading) -> Result<Base> {
        let reading = Reading { shares_budget: false, share: None, ..reading.uncounted() }.afresh();
        self.unwrap(if is_patch { 1 } else { MOST_LAYERS }, expected, &reading).map_err(|error| self.blame(error))
    }
}
