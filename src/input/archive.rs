//! Reads the members of a zip or a 7z in turn, checks each, and keeps all to the limits.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::fault;
use super::methods::{Format, MOST_MEMBERS, Stated, blamed, too_many};
use super::seekable::Seekable;
use super::seven::Seven;
use super::sniff::Signature;
use super::zip::Zip;
use crate::base::error::Result;
use crate::frame::Reading;
use crate::frame::listing::Member;

/// The members of one input may give these bytes, and this many more for each byte of the outermost archives.
const FREE_BYTES: u64 = 4 << 30;
const MOST_EXPANSION: u64 = 2000;
/// This much of any member may be read, to see what it holds.
const GLANCE: u64 = 64 << 10;

/// What the archives of one input have given, and the bytes of the outermost.
#[derive(Default)]
pub struct Totals {
    members: AtomicU64,
    given: AtomicU64,
    pub packed: AtomicU64,
}

pub struct Archive {
    pub format: Box<dyn Format>,
    /// The member at hand, and the size and the checksum of what it has given, once it is open.
    stated: Option<Stated>,
    given: Option<(u64, crc32fast::Hasher)>,
    totals: Arc<Totals>,
}

impl Archive {
    pub fn open(bytes: Seekable, signature: Signature, totals: &Arc<Totals>, reading: &Reading) -> Result<Self> {
        let room = MOST_MEMBERS.saturating_sub(totals.members.load(Relaxed));
        let format: Box<dyn Format> = match signature {
            Signature::SevenZip => Box::new(Seven::new(bytes, room, reading)?),
            _ => Box::new(Zip::new(bytes, room, &reading.budget)?),
        };
        Ok(Archive { format, stated: None, given: None, totals: Arc::clone(totals) })
    }

    /// Goes on to the next member, whose bytes can then be read. A fault in them does not affect the others.
    pub fn next(&mut self) -> Result<Option<Member>> {
        (self.stated, self.given) = (self.format.next()?, None);
        if self.stated.is_some() && self.totals.members.fetch_add(1, Relaxed) >= MOST_MEMBERS {
            return Err(too_many());
        }
        Ok(self.stated.as_ref().map(|stated| stated.member.clone()))
    }
}

impl Read for Archive {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(Stated { member, crc, is_cut_short }) = self.stated.as_ref().filter(|_| !buffer.is_empty()) else {
            return Ok(0);
        };
        let (size, hasher) = match &mut self.given {
            Some(given) => given,
            unopened => unopened.insert(self.format.open().map(|()| Default::default())?),
        };
        let ahead = if *size > GLANCE { member.size.unwrap_or(0).saturating_sub(*size) } else { 0 };
        let most = self.totals.packed.load(Relaxed).saturating_mul(MOST_EXPANSION).saturating_add(FREE_BYTES);
        if self.totals.given.load(Relaxed).saturating_add(ahead) > most {
            return Err(fault(format!("the archive expands to more than {MOST_EXPANSION} times its size")));
        }
        let count = self.format.read(buffer).map_err(blamed)?;
        hasher.update(&buffer[..count]);
        *size += count as u64;
        self.totals.given.fetch_add(count as u64, Relaxed);
        match member.size {
            Some(stated) if *size > stated => Err(fault("it is damaged: it is longer than its stated size")),
            _ if count > 0 => Ok(count),
            stated if *is_cut_short || Some(*size) < stated => Err(fault("it is cut short or damaged")),
            _ if crc.is_some_and(|crc| crc != hasher.clone().finalize()) => {
                Err(fault("it is damaged: its checksum is wrong"))
            }
            _ => Ok(0),
        }
    }
}
