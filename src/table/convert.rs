//! Reads a text as a value of a given type, or says why it is none. No number wraps, and no digit goes unannounced.

use super::calendar::{self, DAY, Moment};
use super::scalar::{Scalar, Unit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Typed {
    /// A truth, a whole number, a decimal without its point, or a count of days or of a time's units.
    Whole(i128),
    Real(f64),
}

/// What the user should know of the values of a column so far.
#[derive(Clone, Copy, Default)]
pub struct Remarks {
    pub has_dropped_digits: bool,
    pub has_zone: bool,
    pub lacks_zone: bool,
}

/// What to add to "it does not convert".
type Refusal = &'static str;
const OTHER_FORM: Refusal = "";
const OUT_OF_RANGE: Refusal = "; it is out of the type's range";

fn integer(text: &str, bits: u8, is_signed: bool) -> Result<i128, Refusal> {
    if (bits, is_signed) == (64, true)
        && let Ok(number) = text.parse::<i64>()
    {
        return Ok(number.into());
    }
    let number = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) if !digits.starts_with(['+', '-']) => i128::from_str_radix(digits, 16),
        _ => text.parse(),
    };
    let number = number.or(Err(OTHER_FORM))?;
    let range = if is_signed { -(1i128 << (bits - 1))..1 << (bits - 1) } else { 0..1 << bits };
    if range.contains(&number) { Ok(number) } else { Err(OUT_OF_RANGE) }
}

fn real(text: &str, bits: u8) -> Result<f64, Refusal> {
    let number: f64 =
        if bits == 32 { text.parse::<f32>().map(Into::into) } else { text.parse() }.or(Err(OTHER_FORM))?;
    let is_written_finite = text.ends_with(|last: char| last.is_ascii_digit() || last == '.');
    if number.is_infinite() && is_written_finite { Err(OUT_OF_RANGE) } else { Ok(number) }
}

