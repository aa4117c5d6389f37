//! Variable-length integers and counted byte strings. An integer is LEB128: seven bits a byte, low bits first.

use crate::base::error::{Decoded, Fault};

#[inline]
pub fn put_number(out: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

/// As `put_number`, for numbers whose lengths come at random. Up to four bytes it takes no branch.
#[inline(always)]
pub fn put_any_number(out: &mut Vec<u8>, number: u64) {
    let Some(short) = u32::try_from(number).ok().filter(|&short| short < 1 << 28) else {
        return put_number(out, number);
    };
    let spread = short & 0x7F | (short << 1) & 0x7F00 | (short << 2) & 0x7F_0000 | (short << 3) & 0x7F00_0000;
    let more = (spread | 1).ilog2() / 8;
    let end = out.len() + 1 + more as usize;
    out.extend_from_slice(&(spread | 0x0080_8080 >> (24 - 8 * more)).to_le_bytes());
    out.truncate(end);
}

#[inline]
pub fn put_size(out: &mut Vec<u8>, size: usize) {
    put_number(out, size as u64);
}

pub fn put_string(out: &mut Vec<u8>, bytes: &[u8]) {
    put_size(out, bytes.len());
    out.extend_from_slice(bytes);
}

/// Maps 0, -1, 1, -2… to 0, 1, 2, 3…
pub fn zigzag(number: i64) -> u64 {
    ((number << 1) ^ (number >> 63)) as u64
}

pub fn unzigzag(number: u64) -> i64 {
    (number >> 1) as i64 ^ -((number & 1) as i64)
}

/// How many numbers end in `bytes`.
pub fn count_numbers(bytes: &[u8]) -> usize {
    // Sums that fit in a byte are taken many at once.
    let count = |bytes: &[u8]| bytes.iter().fold(0u8, |count, &byte| count.wrapping_add(!byte >> 7));
    bytes.chunks(128).map(|bytes| usize::from(count(bytes))).sum()
}

/// Reads from the front of a slice.
#[derive(Clone)]
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn byte(&mut self) -> Decoded<u8> {
        self.0.split_off_first().copied().ok_or(Fault::ENDS_EARLY)
    }

    #[inline]
    pub fn take(&mut self, count: usize) -> Decoded<&'a [u8]> {
        self.0.split_off(..count).ok_or(Fault::ENDS_EARLY)
    }

    #[inline]
    pub fn number(&mut self) -> Decoded<u64> {
        let mut number = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(Fault::Damaged("a number is longer than 64 bits"))
    }

    /// As `number`, for numbers whose lengths come at random. Up to four bytes it takes no branch.
    #[inline(always)]
    pub fn any_number(&mut self) -> Decoded<u64> {
        let word = self.0.first_chunk().map_or(u32::MAX, |&bytes| u32::from_le_bytes(bytes));
        let ends = !word & 0x8080_8080;
        if ends == 0 {
            let mut rest = self.clone();
            return rest.number().inspect(|_| *self = rest);
        }
        let word = word & (ends ^ (ends - 1));
        self.0 = &self.0[ends.trailing_zeros() as usize / 8 + 1..];
        Ok((word & 0x7F | (word >> 1) & 0x3F80 | (word >> 2) & 0x1F_C000 | (word >> 3) & 0xFE0_0000).into())
    }

    /// A number that may be at most `limit`.
    #[inline]
    pub fn size(&mut self, limit: usize) -> Decoded<usize> {
        match self.number()? {
            number if number <= limit as u64 => Ok(number as usize),
            _ => Err(Fault::OUT_OF_RANGE),
        }
    }

    pub fn string(&mut self) -> Decoded<&'a [u8]> {
        let length = self.size(usize::MAX)?;
        self.take(length)
    }

    pub fn word(&mut self) -> Decoded<u32> {
        self.take(4).map(|bytes| u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]))
    }

    /// The bytes before the next `terminator`, which is skipped.
    #[inline]
    pub fn until(&mut self, terminator: u8) -> Decoded<&'a [u8]> {
        let length = crate::base::window::find(self.0, terminator).ok_or(Fault::ENDS_EARLY)?;
        Ok(&self.take(length + 1)?[..length])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_the_same_with_branches_and_without() {
        let numbers = (0..64).flat_map(|bit| [(1u64 << bit) - 1, 1 << bit, (u64::MAX / 7) >> bit]).chain([300, 5]);
        let (mut plain, mut quick) = (Vec::new(), Vec::new());
        for number in numbers.clone() {
            put_number(&mut plain, number);
            put_any_number(&mut quick, number);
        }
        assert_eq!(quick, plain);
        let mut reader = Reader(&plain);
        assert!(std::iter::from_fn(|| reader.any_number().ok()).eq(numbers));
    }
}
