//! Prints and rounds numbers.

/// As libxml2's `string()`: to 15 digits, and with an exponent if it is very large or small. Whole numbers stay whole.
pub fn print(number: f64) -> String {
    let (size, trimmed) = (number.abs(), |digits: &str| digits.trim_end_matches('0').trim_end_matches('.').to_owned());
    match number {
        _ if number.is_nan() => "NaN".into(),
        f64::INFINITY => "Infinity".into(),
        f64::NEG_INFINITY => "-Infinity".into(),
        _ if number.fract() == 0.0 && size < 1e18 => (number as i64).to_string(),
        _ if (1e-5..=1e9).contains(&size) => {
            let whole = size.log10() as i32;
            trimmed(&format!("{number:.*}", (15 - whole - i32::from(whole > 0)) as usize))
        }
        _ => {
            let text = format!("{number:.14e}");
            let (digits, exponent) = text.split_once('e').unwrap_or_default();
            format!("{}e{:+03}", trimmed(digits), exponent.parse::<i32>().unwrap_or(0))
        }
    }
}

/// Halves go up.
pub fn round(number: f64) -> f64 {
    (number.floor() + f64::from(number - number.floor() >= 0.5)).copysign(number)
}
