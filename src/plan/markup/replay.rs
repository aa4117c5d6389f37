//! Finds stretches of text that have come before. Their constructs and values are then copied, and not read again.

use crate::coder::simd::bytes::{Bytes, WIDTH};

/// A stretch is known by so many bytes. Fewer would often be all indentation and names.
const KEY: usize = 2 * WIDTH;
const MOST_SLOTS: usize = 1 << 15;
/// A look costs about a third of what reading a construct does. Once looks have failed so often, only one construct in so
/// many gets one.
const MOST_CREDIT: i32 = 2048;
const GAIN: i32 = 3;
const SPARSE: usize = 16;

/// Where a construct starts, and how many values come before it.
#[derive(Clone, Copy)]
pub struct Mark {
    pub at: u32,
    pub values: u32,
}

pub struct Repeats {
    /// For a hash of the text at a construct, its place in the sequence.
    slots: Vec<u32>,
    credit: i32,
}

impl Repeats {
    pub fn new(text: &[u8]) -> Self {
        Repeats { slots: vec![0; (text.len() / 256).next_power_of_two().min(MOST_SLOTS)], credit: MOST_CREDIT }
    }

    /// An earlier construct whose text starts as that `at` the next one does. There are `marks` for all so far.
    #[inline(always)]
    pub fn find(&mut self, lanes: impl Bytes, text: &[u8], at: usize, marks: &[Mark]) -> Option<usize> {
        if self.credit <= 0 && !marks.len().is_multiple_of(SPARSE) {
            return None;
        }
        let ours = text[at..].first_chunk::<KEY>()?;
        let mix = |hash: u64, word: &[u8; 8]| hash.rotate_left(7) ^ u64::from_le_bytes(*word);
        let hash = ours.as_chunks().0.iter().fold(0, mix).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40;
        let slot = hash as usize & (self.slots.len() - 1);
        let earlier = std::mem::replace(&mut self.slots[slot], marks.len() as u32) as usize;
        self.credit = (self.credit - 1).max(0);
        let (ours, theirs) =
            (ours.as_chunks().0, text[marks.get(earlier)?.at as usize..].first_chunk::<KEY>()?.as_chunks().0);
        (lanes.matching(&ours[0], &theirs[0]) & lanes.matching(&ours[1], &theirs[1]) == u32::MAX).then_some(earlier)
    }

    pub fn note_copied(&mut self, constructs: usize) {
        self.credit = (self.credit + GAIN * constructs.min(MOST_CREDIT as usize) as i32).min(MOST_CREDIT);
    }
}

/// Whether the first `length` bytes of two texts agree, of which so many are `known` to. That count is raised.
#[inline(always)]
pub fn agree(lanes: impl Bytes, ours: &[u8], theirs: &[u8], length: usize, known: &mut usize) -> bool {
    while *known < length {
        let Some((ours, theirs)) = ours[*known..].first_chunk().zip(theirs[*known..].first_chunk()) else {
            return false;
        };
        let same = lanes.matching(ours, theirs).trailing_ones() as usize;
        *known += same;
        if same < WIDTH {
            break;
        }
    }
    *known >= length
}
