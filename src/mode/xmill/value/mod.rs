//! Value codecs: XMill's semantic compressors, and those that inference picks. A codec turns a column into streams.

mod accept;
pub mod blob;
pub mod borrowed;
mod column;
pub mod decimal;
mod decode;
mod description;
pub mod encode;
pub mod kernel;
pub mod keyed;
pub mod list;
pub mod lookup;
pub mod number;
pub mod numeral;
pub mod packed;
pub mod reworked;
pub mod streams;
mod time;

use std::sync::Arc;

pub use column::{Column, Columns};
pub use decode::Decoder;
use number::{Base, Unit};
use packed::Alphabet;

/// A codec of your own for the values of a container, named in a container expression after `=>`.
///
/// The encoder checks that `decode` gives each value back. A value that does not come back falls to the next expression.
///
/// ```
/// use xmlsyl::{Options, ValueCodec};
///
/// /// Stores `#1a2b3c` as three bytes.
/// struct Colour;
///
/// impl ValueCodec for Colour {
///     fn name(&self) -> &str {
///         "colour"
///     }
///     fn encode(&self, value: &[u8]) -> Option<Vec<u8>> {
///         let number = u32::from_str_radix(str::from_utf8(value).ok()?.strip_prefix('#')?, 16).ok()?;
///         Some(number.to_be_bytes()[1..].to_vec())
///     }
///     fn decode(&self, bytes: &[u8]) -> Option<Vec<u8>> {
///         let &[red, green, blue] = bytes else { return None };
///         Some(format!("#{red:02x}{green:02x}{blue:02x}").into_bytes())
///     }
/// }
///
/// let xml = "<rect fill='#1a2b3c'/><rect fill='none'/>".repeat(50);
/// let options = Options::new().codec(Colour).path("//@fill=>colour")?;
/// let packed = options.compress(xml.as_bytes())?;
/// assert_eq!(options.decompress(&packed)?, xml.as_bytes());
/// assert!(xmlsyl::decompress(&packed).unwrap_err().to_string().contains("`colour`"));
/// # Ok::<(), xmlsyl::Error>(())
/// ```
pub trait ValueCodec: Send + Sync {
    /// The name that expressions and files know it by: an XML name other than a built-in codec's.
    fn name(&self) -> &str;
    /// The bytes for a value as it is written in the document, or `None` to reject it. Equal values must give equal results.
    fn encode(&self, value: &[u8]) -> Option<Vec<u8>>;
    /// The value for bytes from `encode`, or `None` if they are damaged.
    fn decode(&self, bytes: &[u8]) -> Option<Vec<u8>>;
}

/// What foretells a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Predictor {
    Previous,
    /// The latest value of this other container.
    Copy(u32),
    /// The value that came when that container's latest value was last the same.
    Follows(u32),
}

/// Each variant lists its streams. A codec inside another writes its own after them.
#[derive(Clone)]
pub enum Codec {
    /// `t`: the values.
    Text,
    /// `u`, `u8`: the numbers. `i`: the same in zigzag. `di`: their differences.
    Unsigned,
    Byte,
    Signed,
    Delta,
    /// `rl`: each run's length; its value.
    RunLength,
    /// `e`: each value's number from 1, or 0 for a new one. The new ones go to the inner codec.
    Enumeration(Box<Codec>),
    Constant(Vec<u8>),
    /// `seq`: none. Each part of a value goes to its codec.
    Sequence(Vec<Codec>),
    /// `or`: which codec took each value.
    Either(Vec<Codec>),
    /// `rep`: how many items each value has between its delimiters.
    Repeated(Vec<u8>, Box<Codec>),
    /// Each result's length; the results.
    Custom(Arc<dyn ValueCodec>),
    /// One that a file names, and that is not registered.
    Missing(String),
    /// See `number`.
    Number(Unit, Base),
    /// Each value's length in bytes plus one, or 0 for an exception; the bytes; the exceptions.
    Packed(Alphabet),
    /// The runs of values with this prefix and suffix; the others. What is between goes to the inner codec.
    Affixed([Vec<u8>; 2], Box<Codec>),
    /// The runs of values foretold. The others go to the inner codec.
    Predicted(Predictor, Box<Codec>),
    /// One of version 2.
    Kernel(Arc<dyn kernel::Kernel>),
}
