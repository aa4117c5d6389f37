//! The file format: checksummed blocks, and reading them on several threads.

pub mod block;
mod breaks;
pub mod copied;
mod dictionaries;
pub mod fields;
pub mod header;
pub mod index;
pub mod listing;
pub mod reader;
mod reading;
pub mod salvage;
pub mod seek;
pub mod skipping;
pub mod source;
pub mod statistics;
pub mod unzipped;

pub use index::BlockRange;
pub use reading::Reading;
