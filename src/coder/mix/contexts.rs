//! The contexts that predict a byte of folded text: bytes, words, syllables and structure.

use super::matches::Match;
use super::words::{Words, kind_of};
use crate::coder::logistic::magnitude;
use crate::format::hash::{join, reduce};
use crate::format::marked::{ATTRIBUTE, DROP, EMPTY, END, NAME_END, OPEN};

/// The first so many contexts have counts in a dictionary, and the last so many learn from the text.
pub const TRAINED: usize = 10;
pub const CONTEXTS: usize = 16;
pub const ALL_CONTEXTS: usize = CONTEXTS + 1;
/// The trained contexts that tell a name or a value from text.
pub const NAME_CONTEXTS: [usize; 3] = [4, 6, 9];
/// The context of what the two matches guess.
const MATCH_CONTEXT: usize = 14;
/// Two matches, and the last value at the same path.
pub const GUESSES: usize = 3;

#[derive(Clone, Copy, Default)]
struct Element {
    name: u32,
    /// Its name with its parent's.
    path: u32,
    last_child: u32,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Region {
    #[default]
    Text,
    ElementName,
    AttributeName,
    Value,
}

/// A byte that an earlier stretch of text suggests, and how well that has gone: a level below `Guess::LEVELS`.
#[derive(Clone, Copy, Default)]
pub struct Guess {
    pub byte: u8,
    pub level: usize,
}

impl Guess {
    pub const LEVELS: usize = 32;

    fn packed(self) -> u32 {
        u32::from(self.byte) << 8 | self.level as u32
    }
}

pub struct Contexts {
    pub text: Vec<u8>,
    pub hashes: [u32; ALL_CONTEXTS],
    pub guesses: [Guess; GUESSES],
    pub place: Region,
    recent: u128,
    words: Words,
    element: Element,
    outer: Vec<Element>,
    /// The last tags, a byte each.
    tags: u64,
    /// The name or value being read, its length, and the last value that was not empty.
    value: u32,
    value_length: u32,
    last_value: u32,
    /// Where the last value at each path began; the place there that lines up with here; and its hits, a bit each.
    value_starts: Vec<u32>,
    aligned: usize,
    aligned_hits: u32,
    matches: [Match; 2],
}

impl Contexts {
    /// For about `size` bytes.
    pub fn new(size: usize) -> Self {
        let mut contexts = Contexts {
            text: Vec::with_capacity(size),
            hashes: [0; ALL_CONTEXTS],
            guesses: [Guess::default(); GUESSES],
            place: Region::Text,
            recent: 0,
            words: Words::default(),
            element: Element::default(),
            outer: Vec::new(),
            tags: 0,
            value: 0,
            value_length: 0,
            last_value: 0,
            value_starts: vec![0; size.clamp(256, 4096)],
            aligned: 0,
            aligned_hits: 0,
            matches: [Match::new(size, 12), Match::new(size, 4)],
        };
        contexts.hash();
        contexts
    }

    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    /// The length of the first match, and the last bytes.
    #[inline(always)]
    pub fn long_match(&self) -> (u32, u64) {
        (self.matches[0].length, self.recent as u64)
    }

    /// The byte at hand is known not to be as that match has it.
    pub fn doubt_long_match(&mut self) {
        let wrong = self.guesses[0].byte;
        for guess in self.guesses.iter_mut().filter(|guess| guess.byte == wrong) {
            guess.level = 0;
        }
        self.hashes[MATCH_CONTEXT] = join(MATCH_CONTEXT as u32, self.matched());
    }

    pub fn last_byte(&self) -> u8 {
        self.recent as u8
    }

    /// The hash of the start of the name that is being read, once it has a letter.
    #[inline(always)]
    pub fn name_so_far(&self) -> Option<u32> {
        (matches!(self.place, Region::ElementName | Region::AttributeName) && self.last_byte() < DROP)
            .then_some(self.value)
    }

    pub fn word_length(&self) -> usize {
        self.words.length as usize
    }

