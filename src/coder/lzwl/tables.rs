//! A model's memory, which the next model takes over. Between small texts with the same dictionary, what was looked up
//! in it is kept, and only the last text's changes are undone. That changes no output.

use super::followers::{Followers, List};
use super::history::Traits;
use super::phrases::Node;
use super::seeds::Seeds;
use super::tally::Tally;
use super::{features, spelling};
use crate::coder::lexicon::UNLISTED;
use crate::coder::logistic::Odds;
use crate::coder::syllabic::UnitCache;
use crate::dictionary::layer::Section;
use crate::dictionary::{Identity, Knowledge};
use crate::format::class::Class;

/// A longer text spends little of its time on looking things up.
pub const LONGEST_SMALL_TEXT: usize = 32 << 10;

/// Lists that moved or were learnt leave rows behind. Past so many in all, the lists are started afresh.
const MOST_KEPT_ROWS: usize = 1 << 16;

/// What the model knows of one symbol.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    /// Set once it is `described`.
    pub traits: Traits,
    pub described: bool,
    /// Its place in its class's tally, plus one. Zero until the text uses it.
    pub tallied: u16,
    /// The lists for its two contexts, each plus one.
    pub lists: [u32; 2],
}

#[derive(Default)]
pub struct Tables {
    pub(super) entries: Vec<Entry>,
    /// The symbols that have been tallied.
    pub(super) touched: Vec<u16>,
    pub(super) lists: Vec<List>,
    pub(super) followers: Followers,
    pub(super) tallies: [Tally; Class::COUNT],
    pub(super) nodes: Vec<Node>,
    /// The symbols so far, after one that stands for none.
    pub(super) trail: Vec<u16>,
    pub odds: Odds<{ features::WEIGHTS }>,
    pub(super) spelling_odds: Odds<{ spelling::WEIGHTS }>,
    /// That of the last text's knowledge.
    identity: Option<Identity>,
    /// Whether this text is small, and has the same knowledge as the last.
    pub is_warm: bool,
    /// If it is warm: each changed list's number, and what it was.
    journal: Vec<(u32, List)>,
    pub units: UnitCache,
}

impl Tables {
    /// Makes ready for about `size` bytes, with so many `seeded` symbols.
    pub(super) fn start(&mut self, knowledge: &Knowledge<'_>, seeded: usize, size: usize) {
        let same = knowledge.identity.is_some() && self.identity == knowledge.identity;
        let was_warm = self.is_warm;
        (self.identity, self.is_warm) = (knowledge.identity, same && size <= LONGEST_SMALL_TEXT);
        if !same {
            self.entries.clear();
            self.touched.clear();
            self.units = UnitCache::default();
        }
        for symbol in self.touched.drain(..) {
            self.entries[usize::from(symbol)].tallied = 0;
        }
        self.entries.truncate(seeded);
        if was_warm && self.is_warm && self.followers.symbols.len() < MOST_KEPT_ROWS {
            self.followers.undo();
            self.journal.drain(..).rev().for_each(|(id, list)| self.lists[id as usize] = list);
        } else {
            self.entries.iter_mut().for_each(|entry| entry.lists = [0; 2]);
            self.lists.clear();
            self.journal.clear();
            self.followers.clear((size / 4 * 3).min(1 << 21));
            self.followers.journal = self.is_warm.then(Vec::new);
        }
        self.entries.reserve_exact(seeded - self.entries.len() + size.min(1 << 20) / 32);
        self.entries.resize(seeded, Entry::default());
        self.tallies.iter_mut().for_each(Tally::clear);
        self.trail.clear();
        self.trail.reserve(size / 2);
        self.trail.push(UNLISTED);
        self.odds.start(knowledge, Section::PhraseWeights);
    }

    /// Starts the list of `context` as the dictionary has it, and gives its number.
    pub(super) fn seed_list(&mut self, seeds: &Seeds<'_>, context: u32, last_seeded: u16) -> usize {
        let layers = if context >> 1 <= last_seeded.into() { seeds.of(context) } else { [None, None] };
        self.lists.push(self.followers.seed(layers, last_seeded));
        self.entries[context as usize >> 1].lists[context as usize & 1] = self.lists.len() as u32;
        self.lists.len() - 1
    }

    /// To be called before list `id` changes.
    #[inline(always)]
    pub(super) fn note(&mut self, id: usize) {
        if self.is_warm {
            self.journal.push((id as u32, self.lists[id]));
        }
    }
}
