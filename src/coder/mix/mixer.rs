//! A layer of mixers: several weighted sums of the same logits, each from a set of weights that a context picks.

use crate::coder::logistic::squash;
use crate::coder::simd::{Kernels, LANES, Lanes};

/// The weight that passes an input on unchanged.
pub const UNIT: i32 = 1 << 14;
/// Inputs and outputs stay within this logit, so that no sum overflows.
pub const MOST_INPUT: i32 = 2815;

/// `ROWS` rows of inputs, and `OUTPUTS` sums.
pub struct Mixer<const ROWS: usize, const OUTPUTS: usize> {
    pub inputs: [Lanes<i16>; ROWS],
    pub weights: Vec<[Lanes<i16>; ROWS]>,
    chosen: [usize; OUTPUTS],
    logits: [i32; OUTPUTS],
    kernels: Kernels,
}

impl<const ROWS: usize, const OUTPUTS: usize> Mixer<ROWS, OUTPUTS> {
    pub fn new(sets: usize, weight: i32) -> Self {
        Mixer {
            inputs: [[0; LANES]; ROWS],
            weights: vec![[[weight as i16; LANES]; ROWS]; sets],
            chosen: [0; OUTPUTS],
            logits: [0; OUTPUTS],
            kernels: Kernels::detect(),
        }
    }

    #[inline(always)]
    pub fn mix(&mut self, chosen: [usize; OUTPUTS]) -> [i32; OUTPUTS] {
        self.chosen = chosen;
        let sums = self.kernels.dot(&self.inputs, &self.weights, &chosen);
        self.logits = sums.map(|sum| (sum >> 14).clamp(-MOST_INPUT, MOST_INPUT));
        self.logits
    }

    /// Moves the weights last used towards `bit`, at a `rate` of at most 255.
    #[inline(always)]
    pub fn learn(&mut self, bit: bool, rate: i32) {
        let errors = self.logits.map(|logit| ((((i32::from(bit) << 16) - squash(logit) as i32) * rate) >> 9) as i16);
        self.kernels.train(&self.inputs, &mut self.weights, &self.chosen, &errors);
    }
}
