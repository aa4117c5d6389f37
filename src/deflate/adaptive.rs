//! The two things that a record is made of: a bit that learns its odds, and a number made of such bits.

use crate::coder::range::{CERTAIN, Channel};

/// A bit forgets at the rate of one in this many.
const MEMORY: u32 = 1024;

#[derive(Clone, Copy)]
pub struct Bit {
    /// That of a 1, as a fraction of 2^32.
    chance: u32,
    seen: u32,
}

impl Default for Bit {
    fn default() -> Self {
        Bit { chance: 1 << 31, seen: 0 }
    }
}

impl Bit {
    #[inline(always)]
    pub fn code(&mut self, channel: &mut impl Channel, bit: bool) -> bool {
        let bit = channel.bit((self.chance >> 16).clamp(1, CERTAIN - 1), bit);
        let step = |gap: u32| if self.seen == MEMORY { gap / MEMORY } else { gap / (2 * self.seen + 3) * 2 };
        self.chance = if bit { self.chance + step(!self.chance) } else { self.chance - step(self.chance) };
        self.seen += u32::from(self.seen < MEMORY);
        bit
    }
}

/// Numbers lie below 2 to this power.
const WIDEST: usize = 28;

/// For the number plus one: its bits after the first in unary, two more of them that are learned, and the rest raw.
#[derive(Clone, Default)]
pub struct Number {
    is_wider: [Bit; WIDEST],
    leading: [[Bit; 3]; WIDEST + 1],
}

impl Number {
    pub fn code(&mut self, channel: &mut impl Channel, number: usize) -> usize {
        let (stated, mut width) = (number + 1, 0);
        while width < WIDEST && self.is_wider[width].code(channel, stated >> width > 1) {
            width += 1;
        }
        let (raw, mut leading) = (width.saturating_sub(2), 1);
        for place in (raw..width).rev() {
            leading =
                2 * leading + usize::from(self.leading[width][leading - 1].code(channel, stated >> place & 1 == 1));
        }
        channel.raw_bits(leading as u64, raw as u32, stated as u64) as usize - 1
    }
}
