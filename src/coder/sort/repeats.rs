//! Codes whether a sorted symbol is the same as the last.

use crate::coder::logistic::{magnitude, squash};
use crate::coder::range::Channel;

/// What is known of a symbol's last run.
#[derive(Clone, Copy, Default)]
struct Run {
    logit: i32,
    end: u32,
    length_bits: u8,
    count_bits: u8,
}

/// Logits, in 65536ths of a nat.
struct Logits {
    by_history: [i32; 1024],
    by_count: [[i32; 32]; 16],
    by_last_run: [[[i32; 8]; 32]; 8],
}

pub struct Repeats {
    logits: Box<Logits>,
    runs: Vec<Run>,
    /// The run at hand, which goes back into `runs` when it ends.
    run: Run,
    pub symbol: u16,
    length: u32,
    /// The bits of the time since this symbol's last run.
    absence: usize,
    history: usize,
    lately: i32,
}

impl Repeats {
    pub fn new(count_bits: &[u8]) -> Self {
        let runs: Vec<Run> = count_bits.iter().map(|&count_bits| Run { count_bits, ..Run::default() }).collect();
        let logits = Box::new(Logits { by_history: [0; _], by_count: [[0; _]; _], by_last_run: [[[0; _]; _]; _] });
        Repeats { logits, run: runs[0], runs, symbol: 0, length: 0, absence: 0, history: 0, lately: 0 }
    }

    #[inline(always)]
    pub fn code(&mut self, channel: &mut impl Channel, is_same: bool) -> bool {
        let (Logits { by_history, by_count, by_last_run }, bits) = (&mut *self.logits, magnitude(self.length, 15));
        // Each comes with the bits by which it learns more slowly.
        let logits = [
            (&mut by_history[self.history & 1023], 7),
            (&mut by_count[bits][usize::from(self.run.count_bits & 31)], 7),
            (&mut by_last_run[bits.min(7)][self.absence & 31][usize::from(self.run.length_bits & 7)], 6),
            (&mut self.run.logit, 4),
            (&mut self.lately, 5),
        ];
        let chance = squash(logits.iter().fold(0, |sum: i32, (logit, _)| sum.wrapping_add(**logit)) >> 8);
        let is_same = channel.bit(chance, is_same);
        let error = (i32::from(is_same) << 16) - chance as i32;
        for (logit, shift) in logits {
            *logit = logit.wrapping_add((error + (1 << shift >> 1)) >> shift);
        }
        self.lately -= self.lately >> 7;
        self.history = self.history << 1 | usize::from(is_same);
        self.length += u32::from(is_same);
        is_same
    }

    /// Starts a run of `symbol`.
    #[inline(always)]
    pub fn start(&mut self, symbol: u16, time: u32) {
        let length_bits = magnitude(std::mem::take(&mut self.length), 7) as u8;
        self.runs[usize::from(self.symbol)] = Run { end: time, length_bits, ..self.run };
        (self.symbol, self.run) = (symbol, self.runs[usize::from(symbol)]);
        self.absence = magnitude(time - self.run.end, 31);
    }
}
