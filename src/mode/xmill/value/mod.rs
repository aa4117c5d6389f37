//! Value codecs: XMill's semantic compressors, and those that inference picks. A codec turns a column into streams.

pub mod alphabet;
mod codec;
pub mod codecs;
mod column;
pub mod decimal;
pub mod numeral;
pub mod pool;
pub mod streams;
mod time;

pub use codec::{Codec, Decoder};
pub use codecs::custom::ValueCodec;
pub use column::{Column, Columns};
