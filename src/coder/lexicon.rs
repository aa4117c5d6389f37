//! Numbers the syllables: END, then the seeded ones layer by layer, then those that the text brings.

use crate::dictionary::Knowledge;
use crate::dictionary::syllables::Syllables;
use crate::format::{hash, marked};

pub const END: u16 = 0;
/// Stands for any new syllable once the ids have run out. Such a syllable is spelled each time.
pub const UNLISTED: u16 = 0xFFFE;

pub struct Lexicon<'a> {
    pub layers: [Syllables<'a>; 2],
    /// The first id of each layer, and of the learnt syllables.
    pub firsts: [usize; 3],
    learnt: Vec<u8>,
    learnt_starts: Vec<u32>,
}

impl<'a> Lexicon<'a> {
    pub fn new(knowledge: &Knowledge<'a>) -> Self {
        let layers = knowledge.syllables();
        let firsts = [1, 1 + layers[0].len(), 1 + layers[0].len() + layers[1].len()];
        Lexicon { layers, firsts, learnt: Vec::new(), learnt_starts: vec![0] }
    }

    pub fn len(&self) -> usize {
        self.firsts[2] + self.learnt_starts.len() - 1
    }

    #[inline]
    pub fn text(&self, symbol: u16) -> &[u8] {
        match usize::from(symbol) {
            0 => &[marked::END],
            id if id < self.firsts[1] => self.layers[0].text(id - 1),
            id if id < self.firsts[2] => self.layers[1].text(id - self.firsts[1]),
            id => {
                let place = id - self.firsts[2];
                &self.learnt[self.learnt_starts[place] as usize..self.learnt_starts[place + 1] as usize]
            }
        }
    }

    #[inline]
    pub fn seeded(&self, syllable: &[u8]) -> Option<u16> {
        if syllable == [marked::END] {
            return Some(END);
        }
        let key = hash::of_bytes(syllable);
        (0..2).find_map(|layer| Some((self.firsts[layer] + self.layers[layer].find(syllable, key)?) as u16))
    }

    /// Gives a syllable that has just been spelled the next id.
    pub fn learn(&mut self, syllable: &[u8]) -> u16 {
        if self.len() == usize::from(UNLISTED) {
            return UNLISTED;
        }
        self.learnt.extend_from_slice(syllable);
        self.learnt_starts.push(self.learnt.len() as u32);
        (self.len() - 1) as u16
    }
}
