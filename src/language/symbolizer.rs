//! An encoder's way from text to symbols. It caches the symbols of each unit: a word, a name or a sign.

use rustc_hash::FxHashMap;

use crate::coder::lexicon::{Lexicon, UNLISTED};
use crate::coder::simd::{Kernels, prefetch};
use crate::coder::syllabic::{Symbolize, Symbols, UnitCache};
use crate::dictionary::Knowledge;
use crate::format::{hash, marked};
use crate::language::Language;
use crate::language::syllable::{LONGEST_UNIT, Splitter, next_unit};

/// A short unit, padded with zeros and ending in its length, and its symbols.
#[derive(Clone, Copy, Default)]
struct CachedUnit {
    key: u128,
    symbols: [u16; 7],
    count: u8,
}

/// A unit on its way to the cache.
#[derive(Clone, Copy, Default)]
struct Unit {
    key: u128,
    slot: usize,
    length: u32,
    is_word: bool,
}

/// The key of any unit that is too long for one, or too near the end.
const NO_KEY: u128 = 16 << 120;
/// The bytes of a key that a unit of each length fills.
static KEY_MASKS: [u128; 16] = {
    let (mut masks, mut length) = ([0; 16], 0);
    while length < 16 {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

pub struct Symbolizer<'a> {
    seeded: Lexicon<'a>,
    splitter: Option<Splitter>,
    learnt: FxHashMap<Box<[u8]>, u16>,
    cache: Vec<CachedUnit>,
    /// Units with a symbol from this on are not cached.
    uncached: u16,
}

pub fn boxed<'a>(knowledge: &Knowledge<'a>, size: usize, syllables: bool) -> Box<dyn Symbolize + 'a> {
    Box::new(Symbolizer::new(knowledge, size, syllables))
}

impl Symbolize for Symbolizer<'_> {
    fn read<'t>(&mut self, text: &mut &'t [u8], last: bool) -> Option<Symbols<'t>> {
        Kernels::detect().run(
            #[inline(always)]
            || self.read_batch(text, last),
        )
    }

    /// From here on only units of seeded symbols are cached, since they hold from one text to the next.
    fn resume(&mut self, units: UnitCache) {
        self.cache = units.and_then(|units| units.downcast().ok()).map_or_else(Vec::new, |units| *units);
        self.uncached = self.seeded.len() as u16;
        self.cache.resize(1 << 14, CachedUnit::default());
    }

    fn into_units(self: Box<Self>) -> UnitCache {
        Some(Box::new(self.cache))
    }
}

impl<'a> Symbolizer<'a> {
    /// Without `syllables`, as for binary data, every byte or escape is a symbol.
    pub fn new(knowledge: &Knowledge<'a>, size: usize, syllables: bool) -> Self {
        Symbolizer {
            seeded: Lexicon::new(knowledge),
            splitter: syllables.then(|| Splitter::new(Language::of(knowledge.built_in))),
            learnt: FxHashMap::default(),
            cache: vec![CachedUnit::default(); (size / 24).clamp(64, 1 << 16)],
            uncached: UNLISTED,
        }
    }

    #[inline(always)]
    fn read_batch<'t>(&mut self, text: &mut &'t [u8], last: bool) -> Option<Symbols<'t>> {
        const BATCH: usize = 4096;
        let held_back = if last { 0 } else { LONGEST_UNIT };
        let mut symbols = Symbols { ids: Vec::with_capacity(text.len().min(BATCH) + 16), novel: Vec::new() };
        let (has_syllables, slots, mut rest) = (self.splitter.is_some(), self.cache.len(), *text);
        while rest.len() > held_back && symbols.ids.len() < BATCH {
            // Several units are found before any is looked up, so that their cache lines load side by side.
            let (mut units, mut count, mut unread) = ([Unit::default(); 16], 0, rest);
            while count < units.len() && rest.len() > held_back {
                let (length, is_word) = match has_syllables {
                    true => next_unit(rest),
                    false => (rest.len().min(1 + usize::from(rest[0] == marked::ESCAPE)), false),
                };
                let key = match rest.first_chunk() {
                    Some(&bytes) if length < 16 => {
                        u128::from_le_bytes(bytes) & KEY_MASKS[length] | (length as u128) << 120
                    }
                    _ => NO_KEY,
                };
                let mixed = (key as u64 ^ ((key >> 64) as u64).rotate_left(29)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
                let slot = hash::reduce((mixed >> 32) as u32, slots);
                prefetch(&self.cache, slot);
                units[count] = Unit { key, slot, length: length as u32, is_word };
                (rest, count) = (&rest[length..], count + 1);
            }
            for unit in &units[..count] {
                let (cached, first) = (&self.cache[unit.slot], symbols.ids.len());
                if cached.key == unit.key {
                    symbols.ids.extend_from_slice(&cached.symbols);
                    symbols.ids.truncate(first + usize::from(cached.count));
                } else {
                    self.miss(unit, unread, &mut symbols);
                }
                unread = &unread[unit.length as usize..];
            }
        }
        *text = rest;
        (!symbols.ids.is_empty()).then_some(symbols)
    }

    /// Finds the symbols of the `unit` that starts `text`, and caches them.
    fn miss<'t>(&mut self, unit: &Unit, text: &'t [u8], symbols: &mut Symbols<'t>) {
        let first = symbols.ids.len();
        self.split(&text[..unit.length as usize], unit.is_word, symbols);
        let (found, cached) = (&symbols.ids[first..], &mut self.cache[unit.slot]);
        if unit.key != NO_KEY
            && found.len() <= cached.symbols.len()
            && found.iter().all(|&symbol| symbol < self.uncached)
        {
            cached.symbols[..found.len()].copy_from_slice(found);
            (cached.key, cached.count) = (unit.key, found.len() as u8);
        }
    }

    fn split<'t>(&mut self, unit: &'t [u8], is_word: bool, symbols: &mut Symbols<'t>) {
        let mut take = |syllable: &'t [u8]| {
            let known = self.seeded.seeded(syllable).or_else(|| self.learnt.get(syllable).copied());
            symbols.ids.push(known.unwrap_or_else(|| {
                let id = (self.seeded.len() + self.learnt.len()) as u16;
                if id != UNLISTED {
                    self.learnt.insert(syllable.into(), id);
                }
                symbols.novel.push(syllable);
                id
            }));
        };
        match &mut self.splitter {
            Some(splitter) if is_word => splitter.split_word(unit, take),
            _ => take(unit),
        }
    }
}
