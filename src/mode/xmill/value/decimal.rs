//! Integers and fixed-point decimals, each inside a form: a prefix, a suffix, and how its digits are padded.
//!
//! `f0_1964`, `-16.50` and `Clerk#000000499` are all one number in one form. Forms repeat, so they cost little.

use std::ops::Range;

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
#[inline(always)]
pub fn parse(value: &[u8], scale: u8) -> Option<Parsed> {
    parse_bare(value, scale).or_else(|| parse_any(value, scale))
}

/// As `parse_any`, in one pass, if `value` is a few digits with at most a point among them.
#[inline(always)]
fn parse_bare(value: &[u8], scale: u8) -> Option<Parsed> {
    let (mut digits, mut rest) = (0u64, value);
    let mut take_digits = |rest: &mut &[u8]| {
        while let [digit @ b'0'..=b'9', later @ ..] = rest {
            (digits, *rest) = (digits.wrapping_mul(10).wrapping_add(u64::from(digit - b'0')), later);
        }
    };
    (value.len() <= MOST_DIGITS).then(|| take_digits(&mut rest))?;
    let (scale, point, fraction) = (usize::from(scale), value.len() - rest.len(), rest.len().saturating_sub(1));
    if let [b'.', later @ ..] = rest
        && !later.is_empty()
    {
        rest = later;
        take_digits(&mut rest);
    }
    if !rest.is_empty() || point == 0 || point + scale > MOST_DIGITS || fraction > scale {
        return None;
    }
    let most = [point as u8, fraction as u8];
    let least = [most[0] * u8::from(point > 1 && value[0] == b'0'), most[1] * u8::from(value[value.len() - 1] == b'0')];
    Some(Parsed { number: (digits * POWERS[scale - fraction]) as i64, place: 0..value.len(), least, most })
}

/// A 1 in each of eight bytes.
const ONES: u64 = u64::MAX / 255;

