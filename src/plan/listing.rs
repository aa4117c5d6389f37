//! Follows a tar from block to block, to list the members whose headers end in each.

use std::io::{self, ErrorKind, Read};

use super::level::Level;
use crate::coder::CoderId::{Light, Mix, Zstd};
use crate::frame::listing::{Entry, Listing};
use crate::input::tar::{self, Tar};

/// A whole tar that is shorter is decoded in no time, and gets no listing.
pub const LEAST_LISTED: usize = 256 << 10;
/// Names may add this percent to their block, and these bytes.
const MOST_PERCENT: usize = 3;
const FREE_BYTES: usize = 200;
const LONGEST_HEADERS: usize = 4 << 20;

#[derive(Default)]
pub struct TarFollower {
    /// Where the next member's headers start, unless the input is no tar, or is one no longer.
    next: Option<u64>,
    /// The bytes from there on, if the last block has ended inside those headers.
    held: Vec<u8>,
}

impl TarFollower {
    /// The listing for a block of these `bytes` at this `offset`, if it needs one. The first block of a tar always does.
    pub fn follow(&mut self, bytes: &[u8], offset: u64) -> Option<Listing> {
        if offset == 0 && tar::is_header(bytes) {
            self.next = Some(0);
        }
        let (start, mut held) = (self.next?, std::mem::take(&mut self.held));
        let mut listing = Listing { covers: start..start, ends_in_zeros: false, entries: Vec::new(), hashes: None };
        while let Some(next) = self.next
            && let Some(rest) = usize::try_from(next + held.len() as u64 - offset).ok().and_then(|at| bytes.get(at..))
        {
            let mut tar = Tar::default();
            match tar.next(&mut Read::chain(&held[..], rest)) {
                Ok(member) if member.as_ref().is_none_or(|member| member.size < Some(1 << 60)) => {
                    let entry = member.map(|member| Entry { member, headers: next..next + tar.headers_length });
                    listing.covers.end = entry.as_ref().map_or(next + tar.headers_length, Entry::end);
                    (self.next, listing.ends_in_zeros) = (Some(listing.covers.end), entry.is_none());
                    listing.entries.extend(entry);
                    held.clear();
                }
                Err(error) if error.kind() == ErrorKind::UnexpectedEof && held.len() < LONGEST_HEADERS => {
                    self.held = [&held[..], rest].concat();
                    break;
                }
                _ => self.next = None,
            }
        }
        (offset == 0 || !listing.covers.is_empty()).then_some(listing)
    }
}

/// The payload of the section for a block of `block_size` stored bytes. Hashes are of no use if the block is `alone`.
pub fn section(listing: &Listing, block_size: usize, alone: bool, level: &Level) -> io::Result<Option<Vec<u8>>> {
    let coders: &[_] = if level.is_plain() { &[Zstd] } else { &[Light, Mix] };
    let named = listing.with_names(&Vec::from_iter(coders.iter().map(|&coder| level.recipe(coder))))?;
    let hashed = listing.with_hashes();
    let most = (FREE_BYTES + block_size * MOST_PERCENT / 100).max(if alone { 0 } else { hashed.len() });
    Ok(named.filter(|named| named.len() <= most).or((!alone).then_some(hashed)))
}
