//! Values with one prefix and one suffix. What is between goes to the inner codec.
//!
//! Its streams: the runs of values that have both; the others.

use crate::base::error::Decoded;
use crate::base::window::{same, without_prefix};
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codec::{Codec, Decoder, Kernel, Operands, quoted};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::streams::{Stream, read_runs};
use crate::xml::Span;

pub struct Affixed(pub [Vec<u8>; 2], pub Codec);

pub fn between<'a>(value: &'a [u8], [prefix, suffix]: &[Vec<u8>; 2]) -> Option<&'a [u8]> {
    let rest = without_prefix(value, prefix)?;
    let (middle, end) = rest.split_at(rest.len().checked_sub(suffix.len())?);
    same(end, suffix).then_some(middle)
}

impl Kernel for Affixed {
    fn tag(&self) -> usize {
        codec_tag::AFFIXED
    }

    fn strings(&self) -> Vec<&[u8]> {
        vec![&self.0[0], &self.0[1]]
    }

    fn inner(&self) -> &[Codec] {
        std::slice::from_ref(&self.1)
    }

    fn own_streams(&self) -> usize {
        2
    }

    fn notation(&self, operands: &Operands) -> String {
        format!("seq({} {} {})", quoted(&self.0[0]), operands.inner[0], quoted(&self.0[1]))
    }

    fn encode<'a>(&self, column: &Column<'a>, columns: &Columns<'a>, out: &mut Vec<Stream>) {
        let fitting: Vec<bool> = column.values().map(|value| between(value, &self.0).is_some()).collect();
        out.extend([Stream::runs(&fitting), Stream::of_values(&column.without(&fitting))]);
        let middles = column.iter().filter_map(|(value, place)| Some((between(value, &self.0)?, place)));
        self.1.encode(&column.of_parts(middles), columns, out);
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let (fitting, mut others) = (read_runs(decoder.stream(), places.len())?, decoder.stream());
        let mut middles = decoder.decode_where(&self.1, places, fitting.iter().copied())?.into_iter();
        let (prefix, suffix) = (decoder.heap.add_bytes(&self.0[0])?, decoder.heap.add_bytes(&self.0[1])?);
        let value = |fits: bool| match fits {
            true => decoder.heap.join([prefix, middles.next().unwrap_or_default(), suffix].into_iter()),
            false => decoder.heap.add_text(&mut others),
        };
        fitting.into_iter().map(value).collect()
    }
}
