//! Cuts marked text into syllables. Only encoders split: a decoder joins what it is given.

mod word;

use std::hint::select_unpredictable as select;

use crate::base::window::{WINDOW, Window};
use crate::format::marked::{ATTRIBUTE, ESCAPE, FIRST_MARK, NAME_END, OPEN};
use crate::language::Language;
use crate::language::rules::Rules;
use word::WordSplitter;

/// No unit is longer, so an encoder that holds this much back never cuts one.
pub const LONGEST_UNIT: usize = crate::format::limits::LONGEST_SYLLABLE;
const LONGEST_WORD: usize = 96;
const LONGEST_RUN: usize = 32;

#[inline(always)]
fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() | (0x80..FIRST_MARK).contains(&byte)
}

/// What starts `text`, which is not empty: its length, and whether it is a word, which may have several syllables.
#[inline(always)]
pub fn next_unit(text: &[u8]) -> (usize, bool) {
    Window::of(text).and_then(|bytes| usual_unit(bytes, text)).unwrap_or_else(|| any_unit(text))
}

/// A short word, a name, a mark or one sign. They alternate at random, so it picks among them without a branch.
#[inline(always)]
fn usual_unit(bytes: Window, text: &[u8]) -> Option<(usize, bool)> {
    let space = usize::from(bytes.holding(b' ') & bytes.within(b'!'..FIRST_MARK) >> 1 & 1);
    let letters = bytes.within(b'a'..b'z' + 1) | bytes.within(b'A'..b'Z' + 1) | bytes.within(0x80..FIRST_MARK);
    let (first, is_word) = (text[space], letters >> space & 1 == 1);
    let (is_name, name) =
        ((first == OPEN) | (first == ATTRIBUTE), bytes.holding(NAME_END).trailing_zeros() as usize + 1);
    let is_single = (first != ESCAPE)
        & (first != b'&')
        & !first.is_ascii_digit()
        & ((first >= FIRST_MARK) | (first != text[space + 1]));
    let length = select(is_word, (letters | space as u16).trailing_ones() as usize, select(is_name, name, space + 1));
    ((length < WINDOW) & (is_word | is_single)).then_some((length, is_word))
}

fn any_unit(text: &[u8]) -> (usize, bool) {
    let space = usize::from((text[0] == b' ') & text.get(1).is_some_and(|&next| (b'!'..FIRST_MARK).contains(&next)));
    let rest = &text[space..];
    let first = rest[0];
    if is_letter(first) {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_way_finds_the_same_units() {
        let kinds =
            [b' ', b'\n', b'a', b'Z', b'7', b'&', b';', 0xC5, OPEN, NAME_END, crate::format::marked::END, ESCAPE];
        for (number, run) in (0..kinds.len().pow(4)).flat_map(|number| [1, 12, 13, 14, 15].map(|run| (number, run))) {
            let [first, second, third, last] =
                [0, 1, 2, 3].map(|digit| kinds[number / kinds.len().pow(digit) % kinds.len()]);
            let text = [vec![first, second], vec![third; run], vec![last; WINDOW]].concat();
            assert_eq!(next_unit(&text), any_unit(&text), "{text:?}");
        }
    }
}
