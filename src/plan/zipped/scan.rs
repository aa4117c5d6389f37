//! Finds the members of zips and the streams of gzips in the bytes for a block, and inflates those that are worth it.

use std::ops::Range;

use memchr::memchr2_iter;

use crate::deflate::Run;
use crate::deflate::parse::{Parser, Stop};
use crate::format::zip::{LOCAL_MAGIC, number};
use crate::input::sniff::Signature;
use crate::input::zip::records::{DEFLATED, Description};
use crate::plan::charset;
use crate::plan::cut::MOST_TAGS;

/// A stream stays as it is if it gives more than these bytes, and this many more for each of its own.
const FREE_EXPANSION: usize = 4096;
const MOST_EXPANSION: usize = 200;
/// A stream is judged each time that it has given so much.
const STEP: usize = 256 << 10;
/// The plain bytes of a block, whatever its size is set to.
const PLAIN_BYTES: Range<usize> = 256 << 10..24 << 20;
/// In shorter blocks, the window that each must carry costs more than is gained.
const LEAST_TO_CARRY: usize = 16 << 10;
/// Bytes that only look like a header may be read as a few tokens.
const LEAST_UNFINISHED: usize = 64;
/// After so many such, the rest of a block is not searched.
const MOST_FALSE_STARTS: usize = 4096;
const LONGEST_GZIP_TEXT: usize = 4096;

pub struct Member {
    /// Where its header starts, and its bytes.
    pub header: usize,
    pub data: Range<usize>,
    pub inflated: Option<(Run, Vec<u8>)>,
}

#[derive(Default)]
pub struct Scan {
    pub members: Vec<Member>,
    /// Where the block must end, if it is not free to end anywhere.
    pub end: Option<usize>,
    /// What the members so far take in memory beyond their own bytes, and their tags.
    weight: usize,
    tags: usize,
    /// What streams may still give beyond their own limit. One that starts with zeros may make up for that later.
    credit: usize,
    /// Whether the stream at hand has started in an earlier block.
    is_resuming: bool,
}

/// What a header says.
struct Opening {
    length: usize,
    is_deflated: bool,
    is_gzip: bool,
    packed: Option<usize>,
}

/// RFC 1952. There is none if `bytes` end first.
fn gzip_header(bytes: &[u8]) -> Option<usize> {
    let (flags, mut length) = (*bytes.get(3)?, 10);
    if flags & 4 != 0 {
        length += 2 + number::<2>(bytes, length)? as usize;
    }
    for _ in 0..(flags & 0x18).count_ones() {
        let rest = bytes.get(length..)?;
        length += 1 + memchr::memchr(0, &rest[..rest.len().min(LONGEST_GZIP_TEXT)])?;
    }
    Some(length + usize::from(flags & 2)).filter(|&length| length <= bytes.len())
}

fn opening(bytes: &[u8]) -> Option<Opening> {
    if !bytes.starts_with(&LOCAL_MAGIC) {
        return gzip_header(bytes).map(|length| Opening { length, is_deflated: true, is_gzip: true, packed: None });
    }
    let local = Description::local(bytes)?;
    Some(Opening {
        length: local.length,
        is_deflated: local.method == DEFLATED && !local.is_encrypted(),
        is_gzip: false,
        packed: usize::try_from(local.packed).ok().filter(|&packed| packed > 0 || !local.has_descriptor()),
    })
}

/// Where the next header may start. Neither of the bytes that are looked for occurs in XML.
fn next_header(bytes: &[u8], from: usize) -> Option<usize> {
    let rest = bytes.get(from..)?;
    let start = memchr2_iter(0x1F, 3, rest).find_map(|at| match rest[at..] {
        [0x1F, 0x8B, 8, ..=0x1F, ..] => Some(at),
        [3, 4, ..] if rest[..at].ends_with(b"PK") => Some(at - 2),
        _ => None,
    });
    Some(from + start?)
}

impl Scan {
    /// Whether its streams are enough to give up the usual handling of the rest of so many bytes.
    fn is_worthwhile(&self, length: usize) -> bool {
        let streams = self.members.iter().filter(|member| member.inflated.is_some());
        let packed: usize = streams.map(|member| member.data.len()).sum();
        packed > 0 && (32 * packed >= length || self.members[0].header == 0)
    }

