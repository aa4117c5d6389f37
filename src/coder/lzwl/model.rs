//! Codes one symbol as a step in the phrase tree. The same code encodes and decodes.

use super::features::{self, Evidence, share};
use super::followers::{Followers, List, SIGHTING};
use super::history::{History, Traits};
use super::phrases::{CHILDREN, Node, Phrases};
use super::spelling;
use super::tally::Tally;
use crate::coder::lexicon::{END, Lexicon, UNLISTED};
use crate::coder::logistic::Odds;
use crate::coder::range::Channel;
use crate::coder::simd::Kernels;
use crate::dictionary::Knowledge;
use crate::dictionary::layer::Section;
use crate::hash::join;
use crate::syllable::Class;

/// What the model knows of one symbol. All zero until the text uses it.
#[derive(Clone, Copy, Default)]
struct Entry {
    traits: Traits,
    /// Its place in its class's tally, plus one.
    tallied: u16,
    /// The lists for its two contexts, each plus one.
    lists: [u32; 2],
}

/// A model's memory, which the next model takes over.
#[derive(Default)]
pub struct Tables {
    entries: Vec<Entry>,
    touched: Vec<u16>,
    lists: Vec<List>,
    followers: Followers,
    tallies: [Tally; Class::COUNT],
    nodes: Vec<Node>,
    /// For each symbol so far, 16 bits of its context and its place in that context's list.
    trail: Vec<[u16; 2]>,
    pub odds: Odds,
    spelling_odds: Odds,
}

const NO_PLACE: u16 = u16::MAX;

pub struct Model<'a> {
    pub lexicon: Lexicon<'a>,
    /// The text of a symbol that the lexicon lacks. An encoder sets it; a decoder finds it here.
    pub spelled: Vec<u8>,
    knowledge: Knowledge<'a>,
    kernels: Kernels,
    tables: Tables,
    phrases: Phrases<'a>,
    history: History,
    /// The hash and length of the phrase being walked.
    phrase: u32,
    depth: u32,
    /// The place in the trail after the phrase's last occurrence, or zero, and how long it has predicted well.
    repeat: usize,
    repeated: u32,
    /// One bit for each recent symbol: whether it was missing from its list; whether it was new to the text.
    escapes: u32,
    novelties: u32,
    has_spelled: bool,
    scratch: Vec<u8>,
}

impl<'a> Model<'a> {
    /// A model for about `size` bytes.
    pub fn new(knowledge: &Knowledge<'a>, size: usize, mut tables: Tables) -> Self {
        let lexicon = Lexicon::new(knowledge);
        for symbol in tables.touched.drain(..) {
            tables.entries[usize::from(symbol)] = Entry::default();
        }
        tables.entries.reserve_exact(lexicon.len().saturating_sub(tables.entries.len()) + size.min(1 << 20) / 32);
        tables.entries.resize(lexicon.len(), Entry::default());
        tables.lists.clear();
        tables.followers.clear(size.saturating_mul(2).min(1 << 21));
        tables.tallies.iter_mut().for_each(Tally::clear);
        tables.trail.clear();
        tables.trail.reserve(size / 2);
        tables.trail.push([0, NO_PLACE]);
        tables.odds.start(features::WEIGHTS, knowledge.topmost(Section::PhraseWeights));
        Model {
            lexicon,
            spelled: Vec::new(),
            knowledge: *knowledge,
            kernels: Kernels::detect(),
            phrases: Phrases::new(std::mem::take(&mut tables.nodes), knowledge, size),
            tables,
            history: History::default(),
            phrase: join(0, 0),
            depth: 2,
            repeat: 0,
            repeated: 0,
            escapes: 0,
            novelties: 0,
            has_spelled: false,
            scratch: Vec::new(),
        }
    }

    pub fn into_tables(self) -> Tables {
        Tables { nodes: self.phrases.nodes, ..self.tables }
    }

