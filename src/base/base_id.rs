//! How a patch names its base.

use std::fmt;

/// What a patch says of its base.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct BaseId {
    /// How many plain bytes it has.
    pub size: u64,
    /// Their CRC-32, by which a compressed file is known for the base without being decoded.
    pub crc32: u32,
    /// The start of their BLAKE3 hash, as `b3sum --length 16` prints it.
    pub blake3: [u8; 16],
}

impl BaseId {
    pub(crate) fn hash_in_hex(&self) -> String {
        format!("{:032x}", u128::from_be_bytes(self.blake3))
    }
}

impl fmt::Display for BaseId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} bytes with BLAKE3 {}", self.size, self.hash_in_hex())
    }
}
