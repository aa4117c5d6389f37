//! Rewrites one stream of numbers of the inner codec, where they have a common factor, are few, or come in order.
//!
//! Its own stream holds the numbers that the rewritten one has a 0 for.

use rustc_hash::FxHashMap;

use crate::base::error::{Decoded, Fault};
use crate::format::ids::codec_tag;
use crate::format::wire::{Reader, put_number, unzigzag, zigzag};
use crate::mode::xmill::value::codec::{Arguments, Codec, Decoder, Kernel, Operands, UNKNOWN};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::streams::{Stream, StreamKind};
use crate::xml::Span;

/// What a number other than 0 stands for, once it is less one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Renumbering {
    /// A place among the numbers of the own stream.
    Listed,
    /// The zigzag difference from the last number that was not 0. Here a 0 stands for itself.
    Steps,
    /// A multiple of the factor, with both in zigzag if `signed`.
    Factor { factor: u32, signed: bool },
}

pub struct Renumbered {
    /// Its place among the inner codec's streams.
    pub stream: usize,
    pub renumbering: Renumbering,
    pub inner: Codec,
}

const LISTED: usize = 0;
const STEPS: usize = 1;

impl Renumbering {
    pub fn name(self) -> &'static str {
        match self {
            Renumbering::Listed => "few",
            Renumbering::Steps => "ordered",
            Renumbering::Factor { .. } => "factor",
        }
    }

    /// The own stream, and the rewritten one.
    pub fn apply(self, numbers: impl Iterator<Item = u64>) -> [Stream; 2] {
        let (mut own, mut known, mut last) = (Vec::new(), FxHashMap::default(), 0u64);
        let rewritten = Stream::numbers(numbers.map(|number| {
            let code = match self {
                Renumbering::Listed => {
                    let next = known.len() as u64;
                    Some(*known.entry(number).or_insert(next)).filter(|&place| place != next)
                }
                Renumbering::Steps if number == 0 => return 0,
                // Only a step of 2^63 wraps, and numbers of an enumeration are far smaller.
                Renumbering::Steps => {
                    return zigzag(number.wrapping_sub(std::mem::replace(&mut last, number)) as i64).wrapping_add(1);
                }
                Renumbering::Factor { factor, signed: false } => {
                    number.is_multiple_of(factor.into()).then(|| number / u64::from(factor))
                }
                Renumbering::Factor { factor, signed: true } => {
                    let (number, factor) = (unzigzag(number), i64::from(factor));
                    (number % factor == 0).then(|| zigzag(number / factor))
                }
            };
            own.extend(code.is_none().then_some(number));
            code.map_or(0, |code| code + 1)
        }));
        [Stream::numbers(own), rewritten]
    }

    fn undo(self, mut own: Reader<'_>, mut rewritten: Reader<'_>) -> Decoded<Vec<u8>> {
        let (mut bytes, mut known, mut last) = (Vec::new(), Vec::new(), 0u64);
        while !rewritten.is_empty() {
            let number = match (self, rewritten.number()?.checked_sub(1)) {
                (Renumbering::Steps, None) => 0,
                (_, None) => own.number().inspect(|&number| known.push(number))?,
                (Renumbering::Listed, Some(place)) => *usize::try_from(place)
                    .ok()
                    .and_then(|place| known.get(place))
                    .ok_or(Fault::Damaged("a list lacks a number"))?,
                (Renumbering::Steps, Some(step)) => {
                    last = last.wrapping_add_signed(unzigzag(step));
                    last
                }
                (Renumbering::Factor { factor, signed: false }, Some(code)) => code.wrapping_mul(factor.into()),
                (Renumbering::Factor { factor, signed: true }, Some(code)) => {
                    zigzag(unzigzag(code).wrapping_mul(factor.into()))
                }
            };
            put_number(&mut bytes, number);
        }
        Ok(bytes)
    }
}

impl Renumbered {
    pub fn read(arguments: &mut Arguments<'_, '_>) -> Decoded<Self> {
        let stream = arguments.bytes.size(usize::MAX)?;
        let renumbering = match arguments.bytes.size(u32::MAX as usize)? {
            LISTED => Renumbering::Listed,
            STEPS => Renumbering::Steps,
            code => Renumbering::Factor { factor: code as u32 / 2, signed: code % 2 == 1 },
        };
        let inner = arguments.codec()?;
        if stream < inner.stream_count() { Ok(Renumbered { stream, renumbering, inner }) } else { Err(UNKNOWN) }
    }

    /// Turns the inner codec's `streams` into its own.
    pub fn rewrite(&self, streams: &mut Vec<Stream>) {
        debug_assert_eq!(streams[self.stream].kind, StreamKind::Numbers);
        let [own, rewritten] = self.renumbering.apply(streams[self.stream].each_number());
        streams[self.stream] = rewritten;
        streams.insert(0, own);
    }
}

impl Kernel for Renumbered {
    fn tag(&self) -> usize {
        codec_tag::RENUMBERED
    }

    fn numbers(&self, _: u32) -> Vec<usize> {
        let code = match self.renumbering {
            Renumbering::Listed => LISTED,
            Renumbering::Steps => STEPS,
            Renumbering::Factor { factor, signed } => 2 * factor as usize + usize::from(signed),
        };
        vec![self.stream, code]
    }

    fn inner(&self) -> &[Codec] {
        std::slice::from_ref(&self.inner)
    }

    fn own_streams(&self) -> usize {
        1
    }

    fn notation(&self, operands: &Operands) -> String {
        operands.after(self.renumbering.name())
    }

    fn encode<'a>(&self, column: &Column<'a>, columns: &Columns<'a>, out: &mut Vec<Stream>) {
        let mut streams = Vec::new();
        self.inner.encode(column, columns, &mut streams);
        self.rewrite(&mut streams);
        out.append(&mut streams);
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let own = decoder.stream();
        let mut streams: Vec<&[u8]> = (0..self.inner.stream_count()).map(|_| decoder.stream().0).collect();
        let rewritten = streams[self.stream];
        // A byte may stand for ten.
        decoder.heap.allowance.after(rewritten.len().saturating_mul(10))?;
        let numbers = self.renumbering.undo(own, Reader(rewritten))?;
        decoder.heap.spend(numbers.len() / 10)?;
        decoder.heap.allowance.spend(numbers.len())?;
        streams[self.stream] = &numbers;
        let Decoder { heap, columns, places: all, .. } = decoder;
        Decoder { streams: streams.into_iter(), heap, columns, places: all }.decode(&self.inner, places)
    }
}
