//! `or`: its stream says which inner codec took each value.

use crate::base::error::Decoded;
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codec::{Codec, Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::streams::{Stream, several};
use crate::xml::Span;

pub struct Either(pub Vec<Codec>);

impl Kernel for Either {
    fn tag(&self) -> usize {
        codec_tag::EITHER
    }

    fn numbers(&self, _: u32) -> Vec<usize> {
        vec![self.0.len()]
    }

    fn inner(&self) -> &[Codec] {
        &self.0
    }

    fn own_streams(&self) -> usize {
        1
    }

    fn notation(&self, operands: &Operands) -> String {
        operands.after("or")
    }

    fn accepts(&self, value: &[u8]) -> bool {
        self.0.iter().any(|codec| codec.accepts(value))
    }

    fn encode<'a>(&self, column: &Column<'a>, columns: &Columns<'a>, out: &mut Vec<Stream>) {
        let choice = |value: &[u8]| self.0.iter().position(|codec| codec.accepts(value));
        let choices: Vec<usize> = column.values().filter_map(choice).collect();
        out.push(Stream::numbers(choices.iter().map(|&choice| choice as u64)));
        for (index, codec) in self.0.iter().enumerate() {
            let others: Vec<bool> = choices.iter().map(|&choice| choice != index).collect();
            codec.encode(&column.without(&others), columns, out);
        }
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let mut stream = decoder.stream();
        let choices = several(places.len(), || stream.size(self.0.len() - 1))?;
        let mut groups = vec![Vec::new(); self.0.len()];
        choices.iter().zip(places).for_each(|(&choice, &place)| groups[choice].push(place));
        let decoded = self.0.iter().zip(&groups).map(|(codec, places)| Ok(decoder.decode(codec, places)?.into_iter()));
        let mut decoded = decoded.collect::<Decoded<Vec<_>>>()?;
        Ok(choices.into_iter().map(|choice| decoded[choice].next().unwrap_or_default()).collect())
    }
}
