//! Follows the words, syllables and brackets of a text, a byte at a time.

use crate::format::hash::join;
use crate::format::marked::DROP;

#[derive(Default)]
pub struct Words {
    /// The word being read, in lower case, and the two before.
    pub hashes: [u32; 3],
    pub length: u32,
    /// The syllable being read, and the one before. One starts with each word, and with a consonant after a vowel.
    pub syllables: [u32; 2],
    /// The kinds of the last bytes, with each run counted once.
    pub shape: u32,
    /// Open brackets and quotes, a byte each.
    pub brackets: u32,
}

pub fn kind_of(byte: u8) -> usize {
    match byte {
        b'a' | b'e' | b'i' | b'o' | b'u' | b'y' | 0x80..=0xBF => 0,
        b'a'..=b'z' => 1,
        b'A'..=b'Z' => 2,
        b'0'..=b'9' => 3,
        b' ' => 4,
        b'.' | b'?' | b'!' | b'\n' => 5,
        DROP.. => 6,
        _ => 7,
    }
}

impl Words {
    #[inline(always)]
    pub fn push(&mut self, byte: u8, recent: u128) {
        let is_letter = byte.is_ascii_alphabetic()
            || (0x80..DROP).contains(&byte)
                && byte != 0xE2
                && recent as u16 >> 8 != 0xE2
                && (recent >> 16) as u8 != 0xE2;
        if is_letter || byte.is_ascii_digit() {
            let lower = byte.to_ascii_lowercase();
            if self.length == 0 || kind_of(lower) == 1 && kind_of((recent >> 8) as u8) == 0 {
                self.syllables = [0, self.syllables[0]];
            }
            self.syllables[0] = join(self.syllables[0], lower.into());
            self.hashes[0] = join(self.hashes[0], lower.into());
            self.length += 1;
        } else if self.length > 0 {
            (self.hashes, self.length) = ([0, self.hashes[0], self.hashes[1]], 0);
        }
        let kind = match byte {
            b'A'..=b'Z' => b'A',
            b'0'..=b'9' => b'0',
            _ if is_letter => b'a',
            _ => byte,
        };
        if kind != self.shape as u8 {
            self.shape = self.shape << 8 | u32::from(kind);
        }
        match (byte, self.brackets as u8) {
            (b')', b'(') | (b']', b'[') | (b'}', b'{') | (b'>', b'<') | (b'"', b'"') | (b';', b'&') => {
                self.brackets >>= 8
            }
            (b'(' | b'[' | b'{' | b'<' | b'"' | b'&', _) => self.brackets = self.brackets << 8 | u32::from(byte),
            _ => {}
        }
    }
}
