//! The members of a tar whose headers end in one block. A section of the index that follows the block lists them.
//!
//! ```text
//! listing = kind:number start:number length:number ends-in-zeros:u8 count:number (names | hashes)
//! names   = shapes:stream sizes:stream names:stream
//! stream  = coder+1:number size:number bytes:string
//! hashes  = step:number*
//! ```

use std::io;
use std::ops::Range;

use super::Reading;
use super::block::Block;
use super::header::Header;
use crate::base::error::{Decoded, Fault, require};
use crate::coder::{self, CoderId, Content, Recipe, Scratch, Toolkit};
use crate::dictionary::Knowledge;
use crate::format::hash::of_bytes;
use crate::format::ids::{BuiltIn, section_kind};
use crate::format::limits::LARGEST_BLOCK;
use crate::format::wire::{Reader, put_number, put_size, put_string};
use crate::work::memory::Allowance;

pub const TAR_RECORD: usize = 512;
/// The range of hashes for each member, and for all. About one name in the first number is taken for a member's.
const SPREAD: u64 = 64;
const LEAST_RANGE: u64 = 1 << 14;
const UNSOUND: Fault = Fault::Damaged("its listing of members is unsound");

/// What a [`Member`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MemberKind {
    /// A file, which can be read.
    File,
    /// A hard or a symbolic link.
    Link,
    /// A file with holes, or one that goes on from another volume. It cannot be read.
    Pieces,
    /// A folder, a device or the like.
    Other,
}

const KINDS: [MemberKind; 4] = [MemberKind::File, MemberKind::Link, MemberKind::Pieces, MemberKind::Other];

/// A member of a tar, a zip or a 7z.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member {
    /// It need not be UTF-8, and must not be trusted as a path to write to.
    pub name: Vec<u8>,
    /// Only a file has bytes to read.
    pub kind: MemberKind,
    /// Its bytes. A zip that has lost its directory may not say.
    pub size: Option<u64>,
    /// What a link in a tar points to.
    pub target: Option<Vec<u8>>,
}

/// A member, with where its headers lie. Its bytes follow them.
pub struct Entry {
    pub member: Member,
    pub headers: Range<u64>,
}

impl Entry {
    /// Where the next header lies.
    pub fn end(&self) -> u64 {
        let padded = self.member.size.unwrap_or(0).div_ceil(TAR_RECORD as u64).saturating_mul(TAR_RECORD as u64);
        self.headers.end.saturating_add(padded)
    }
}

pub struct Listing {
    /// These bytes hold its members, and otherwise only zeros. The listing of the next block goes on from there.
    pub covers: Range<u64>,
    pub ends_in_zeros: bool,
    pub entries: Vec<Entry>,
    /// In place of the entries, where names would cost too much.
    pub hashes: Option<Hashes>,
}

pub struct Hashes {
    sorted: Vec<u64>,
    of_name: HashFunction,
}

type HashFunction = fn(&[u8]) -> u32;

/// `tar` takes `./a` and `a` for one name.
fn hash(mut name: &[u8], count: usize, of_name: HashFunction) -> u64 {
    while let Some(rest) = name.strip_prefix(b"./") {
        name = rest;
    }
    u64::from(of_name(name)) % LEAST_RANGE.max(SPREAD * count as u64)
}

fn read_hashes(mut bytes: Reader<'_>, of_name: HashFunction) -> Decoded<Hashes> {
    let (count, mut hash) = (bytes.size(LARGEST_BLOCK / TAR_RECORD + 1)?, 0u64);
    let next = |_| {
        hash = hash.wrapping_add(bytes.number()?);
        Ok(hash)
    };
    Ok(Hashes { sorted: (0..count).map(next).collect::<Decoded<_>>()?, of_name })
}

fn unseeded(scratch: &mut Scratch) -> Toolkit<'_> {
    Toolkit { knowledge: Knowledge::built_in(BuiltIn::None), scratch }
}

/// Appends the shortest form of `bytes` that one of the `recipes` gives.
fn put_stream(out: &mut Vec<u8>, bytes: &[u8], recipes: &[Recipe]) -> io::Result<()> {
    let (mut id, mut shortest, content) = (0, bytes.to_vec(), Content::Numbers { lengths: &[bytes.len()] });
    for &recipe in recipes {
        let coded = coder::encode(recipe, &mut unseeded(&mut Scratch::default()), content, bytes, bytes.len())?;
        if coded.len() < shortest.len() {
            (id, shortest) = (recipe.coder as u64 + 1, coded);
        }
    }
    put_number(out, id);
    put_size(out, bytes.len());
    put_string(out, &shortest);
    Ok(())
}

fn read_stream(bytes: &mut Reader<'_>, scratch: &mut Scratch) -> Decoded<Vec<u8>> {
    let (id, size, coded) = (bytes.number()?, bytes.size(LARGEST_BLOCK)?, bytes.string()?);
    let Some(id) = id.checked_sub(1) else { return Ok(coded.into()) };
    let coder = CoderId::from_id(id).filter(|coder| matches!(coder, CoderId::Zstd | CoderId::Light | CoderId::Mix));
    coder::decode(
        coder.ok_or(UNSOUND)?,
        &mut unseeded(scratch),
        Content::Numbers { lengths: &[size] },
        coded,
        size,
        size,
    )
}

