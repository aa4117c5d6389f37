//! `e`: its stream is each value's number from 1, or 0 for a new one. The new ones go to the inner codec.

use crate::base::error::{Decoded, Fault, require};
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codec::{Codec, Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::streams::{Stream, read_small_numbers};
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
        out.push(Stream::small_numbers(&ids));
        self.0.encode(&fresh, columns, out);
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let ids = read_small_numbers(&mut decoder.stream(), places.len(), places.len() as u32)?;
        let (fresh, mut taken) = (decoder.decode_where(&self.0, places, ids.iter().map(|&id| id == 0))?, 0);
        let highest = ids.iter().fold(0, |most, &id| id.max(most));
        require(highest as usize <= fresh.len(), Fault::Damaged("an enumeration lacks a value"))?;
        let value = |&id: &u32| {
            taken += u32::from(id == 0);
            fresh[std::hint::select_unpredictable(id == 0, taken, id) as usize - 1]
        };
        Ok(ids.iter().map(value).collect())
    }
}
