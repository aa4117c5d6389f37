//! The format's ids, limits and smallest parts.

pub mod class;
pub mod crc;
pub mod hash;
pub mod ids;
pub mod limits;
pub mod marked;
pub mod wire;
pub mod zip;
