//! Cells as text: numbers and truths as JSON has them, times as ISO 8601 does, and structs and lists as JSON.

use std::io::{self, Write};

use super::calendar;
use super::cells::Cells;
use super::scalar::{Scalar, Unit};
use super::schema::{Member, Shape};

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
pub fn typed(cells: &Cells, scalar: Scalar, index: usize) -> Option<Printed> {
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

pub fn put_json(out: &mut impl Write, shape: &Shape, cells: &Cells, index: usize) -> io::Result<()> {
    match (cells, shape) {
        (Cells::Lists { offsets, items }, _) => {
            out.write_all(b"[")?;
            for item in offsets[index]..offsets[index + 1] {
                if item > offsets[index] {
                    out.write_all(b",")?;
                }
                put_json(out, shape, items, item as usize)?;
            }
            out.write_all(b"]")
        }
        (Cells::Structs { valid, members }, Shape::Struct(inner)) if valid[index] => {
            put_object(out, inner, members, index)
        }
        (Cells::Words { .. } | Cells::Decimals { .. }, &Shape::Value(scalar)) => match typed(cells, scalar, index) {
            Some((true, bare)) => out.write_all(bare.as_bytes()),
            other => Ok(serde_json::to_writer(out, &other.map(|(_, text)| text))?),
        },
        _ => Ok(serde_json::to_writer(out, &cells.text(index))?),
    }
}

pub fn put_object(out: &mut impl Write, members: &[Member], cells: &[Cells], index: usize) -> io::Result<()> {
    out.write_all(b"{")?;
    for (place, (member, cells)) in members.iter().zip(cells).enumerate() {
        if place > 0 {
            out.write_all(b",")?;
        }
        serde_json::to_writer(&mut *out, &member.name)?;
        out.write_all(b":")?;
        put_json(out, &member.shape, cells, index)?;
    }
    out.write_all(b"}")
}

/// Typed values or structs, each as its text.
pub fn as_texts(cells: &Cells, shape: &Shape) -> Cells {
    let mut texts = Cells::Texts { valid: Vec::new(), bytes: Vec::new(), offsets: vec![0] };
    for index in 0..cells.len() {
        match shape {
            _ if !cells.is_valid(index) => texts.push_null(),
            &Shape::Value(scalar) => texts.push_text(typed(cells, scalar, index).unwrap_or_default().1.as_bytes()),
            Shape::Struct(_) | Shape::Xml => {
                let mut json = Vec::new();
                _ = put_json(&mut json, shape, cells, index);
                texts.push_text(&json);
            }
        }
    }
    texts
}
