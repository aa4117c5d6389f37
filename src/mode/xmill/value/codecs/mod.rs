//! The value codecs, one to a file, and their tags.

pub mod affixed;
pub mod blob;
pub mod borrowed;
pub mod constant;
pub mod custom;
pub mod either;
pub mod embedded;
pub mod enumeration;
pub mod integer;
pub mod keyed;
pub mod list;
pub mod lookup;
pub mod number;
pub mod packed;
pub mod predicted;
pub mod renumbered;
pub mod repeated;
pub mod run_length;
pub mod sequence;
pub mod text;

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use super::alphabet::Alphabet;
use super::codec::{Arguments, Codec, UNKNOWN};
use crate::base::error::{Decoded, Fault, require};
use crate::format::ids::codec_tag as tag;
use crate::format::limits::DEEPEST_CODEC;
use crate::format::wire::Reader;
pub use affixed::Affixed;
pub use blob::Blob;
pub use borrowed::Borrowed;
pub use constant::Constant;
pub use custom::{Custom, ValueCodec};
pub use either::Either;
pub use embedded::Embedded;
pub use enumeration::Enumeration;
pub use integer::Integer;
pub use keyed::Keyed;
pub use list::List;
pub use lookup::Lookup;
pub use number::Number;
pub use packed::Packed;
pub use predicted::{Predicted, Predictor};
pub use renumbered::Renumbered;
pub use repeated::Repeated;
pub use run_length::RunLength;
pub use sequence::Sequence;
pub use text::Text;

fn of_tag(tag: usize, arguments: &mut Arguments<'_, '_>, custom: &[Arc<dyn ValueCodec>]) -> Decoded<Codec> {
    Ok(match tag {
        tag::TEXT => Text.into(),
        tag::UNSIGNED => Integer::Unsigned.into(),
        tag::BYTE => Integer::Byte.into(),
        tag::SIGNED => Integer::Signed.into(),
        tag::DELTA => Integer::Delta.into(),
        tag::RUN_LENGTH => RunLength.into(),
        tag::ENUMERATION => Enumeration(arguments.codec()?).into(),
        tag::CONSTANT => Constant(arguments.string()?).into(),
        tag::SEQUENCE => Sequence(arguments.codecs()?).into(),
        tag::EITHER => Either(arguments.codecs()?).into(),
        tag::REPEATED => Repeated { delimiter: arguments.string()?, item: arguments.codec()? }.into(),
        tag::CUSTOM => Custom::named(&String::from_utf8_lossy(arguments.bytes.string()?), custom).into(),
        tag::NUMBER => Number::read(arguments)?.into(),
        tag::LOWER_HEX => Packed(Alphabet::LowerHex).into(),
        tag::UPPER_HEX => Packed(Alphabet::UpperHex).into(),
        tag::UUID => Packed(Alphabet::Uuid).into(),
        tag::BASE64 => Packed(Alphabet::Base64(arguments.bytes.size(255)? as u8)).into(),
        tag::AFFIXED => Affixed([arguments.string()?, arguments.string()?], arguments.codec()?).into(),
        tag::PREVIOUS => Predicted(Predictor::Previous, arguments.codec()?).into(),
        tag::COPY => Predicted(Predictor::Copy(arguments.source()?), arguments.codec()?).into(),
        tag::FOLLOWS => Predicted(Predictor::Follows(arguments.source()?), arguments.codec()?).into(),
        tag::LOOKUP => Lookup::read(arguments)?.into(),
        tag::LIST => List::read(arguments)?.into(),
        tag::RENUMBERED => Renumbered::read(arguments)?.into(),
        tag::BLOB => Blob::read(arguments)?.into(),
        tag::KEYED => Keyed::read(arguments)?.into(),
        tag::BORROWED => Borrowed::read(arguments)?.into(),
        tag::EMBEDDED => Embedded([arguments.codec()?, arguments.codec()?]).into(),
        _ => return Err(UNKNOWN),
    })
}

/// Reads the codec of container `own`: one of at most `left` more, the inner ones included.
pub fn read(bytes: &mut Reader<'_>, own: u32, custom: &[Arc<dyn ValueCodec>], left: &mut usize) -> Decoded<Codec> {
    read_nested(bytes, own, custom, Cell::from_mut(left), 0)
}

fn read_nested(
    bytes: &mut Reader<'_>,
    own: u32,
    custom: &[Arc<dyn ValueCodec>],
    left: &Cell<usize>,
    depth: usize,
) -> Decoded<Codec> {
    require(depth <= DEEPEST_CODEC && left.get() > 0, Fault::Damaged("it has too many value codecs"))?;
    left.set(left.get() - 1);
    let read_inner = &|bytes: &mut Reader<'_>| read_nested(bytes, own, custom, left, depth + 1);
    of_tag(bytes.size(usize::MAX)?, &mut Arguments { bytes, own, renumber: &Some, read_inner }, custom)
}

/// The `codec` of container `own` with other `inner` codecs, and its sources renumbered. It fails if a source has no number.
pub fn restated(codec: &Codec, own: u32, renumber: &dyn Fn(u32) -> Option<u32>, inner: Vec<Codec>) -> Option<Codec> {
    let (mut statement, inner) = (Vec::new(), RefCell::new(inner.into_iter()));
    codec.write(own, &mut statement);
    let (bytes, read_inner) = (&mut Reader(&statement), &|_: &mut Reader<'_>| inner.borrow_mut().next().ok_or(UNKNOWN));
    of_tag(bytes.size(usize::MAX).ok()?, &mut Arguments { bytes, own, renumber, read_inner }, &[]).ok()
}
