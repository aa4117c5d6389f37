//! The record of how runs were packed. One model writes it and reads it.

use super::adaptive::{Bit, Number};
use super::matcher::{Habits, Hash, LONGEST_CHAIN};
use super::tokens::TokenModel;
use super::trees::TreeModel;
use super::write::Writer;
use super::{Coding, MOST_TOKENS, Run, Segment, Token, Trees, WINDOW};
use crate::base::error::{Decoded, Fault, require};
use crate::coder::range::{Channel, RangeDecoder, RangeEncoder};

const UNSOUND: Fault = Fault::Damaged("its record of a deflate stream is inconsistent");
const HASHES: [Hash; 3] = [Hash::Narrow, Hash::Wide, Hash::OfFour];

#[derive(Default)]
struct Odds {
    keeps_habits: Bit,
    habit: Number,
    is_at_start: Bit,
    kind: Number,
    /// Whether a segment takes all the plain bytes that are left; or else, as many tokens or bytes as the last.
    takes_the_rest: Bit,
    repeats_count: [Bit; 2],
    count: Number,
    /// By whether any plain bytes are left.
    closes: [Bit; 2],
    is_final: [Bit; 2],
    goes_on: Bit,
    padding: Number,
}

/// It learns from each run for the next.
pub struct Record {
    pub tokens: TokenModel,
    trees: TreeModel,
    odds: Odds,
    habits: Habits,
    /// The last count of a segment that is stored, and of one that is not.
    counts: [usize; 2],
}

impl Segment {
    fn empty() -> Self {
        Segment { coding: Coding::Fixed, is_final: false, opens: true, closes: true, tokens: Vec::new(), size: 0 }
    }

    fn ends_stream(&self) -> bool {
        self.closes && self.is_final
    }
}

impl Record {
    pub fn new() -> Self {
        let (trees, odds, habits) = Default::default();
        Record { tokens: TokenModel::new(), trees, odds, habits, counts: [0; 2] }
    }

    /// Codes all but the segments. Gives whether the first opens its block.
    fn code_start(&mut self, channel: &mut impl Channel, run: &mut Run, habits: Habits, size: usize) -> Decoded<bool> {
        let odds = &mut self.odds;
        if !odds.keeps_habits.code(channel, habits == self.habits) {
            let Habits { hash, is_greedy, reaches_all, good, lazy, nice, chain } = habits;
            let style = 4 * hash as usize + 2 * usize::from(reaches_all) + usize::from(is_greedy);
            let [style, good, lazy, nice, chain] =
                [style, good, lazy, nice, chain].map(|own| odds.habit.code(channel, own));
            let hash = *HASHES.get(style / 4).filter(|_| chain <= LONGEST_CHAIN).ok_or(UNSOUND)?;
            self.habits =
                Habits { hash, is_greedy: style & 1 > 0, reaches_all: style & 2 > 0, good, lazy, nice, chain };
        }
        self.tokens.matcher.start(self.habits, size);
        let opens = run.segments.first().is_none_or(|first| first.opens);
        if odds.is_at_start.code(channel, opens && run.window == 0 && run.lead.0 == 0) {
            return Ok(true);
        }
        let mut raw = |bits: u32, number: usize| channel.raw_bits(0, bits, number as u64) as usize;
        run.window = raw(16, run.window);
        run.lead = (raw(3, run.lead.0.into()) as u8, raw(7, run.lead.1.into()) as u8);
        let opens = raw(1, opens.into()) == 1;
        require(run.window <= WINDOW.min(size), UNSOUND).map(|()| opens)
    }

