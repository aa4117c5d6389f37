//! What the symbols so far say of the next one.

use super::alphabet::Alphabet;
use crate::format::marked::FIRST_MARK;

pub const CONTEXTS: usize = 7;
/// Deeper in a value, the place says no more.
const DEEPEST_PLACE: usize = 40;

/// Each letter in lower case, or 0 for any other symbol.
pub type Letters = [u8; 256];

pub fn letters(alphabet: &Alphabet) -> Letters {
    std::array::from_fn(|symbol| match alphabet.is_letter(symbol as u8) {
        true => (symbol as u8).to_ascii_lowercase().max(1),
        false => 0,
    })
}

#[inline(always)]
pub fn mixed(value: u64) -> u64 {
    value.wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

#[derive(Clone, Copy, Default)]
pub struct Contexts {
    pub recent: u64,
    /// The hashes of the word at hand and of the one before.
    words: [u32; 2],
    /// Where the value at hand starts, and the place in the value before that lines up with here.
    value_start: usize,
    above: usize,
}

impl Contexts {
    #[inline(always)]
    pub fn order(&self, symbols: u32) -> u64 {
        self.recent & (u64::MAX >> (64 - 8 * symbols))
    }

    /// Takes in the last symbol of `text`.
    #[inline(always)]
    pub fn read(&mut self, text: &[u8], letters: &Letters) {
        let symbol = text[text.len() - 1];
        let (letter, [word, before]) = (letters[usize::from(symbol)], self.words);
        self.recent = self.recent << 8 | u64::from(symbol);
        self.words = std::hint::select_unpredictable(
            letter == 0,
            [0, if word == 0 { before } else { word }],
            [word.wrapping_add(letter.into()).wrapping_mul(0x2F0B_4A87), before],
        );
        self.above += usize::from(text[self.above] < FIRST_MARK);
        if symbol >= FIRST_MARK {
            (self.above, self.value_start) = (self.value_start, text.len());
        }
    }

    #[inline(always)]
    pub fn hashes(&self, text: &[u8]) -> [u64; CONTEXTS] {
        let [word, before] = self.words.map(u64::from);
        let token = if word == 0 { self.order(1) } else { word };
        let above = u64::from(text[self.above]) << 8 | (text.len() - self.value_start).min(DEEPEST_PLACE) as u64;
        let all = [self.order(1), self.order(2), self.order(3), self.order(4), token, token << 28 ^ before, above];
        std::array::from_fn(|index| mixed(all[index] << 3 | index as u64))
    }
}