fn read_entries(mut bytes: Reader<'_>, mut at: u64, room: u64) -> Decoded<Vec<Entry>> {
    let count = bytes.size(LARGEST_BLOCK / TAR_RECORD + 1)?;
    // The names are held twice.
    let allowance = Allowance(usize::try_from(room / 2).unwrap_or(usize::MAX)).after(count * size_of::<Entry>())?;
    let scratch = &mut Scratch { allowance, ..Scratch::default() };
    let streams = [(); 3].map(|()| read_stream(&mut bytes, scratch)).into_iter().collect::<Decoded<Vec<_>>>()?;
    let [mut shapes, mut sizes, mut names] = [0, 1, 2].map(|stream| Reader(&streams[stream]));
    let after = |start: u64, records: u64| start.saturating_add(records.saturating_mul(TAR_RECORD as u64));
    let entry = |_| {
        let shape = shapes.number()?;
        let start = after(at, if shape & 4 == 0 { 0 } else { shapes.number()? });
        let (kind, name) = (KINDS[shape as usize & 3], names.until(0)?.to_vec());
        let target = (kind == MemberKind::Link).then(|| names.until(0).map(<[u8]>::to_vec)).transpose()?;
        let member = Member { name, kind, size: Some(sizes.number()?), target };
        let entry = Entry { member, headers: start..after(start, 1 + (shape >> 3)) };
        at = entry.end();
        Ok(entry)
    };
    (0..count).map(entry).collect()
}

impl Listing {
    fn start(&self, kind: u64) -> Vec<u8> {
        let (mut out, Range { start, end }) = (Vec::new(), self.covers.clone());
        let numbers = [kind, start, end - start, self.ends_in_zeros.into(), self.entries.len() as u64];
        numbers.into_iter().for_each(|number| put_number(&mut out, number));
        out
    }

    /// The section with its names, unless one has a zero in it. `mix` takes only the numbers.
    pub fn with_names(&self, recipes: &[Recipe]) -> io::Result<Option<Vec<u8>>> {
        let ([mut shapes, mut sizes, mut names], mut at) = (Default::default(), self.covers.start);
        for entry @ Entry { member, headers } in &self.entries {
            let [gap, records] = [headers.start - at, headers.end - headers.start].map(|size| size / TAR_RECORD as u64);
            put_number(&mut shapes, (records - 1) << 3 | u64::from(gap > 0) << 2 | member.kind as u64);
            if gap > 0 {
                put_number(&mut shapes, gap);
            }
            put_number(&mut sizes, member.size.unwrap_or(0));
            for name in [&member.name].into_iter().chain(&member.target) {
                if name.contains(&0) {
                    return Ok(None);
                }
                Vec::extend(&mut names, name.iter().chain(&[0]));
            }
            at = entry.end();
        }
        let mut out = self.start(section_kind::MEMBER_NAMES);
        put_stream(&mut out, &shapes, recipes)?;
        put_stream(&mut out, &sizes, recipes)?;
        put_stream(&mut out, &names, &Vec::from_iter(recipes.iter().copied().filter(|way| !way.coder.is_seeded())))?;
        Ok(Some(out))
    }

    /// The section with about a byte for each member.
    pub fn with_hashes(&self) -> Vec<u8> {
        let mut hashes =
            Vec::from_iter(self.entries.iter().map(|entry| hash(&entry.member.name, self.entries.len(), of_bytes)));
        hashes.sort_unstable();
        let mut out = self.start(section_kind::MEMBER_HASHES);
        hashes
            .iter()
            .zip([&0].into_iter().chain(&hashes))
            .for_each(|(hash, before)| put_number(&mut out, hash - before));
        out
    }

    /// The listing in a `section` of a frame that starts at this place in the original. A listing only saves work, so one
    /// that is unsound, or does not fit in memory, is as good as none.
    pub fn read(section: &Block, frame_start: u64, reading: &Reading) -> Option<Self> {
        let read = |mut bytes: Reader<'_>| -> Decoded<Listing> {
            let (kind, start) = (bytes.number()?, frame_start.saturating_add(bytes.number()?));
            let (covers, ends_in_zeros) = (start..start.saturating_add(bytes.number()?), bytes.byte()? != 0);
            let (entries, hashes) = match kind {
                section_kind::MEMBER_NAMES => (read_entries(bytes, start, reading.room())?, None),
                section_kind::MEMBER_HASHES => (Vec::new(), Some(read_hashes(bytes, of_bytes)?)),
                _ => return Err(UNSOUND),
            };
            require(entries.last().is_none_or(|last| last.end() <= covers.end) && covers.end < 1 << 63, UNSOUND)?;
            Ok(Listing { covers, ends_in_zeros, entries, hashes })
        };
        (!section.header.last).then(|| read(Reader(section.payload())).ok())?
    }

    /// The hashes that release 1.2 has in a block's header. They do not say how far they reach.
    pub fn of_roster(header: &Header, frame_start: u64) -> Option<Self> {
        let mut bytes = Reader(header.fields.roster.as_ref()?);
        let (start, hashes) =
            (frame_start.saturating_add(bytes.number().ok()?), read_hashes(bytes, crc32fast::hash).ok()?);
        Some(Listing { covers: start..start, ends_in_zeros: false, entries: Vec::new(), hashes: Some(hashes) })
    }

    /// Whether its hashes rule out a member of this `name`.
    pub fn lacks(&self, name: &[u8]) -> bool {
        self.hashes.as_ref().is_some_and(|Hashes { sorted, of_name }| {
            sorted.binary_search(&hash(name, sorted.len(), *of_name)).is_err()
        })
    }
}
