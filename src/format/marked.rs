//! Marked text: what a mode hands to a modelling coder. It is text in which bytes that UTF-8 never uses mark structure.
//!
//! ```text
//! element = OPEN name NAME_END (space ATTRIBUTE name NAME_END value END)* space (EMPTY | CLOSE content (END | DROP))
//! ```
//!
//! Outside any element, END ends one value of a container.

use crate::base::error::{Decoded, Fault};

/// Closes an element whose end tag is missing, or stands in the text before.
pub const DROP: u8 = 0xF7;
pub const OPEN: u8 = 0xF8;
pub const ATTRIBUTE: u8 = 0xF9;
pub const NAME_END: u8 = 0xFA;
pub const END: u8 = 0xFB;
pub const EMPTY: u8 = 0xFC;
pub const CLOSE: u8 = 0xFD;
/// Ends a coded stream.
pub const STOP: u8 = 0xFE;
/// Stands before `b'0' + n`, for the literal byte `FIRST_MARK + n`.
pub const ESCAPE: u8 = 0xFF;
pub const FIRST_MARK: u8 = DROP;

#[inline(always)]
pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\n' | b'\t' | b'\r')
}

/// Whether `byte` marks structure. An escape is text.
#[inline(always)]
pub fn is_structure(byte: u8) -> bool {
    (FIRST_MARK..ESCAPE).contains(&byte)
}

pub fn has_marks(text: &[u8]) -> bool {
    text.iter().fold(0, |most, &byte| most.max(byte)) >= FIRST_MARK
}

pub fn count_marks(text: &[u8]) -> usize {
    // Sums that fit in a byte are taken many at once.
    let count = |bytes: &[u8]| bytes.iter().fold(0u8, |count, &byte| count.wrapping_add(u8::from(byte >= FIRST_MARK)));
    text.chunks(128).map(|bytes| usize::from(count(bytes))).sum()
}

/// Appends `text`, with every byte that could be taken for a mark escaped.
pub fn escape(out: &mut Vec<u8>, text: &[u8]) {
    if !has_marks(text) {
        return out.extend_from_slice(text);
    }
    for &byte in text {
        match byte.checked_sub(FIRST_MARK) {
            Some(mark) => out.extend_from_slice(&[ESCAPE, b'0' + mark]),
            None => out.push(byte),
        }
    }
}

/// Appends the text that `escaped` stands for.
pub fn unescape(out: &mut Vec<u8>, mut escaped: &[u8]) -> Decoded<()> {
    while let Some(at) = memchr::memchr(ESCAPE, escaped) {
        let byte = escaped.get(at + 1).and_then(|digit| digit.checked_sub(b'0')?.checked_add(FIRST_MARK));
        out.extend_from_slice(&escaped[..at]);
        out.push(byte.ok_or(Fault::Damaged("an escape stands for no byte"))?);
        escaped = &escaped[at + 2..];
    }
    out.extend_from_slice(escaped);
    Ok(())
}
