//! Errors, and the small tools that a decoder runs. It knows nothing of the format.

pub mod base_id;
pub mod error;
pub mod pages;
pub mod remedy;
pub mod window;
