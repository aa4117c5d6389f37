//! A model's memory, which the next model takes over. For small texts with the same dictionary, what was looked up in
//! it is kept too. That changes no output.

use rustc_hash::FxHashMap;

use super::followers::{Followers, List};
use super::history::Traits;
use super::phrases::Node;
use super::seeds::Seeds;
use super::tally::Tally;
use super::{features, spelling};
use crate::coder::lexicon::{UNLISTED, UnitCache};
use crate::coder::logistic::Odds;
use crate::dictionary::layer::Section;
use crate::dictionary::{Identity, Knowledge};
use crate::syllable::Class;

/// A longer text spends little of its time on looking things up.
pub const LONGEST_SMALL_TEXT: usize = 32 << 10;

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
    /// Lists as the dictionary has them, by context.
    seeded_lists: FxHashMap<u32, List>,
    seeded_followers: Followers,
    pub units: UnitCache,
}

impl Tables {
    /// Makes ready for about `size` bytes, with so many `seeded` symbols.
    pub(super) fn start(&mut self, knowledge: &Knowledge<'_>, seeded: usize, size: usize) {
        let same = knowledge.identity.is_some() && self.identity == knowledge.identity;
        (self.identity, self.is_warm) = (knowledge.identity, same && size <= LONGEST_SMALL_TEXT);
        if !same {
            self.entries.clear();
            self.touched.clear();
            (self.seeded_lists, self.seeded_followers, self.units) = Default::default();
        }
        for symbol in self.touched.drain(..) {
            let entry = &mut self.entries[usize::from(symbol)];
            (entry.tallied, entry.lists) = (0, [0; 2]);
        }
        self.entries.reserve_exact(seeded.saturating_sub(self.entries.len()) + size.min(1 << 20) / 32);
        self.entries.resize(seeded, Entry::default());
        self.lists.clear();
        self.followers.clear((size / 4 * 3).min(1 << 21));
        self.tallies.iter_mut().for_each(Tally::clear);
        self.trail.clear();
        self.trail.reserve(size / 2);
        self.trail.push(UNLISTED);
        self.odds.start(knowledge.topmost(Section::PhraseWeights));
    }

    /// Starts the list of `context` as the dictionary has it, and gives its number.
    pub(super) fn seed_list(&mut self, seeds: &Seeds<'_>, context: u32, last_seeded: u16) -> usize {
        self.lists.push(if self.is_warm && context >> 1 <= u32::from(last_seeded) {
            let seed = || self.seeded_followers.seed(seeds.of(context), last_seeded);
            let list = *self.seeded_lists.entry(context).or_insert_with(seed);
            self.followers.copy(&self.seeded_followers, list)
        } else {
            self.followers.seed(seeds.of(context), last_seeded)
        });
        self.entries[context as usize >> 1].lists[context as usize & 1] = self.lists.len() as u32;
        self.touched.push((context >> 1) as u16);
        self.lists.len() - 1
    }
}
