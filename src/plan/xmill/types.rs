//! What kind of value a sample holds.

use super::estimate;
use super::search::{Profile, Search};
use crate::mode::xmill::value::alphabet::Alphabet;
use crate::mode::xmill::value::codecs::affixed::between;
use crate::mode::xmill::value::codecs::number::{Base, MOST_STRIDE, Recent, Unit};
use crate::mode::xmill::value::codecs::{Affixed, Packed};
use crate::mode::xmill::value::decimal::{self, MOST_SCALE};
use crate::mode::xmill::value::{Codec, Column};
use crate::plan::judge::Cost;

pub const LONGEST_KEY: usize = 128;
/// Where the text around numbers changes at so many values, cutting them out takes long and gains little.
const WORDY_PERCENT: usize = 25;
/// The simpler bases of numbers win a close call: the others count as this percent of their cost.
const INTRICATE_BASE_PERCENT: usize = 108;

/// Whether `count` is at least `percent` of `column`.
pub fn covers(count: usize, percent: usize, column: &Column<'_>) -> bool {
    count * 100 >= column.len() * percent
}

pub fn unit(sample: &Column<'_>) -> Option<Unit> {
    let parses = |unit: &Unit| covers(sample.values().filter(|value| unit.parse(value).is_some()).count(), 60, sample);
    let mut fractions: Vec<usize> = sample.values().filter_map(decimal::fraction_length).collect();
    // A float printed in full has a long tail, which is best left to the suffix.
    fractions.retain(|&length| length <= MOST_SCALE.into());
    fractions.sort_unstable();
    let scale = fractions.get(fractions.len() * 9 / 10).copied().unwrap_or(MOST_SCALE.into());
    [Unit::Second, Unit::Day, Unit::Decimal(scale as u8)].into_iter().find(parses)
}

/// Whether the numbers in `sample` lie inside text that seldom stays the same.
pub fn is_wordy(sample: &Column<'_>, unit: Unit) -> bool {
    let around = sample.values().map(|value| {
        unit.parse(value).map_or((value, value), |own| (&value[..own.place.start], &value[own.place.end..]))
    });
    let around: Vec<(&[u8], &[u8])> = around.collect();
    let changes = around.windows(2).filter(|pair| pair[0] != pair[1]).count();
    covers(changes, WORDY_PERCENT, sample)
        && around.iter().map(|(a, b)| a.len() + b.len()).sum::<usize>() > 4 * sample.len()
}

fn alphabet(sample: &Column<'_>) -> Option<Codec> {
    let first_line = sample.values().find_map(|value| memchr::memchr(b'\n', value));
    let width = first_line.and_then(|width| u8::try_from(width).ok()).unwrap_or(0);
    let mut scratch = Vec::new();
    let mut fits = |alphabet: Alphabet, value: &[u8]| {
        // Words and numbers can pass for hex or base64.
        let has = |test: fn(&u8) -> bool| value.iter().any(test);
        let mixed = match alphabet {
            Alphabet::Base64(_) => value.len() >= 16 && has(u8::is_ascii_uppercase) && has(u8::is_ascii_lowercase),
            _ => value.len() >= 6 && has(u8::is_ascii_alphabetic),
        };
        scratch.clear();
        mixed && alphabet.pack(value, &mut scratch)
    };
    let few: Vec<&[u8]> = sample.values().take(40).collect();
    let alphabets = [Alphabet::LowerHex, Alphabet::UpperHex, Alphabet::Uuid, Alphabet::Base64(width)];
    let suits = |&alphabet: &Alphabet| few.iter().filter(|value| fits(alphabet, value)).count() * 10 > few.len() * 7;
    alphabets.into_iter().find(suits).map(|alphabet| Packed(alphabet).into())
}

/// The prefix and the suffix that nine values in ten share with the middle one.
fn affixes(sample: &Column<'_>) -> [Vec<u8>; 2] {
    let Some(typical) = sample.values().nth(sample.len() / 2) else { return Default::default() };
    let shared = |common: &dyn Fn(&[u8]) -> usize| {
        let mut lengths: Vec<usize> = sample.values().map(common).collect();
        *lengths.select_nth_unstable(sample.len() / 10).1
    };
    let prefix = shared(&|value| value.iter().zip(typical).take(LONGEST_KEY).take_while(|(a, b)| a == b).count());
    let rest = &typical[prefix..];
    let suffix = shared(&|value| {
        value.iter().rev().zip(rest.iter().rev()).take(LONGEST_KEY).take_while(|(a, b)| a == b).count()
    });
    // Padding belongs to its base64.
    let padding = rest[rest.len() - suffix..].iter().take_while(|&&byte| byte == b'=').count();
    [typical[..prefix].to_vec(), rest[rest.len() - suffix + padding..].to_vec()]
}

/// Whether `affixes` are worth cutting off a text, as the indentation around it is.
pub fn is_frame(affixes: &[Vec<u8>; 2]) -> bool {
    affixes.iter().flatten().count() > 4 && affixes.iter().flatten().any(u8::is_ascii_whitespace)
}

pub fn profile<'a, 'c>(sample: &'c Column<'a>) -> Profile<'a, 'c> {
    let affixes = affixes(sample);
    let affixed = || {
        let middles = sample.iter().filter_map(|(value, place)| Some((between(value, &affixes)?, place)));
        let inner = affixes.iter().any(|affix| !affix.is_empty()).then(|| alphabet(&sample.of_parts(middles)))??;
        Some(Affixed(affixes.clone(), inner).into())
    };
    Profile { sample, packed: alphabet(sample).or_else(affixed), affixes }
}

impl<'a> Search<'a, '_> {
    /// What the numbers of `sample` are best coded as differences from.
    pub fn base(&self, sample: &Column<'a>, unit: Unit) -> Base {
        let parsed: Vec<Option<i64>> = sample.values().map(|value| Some(unit.parse(value)?.number)).collect();
        let (numeric, numbers) =
            (sample.only(parsed.iter().map(Option::is_some)), Vec::from_iter(parsed.iter().flatten().copied()));
        let tried = |base: Base| {
            let siblings = match base {
                Base::Sibling(source) => numeric.beside(&self.columns[source as usize]),
                _ => Vec::new(),
            };
            let mut recent = Recent::default();
            let residuals =
                numbers.iter().enumerate().map(|(row, &number)| recent.residual(number, base, unit, || siblings[row]));
            let is_simple = matches!(base, Base::Natural | Base::Zero | Base::Earlier(1));
            (
                base,
                Cost::of(estimate::numbers(residuals)).times(if is_simple { 100 } else { INTRICATE_BASE_PERCENT }, 100),
            )
        };
        let plain = if numbers.iter().all(|&number| number >= 0) { Base::Natural } else { Base::Zero };
        let others = (1..=MOST_STRIDE as u8)
            .map(Base::Earlier)
            .chain(self.sources().iter().map(|&source| Base::Sibling(source)));
        let cheapest = self.judge.quietly().cheapest([plain].into_iter().chain(others).map(tried), |_| String::new());
        cheapest.map_or(plain, |(base, _)| base)
    }
}
