//! Light mixing, for text that is repetitive, is not prose, or is in a language that we have no dictionary of.
//!
//! ```text
//! coded = symbols:number shortcut:number range-coded(alphabet, each symbol)
//! ```

mod alphabet;
mod contexts;
mod matched;
mod model;
pub mod primed;
pub mod taught;
mod tree;

use std::borrow::Cow;
use std::io;

use super::job::{ByteCoder, Job, Tuning};
use super::range::{Channel, RangeDecoder, RangeEncoder};
use super::simd::Kernels;
use super::simd::rows::{RowWork, Rows};
use crate::base::error::{Decoded, Fault, require};
use crate::format::wire::{Reader, put_number, put_size};
use crate::work::progress::STRETCH;
use alphabet::Alphabet;
use model::Model;
use primed::Rehearsal;

pub const LIGHT: ByteCoder = ByteCoder {
    memory: |size| model::memory(size).saturating_add(size.saturating_mul(2)),
    encode: |job, tuning| Kernels::detect().with_rows(Encoding(job, tuning, &[])),
    decode: |job, limit| Kernels::detect().with_rows(Decoding(job, limit, &[])),
};

/// A model for so many symbols, which has read a `primer`.
#[inline(always)]
fn primed_model(rows: impl Rows, alphabet: &Alphabet, count: usize, shortcut: u32, primer: &[u8]) -> Model {
    let mut model = Model::new(alphabet, count + primer.len(), shortcut);
    for &symbol in primer {
        model.code(rows, &mut Rehearsal, symbol);
    }
    model
}

/// Each ends with a primer, which may be empty.
struct Encoding<'a>(Job<'a>, Tuning, &'a [u8]);

impl RowWork for Encoding<'_> {
    type Output = io::Result<Vec<u8>>;

    #[inline(always)]
    fn run(self, rows: impl Rows) -> Self::Output {
        let Encoding(Job { bytes, size, scratch }, tuning, primer) = self;
        let joined = if primer.is_empty() { Cow::Borrowed(bytes) } else { [primer, bytes].concat().into() };
        let ((mut alphabet, symbols), mut channel, mut coded) =
            (Alphabet::of(&joined), RangeEncoder::new(), Vec::new());
        let primer = alphabet.symbols_of(primer);
        let count = symbols.len() - primer.len();
        put_size(&mut coded, count);
        put_number(&mut coded, tuning.shortcut.into());
        alphabet.code(&mut channel);
        let mut model = primed_model(rows, &alphabet, count.min(size), tuning.shortcut, &primer);
        model.encode(rows, &mut channel, &[&[0], &symbols[..]].concat(), |done| {
            if done.is_multiple_of(STRETCH) { scratch.meter.advance(STRETCH) } else { Ok(()) }
        })?;
        coded.extend(channel.finish());
        Ok(coded)
    }
}

struct Decoding<'a>(Job<'a>, usize, &'a [u8]);

impl RowWork for Decoding<'_> {
    type Output = Decoded<Vec<u8>>;

    #[inline(always)]
    fn run(self, rows: impl Rows) -> Self::Output {
        let Decoding(Job { bytes, size, scratch }, limit, primer) = self;
        let (mut coded, mut alphabet) = (Reader(bytes), Alphabet::empty());
        let (count, shortcut) = (coded.size(usize::MAX)?, coded.size(u16::MAX.into())? as u32);
        require(count <= limit, Fault::TOO_LONG)?;
        let mut channel = RangeDecoder::new(coded.0);
        alphabet.code(&mut channel);
        let primer = alphabet.symbols_of(primer);
        let mut model = primed_model(rows, &alphabet, count.min(size), shortcut, &primer);
        let (first, mut done) = (model.text.len(), 0usize);
        while done < count {
            model.decode(rows, &mut channel, first + count.min((done + 1).next_multiple_of(STRETCH)));
            require(!channel.overrun(), Fault::ENDS_EARLY)?;
            done = model.text.len() - first;
            if done.is_multiple_of(STRETCH) {
                scratch.meter.advance(STRETCH)?;
            }
        }
        model.text.drain(..=primer.len());
        Some(alphabet.bytes_of(model.text)).filter(|bytes| bytes.len() <= limit).ok_or(Fault::TOO_LONG)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::super::simd::rows::Portable;
    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn both_twins_write_the_same_and_read_it_back(
            text in "([a-c ]{0,40}|[а-я ]{0,200}|\\PC{0,9}|x{0,300}){0,6}",
            noise in prop::collection::vec(any::<u8>(), 0..300),
            times in 0..6usize,
            shortcut in 0..40u32,
        ) {
            let bytes = [text.repeat(times).as_bytes(), &noise].concat();
            let (tuning, size) = (Tuning { shortcut, ..crate::plan::level::USUAL.tuning() }, bytes.len());
            let coded = (LIGHT.encode)(Job { bytes: &bytes, size, scratch: &Default::default() }, tuning).unwrap();
            prop_assert_eq!(&Encoding(Job { bytes: &bytes, size, scratch: &Default::default() }, tuning, &[]).run(Portable).unwrap(), &coded);
            prop_assert_eq!((LIGHT.decode)(Job { bytes: &coded, size, scratch: &Default::default() }, size).unwrap(), bytes);
        }
    }
}
