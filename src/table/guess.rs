//! Finds the type that all the values of a column have. A guess never changes what a value means.

use super::calendar::{self, DAY};
use super::scalar::{Scalar, Unit};

const INTEGER: u8 = 1;
const FLOAT: u8 = 2;
const BOOLEAN: u8 = 4;
const DATE: u8 = 8;
const LOCAL_TIME: u8 = 16;
const ZONED_TIME: u8 = 32;
/// No value has rid it of this bit yet.
const UNTRIED: u8 = 64;

/// In the order of their bits.
const TYPES: [Scalar; 6] = [
    Scalar::Integer { bits: 64, is_signed: true },
    Scalar::FLOAT64,
    Scalar::Boolean,
    Scalar::Date,
    Scalar::Timestamp { unit: Unit::Microseconds, is_utc: false },
    Scalar::Timestamp { unit: Unit::Microseconds, is_utc: true },
];
/// A double gives back any number of so many digits.
const SAFE_DIGITS: usize = 15;
/// The days since 1970 of the years 1 to 9999, which all readers have.
const DAYS: std::ops::Range<i128> = -719_162..2_932_897;

/// A bit for each type that is still possible.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Guess(pub u8);

impl Default for Guess {
    fn default() -> Self {
        Guess(2 * UNTRIED - 1)
    }
}

fn digits<'a>(text: &mut &'a [u8]) -> &'a [u8] {
    text.split_off(..text.iter().take_while(|byte| byte.is_ascii_digit()).count()).unwrap_or_default()
}

/// Whether the nearest double prints as the same number as `text`.
fn survives_as_double(text: &[u8]) -> bool {
    let significant = |text: &str| {
        let digits: String =
            text.split(['e', 'E']).next().unwrap_or_default().matches(|sign: char| sign.is_ascii_digit()).collect();
        digits.trim_matches('0').to_owned()
    };
    let text = String::from_utf8_lossy(text);
    text.parse::<f64>()
        .is_ok_and(|number| number.is_finite() && significant(&format!("{number:e}")) == significant(&text))
}

fn of_number(text: &[u8]) -> u8 {
    let mut rest = text.strip_prefix(b"-").unwrap_or(text);
    let whole = digits(&mut rest);
    let fraction = rest.strip_prefix(b".").map(|after| {
        rest = after;
        digits(&mut rest)
    });
    let is_exponent = match rest {
        [b'e' | b'E', b'+' | b'-', power @ ..] => Some(power),
        [b'e' | b'E', power @ ..] if fraction.is_some() => Some(power),
        _ => None,
    }
    .is_some_and(|power| !power.is_empty() && power.iter().all(u8::is_ascii_digit));
    if fraction.unwrap_or(whole).is_empty() || whole.len() > 1 && whole[0] == b'0' || !rest.is_empty() && !is_exponent {
        return 0;
    }
    let is_short = whole.len() + fraction.map_or(0, <[u8]>::len) <= SAFE_DIGITS && !is_exponent;
    let float = if is_short || survives_as_double(text) { FLOAT } else { 0 };
    match fraction.is_some() || is_exponent || text == b"-0" {
        true => float,
        false if is_short || String::from_utf8_lossy(text).parse::<i64>().is_ok() => INTEGER | float,
        false => 0,
    }
}

/// Only ISO 8601's extended form counts, also with a space before the time or the zone.
fn of_moment(text: &[u8]) -> u8 {
    let kind = match text {
        [_, _, _, _, b'-', _, _, b'-', _, _] => DATE,
        [_, _, _, _, b'-', _, _, b'-', _, _, b'T' | b' ', _, _, b':', ..] => LOCAL_TIME,
        _ => return 0,
    };
    let Some(moment) = calendar::moment(text) else { return 0 };
    let in_utc = i128::from(moment.days) * DAY + moment.nanoseconds - moment.zone.unwrap_or(0);
    let is_exact = !moment.is_finer && moment.nanoseconds % 1000 == 0 && moment.nanoseconds < DAY;
    match moment.zone {
        _ if !is_exact || !(DAYS.start * DAY..DAYS.end * DAY).contains(&in_utc) => 0,
        Some(_) => ZONED_TIME,
        None => kind,
    }
}