fn decimal(text: &str, digits: u8, places: i8) -> Result<i128, Refusal> {
    let (number, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let bare = number.strip_prefix(['+', '-']).unwrap_or(number);
    let (whole, fraction) = bare.split_once('.').unwrap_or((bare, ""));
    let all = [whole, fraction].concat();
    let exponent: i16 = exponent
        .parse()
        .ok()
        .filter(|_| !all.is_empty() && all.bytes().all(|byte| byte.is_ascii_digit()))
        .ok_or(OTHER_FORM)?;
    let significant = all.trim_matches('0');
    let zeros = all.len() - all.trim_end_matches('0').len();
    let shift = i64::from(exponent) + i64::from(places) + zeros as i64 - fraction.len() as i64;
    match shift {
        _ if significant.is_empty() => Ok(0),
        ..0 => Err("; it has more digits after the point than the type"),
        _ if significant.len() as i64 + shift > digits.into() => Err(OUT_OF_RANGE),
        _ => {
            let size = significant.parse::<i128>().or(Err(OUT_OF_RANGE))? * 10i128.pow(shift as u32);
            Ok(if number.starts_with('-') { -size } else { size })
        }
    }
}

/// Microseconds are all that Python and Spark have, and .NET writes a seventh digit. So from there on digits may be dropped.
fn in_units(nanoseconds: i128, moment: Moment, unit: Unit, remarks: &mut Remarks) -> Result<i128, Refusal> {
    let length = 1_000_000_000 / i128::from(unit.per_second());
    if moment.is_finer || nanoseconds % length != 0 {
        if unit < Unit::Microseconds {
            return Err("; it has a finer fraction of a second than the type's unit");
        }
        remarks.has_dropped_digits = true;
    }
    i64::try_from(nanoseconds.div_euclid(length)).map(Into::into).or(Err(OUT_OF_RANGE))
}

fn time(text: &[u8], scalar: Scalar, remarks: &mut Remarks) -> Result<i128, Refusal> {
    let (moment, unit) = match scalar {
        Scalar::Time(unit) => (calendar::time_of_day(text), unit),
        Scalar::Duration(unit) => (calendar::duration(text), unit),
        Scalar::Timestamp { unit, .. } => (calendar::moment(text), unit),
        _ => (calendar::moment(text), Unit::Seconds),
    };
    let moment = moment.ok_or(OTHER_FORM)?;
    let in_utc = i128::from(moment.days) * DAY + moment.nanoseconds - moment.zone.unwrap_or(0);
    let nanoseconds = match scalar {
        // The day is the one that is written, in whatever zone.
        Scalar::Date if moment.nanoseconds == 0 && !moment.is_finer => return Ok(moment.days.into()),
        Scalar::Date => return Err("; it has a time of day"),
        Scalar::Timestamp { is_utc: true, .. } if moment.zone.is_none() => {
            return Err("; the type has a time zone, and it has none");
        }
        Scalar::Time(_) => in_utc.rem_euclid(DAY),
        _ => in_utc,
    };
    let count = in_units(nanoseconds, moment, unit, remarks)?;
    *(if moment.zone.is_some() { &mut remarks.has_zone } else { &mut remarks.lacks_zone }) = true;
    Ok(count)
}

/// `text` has no blanks around it, and is not empty.
pub fn convert(text: &[u8], scalar: Scalar, remarks: &mut Remarks) -> Result<Typed, Refusal> {
    let string = || str::from_utf8(text).or(Err(OTHER_FORM));
    Ok(Typed::Whole(match scalar {
        Scalar::Boolean if text == b"1" || text.eq_ignore_ascii_case(b"true") => 1,
        Scalar::Boolean if text == b"0" || text.eq_ignore_ascii_case(b"false") => 0,
        Scalar::Boolean | Scalar::Text => return Err(OTHER_FORM),
        Scalar::Integer { bits, is_signed } => integer(string()?, bits, is_signed)?,
        Scalar::Float { bits } => return real(string()?, bits).map(Typed::Real),
        Scalar::Decimal { digits, places } => decimal(string()?, digits, places)?,
        // Arrow reads a bare number as so many units.
        Scalar::Duration(_) => integer(string()?, 64, true).or_else(|_| time(text, scalar, remarks))?,
        Scalar::Date | Scalar::Time(_) | Scalar::Timestamp { .. } => time(text, scalar, remarks)?,
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_read_as_they_are_meant_or_refused_with_the_cause() {
        const NOON: i128 = 1_709_640_000;
        for (name, text, expected) in [
            ("int8", "-128", Ok(-128)),
            ("int8", "0xFF", Err(OUT_OF_RANGE)),
            ("int64", "0x8020000000000000", Err(OUT_OF_RANGE)),
            ("uint64", "0x8020000000000000", Ok(0x8020 << 48)),
            ("int64", "0x-1", Err(OTHER_FORM)),
            ("float32", "1e39", Err(OUT_OF_RANGE)),
            ("decimal128(10, 2)", "-10.9", Ok(-1090)),
            ("decimal128(4, 2)", "+1.2500E1", Ok(1250)),
            ("decimal128(4, 2)", "100", Err(OUT_OF_RANGE)),
            ("decimal128(4, 2)", "0.001", Err("; it has more digits after the point than the type")),
            ("date32", "1970-01-02-05:00", Ok(1)),
            ("date32", "1970-01-02T00:00:00", Ok(1)),
            ("date32", "1970-01-02T00:00:01", Err("; it has a time of day")),
            ("date32", "2023-02-29", Err(OTHER_FORM)),
            ("timestamp[s]", "2024-03-05 13:00:00 +0100", Ok(NOON)),
            ("timestamp[s, tz=UTC]", "20240305T120000Z", Ok(NOON)),
            ("timestamp[s, tz=UTC]", "2024-03-04T24:00:00.000-12:00", Ok(NOON)),
            ("timestamp[s, tz=UTC]", "2024-03-05T12:00", Err("; the type has a time zone, and it has none")),
            ("timestamp[us]", "2024-03-05T12:00:00.1234567", Ok(NOON * 1_000_000 + 123_456)),
            ("timestamp[ns]", "9999-12-31T23:59:59", Err(OUT_OF_RANGE)),
            ("time32[ms]", "00:30:00,5+01:00", Ok(84_600_500)),
            ("duration[s]", "-P0Y1DT1M", Ok(-86_460)),
            ("duration[s]", "P1M", Err(OTHER_FORM)),
            ("duration[ms]", "1.02:00:01.5", Ok(93_601_500)),
        ] {
            let scalar: Scalar = name.parse().unwrap();
            assert_eq!(scalar.to_string(), name);
            assert_eq!(convert(text.as_bytes(), scalar, &mut Remarks::default()), expected.map(Typed::Whole), "{text}");
        }
    }
}
