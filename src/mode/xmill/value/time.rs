//! Dates and timestamps of ISO 8601, as days or seconds. A fraction or a zone is part of the form's suffix.
//!
//! Every month counts as 31 days. That wastes a few numbers, needs no calendar, and keeps `02-30` as it was written.

use super::decimal::Parsed;

/// Where it starts, its digits, its first value, and how many values it has.
type Field = (usize, usize, i64, i64);

const FIELDS: [Field; 6] =
    [(0, 4, 0, 10_000), (5, 2, 1, 12), (8, 2, 1, 31), (11, 2, 0, 24), (14, 2, 0, 60), (17, 2, 0, 60)];
const PATTERN: &[u8; 19] = b"0000-00-00T00:00:00";
const LONGEST_VALUE: usize = 96;

fn layout(with_time: bool) -> (&'static [Field], &'static [u8]) {
    if with_time { (&FIELDS, PATTERN) } else { (&FIELDS[..3], &PATTERN[..10]) }
}

/// The first date or timestamp in `value`. What stands between date and time is kept as its padding.
#[inline]
pub fn parse(value: &[u8], with_time: bool) -> Option<Parsed> {
    let (fields, pattern) = layout(with_time);
    let start = value.iter().position(u8::is_ascii_digit).filter(|_| value.len() <= LONGEST_VALUE)?;
    let text = value.get(start..start + pattern.len())?;
    let fits = |(&byte, &expected): (&u8, &u8)| match expected {
        b'0' => byte.is_ascii_digit(),
        b'T' => byte == b'T' || byte == b' ',
        _ => byte == expected,
    };
    if !text.iter().zip(pattern).all(fits) {
        return None;
    }
    let mut number = 0;
    for &(at, digits, first, count) in fields {
        let field = text[at..at + digits].iter().fold(0, |field, digit| field * 10 + i64::from(digit - b'0')) - first;
        number = number * count + (0..count).contains(&field).then_some(field)?;
    }
    let padding = [u8::from(text.get(10) == Some(&b' ')), 0];
    Some(Parsed { number, place: start..start + pattern.len(), least: padding, most: padding })
}

#[inline]
pub fn print(out: &mut Vec<u8>, mut number: i64, with_time: bool, padding: [u8; 2]) {
    let mut text = *PATTERN;
    text[10] = if padding[0] == 0 { b'T' } else { b' ' };
    for (index, &(at, digits, first, count)) in FIELDS.iter().enumerate().rev() {
        if with_time || index < 3 {
            let mut field = number.rem_euclid(count) + first;
            number = number.div_euclid(count);
            for digit in text[at..at + digits].iter_mut().rev() {
                *digit = b'0' + (field % 10) as u8;
                field /= 10;
            }
        }
    }
    out.extend_from_slice(&text[..layout(with_time).1.len()]);
}
