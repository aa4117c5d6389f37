//! Reads a zip. The `zip` crate holds all of the directory, keeps only the last of the members that share a name, and gives
//! up on a cut file.

mod directory;
pub mod records;

use std::io::{self, Read};

use memchr::memmem;

use super::fault;
use super::methods::{Format, Method, Reader, Stated, blamed, buffered, encrypted};
use super::seekable::Seekable;
use super::sniff::Packing;
use crate::base::error::Result;
use crate::format::zip::{LOCAL_MAGIC, LOCAL_SIZE, number};
use crate::frame::listing::{Member, MemberKind};
use crate::work::memory::{Budget, Lease};
use directory::Directory;
pub(super) use directory::has_end;
use records::{DEFLATED, Description, STORED};

/// A program in front of a zip may be this long.
pub const LONGEST_STUB: usize = 4 << 20;
const DESCRIPTOR_MAGIC: [u8; 4] = *b"PK\x07\x08";
const LONGEST_DESCRIPTOR: u64 = 24;
const UNICODE_NAME_FIELD: u64 = 0x7075;

/// What it takes to read a member.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// Where its own header starts.
    place: u64,
    method: u16,
    is_encrypted: bool,
    packed: u64,
    size: Option<u64>,
    has_comment: bool,
}

fn name(description: &Description<'_>) -> Vec<u8> {
    let checksum = crc32fast::hash(description.name).to_le_bytes();
    let restated = description.field(UNICODE_NAME_FIELD).and_then(|field| field.get(1..)?.strip_prefix(&checksum));
    let name = restated.unwrap_or(description.name);
    // Linux and macOS write UTF-8 and do not say so.
    match description.is_named_in_utf8() || str::from_utf8(name).is_ok() {
        true => name.into(),
        false => oem_cp::decode_string_complete_table(name, &oem_cp::code_table::DECODING_TABLE_CP437).into(),
    }
}

fn listed(description: &Description<'_>) -> (Stated, Entry) {
    let (name, &Description { method, packed, size, crc, place, has_comment, .. }) = (name(description), description);
    let kind = match size {
        _ if description.is_link => MemberKind::Link,
        0 if matches!(name.last(), Some(b'/' | b'\\')) => MemberKind::Other,
        _ => MemberKind::File,
    };
    let member = Member { name, kind, size: Some(size), target: None };
    let entry =
        Entry { place, method, is_encrypted: description.is_encrypted(), packed, size: Some(size), has_comment };
    (Stated { member, crc: Some(crc), is_cut_short: false }, entry)
}

fn method(number: u16, packed: &mut impl Read) -> io::Result<Method> {
    let mut start = [0; 9];
    Ok(match number {
        STORED => Method::Stored,
        DEFLATED => Method::Deflate,
        9 => Method::Deflate64,
        12 => Method::Bzip2,
        14 => {
            packed.read_exact(&mut start).map_err(blamed)?;
            Method::Lzma { settings: start[4], window: u32::from_le_bytes([start[5], start[6], start[7], start[8]]) }
        }
        20 | 93 => Method::Streams(Packing::Zstd),
        95 => Method::Streams(Packing::Xz),
        98 => {
            packed.read_exact(&mut start[..2]).map_err(blamed)?;
            let settings = u16::from_le_bytes([start[0], start[1]]);
            let (order, megabytes) = (u32::from(settings & 15) + 1, u32::from(settings >> 4 & 255) + 1);
            Method::Ppmd8 { order, model: megabytes << 20, restore: settings >> 12 }
        }
        other => return Err(fault(format!("it is packed by zip's method {other}, which cannot be read"))),
    })
}

pub(super) struct Zip {
    bytes: Seekable,
    /// Without one, it goes from header to header.
    directory: Option<Directory>,
    next_header: u64,
    entry: Entry,
    reader: Reader,
    lease: Lease,
}

impl Zip {
    pub fn new(bytes: Seekable, room: u64, budget: &Budget) -> Result<Self> {
        let (directory, lease) =
            (Directory::find(&bytes, room, budget)?, budget.lease("the window that it was packed with"));
        let mut zip =
            Zip { bytes, directory, next_header: 0, entry: Entry::default(), reader: Box::new(io::empty()), lease };
        zip.rewind().map(|()| zip)
    }

    /// The whole of a member's own header, or nothing if none starts at this `place`.
    fn local_header(&self, place: u64) -> io::Result<Vec<u8>> {
        let fixed = self.bytes.bytes_at(place, LOCAL_SIZE)?;
        let lengths = number::<2>(&fixed, 26).zip(number::<2>(&fixed, 28)).filter(|_| fixed.starts_with(&LOCAL_MAGIC));
        self.bytes.bytes_at(place, lengths.map_or(0, |(name, extra)| LOCAL_SIZE + (name + extra) as usize))
    }

