//! Bit histories: one byte that tells how many zeros and ones a context has lately seen, and which came last.

/// The most of one bit that a state can count, by its count of the other.
const MOST: [u8; 7] = [30, 16, 10, 8, 6, 5, 4];

pub struct States {
    pub next: [[u8; 2]; 256],
    /// Zeros and ones. State 0 has seen nothing.
    pub counts: [[u8; 2]; 256],
}

const fn allowed(zeros: u8, ones: u8) -> bool {
    let (few, many) = if zeros < ones { (zeros, ones) } else { (ones, zeros) };
    (few as usize) < MOST.len() && many <= MOST[few as usize]
}

/// Counting `bit` fades the other count, so that a change is soon believed.
const fn after(mut counts: [u8; 2], bit: usize) -> [u8; 2] {
    counts[bit] += 1;
    counts[1 - bit] = match counts[1 - bit] {
        other @ 0..=3 => other,
        other @ 4..=6 => other - 1,
        other @ 7..=12 => other / 2 + 2,
        other => other / 4 + 5,
    };
    while !allowed(counts[0], counts[1]) {
        let lowered = if counts[1 - bit] > 1 || counts[1 - bit] > counts[bit] { 1 - bit } else { bit };
        counts[lowered] -= 1;
    }
    counts
}

/// Numbered in the order in which a breadth-first search finds them, so a higher state has seen more.
pub static STATES: States = {
    let mut states = States { next: [[0; 2]; 256], counts: [[0; 2]; 256] };
    let mut last_bits = [0; 256];
    let (mut state, mut found) = (0, 1);
    while state < found {
        let mut bit = 0;
        while bit < 2 {
            let counts = after(states.counts[state], bit);
            let mut known = 1;
            while known < found
                && !(states.counts[known][0] == counts[0]
                    && states.counts[known][1] == counts[1]
                    && last_bits[known] == bit)
            {
                known += 1;
            }
            if known == found {
                (states.counts[found], last_bits[found]) = (counts, bit);
                found += 1;
            }
            states.next[state][bit] = known as u8;
            bit += 1;
        }
        state += 1;
    }
    states
};
