//! The coders that the planner picks from: when each is worth a trial on a stream, and how long it takes to read.

use std::sync::LazyLock;

use super::judge::{BYTE, Cost};
use super::level::Level;
use crate::coder::{CoderId, Recipe};
use crate::mode::xmill::value::streams::StreamKind::{self, Binary, Numbers, Text};

/// Below this, a dictionary may help any text.
const SMALL: usize = 48 << 10;
/// From this size on, long repeats decide between coders.
const LONG: usize = 128 << 10;
/// On more numbers, `light` gives up a few percent to `mix`, and is twice as quick.
const FEW_NUMBERS: usize = 4 << 10;

/// How much of a text is prose that the dictionary knows.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Familiar {
    Little,
    Partly,
    Mainly,
}

/// A fact that takes time to find, and is not always asked for.
pub type Lazy<'a, T> = LazyLock<T, Box<dyn FnOnce() -> T + Send + 'a>>;

pub fn lazy<'a, T>(find: impl FnOnce() -> T + Send + 'a) -> Lazy<'a, T> {
    LazyLock::new(Box::new(find))
}

/// What is known of a stream: a pack of columns, or a block that is `woven` into one.
pub struct Facts<'a> {
    pub kind: StreamKind,
    pub size: usize,
    pub is_woven: bool,
    pub is_document: bool,
    pub has_dictionary: bool,
    /// No model helps it.
    pub is_dense: Lazy<'a, bool>,
    pub familiar: Lazy<'a, Familiar>,
    pub is_repetitive: Lazy<'a, bool>,
    /// Its numbers follow from nothing but their usual size.
    pub is_noisy: Lazy<'a, bool>,
}

impl Facts<'_> {
    fn is_known_prose(&self) -> bool {
        *self.familiar == Familiar::Mainly && !*self.is_repetitive
    }

    /// Whether `mix` gains less than it loses in time by modelling long matches.
    fn has_long_matches(&self) -> bool {
        if self.is_woven {
            self.size >= 8 * LONG && !self.is_known_prose()
        } else {
            self.size >= LONG && *self.is_repetitive
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Worth {
    Nothing,
    Trial,
    /// It is taken, with no trial of any other.
    All,
}

fn trial_if(is_worth: bool) -> Worth {
    if is_worth { Worth::Trial } else { Worth::Nothing }
}

#[derive(Clone, Copy)]
pub struct Candidate {
    pub coder: CoderId,
    quick_numbers: bool,
    /// The nanoseconds that reading takes for each plain byte, and for each coded one.
    reading: [u64; 2],
    worth: fn(&Facts<'_>, &Level) -> Worth,
}

const fn row(coder: CoderId, reading: [u64; 2], worth: fn(&Facts<'_>, &Level) -> Worth) -> Candidate {
    Candidate { coder, quick_numbers: false, reading, worth }
}

const CANDIDATES: [Candidate; 6] = [
    row(CoderId::Zstd, [1, 2], |facts, level| {
        if level.is_plain() {
            Worth::Trial
        } else if *facts.is_dense {
            Worth::All
        } else {
            Worth::Nothing
        }
    }),
    Candidate {
        quick_numbers: true,
        ..row(CoderId::Mix, [5, 20], |facts, level| match facts.kind {
            Numbers if !level.is_thorough() && *facts.is_noisy => Worth::All,
            _ => Worth::Nothing,
        })
    },
    row(CoderId::QuickMix, [100, 3000], |facts, level| {
        trial_if(facts.kind == Text && level.mixes_all() && facts.has_long_matches())
    }),
    row(CoderId::Mix, [400, 2000], |facts, level| match facts.kind {
        Text if facts.is_document && facts.size <= level.mixed[0] => Worth::All,
        Text if facts.is_woven && level.mixes_all() && facts.is_known_prose() => Worth::All,
        Text if facts.is_woven => trial_if(level.mixes_all() && !facts.has_long_matches()),
        Text => trial_if(facts.size < level.mixed[1] && !facts.has_long_matches()),
        Numbers if !level.is_thorough() && facts.size < FEW_NUMBERS => Worth::All,
        Numbers => trial_if(level.is_thorough()),
        Binary => trial_if(level.mixes_all()),
    }),
    row(CoderId::Lzwl, [10, 170], |facts, level| match facts.kind {
        Numbers | Binary => Worth::Nothing,
        Text if !facts.has_dictionary || !facts.is_woven && facts.size < level.mixed[1] || level.mixes_all() => {
            Worth::Nothing
        }
        Text if level.is_thorough() || !facts.is_woven && facts.size <= SMALL / 3 => Worth::Trial,
        Text if facts.is_known_prose() => Worth::All,
        Text if *facts.familiar == Familiar::Little => trial_if(facts.is_woven && facts.size < SMALL),
        Text => trial_if(facts.is_woven && facts.size < 8 * LONG || !*facts.is_repetitive),
    }),
    row(CoderId::Light, [30, 700], |facts, level| trial_if(facts.kind != Text || !level.mixes_all())),
];

/// The candidates for a stream, and whether the one is sure to win.
pub fn candidates(facts: &Facts<'_>, level: &Level) -> (Vec<Candidate>, bool) {
    if let Some(coder) = level.asked.filter(|&coder| coder != CoderId::Mix) {
        return (vec![Candidate::of(coder)], false);
    }
    let mut worth = Vec::new();
    for candidate in CANDIDATES.into_iter().filter(|row| level.asked.is_some() || level.coders.contains(&row.coder)) {
        match (candidate.worth)(facts, level) {
            Worth::All => return (vec![candidate], true),
            Worth::Trial => worth.push(candidate),
            Worth::Nothing => {}
        }
    }
    (worth, false)
}

impl Candidate {
    pub fn of(coder: CoderId) -> Self {
        let listed = CANDIDATES.into_iter().find(|row| row.coder == coder && !row.quick_numbers);
        listed.unwrap_or(row(coder, [0, 0], |_, _| Worth::Nothing))
    }

    /// `is_main` is whether the stream is most of a small document.
    pub fn recipe(&self, level: &Level, is_main: bool) -> Recipe {
        let mut recipe = level.recipe(self.coder);
        (recipe.tuning.zstd_level, recipe.tuning.quick_numbers) =
            (level.zstd[usize::from(is_main)], self.quick_numbers);
        recipe
    }

    pub fn cost(&self, plain: usize, coded: usize) -> Cost {
        Cost { size: coded as u64 * BYTE, nanoseconds: self.reading[0] * plain as u64 + self.reading[1] * coded as u64 }
    }
}

impl PartialEq for Candidate {
    fn eq(&self, other: &Self) -> bool {
        (self.coder, self.quick_numbers) == (other.coder, other.quick_numbers)
    }
}

impl std::fmt::Display for Candidate {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let is_quick = self.quick_numbers || self.coder == CoderId::QuickMix;
        write!(out, "{}{}", if is_quick { "quick " } else { "" }, self.coder.name())
    }
}
