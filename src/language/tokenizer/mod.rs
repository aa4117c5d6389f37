//! Picks a text's tokens: its frequent words and signs whole, and the syllables of the others.

mod capitals;
mod classes;
mod pieces;
mod scan;
mod units;

use crate::coder::Scratch;
use crate::coder::tokens::MOST_CODED_TOKENS;
use crate::coder::tokens::vocabulary::{Purpose, STARTS_WORD, Tokens, Vocabulary};
use crate::format::limits::MOST_TOKENS;
use pieces::Spellings;

pub fn tokenize(text: &[u8], purpose: Purpose, scratch: &Scratch) -> Tokens {
    let (mut units, mut sequence) = scan::scan(text, scratch);
    capitals::fold(&mut units, &mut sequence);
    let most = if purpose == Purpose::Sorting { MOST_TOKENS } else { MOST_CODED_TOKENS };
    let Spellings { pieces, mut spelled, starts } =
        Spellings::of(&units, most, super::detect::language(text), &scratch.crew);
    drop(units);

    let mut order: Vec<u32> = (0..pieces.len()).filter(|&piece| pieces[piece].count > 0).collect();
    if order.len() > most {
        return of_bytes(text);
    }
    order.sort_by_cached_key(|&piece| (pieces[piece].flags & STARTS_WORD, pieces.text(piece), pieces[piece].flags));
    let (mut vocabulary, mut numbers) = (Vocabulary::default(), vec![0; pieces.len() as usize]);
    for (number, &piece) in (0..).zip(&order) {
        vocabulary.push(pieces.text(piece), pieces[piece].flags);
        numbers[piece as usize] = number;
    }
    spelled.iter_mut().for_each(|piece| *piece = numbers[*piece as usize]);
    let counts: Vec<u32> = order.iter().map(|&piece| pieces[piece].count).collect();
    let ids = spell_out(sequence, &spelled, &starts, counts.iter().sum::<u32>() as usize);
    let classes = match purpose {
        Purpose::Sorting => classes::find(&ids, &counts, &vocabulary, &scratch.crew),
        Purpose::Matching => Vec::new(),
    };
    Tokens { vocabulary, ids, counts, classes }
}

fn of_bytes(text: &[u8]) -> Tokens {
    let (mut vocabulary, mut counts) = (Vocabulary::default(), vec![0; 256]);
    (0..=u8::MAX).for_each(|byte| vocabulary.push(&[byte], 0));
    text.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    Tokens { vocabulary, ids: text.iter().copied().map(u16::from).collect(), counts, classes: vec![[0; 2]; 256] }
}

/// The `count` tokens of a `sequence` of units. Those of unit *n* are in `spelled`, from `starts[n]` on.
fn spell_out(sequence: Vec<Vec<u32>>, spelled: &[u32], starts: &[u32], count: usize) -> Vec<u16> {
    // Most units have few tokens, which are copied with no branch.
    const FEW: usize = 4;
    let spelled: Vec<u16> = spelled.iter().map(|&token| token as u16).chain([0; FEW]).collect();
    let (mut ids, mut length) = (vec![0; count + FEW], 0);
    for unit in sequence.into_iter().flatten() {
        let (start, end) = (starts[unit as usize] as usize, starts[unit as usize + 1] as usize);
        ids[length..length + FEW].copy_from_slice(&spelled[start..start + FEW]);
        if end - start > FEW {
            ids[length..length + end - start].copy_from_slice(&spelled[start..end]);
        }
        length += end - start;
    }
    ids.truncate(count);
    ids
}
