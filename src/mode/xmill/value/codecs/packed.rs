//! Short hex, UUIDs and base64.
//!
//! Its streams: each value's length in bytes plus one, or 0 for an exception; the bytes; the exceptions.

use crate::base::error::Decoded;
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::alphabet::Alphabet;
use crate::mode::xmill::value::codec::{Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::streams::{Stream, StreamKind, several};
use crate::xml::Span;

pub struct Packed(pub Alphabet);

impl Kernel for Packed {
    fn tag(&self) -> usize {
        match self.0 {
            Alphabet::LowerHex => codec_tag::LOWER_HEX,
            Alphabet::UpperHex => codec_tag::UPPER_HEX,
            Alphabet::Uuid => codec_tag::UUID,
            Alphabet::Base64(_) => codec_tag::BASE64,
        }
    }

    fn numbers(&self, _: u32) -> Vec<usize> {
        if let Alphabet::Base64(width) = self.0 { vec![width.into()] } else { Vec::new() }
    }

    fn own_streams(&self) -> usize {
        3
    }

    fn notation(&self, _: &Operands) -> String {
        match self.0 {
            Alphabet::LowerHex | Alphabet::UpperHex => "hex".into(),
            Alphabet::Uuid => "uuid".into(),
            Alphabet::Base64(_) => "base64".into(),
        }
    }

    fn encode<'a>(&self, column: &Column<'a>, _: &Columns<'a>, out: &mut Vec<Stream>) {
        let (mut bytes, mut exceptions) = (Vec::new(), Vec::new());
        out.push(Stream::numbers(column.values().map(|value| {
            let start = bytes.len();
            if self.0.pack(value, &mut bytes) {
                return (bytes.len() - start + 1) as u64;
            }
            bytes.truncate(start);
            exceptions.push(value);
            0
        })));
        out.extend([Stream { kind: StreamKind::Binary, bytes }, Stream::text(exceptions)]);
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let (mut lengths, mut bytes, mut exceptions) = (decoder.stream(), decoder.stream(), decoder.stream());
        several(places.len(), || match lengths.size(usize::MAX)?.checked_sub(1) {
            Some(length) => decoder.heap.add(|out| bytes.take(length).map(|packed| self.0.unpack(packed, out))),
            None => decoder.heap.add_text(&mut exceptions),
        })
    }
}
