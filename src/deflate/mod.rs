//! Takes a deflate stream (RFC 1951) apart into its plain bytes and a small record of how they were packed, and rebuilds
//! the same bits from the two.

pub mod adaptive;
mod alphabet;
mod huffman;
pub mod matcher;
pub mod parse;
pub mod record;
#[cfg(test)]
mod tests;
mod tokens;
mod trees;
mod write;

use alphabet::{DISTANCES, LENGTH_CODES, LITERALS};

/// How far back a match may lie.
pub const WINDOW: usize = 32 << 10;
const SHORTEST_MATCH: usize = 3;
const LONGEST_MATCH: usize = 258;
/// A longer block is cut into segments, so that neither end holds more tokens than this to write them.
const MOST_TOKENS: usize = 1 << 17;

/// A literal, or a match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Token {
    length: u16,
    distance: u16,
}

impl Token {
    const LITERAL: Token = Token { length: 1, distance: 0 };
    /// Stands for a length of 258 that is written as 227 + 31, and not with its own code.
    const ROUNDABOUT: u16 = 259;

    fn new(length: usize, distance: usize) -> Self {
        Token { length: length as u16, distance: distance as u16 }
    }

    #[inline(always)]
    fn size(self) -> usize {
        usize::from(self.length).min(LONGEST_MATCH)
    }
}

/// All that the header of a dynamic block says, as it says it.
#[derive(Clone, Debug, PartialEq)]
pub struct Trees {
    /// The bits of each literal's or length's code, and then of each distance's.
    lengths: [u8; LITERALS + DISTANCES],
    /// How many of either are stated.
    stated: [usize; 2],
    /// The symbols that spell the stated lengths, each with its extra bits.
    spelling: Vec<(u8, u8)>,
    /// The bits of those symbols' codes, and how many of them are stated.
    spelling_lengths: [u8; LENGTH_CODES],
    spelling_stated: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Coding {
    /// With the bits that fill the byte of its header.
    Stored {
        padding: u8,
    },
    Fixed,
    Dynamic(Box<Trees>),
}

/// A block, or a part of one. A stored block is always whole.
#[derive(Clone, Debug, PartialEq)]
pub struct Segment {
    coding: Coding,
    is_final: bool,
    /// Whether it has its block's header, and its end.
    opens: bool,
    closes: bool,
    tokens: Vec<Token>,
    /// The plain bytes that it stands for.
    size: usize,
}

/// A stream, or a part of one that can be rebuilt alone. Its plain bytes start with the window that it looks back into.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Run {
    /// The bits of its first byte that belong to the run before: how many, and which.
    lead: (u8, u8),
    pub window: usize,
    segments: Vec<Segment>,
    /// The bits that fill the last byte, if the stream ends here. Otherwise an unfinished byte is left to what follows.
    padding: u8,
}
