//! Has the signs before a sentence ask for its capital, so that `The` and `the` are one token.

use super::units::{Sought, Units};
use crate::coder::tokens::capital::capitalise;
use crate::coder::tokens::vocabulary::{CAPITALISES, ENDS_WORD};

const NONE: u32 = u32::MAX;
/// A name stays as it is: it has a capital so many times as often as not.
const NAME: u32 = 4;
/// Signs ask for capitals if they stand before so many, and before one in so many times.
const FEWEST_CAPITALS: u32 = 8;
const RAREST_CAPITAL: u32 = 4;

/// For each word, its twin with a small first letter.
fn small_twins(units: &Units) -> Vec<u32> {
    let (mut twins, mut word) = (vec![NONE; units.len() as usize], Vec::new());
    for id in (0..units.len()).filter(|&id| units[id].flags & ENDS_WORD != 0) {
        let text = units.text(id);
        let first = text
            .utf8_chunks()
            .next()
            .filter(|_| !text[0].is_ascii_lowercase())
            .and_then(|chunk| chunk.valid().chars().next());
        let Some(small) = first.filter(|first| first.is_uppercase()).and_then(|first| first.to_lowercase().next())
        else {
            continue;
        };
        word.clear();
        word.extend_from_slice(small.encode_utf8(&mut [0; 4]).as_bytes());
        word.extend(text.iter().skip(word.len()));
        let twin = units.find(&Sought::new(&word, word.len(), units[id].flags)).ok();
        capitalise(&mut word);
        twins[id as usize] =
            twin.filter(|&twin| word == text && units[twin].count >= units[id].count / NAME).unwrap_or(NONE);
    }
    twins
}

pub fn fold(units: &mut Units, sequence: &mut [Vec<u32>]) {
    let twins = small_twins(units);
    let mut capitals = vec![0; twins.len()];
    let mut places = Vec::new();
    for half in &*sequence {
        let before: Vec<u32> = (1..half.len() as u32).filter(|&at| twins[half[at as usize] as usize] != NONE).collect();
        before.iter().for_each(|&at| capitals[half[at as usize - 1] as usize] += 1);
        places.push(before);
    }
    let mut asking = vec![NONE; twins.len()];
    for (id, capitals) in (0..).zip(capitals) {
        if capitals > FEWEST_CAPITALS && capitals >= units[id].count / RAREST_CAPITAL && units[id].flags == 0 {
            let text = units.text(id).to_vec();
            asking[id as usize] = units.add(&Sought::new(&text, text.len(), CAPITALISES), 0);
        }
    }
    for (half, places) in sequence.iter_mut().zip(places) {
        for at in places {
            let pair = &mut half[at as usize - 1..][..2];
            let folded = [asking[pair[0] as usize], twins[pair[1] as usize]];
            if folded[0] != NONE {
                for (unit, folded) in pair.iter_mut().zip(folded) {
                    units[std::mem::replace(unit, folded)].count -= 1;
                    units[folded].count += 1;
                }
            }
        }
    }
}
