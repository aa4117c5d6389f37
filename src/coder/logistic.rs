//! Logistic arithmetic in integers. A logit is in 256ths of a nat.

use super::range::{CERTAIN, Channel};
use crate::base::window::{self, WINDOW, Window};
use crate::dictionary::layer::Section;
use crate::dictionary::{Identity, Knowledge};

pub const MOST_LOGIT: i32 = 2815;

static SQUASH: [u16; 2 * MOST_LOGIT as usize + 1] = {
    /// exp(-1/256) as a fraction of 2^48.
    const STEP: u128 = 280_377_609_773_053;
    let mut table = [0; 2 * MOST_LOGIT as usize + 1];
    let (mut power, mut logit) = (1u128 << 48, 0);
    while logit <= MOST_LOGIT as usize {
        let chance = ((power << 17) / ((1 << 48) + power)).div_ceil(2) as u32;
        table[MOST_LOGIT as usize - logit] = chance as u16;
        table[MOST_LOGIT as usize + logit] = (CERTAIN - chance) as u16;
        power = (power * STEP) >> 48;
        logit += 1;
    }
    table
};

/// The logit of each 4096th.
static STRETCH: [i16; 4096] = {
    let (mut table, mut index, mut place) = ([0; 4096], 0, 0);
    while index < 4096 {
        while (SQUASH[place] as usize) < index * 16 + 8 {
            place += 1;
        }
        table[index] = place as i16 - MOST_LOGIT as i16;
        index += 1;
    }
    table
};

/// The chance, in `1..CERTAIN`, that has this logit.
#[inline(always)]
pub fn squash(logit: i32) -> u32 {
    SQUASH[(logit.clamp(-MOST_LOGIT, MOST_LOGIT) + MOST_LOGIT) as usize].into()
}

#[inline(always)]
pub fn stretch(chance: u16) -> i32 {
    STRETCH[usize::from(chance >> 4)].into()
}

/// 256 times the base-2 logarithm of `number | 1`, linear between powers of two.
#[inline(always)]
pub fn log2(number: u32) -> i32 {
    let zeros = (number | 1).leading_zeros();
    ((31 - zeros) << 8 | ((number | 1) << zeros) >> 23 & 0xFF) as i32
}

/// The bits that `number` needs, but at most `most`.
#[inline(always)]
pub fn magnitude(number: u32, most: u32) -> usize {
    (32 - number.leading_zeros()).min(most) as usize
}

/// Weights are put back as they were trained in rows of so many.
const ROW: usize = 8;

/// A logistic regression: the logit of a decision is the sum of one weight for each of its features.
#[derive(Default)]
pub struct Odds<const COUNT: usize> {
    /// In 65536ths of a nat. Their number is a power of two.
    weights: Vec<i32>,
    /// From the second text with the same knowledge on: for each row, 1 if it has changed since it was loaded.
    changed: Vec<u8>,
    identity: Option<Identity>,
}

impl<const COUNT: usize> Odds<COUNT> {
    /// How many low bits a stored weight lacks.
    const STORED_SHIFT: u32 = 5;

    pub fn untrained() -> Self {
        Odds { weights: vec![0; COUNT], changed: Vec::new(), identity: None }
    }

    /// Sets the weights to those in `section`. After a text with the same knowledge, only changed rows are loaded.
    pub fn start(&mut self, knowledge: &Knowledge<'_>, section: Section) {
        let same =
            std::mem::replace(&mut self.identity, knowledge.identity) == knowledge.identity && self.identity.is_some();
        let trained = knowledge.topmost(section).0.as_chunks::<ROW>().0;
        let widen = |bytes: [u8; 2]| i32::from(i16::from_le_bytes(bytes)) << Self::STORED_SHIFT;
        let load = |row: usize| trained.get(row).map_or([0; ROW], |trained| trained.map(widen));
        if !same || self.changed.is_empty() {
            self.weights = (0..COUNT / ROW).map(load).collect::<Vec<_>>().into_flattened();
            self.changed = vec![0; if same { COUNT / ROW } else { 0 }];
            return;
        }
        let rows = self.weights.as_chunks_mut::<ROW>().0;
        for (group, flags) in self.changed.as_chunks_mut::<WINDOW>().0.iter_mut().enumerate() {
            let mut changed = Window::of(&std::mem::take(flags)).map_or(0, |flags| flags.holding(1));
            while let Some(place) = window::first(changed) {
                rows[group * WINDOW + place] = load(group * WINDOW + place);
                changed &= changed - 1;
            }
        }
    }

    pub fn stored(&self) -> Vec<u8> {
        let narrow = |weight: &i32| (weight >> Self::STORED_SHIFT).clamp(i16::MIN.into(), i16::MAX.into()) as i16;
        self.weights.iter().map(narrow).flat_map(i16::to_le_bytes).collect()
    }

    /// Codes a bit. A feature is a weight's place, which wraps around, and its learning rate in 1024ths.
    #[inline(always)]
    pub fn code<C: Channel, const N: usize>(
        &mut self,
        channel: &mut C,
        prior: i32,
        features: [(usize, i32); N],
        bit: bool,
    ) -> bool {
        let (weights, mask) = (&mut self.weights[..COUNT], COUNT - 1);
        let sum = features.iter().fold(0, |sum: i32, &(place, _)| sum.wrapping_add(weights[place & mask]));
        let chance = squash(prior + (sum >> 8));
        let bit = channel.bit(chance, bit);
        let error = (i32::from(bit) << 16) - chance as i32;
        for (place, rate) in features {
            weights[place & mask] = weights[place & mask].wrapping_add((error * rate + 512) >> 10);
        }
        if let Some(changed) = self.changed.get_mut(..COUNT / ROW) {
            features.iter().for_each(|(place, _)| changed[(place & mask) / ROW] = 1);
        }
        bit
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn squash_is_the_logistic_function_and_never_certain() {
        for logit in -4000..4000 {
            let exact = 65536.0 / (1.0 + (-f64::from(logit) / 256.0).exp());
            assert!((f64::from(squash(logit)) - exact).abs() < 1.1, "{logit}");
            assert!((1..CERTAIN).contains(&squash(logit)));
        }
    }
}
