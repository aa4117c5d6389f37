//! The parts of a zip's records that a decoder needs to rebuild one.

pub const LOCAL_MAGIC: [u8; 4] = *b"PK\x03\x04";
pub const ENTRY_MAGIC: [u8; 4] = *b"PK\x01\x02";
pub const END_MAGIC: [u8; 4] = *b"PK\x05\x06";
/// Each is without the name and the other fields that vary.
pub const LOCAL_SIZE: usize = 30;
pub const ENTRY_SIZE: usize = 46;
pub const END_SIZE: usize = 22;

/// The little-endian number of `N` bytes `at` a place.
pub fn number<const N: usize>(bytes: &[u8], at: usize) -> Option<u64> {
    Some(bytes.get(at..)?.first_chunk::<N>()?.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte)))
}
