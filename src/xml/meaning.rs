//! A value as a query sees it. Statistics hold values so, which makes this part of the format.

use std::borrow::Cow;

use super::references::{Stop, Surrounding, resolve};

/// A double holds any whole number of so many digits.
const EXACT_DIGITS: usize = 15;

/// XPath's number for `text`. As in libxml2, it may have an exponent.
pub fn number(text: &[u8]) -> f64 {
    if (1..=EXACT_DIGITS).contains(&text.len()) && text.iter().all(u8::is_ascii_digit) {
        return text.iter().fold(0, |number: u64, digit| number * 10 + u64::from(digit - b'0')) as f64;
    }
    let text = text.trim_ascii();
    let starts_well = matches!(text.strip_prefix(b"-").unwrap_or(text), [b'0'..=b'9' | b'.', ..]);
    str::from_utf8(text).ok().filter(|_| starts_well).and_then(|text| text.parse().ok()).unwrap_or(f64::NAN)
}

/// Whether `value` is valid, and stands for itself.
#[inline]
pub fn is_plain(value: &[u8], within: Surrounding) -> bool {
    let least = if within == Surrounding::Attribute { b' ' } else { 0 };
    let (is_special, bits) = value.iter().fold((false, 0), |(is_special, bits), &byte| {
        (is_special | (byte == b'&') | (byte == b'\r') | (byte == 0xEF) | (byte < least), bits | byte)
    });
    !is_special && (bits < 0x80 || str::from_utf8(value).is_ok())
}

/// What `written` stands for, unless it is flawed or only a DTD can tell.
#[inline]
pub fn resolved(written: &[u8], within: Surrounding) -> Option<Cow<'_, [u8]>> {
    if is_plain(written, within) {
        return Some(written.into());
    }
    let (mut text, mut rest) = (String::new(), str::from_utf8(written).ok()?);
    matches!(resolve(&mut text, &mut rest, within, false), Stop::End).then(|| text.into_bytes().into())
}

/// An attribute's `value` under any type but CDATA, if that differs.
#[inline]
pub fn collapsed(value: &[u8]) -> Option<Vec<u8>> {
    let words = || value.split(|&byte| byte == b' ');
    let differs = value.contains(&b' ') && words().any(<[u8]>::is_empty);
    differs.then(|| Vec::from_iter(words().filter(|word| !word.is_empty())).join(&b' '))
}
