//! Integers and fixed-point decimals, each inside a form: a prefix, a suffix, and how its digits are padded.
//!
//! `f0_1964`, `-16.50` and `Clerk#000000499` are all one number in one form. Forms repeat, so they cost little.

use std::ops::Range;

use crate::base::window::{SLACK, append};

/// Digits past this many would overflow, and go to the prefix or the suffix.
const MOST_DIGITS: usize = 18;
pub const MOST_SCALE: u8 = 9;
const LONGEST_VALUE: usize = 160;
const POWERS: [u64; MOST_SCALE as usize + 1] =
    [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000];

/// A number found in a value.
#[derive(Clone, Debug, PartialEq)]
pub struct Parsed {
    pub number: i64,
    pub place: Range<usize>,
    /// The least digits before and after the point that print it as it stands, and the most.
    pub least: [u8; 2],
    pub most: [u8; 2],
}

fn digits_before(value: &[u8], end: usize) -> usize {
    value[..end].iter().rev().take_while(|byte| byte.is_ascii_digit()).count()
}

/// How many digits the last number in `value` has after its point.
pub fn fraction_length(value: &[u8]) -> Option<usize> {
    let end = value.iter().rposition(u8::is_ascii_digit)? + 1;
    let start = end - digits_before(value, end);
    Some(if start >= 2 && value[start - 1] == b'.' && value[start - 2].is_ascii_digit() { end - start } else { 0 })
}

/// The last number in `value`, times ten to the `scale`.
#[inline]
pub fn parse(value: &[u8], scale: u8) -> Option<Parsed> {
    if value.len() > LONGEST_VALUE {
        return None;
    }
    let scale = usize::from(scale);
    let last = value.iter().rposition(u8::is_ascii_digit)? + 1;
    let (point, fraction) = match if scale > 0 { fraction_length(value)? } else { 0 } {
        0 => (last, &[][..]),
        length => (last - length - 1, &value[last - length..][..length.min(scale)]),
    };
    let whole = &value[point - digits_before(value, point).min(MOST_DIGITS - scale)..point];
    let digits = whole.iter().chain(fraction).fold(0, |number: u64, digit| number * 10 + u64::from(digit - b'0'));
    let size = (digits * POWERS[scale - fraction.len()]) as i64;
    let start = point - whole.len();
    // A hyphen after a letter or a digit joins; it is no sign.
    let negative = size > 0
        && value[..start]
            .strip_suffix(b"-")
            .is_some_and(|before| !before.last().is_some_and(u8::is_ascii_alphanumeric));
    let most = [whole.len() as u8, fraction.len() as u8];
    Some(Parsed {
        number: if negative { -size } else { size },
        place: start - usize::from(negative)..point + fraction.len() + fraction.len().min(1),
        least: [
            if whole.len() > 1 && whole[0] == b'0' { most[0] } else { 0 },
            if fraction.ends_with(b"0") { most[1] } else { 0 },
        ],
        most,
    })
}

/// Prints `number` over ten to the `scale`, with at least `padding` digits before and after the point.
#[inline]
pub fn print(out: &mut Vec<u8>, number: i64, scale: u8, padding: [u8; 2]) {
    /// The digits end here. What follows is room for `append`.
    const END: usize = 32;
    static PAIRS: [[u8; 2]; 100] = {
        let (mut pairs, mut pair) = ([[0; 2]; 100], 0);
        while pair < 100 {
            pairs[pair as usize] = [b'0' + pair / 10, b'0' + pair % 10];
            pair += 1;
        }
        pairs
    };
    let (mut digits, mut rest) = ([b'0'; END + SLACK], number.unsigned_abs());
    let (mut start, point) = (END, END - usize::from(scale));
    while rest > 0 {
        start -= 2;
        digits[start..start + 2].copy_from_slice(&PAIRS[(rest % 100) as usize]);
        rest /= 100;
    }
    start += usize::from(digits[start] == b'0');
    if number < 0 {
        out.push(b'-');
    }
    start = start.min(point - usize::from(padding[0].clamp(1, 20)));
    append(out, &digits[start..], point - start);
    let needed = digits[point..END].iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1);
    let length = needed.max(padding[1].min(scale).into());
    if length > 0 {
        out.push(b'.');
        append(out, &digits[point..], length);
    }
}

/// The integer that `value` is, if printing it gives `value` back.
pub fn plain_integer(value: &[u8]) -> Option<i64> {
    let digits = value.strip_prefix(b"-").unwrap_or(value);
    let canonical = matches!(digits, [b'1'..=b'9', ..]) || value == b"0";
    str::from_utf8(value).ok().filter(|_| canonical)?.parse().ok()
}
