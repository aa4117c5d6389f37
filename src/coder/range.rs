//! A range coder with a 64-bit range, written 32 bits at a time. Bytes past the end read as zero.

use std::hint::select_unpredictable as select;

/// Probabilities are fractions of this.
pub const CERTAIN: u32 = 1 << 16;

/// Either end of the coder. A model written against it encodes and decodes, so the two cannot drift apart.
pub trait Channel {
    const DECODES: bool;

    /// Codes a bit whose chance of being set is `chance`, in `1..CERTAIN`. A decoder ignores `bit`.
    fn bit(&mut self, chance: u32, bit: bool) -> bool;
    /// Starts a choice among `total` units. A decoder gives a unit inside the chosen span.
    fn divide(&mut self, total: u32) -> u32;
    /// Ends the choice.
    fn choose(&mut self, start: u32, width: u32);
    /// Whether a decoder has read further than any encoder would have let it.
    fn overrun(&self) -> bool;

    /// Codes the low `count` bits of `number` as they are, and gives them after those of `leading`.
    #[inline(always)]
    fn raw_bits(&mut self, mut leading: u64, mut count: u32, number: u64) -> u64 {
        while count > 0 {
            let bits = count.min(16);
            count -= bits;
            let read = self.divide(1 << bits);
            let part = if Self::DECODES { read } else { (number >> count) as u32 & ((1 << bits) - 1) };
            self.choose(part, 1);
            leading = leading << bits | u64::from(part);
        }
        leading
    }
}

pub struct RangeEncoder {
    low: u64,
    range: u64,
    /// Whether `low` has overflowed into the words before it. It can do so once between words.
    carries: bool,
    out: Vec<u32>,
}

impl RangeEncoder {
    pub fn new() -> Self {
        RangeEncoder { low: 0, range: u64::MAX, carries: false, out: Vec::new() }
    }

    #[inline(always)]
    fn narrow(&mut self, skip: u64, range: u64) {
        let carry;
        (self.low, carry) = self.low.overflowing_add(skip);
        (self.range, self.carries) = (range, self.carries | carry);
        if range < 1 << 32 {
            self.settle();
            self.out.push((self.low >> 32) as u32);
            self.low <<= 32;
            self.range <<= 32;
        }
    }

    #[inline(always)]
    fn settle(&mut self) {
        let mut carries = std::mem::take(&mut self.carries);
        for word in self.out.iter_mut().rev() {
            (*word, carries) = word.overflowing_add(carries.into());
            if !carries {
                break;
            }
        }
    }

    /// Ends with the fewest bytes that name a point of the range.
    pub fn finish(mut self) -> Vec<u8> {
        let gap_to_round = |kept: usize| self.low.wrapping_neg() & (u64::MAX >> (8 * kept));
        let kept = (0..4).find(|&kept| gap_to_round(kept) < self.range).unwrap_or(4);
        let (point, carry) = self.low.overflowing_add(gap_to_round(kept));
        self.carries |= carry;
        self.settle();
        let mut bytes: Vec<u8> = self.out.iter().flat_map(|word| word.to_be_bytes()).collect();
        bytes.extend_from_slice(&point.to_be_bytes()[..kept]);
        bytes
    }
}

impl Channel for RangeEncoder {
    const DECODES: bool = false;

    #[inline(always)]
    fn bit(&mut self, chance: u32, bit: bool) -> bool {
        let bound = (self.range >> 16) * u64::from(chance);
        self.narrow(select(bit, 0, bound), select(bit, bound, self.range - bound));
        bit
    }

    #[inline(always)]
    fn divide(&mut self, total: u32) -> u32 {
        self.range /= u64::from(total);
        0
    }

    #[inline(always)]
    fn choose(&mut self, start: u32, width: u32) {
        self.narrow(self.range * u64::from(start), self.range * u64::from(width));
    }

    fn overrun(&self) -> bool {
        false
    }
}

pub struct RangeDecoder<'a> {
    offset: u64,
    range: u64,
    input: &'a [u8],
    at: usize,
}

impl<'a> RangeDecoder<'a> {
    pub fn new(input: &'a [u8]) -> Self {
        let mut decoder = RangeDecoder { offset: 0, range: u64::MAX, input, at: 0 };
        decoder.refill();
        decoder.refill();
        decoder
    }

    #[inline]
    fn refill(&mut self) {
        let rest = self.input.get(self.at..).unwrap_or_default();
        let word = rest.first_chunk().copied().unwrap_or_else(|| std::array::from_fn(|at| *rest.get(at).unwrap_or(&0)));
        self.offset = self.offset << 32 | u64::from(u32::from_be_bytes(word));
        self.at += 4;
    }

    #[inline(always)]
    fn narrow(&mut self, skip: u64, range: u64) {
        self.offset -= skip;
        self.range = range;
        if range < 1 << 32 {
            self.refill();
            self.range <<= 32;
        }
    }
}

impl Channel for RangeDecoder<'_> {
    const DECODES: bool = true;

    #[inline(always)]
    fn bit(&mut self, chance: u32, _: bool) -> bool {
        let bound = (self.range >> 16) * u64::from(chance);
        let bit = self.offset < bound;
        let (skip, range) = if bit { (0, bound) } else { (bound, self.range - bound) };
        self.narrow(skip, range);
        bit
    }

    #[inline(always)]
    fn divide(&mut self, total: u32) -> u32 {
        self.range /= u64::from(total);
        (self.offset / self.range).min(u64::from(total) - 1) as u32
    }

    #[inline(always)]
    fn choose(&mut self, start: u32, width: u32) {
        self.narrow(self.range * u64::from(start), self.range * u64::from(width));
    }

    fn overrun(&self) -> bool {
        self.at > self.input.len() + 8
    }
}
