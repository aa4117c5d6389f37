//! Capital letters, by a rule of our own: Unicode's tables change with the compiler.

/// Makes the letter that starts `text` a capital, if it is a small one of ASCII, Latin, Greek or Cyrillic.
#[inline]
pub fn capitalise(text: &mut [u8]) {
    match text {
        [letter @ b'a'..=b'z', ..] => *letter -= 0x20,
        [first @ 0xC3..=0xD1, second @ 0x80..=0xBF, ..] => {
            let small = u16::from(*first & 0x1F) << 6 | u16::from(*second & 0x3F);
            let capital = match small {
                0xE0..=0xF6 | 0xF8..=0xFE | 0x3B1..=0x3C1 | 0x3C3..=0x3C9 | 0x430..=0x44F => small - 0x20,
                0x450..=0x45F => small - 0x50,
                0x100..=0x12F | 0x14A..=0x177 => small & !1,
                0x139..=0x148 | 0x179..=0x17E => (small - 1) | 1,
                _ => small,
            };
            (*first, *second) = (0xC0 | (capital >> 6) as u8, 0x80 | (capital & 0x3F) as u8);
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_it_changes_it_changes_as_unicode_does() {
        let mut changed = 0;
        for letter in '\0'..'\u{800}' {
            let mut bytes = letter.to_string().into_bytes();
            capitalise(&mut bytes);
            if bytes != letter.to_string().as_bytes() {
                assert_eq!(String::from_utf8(bytes).unwrap(), letter.to_uppercase().to_string());
                changed += 1;
            }
        }
        assert_eq!(changed, 26 + 30 + 24 + 23 + 8 + 3 + 24 + 48);
    }
}
