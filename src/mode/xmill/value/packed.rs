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

fn hex_digits(upper: bool) -> &'static [u8; 16] {
    if upper { b"0123456789ABCDEF" } else { b"0123456789abcdef" }
}

#[inline]
fn pack_hex(text: &[u8], upper: bool, out: &mut Vec<u8>) -> bool {
    let first_letter = hex_digits(upper)[10];
    let valid =
        text.iter().fold(true, |all, byte| all & (byte.is_ascii_digit() | (byte.wrapping_sub(first_letter) < 6)));
    let nibble = |digit: u8| (digit & 0x0F) + 9 * (digit >> 6);
    let (pairs, odd) = text.as_chunks();
    if valid {
        out.extend(pairs.iter().map(|&[high, low]| nibble(high) << 4 | nibble(low)));
    }
    valid && odd.is_empty()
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
        let digits = hex_digits(self == Alphabet::UpperHex);
        out.extend(bytes.iter().flat_map(|&byte| [digits[usize::from(byte >> 4)], digits[usize::from(byte & 15)]]));
        if self == Alphabet::Uuid && bytes.len() == 16 {
            UUID_HYPHENS.into_iter().for_each(|at| out.insert(start + at, b'-'));
        }
    }
}
