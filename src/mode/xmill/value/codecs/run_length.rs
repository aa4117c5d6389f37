//! `rl`: its streams are each run's length, and its value.

use crate::base::error::Decoded;
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codec::{Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::streams::Stream;
use crate::xml::Span;

pub struct RunLength;

impl Kernel for RunLength {
    fn tag(&self) -> usize {
        codec_tag::RUN_LENGTH
    }

    fn own_streams(&self) -> usize {
        2
    }

    fn notation(&self, _: &Operands) -> String {
        "rl".into()
    }

    fn encode<'a>(&self, column: &Column<'a>, _: &Columns<'a>, out: &mut Vec<Stream>) {
        let runs = || column.ids.chunk_by(|a, b| a == b);
        out.extend([
            Stream::numbers(runs().map(|run| run.len() as u64)),
            Stream::text(runs().map(|run| column.pool.get(run[0]))),
        ]);
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let (mut lengths, mut text, mut values) = (decoder.stream(), decoder.stream(), Vec::new());
        while values.len() < places.len() {
            let length = lengths.size(places.len() - values.len())?;
            values.resize(values.len() + length, decoder.heap.add_text(&mut text)?);
        }
        Ok(values)
    }
}
