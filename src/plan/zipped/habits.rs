//! Finds the habits of the packer that made a stream, by trial on its start.

use crate::deflate::Run;
use crate::deflate::matcher::Hash::{self, Narrow, OfFour, Wide};
use crate::deflate::matcher::{Habits, Matcher};

/// The plain bytes that tell close habits apart, and those that are enough where none fits.
const SAMPLE: usize = 96 << 10;
const ROUGH_SAMPLE: usize = 12 << 10;

const fn lazy(hash: Hash, [good, lazy, nice, chain]: [usize; 4]) -> Habits {
    Habits { hash, is_greedy: false, reaches_all: matches!(hash, OfFour), good, lazy, nice, chain }
}

const fn greedy(hash: Hash, numbers: [usize; 4]) -> Habits {
    Habits { is_greedy: true, ..lazy(hash, numbers) }
}

/// The likeliest come first.
const KNOWN: &[Habits] = &[
    // zlib at level 6, and Microsoft Office.
    lazy(Narrow, [8, 16, 128, 128]),
    greedy(Narrow, [4, 4, 64, 16]),
    lazy(Narrow, [258, 4, 258, 32]),
    lazy(Narrow, [258, 4, 258, 64]),
    // zlib's other levels.
    lazy(Narrow, [32, 258, 258, 4096]),
    greedy(Narrow, [4, 4, 8, 4]),
    greedy(Narrow, [4, 5, 16, 8]),
    greedy(Narrow, [4, 6, 32, 32]),
    lazy(Narrow, [4, 4, 16, 16]),
    lazy(Narrow, [8, 16, 32, 32]),
    lazy(Narrow, [8, 32, 128, 256]),
    lazy(Narrow, [32, 128, 258, 1024]),
    lazy(Wide, [8, 16, 128, 128]),
    // Go at levels 5, 6 and 9.
    lazy(OfFour, [258, 16, 32, 32]),
    lazy(OfFour, [258, 16, 128, 128]),
    lazy(OfFour, [258, 258, 258, 4096]),
    // Chromium's zlib, zlib-ng, libdeflate, and the quickest of each.
    Habits { reaches_all: false, ..lazy(OfFour, [8, 16, 128, 128]) },
    Habits { reaches_all: false, ..greedy(OfFour, [258, 258, 128, 128]) },
    lazy(OfFour, [258, 65, 65, 35]),
    greedy(OfFour, [258, 0, 258, 1]),
    greedy(OfFour, [258, 258, 32, 4]),
    // Packers that search for the best parse.
    Habits { reaches_all: true, ..greedy(Narrow, [258, 258, 258, 256]) },
    Habits { reaches_all: true, ..lazy(Narrow, [258, 258, 258, 256]) },
    Habits { reaches_all: true, ..lazy(Narrow, [8, 32, 258, 256]) },
];

pub struct Finder {
    last: Option<Habits>,
    /// The bytes that may still be tried. Without a bound, each small member of an unknown packer's would get every trial.
    credit: usize,
}

impl Finder {
    pub fn new() -> Self {
        Finder { last: None, credit: 2 * SAMPLE * KNOWN.len() }
    }

    /// The members of an archive mostly have the same habits, so the last ones stay unless others do clearly better.
    pub fn find(&mut self, matcher: &mut Matcher, run: &Run, plain: &[u8]) -> Habits {
        let first = self.last.unwrap_or(KNOWN[0]);
        self.credit += plain.len() / 8;
        if self.credit < plain.len().min(SAMPLE) * KNOWN.len() {
            return first;
        }
        let (rough, tokens) = matcher.misses(first, run, plain, ROUGH_SAMPLE, usize::MAX);
        let sample = if 16 * rough > tokens { ROUGH_SAMPLE } else { SAMPLE.min(plain.len() / 4).max(ROUGH_SAMPLE) };
        let misses =
            if sample == ROUGH_SAMPLE { rough } else { matcher.misses(first, run, plain, sample, usize::MAX).0 };
        // On a long stream, a deep search must foresee far more to be worth its time.
        let weighed =
            |misses: usize, habits: Habits| misses << u8::from(habits.chain > 256 && plain.len() > 4 * SAMPLE);
        let mut best = (weighed(misses, first).saturating_sub(if self.last.is_some() { 3 } else { 0 }), first);
        for &habits in KNOWN.iter().filter(|&&habits| habits != first) {
            if best.0 > 0 {
                let own = (weighed(matcher.misses(habits, run, plain, sample, best.0).0, habits), habits);
                best = if own.0 < best.0 { own } else { best };
                self.credit -= plain.len().min(sample);
            }
        }
        *self.last.insert(best.1)
    }
}
