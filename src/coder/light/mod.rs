//! Light mixing, for text that is repetitive, is not prose, or is in a language that we have no dictionary of.
//!
//! ```text
//! coded = symbols:number shortcut:number range-coded(alphabet, each symbol)
//! ```

mod alphabet;
mod contexts;
mod matched;
mod model;
mod tree;

use std::io;

use super::job::{ByteCoder, Job, Tuning};
use super::meter::STRETCH;
use super::range::{Channel, RangeDecoder, RangeEncoder};
use super::simd::Kernels;
use super::simd::rows::{RowWork, Rows};
use crate::base::error::{Decoded, Fault, require};
use crate::format::wire::{Reader, put_number, put_size};
use alphabet::Alphabet;
use model::Model;

pub const LIGHT: ByteCoder = ByteCoder {
    memory: |size| model::memory(size).saturating_add(size.saturating_mul(2)),
    encode: |job, tuning| Kernels::detect().with_rows(Encoding(job, tuning)),
    decode: |job, limit| Kernels::detect().with_rows(Decoding(job, limit)),
};

struct Encoding<'a>(Job<'a>, Tuning);

impl RowWork for Encoding<'_> {
    type Output = io::Result<Vec<u8>>;

    #[inline(always)]
    fn run(self, rows: impl Rows) -> Self::Output {
        let Encoding(Job { bytes, size, scratch }, tuning) = self;
        let ((mut alphabet, symbols), mut channel, mut coded) = (Alphabet::of(bytes), RangeEncoder::new(), Vec::new());
        put_size(&mut coded, symbols.len());
        put_number(&mut coded, tuning.shortcut.into());
        alphabet.code(&mut channel);
        let mut model = Model::new(&alphabet, symbols.len().min(size), tuning.shortcut);
        model.encode(rows, &mut channel, &[&[0], &symbols[..]].concat(), |done| {
            if done.is_multiple_of(STRETCH) {
                scratch.meter.advance(STRETCH);
            }
        });
        coded.extend(channel.finish());
        Ok(coded)
    }
}

struct Decoding<'a>(Job<'a>, usize);

impl RowWork for Decoding<'_> {
    type Output = Decoded<Vec<u8>>;

    #[inline(always)]
    fn run(self, rows: impl Rows) -> Self::Output {
        let Decoding(Job { bytes, size, scratch }, limit) = self;
        let (mut coded, mut alphabet) = (Reader(bytes), Alphabet::empty());
        let (count, shortcut) = (coded.size(usize::MAX)?, coded.size(u16::MAX.into())? as u32);
        require(count <= limit, Fault::TOO_LONG)?;
        let mut channel = RangeDecoder::new(coded.0);
        alphabet.code(&mut channel);
        let mut model = Model::new(&alphabet, count.min(size), shortcut);
        for done in 1..=count {
            model.code(rows, &mut channel, 0);
            require(!channel.overrun(), Fault::ENDS_EARLY)?;
            if done.is_multiple_of(STRETCH) {
                scratch.meter.advance(STRETCH);
            }
        }
        model.text.remove(0);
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
            prop_assert_eq!(&Encoding(Job { bytes: &bytes, size, scratch: &Default::default() }, tuning).run(Portable).unwrap(), &coded);
            prop_assert_eq!((LIGHT.decode)(Job { bytes: &coded, size, scratch: &Default::default() }, size).unwrap(), bytes);
        }
    }
}
