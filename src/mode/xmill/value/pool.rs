//! The different values of a block, each with a number. Codecs then compare numbers, and index tables by them.

use crate::coder::simd::bytes::{ByteWork, Bytes, WIDTH, Wide};
use crate::coder::simd::{Kernels, prefetch};
use crate::xml::Span;

/// So many slots are loading at once.
const BATCH: usize = 128;
/// A text starts with a slot for so many of its bytes.
const BYTES_PER_SLOT: usize = 128;

/// Equal values have equal ids. The empty value has 0.
pub struct Pool<'a> {
    text: &'a [u8],
    spans: Vec<Span>,
}

impl<'a> Pool<'a> {
    #[inline(always)]
    pub fn get(&self, id: u32) -> &'a [u8] {
        self.span(id).of(self.text)
    }

    #[inline(always)]
    pub fn span(&self, id: u32) -> Span {
        self.spans[id as usize]
    }

    pub fn text(&self) -> &'a [u8] {
        self.text
    }

    /// All its ids are below this.
    pub fn bound(&self) -> usize {
        self.spans.len()
    }
}

/// Fills a pool with stretches of one text.
pub struct Interner<'a> {
    pub pool: Pool<'a>,
    /// A hash above an id, or 0. At most half are taken.
    slots: Vec<u64>,
}

#[inline(always)]
fn window(text: &[u8], at: u32) -> Option<&Wide> {
    text.get(at as usize..at as usize + WIDTH)?.first_chunk()
}

#[inline(always)]
fn mixed(seed: u64, bytes: &Wide, mask: &Wide) -> u64 {
    let word = |at: usize| u64::from_ne_bytes(bytes.as_chunks().0[at]) & u64::from_ne_bytes(mask.as_chunks().0[at]);
    let folded = |a: u64, b: u64| {
        let product = u128::from(a) * u128::from(b);
        product as u64 ^ (product >> 64) as u64
    };
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    folded(word(0) ^ ODD, word(1) ^ seed.wrapping_sub(ODD)) ^ folded(word(2) ^ !ODD, word(3) ^ ODD)
}

/// A value up to the width of a window is hashed with no branch on its length.
#[inline(always)]
fn hash(text: &[u8], value: Span) -> u32 {
    static MASKS: [Wide; 2] = [[0xFF; WIDTH], [0; WIDTH]];
    let mask = WIDTH.checked_sub(value.len()).and_then(|unused| MASKS.as_flattened()[unused..].first_chunk());
    (match window(text, value.start).zip(mask) {
        Some((bytes, mask)) => mixed(value.len() as u64, bytes, mask),
        None => hash_slowly(value.of(text)),
    } >> 16) as u32
}

#[inline(never)]
fn hash_slowly(value: &[u8]) -> u64 {
    let last = value.last_chunk().copied().unwrap_or_else(|| std::array::from_fn(|at| *value.get(at).unwrap_or(&0)));
    let before = value[..value.len().saturating_sub(1)].as_chunks().0;
    before.iter().chain([&last]).fold(value.len() as u64, |seed, bytes| mixed(seed, bytes, &[0xFF; WIDTH]))
}

#[inline(always)]
fn is_same(lanes: impl Bytes, text: &[u8], a: Span, b: Span) -> bool {
    a.len() == b.len()
        && match window(text, a.start).zip(window(text, b.start)).filter(|_| a.len() <= WIDTH) {
            Some((ours, theirs)) => lanes.matching(ours, theirs).trailing_ones() as usize >= a.len(),
            None => a.of(text) == b.of(text),
        }
}

/// A batch of values, and room for their ids.
struct Adding<'a, 'b>(&'b mut Interner<'a>, &'b [Span], &'b mut [u32]);

impl ByteWork for Adding<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run(self, lanes: impl Bytes) {
        let Adding(Interner { pool: Pool { text, spans }, slots }, values, ids) = self;
        let Some(mask) = slots.len().checked_sub(1) else { return };
        let (text, slots) = (*text, &mut slots[..=mask]);
        for (own, &value) in ids.iter_mut().zip(values) {
            *own = hash(text, value);
            prefetch(slots, *own as usize & mask);
        }
        for (own, &value) in ids.iter_mut().zip(values) {
            let (hash, mut place) = (*own, *own as usize & mask);
            *own = loop {
                let (slot, id) = (slots[place], (slots[place] as u32).wrapping_sub(1));
                if (slot >> 32) as u32 == hash
                    && spans.get(id as usize).is_some_and(|&known| is_same(lanes, text, value, known))
                {
                    break id;
                }
                if slot == 0 {
                    spans.push(value);
                    slots[place] = u64::from(hash) << 32 | spans.len() as u64;
                    break spans.len() as u32 - 1;
                }
                place = (place + 1) & mask;
            };
        }
    }
}

