//! Codes one symbol as a step in the phrase tree. The same code encodes and decodes.

use std::hint::select_unpredictable as select;

use super::features::{self, Evidence, share};
use super::history::{History, Traits};
use super::phrases::Phrases;
use super::seeds::Seeds;
use super::spelling;
use super::tables::{Entry, LONGEST_SMALL_TEXT, Tables};
use crate::coder::lexicon::{END, Lexicon, UNLISTED};
use crate::coder::range::Channel;
use crate::coder::simd::{Kernels, prefetch};
use crate::dictionary::Knowledge;
use crate::dictionary::layer::Section;
use crate::format::class::Class;
use crate::format::hash::join;

/// What a miss adds to a list's escape, and what the symbol then starts with.
const ESCAPE_WEIGHT: u32 = 24;
const FIRST_WEIGHT: u16 = 20;
/// END is likely where it has one part in so many of a list.
const LIKELY_END: u32 = 16;
/// A symbol's count in its tally at its first use.
const FIRST_TALLY: u16 = 3;

/// How many symbols an encoder looks ahead.
pub const LOOK_AHEAD: usize = 8;

/// Reads the sections that are looked up at random. A pass in order costs less than their cache misses would.
fn preload(knowledge: &Knowledge<'_>) {
    use Section::{Followers, Phrases, SyllableCounts, SyllableEnds, SyllableIndex, Syllables};
    for layer in &knowledge.layers {
        for section in [Followers, Phrases, SyllableCounts, Syllables, SyllableEnds, SyllableIndex] {
            std::hint::black_box(layer.bytes(section).iter().step_by(64).fold(0, |all, byte| all | byte));
        }
    }
}

pub struct Model<'a> {
    pub lexicon: Lexicon<'a>,
    /// The text of a symbol that the lexicon lacks. An encoder sets it; a decoder finds it here.
    pub spelled: Vec<u8>,
    knowledge: Knowledge<'a>,
    seeds: Seeds<'a>,
    kernels: Kernels,
    pub tables: Tables,
    phrases: Phrases<'a>,
    history: History,
    /// The place in the trail after the phrase's last occurrence, or zero, and how long it has predicted well.
    repeat: usize,
    repeated: u32,
    /// One bit for each recent symbol that its list lacked: whether it was new to the text.
    novelties: u32,
    has_spelled: bool,
    scratch: Vec<u8>,
}

impl<'a> Model<'a> {
    /// A model for about `size` bytes.
    pub fn new(knowledge: &Knowledge<'a>, size: usize, mut tables: Tables) -> Self {
        let lexicon = Lexicon::new(knowledge);
        tables.start(knowledge, lexicon.len(), size);
        let mut seeds = Seeds::new(knowledge);
        if size > LONGEST_SMALL_TEXT {
            seeds.index();
            preload(knowledge);
        }
        Model {
            spelled: Vec::new(),
            knowledge: *knowledge,
            seeds,
            kernels: Kernels::detect(),
            phrases: Phrases::new(std::mem::take(&mut tables.nodes), knowledge, lexicon.len() as u16, size),
            lexicon,
            tables,
            history: History::default(),
            repeat: 0,
            repeated: 0,
            novelties: 0,
            has_spelled: false,
            scratch: Vec::new(),
        }
    }

    pub fn into_tables(mut self) -> Tables {
        self.tables.nodes = self.phrases.nodes;
        self.tables
    }

    /// Starts loading what will be needed for the `coming` symbols, each link of a chain of loads a few symbols after
    /// the one that names it. `before` is for the encoder to keep.
    #[inline(always)]
    pub fn foresee(&self, coming: &[u16; LOOK_AHEAD], before: &mut u32) {
        let Tables { entries, lists, followers, .. } = &self.tables;
        let entry = |ahead: usize| entries.get(usize::from(coming[ahead]));
        prefetch(entries, coming[LOOK_AHEAD - 1].into());
        if let Some(entry) = entry(4) {
            let last = u32::from(entry.traits.context) << 1;
            self.phrases.prefetch(join(std::mem::replace(before, last), last));
            prefetch(lists, (entry.lists[0] as usize).wrapping_sub(1));
        }
        if let Some(list) = entry(1).and_then(|entry| lists.get((entry.lists[0] as usize).saturating_sub(1))) {
            followers.prefetch(list);
        }
    }

