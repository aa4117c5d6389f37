//! A user's codec. Its streams are each result's length, and the results.

use std::sync::Arc;

use crate::base::error::{Decoded, Fault};
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codec::{Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::streams::{Stream, StreamKind, several};
use crate::xml::Span;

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

pub struct Custom {
    name: String,
    /// None for one that a file names, and that is not registered.
    pub codec: Option<Arc<dyn ValueCodec>>,
}

impl Custom {
    pub fn named(name: &str, registered: &[Arc<dyn ValueCodec>]) -> Self {
        Custom { name: name.into(), codec: registered.iter().find(|codec| codec.name() == name).cloned() }
    }
}

impl Kernel for Custom {
    fn tag(&self) -> usize {
        codec_tag::CUSTOM
    }

    fn strings(&self) -> Vec<&[u8]> {
        vec![self.name.as_bytes()]
    }

    fn own_streams(&self) -> usize {
        2
    }

    fn notation(&self, _: &Operands) -> String {
        self.name.clone()
    }

    fn accepts(&self, value: &[u8]) -> bool {
        let Some(codec) = &self.codec else { return false };
        codec.encode(value).is_some_and(|bytes| {
            bytes.len() <= 2 * value.len() + 16 && codec.decode(&bytes).is_some_and(|again| again == value)
        })
    }

    fn encode<'a>(&self, column: &Column<'a>, _: &Columns<'a>, out: &mut Vec<Stream>) {
        let result = |value: &[u8]| self.codec.as_ref().and_then(|codec| codec.encode(value)).unwrap_or_default();
        let results: Vec<Vec<u8>> = column.values().map(result).collect();
        out.push(Stream::numbers(results.iter().map(|result| result.len() as u64)));
        out.push(Stream { kind: StreamKind::Binary, bytes: results.concat() });
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let codec = self.codec.as_ref().ok_or_else(|| Fault::MissingCodec(self.name.clone()))?;
        let (mut lengths, mut bytes) = (decoder.stream(), decoder.stream());
        several(places.len(), || {
            let value = codec.decode(bytes.take(lengths.size(usize::MAX)?)?);
            decoder.heap.add_bytes(&value.ok_or(Fault::Damaged("a value codec refuses its data"))?)
        })
    }
}
