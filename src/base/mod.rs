//! What every layer shares, and that knows nothing of the format.

pub mod ahead;
pub mod crew;
pub mod error;
pub mod machine;
pub mod pages;
pub mod paths;
pub mod peek;
pub mod placement;
pub mod scanner;
pub mod signature;
pub mod tar;
pub mod unpack;
pub mod window;
pub mod zip;
