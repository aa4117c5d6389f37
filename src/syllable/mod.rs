//! Cuts marked text into syllables. Only encoders split: a decoder joins what it is given.

mod class;
mod language;
mod word;

pub use class::{Class, lower_case_word_start};
pub use language::detect;

use crate::choices::Language;
use crate::marked::{ATTRIBUTE, ESCAPE, FIRST_MARK, NAME_END, OPEN};
use language::Rules;
use word::WordSplitter;

/// No unit is longer, so an encoder that holds this much back never cuts one.
pub const LONGEST_UNIT: usize = 320;
const LONGEST_WORD: usize = 96;
const LONGEST_RUN: usize = 32;

#[inline(always)]
fn is_letter(byte: u8) -> bool {
    static LETTERS: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < FIRST_MARK {
            table[byte as usize] = byte.is_ascii_alphabetic() || byte >= 0x80;
            byte += 1;
        }
        table
    };
    LETTERS[usize::from(byte)]
}

/// How many of `bytes` are letters, if not all are. It looks at them all at once.
#[inline(always)]
fn short_word(bytes: &[u8; 16]) -> Option<usize> {
    const ONES: u128 = u128::MAX / 0xFF;
    let bytes = u128::from_le_bytes(*bytes);
    let (low, folded) = (bytes & (ONES * 0x7F), bytes & (ONES * 0x5F));
    let ascii_letters = (folded + ONES * u128::from(0x80 - b'A')) & !(folded + ONES * u128::from(0x7F - b'Z')) & !bytes;
    let others = !(ascii_letters | bytes & !(low + ONES * u128::from(FIRST_MARK.wrapping_neg()))) & (ONES * 0x80);
    (others != 0).then_some(others.trailing_zeros() as usize / 8)
}

/// What starts `text`, which is not empty: its length, and whether it is a word, which may have several syllables.
#[inline(always)]
pub fn next_unit(text: &[u8]) -> (usize, bool) {
    let space = usize::from((text[0] == b' ') & text.get(1).is_some_and(|&next| (b'!'..FIRST_MARK).contains(&next)));
    let rest = &text[space..];
    let first = rest[0];
    if is_letter(first) {
        if let Some(length) = rest.first_chunk().and_then(short_word) {
            return (space + length, true);
        }
        let mut length = rest.iter().take(LONGEST_WORD).take_while(|&&byte| is_letter(byte)).count();
        while length > LONGEST_WORD - 4 && rest.get(length).is_some_and(|byte| byte & 0xC0 == 0x80) {
            length -= 1;
        }
        return (space + length, true);
    }
    let up_to = |last: u8, most: usize| rest.iter().take(most).position(|&byte| byte == last).map(|at| at + 1);
    let length = match first {
        OPEN | ATTRIBUTE => up_to(NAME_END, LONGEST_UNIT).unwrap_or(1),
        ESCAPE => rest.len().min(2),
        FIRST_MARK.. => 1,
        b'0'..=b'9' => rest.iter().take(2).take_while(|byte| byte.is_ascii_digit()).count(),
        b'&' => up_to(b';', 12)
            .filter(|&end| rest[1..end - 1].iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'#'))
            .unwrap_or(1),
        _ => rest.iter().take(LONGEST_RUN).take_while(|&&byte| byte == first).count(),
    };
    (space + length, false)
}

pub struct Splitter(WordSplitter);

impl Splitter {
    pub fn new(language: Language) -> Self {
        Splitter(WordSplitter::new(Rules::of(language)))
    }

    /// Calls `take` with each syllable of a word that `next_unit` found.
    pub fn split_word<'a>(&mut self, word: &'a [u8], mut take: impl FnMut(&'a [u8])) {
        let mut start = 0;
        self.0.split(word, |end| take(&word[std::mem::replace(&mut start, end)..end]));
    }

    /// Calls `take` with each syllable of `text`.
    pub fn split<'a>(&mut self, mut text: &'a [u8], mut take: impl FnMut(&'a [u8])) {
        while !text.is_empty() {
            let (length, is_word) = next_unit(text);
            let (unit, rest) = text.split_at(length);
            if is_word {
                self.split_word(unit, &mut take)
            } else {
                take(unit)
            }
            text = rest;
        }
    }
}
