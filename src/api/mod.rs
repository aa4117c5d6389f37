//! The public ways to compress and decompress.

mod context;
mod decoder;
mod encoder;
pub mod info;
mod members;
mod options;
mod seek;

pub use context::{Context, compress, decompress};
pub use decoder::Decoder;
pub use encoder::Encoder;
pub use members::Members;
pub use options::Options;
pub use seek::SeekDecoder;
