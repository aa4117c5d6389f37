//! Follows a tar from block to block, to list the members whose bytes start in each.

use std::io::ErrorKind;

use crate::base::tar::{self, Tar};
use crate::frame::roster::{self, Roster};

#[derive(Default)]
pub struct RosterWriter {
    /// Where the next member's headers start, unless the input is no tar, or is one no longer.
    next: Option<u64>,
    /// The bytes from there on, if the last block has ended inside those headers.
    held: Vec<u8>,
}

impl RosterWriter {
    /// The roster for a block of these `bytes` at this `offset`, if it needs one.
    pub fn follow(&mut self, bytes: &[u8], offset: u64) -> Option<Vec<u8>> {
        if offset == 0 && tar::is_header(bytes) {
            self.next = Some(0);
        }
        let (mut next, mut first, mut hashes) = (self.next?, None, Vec::new());
        let mut held = std::mem::take(&mut self.held);
        while let Some(rest) = usize::try_from(next + held.len() as u64 - offset).ok().and_then(|at| bytes.get(at..)) {
            let mut tar = Tar::new(std::io::Read::chain(&held[..], rest));
            match tar.next() {
                Ok(Some(member)) => {
                    hashes.push(roster::hash(&member.name));
                    first.get_or_insert(next);
                    next = next.saturating_add(tar.member_end()).min(1 << 62);
                }
                Ok(None) => next += tar.member_end(),
                Err(error) if error.kind() == ErrorKind::UnexpectedEof && held.len() < 4 << 20 => {
                    self.held = [&held[..], rest].concat();
                    break;
                }
                Err(_) => {
                    self.next = None;
                    return Some(Vec::new());
                }
            }
            held.clear();
        }
        self.next = Some(next);
        // The first block says that the frame has rosters.
        first.or((offset == 0).then_some(0)).map(|first| Roster::to_bytes(first, &hashes))
    }
}
