//! Reads XML for its meaning: references, DTDs and well-formedness.

pub mod check;
pub mod dtd;
pub mod references;
pub mod stream;
