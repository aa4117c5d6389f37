//! Spells each unit in pieces that are frequent enough for the list: itself, or else its syllables, or else their letters.

use super::units::{Sought, Units};
use crate::coder::tokens::vocabulary::{ENDS_WORD, STARTS_WORD};
use crate::language::Language;
use crate::language::syllable::Splitter;
use crate::work::crew::Crew;

/// One that comes less often costs more in the list than it saves.
const RAREST_WORD: u32 = 8;
const RAREST_SYLLABLE: u32 = 4;

/// The pieces of unit *n* are in `spelled`, from `starts[n]` to `starts[n + 1]`.
pub struct Spellings {
    pub pieces: Units,
    pub spelled: Vec<u32>,
    pub starts: Vec<u32>,
}

/// The least count, from `least` on, that no more than `most` of the `units` reach.
fn threshold(units: &Units, least: u32, most: usize) -> u32 {
    let mut counts: Vec<u32> = (0..units.len()).map(|id| units[id].count).filter(|&count| count >= least).collect();
    if counts.len() <= most { least } else { *counts.select_nth_unstable_by(most, |a, b| b.cmp(a)).1 + 1 }
}

/// A bit for each place in `text` before which a character ends.
fn character_ends(text: &[u8]) -> u32 {
    (1..text.len()).fold(1 << text.len(), |ends, at| ends | u32::from(text[at] & 0xC0 != 0x80) << at)
}

impl Spellings {
    /// Cuts each unit at its `ends`, which have a bit for each place.
    fn cut(units: &Units, ends: impl Fn(u32) -> u32) -> Self {
        let (mut pieces, mut spelled, mut starts) = (Units::new(), Vec::new(), vec![0]);
        let mut padded = [0; 64];
        for id in 0..units.len() {
            let (text, unit) = (units.text(id), units[id]);
            padded[..text.len()].copy_from_slice(text);
            let (mut start, mut ends) = (0, if unit.count == 0 { 0 } else { ends(id) | 1 << text.len() });
            while ends != 0 {
                let end = ends.trailing_zeros() as usize;
                let kept = (u8::from(start == 0) * STARTS_WORD) | (u8::from(end == text.len()) * !STARTS_WORD);
                spelled.push(pieces.add(&Sought::new(&padded[start..], end - start, unit.flags & kept), unit.count));
                (start, ends) = (end, ends & (ends - 1));
            }
            starts.push(spelled.len() as u32);
        }
        Spellings { pieces, spelled, starts }
    }

    fn spelling(&self, id: u32) -> &[u32] {
        &self.spelled[self.starts[id as usize] as usize..self.starts[id as usize + 1] as usize]
    }

    /// Cuts those pieces into letters that are rarer than `least`, or not among the `most` frequent.
    fn with_letters(self, least: u32, most: usize) -> Self {
        let least = threshold(&self.pieces, least, most);
        let finer = Spellings::cut(&self.pieces, |id| {
            if self.pieces[id].count < least { character_ends(self.pieces.text(id)) } else { 0 }
        });
        let (mut spelled, mut starts) = (Vec::with_capacity(2 * self.spelled.len()), vec![0]);
        for id in 0..self.starts.len() as u32 - 1 {
            self.spelling(id).iter().for_each(|&piece| spelled.extend(finer.spelling(piece).iter().copied()));
            starts.push(spelled.len() as u32);
        }
        Spellings { pieces: finer.pieces, spelled, starts }
    }

    /// With at most `most` pieces, unless the letters are very many.
    pub fn of(units: &Units, most: usize, language: Language, crew: &Crew) -> Self {
        const SHARE: u32 = 1 << 14;
        let whole = threshold(units, RAREST_WORD, most * 2 / 3);
        let split = |share: usize, splitter: &mut Splitter| -> Vec<u32> {
            let ends = |id: u32| match units[id] {
                unit if unit.count >= whole || unit.count == 0 => 0,
                unit if unit.flags & ENDS_WORD == 0 => character_ends(units.text(id)),
                _ => {
                    let (mut end, mut ends) = (0, 0);
                    splitter.split_word(units.text(id), |syllable| {
                        end += syllable.len();
                        ends |= 1 << end;
                    });
                    ends & !1
                }
            };
            (share as u32 * SHARE..units.len()).take(SHARE as usize).map(ends).collect()
        };
        let (shares, new) = (vec![SHARE as usize; units.len().div_ceil(SHARE) as usize], || Splitter::new(language));
        let ends = crew.map(&shares, &mut new(), new, split).concat();
        Spellings::cut(units, |id| ends[id as usize]).with_letters(RAREST_SYLLABLE, most * 5 / 6)
    }
}
