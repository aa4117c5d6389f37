//! `seq`: each part of a value goes to its codec. It has no streams of its own.

use memchr::memmem;

use super::constant;
use crate::base::error::Decoded;
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codec::{Codec, Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::streams::Stream;
use crate::xml::Span;

pub struct Sequence(pub Vec<Codec>);

impl Sequence {
    /// One part for each codec. A number takes its digits; other parts end where the next constant begins.
    fn split<'a>(&self, mut value: &'a [u8]) -> Option<Vec<&'a [u8]>> {
        let mut parts = Vec::with_capacity(self.0.len());
        for (index, codec) in self.0.iter().enumerate() {
            let later = &self.0[index + 1..];
            let length = match (constant::of(codec), later.first().map(constant::of)) {
                (_, None) => value.len(),
                (Some(constant), _) => constant.len(),
                _ if (codec_tag::UNSIGNED..=codec_tag::DELTA).contains(&codec.tag()) => {
                    let sign = usize::from(value.starts_with(b"-"));
                    sign + value[sign..].iter().take_while(|byte| byte.is_ascii_digit()).count()
                }
                (_, Some(Some(last))) if later.len() == 1 => value.len().checked_sub(last.len())?,
                (_, Some(Some(next))) => memmem::find(value, next)?,
                _ => value.iter().position(u8::is_ascii_digit).unwrap_or(value.len()),
            };
            parts.push(value.split_off(..length)?);
        }
        Some(parts)
    }
}

impl Kernel for Sequence {
    fn tag(&self) -> usize {
        codec_tag::SEQUENCE
    }

    fn numbers(&self, _: u32) -> Vec<usize> {
        vec![self.0.len()]
    }

    fn inner(&self) -> &[Codec] {
        &self.0
    }

    fn own_streams(&self) -> usize {
        0
    }

    fn notation(&self, operands: &Operands) -> String {
        operands.after("seq")
    }

    fn accepts(&self, value: &[u8]) -> bool {
        self.split(value).is_some_and(|parts| self.0.iter().zip(parts).all(|(codec, part)| codec.accepts(part)))
    }

    fn encode<'a>(&self, column: &Column<'a>, columns: &Columns<'a>, out: &mut Vec<Stream>) {
        let rows: Vec<Vec<&[u8]>> = column.values().filter_map(|value| self.split(value)).collect();
        for (index, codec) in self.0.iter().enumerate() {
            codec.encode(&column.of_parts(rows.iter().map(|parts| (parts[index], 0))), columns, out);
        }
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let parts = self.0.iter().map(|codec| decoder.decode(codec, places)).collect::<Decoded<Vec<_>>>()?;
        (0..places.len()).map(|row| decoder.heap.join(parts.iter().map(|part| part[row]))).collect()
    }
}
