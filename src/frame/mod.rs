//! The file format: independent, checksummed blocks, and the streams that write and read them on several threads.

pub mod block;
mod cut;
mod decoder;
mod encoder;
pub mod header;
pub mod index;
mod pipeline;
pub mod reader;
#[cfg(feature = "cli")]
pub mod salvage;
mod seam;
mod seek;
pub mod source;
mod write;

pub use decoder::Decoder;
pub use encoder::Encoder;
pub use index::BlockRange;
pub use seek::SeekDecoder;