    /// Codes `symbol`, which a decoder ignores, and gives it.
    #[inline(always)]
    pub fn code<C: Channel>(&mut self, channel: &mut C, symbol: u16) -> u16 {
        let pair = join(self.history.before, self.history.last);
        self.phrases.prefetch(pair);
        let list_id = self.current_list();
        let mut list = self.tables.lists[list_id];
        let pair_slot = self.phrases.enter(pair);
        let pair_node = self.phrases.nodes[pair_slot];
        let long_slot = (self.depth > 2).then(|| self.phrases.enter(self.phrase));
        let long_node = long_slot.map_or(Node::default(), |slot| self.phrases.nodes[slot]);
        if self.repeated < crate::tune!("reacq", 1) as u32 {
            self.repeat = if long_node.latest > 0 { long_node.latest } else { pair_node.latest } as usize;
        }
        let [context, place] = self.tables.trail[self.repeat];
        let mut evidence = Evidence {
            pair: pair_node,
            long: long_node,
            depth: self.depth,
            repeat: (context == self.history.last as u16 && place < list.len).then_some(place),
            repeated: self.repeated,
            pair_left: pair_node.total(),
            long_left: long_node.total(),
            failed: 0,
        };

        let (symbol, place) = match self.code_listed(channel, &mut list, &mut evidence, symbol) {
            Some(place) => (self.tables.followers.symbols.as_flattened()[list.start() + usize::from(place)], Some(place)),
            None => {
                let symbol = self.code_unlisted(channel, symbol);
                list.escape = (list.escape + crate::tune!("escinc", 20) as u32).min(1 << 20);
                let added = (symbol != UNLISTED).then(|| self.tables.followers.add(&mut list, symbol, crate::tune!("first", 20) as u16));
                (symbol, added.flatten())
            }
        };
        self.tables.lists[list_id] = list;

        self.tables.trail.push([self.history.last as u16, place.unwrap_or(NO_PLACE)]);
        let repeats = place.is_some() && place == evidence.repeat;
        (self.repeat, self.repeated) = if repeats { (self.repeat + 1, self.repeated + 1) } else { (0, 0) };
        let latest = self.tables.trail.len() as u32 - 1;
        let mut extend = |slot: usize| {
            self.phrases.nodes[slot].latest = latest;
            place.is_some_and(|place| self.phrases.nodes[slot].extend(place))
        };
        let (pair_goes_on, long_goes_on) = (extend(pair_slot), long_slot.is_some_and(extend));
        let traits = self.traits(symbol);
        self.history.advance(traits);
        // A phrase that ends hands over to the longest known one that its last syllables begin.
        (self.phrase, self.depth) = match (long_goes_on, pair_goes_on) {
            (true, _) => (join(self.phrase, self.history.last), self.depth + 1),
            (false, true) => (join(pair, self.history.last), 3),
            (false, false) => (0, 2),
        };
        symbol
    }

    #[inline(always)]
    fn current_list(&mut self) -> usize {
        let context = self.history.last;
        match self.tables.entries[context as usize >> 1].lists[context as usize & 1] {
            0 => self.seed_list(context),
            id => id as usize - 1,
        }
    }

    fn seed_list(&mut self, context: u32) -> usize {
        let tables = &mut self.tables;
        tables.lists.push(tables.followers.seed(&self.knowledge, context, self.lexicon.firsts[2] as u16 - 1));
        tables.entries[context as usize >> 1].lists[context as usize & 1] = tables.lists.len() as u32;
        tables.touched.push((context >> 1) as u16);
        tables.lists.len() - 1
    }

