//! What is left of a damaged file, as a stream in which zeros stand for what is lost.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::ops::Range;

use crate::frame::copied::stores::Bytes;
use crate::frame::listing::{Entry, Listing};
use crate::frame::salvage::{Loss, Piece, Salvager};
use crate::input::tar::RECORD;

/// The gaps may take these bytes, and this many more for each byte of the file. A header could claim any offset.
const FREE_ZEROS: u64 = 4 << 30;
const ZEROS_PER_BYTE: u64 = 2000;

/// What the index says of the members of a tar.
#[derive(Clone, Copy, PartialEq)]
enum Listed {
    Unknown,
    NoMemberInBlock,
    FirstMemberAt(u64),
}

pub fn add_loss(losses: &mut Vec<Loss>, loss: Loss) {
    let joined = losses.pop_if(|last| last.end == Some(loss.start) && loss.end.is_some());
    losses.push(Loss { start: joined.unwrap_or(loss).start, ..loss });
}

/// It ends at each loss of unknown length, until it is told to `resume`.
pub struct Filled<'a, R> {
    pub salvager: Salvager<'a, R>,
    /// The block at hand, how much of it has been read, and its gaps after that.
    block: Bytes,
    read: usize,
    gaps: VecDeque<(Range<usize>, Loss)>,
    /// Those of the gap at hand that are yet to be read, and those of all gaps.
    zeros: u64,
    all_zeros: u64,
    pub position: u64,
    pub losses: Vec<Loss>,
    listed: Listed,
    /// The members that the index names, from the last block on.
    entries: VecDeque<Entry>,
    is_paused: bool,
    /// Whether a gap was too long to fill, and so has ended the stream.
    pub has_given_up: bool,
}

impl<'a, R: Read> Filled<'a, R> {
    pub fn new(salvager: Salvager<'a, R>) -> Self {
        Filled {
            salvager,
            block: Bytes::default(),
            read: 0,
            gaps: VecDeque::new(),
            zeros: 0,
            all_zeros: 0,
            position: 0,
            losses: Vec::new(),
            listed: Listed::Unknown,
            entries: VecDeque::new(),
            is_paused: false,
            has_given_up: false,
        }
    }

    /// Says whether it had only paused.
    pub fn resume(&mut self) -> bool {
        std::mem::take(&mut self.is_paused)
    }

    /// Whether any byte from `start` up to the position is lost.
    pub fn has_lost_since(&self, start: u64) -> bool {
        let mut recent = self.losses.iter().rev().take_while(|loss| loss.end.unwrap_or(loss.start) > start);
        start < self.position && recent.any(|loss| loss.end.is_some() && loss.start < self.position)
    }

    /// Whether a header at `start` may be that of a tar inside a member.
    pub fn rules_out_member_at(&mut self, start: u64) -> bool {
        let loss_end = self.losses.last().and_then(|loss| loss.end).unwrap_or(0);
        // The loss may have cut that member's own header, and then this is its content.
        let is_doubtful = |first: u64| first < loss_end && (1..RECORD as u64).contains(&start.wrapping_sub(loss_end));
        if matches!(self.listed, Listed::FirstMemberAt(first) if is_doubtful(first)) {
            self.listed = Listed::NoMemberInBlock;
        }
        match self.listed {
            Listed::Unknown => false,
            Listed::NoMemberInBlock => true,
            Listed::FirstMemberAt(first) => start < first,
        }
    }

    /// The next member that the index names, if it starts between `from` and the position.
    pub fn take_entry(&mut self, from: u64) -> Option<Entry> {
        self.entries.drain(..self.entries.partition_point(|entry| entry.headers.start < from));
        self.entries.front().filter(|entry| entry.headers.start <= self.position)?;
        self.entries.pop_front()
    }

    fn note(&mut self, listing: Option<Listing>) {
        self.entries.retain(|entry| entry.headers.end >= self.position);
        self.listed = match &listing {
            Some(listing) => Listed::FirstMemberAt(listing.covers.start),
            None if self.listed == Listed::Unknown => Listed::Unknown,
            None => Listed::NoMemberInBlock,
        };
        self.entries.extend(listing.into_iter().flat_map(|listing| listing.entries));
    }

    fn read_block(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = (&self.block[self.read..]).read(buffer)?;
        self.read += count;
        while self.gaps.front().is_some_and(|(gap, _)| gap.start < self.read) {
            self.gaps.pop_front().into_iter().for_each(|(_, loss)| add_loss(&mut self.losses, loss));
        }
        Ok(count)
    }

    fn take(&mut self, piece: Piece) {
        match piece {
            Piece::Read { bytes, gaps, listing, starts_frame } => {
                (self.block, self.read, self.gaps) = (bytes, 0, gaps.into());
                if starts_frame {
                    (self.listed, self.entries) = (Listed::Unknown, VecDeque::new());
                }
                self.note(listing);
            }
            Piece::Lost(loss, listing) => {
                self.note(listing);
                let zeros = loss.end.map_or(0, |end| end - loss.start);
                let most = self.salvager.consumed().saturating_mul(ZEROS_PER_BYTE).saturating_add(FREE_ZEROS);
                self.all_zeros = self.all_zeros.saturating_add(zeros);
                self.has_given_up = self.all_zeros > most;
                self.zeros = if self.has_given_up { 0 } else { zeros };
                self.is_paused = loss.end.is_none();
                add_loss(&mut self.losses, loss);
            }
        }
    }
}

impl<R: Read> Read for Filled<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = match self.zeros {
                0 => self.read_block(buffer)?,
                zeros => io::repeat(0).take(zeros).read(buffer)?,
            };
            self.zeros = self.zeros.saturating_sub(count as u64);
            self.position += count as u64;
            if count > 0 || buffer.is_empty() || self.is_paused || self.has_given_up {
                return Ok(count);
            }
            let Some(piece) = self.salvager.next()? else { return Ok(0) };
            self.take(piece);
        }
    }
}
