//! One value throughout. It has no streams.

use crate::base::error::Decoded;
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codec::{Codec, Decoder, Kernel, Operands, quoted};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::streams::Stream;
use crate::xml::Span;

pub struct Constant(pub Vec<u8>);

impl Kernel for Constant {
    fn tag(&self) -> usize {
        codec_tag::CONSTANT
    }

    fn strings(&self) -> Vec<&[u8]> {
        vec![&self.0]
    }

    fn own_streams(&self) -> usize {
        0
    }

    fn notation(&self, _: &Operands) -> String {
        quoted(&self.0)
    }

    fn accepts(&self, value: &[u8]) -> bool {
        self.0 == value
    }

    fn encode<'a>(&self, _: &Column<'a>, _: &Columns<'a>, _: &mut Vec<Stream>) {}

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        Ok(vec![decoder.heap.add_bytes(&self.0)?; places.len()])
    }
}

/// The value of `codec`, if it is a constant.
pub fn of(codec: &Codec) -> Option<&[u8]> {
    (codec.tag() == codec_tag::CONSTANT).then(|| codec.strings()[0])
}
