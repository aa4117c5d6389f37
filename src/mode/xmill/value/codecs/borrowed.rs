//! Values that hold the start of a sibling's: a lemma and its word form, or an address and its id.
//!
//! Its streams: for each value, 0 if it borrows nothing, or else one more than the bytes that it drops from the end of the
//! source's latest value; for each that borrows, how many of its own bytes come first. Those go to the inner codec.

use memchr::memmem;

use crate::base::error::Decoded;
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codec::{Arguments, Codec, Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::streams::Stream;
use crate::xml::Span;

const SHORTEST_LOAN: usize = 3;

pub struct Borrowed {
    pub source: u32,
    pub inner: Codec,
}

/// Where `value` holds the start of `theirs`.
pub fn loan(value: &[u8], theirs: &[u8]) -> Option<std::ops::Range<usize>> {
    let shared = value.iter().zip(theirs).take_while(|(own, their)| own == their).count();
    let whole = (shared < theirs.len() && theirs.len() < value.len()).then(|| memmem::find(value, theirs)).flatten();
    Some(whole.map_or(0..shared, |at| at..at + theirs.len())).filter(|loan| loan.len() >= SHORTEST_LOAN)
}

impl Borrowed {
    pub fn read(arguments: &mut Arguments<'_, '_>) -> Decoded<Self> {
        Ok(Borrowed { source: arguments.source()?, inner: arguments.codec()? })
    }

    /// Appends its own streams, and calls `work` with what is left of each value.
    pub fn with_rests<'a, T>(
        source: u32,
        column: &Column<'a>,
        columns: &Columns<'a>,
        out: &mut Vec<Stream>,
        work: impl FnOnce(&Column<'_>, &mut Vec<Stream>) -> T,
    ) -> T {
        let (mut drops, mut offsets, mut bytes, mut rests) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (value, theirs) in column.values().zip(column.beside(&columns[source as usize])) {
            let (loan, start) = (loan(value, theirs), bytes.len());
            drops.push(loan.as_ref().map_or(0, |loan| (theirs.len() - loan.len() + 1) as u64));
            offsets.extend(loan.as_ref().map(|loan| loan.start as u64));
            let loan = loan.unwrap_or_default();
            bytes.extend_from_slice(&value[..loan.start]);
            bytes.extend_from_slice(&value[loan.end..]);
            rests.push(Span::new(start, bytes.len()));
        }
        out.extend([Stream::numbers(drops), Stream::numbers(offsets)]);
        work(&Column::of_spans(&bytes, &rests, column.places.clone()), out)
    }
}

impl Kernel for Borrowed {
    fn tag(&self) -> usize {
        codec_tag::BORROWED
    }

    fn numbers(&self, own: u32) -> Vec<usize> {
        vec![(own - self.source) as usize]
    }

    fn inner(&self) -> &[Codec] {
        std::slice::from_ref(&self.inner)
    }

    fn own_streams(&self) -> usize {
        2
    }

    fn own_sources(&self) -> Vec<u32> {
        vec![self.source]
    }

    fn notation(&self, operands: &Operands) -> String {
        operands.after("borrows")
    }

    fn encode<'a>(&self, column: &Column<'a>, columns: &Columns<'a>, out: &mut Vec<Stream>) {
        Self::with_rests(self.source, column, columns, out, |rests, out| self.inner.encode(rests, columns, out));
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let (mut drops, mut offsets) = (decoder.stream(), decoder.stream());
        let (rests, siblings) = (decoder.decode(&self.inner, places)?, decoder.beside(self.source, places));
        let value = |(rest, theirs): (Span, Span)| {
            let Some(dropped) = drops.size(theirs.len())?.checked_sub(1) else { return Ok(rest) };
            let middle = rest.start + offsets.size(rest.len())? as u32;
            let loan = Span { end: theirs.end - dropped as u32, ..theirs };
            decoder.heap.join([Span { end: middle, ..rest }, loan, Span { start: middle, ..rest }].into_iter())
        };
        rests.into_iter().zip(siblings).map(value).collect()
    }
}