    /// Codes `symbol`, which a decoder ignores, and gives it.
    #[inline(always)]
    pub fn code<C: Channel>(&mut self, channel: &mut C, symbol: u16) -> u16 {
        let pair = join(self.history.before, self.history.last);
        if C::DECODES {
            let list = self.tables.entries[self.history.last as usize >> 1].lists[0] as usize;
            self.tables
                .lists
                .get(list.saturating_sub(1))
                .into_iter()
                .for_each(|list| self.tables.followers.prefetch(list));
        }
        let ((node, slot), repeat) = (self.phrases.find(pair), self.tables.trail[self.repeat]);
        let evidence = Evidence { node, repeat, repeated: self.repeated };
        // An encoder knows the symbol, and so can put the node away before the work of coding.
        if !C::DECODES {
            self.extend_phrase(&evidence, slot, symbol);
        }
        let guess = evidence.guess();
        let goes_on = guess != UNLISTED
            && self.tables.odds.code(channel, 0, evidence.features(&self.history, guess), guess == symbol);
        let symbol = if goes_on { guess } else { self.code_first(channel, guess != END, symbol) };
        if C::DECODES {
            self.extend_phrase(&evidence, slot, symbol);
        }
        let traits = self.traits(symbol);
        self.history.advance(traits);
        symbol
    }

    #[inline(always)]
    fn extend_phrase(&mut self, &Evidence { node, repeat, .. }: &Evidence, slot: usize, symbol: u16) {
        let mut extended = node;
        if symbol != UNLISTED {
            extended.extend(symbol, self.tables.trail.len() as u32);
        }
        self.phrases.nodes[slot] = extended;
        self.tables.trail.push(symbol);
        // Past the tree's depth, a phrase goes on as its last occurrence did.
        let repeats = (symbol == repeat) & (self.repeat > 0);
        (self.repeat, self.repeated) =
            (select(repeats, self.repeat + 1, node.latest_after(symbol)), select(repeats, self.repeated + 1, 0));
        prefetch(&self.tables.trail, self.repeat);
    }

    /// Codes a symbol that ends its phrase, and so starts the next: by what has followed the last symbol.
    #[inline(always)]
    fn code_first<C: Channel>(&mut self, channel: &mut C, may_end: bool, symbol: u16) -> u16 {
        let id = self.current_list();
        self.tables.note(id);
        if let Some(place) = self.code_listed(channel, id, may_end, symbol) {
            return self.tables.followers.promote(&mut self.tables.lists[id], place);
        }
        let symbol = self.code_unlisted(channel, symbol);
        let list = &mut self.tables.lists[id];
        list.escape = (list.escape + ESCAPE_WEIGHT).min(1 << 20);
        if symbol != UNLISTED {
            self.tables.followers.add(list, symbol, FIRST_WEIGHT);
        }
        symbol
    }

    #[inline(always)]
    fn current_list(&mut self) -> usize {
        let context = self.history.last;
        match self.tables.entries[context as usize >> 1].lists[context as usize & 1] {
            0 => self.tables.seed_list(&self.seeds, context, self.lexicon.firsts[2] as u16 - 1),
            id => id as usize - 1,
        }
    }

    /// Gives the symbol's place in list `id`, if it has one.
    #[inline(always)]
    fn code_listed<C: Channel>(&mut self, channel: &mut C, id: usize, may_end: bool, symbol: u16) -> Option<usize> {
        let Tables { followers, odds, lists, .. } = &mut self.tables;
        let list = &lists[id];
        let (symbols, weights) = (&followers.symbols[list.used_rows()], &followers.weights[list.used_rows()]);
        // Where END is likely it gets a decision of its own, which knows the element and how long its text has run.
        let likely_end = u32::from(weights[0][0]) * LIKELY_END > list.total;
        let end_weight = u32::from(weights[0][0]) * u32::from(likely_end | !may_end);
        let left = list.total - end_weight;
        if likely_end & may_end {
            let share = share(end_weight, left + list.escape);
            if odds.code(channel, share, features::end(&self.history, share), symbol == END) {
                return Some(0);
            }
        }
        let target = channel.divide(left + list.escape);
        let found = match C::DECODES {
            true => (target < left).then(|| self.kernels.locate(weights, target + end_weight)),
            false => self.kernels.seek(symbols, weights, symbol),
        };
        match found {
            Some((place, before)) => channel.choose(before - end_weight, weights.as_flattened()[place].into()),
            None => channel.choose(left, list.escape),
        }
        found.map(|(place, _)| place)
    }

