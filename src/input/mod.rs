//! What an input is, and what it holds. A `Stack` takes off one wrapper after another: compressors, our own frames, and
//! archives. `Documents` and `Members` are its two walks.

mod archive;
pub mod bases;
pub mod compressors;
pub mod documents;
pub mod frames;
mod indexed;
mod layer;
pub mod members;
mod methods;
pub mod names;
pub mod paths;
pub mod peek;
pub mod salvage;
pub mod seekable;
mod seven;
pub mod sniff;
pub mod spool;
mod stack;
pub mod tar;
pub mod zip;

use std::io;

pub use names::{Expected, Picks};
pub use seekable::{Seekable, WholeFile};
pub use stack::Origin;

/// A fault in another program's data.
fn fault(cause: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.into())
}

/// What a program's own reader reports is no such fault, and must reach it as it is.
fn is_of_data(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof)
}