/// Undoes `eight_digits`.
#[inline(always)]
fn number_of(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// As `parse_bare`, for the last `length` bytes of a `window`, with no branch on that length.
#[inline(always)]
pub fn parse_ending(window: &[u8; 16], length: usize, scale: u8) -> Option<Parsed> {
    static MASKS: [[u8; 16]; 2] = [[0; 16], [0xFF; 16]];
    let last = |count: usize| Some(u128::from_le_bytes(*MASKS.as_flattened().get(count..)?.first_chunk()?));
    let halves = |whole: u128| [whole as u64, (whole >> 64) as u64];
    let mut digits = (u128::from_le_bytes(*window) ^ u128::from_le_bytes([b'0'; 16])) & last(length)?;
    // The top bit of each byte that is no digit.
    let others =
        |digits: u128| halves(digits).map(|half| (((half & (0x7F * ONES)) + 0x76 * ONES) | half) & (0x80 * ONES));
    let (scale, mut point, mut fraction) = (usize::from(scale), length, 0);
    if let [early, late] = others(digits)
        && early | late != 0
    {
        fraction = (u128::from(late) << 64 | u128::from(early)).leading_zeros() as usize / 8;
        point = length - 1 - fraction;
        digits = digits & last(fraction)? | (digits & !last(fraction + 1)?) << 8;
        if fraction == 0 || window[15 - fraction] != b'.' || others(digits) != [0; 2] {
            return None;
        }
    }
    if point == 0 || point + scale > MOST_DIGITS || fraction > scale {
        return None;
    }
    let ([early, late], most) = (halves(digits).map(number_of), [point as u8, fraction as u8]);
    let least =
        [most[0] * u8::from((point > 1) & (window[16 - length] == b'0')), most[1] * u8::from(window[15] == b'0')];
    Some(Parsed {
        number: ((early * POWERS[8] + late) * POWERS[scale - fraction]) as i64,
        place: 0..length,
        least,
        most,
    })
}

fn parse_any(value: &[u8], scale: u8) -> Option<Parsed> {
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

/// The eight digits of `number`, the first in the lowest byte. Each step halves all the groups at once.
#[inline(always)]
pub fn eight_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let high = ((fours * 10_486) >> 20) & 0x7F_0000_007F;
    let pairs = high | ((fours - 100 * high) << 16);
    let high = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    high | ((pairs - 10 * high) << 8)
}

/// Appends the first `count` of eight `digits`.
#[inline(always)]
fn put_digits(out: &mut Vec<u8>, digits: u64, count: u32) {
    let end = out.len() + count as usize;
    out.extend_from_slice(&(digits | u64::from_le_bytes([b'0'; 8])).to_le_bytes());
    out.truncate(end);
}

/// Appends a `number` of up to eight digits, with at least `padding` of them, which is from 1 to 8.
#[inline(always)]
fn put_padded(out: &mut Vec<u8>, number: u64, padding: u8) {
    let digits = eight_digits(number);
    let zeros = (digits | 1 << (64 - 8 * padding)).trailing_zeros() / 8;
    put_digits(out, digits >> (8 * zeros), 8 - zeros);
}

/// Prints `number` over ten to the `scale`, with at least `padding` digits before and after the point.
#[inline(always)]
pub fn print(out: &mut Vec<u8>, number: i64, scale: u8, padding: [u8; 2]) {
    const EIGHT: u64 = POWERS[8];
    if (scale, padding[0]) == (0, 0) && (number as u64) < EIGHT {
        return put_padded(out, number as u64, 1);
    }
    let (size, unit) = (number.unsigned_abs(), POWERS[usize::from(scale)]);
    let (whole, fraction) = if scale == 0 { (size, 0) } else { (size / unit, size % unit) };
    if whole >= EIGHT * EIGHT || padding[0] > 16 {
        return print_long(out, number, scale, padding);
    }
    if number < 0 {
        out.push(b'-');
    }
    if whole < EIGHT && padding[0] <= 8 {
        put_padded(out, whole, padding[0].max(1));
    } else {
        put_padded(out, whole / EIGHT, padding[0].max(9) - 8);
        put_digits(out, eight_digits(whole % EIGHT), 8);
    }
    let least = u32::from(padding[1].min(scale));
    if fraction > 0 || least > 0 {
        let ninths = fraction * POWERS[usize::from(MOST_SCALE - scale)];
        let later = eight_digits(ninths % EIGHT);
        out.extend_from_slice(&[b'.', b'0' + (ninths / EIGHT) as u8]);
        put_digits(out, later, (8 - later.leading_zeros() / 8).max(least.saturating_sub(1)));
    }
}

/// As `print`, for any number of digits.
#[cold]
fn print_long(out: &mut Vec<u8>, number: i64, scale: u8, padding: [u8; 2]) {
    const WIDTH: usize = 32;
    let digits = format!("{:0WIDTH$}", number.unsigned_abs());
    let (whole, fraction) = digits.split_at(WIDTH - usize::from(scale));
    if number < 0 {
        out.push(b'-');
    }
    let length = whole.trim_start_matches('0').len().max(padding[0].clamp(1, 20).into());
    out.extend(whole[whole.len() - length..].bytes());
    let length = fraction.trim_end_matches('0').len().max(padding[1].min(scale).into());
    if length > 0 {
        out.push(b'.');
        out.extend(fraction[..length].bytes());
    }
}

/// The integer that `value` is, if printing it gives `value` back.
pub fn plain_integer(value: &[u8]) -> Option<i64> {
    let digits = value.strip_prefix(b"-").unwrap_or(value);
    let canonical = matches!(digits, [b'1'..=b'9', ..]) || value == b"0";
    str::from_utf8(value).ok().filter(|_| canonical)?.parse().ok()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 5000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn the_quick_ways_give_what_the_general_ones_do(
            value in "([0-9]{0,20}|[0-9]{0,4})[.-]?[019]{0,11}[.a:/é]?[0-9]?",
            (number, shift) in (any::<i64>(), 0..64),
            scale in 0..=MOST_SCALE,
            padding in [0..23u8, 0..12u8],
        ) {
            prop_assert_eq!(parse(value.as_bytes(), scale), parse_any(value.as_bytes(), scale));
            let window = *[&b"9.9.9.9.9.9.9.9."[..], value.as_bytes()].concat().last_chunk().unwrap();
            let bare = parse_bare(value.as_bytes(), scale).filter(|_| value.len() <= window.len());
            prop_assert_eq!(parse_ending(&window, value.len(), scale), bare);
            let (mut quick, mut long) = (Vec::new(), Vec::new());
            print(&mut quick, number >> shift, scale, padding);
            print_long(&mut long, number >> shift, scale, padding);
            prop_assert_eq!(quick, long);
        }
    }
}
