//! Typed values as text: numbers and truths as JSON has them, and times as ISO 8601 does.

use crate::query::table::calendar;
use crate::query::table::cells::Cells;
use crate::query::table::scalar::{Scalar, Unit};

/// Whether JSON has it without quotes, and its text.
pub type Printed = (bool, String);

fn fraction(count: i64, unit: Unit) -> String {
    let digits = format!(".{:01$}", count.rem_euclid(unit.per_second()), unit as usize);
    digits.trim_end_matches('0').trim_end_matches('.').into()
}

fn date(days: i64) -> String {
    let (year, month, day) = calendar::date(days);
    format!("{year:04}-{month:02}-{day:02}")
}

fn time(count: i64, unit: Unit) -> String {
    let seconds = count.div_euclid(unit.per_second()).rem_euclid(86_400);
    format!("{:02}:{:02}:{:02}{}", seconds / 3600, seconds / 60 % 60, seconds % 60, fraction(count, unit))
}

fn decimal(number: i128, places: i8) -> String {
    let (sign, size) = (if number < 0 { "-" } else { "" }, number.unsigned_abs());
    match usize::try_from(places) {
        Ok(places @ 1..) => {
            let digits = format!("{size:00$}", places + 1);
            format!("{sign}{}.{}", &digits[..digits.len() - places], &digits[digits.len() - places..])
        }
        _ => format!("{number}{}", "0".repeat(if number == 0 { 0 } else { places.unsigned_abs().into() })),
    }
}

/// The value at `index`, unless that is null or text.
pub fn printed(cells: &Cells, scalar: Scalar, index: usize) -> Option<Printed> {
    let word = match (cells, scalar) {
        (Cells::Decimals { valid, numbers }, Scalar::Decimal { places, .. }) => {
            return valid[index].then(|| (true, decimal(numbers[index], places)));
        }
        (Cells::Words { valid, words }, _) if valid[index] => words[index],
        _ => return None,
    };
    let real = f64::from_bits(word as u64);
    Some(match scalar {
        Scalar::Boolean => (true, (word != 0).to_string()),
        Scalar::Integer { is_signed: false, .. } => (true, (word as u64).to_string()),
        Scalar::Float { bits: 32 } => (real.is_finite(), format!("{:?}", real as f32)),
        Scalar::Float { .. } => (real.is_finite(), format!("{real:?}")),
        Scalar::Date => (false, date(word)),
        Scalar::Time(unit) => (false, time(word, unit)),
        Scalar::Timestamp { unit, is_utc } => {
            let day = date(word.div_euclid(unit.per_second()).div_euclid(86_400));
            (false, format!("{day}T{}{}", time(word, unit), if is_utc { "Z" } else { "" }))
        }
        Scalar::Duration(unit) => {
            let (seconds, rest) = (word / unit.per_second(), word % unit.per_second());
            (
                false,
                format!(
                    "{}PT{}{}S",
                    if word < 0 { "-" } else { "" },
                    seconds.unsigned_abs(),
                    fraction(rest.abs(), unit)
                ),
            )
        }
        Scalar::Integer { .. } | Scalar::Decimal { .. } | Scalar::Text => (true, word.to_string()),
    })
}
