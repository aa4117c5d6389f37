//! The quick way through a name. Once its start has often gone on in one way, a single decision codes the next byte.

use crate::coder::range::{CERTAIN, Channel};
use crate::format::hash;

const SLOTS: usize = 1 << 10;
const SETTLED: u16 = 24;
const LONGEST_STREAK: u16 = 8000;

#[derive(Clone, Copy, Default)]
struct Slot {
    start: u32,
    streak: u16,
    byte: u8,
    /// Whether it has gone on in another way after it had settled. It then stays with the mixers.
    forks: bool,
}

pub struct Names(Vec<Slot>);

impl Names {
    pub fn new() -> Self {
        Names(vec![Slot::default(); SLOTS])
    }

    /// Gives the byte after `start` if it is the settled one. Otherwise it is still to be coded.
    #[inline(always)]
    pub fn code<C: Channel>(&self, channel: &mut C, start: u32, byte: u8) -> Option<u8> {
        let slot = self.0[hash::reduce(start, SLOTS)];
        let settled = slot.start == start && slot.streak >= SETTLED && !slot.forks;
        (settled && !channel.bit(CERTAIN / (8 * u32::from(slot.streak)), byte != slot.byte)).then_some(slot.byte)
    }

    #[inline(always)]
    pub fn learn(&mut self, start: u32, byte: u8) {
        let slot = &mut self.0[hash::reduce(start, SLOTS)];
        *slot = match slot.start == start {
            true if slot.byte == byte => Slot { streak: (slot.streak + 1).min(LONGEST_STREAK), ..*slot },
            same => Slot { start, streak: 0, byte, forks: same && (slot.forks || slot.streak >= SETTLED) },
        };
    }
}
