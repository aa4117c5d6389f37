//! A quick model for streams of large, noisy integers, such as the steps between coordinates. Little can be told of such
//! a number but its length in bits, so that and two more bits are modelled, and the rest is written as it is.

use crate::coder::logistic::{squash, stretch};
use crate::coder::range::Channel;

const LENGTH_BITS: u32 = 7;
const MODELLED_BITS: u32 = 2;
/// Lengths from this on take a second walk.
const SHORT_LENGTHS: u32 = 31;
const ROW: usize = 1 << LENGTH_BITS;

pub struct Magnitudes {
    /// For each value of a context, a chance for each decision of a walk.
    by_last: Vec<[u16; ROW]>,
    by_typical: Vec<[u16; ROW]>,
    last: usize,
    /// A running mean of the lengths, in 16ths.
    typical: usize,
}

impl Magnitudes {
    pub fn new() -> Self {
        Magnitudes {
            by_last: vec![[0x8000; ROW]; 2 * 65],
            by_typical: vec![[0x8000; ROW]; 2 * 65],
            last: 0,
            typical: 0,
        }
    }

    /// Codes the low `bits` of `value` with the chances from `first` on in two rows, and gives them.
    #[inline(always)]
    fn walk<C: Channel>(&mut self, channel: &mut C, rows: [usize; 2], first: usize, bits: u32, value: u32) -> u32 {
        let (one, other, mut node) = (&mut self.by_last[rows[0]], &mut self.by_typical[rows[1]], 1);
        for shift in (0..bits).rev() {
            let chances = [&mut one[(first + node) % ROW], &mut other[(first + node) % ROW]];
            let bit =
                channel.bit(squash((stretch(*chances[0]) + stretch(*chances[1])) * 9 / 16), value >> shift & 1 == 1);
            for chance in chances {
                *chance = std::hint::select_unpredictable(bit, *chance + (!*chance >> 6), *chance - (*chance >> 6));
            }
            node = node << 1 | usize::from(bit);
        }
        node as u32 - (1 << bits)
    }

    #[inline(always)]
    pub fn code<C: Channel>(&mut self, channel: &mut C, number: u64) -> u64 {
        let (actual, rows) = (64 - number.leading_zeros(), [self.last, self.typical / 16]);
        let mut length = self.walk(channel, rows, 0, 5, actual.min(SHORT_LENGTHS));
        if length == SHORT_LENGTHS {
            length = (length + self.walk(channel, rows, 32, 6, actual.wrapping_sub(SHORT_LENGTHS))).min(64);
        }
        (self.last, self.typical) = (length as usize, (self.typical * 3 + length as usize * 16) / 4);
        if length < 2 {
            return length.into();
        }
        let modelled = (length - 1).min(MODELLED_BITS);
        let noise = length - 1 - modelled;
        let top = self.walk(channel, [65 + length as usize; 2], 0, modelled, (number >> noise) as u32);
        channel.raw_bits(u64::from(1 << modelled | top), noise, number)
    }
}
