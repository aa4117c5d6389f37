//! `t`: its one stream is the values.

use crate::base::error::Decoded;
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codec::{Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::streams::Stream;
use crate::xml::Span;

pub struct Text;

impl Kernel for Text {
    fn tag(&self) -> usize {
        codec_tag::TEXT
    }

    fn own_streams(&self) -> usize {
        1
    }

    fn notation(&self, _: &Operands) -> String {
        "t".into()
    }

    fn encode<'a>(&self, column: &Column<'a>, _: &Columns<'a>, out: &mut Vec<Stream>) {
        out.push(Stream::of_values(column));
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let text = decoder.stream();
        decoder.heap.add_texts(text, places.len())
    }
}