    /// Codes a segment that starts `at` a place in `plain`. Its block's header `is_new`, or else it has that already.
    fn code_segment<C: Channel>(
        &mut self,
        channel: &mut C,
        segment: &mut Segment,
        is_new: bool,
        plain: &[u8],
        at: usize,
    ) -> Decoded<()> {
        let odds = &mut self.odds;
        if is_new {
            let (kind, padding) = match segment.coding {
                Coding::Dynamic(_) => (0, 0),
                Coding::Fixed => (1, 0),
                Coding::Stored { padding } => (2, padding),
            };
            match odds.kind.code(channel, kind) {
                0 if C::DECODES => segment.coding = Coding::Dynamic(Box::new(Trees::empty())),
                0 => {}
                1 => segment.coding = Coding::Fixed,
                2 if segment.opens => {
                    segment.coding = Coding::Stored { padding: odds.padding.code(channel, padding.into()) as u8 }
                }
                _ => return Err(UNSOUND),
            }
        }
        let is_stored = matches!(segment.coding, Coding::Stored { .. });
        let (left, last) = (plain.len() - at, &mut self.counts[usize::from(is_stored)]);
        let takes_the_rest = left == 0 || odds.takes_the_rest.code(channel, segment.size == left);
        let count = if is_stored { segment.size } else { segment.tokens.len() };
        if !takes_the_rest && !odds.repeats_count[usize::from(is_stored)].code(channel, count == *last) {
            *last = odds.count.code(channel, count);
        }
        if is_stored {
            segment.size = if takes_the_rest { left } else { *last };
            require(segment.size <= left, UNSOUND)?;
        } else {
            let (count, mut end, mut index) = (if takes_the_rest { MOST_TOKENS } else { *last }, at, 0);
            require(count <= MOST_TOKENS, UNSOUND)?;
            while index < count && end < plain.len() {
                let token = self.tokens.code(
                    channel,
                    plain,
                    end,
                    if C::DECODES { Token::LITERAL } else { segment.tokens[index] },
                )?;
                segment.tokens.extend(C::DECODES.then_some(token));
                (end, index) = (end + token.size(), index + 1);
            }
            segment.size = end - at;
        }
        let is_at_end = usize::from(segment.size == left);
        segment.closes = is_stored || odds.closes[is_at_end].code(channel, segment.closes);
        if is_new {
            segment.is_final = odds.is_final[is_at_end].code(channel, segment.is_final);
        }
        match &mut segment.coding {
            Coding::Dynamic(trees) if is_new => self.trees.code(channel, trees, &segment.tokens, &plain[at..]),
            _ => Ok(()),
        }
    }

    /// Codes whether another segment follows this one, after which so many plain bytes are `left`.
    fn code_end(
        &mut self,
        channel: &mut impl Channel,
        segment: &Segment,
        left: usize,
        goes_on: bool,
        padding: &mut u8,
    ) -> bool {
        if segment.ends_stream() {
            *padding = self.odds.padding.code(channel, (*padding).into()) as u8;
            return false;
        }
        left > 0 || self.odds.goes_on.code(channel, goes_on)
    }

    /// Adds a `run` that has a segment, and that a packer with these `habits` may have made of `plain`.
    pub fn write(&mut self, channel: &mut RangeEncoder, mut run: Run, habits: Habits, plain: &[u8]) -> Decoded<()> {
        self.code_start(channel, &mut run, habits, plain.len())?;
        let (count, mut at) = (run.segments.len(), run.window);
        for (index, mut segment) in run.segments.into_iter().enumerate() {
            let is_new = index == 0 || segment.opens;
            self.code_segment(channel, &mut segment, is_new, plain, at)?;
            at += segment.size;
            self.code_end(channel, &segment, plain.len() - at, index + 1 < count, &mut run.padding);
        }
        Ok(())
    }

    /// Adds the bytes of the next run to `out`, which may grow to `most`.
    pub fn rebuild(
        &mut self,
        channel: &mut RangeDecoder<'_>,
        plain: &[u8],
        out: &mut Vec<u8>,
        most: usize,
    ) -> Decoded<()> {
        let (mut run, mut writer) = (Run::default(), Writer::new(out));
        let opens = self.code_start(channel, &mut run, Habits::default(), plain.len())?;
        let (mut segment, mut is_new, mut at) = (Segment { opens, ..Segment::empty() }, true, run.window);
        writer.put(run.lead.1.into(), run.lead.0.into());
        loop {
            self.code_segment(channel, &mut segment, is_new, plain, at)?;
            writer.put_segment(&segment, &plain[at..][..segment.size])?;
            at += segment.size;
            require(writer.out.len() <= most, Fault::TOO_LONG)?;
            require(!channel.overrun(), Fault::ENDS_EARLY)?;
            if !self.code_end(channel, &segment, plain.len() - at, false, &mut run.padding) {
                break;
            }
            require(segment.closes || segment.tokens.len() == MOST_TOKENS, UNSOUND)?;
            (segment.opens, is_new) = (segment.closes, segment.closes);
            segment.tokens.clear();
        }
        if segment.ends_stream() {
            writer.fill_byte(run.padding)
        } else {
            writer.flush()
        }
        require(at == plain.len(), UNSOUND)
    }
}
