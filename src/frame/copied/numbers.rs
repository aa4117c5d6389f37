//! The model that steps are coded with: a few counters predict each bit, each in its own context, and are mixed.

use crate::coder::logistic::{squash, stretch};
use crate::coder::range::Channel;
use crate::format::hash::{join, reduce};

pub const CONTEXTS: usize = 4;
pub type Contexts = [u32; CONTEXTS];

/// A number's width is coded in so many bits, and so many of its bits after the first are modelled.
const WIDTH_BITS: u32 = 6;
const MODELLED_BITS: u32 = 9;
/// A counter forgets at the rate of one in about this many.
const MEMORY: u8 = 60;
/// Weights are picked by what is coded, by whether it is a choice or one of a number's leading or later bits, and by how
/// often the counter has been used.
const TOPICS: usize = 8;
const FIRST_WEIGHTS: [[i32; 4]; 3] = [[0, 16000, 20000, 22000], [0, 5000, 10000, 16000], [0, 1000, 8000, 16000]];
const RATE_SHIFT: u32 = 14;

#[derive(Clone, Copy, Default)]
struct Counter {
    chance: u16,
    seen: u8,
    check: u8,
}

pub struct Numbers {
    counters: Vec<Counter>,
    weights: [[[[i32; 4]; CONTEXTS]; 3]; TOPICS],
}

impl Numbers {
    /// For a block of this `size`.
    pub fn new(size: usize) -> Self {
        let weights = [FIRST_WEIGHTS.map(|weights| [weights; CONTEXTS]); TOPICS];
        Numbers { counters: vec![Counter::default(); (size / 64).clamp(1 << 10, 1 << 17)], weights }
    }

    fn bit(&mut self, channel: &mut impl Channel, (topic, rank): (usize, usize), keys: Contexts, bit: bool) -> bool {
        let places = keys.map(|key| reduce(key, self.counters.len()));
        let inputs: [_; CONTEXTS] = std::array::from_fn(|own| {
            let (counter, check) = (&mut self.counters[places[own]], keys[own] as u8);
            if counter.check != check || counter.seen == 0 {
                *counter = Counter { chance: 1 << 15, seen: 0, check };
            }
            (stretch(counter.chance), [0, 1, 2, 2].get(usize::from(counter.seen)).copied().unwrap_or(3))
        });
        let weights = &mut self.weights[topic][rank];
        let weighed = inputs.iter().zip(&*weights).map(|(&(logit, trust), own)| (logit * own[trust]) >> 8);
        let chance = squash(weighed.sum::<i32>() >> 8);
        let bit = channel.bit(chance, bit);
        let error = (i32::from(bit) << 16) - chance as i32;
        for (((logit, trust), own), place) in inputs.into_iter().zip(weights).zip(places) {
            own[trust] = (own[trust] + ((error * logit) >> RATE_SHIFT)).clamp(-(1 << 18), 1 << 18);
            let Counter { chance, seen, .. } = &mut self.counters[place];
            let gap = if bit { i32::from(!*chance) } else { -i32::from(*chance) };
            *chance = (i32::from(*chance) + 2 * gap / (2 * i32::from(*seen) + 3)) as u16;
            *seen += u8::from(*seen < MEMORY);
        }
        bit
    }

    fn keys(topic: usize, contexts: Contexts) -> Contexts {
        std::array::from_fn(|own| join((topic * CONTEXTS + own) as u32, contexts[own]))
    }

    /// One of `count` choices, in unary.
    pub fn choice(
        &mut self,
        channel: &mut impl Channel,
        topic: usize,
        contexts: Contexts,
        count: u32,
        own: u32,
    ) -> u32 {
        let keys = Self::keys(topic, contexts);
        let is_it = |&at: &u32| self.bit(channel, (topic, 0), keys.map(|key| join(key, at)), at == own);
        (0..count - 1).find(is_it).unwrap_or(count - 1)
    }

    /// A number below 2^63: its width, and then its bits from the highest.
    pub fn number(&mut self, channel: &mut impl Channel, topic: usize, contexts: Contexts, number: u64) -> u64 {
        let (keys, stated, mut node) = (Self::keys(topic, contexts), width(number), 1u32);
        let mut descend = |rank: usize, bit: bool| {
            node = node << 1 | u32::from(self.bit(channel, (topic, rank), keys.map(|key| join(key, node)), bit));
            node
        };
        let width = (0..WIDTH_BITS).rev().fold(0, |_, place| descend(0, stated >> place & 1 == 1)) - (1 << WIDTH_BITS);
        let Some(rest) = width.checked_sub(1) else { return 0 };
        let (raw, mut leading) = (rest.saturating_sub(MODELLED_BITS), 1);
        for place in (raw..rest).rev() {
            let rank = if rest - place <= 2 { 1 } else { 2 };
            leading = leading << 1 | u64::from(descend(rank, number >> place & 1 == 1) & 1);
        }
        channel.raw_bits(leading, raw, number)
    }
}

/// The bits that `number` needs.
pub fn width(number: u64) -> u32 {
    u64::BITS - number.leading_zeros()
}
