//! Dates and timestamps of ISO 8601, as days or seconds. A fraction or a zone is part of the form's suffix.
//!
//! Every month counts as 31 days. That wastes a few numbers, needs no calendar, and keeps `02-30` as it was written.

use super::decimal::{Parsed, eight_digits};

const PATTERN: &[u8; 19] = b"0000-00-00T00:00:00";
const DATE: usize = 10;
const LONGEST_VALUE: usize = 96;
const SECONDS_IN_DAY: i64 = 24 * 60 * 60;
const DAYS_IN_YEAR: u32 = 12 * 31;

/// The value of two digits, or one over 99 if they are none.
#[inline(always)]
fn pair(digits: [u8; 2]) -> u32 {
    let [tens, ones] = digits.map(|digit| u32::from(digit.wrapping_sub(b'0')));
    if (tens < 10) & (ones < 10) { tens * 10 + ones } else { 100 }
}

#[inline(always)]
fn days(text: &[u8; DATE]) -> Option<i64> {
    let [century, year, month, day] = [0, 2, 5, 8].map(|at| pair([text[at], text[at + 1]]));
    let (month, day) = (month.wrapping_sub(1), day.wrapping_sub(1));
    let fits = (century < 100) & (year < 100) & (month < 12) & (day < 31) & (text[4] == b'-') & (text[7] == b'-');
    fits.then(|| ((century * 100 + year) * DAYS_IN_YEAR + month * 31 + day).into())
}

/// `text` starts with what stands between date and time.
#[inline(always)]
fn seconds(text: &[u8; PATTERN.len() - DATE]) -> Option<i64> {
    let [hour, minute, second] = [1, 4, 7].map(|at| pair([text[at], text[at + 1]]));
    let is_laid_out = matches!(text[0], b'T' | b' ') & (text[3] == b':') & (text[6] == b':');
    (is_laid_out & (hour < 24) & (minute < 60) & (second < 60)).then(|| ((hour * 60 + minute) * 60 + second).into())
}

/// The first date or timestamp in `value`. What stands between date and time is kept as its padding.
#[inline]
pub fn parse(value: &[u8], with_time: bool) -> Option<Parsed> {
    let start = value.iter().position(u8::is_ascii_digit).filter(|_| value.len() <= LONGEST_VALUE)?;
    let (date, rest) = value[start..].split_first_chunk()?;
    let (number, length, padding) = match with_time {
        true => (days(date)? * SECONDS_IN_DAY + seconds(rest.first_chunk()?)?, PATTERN.len(), rest[0] == b' '),
        false => (days(date)?, DATE, false),
    };
    let padding = [padding.into(), 0];
    Some(Parsed { number, place: start..start + length, least: padding, most: padding })
}

/// A number past the year 9999, or below zero, wraps around.
#[inline]
pub fn print(out: &mut Vec<u8>, number: i64, with_time: bool, padding: [u8; 2]) {
    let (days, seconds) = match with_time {
        true => (number.div_euclid(SECONDS_IN_DAY), number.rem_euclid(SECONDS_IN_DAY) as u32),
        false => (number, 0),
    };
    let days = days.rem_euclid(10_000 * i64::from(DAYS_IN_YEAR)) as u32;
    let (year, days) = (days / DAYS_IN_YEAR, days % DAYS_IN_YEAR);
    let date = eight_digits((year * 10_000 + (days / 31 + 1) * 100 + days % 31 + 1).into()).to_le_bytes();
    let time = eight_digits((seconds / 3600 * 10_000 + seconds / 60 % 60 * 100 + seconds % 60).into()).to_le_bytes();
    let (mut text, end) = (*PATTERN, out.len() + if with_time { PATTERN.len() } else { DATE });
    text[DATE] = if padding[0] == 0 { b'T' } else { b' ' };
    let places = [0, 1, 2, 3, 5, 6, 8, 9]
        .into_iter()
        .zip(date)
        .chain([11, 12, 14, 15, 17, 18].into_iter().zip(time[2..].iter().copied()));
    places.for_each(|(at, digit)| text[at] |= digit);
    out.extend_from_slice(&text);
    out.truncate(end);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(number: i64, with_time: bool, padding: [u8; 2]) -> String {
        let mut out = Vec::new();
        print(&mut out, number, with_time, padding);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn times_have_their_numbers_and_print_as_they_stood() {
        let days = 2024 * 372 + 31 + 29;
        let times = [("2024-02-30", days), ("2024-02-30 23:59:58", days * 86_400 + 86_398), ("0000-01-01T00:00:01", 1)];
        for (text, number) in times {
            let parsed = parse(format!("at {text}Z").as_bytes(), text.len() > DATE).unwrap();
            assert_eq!((parsed.number, parsed.place), (number, 3..3 + text.len()));
            assert_eq!(printed(number, text.len() > DATE, parsed.least), text);
        }
        assert_eq!(printed(-1, true, [0; 2]), "9999-12-31T23:59:59");
    }

    #[test]
    fn a_field_out_of_range_or_out_of_place_is_no_time() {
        let right = *b"2024-12-31T23:59:59";
        for (at, byte) in
            [(1, b'/'), (3, b':'), (4, b'.'), (6, b'3'), (9, b'2'), (10, b't'), (12, b'4'), (14, b'6'), (17, b'6')]
        {
            let mut wrong = right;
            wrong[at] = byte;
            assert_eq!(parse(&wrong, true), None, "{}", wrong.escape_ascii());
        }
        assert_eq!(
            (parse(b"2024-00-01", false), parse(b"2024-01-00", false), parse(&right[..18], true)),
            (None, None, None)
        );
    }
}
