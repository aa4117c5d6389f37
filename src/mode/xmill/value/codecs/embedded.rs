//! Values with runs of base64 or hex inside other text, such as an image in a style, or one that a block's end has cut.
//!
//! Its stream: for each value, the number of its runs, and for each run, the bytes of other text since the last. The first
//! inner codec takes what is left of each value, and the second takes the runs.

use std::ops::Range;

use crate::base::error::Decoded;
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codec::{Codec, Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::streams::Stream;
use crate::xml::Span;

const FEWEST_DIGITS: usize = 256;
const SHORTEST_LINE: usize = 48;
const LONGEST_BREAK: usize = 64;

pub struct Embedded(pub [Codec; 2]);

fn is_digit(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/')
}

fn digits(text: &[u8]) -> usize {
    text.iter().position(|byte| !is_digit(byte)).unwrap_or(text.len())
}

/// The length of the whitespace, and of the references to it, that `text` starts with.
fn break_length(text: &[u8]) -> usize {
    const BREAKS: [&[u8]; 10] = [b"\n", b"\r", b" ", b"\t", b"&#10;", b"&#13;", b"&#xA;", b"&#xD;", b"&#xa;", b"&#xd;"];
    let mut length = 0;
    while let Some(next) = BREAKS.iter().find(|next| length < LONGEST_BREAK && text[length..].starts_with(next)) {
        length += next.len();
    }
    length
}

/// Of the lines of equal width that `text` starts with: the length of their whole groups of four digits, if there are
/// enough; and the length that is done with.
fn lines(text: &[u8]) -> (Option<usize>, usize) {
    let width = digits(text);
    let gap = &text[width..][..break_length(&text[width..])];
    let (mut count, mut end, mut last) = (width, width, width);
    while last == width
        && !gap.is_empty()
        && let Some(next) = text[end..].strip_prefix(gap)
    {
        last = digits(&next[..next.len().min(width + 1)]);
        if (1..=width).contains(&last) {
            (count, end) = (count + last, end + gap.len() + last);
        }
    }
    // Text without spaces can pass for base64, but lacks digits, or letters.
    let has = |test: fn(&u8) -> bool| text[..end].iter().any(test);
    let is_run = count >= FEWEST_DIGITS && has(u8::is_ascii_digit) && has(u8::is_ascii_alphabetic);
    let count = count / 4 * 4;
    (is_run.then(|| count + (count - 1) / width * gap.len()), end)
}

/// The runs in `text`. Which they are is the encoder's choice.
pub fn runs(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut start = if text.len() < FEWEST_DIGITS { text.len() } else { 0 };
    std::iter::from_fn(move || {
        loop {
            match text.get(start..start + SHORTEST_LINE)?.iter().rposition(|byte| !is_digit(byte)) {
                Some(other) => start += other + 1,
                None => {
                    let (run, done) = lines(&text[start..]);
                    let run = run.map(|length| start..start + length);
                    start += done;
                    if run.is_some() {
                        return run;
                    }
                }
            }
        }
    })
}

impl Embedded {
    /// Appends its own stream, and calls `work` with what is left of the values, and with the runs.
    pub fn with_parts<T>(
        column: &Column<'_>,
        out: &mut Vec<Stream>,
        work: impl for<'a> FnOnce([Column<'a>; 2], &mut Vec<Stream>) -> T,
    ) -> T {
        let (mut numbers, mut bytes, mut rests, mut cut) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (value, place) in column.iter() {
            let (count_at, start, mut done) = (numbers.len(), bytes.len(), 0);
            numbers.push(0);
            for run in runs(value) {
                numbers[count_at] += 1;
                numbers.push((run.start - done) as u64);
                bytes.extend_from_slice(&value[std::mem::replace(&mut done, run.end)..run.start]);
                cut.push((&value[run], place));
            }
            bytes.extend_from_slice(&value[done..]);
            rests.push(Span::new(start, bytes.len()));
        }
        out.push(Stream::numbers(numbers));
        work([Column::of_spans(&bytes, &rests, column.places.clone()), column.of_parts(cut.into_iter())], out)
    }
}

impl Kernel for Embedded {
    fn tag(&self) -> usize {
        codec_tag::EMBEDDED
    }

    fn inner(&self) -> &[Codec] {
        &self.0
    }

    fn own_streams(&self) -> usize {
        1
    }

    fn notation(&self, operands: &Operands) -> String {
        operands.after("embeds")
    }

    fn encode<'a>(&self, column: &Column<'a>, columns: &Columns<'a>, out: &mut Vec<Stream>) {
        Self::with_parts(column, out, |parts, out| {
            self.0.iter().zip(&parts).for_each(|(codec, part)| codec.encode(part, columns, out));
        });
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let (mut numbers, rests) = (decoder.stream(), decoder.decode(&self.0[0], places)?);
        decoder.heap.reserve(numbers.0.len())?;
        let (mut counts, mut offsets, mut run_places) = (Vec::with_capacity(places.len()), Vec::new(), Vec::new());
        for (rest, &place) in rests.iter().zip(places) {
            let (count, mut left) = (numbers.size(numbers.0.len())?, rest.len());
            for _ in 0..count {
                let offset = numbers.size(left)?;
                left -= offset;
                offsets.push(offset as u32);
                run_places.push(place);
            }
            counts.push(count);
        }
        let mut runs = offsets.into_iter().zip(decoder.decode(&self.0[1], &run_places)?);
        let value = |(mut rest, count): (Span, usize)| {
            if count == 0 {
                return Ok(rest);
            }
            let start = decoder.heap.bytes.len();
            for (offset, run) in runs.by_ref().take(count) {
                decoder.heap.join([Span { end: rest.start + offset, ..rest }, run].into_iter())?;
                rest.start += offset;
            }
            decoder.heap.join([rest].into_iter()).map(|last| Span::new(start, last.end as usize))
        };
        rests.into_iter().zip(counts).map(value).collect()
    }
}
