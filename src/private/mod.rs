//! What the command's `main` and the Python package need. It is no part of the API, and changes at will.

#[cfg(feature = "parquet")]
pub mod tables;

pub use crate::cli::{Allocator, exit_for_lack_of_memory, main};