    fn header_within(&self, from: u64, reach: usize) -> io::Result<u64> {
        Ok(memmem::find(&self.bytes.bytes_at(from, reach)?, &LOCAL_MAGIC).map_or(u64::MAX, |found| from + found as u64))
    }

    /// Where the descriptor lies of the data from `start` on.
    fn descriptor(&self, start: u64) -> io::Result<Option<u64>> {
        const STEP: usize = 16 << 10;
        for from in (start..self.bytes.len()).step_by(STEP) {
            let bytes = self.bytes.bytes_at(from, STEP + 12)?;
            let counts_to_itself = |&found: &usize| {
                number::<4>(&bytes, found + 8) == Some((from - start + found as u64) & u64::from(u32::MAX))
            };
            if let Some(found) = memmem::find_iter(&bytes, &DESCRIPTOR_MAGIC).find(counts_to_itself) {
                return Ok(Some(from + found as u64));
            }
        }
        Ok(None)
    }

    fn next_by_header(&mut self) -> io::Result<(Stated, Entry)> {
        let header = self.local_header(self.next_header)?;
        let local = Description::local(&header).ok_or_else(|| {
            fault(
                "the zip is cut short, damaged, joined to another or one of several volumes, so members may be missing",
            )
        })?;
        let ((mut stated, mut entry), data) = (listed(&local), self.next_header + header.len() as u64);
        entry.place = std::mem::replace(&mut self.next_header, data.saturating_add(entry.packed));
        if local.has_descriptor() {
            let end = self.descriptor(data)?.unwrap_or(self.bytes.len());
            stated.crc = number::<4>(&self.bytes.bytes_at(end, 8)?, 4).map(|crc| crc as u32);
            (stated.member.size, stated.is_cut_short) = (None, stated.crc.is_none());
            (entry.size, entry.packed) = (None, end - data);
            self.next_header = self.header_within(end, LONGEST_DESCRIPTOR as usize + LOCAL_MAGIC.len())?;
        }
        Ok((stated, entry))
    }
}

impl Format for Zip {
    fn rewind(&mut self) -> Result<()> {
        match &mut self.directory {
            Some(directory) => directory.rewind(),
            None => self.next_header = self.header_within(0, LONGEST_STUB)?,
        }
        Ok(())
    }

    fn next(&mut self) -> Result<Option<Stated>> {
        self.reader = Box::new(io::empty());
        self.lease.resize(0)?;
        let next = match &mut self.directory {
            Some(directory) => directory.next()?.as_ref().map(listed),
            None => Some(self.next_by_header()?),
        };
        self.entry = next.as_ref().map_or_else(Entry::default, |&(_, entry)| entry);
        Ok(next.map(|(stated, _)| stated))
    }

    fn open(&mut self) -> Result<()> {
        let Entry { place, packed, size, is_encrypted, .. } = self.entry;
        let start = match self.local_header(place)?.len() {
            0 => return Err(fault("it is damaged: its header is missing").into()),
            length => place + length as u64,
        };
        if self.directory.as_ref().is_some_and(|directory| start.saturating_add(packed) > directory.bound(place)) {
            return Err(fault("it overlaps another member").into());
        } else if is_encrypted {
            return Err(encrypted());
        } else if packed > 0 {
            let mut bytes = buffered(self.bytes.slice(start, packed));
            self.reader = method(self.entry.method, &mut bytes)?.unpack(Box::new(bytes), size, &mut self.lease)?;
        }
        Ok(())
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader.read(buffer)
    }

    fn has_spare_bytes(&mut self) -> Result<bool> {
        let Some(directory) = &self.directory else { return Ok(true) };
        let end = directory.start;
        let mut has_any =
            directory.places.first().is_some_and(|&first| first > 0) || !directory.is_last_in(&self.bytes)?;
        self.rewind()?;
        while !has_any && self.next()?.is_some() {
            let (Entry { place, packed, has_comment, .. }, header) = (self.entry, self.local_header(self.entry.place)?);
            let allowed =
                Description::local(&header).map(|local| u64::from(local.has_descriptor()) * LONGEST_DESCRIPTOR);
            let next = self.directory.as_ref().map_or(end, |directory| directory.bound(place).min(end));
            let gap = next.checked_sub(place.saturating_add(header.len() as u64).saturating_add(packed));
            has_any = has_comment || gap.zip(allowed).is_none_or(|(gap, allowed)| gap > allowed);
        }
        self.rewind().map(|()| has_any)
    }
}
