//! The public ways to compress and decompress.

mod context;
mod decoder;
mod encoder;
mod options;
mod seek;
#[cfg(feature = "cli")]
pub mod unwrapped;

pub use context::{Context, compress, decompress};
pub use decoder::Decoder;
pub use encoder::Encoder;
pub use options::Options;
pub use seek::SeekDecoder;
