//! The coders that the planner picks from: when each is worth a trial on a stream, and how long it takes to read.

use std::sync::LazyLock;

use super::judge::{BYTE, Cost};
use super::level::{Level, TINY};
use crate::coder::{CoderId, Recipe, SHORT_FOR_ZSTD};
use crate::mode::xmill::value::streams::StreamKind::{self, Binary, Numbers, Text};

/// Below this, a dictionary may help any text.
const SMALL: usize = 48 << 10;
/// From this size on, long repeats decide between coders.
const LONG: usize = 128 << 10;
/// From these sizes on, sorting beats LZWL on prose in our languages, and may beat `light` on any other.
const LONG_KNOWN_PROSE: usize = 1300 << 10;
const LONG_PROSE: usize = 640 << 10;
/// From this size on, sorting may keep most of what `light` gains on a column, and is read five times as quickly.
const LONG_COLUMN: usize = 1 << 20;
/// What `light` is likely to make of a repetitive column, against the quickest zstd.
const LIGHT_PERCENT: usize = 55;
/// On so much prose tokens win with no trial, and on other text they get one.
const VERY_LONG: usize = 4 << 20;
/// Less text does not repay a list of its tokens.
const LEAST_FOR_TOKENS: usize = 64 << 10;
/// From this percent of repeated passages on, prose may be better off with a coder that follows long matches.
const REPETITIVE: usize = 20;
/// From this percent on, it has each passage more than once.
const VERSIONS: usize = 55;
const WARY_SHORTCUT: u32 = 16;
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
    /// The percent of it that is in long passages which have come before.
    pub repeated: Lazy<'a, usize>,
    pub repeated_in_sample: Lazy<'a, usize>,
    /// It is mostly running text, in any language.
    pub is_prose: Lazy<'a, bool>,
    /// Its lines are broken at a margin.
    pub is_wrapped: Lazy<'a, bool>,
    /// It is in a script without spaces, where a character says as much as a syllable.
    pub is_unspaced: Lazy<'a, bool>,
    pub is_padded_numbers: Lazy<'a, bool>,
    /// Its numbers follow from nothing but their usual size.
    pub is_noisy: Lazy<'a, bool>,
    /// What the quickest zstd makes of it.
    pub quick_size: Lazy<'a, usize>,
}

