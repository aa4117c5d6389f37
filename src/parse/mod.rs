//! Reads XML for its meaning: references, DTDs and well-formedness.

pub mod charset;
pub mod check;
pub mod dtd;
mod entities;
mod joined;
pub mod stream;
