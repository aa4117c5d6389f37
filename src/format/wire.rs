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

    /// A number that may be at most `limit`.
    #[inline]
    pub fn size(&mut self, limit: usize) -> Decoded<usize> {
        match self.number()? {
            number if number <= limit as u64 => Ok(number as usize),
            _ => Err(Fault::Damaged("a size or an index is out of range")),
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