impl Facts<'_> {
    fn is_repetitive(&self) -> bool {
        *self.repeated >= REPETITIVE
    }

    /// Whether it is mostly versions of passages that lie too far apart to meet in a sample. Sorting pays for each again.
    fn hides_repeats(&self) -> bool {
        *self.repeated >= VERSIONS && (100 - *self.repeated) * 3 < (100 - *self.repeated_in_sample) * 2
    }

    fn is_known_prose(&self) -> bool {
        *self.familiar == Familiar::Mainly && !self.is_repetitive()
    }

    fn is_long_prose(&self) -> bool {
        let is_long = self.size >= VERY_LONG || self.size >= LONG_KNOWN_PROSE && *self.familiar == Familiar::Mainly;
        is_long && *self.is_prose && *self.repeated < REPETITIVE / 2
    }

    fn sorting(&self, level: &Level, folds: bool) -> Worth {
        let worth = match self.size {
            _ if self.kind != StreamKind::Text || level.mixes_all() => Worth::Nothing,
            // It learns far more from all of them than a sample shows.
            LONG.. if *self.is_padded_numbers => {
                if level.is_thorough() {
                    Worth::Trial
                } else {
                    Worth::All
                }
            }
            _ if self.is_long_prose() && !level.is_thorough() => Worth::All,
            VERY_LONG.. => trial_if(level.is_thorough() || !self.hides_repeats()),
            LONG_COLUMN.. if !self.is_woven && level.is_priced_dump() => trial_if(!self.hides_repeats()),
            LONG_PROSE.. => trial_if(*self.is_prose && !self.is_repetitive()),
            LONG.. => trial_if(*self.is_unspaced),
            _ => Worth::Nothing,
        };
        let suits = || folds == (*self.is_wrapped && !self.is_repetitive());
        if worth != Worth::Nothing && suits() { worth } else { Worth::Nothing }
    }

    /// Whether zstd leaves so little of a dump's column that a model could not repay the time to read it.
    fn is_nearly_free(&self, level: &Level) -> bool {
        let price = |coder: CoderId, percent: usize| {
            level.price_of(Candidate::of(coder).cost(self.size, *self.quick_size * percent / 100))
        };
        level.is_priced_dump() && !self.is_woven && price(CoderId::Zstd, 100) < price(CoderId::Light, LIGHT_PERCENT)
    }

    /// Whether `mix` gains less than it loses in time by modelling long matches.
    fn has_long_matches(&self) -> bool {
        if self.is_woven {
            self.size >= 8 * LONG && !self.is_known_prose()
        } else {
            self.size >= LONG && self.is_repetitive()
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

pub fn trial_if(is_worth: bool) -> Worth {
    if is_worth { Worth::Trial } else { Worth::Nothing }
}

#[derive(Clone, Copy)]
pub struct Candidate {
    pub coder: CoderId,
    quick_numbers: bool,
    /// Whether `light` waits long before it trusts a match. Where few go on, that costs little time.
    is_wary: bool,
    /// The nanoseconds that reading takes for each plain byte, and for each coded one.
    reading: [u64; 2],
    worth: fn(&Facts<'_>, &Level) -> Worth,
}

const fn row(coder: CoderId, reading: [u64; 2], worth: fn(&Facts<'_>, &Level) -> Worth) -> Candidate {
    Candidate { coder, quick_numbers: false, is_wary: false, reading, worth }
}

const CANDIDATES: [Candidate; 9] = [
    row(CoderId::Tokens, [2, 4], |facts, _| match facts.kind {
        Text if facts.size >= VERY_LONG && facts.is_long_prose() => Worth::All,
        _ => trial_if(facts.kind == Text && facts.size >= LEAST_FOR_TOKENS && !*facts.is_dense),
    }),
    row(CoderId::Zstd, [1, 2], |facts, level| {
        if level.is_plain() {
            Worth::Trial
        } else if *facts.is_dense || facts.is_nearly_free(level) {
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
    row(CoderId::Sort, [10, 100], |facts, level| facts.sorting(level, false)),
    row(CoderId::FoldedSort, [15, 100], |facts, level| facts.sorting(level, true)),
    row(CoderId::Lzwl, [10, 170], |facts, level| match facts.kind {
        Numbers | Binary => Worth::Nothing,
        Text if !facts.has_dictionary || !facts.is_woven && facts.size < level.mixed[1] || level.mixes_all() => {
            Worth::Nothing
        }
        Text if facts.is_document && facts.size <= TINY => Worth::All,
        Text if level.is_thorough() || !facts.is_woven && facts.size <= SMALL / 3 => Worth::Trial,
        Text if facts.is_known_prose() && facts.size < LONG_KNOWN_PROSE => Worth::All,
        Text if *facts.familiar == Familiar::Little => trial_if(facts.is_woven && facts.size < SMALL),
        Text => trial_if(facts.is_woven && facts.size < 8 * LONG || !facts.is_repetitive()),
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
            Worth::Trial => {
                let is_long_text = candidate.coder == CoderId::Light && facts.kind == Text && facts.size >= LONG_PROSE;
                worth.push(Candidate {
                    is_wary: is_long_text && *facts.is_prose && !facts.is_repetitive(),
                    ..candidate
                });
            }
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

    /// For `size` bytes. `is_main` is whether they are most of a small document.
    pub fn recipe(&self, level: &Level, size: usize, is_main: bool) -> Recipe {
        let mut recipe = level.recipe(self.coder);
        (recipe.tuning.zstd_level, recipe.tuning.quick_numbers) = (
            level.zstd_for_dump().unwrap_or(level.zstd[if is_main { 2 } else { usize::from(size < LONG_PROSE) }]),
            self.quick_numbers,
        );
        recipe.tuning.shortcut = level.shortcut.max(if self.is_wary { WARY_SHORTCUT } else { 0 });
        // Codes are fewer than their bytes, which leaves time for a deeper search.
        recipe.tuning.zstd_level += if self.coder == CoderId::Tokens { 2 } else { 0 };
        recipe
    }

    /// For a `sample` of `whole` bytes. At some levels zstd searches a short input harder than it would the whole.
    pub fn recipe_for_sample(&self, level: &Level, sample: usize, whole: usize, is_main: bool) -> Recipe {
        let mut recipe = self.recipe(level, whole, is_main);
        if let 13..=15 = recipe.tuning.zstd_level
            && (sample..whole).contains(&SHORT_FOR_ZSTD)
        {
            recipe.tuning.zstd_level = 12;
        }
        recipe
    }

    /// What `whole` bytes will cost, if a `sample` of them had this `cost`. Tokens gain more from length than the others.
    pub fn scaled(&self, cost: Cost, whole: usize, sample: usize) -> Cost {
        let percent = if self.coder.sorts() { 3 } else { 2 * usize::from(self.coder == CoderId::Tokens) };
        let doublings = (whole / sample.max(1)).max(1).ilog2().min(6) as usize;
        cost.times(whole, sample).times(100 - percent * doublings, 100)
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
