//! What kind of value a sample holds.

use crate::mode::xmill::value::alphabet::Alphabet;
use crate::mode::xmill::value::codecs::Packed;
use crate::mode::xmill::value::codecs::number::Unit;
use crate::mode::xmill::value::decimal::{self, MOST_SCALE};
use crate::mode::xmill::value::{Codec, Column};

pub const LONGEST_KEY: usize = 128;

/// Whether `count` is at least `percent` of `column`.
pub fn covers(count: usize, percent: usize, column: &Column<'_>) -> bool {
    count * 100 >= column.values.len() * percent
}

pub fn unit(sample: &Column<'_>) -> Option<Unit> {
    let parses =
        |unit: &Unit| covers(sample.values.iter().filter(|value| unit.parse(value).is_some()).count(), 60, sample);
    let mut fractions: Vec<usize> = sample.values.iter().filter_map(|value| decimal::fraction_length(value)).collect();
    // A float printed in full has a long tail, which is best left to the suffix.
    fractions.retain(|&length| length <= MOST_SCALE.into());
    fractions.sort_unstable();
    let scale = fractions.get(fractions.len() * 9 / 10).copied().unwrap_or(MOST_SCALE.into());
    [Unit::Second, Unit::Day, Unit::Decimal(scale as u8)].into_iter().find(parses)
}

pub fn alphabet(sample: &Column<'_>) -> Option<Codec> {
    let first_line = sample.values.iter().find_map(|value| memchr::memchr(b'\n', value));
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
    let few = &sample.values[..sample.values.len().min(40)];
    let alphabets = [Alphabet::LowerHex, Alphabet::UpperHex, Alphabet::Uuid, Alphabet::Base64(width)];
    let suits = |&alphabet: &Alphabet| few.iter().filter(|value| fits(alphabet, value)).count() * 10 > few.len() * 7;
    alphabets.into_iter().find(suits).map(|alphabet| Packed(alphabet).into())
}

/// The prefix and the suffix that nine values in ten share with the middle one.
pub fn affixes(sample: &Column<'_>) -> [Vec<u8>; 2] {
    let Some(&typical) = sample.values.get(sample.values.len() / 2) else { return Default::default() };
    let shared = |common: &dyn Fn(&[u8]) -> usize| {
        let mut lengths: Vec<usize> = sample.values.iter().map(|value| common(value)).collect();
        *lengths.select_nth_unstable(sample.values.len() / 10).1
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