impl<'a> Interner<'a> {
    /// For values that make up about so many `bytes` of `text`.
    pub fn new(text: &'a [u8], bytes: usize) -> Self {
        let slots = vec![0; (bytes / BYTES_PER_SLOT).clamp(16, 1 << 16).next_power_of_two()];
        let mut interner = Interner { pool: Pool { text, spans: Vec::new() }, slots };
        interner.add(&[Span::default()], &mut Vec::new());
        interner
    }

    /// Appends the id of each of `values`.
    pub fn add(&mut self, values: &[Span], ids: &mut Vec<u32>) {
        let (start, kernels) = (ids.len(), Kernels::detect());
        ids.resize(start + values.len(), 0);
        for (values, ids) in values.chunks(BATCH).zip(ids[start..].chunks_mut(BATCH)) {
            while 2 * (self.pool.bound() + values.len()) > self.slots.len() {
                self.grow();
            }
            kernels.with_bytes(Adding(self, values, ids));
        }
    }

    fn grow(&mut self) {
        let mut slots = vec![0; 2 * self.slots.len()];
        let (mask, mut taken) = (slots.len() - 1, 0);
        // Whether a slot is taken comes at random, so those that are taken are first gathered with no branch.
        for place in 0..self.slots.len() {
            self.slots[taken] = self.slots[place];
            taken += usize::from(self.slots[place] != 0);
        }
        for &slot in &self.slots[..taken] {
            let mut place = (slot >> 32) as usize & mask;
            while slots[place] != 0 {
                place = (place + 1) & mask;
            }
            slots[place] = slot;
        }
        self.slots = slots;
    }
}

/// A number for each id of a pool, which is 0 at first.
pub struct IdMap {
    numbers: Vec<u32>,
    /// Each id plus one, in a hash table. It is empty where there is a number for every id.
    keys: Vec<u32>,
}

impl IdMap {
    /// For at most so many `uses` of ids below `bound`.
    pub fn new(bound: usize, uses: usize) -> Self {
        /// To clear so many numbers takes about as long as to hash one id.
        const SPARSEST: usize = 32;
        if bound / SPARSEST <= uses {
            return IdMap { numbers: vec![0; bound], keys: Vec::new() };
        }
        let slots = (2 * uses + 1).next_power_of_two();
        IdMap { numbers: vec![0; slots], keys: vec![0; slots] }
    }

    #[inline(always)]
    fn place(&self, id: u32) -> usize {
        let mut place = crate::format::hash::reduce(id.wrapping_mul(0x9E37_79B1), self.keys.len());
        while self.keys[place] != id + 1 && self.keys[place] != 0 {
            place = (place + 1) & (self.keys.len() - 1);
        }
        place
    }

    #[inline(always)]
    pub fn get(&self, id: u32) -> u32 {
        self.numbers[if self.keys.is_empty() { id as usize } else { self.place(id) }]
    }

    #[inline(always)]
    pub fn entry(&mut self, id: u32) -> &mut u32 {
        if self.keys.is_empty() {
            return &mut self.numbers[id as usize];
        }
        let place = self.place(id);
        self.keys[place] = id + 1;
        &mut self.numbers[place]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stretches_get_one_id_exactly_if_they_are_equal() {
        let text = [&b"ab\0\0"[..], &[b'a'; 70], b"b", &[b'a'; 70], &[0; 34]].concat();
        let spans = (0..=text.len()).flat_map(|end| (0..=end).map(move |start| Span::new(start, end)));
        let (spans, mut interner, mut ids) = (spans.collect::<Vec<_>>(), Interner::new(&text, 0), Vec::new());
        interner.add(&spans, &mut ids);
        let different: std::collections::HashSet<&[u8]> = spans.iter().map(|span| span.of(&text)).collect();
        assert_eq!((interner.pool.bound(), ids[0]), (different.len(), 0));
        assert!(spans.iter().zip(ids).all(|(span, id)| span.of(&text) == interner.pool.get(id)));
    }

    #[test]
    fn a_sparse_map_and_a_dense_one_hold_the_same() {
        for mut map in [IdMap::new(1 << 20, 100), IdMap::new(1 << 20, 1 << 20)] {
            (0..100).for_each(|index| *map.entry(index * 4096) += index);
            assert!((0..100).all(|index| map.get(index * 4096) == index && map.get(index * 4096 + 1) == 0));
        }
    }
}
