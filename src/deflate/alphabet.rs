//! Deflate's symbols and canonical codes.

use super::{Coding, Token};

pub const LITERALS: usize = 288;
pub const DISTANCES: usize = 32;
pub const LENGTH_CODES: usize = 19;
pub const END: usize = 256;
pub const LONGEST_CODE: usize = 15;
/// The order in which a header states the lengths of the spelling's codes.
pub const SPELLING_ORDER: [usize; LENGTH_CODES] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
/// The spelling's symbols from this one on repeat a length. Each has its least count, and its extra bits.
pub const FIRST_REPEAT: u8 = 16;
pub const REPEATS: [(usize, u32); 3] = [(3, 2), (3, 3), (11, 7)];

/// A symbol, its extra bits, and how many those are.
pub type Spelled = (usize, u32, u32);

/// Lengths and distances have the same scheme: after the first `2 << fine` values, each power of two has `1 << fine` symbols.
#[inline(always)]
fn graded(value: u32, fine: u32) -> Spelled {
    let bits = (value | 1 << fine).ilog2() - fine;
    (((bits << fine) + (value >> bits)) as usize, value & ((1 << bits) - 1), bits)
}

/// The least value of such a symbol, and its number of extra bits.
#[inline(always)]
pub fn ungraded(symbol: u32, fine: u32) -> (u32, u32) {
    let bits = (symbol >> fine).saturating_sub(1);
    ((symbol - (bits << fine)) << bits, bits)
}

impl Token {
    #[inline(always)]
    pub(super) fn spelled_length(self) -> Spelled {
        let (symbol, extra, bits) = if self.length == 258 { (28, 0, 0) } else { graded(self.size() as u32 - 3, 2) };
        (END + 1 + symbol, extra, bits)
    }

    #[inline(always)]
    pub(super) fn spelled_distance(self) -> Spelled {
        graded(u32::from(self.distance) - 1, 1)
    }
}

impl Coding {
    pub(super) fn lengths(&self) -> [u8; LITERALS + DISTANCES] {
        let fixed = |symbol: usize| match symbol {
            144..END => 9,
            END..280 => 7,
            LITERALS.. => 5,
            _ => 8,
        };
        if let Coding::Dynamic(trees) = self { trees.lengths } else { std::array::from_fn(fixed) }
    }
}

/// The code of each symbol, with its first bit lowest. There are none if the `lengths` ask for more than there are.
pub fn codes(lengths: &[u8]) -> Option<Vec<u16>> {
    let (mut counts, mut next) = ([0u32; LONGEST_CODE + 1], [0u32; LONGEST_CODE + 2]);
    lengths.iter().for_each(|&length| counts[usize::from(length)] += 1);
    for length in 1..=LONGEST_CODE {
        next[length + 1] = Some(next[length] + counts[length]).filter(|&end| end <= 1 << length)? << 1;
    }
    let code = |&length: &u8| {
        next[usize::from(length)] += 1;
        ((next[usize::from(length)] - 1).reverse_bits() >> 16 >> (16 - length)) as u16
    };
    Some(lengths.iter().map(code).collect())
}
