//! Anchors are places that are picked by what they hold, so a passage has the same ones wherever it comes.

use wide::u8x16;

use crate::coder::simd::prefetch;

/// The bytes that an anchor's hash covers.
pub const SPAN: usize = 48;
/// One place in 2 to this power is an anchor, unless more are asked for.
pub const USUAL_SPARSENESS: u32 = 8;
const LEAST_GAP: usize = 24;
/// The places that are looked at together.
const STRIDE: usize = 64;
/// The bytes that pick an anchor lie far apart, since markup has few different short strings.
const PICKERS: [usize; 5] = [0, 7, 17, 30, 47];

#[derive(Clone, Copy)]
pub struct Anchor {
    pub at: usize,
    pub hash: u64,
}

fn hash(span: &[u8; SPAN]) -> u64 {
    const KEYS: [u64; 3] = [0x9E37_79B9_7F4A_7C15, 0xC2B2_AE3D_27D4_EB4F, 0xD6E8_FEB8_6659_FD93];
    let folded = |a: u64, b: u64| {
        let product = u128::from(a) * u128::from(b);
        product as u64 ^ (product >> 64) as u64
    };
    let words: [u64; 6] = std::array::from_fn(|word| u64::from_le_bytes(span.as_chunks().0[word]));
    let pairs = (0..3).map(|pair| folded(words[2 * pair] ^ KEYS[pair], words[2 * pair + 1] ^ KEYS[(pair + 1) % 3]));
    folded(pairs.fold(0, u64::wrapping_add), KEYS[0])
}

/// A bit for each of the first `STRIDE` places that is picked.
#[inline(always)]
fn picked(stretch: &[u8; STRIDE + SPAN], mask: u8x16) -> u64 {
    let mut places = 0;
    for start in [0, 16, 32, 48] {
        let mut sums = u8x16::ZERO;
        for picker in PICKERS {
            let bytes = stretch[start + picker..].first_chunk().copied().unwrap_or_default();
            sums = sums + sums + sums + u8x16::from_array(bytes);
        }
        places |= u64::from((sums & mask).simd_eq(u8x16::splat(0x5B) & mask).to_bitmask()) << start;
    }
    places
}

/// Those of `bytes`, in order, at about one place in 2^`sparseness`, which is at most the usual one.
pub fn find(bytes: &[u8], sparseness: u32) -> Vec<Anchor> {
    let (mask, mut next) = (u8x16::splat(((1u32 << sparseness) - 1) as u8), 0);
    let mut anchors = Vec::with_capacity(bytes.len() >> sparseness);
    for start in (0..bytes.len()).step_by(STRIDE) {
        let Some(stretch) = bytes[start..].first_chunk() else { break };
        let mut places = picked(stretch, mask);
        while places != 0 {
            let place = places.trailing_zeros() as usize % STRIDE;
            if let Some(span) = stretch[place..].first_chunk().filter(|_| start + place >= next) {
                anchors.push(Anchor { at: start + place, hash: hash(span) });
                next = start + place + LEAST_GAP;
            }
            places &= places - 1;
        }
    }
    anchors
}

const POSITION_BITS: u32 = 40;
const POSITION: u64 = (1 << POSITION_BITS) - 1;

/// The latest position of each anchor, as far as there is room. A slot has more bits of the hash, and the position's low ones.
pub struct Table {
    slots: Vec<u64>,
    /// The bits that picked a slot at first. Those that follow are in the slot, so the table can grow.
    first_bits: u32,
    bits: u32,
}

impl Table {
    pub fn new(bits: u32) -> Self {
        Table { slots: vec![0; 1 << bits], first_bits: bits, bits }
    }

    /// Doubles until it has 2^`bits` slots. Each time costs a bit of the check.
    pub fn grow(&mut self, bits: u32) {
        if let more @ 1.. = bits.saturating_sub(self.bits) {
            let mut slots = vec![0; 1 << bits];
            for (place, &slot) in self.slots.iter().enumerate().filter(|(_, slot)| **slot != 0) {
                slots[place << more | (slot << (self.bits - self.first_bits) >> (64 - more)) as usize] = slot;
            }
            (self.slots, self.bits) = (slots, bits);
        }
    }

    fn locate(&self, hash: u64) -> (usize, u64) {
        ((hash >> (64 - self.bits)) as usize, (hash << self.first_bits | 1 << POSITION_BITS) & !POSITION)
    }

    /// Where it came last, if that was before the position `now`.
    pub fn find(&self, hash: u64, now: u64) -> Option<u64> {
        let (place, check) = self.locate(hash);
        let (slot, distance) = (self.slots[place], now.wrapping_sub(self.slots[place]) & POSITION);
        now.checked_sub(distance).filter(|_| slot & !POSITION == check && distance > 0)
    }

    /// Adds the anchors of bytes that start at `position`.
    pub fn add(&mut self, anchors: &[Anchor], position: u64) {
        const FORESIGHT: usize = 16;
        for (index, anchor) in anchors.iter().enumerate() {
            if let Some(coming) = anchors.get(index + FORESIGHT) {
                prefetch(&self.slots, self.locate(coming.hash).0);
            }
            let (place, check) = self.locate(anchor.hash);
            self.slots[place] = check | (position + anchor.at as u64) & POSITION;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_passage_is_found_again_after_the_table_has_grown_and_past_a_terabyte() {
        let text =
            String::from_iter((0..3000u32).map(|row| format!("<row id='{}'/>", row.wrapping_mul(2_654_435_761))));
        let (anchors, start, mut table) = (find(text.as_bytes(), USUAL_SPARSENESS), (1 << 40) - 999, Table::new(16));
        assert!((100..600).contains(&anchors.len()), "{}", anchors.len());
        table.add(&anchors, start);
        table.grow(17);
        table.grow(20);
        let moved = find(&text.as_bytes()[5..], USUAL_SPARSENESS);
        let found =
            moved.iter().filter(|anchor| table.find(anchor.hash, 3 << 39) == Some(start + 5 + anchor.at as u64));
        assert!(found.count() * 100 >= moved.len() * 97);
    }
}
