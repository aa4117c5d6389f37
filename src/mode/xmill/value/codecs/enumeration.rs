//! `e`: its stream is each value's number from 1, or 0 for a new one. The new ones go to the inner codec.

use crate::base::error::{Decoded, Fault};
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codec::{Codec, Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns, select};
use crate::mode::xmill::value::streams::{Stream, several};
use crate::xml::Span;

pub struct Enumeration(pub Codec);

impl Kernel for Enumeration {
    fn tag(&self) -> usize {
        codec_tag::ENUMERATION
    }

    fn inner(&self) -> &[Codec] {
        std::slice::from_ref(&self.0)
    }

    fn own_streams(&self) -> usize {
        1
    }

    fn notation(&self, operands: &Operands) -> String {
        if self.0.tag() == codec_tag::TEXT { "e".into() } else { operands.after("e") }
    }

    fn encode<'a>(&self, column: &Column<'a>, columns: &Columns<'a>, out: &mut Vec<Stream>) {
        let (ids, fresh) = column.enumerate();
        out.push(Stream::numbers(ids));
        self.0.encode(&fresh, columns, out);
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let mut stream = decoder.stream();
        let ids = several(places.len(), || stream.size(places.len()))?;
        let fresh = decoder.decode(&self.0, &select(places, ids.iter().map(|&id| id == 0)))?;
        let mut unused = fresh.iter();
        let value = |id: usize| if id == 0 { unused.next() } else { fresh.get(id - 1) }.copied();
        ids.into_iter().map(value).collect::<Option<_>>().ok_or(Fault::Damaged("an enumeration lacks a value"))
    }
}
