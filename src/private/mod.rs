//! The command's `main` and its allocator, for the program and the Python package. It is no part of the API, and changes at will.

pub use crate::cli::{Allocator, exit_for_lack_of_memory, main};
