//! HuffSyllable: adaptive Huffman codes over syllables, with a tree for each class.
//!
//! Each syllable is its class, coded by a tree for the two classes before, and then its leaf in that class's tree.
//! Leaf 0 there announces a new syllable, whose bytes and end follow by one more tree.

pub mod bits;
mod tree;

use super::lexicon::{Lexicon, UNLISTED};
use super::syllabic::{SymbolDecoder, SymbolEncoder};
use crate::dictionary::Knowledge;
use crate::format::class::Class;
use crate::format::limits::LONGEST_SYLLABLE;
use bits::{BitReader, BitWriter, Bits};
use tree::Tree;

/// Lower-case, capital, mixed, numeric, other and markup.
const CLASSES: usize = 6;
const END_OF_SPELLING: usize = 256;
/// What a layer's syllables weigh together, in sightings.
const SEED_WEIGHT: u64 = 60_000;

fn class_of(syllable: &[u8]) -> usize {
    match Class::of(syllable) {
        Class::Lower | Class::SpacedLower => 0,
        Class::Capital | Class::SpacedCapital => 1 + usize::from(syllable.iter().any(u8::is_ascii_lowercase)),
        Class::Numeric => 3,
        Class::Other | Class::SpacedOther => 4,
        Class::Markup => 5,
    }
}

pub struct Model<'a> {
    lexicon: Lexicon<'a>,
    spelled: Vec<u8>,
    /// Each symbol's class and leaf.
    places: Vec<(u8, u16)>,
    /// For each class, its tree and the symbol of each leaf.
    classes: [(Tree, Vec<u16>); CLASSES],
    next_class: Vec<Tree>,
    recent_classes: usize,
    spelling: Tree,
}

impl<'a> Model<'a> {
    pub fn new(knowledge: &Knowledge<'a>) -> Self {
        let lexicon = Lexicon::new(knowledge);
        let seeded = lexicon.layers.iter().flat_map(|layer| {
            let total = u64::from(layer.count_before(layer.len()));
            let count = |place: usize| u64::from(layer.count_before(place + 1) - layer.count_before(place));
            (0..layer.len()).map(move |place| (count(place) * SEED_WEIGHT).div_ceil(total) as u32)
        });
        let mut classes: [(Vec<u32>, Vec<u16>); CLASSES] = std::array::from_fn(|_| (vec![1], vec![UNLISTED]));
        let mut places = Vec::new();
        for (weight, symbol) in [1].into_iter().chain(seeded).zip(0..) {
            let class = class_of(lexicon.text(symbol));
            let (weights, symbols) = &mut classes[class];
            places.push((class as u8, symbols.len() as u16));
            weights.push(weight);
            weights[0] += u32::from(weights.len() % 8 == 0);
            symbols.push(symbol);
        }
        Model {
            lexicon,
            spelled: Vec::new(),
            places,
            classes: classes.map(|(weights, symbols)| (Tree::new(&weights), symbols)),
            next_class: (0..CLASSES * CLASSES).map(|_| Tree::new(&[1; CLASSES])).collect(),
            recent_classes: 0,
            spelling: Tree::new(&[1; END_OF_SPELLING + 1]),
        }
    }

    fn code<B: Bits>(&mut self, bits: &mut B, symbol: u16) -> u16 {
        let (class, leaf) = match self.places.get(usize::from(symbol)) {
            Some(&(class, leaf)) => (class.into(), leaf.into()),
            None => (class_of(&self.spelled), 0),
        };
        let class = self.next_class[self.recent_classes].code(bits, class);
        self.recent_classes = self.recent_classes % CLASSES * CLASSES + class;
        let (tree, symbols) = &mut self.classes[class];
        let leaf = tree.code(bits, leaf);
        if leaf > 0 {
            return symbols[leaf];
        }
        if B::DECODES {
            self.spelled.clear();
        }
        for at in 0..LONGEST_SYLLABLE {
            match self.spelling.code(bits, self.spelled.get(at).map_or(END_OF_SPELLING, |&byte| byte.into())) {
                END_OF_SPELLING => break,
                byte if B::DECODES => self.spelled.push(byte as u8),
                _ => {}
            }
        }
        let symbol = self.lexicon.learn(&self.spelled);
        if symbol != UNLISTED {
            self.places.push((class as u8, symbols.len() as u16));
            symbols.push(symbol);
            tree.grow();
        }
        symbol
    }
}

impl SymbolEncoder for (Model<'_>, BitWriter) {
    fn put(&mut self, symbols: &[u16], mut novel: &[&[u8]]) {
        let (model, bits) = self;
        for &symbol in symbols {
            if usize::from(symbol) >= model.lexicon.len() {
                novel.split_off_first().copied().unwrap_or_default().clone_into(&mut model.spelled);
            }
            model.code(bits, symbol);
        }
    }
}

impl SymbolDecoder for (Model<'_>, BitReader<'_>) {
    fn next_syllable(&mut self) -> Option<&[u8]> {
        let (model, bits) = self;
        match model.code(bits, 0) {
            _ if bits.overrun() => None,
            UNLISTED => Some(&model.spelled),
            symbol => Some(model.lexicon.text(symbol)),
        }
    }
}
