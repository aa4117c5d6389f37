//! Codes a dynamic block's header by how it differs from the one that its tokens make likely.

use super::adaptive::{Bit, Number};
use super::alphabet::{DISTANCES, END, FIRST_REPEAT, LENGTH_CODES, LITERALS, LONGEST_CODE, REPEATS, SPELLING_ORDER};
use super::huffman::likely_lengths;
use super::{Token, Trees};
use crate::base::error::{Decoded, Fault, require};
use crate::coder::range::Channel;

const UNSOUND: Fault = Fault::Damaged("its record of a deflate stream has an impossible header");
const LONGEST_SPELLING_CODE: usize = 7;

/// Codes the lengths of one alphabet.
#[derive(Default)]
struct Lengths {
    are_as_likely: Bit,
    /// Each goes by whether a code was likely.
    is_as_likely: [[Bit; 2]; 2],
    is_longer: Bit,
    difference: [Number; 2],
}

impl Lengths {
    fn code(&mut self, channel: &mut impl Channel, counts: &[u32], longest: usize, lengths: &mut [u8]) -> Decoded<()> {
        let (mut likely, mut has_differed) = (vec![0; lengths.len()], false);
        likely_lengths(counts, longest, &mut likely);
        if self.are_as_likely.code(channel, likely == lengths) {
            lengths.copy_from_slice(&likely);
            return Ok(());
        }
        for (length, likely) in lengths.iter_mut().zip(likely) {
            let is_used = usize::from(likely > 0);
            has_differed = !self.is_as_likely[is_used][usize::from(has_differed)].code(channel, *length == likely);
            if !has_differed {
                *length = likely;
                continue;
            }
            let is_longer = likely == 0 || self.is_longer.code(channel, *length > likely);
            let step = 1 + self.difference[is_used].code(channel, length.abs_diff(likely).saturating_sub(1).into());
            let stated =
                if is_longer { Some(usize::from(likely) + step) } else { usize::from(likely).checked_sub(step) };
            *length = stated.filter(|&stated| stated <= longest).ok_or(UNSOUND)? as u8;
        }
        Ok(())
    }
}

#[derive(Default)]
pub struct TreeModel {
    /// For literals, for distances and for the spelling.
    lengths: [Lengths; 3],
    /// The zeros that are stated after the last length that is not.
    surplus: [Number; 3],
    is_plainly_spelled: Bit,
    /// By the kind of the likely symbol: 0 for a length, and then each repeat.
    is_as_likely: [Bit; 4],
    kind: [Number; 4],
}

impl Trees {
    pub(super) fn empty() -> Self {
        let (lengths, spelling_lengths) = ([0; LITERALS + DISTANCES], [0; LENGTH_CODES]);
        Trees { lengths, stated: [0; 2], spelling: Vec::new(), spelling_lengths, spelling_stated: 0 }
    }
}

/// The symbol that takes as many as it can of the lengths from `at` on. It keeps to one side of the `border`.
fn likely_symbol(all: &[u8], border: usize, at: usize) -> (u8, u8) {
    let (start, end) = if at < border { (0, border) } else { (border, all.len()) };
    let count = all[at..end].iter().take(138).take_while(|&&length| length == all[at]).count() as u8;
    match (all[at], count) {
        (0, 11..) => (FIRST_REPEAT + 2, count - 11),
        (0, 3..) => (FIRST_REPEAT + 1, count - 3),
        (length, 3..) if at > start && all[at - 1] == length => (FIRST_REPEAT, count.min(6) - 3),
        (length, _) => (length, 0),
    }
}

fn kind_of((symbol, _): (u8, u8)) -> usize {
    symbol.saturating_sub(FIRST_REPEAT - 1).into()
}

/// How many lengths a symbol spells.
fn span(symbol: (u8, u8)) -> usize {
    kind_of(symbol).checked_sub(1).map_or(1, |repeat| REPEATS[repeat].0 + usize::from(symbol.1))
}

impl TreeModel {
    /// How many of the `lengths` are stated, which is `least` or more.
    fn code_stated(
        surplus: &mut Number,
        channel: &mut impl Channel,
        lengths: &[u8],
        least: usize,
        stated: usize,
    ) -> Decoded<usize> {
        let needed = lengths.iter().rposition(|&length| length > 0).map_or(0, |last| last + 1).max(least);
        let stated = needed + surplus.code(channel, stated.saturating_sub(needed));
        require(stated <= lengths.len(), UNSOUND).map(|()| stated)
    }

    fn code_spelling(&mut self, channel: &mut impl Channel, trees: &mut Trees) -> Decoded<()> {
        let border = trees.stated[0];
        let all = [&trees.lengths[..border], &trees.lengths[LITERALS..][..trees.stated[1]]].concat();
        let (mut spelling, mut at) = (Vec::new(), 0);
        while at < all.len() {
            spelling.push(likely_symbol(&all, border, at));
            at += span(spelling[spelling.len() - 1]);
        }
        if !self.is_plainly_spelled.code(channel, spelling == trees.spelling) {
            (spelling, at) = (Vec::new(), 0);
        }
        while at < all.len() {
            let (mut symbol, given) = (likely_symbol(&all, border, at), trees.spelling.get(spelling.len()));
            let (likely, given) = (kind_of(symbol), given.copied().unwrap_or_default());
            if !self.is_as_likely[likely].code(channel, given == symbol) {
                symbol = match self.kind[likely].code(channel, kind_of(given)).checked_sub(1) {
                    None => (all[at], 0),
                    Some(repeat) => {
                        let extra = channel.raw_bits(0, REPEATS.get(repeat).ok_or(UNSOUND)?.1, given.1.into());
                        (FIRST_REPEAT + repeat as u8, extra as u8)
                    }
                };
            }
            spelling.push(symbol);
            at += span(symbol);
        }
        trees.spelling = spelling;
        Ok(())
    }

    /// The `tokens` are those of the block's first segment, and stand for `plain`.
    pub fn code(
        &mut self,
        channel: &mut impl Channel,
        trees: &mut Trees,
        tokens: &[Token],
        plain: &[u8],
    ) -> Decoded<()> {
        let (mut counts, mut at) = ([0; LITERALS + DISTANCES], 0);
        counts[END] = 1;
        for &token in tokens {
            if token == Token::LITERAL {
                counts[usize::from(plain[at])] += 1;
            } else {
                counts[token.spelled_length().0] += 1;
                counts[LITERALS + token.spelled_distance().0] += 1;
            }
            at += token.size();
        }
        for (index, (range, least)) in
            [(0..LITERALS, END + 1), (LITERALS..LITERALS + DISTANCES, 1)].into_iter().enumerate()
        {
            let lengths = &mut trees.lengths[range.clone()];
            self.lengths[index].code(channel, &counts[range], LONGEST_CODE, lengths)?;
            trees.stated[index] =
                Self::code_stated(&mut self.surplus[index], channel, lengths, least, trees.stated[index])?;
        }
        self.code_spelling(channel, trees)?;
        let mut counts = [0; LENGTH_CODES];
        trees.spelling.iter().for_each(|&(symbol, _)| counts[usize::from(symbol)] += 1);
        self.lengths[2].code(channel, &counts, LONGEST_SPELLING_CODE, &mut trees.spelling_lengths)?;
        let in_order = SPELLING_ORDER.map(|symbol| trees.spelling_lengths[symbol]);
        trees.spelling_stated = Self::code_stated(&mut self.surplus[2], channel, &in_order, 4, trees.spelling_stated)?;
        Ok(())
    }
}
