//! The file format: independent, checksummed blocks, and reading them on several threads.

pub mod block;
pub mod fields;
pub mod header;
pub mod index;
pub mod pipeline;
pub mod reader;
mod reading;
#[cfg(feature = "cli")]
pub mod salvage;
pub mod source;

pub use index::BlockRange;
pub use reading::Reading;
