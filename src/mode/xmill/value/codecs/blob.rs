//! Long base64 or hex values, in lines of any width, with any text around and between the lines.
//!
//! Its streams: for each value, the width of its lines, or 0 for an exception, and then its length in bytes; its text
//! before, between and after the lines, or the exception; the bytes. With several `planes`, a value's bytes are sorted by
//! their place in a record of that size, which helps arrays of numbers.

use crate::base::error::Decoded;
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::alphabet::Alphabet;
use crate::mode::xmill::value::codec::{Arguments, Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::streams::{Stream, StreamKind, several};
use crate::xml::Span;

pub const ALPHABETS: [Alphabet; 3] = [Alphabet::LowerHex, Alphabet::UpperHex, Alphabet::Base64(0)];
const MOST_PLANES: usize = 16;

#[derive(Clone, Copy)]
pub struct Blob {
    /// A place in `ALPHABETS`.
    pub alphabet: usize,
    pub planes: usize,
}

pub struct Unwrapped<'a> {
    width: usize,
    /// The text before, between and after the lines.
    around: [&'a [u8]; 3],
    pub bytes: Vec<u8>,
}

fn is_digit(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/' | b'=')
}

/// The length of the whitespace and references that `text` starts with.
fn gap_length(text: &[u8]) -> usize {
    let mut in_reference = false;
    let is_gap = |byte: &&u8| {
        let was_in_reference = in_reference;
        in_reference = (in_reference || **byte == b'&') && **byte != b';';
        was_in_reference || !is_digit(byte)
    };
    text.iter().take_while(is_gap).count()
}

/// The places of `length` bytes, plane by plane.
fn plane_order(length: usize, planes: usize) -> impl Iterator<Item = usize> {
    (0..planes).flat_map(move |plane| (plane..length).step_by(planes))
}

impl Blob {
    pub fn read(arguments: &mut Arguments<'_, '_>) -> Decoded<Self> {
        Ok(Blob {
            alphabet: arguments.bytes.size(ALPHABETS.len() - 1)?,
            planes: arguments.bytes.size(MOST_PLANES)?.max(1),
        })
    }

    /// A value's parts, if they give it back.
    pub fn unwrapped<'a>(&self, value: &'a [u8]) -> Option<Unwrapped<'a>> {
        let (before, mut rest) = value.split_at(gap_length(value));
        let width = rest.iter().take_while(|byte| is_digit(byte)).count();
        let (between, mut digits) = (&rest[width..][..gap_length(&rest[width..])], Vec::with_capacity(rest.len()));
        loop {
            let length = rest.iter().take(width).take_while(|byte| is_digit(byte)).count();
            digits.extend_from_slice(rest.split_off(..length)?);
            match rest.strip_prefix(between) {
                Some(next) if length == width && next.first().is_some_and(is_digit) && !between.is_empty() => {
                    rest = next
                }
                _ => break,
            }
        }
        let mut bytes = Vec::new();
        let fits = width > 0 && rest.len() <= digits.len() && ALPHABETS[self.alphabet].pack(&digits, &mut bytes);
        fits.then_some(Unwrapped { width, around: [before, between, rest], bytes })
    }
}

impl Kernel for Blob {
    fn tag(&self) -> usize {
        codec_tag::BLOB
    }

    fn numbers(&self, _: u32) -> Vec<usize> {
        vec![self.alphabet, self.planes]
    }

    fn own_streams(&self) -> usize {
        3
    }

    fn notation(&self, _: &Operands) -> String {
        "blob".into()
    }

    fn encode<'a>(&self, column: &Column<'a>, _: &Columns<'a>, out: &mut Vec<Stream>) {
        let (mut sizes, mut texts, mut all) = (Vec::new(), Vec::new(), Vec::new());
        for value in column.values() {
            let Some(Unwrapped { width, around, bytes }) = self.unwrapped(value) else {
                sizes.push(0);
                texts.push(value);
                continue;
            };
            sizes.extend([width as u64, bytes.len() as u64]);
            texts.extend(around);
            all.extend(plane_order(bytes.len(), self.planes).map(|place| bytes[place]));
        }
        out.extend([Stream::numbers(sizes), Stream::text(texts), Stream { kind: StreamKind::Binary, bytes: all }]);
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let (mut sizes, mut texts, mut all) = (decoder.stream(), decoder.stream(), decoder.stream());
        let heap = &mut *decoder.heap;
        several(places.len(), || {
            let (width, before) = (sizes.size(usize::MAX)?, heap.add_text(&mut texts)?);
            if width == 0 {
                return Ok(before);
            }
            let (between, after, planes) =
                (heap.add_text(&mut texts)?, heap.add_text(&mut texts)?, all.take(sizes.size(usize::MAX)?)?);
            heap.allowance.after(heap.bytes.len().saturating_add(planes.len().saturating_mul(5)))?;
            let (mut bytes, mut digits) = (vec![0; planes.len()], Vec::new());
            for (place, &byte) in plane_order(planes.len(), self.planes).zip(planes) {
                bytes[place] = byte;
            }
            ALPHABETS[self.alphabet].unpack(&bytes, &mut digits);
            let start = heap.bytes.len();
            for (index, line) in digits.chunks(width).enumerate() {
                heap.join([if index == 0 { before } else { between }].into_iter())?;
                heap.add_bytes(line)?;
            }
            heap.join([after].into_iter())?;
            Ok(Span::new(start, heap.bytes.len()))
        })
    }
}
