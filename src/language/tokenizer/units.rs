//! Numbers short texts, each with the flags of a token, and counts them.

use std::ops::{Index, IndexMut};

use crate::base::window::WINDOW;
use crate::coder::simd::prefetch;

/// Text that is made to collide slows no search for longer than so many slots. It is then listed twice.
const MOST_PROBES: usize = 64;

#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct Unit {
    /// Its first bytes, and then zeros.
    head: [u8; WINDOW],
    /// Where its text is, if the head does not hold all of it.
    start: u32,
    hash: u32,
    pub count: u32,
    length: u8,
    pub flags: u8,
}

pub struct Units {
    list: Vec<Unit>,
    /// For each slot a unit's number plus one, or 0.
    slots: Vec<u32>,
    long_texts: Vec<u8>,
}

/// A text to look for, which is ready to be compared.
#[derive(Clone, Copy, Default)]
pub struct Sought<'a> {
    pub text: &'a [u8],
    head: [u64; 2],
    hash: u32,
    pub flags: u8,
}

impl<'a> Sought<'a> {
    /// The first `length` bytes of `text`. It is quicker if more follow.
    #[inline(always)]
    pub fn new(text: &'a [u8], length: usize, flags: u8) -> Self {
        const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
        static KEPT: [u128; WINDOW + 1] = {
            let (mut kept, mut length) = ([u128::MAX; WINDOW + 1], 0);
            while length < WINDOW {
                kept[length] = (1 << (8 * length)) - 1;
                length += 1;
            }
            kept
        };
        let padded = || text.iter().rev().fold(0, |head, &byte| head << 8 | u128::from(byte));
        let head =
            text.first_chunk().map_or_else(padded, |&bytes| u128::from_le_bytes(bytes)) & KEPT[length.min(WINDOW)];
        let (text, head) = (&text[..length], [head as u64, (head >> 64) as u64]);
        let tail = text.last_chunk::<WINDOW>().map_or(0, |&tail| u128::from_le_bytes(tail));
        let rest = (tail as u64).rotate_left(23) ^ (tail >> 64) as u64 ^ (length as u64) << 3 ^ u64::from(flags);
        let high = (head[1].rotate_left(11) ^ rest).wrapping_mul(ODD);
        Sought { text, head, hash: ((high.rotate_left(29) ^ head[0]).wrapping_mul(ODD) >> 40) as u32, flags }
    }
}

impl Units {
    pub fn new() -> Self {
        Units { list: Vec::new(), slots: vec![0; 1 << 12], long_texts: Vec::new() }
    }

    pub fn len(&self) -> u32 {
        self.list.len() as u32
    }

    pub fn text(&self, id: u32) -> &[u8] {
        let unit = &self[id];
        unit.head
            .get(..unit.length.into())
            .unwrap_or_else(|| &self.long_texts[unit.start as usize..][..unit.length.into()])
    }

    pub fn sought(&self, id: u32) -> Sought<'_> {
        let (unit, text) = (&self[id], self.text(id));
        Sought::new(if text.len() < WINDOW { &unit.head } else { text }, text.len(), unit.flags)
    }

    /// Starts loading what `find` will need for each, so that their cache misses overlap.
    #[inline(always)]
    pub fn expect(&self, all: &[Sought<'_>]) {
        let slot = |sought: &Sought<'_>| sought.hash as usize & (self.slots.len() - 1);
        all.iter().for_each(|sought| prefetch(&self.slots, slot(sought)));
        all.iter().for_each(|sought| prefetch(&self.list, self.slots[slot(sought)].saturating_sub(1) as usize));
    }

    /// Its number, or else a slot for it.
    #[inline(always)]
    pub fn find(&self, sought: &Sought<'_>) -> Result<u32, usize> {
        let (&Sought { text, head, hash, flags }, mask) = (sought, self.slots.len() - 1);
        for slot in (hash as usize..hash as usize + MOST_PROBES).map(|slot| slot & mask) {
            let id = self.slots[slot].checked_sub(1).ok_or(slot)?;
            let (unit, theirs) = (&self[id], u128::from_le_bytes(self[id].head));
            let has_head = (theirs as u64 == head[0]) & ((theirs >> 64) as u64 == head[1]);
            if has_head & (unit.length == text.len() as u8) & (unit.flags == flags)
                && (text.len() <= WINDOW || self.text(id) == text)
            {
                return Ok(id);
            }
        }
        Err(hash as usize & mask)
    }

    /// Counts it so many `times` more, and gives its number.
    #[inline(always)]
    pub fn add(&mut self, sought: &Sought<'_>, times: u32) -> u32 {
        let id = self.find(sought).unwrap_or_else(|slot| self.insert(slot, sought));
        self[id].count += times;
        id
    }

    #[inline(never)]
    fn insert(&mut self, slot: usize, &Sought { text, head, hash, flags }: &Sought<'_>) -> u32 {
        let (start, head) = (self.long_texts.len() as u32, bytemuck::cast(head.map(u64::to_le_bytes)));
        if text.len() > WINDOW {
            self.long_texts.extend_from_slice(text);
        }
        self.list.push(Unit { head, start, hash, count: 0, length: text.len() as u8, flags });
        self.slots[slot] = self.len();
        if 3 * self.list.len() > self.slots.len() {
            self.slots = vec![0; 4 * self.slots.len()];
            let mask = self.slots.len() - 1;
            for (unit, first) in (1..).zip(self.list.iter().map(|unit| unit.hash as usize)) {
                let free = (first..first + MOST_PROBES).find(|slot| self.slots[slot & mask] == 0);
                self.slots[free.unwrap_or(first) & mask] = unit;
            }
        }
        self.len() - 1
    }
}

impl Index<u32> for Units {
    type Output = Unit;

    #[inline(always)]
    fn index(&self, id: u32) -> &Unit {
        &self.list[id as usize]
    }
}

impl IndexMut<u32> for Units {
    #[inline(always)]
    fn index_mut(&mut self, id: u32) -> &mut Unit {
        &mut self.list[id as usize]
    }
}
