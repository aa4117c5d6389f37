//! The file format: independent, checksummed blocks, and reading them on several threads.

pub mod block;
mod breaks;
mod dictionaries;
pub mod fields;
pub mod header;
pub mod index;
pub mod listing;
pub mod reader;
mod reading;
pub mod salvage;
pub mod seek;
pub mod source;
pub mod unzipped;

pub use index::BlockRange;
pub use reading::Reading;
