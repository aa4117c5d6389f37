//! The types that a value can have, under the names that Arrow gives them.

use std::fmt;
use std::str::FromStr;

/// How many digits a time has after the seconds' point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unit {
    Seconds = 0,
    Milliseconds = 3,
    Microseconds = 6,
    Nanoseconds = 9,
}

const UNITS: [(Unit, &str); 4] =
    [(Unit::Seconds, "s"), (Unit::Milliseconds, "ms"), (Unit::Microseconds, "us"), (Unit::Nanoseconds, "ns")];

impl Unit {
    pub fn per_second(self) -> i64 {
        10i64.pow(self as u32)
    }
}

pub const MOST_DECIMAL_DIGITS: u8 = 38;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Text,
    Boolean,
    Integer { bits: u8, is_signed: bool },
    Float { bits: u8 },
    Decimal { digits: u8, places: i8 },
    Date,
    Time(Unit),
    Timestamp { unit: Unit, is_utc: bool },
    Duration(Unit),
}

impl Scalar {
    pub const FLOAT64: Scalar = Scalar::Float { bits: 64 };

    /// Every type that has no numbers of the user's choice.
    fn plain() -> impl Iterator<Item = Scalar> {
        let integers = [8, 16, 32, 64]
            .into_iter()
            .flat_map(|bits| [true, false].map(|is_signed| Scalar::Integer { bits, is_signed }));
        let times = UNITS.into_iter().flat_map(|(unit, _)| {
            [
                Scalar::Time(unit),
                Scalar::Duration(unit),
                Scalar::Timestamp { unit, is_utc: false },
                Scalar::Timestamp { unit, is_utc: true },
            ]
        });
        [Scalar::Text, Scalar::Boolean, Scalar::Float { bits: 32 }, Scalar::FLOAT64, Scalar::Date]
            .into_iter()
            .chain(integers)
            .chain(times)
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |unit: Unit| UNITS[unit as usize / 3].1;
        match *self {
            Scalar::Text => out.write_str("string"),
            Scalar::Boolean => out.write_str("bool"),
            Scalar::Integer { bits, is_signed } => write!(out, "{}int{bits}", if is_signed { "" } else { "u" }),
            Scalar::Float { bits } => write!(out, "float{bits}"),
            Scalar::Decimal { digits, places } => write!(out, "decimal128({digits}, {places})"),
            Scalar::Date => out.write_str("date32"),
            Scalar::Time(unit) => {
                write!(out, "time{}[{}]", if unit < Unit::Microseconds { 32 } else { 64 }, name(unit))
            }
            Scalar::Timestamp { unit, is_utc } => {
                write!(out, "timestamp[{}{}]", name(unit), if is_utc { ", tz=UTC" } else { "" })
            }
            Scalar::Duration(unit) => write!(out, "duration[{}]", name(unit)),
        }
    }
}

impl FromStr for Scalar {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let bare = name.replace(' ', "");
        let decimal = || {
            let numbers = bare.strip_prefix("decimal128(").or(bare.strip_prefix("decimal("))?.strip_suffix(')')?;
            let (digits, places): (u8, i8) =
                numbers.split_once(',').and_then(|(digits, places)| digits.parse().ok().zip(places.parse().ok()))?;
            ((1..=MOST_DECIMAL_DIGITS).contains(&digits) && places <= digits as i8)
                .then_some(Scalar::Decimal { digits, places })
        };
        let usual = match &*bare {
            "int" => "int64",
            "float" | "double" => "float64",
            "boolean" => "bool",
            "date" | "date32[day]" => "date32",
            "timestamp" => "timestamp[us]",
            other => other,
        };
        Scalar::plain().find(|scalar| scalar.to_string().replace(' ', "") == usual).or_else(decimal).ok_or_else(|| {
            format!(
                "`{}` is no type; there are string, bool, int64, float64, decimal128(10, 2), date32, time64[us], timestamp[us], \
                 timestamp[us, tz=UTC], duration[us] and their like",
                name.escape_debug()
            )
        })
    }
}