    #[inline(always)]
    fn order(&self, bytes: u32) -> u32 {
        let kept = self.recent as u64 & (u64::MAX >> (64 - 8 * bytes));
        (kept.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
    }

    #[inline(always)]
    pub fn push(&mut self, byte: u8) {
        self.read(byte);
        self.follow_matches();
    }

    /// The quick half of `push`. It sets all but the matches' guesses and their context.
    #[inline(always)]
    pub fn read(&mut self, byte: u8) {
        self.text.push(byte);
        self.recent = self.recent << 8 | u128::from(byte);
        if self.aligned > 0 {
            let then = self.text[self.aligned];
            self.aligned_hits = self.aligned_hits << 1 | u32::from(then == byte);
            self.aligned += usize::from(then != END);
        }
        let in_name = matches!(self.place, Region::ElementName | Region::AttributeName);
        if !in_name {
            self.words.push(byte, self.recent);
        }
        self.follow_structure(byte, in_name);
        self.matches.iter().zip(self.match_keys()).for_each(|(found, key)| found.prefetch(key));
        self.guesses[2] = match self.aligned {
            0 => Guess::default(),
            at => Guess {
                byte: self.text[at],
                level: 1 + (self.aligned_hits as usize & 7) + 8 * magnitude(self.value_length.div_ceil(2), 2),
            },
        };
        self.hash();
    }

    #[inline(always)]
    fn match_keys(&self) -> [u32; 2] {
        [join(self.order(8), (self.recent >> 64) as u32), self.order(4)]
    }

    /// The other half.
    #[inline(always)]
    pub fn follow_matches(&mut self) {
        let keys = self.match_keys();
        for ((found, key), guess) in self.matches.iter_mut().zip(keys).zip(&mut self.guesses) {
            found.update(&self.text, key);
            let length = magnitude(found.length.min(64).pow(2) / 4, 10);
            let level = 1 + length + if found.misses > 0 { 11 * found.misses.min(2) as usize } else { 0 };
            *guess = found.expected(&self.text).map_or(Guess::default(), |byte| Guess { byte, level: level.min(31) });
        }
        self.hashes[MATCH_CONTEXT] = join(MATCH_CONTEXT as u32, self.matched());
    }

    #[inline(always)]
    fn matched(&self) -> u32 {
        join(self.guesses[0].packed(), self.guesses[1].byte.into())
    }

    #[inline(always)]
    fn follow_structure(&mut self, byte: u8, in_name: bool) {
        match byte {
            NAME_END if in_name => {
                let name = self.value;
                self.outer.push(self.element);
                self.element = Element { name, path: join(self.element.name, name), last_child: 0 };
                self.tags = self.tags << 8 | u64::from(name >> 24);
                self.place = if self.place == Region::AttributeName { Region::Value } else { Region::Text };
                self.start_value();
            }
            OPEN | ATTRIBUTE => {
                self.place = if byte == OPEN { Region::ElementName } else { Region::AttributeName };
                self.end_value();
                self.value = byte.into();
            }
            END | EMPTY | DROP => {
                self.end_value();
                let closed = std::mem::replace(&mut self.element, self.outer.pop().unwrap_or_default());
                self.element.last_child = closed.name;
                self.tags = self.tags << 8 | u64::from(!closed.name >> 24);
                self.place = Region::Text;
                self.words.brackets = 0;
                self.start_value();
            }
            _ => {
                self.value = join(self.value, byte.into());
                self.value_length += u32::from(!in_name);
            }
        }
    }

    fn end_value(&mut self) {
        if std::mem::take(&mut self.value_length) > 0 {
            self.last_value = self.value;
        }
    }

    fn start_value(&mut self) {
        let slot = reduce(join(self.element.path, self.element.last_child), self.value_starts.len());
        self.aligned = std::mem::replace(&mut self.value_starts[slot], self.text.len() as u32) as usize;
        self.value = 0;
    }

    #[inline(always)]
    fn hash(&mut self) {
        let Words { hashes: [word, first, second], syllables, shape, brackets, .. } = self.words;
        let (last, value, element) = (u32::from(self.last_byte()), self.value, self.element);
        let in_name = matches!(self.place, Region::ElementName | Region::AttributeName);
        // Between words, what separates them stands in for the word.
        let token = match word {
            _ if in_name => value,
            0 => last << 8 | if kind_of((self.recent >> 8) as u8) > 3 { self.recent as u32 >> 8 & 0xFF } else { 0 },
            _ => word,
        };
        // Deep in a long value its start tells nothing, and the word at hand takes over.
        let prefix = if self.value_length < 32 { value } else { !token };
        self.hashes = [
            self.place as u32,
            last,
            self.order(2),
            self.order(3),
            token,
            self.order(4),
            join(element.name, prefix),
            self.order(6),
            join(token, first),
            join(join(element.name, element.last_child), prefix),
            join(token, second),
            join(join(syllables[0], syllables[1]), if word == 0 { token } else { 0 }),
            join(join(prefix, self.last_value), element.name),
            if self.value_length < 32 {
                join(join(value, self.tags as u32), element.path)
            } else {
                join(join(token, first), second)
            },
            self.matched(),
            join(self.guesses[2].packed(), element.path),
            join(shape & 0xFF_FFFF, brackets & 0xFF),
        ];
        for (index, hash) in self.hashes.iter_mut().enumerate() {
            *hash = join(index as u32, *hash);
        }
    }
}
