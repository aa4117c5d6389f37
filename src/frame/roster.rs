//! Says which members of a tar may start in a block, at about a byte for each. A reader of one member then decodes few blocks.
//!
//! ```text
//! roster = [first:number count:number step:number*]
//! ```
//!
//! An empty one says that the members from here on are not known.

use crate::format::limits::MOST_FIELDS;
use crate::format::wire::{Reader, put_number};

/// The range of hashes for each member, and for all. About one name in the first number is taken for a member's.
const SPREAD: u64 = 64;
const LEAST_RANGE: u64 = 1 << 14;

pub struct Roster {
    /// Where the headers of the first such member start, in the frame's bytes.
    pub first: u64,
    hashes: Vec<u64>,
}

/// `tar` takes `./a` and `a` for one name.
fn bare(mut name: &[u8]) -> &[u8] {
    while let Some(rest) = name.strip_prefix(b"./") {
        name = rest;
    }
    name
}

pub fn hash(name: &[u8]) -> u32 {
    crc32fast::hash(bare(name))
}

fn reduced(hash: u32, count: usize) -> u64 {
    u64::from(hash) % LEAST_RANGE.max(SPREAD * count as u64)
}

impl Roster {
    pub fn to_bytes(first: u64, hashes: &[u32]) -> Vec<u8> {
        let mut sorted: Vec<u64> = hashes.iter().map(|&hash| reduced(hash, hashes.len())).collect();
        sorted.sort_unstable();
        let steps = sorted.iter().zip([&0].into_iter().chain(&sorted)).map(|(hash, before)| hash - before);
        let mut out = Vec::new();
        [first, hashes.len() as u64].into_iter().chain(steps).for_each(|number| put_number(&mut out, number));
        if out.len() < MOST_FIELDS - 16 { out } else { Vec::new() }
    }

    pub fn read(bytes: &[u8]) -> Option<Self> {
        let (mut bytes, mut hash) = (Reader(bytes), 0u64);
        let (first, count) = (bytes.number().ok()?, bytes.size(bytes.0.len()).ok()?);
        let next = |_| {
            hash = hash.checked_add(bytes.number().ok()?)?;
            Some(hash)
        };
        Some(Roster { first, hashes: (0..count).map(next).collect::<Option<_>>()? })
    }

    pub fn count(&self) -> usize {
        self.hashes.len()
    }

    pub fn may_have(&self, name: &[u8]) -> bool {
        self.hashes.binary_search(&reduced(hash(name), self.hashes.len())).is_ok()
    }
}
