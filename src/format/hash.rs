//! The hashes that models and dictionaries are keyed by. They are part of the format.

/// Folds `value` into `hash`.
#[inline(always)]
pub fn join(hash: u32, value: u32) -> u32 {
    let product = (hash.rotate_left(5) ^ value).wrapping_add(0x7F4A_7C15).wrapping_mul(0x9E37_79B1);
    product ^ (product >> 15)
}

#[inline]
pub fn of_bytes(bytes: &[u8]) -> u32 {
    join(bytes.iter().fold(0x811C_9DC5, |hash: u32, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)), 0)
}

/// Maps a hash evenly onto `0..count`.
#[inline(always)]
pub fn reduce(hash: u32, count: usize) -> usize {
    ((u64::from(hash) * count as u64) >> 32) as usize
}