    /// Codes a symbol that has never followed its context: its class, where it is known from, and which it is.
    #[inline(never)]
    fn code_unlisted<C: Channel>(&mut self, channel: &mut C, symbol: u16) -> u16 {
        let id = usize::from(symbol);
        let entry = if id < self.lexicon.len() { self.tables.entries[id] } else { Entry::default() };
        let mut class = match entry.described {
            _ if C::DECODES => 0,
            false if id < self.lexicon.len() => Class::of(self.lexicon.text(symbol)) as usize,
            false => Class::of(&self.spelled) as usize,
            true => entry.traits.class as usize,
        };
        let Tables { odds, tallies, .. } = &mut self.tables;
        let class_features = features::class(&self.history);
        class = (0..3).rev().fold(1, |node, bit| {
            let features = class_features.map(|(first, rate)| (first + node, rate));
            node << 1 | usize::from(odds.code(channel, 0, features, class >> bit & 1 == 1))
        }) - Class::COUNT;

        let (used, novelties) = (tallies[class].total, self.novelties);
        let mut comes_from = |channel: &mut C, source: usize, holds: bool| {
            odds.code(channel, 0, features::source(source, class, used, novelties), holds)
        };
        self.novelties <<= 1;
        if used > 0 && comes_from(channel, 0, entry.tallied > 0) {
            return tallies[class].code(channel, self.kernels, usize::from(entry.tallied.wrapping_sub(1)));
        }
        self.novelties |= 1;
        for layer in [1, 0] {
            let (syllables, first) = (&self.lexicon.layers[layer], self.lexicon.firsts[layer]);
            let (places, mut place) = (syllables.class(class), id.wrapping_sub(first));
            if !places.is_empty() && comes_from(channel, 1 + layer, places.contains(&place)) {
                let base = syllables.count_before(places.start);
                let target = channel.divide(syllables.count_before(places.end) - base);
                if C::DECODES {
                    place = syllables.place_of_count(base + target);
                }
                let before = syllables.count_before(place);
                channel.choose(before - base, syllables.count_before(place + 1) - before);
                return (first + place) as u16;
            }
        }
        self.start_spelling();
        if C::DECODES {
            self.spelled.clear();
        }
        spelling::code(channel, &mut self.tables.spelling_odds, class, &mut self.spelled);
        self.tables.entries.resize(self.lexicon.len() + 1, Entry::default());
        self.lexicon.learn(&self.spelled)
    }

    fn start_spelling(&mut self) {
        if !std::mem::replace(&mut self.has_spelled, true) {
            self.tables.spelling_odds.start(&self.knowledge, Section::SpellingWeights);
        }
    }

    #[inline(always)]
    fn traits(&mut self, symbol: u16) -> Traits {
        match self.tables.entries[usize::from(symbol)] {
            Entry { tallied: 0, .. } => self.first_use(symbol),
            entry => entry.traits,
        }
    }

    fn first_use(&mut self, symbol: u16) -> Traits {
        if symbol == UNLISTED {
            return Traits::of(symbol, &self.spelled, &self.lexicon, &mut self.scratch);
        }
        let entry = &mut self.tables.entries[usize::from(symbol)];
        if !std::mem::replace(&mut entry.described, true) {
            entry.traits = Traits::of(symbol, self.lexicon.text(symbol), &self.lexicon, &mut self.scratch);
        }
        let traits = entry.traits;
        entry.tallied = self.tables.tallies[traits.class as usize].add(symbol, FIRST_TALLY) + 1;
        self.tables.touched.push(symbol);
        traits
    }
}
