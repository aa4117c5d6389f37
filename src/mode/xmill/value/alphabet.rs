//! Binary data written as text: hexadecimal and base64.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Alphabet {
    LowerHex,
    UpperHex,
    /// Lower-case hex in groups of 8, 4, 4, 4 and 12.
    Uuid,
    /// With a line feed after every so many characters, or with 0 never.
    Base64(u8),
}

const UUID_HYPHENS: [usize; 4] = [8, 13, 18, 23];

/// A 1 in each byte.
const ONES: u64 = u64::MAX / 255;

/// The eight hex digits of four bytes, side by side in one number.
#[inline(always)]
fn hex_of(bytes: [u8; 4], upper: bool) -> [u8; 8] {
    let bytes = u64::from(u32::from_le_bytes(bytes));
    let pairs = (bytes | bytes << 16) & 0xFFFF_0000_FFFF;
    let spread = (pairs | pairs << 8) & 0x00FF_00FF_00FF_00FF;
    let nibbles = (spread >> 4 | spread << 8) & (15 * ONES);
    let letters = ((nibbles + 6 * ONES) >> 4) & ONES;
    let skipped = if upper { b'A' } else { b'a' } - b'9' - 1;
    (nibbles + u64::from(b'0') * ONES + letters * u64::from(skipped)).to_le_bytes()
}

/// Undoes `hex_of`. Other digits give bytes that do not give them back.
#[inline(always)]
fn bytes_of(digits: [u8; 8]) -> [u8; 4] {
    let digits = u64::from_le_bytes(digits);
    let nibbles = ((digits & (15 * ONES)) + 9 * ((digits >> 6) & ONES)) & (15 * ONES);
    let spread = (nibbles << 4 | nibbles >> 8) & 0x00FF_00FF_00FF_00FF;
    let pairs = (spread | spread >> 8) & 0xFFFF_0000_FFFF;
    ((pairs | pairs >> 16) as u32).to_le_bytes()
}

#[inline]
fn pack_hex(text: &[u8], upper: bool, out: &mut Vec<u8>) -> bool {
    let ((whole, rest), end) = (text.as_chunks(), out.len() + text.len() / 2);
    let last = (!rest.is_empty()).then(|| std::array::from_fn(|place| *rest.get(place).unwrap_or(&b'0')));
    for &digits in whole.iter().chain(&last) {
        let bytes = bytes_of(digits);
        if hex_of(bytes, upper) != digits {
            return false;
        }
        out.extend_from_slice(&bytes);
    }
    out.truncate(end);
    text.len().is_multiple_of(2)
}

impl Alphabet {
    /// Appends the bytes of `text`, and says whether `unpack` gives `text` back from them.
    #[inline]
    pub fn pack(self, text: &[u8], out: &mut Vec<u8>) -> bool {
        let without = |dropped: u8| text.iter().copied().filter(|&byte| byte != dropped).collect::<Vec<u8>>();
        let start = out.len();
        let read = match self {
            Alphabet::LowerHex | Alphabet::UpperHex => return pack_hex(text, self == Alphabet::UpperHex, out),
            Alphabet::Uuid => text.len() == 36 && pack_hex(&without(b'-'), false, out),
            Alphabet::Base64(_) => STANDARD.decode_vec(without(b'\n'), out).is_ok(),
        };
        read && {
            let mut again = Vec::with_capacity(text.len());
            self.unpack(&out[start..], &mut again);
            again == text
        }
    }

    #[inline]
    pub fn unpack(self, bytes: &[u8], out: &mut Vec<u8>) {
        let start = out.len();
        if let Alphabet::Base64(width) = self {
            let text = STANDARD.encode(bytes);
            for line in text.as_bytes().chunks(if width == 0 { usize::MAX } else { width.into() }) {
                out.extend((out.len() > start).then_some(b'\n'));
                out.extend_from_slice(line);
            }
            return;
        }
        let (whole, rest) = bytes.as_chunks();
        let last = (!rest.is_empty()).then(|| std::array::from_fn(|place| *rest.get(place).unwrap_or(&0)));
        for &four in whole.iter().chain(&last) {
            out.extend_from_slice(&hex_of(four, self == Alphabet::UpperHex));
        }
        out.truncate(start + 2 * bytes.len());
        if self == Alphabet::Uuid && bytes.len() == 16 {
            UUID_HYPHENS.into_iter().for_each(|at| out.insert(start + at, b'-'));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pair_of_digits_packs_if_it_is_hex_of_that_case_and_comes_back() {
        for pair in (0..=u16::MAX).map(u16::to_be_bytes) {
            for (alphabet, digits) in
                [(Alphabet::LowerHex, b"0123456789abcdef"), (Alphabet::UpperHex, b"0123456789ABCDEF")]
            {
                let nibble = |digit: u8| digits.iter().position(|&known| known == digit);
                let byte = nibble(pair[0]).zip(nibble(pair[1])).map(|(high, low)| (high << 4 | low) as u8);
                let (text, mut packed, mut back) = (pair.repeat(5), Vec::new(), Vec::new());
                assert_eq!(alphabet.pack(&text, &mut packed), byte.is_some());
                if let Some(byte) = byte {
                    alphabet.unpack(&packed, &mut back);
                    assert_eq!((packed, back), (vec![byte; 5], text));
                }
            }
        }
    }
}
