//! XMill's codecs for integers that print as they stand. Their one stream is a number for each value.

use crate::base::error::Decoded;
use crate::format::ids::codec_tag;
use crate::format::wire::{unzigzag, zigzag};
use crate::mode::xmill::value::codec::{Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::decimal::{self, plain_integer};
use crate::mode::xmill::value::streams::{Stream, several};
use crate::xml::Span;

#[derive(Clone, Copy)]
pub enum Integer {
    /// `u`
    Unsigned,
    /// `u8`
    Byte,
    /// `i`, in zigzag.
    Signed,
    /// `di`: the difference from the last, in zigzag.
    Delta,
}

impl Kernel for Integer {
    fn tag(&self) -> usize {
        [codec_tag::UNSIGNED, codec_tag::BYTE, codec_tag::SIGNED, codec_tag::DELTA][*self as usize]
    }

    fn own_streams(&self) -> usize {
        1
    }

    fn notation(&self, _: &Operands) -> String {
        ["u", "u8", "i", "di"][*self as usize].into()
    }

    fn accepts(&self, value: &[u8]) -> bool {
        plain_integer(value).is_some_and(|number| match self {
            Integer::Unsigned => number >= 0,
            Integer::Byte => (0..256).contains(&number),
            Integer::Signed | Integer::Delta => true,
        })
    }

    fn encode<'a>(&self, column: &Column<'a>, _: &Columns<'a>, out: &mut Vec<Stream>) {
        let mut last = 0;
        let stored = |number: i64| match self {
            Integer::Unsigned | Integer::Byte => number as u64,
            Integer::Signed => zigzag(number),
            Integer::Delta => zigzag(number.wrapping_sub(std::mem::replace(&mut last, number))),
        };
        out.push(Stream::numbers(column.values().filter_map(plain_integer).map(stored)));
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let (mut numbers, mut last) = (decoder.stream(), 0i64);
        several(places.len(), || {
            let stored = numbers.number()?;
            last = match self {
                Integer::Unsigned | Integer::Byte => stored as i64,
                Integer::Signed => unzigzag(stored),
                Integer::Delta => last.wrapping_add(unzigzag(stored)),
            };
            decoder.heap.add(|bytes| {
                decimal::print(bytes, last, 0, [0; 2]);
                Ok(())
            })
        })
    }
}