    /// Tries the phrase's known continuations one by one, then the rest of the list. Gives the symbol's place there.
    #[inline(always)]
    fn code_listed<C: Channel>(&mut self, channel: &mut C, list: &mut List, evidence: &mut Evidence, symbol: u16) -> Option<u16> {
        let Tables { followers, odds, .. } = &mut self.tables;
        let (symbol_rows, weight_rows) = (&followers.symbols[list.used_rows()], &mut followers.weights[list.used_rows()]);
        let mut guesses = [0; 2 * CHILDREN + 2];
        guesses[0] = evidence.repeat.unwrap_or_default();
        let mut count = usize::from(evidence.repeat.is_some());
        for node in [&evidence.long, &evidence.pair] {
            for child in 0..CHILDREN {
                let place = node.children[child];
                guesses[count & 7] = place;
                count += usize::from((node.counts[child] > 0) & (place < list.len) & (Some(place) != evidence.repeat));
            }
        }
        // A guess that fails is shut out of what follows: its weight is zero until the symbol is known.
        let mut shut_out = [(0, 0); 2 * CHILDREN + 2];
        let mut left = list.total;
        let mut raise = SIGHTING;
        let found = 'found: {
            for &place in &guesses[..count] {
                let slot = &mut weight_rows.as_flattened_mut()[usize::from(place)];
                let weight = *slot;
                if weight == 0 {
                    continue;
                }
                left -= u32::from(weight);
                let share = share(weight.into(), left + list.escape);
                let counts = [evidence.pair.count_of(place), evidence.long.count_of(place)];
                let features = evidence.guess(&self.history, place, counts, share);
                if odds.code(channel, share / 2, features, symbol_rows.as_flattened()[usize::from(place)] == symbol) {
                    raise = crate::tune!("hitinc", 8) as u16;
                    break 'found Some(place);
                }
                *slot = 0;
                shut_out[evidence.failed & 7] = (place, weight);
                evidence.failed += 1;
                evidence.pair_left = evidence.pair_left.saturating_sub(counts[0]);
                evidence.long_left = evidence.long_left.saturating_sub(counts[1]);
            }
            let end_weight = u32::from(weight_rows[0][0]);
            left -= end_weight;
            if end_weight > 0 {
                let share = share(end_weight, left + list.escape);
                if odds.code(channel, share, features::end(&self.history, share), symbol == END) {
                    break 'found Some(0);
                }
            }
            if left == 0 {
                break 'found None;
            }
            let place = if C::DECODES { None } else { self.kernels.find(symbol_rows, symbol) };
            let share = share(list.escape, left);
            let features = evidence.escape(&self.history, share, list.len, self.escapes);
            if odds.code(channel, share, features, place.is_none()) {
                break 'found None;
            }
            let target = channel.divide(left) + end_weight;
            let (place, before) = match place {
                Some(place) => (place, self.kernels.sum_before(weight_rows, place)),
                None => self.kernels.locate(weight_rows, target),
            };
            channel.choose(before - end_weight, weight_rows.as_flattened()[place].into());
            Some(place as u16)
        };
        for &(place, weight) in &shut_out[..evidence.failed] {
            weight_rows.as_flattened_mut()[usize::from(place)] = weight;
        }
        self.escapes = self.escapes << 1 | u32::from(found.is_none());
        followers.raise(list, found?, raise);
        found
    }

    /// Codes a symbol that has never followed its context: its class, where it is known from, and which it is.
    #[inline(never)]
    fn code_unlisted<C: Channel>(&mut self, channel: &mut C, symbol: u16) -> u16 {
        let id = usize::from(symbol);
        let entry = if id < self.lexicon.len() { self.tables.entries[id] } else { Entry::default() };
        let mut class = match entry.tallied {
            _ if C::DECODES => 0,
            0 if id < self.lexicon.len() => Class::of(self.lexicon.text(symbol)) as usize,
            0 => Class::of(&self.spelled) as usize,
            _ => entry.traits.class as usize,
        };
        let Tables { odds, tallies, .. } = &mut self.tables;
        class = (0..3).rev().fold(1, |node, bit| {
            node << 1 | usize::from(odds.code(channel, 0, features::class(&self.history, node), class >> bit & 1 == 1))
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
            self.tables.spelling_odds.start(spelling::WEIGHTS, self.knowledge.topmost(Section::SpellingWeights));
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
        let traits = Traits::of(symbol, self.lexicon.text(symbol), &self.lexicon, &mut self.scratch);
        let entry = &mut self.tables.entries[usize::from(symbol)];
        entry.traits = traits;
        entry.tallied = self.tables.tallies[traits.class as usize].add(symbol, crate::tune!("tfirst", 3) as u16) + 1;
        self.tables.touched.push(symbol);
        traits
    }
}
