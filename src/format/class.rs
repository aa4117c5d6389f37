//! The class of a syllable. Decoders depend on it, so it uses fixed ranges and not the Unicode tables, which change.

use crate::format::marked::is_structure;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    #[default]
    Markup,
    SpacedLower,
    Lower,
    SpacedCapital,
    Capital,
    Numeric,
    Other,
    SpacedOther,
}

impl Class {
    pub const COUNT: usize = 8;

    pub fn of(syllable: &[u8]) -> Class {
        let (spaced, rest) = syllable.strip_prefix(b" ").map_or((false, syllable), |rest| (true, rest));
        let (plain, after_space) = match (rest.first(), first_letter(rest)) {
            (Some(&first), _) if is_structure(first) => (Class::Markup, Class::Markup),
            (Some(b'0'..=b'9'), _) => (Class::Numeric, Class::Numeric),
            (_, Some((letter, _))) if lower_case(letter) != letter => (Class::Capital, Class::SpacedCapital),
            (_, Some(_)) => (Class::Lower, Class::SpacedLower),
            _ => (Class::Other, Class::SpacedOther),
        };
        if spaced { after_space } else { plain }
    }
}

/// The code point and length of a letter of one or two bytes.
fn first_letter(text: &[u8]) -> Option<(u32, usize)> {
    match *text {
        [first, ..] if first.is_ascii_alphabetic() => Some((first.into(), 1)),
        [first @ 0xC3..=0xDF, second, ..] => Some((u32::from(first & 0x1F) << 6 | u32::from(second & 0x3F), 2)),
        _ => None,
    }
}

/// For Latin, Greek and Cyrillic.
fn lower_case(letter: u32) -> u32 {
    match letter {
        0x41..=0x5A | 0xC0..=0xDE | 0x391..=0x3A9 | 0x410..=0x42F => letter + 0x20,
        0x400..=0x40F => letter + 0x50,
        0x100..=0x137 | 0x14A..=0x177 => letter | 1,
        0x139..=0x148 | 0x179..=0x17E => letter + (letter & 1),
        _ => letter,
    }
}

/// Writes how a syllable with a capital would stand in mid-sentence: `The` and ` The` give ` the`.
pub fn lower_case_word_start(syllable: &[u8], out: &mut Vec<u8>) {
    let rest = syllable.strip_prefix(b" ").unwrap_or(syllable);
    out.clear();
    out.push(b' ');
    let (letter, length) = first_letter(rest).unwrap_or_default();
    match (lower_case(letter), length) {
        (lower, 1) => out.push(lower as u8),
        (lower, 2) => out.extend([0xC0 | (lower >> 6) as u8, 0x80 | (lower & 0x3F) as u8]),
        _ => {}
    }
    out.extend_from_slice(&rest[length..]);
}