impl Guess {
    pub const TEXT: Guess = Guess(0);

    /// Whether further values can change it.
    #[inline(always)]
    pub fn is_open(self) -> bool {
        self != Guess::TEXT
    }

    #[inline]
    pub fn add(&mut self, value: &[u8]) {
        self.0 &= match value.trim_ascii() {
            [] => return,
            b"true" | b"false" => BOOLEAN,
            text if text.len() >= 10 && text[4] == b'-' && text[7] == b'-' => of_moment(text),
            text => of_number(text),
        };
    }

    /// Whether the values so far are numbers, and not all whole.
    #[inline(always)]
    pub fn is_only_float(self) -> bool {
        self.0 == FLOAT
    }

    pub fn merge(&mut self, other: Guess) {
        self.0 &= other.0;
    }

    pub fn scalar(self) -> Scalar {
        TYPES.get(self.0.trailing_zeros() as usize).filter(|_| self.0 & UNTRIED == 0).copied().unwrap_or(Scalar::Text)
    }
}

/// How many digits the numbers of a column have after their points. A float cannot tell the versions 1.1 and 1.10 apart.
#[derive(Clone, Copy)]
pub struct Fractions {
    pub shortest: u8,
    /// Of those that end in a zero.
    pub longest_padded: u8,
}

impl Default for Fractions {
    fn default() -> Self {
        Fractions { shortest: u8::MAX, longest_padded: 0 }
    }
}

impl Fractions {
    #[inline]
    pub fn add(&mut self, number: &[u8]) {
        let number = number.trim_ascii_end();
        let digits = number.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
        if number[..number.len() - digits].ends_with(b".") {
            let digits = u8::try_from(digits).unwrap_or(u8::MAX);
            self.merge(Fractions { shortest: digits, longest_padded: if number.ends_with(b"0") { digits } else { 0 } });
        }
    }

    pub fn merge(&mut self, other: Fractions) {
        self.shortest = self.shortest.min(other.shortest);
        self.longest_padded = self.longest_padded.max(other.longest_padded);
    }

    /// Whether a zero at the end may be all that tells two of them apart.
    pub fn may_clash(self) -> bool {
        self.shortest < self.longest_padded
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_gets_a_type_only_if_no_value_changes_its_meaning() {
        let texts = "007|+1|12E3|1,5|1.|-|.|1e|1.5e|0x10|NaN|inf|1e+999|1e-999|0.10000000000000001|9223372036854775808|00.5|True|\
            03/04/2024|2023-02-29|2024-03-05Z|2024-03-05T24:00:00|2024-03-05T12|2024-03-05T12:00:00.1234567|0000-01-01|\
            0001-01-01T00:00:00+01:00|0.5;9007199254740993|1;true|2024-03-05;2024-03-05T12:00|2024-03-05T12:00;2024-03-05T12:00Z| ;";
        for (name, columns) in [
            ("int64", "0;1|-20; 3 ;|9223372036854775807;-9223372036854775808"),
            ("float64", "1;1.50|-0|.5|1e-3|1.2E3|0.30000000000000004|0.5;9007199254740992|1.0000000000000000000"),
            ("bool", "true;false"),
            ("date32", "2024-02-29;0001-01-01;9999-12-31"),
            ("timestamp[us]", "2024-03-05T12:00;2024-03-05 12:00:00.1234560"),
            ("timestamp[us, tz=UTC]", "2024-03-05T12:00:00Z;2024-03-05T12:00:00-02:30;2022-09-17 08:00:01 +0100"),
            ("string", texts),
        ] {
            for column in columns.split('|') {
                let mut guess = Guess::default();
                column.split(';').for_each(|value| guess.add(value.as_bytes()));
                assert_eq!(guess.scalar().to_string(), name, "{column}");
            }
        }
    }
}