    /// Reads a stream from the start of `bytes`, up to a weight of `room`. Gives nothing for one that is better as it is.
    fn inflate(&mut self, parser: &mut Parser, bytes: &[u8], room: usize, takes_any: bool) -> Option<Stop> {
        let (credit, is_new) = (self.credit, !self.is_resuming);
        loop {
            let before = parser.plain().len();
            let stop = parser.read(bytes, room.min(parser.weight() + STEP));
            let (plain, packed) = (parser.plain(), parser.consumed());
            let is_dense =
                || !takes_any && before == 0 && plain.len() < packed + packed / 8 && charset::is_binary(plain);
            let excess =
                plain.len().saturating_sub(packed.saturating_mul(MOST_EXPANSION).saturating_add(FREE_EXPANSION));
            self.credit = credit.saturating_sub(excess);
            if packed == 0 || excess > if stop == Stop::Ended && is_new { 0 } else { credit } || is_dense() {
                return None;
            }
            self.tags += memchr::memchr_iter(b'<', &plain[before..]).count();
            if stop != Stop::Paused || parser.weight() >= room || self.tags > MOST_TAGS {
                return Some(stop);
            }
        }
    }
}

#[derive(Default)]
pub struct Scanner {
    /// For a stream that the last block has ended in.
    open: Option<Parser>,
    spent_credit: u64,
}

impl Scanner {
    /// Looks at the `bytes` for the next block, at this `offset`. If they are `full`, more may follow at once.
    pub fn scan(&mut self, bytes: &[u8], offset: u64, full: bool, block_bytes: usize) -> Scan {
        let earned = (offset + bytes.len() as u64).saturating_mul(MOST_EXPANSION as u64);
        let credit = earned.saturating_sub(self.spent_credit).min(1 << 30) as usize;
        let (mut scan, mut at, mut false_starts) = (Scan { credit, ..Scan::default() }, 0, 0);
        let (budget, may_carry) =
            (block_bytes.clamp(PLAIN_BYTES.start, PLAIN_BYTES.end), block_bytes >= LEAST_TO_CARRY);
        while scan.end.is_none() && false_starts < MOST_FALSE_STARTS {
            let carried = self.open.take();
            scan.is_resuming = carried.is_some();
            let Some(header) = (if carried.is_some() { Some(0) } else { next_header(bytes, at) }) else { break };
            let resumed =
                carried.as_ref().map(|_| Opening { length: 0, is_deflated: true, is_gzip: true, packed: None });
            // The next block starts with a member that this one has no room for, or does not see enough of.
            let may_wait = header > 0 && scan.weight > 0;
            let is_late = full && bytes.len() - header < STEP.min(bytes.len() / 4);
            if may_wait && (scan.weight + header + STEP / 4 >= budget || scan.tags > MOST_TAGS || is_late) {
                scan.end = Some(header);
                break;
            }
            let Some(opening) = resumed.or_else(|| opening(&bytes[header..])) else {
                (at, false_starts) = (header + 1, false_starts + 1);
                continue;
            };
            let (start, mut parser) = (header + opening.length, carried.unwrap_or_default());
            let room = budget.saturating_sub(scan.weight + start).max(STEP / 4);
            let stop = opening.is_deflated.then(|| scan.inflate(&mut parser, &bytes[start..], room, opening.is_gzip));
            match stop.flatten().filter(|&stop| stop == Stop::Ended || parser.consumed() >= LEAST_UNFINISHED) {
                Some(stop) => {
                    (at, scan.weight) = (start + parser.consumed(), scan.weight + parser.weight());
                    let (run, plain, rest) = parser.cut();
                    scan.members.push(Member { header, data: start..at, inflated: Some((run, plain)) });
                    if stop == Stop::Paused || stop == Stop::Starved && full && may_carry {
                        (scan.end, self.open) = (Some(at), Some(rest));
                    }
                }
                None => {
                    // A stored zip or gzip is looked into.
                    let is_packed =
                        matches!(Signature::of(&bytes[start..]), Some(Signature::Zip | Signature::Packed(_)));
                    let stated = opening.packed.filter(|_| !is_packed).unwrap_or(parser.consumed());
                    at = start.saturating_add(stated).min(bytes.len());
                    false_starts += usize::from(opening.is_gzip);
                    scan.members.extend((!opening.is_gzip).then_some(Member {
                        header,
                        data: start..at,
                        inflated: None,
                    }));
                }
            }
        }
        self.spent_credit += (credit - scan.credit) as u64;
        match scan.is_worthwhile(scan.end.unwrap_or(bytes.len())) {
            true => Scan { end: scan.end.or(Some(bytes.len())), ..scan },
            false => Scan { end: scan.end, ..Scan::default() },
        }
    }
}
