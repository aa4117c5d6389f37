//! The phrases of two syllables: for each context, the symbols that have followed it, with their weights.
//!
//! A symbol moves forward in its list as it gains weight, which keeps searches short. Place 0 is always END.
//! A list is built from both layers of the dictionary when its context is first met.

use super::seeds::Seed;
use crate::coder::lexicon::END;
use crate::coder::simd::{LANES, Lanes, prefetch};

/// What one sighting weighs.
pub const SIGHTING: u16 = 32;
pub const MOST_FOLLOWERS: usize = 3072;
pub const MOST_WEIGHT: u16 = 32_000;
const PADDING: u16 = u16::MAX;

#[derive(Clone, Copy, Default)]
pub struct List {
    row: u32,
    rows: u16,
    pub len: u16,
    pub total: u32,
    /// The weight of a symbol that is not in the list.
    pub escape: u32,
}

impl List {
    #[inline(always)]
    pub fn start(&self) -> usize {
        self.row as usize * LANES
    }

    #[inline(always)]
    pub fn used_rows(&self) -> std::ops::Range<usize> {
        self.row as usize..self.row as usize + (usize::from(self.len) - 1) / LANES + 1
    }
}

#[inline(always)]
fn halves(pair: &[u8; 4]) -> (u16, u16) {
    let word = u32::from_le_bytes(*pair);
    (word as u16, (word >> 16) as u16)
}

/// Where all lists live. A list that outgrows its rows moves to the end.
#[derive(Default)]
pub struct Followers {
    pub symbols: Vec<Lanes<u16>>,
    pub weights: Vec<Lanes<u16>>,
    /// If changes are to be undone: each changed place, with the symbol and the weight that it had.
    pub journal: Option<Vec<(u32, u16, u16)>>,
}

impl Followers {
    pub fn clear(&mut self, expected: usize) {
        for rows in [&mut self.symbols, &mut self.weights] {
            rows.clear();
            rows.reserve(expected / LANES);
        }
    }

    fn allocate(&mut self, rows: usize) -> u32 {
        let row = self.symbols.len();
        self.symbols.resize(row + rows, [PADDING; LANES]);
        self.weights.resize(row + rows, [0; LANES]);
        row as u32
    }

    #[inline(always)]
    fn note(&mut self, places: impl IntoIterator<Item = usize>) {
        if let Some(journal) = &mut self.journal {
            let (symbols, weights) = (self.symbols.as_flattened(), self.weights.as_flattened());
            for place in places {
                journal.push((place as u32, symbols[place], weights[place]));
            }
        }
    }

    /// Takes back the changes in the journal. A list that moved is whole again where it was.
    pub fn undo(&mut self) {
        let (symbols, weights) = (self.symbols.as_flattened_mut(), self.weights.as_flattened_mut());
        for (place, symbol, weight) in self.journal.iter_mut().flat_map(|journal| journal.drain(..).rev()) {
            (symbols[place as usize], weights[place as usize]) = (symbol, weight);
        }
    }

    /// A list as the dictionary's `layers` have it. Seeded symbols end at `last_seeded`.
    pub fn seed(&mut self, layers: [Option<Seed<'_>>; 2], last_seeded: u16) -> List {
        let len = (1 + layers.iter().flatten().map(|layer| layer.added.len()).sum::<usize>()).min(MOST_FOLLOWERS);
        let rows = (len + len / 8 + 2).div_ceil(LANES);
        let mut list = List { row: self.allocate(rows), rows: rows as u16, len: len as u16, total: 0, escape: 0 };
        let symbols = &mut self.symbols.as_flattened_mut()[list.start()..][..len];
        let weights = &mut self.weights.as_flattened_mut()[list.start()..][..len];
        (symbols[0], weights[0]) = (END, 1);
        let mut filled = 1;
        for layer in layers.iter().flatten() {
            for (place, more) in layer.raised.iter().map(halves) {
                if let Some(weight) = weights[..filled].get_mut(usize::from(place)) {
                    *weight = weight.saturating_add(more).min(MOST_WEIGHT);
                }
            }
            for ((symbol, weight), pair) in symbols[filled..].iter_mut().zip(&mut weights[filled..]).zip(layer.added) {
                (*symbol, *weight) = (halves(pair).0.min(last_seeded), halves(pair).1.clamp(1, MOST_WEIGHT));
            }
            filled = len.min(filled + layer.added.len());
            list.escape += layer.escape;
        }
        list.escape = list.escape.max(SIGHTING.into());
        list.total = weights.iter().map(|&weight| u32::from(weight)).sum();
        list
    }

    #[inline(always)]
    pub fn prefetch(&self, list: &List) {
        for row in [0, 2] {
            prefetch(&self.symbols, list.row as usize + row);
            prefetch(&self.weights, list.row as usize + row);
        }
    }

    /// Counts a sighting of the symbol at `place`, and gives it.
    #[inline(always)]
    pub fn promote(&mut self, list: &mut List, place: usize) -> u16 {
        let (own, rival) = (list.start() + place, list.start() + place.div_ceil(2));
        self.note([own, rival]);
        self.raise(list, place as u16, SIGHTING);
        let (symbols, weights) = (self.symbols.as_flattened_mut(), self.weights.as_flattened_mut());
        let (symbol, new_place) =
            (symbols[own], std::hint::select_unpredictable(weights[own] > weights[rival], rival, own));
        symbols.swap(own, new_place);
        weights.swap(own, new_place);
        symbol
    }

    #[inline(always)]
    fn raise(&mut self, list: &mut List, place: u16, more: u16) {
        let weight = &mut self.weights.as_flattened_mut()[list.start() + usize::from(place)];
        *weight += more;
        list.total += u32::from(more);
        if *weight > MOST_WEIGHT {
            self.halve(list);
        }
    }

    #[cold]
    fn halve(&mut self, list: &mut List) {
        self.note(list.start()..list.start() + usize::from(list.len));
        list.total = 0;
        for weight in self.weights[list.used_rows()].as_flattened_mut() {
            *weight = weight.div_ceil(2);
            list.total += u32::from(*weight);
        }
        list.escape = list.escape.div_ceil(2);
    }

    /// Adds a symbol, unless the list is full.
    pub fn add(&mut self, list: &mut List, symbol: u16, weight: u16) {
        let place = usize::from(list.len);
        if place == MOST_FOLLOWERS {
            return;
        }
        if place == usize::from(list.rows) * LANES {
            let old = list.used_rows();
            list.rows *= 2;
            list.row = self.allocate(list.rows.into());
            self.symbols.copy_within(old.clone(), list.row as usize);
            self.weights.copy_within(old, list.row as usize);
        }
        self.note([list.start() + place]);
        self.symbols.as_flattened_mut()[list.start() + place] = symbol;
        list.len += 1;
        self.raise(list, place as u16, weight);
    }
}
