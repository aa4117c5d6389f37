//! Light mixing that has first read a text which both ends have, such as parts of a patch's base. The alphabet is that text's.
//!
//! ```text
//! coded = novel-bytes:string symbols:number range-coded(each symbol)
//! ```

use super::alphabet::Alphabet;
use super::model::{self, Model};
use super::primed::Rehearsal;
use crate::base::error::{Decoded, Fault, require};
use crate::coder::range::{Channel, RangeDecoder, RangeEncoder};
use crate::coder::simd::Kernels;
use crate::coder::simd::rows::{RowWork, Rows};
use crate::format::wire::{Reader, put_size, put_string};
use crate::work::progress::{Going, Progress, STRETCH};

const SHORTCUT: u32 = 16;

/// For a primer and a text of this `size` together.
pub fn memory(size: usize) -> usize {
    model::memory(size) + 5 * size
}

/// The alphabet has the primer's pairs, and every byte. No pair takes the place of a `novel` one.
fn alphabet(primer: &[u8], novel: &[u8]) -> (Alphabet, Vec<u8>) {
    let known = [novel, primer].concat();
    let (mut alphabet, symbols) = Alphabet::of(&known);
    alphabet.weights.iter_mut().for_each(|weight| *weight = (*weight).max(1));
    (alphabet, symbols.into_owned())
}

fn check(done: usize, progress: &Progress) -> Going {
    if done.is_multiple_of(STRETCH) { progress.check() } else { Ok(()) }
}

/// A model for `count` more symbols, which has read those of the `primer`.
#[inline(always)]
fn taught(rows: impl Rows, alphabet: &Alphabet, primer: &[u8], count: usize, progress: &Progress) -> Going<Model> {
    let mut model = Model::new(alphabet, primer.len() + count, SHORTCUT);
    model.encode(rows, &mut Rehearsal, &[&[0], primer].concat(), |done| check(done, progress)).map(|()| model)
}

struct Encoding<'a>(&'a [u8], &'a [u8], &'a Progress);

impl RowWork for Encoding<'_> {
    type Output = Going<Vec<u8>>;

    #[inline(always)]
    fn run(self, rows: impl Rows) -> Self::Output {
        let (Encoding(bytes, primer, progress), mut is_novel) = (self, [false; 256]);
        bytes.iter().for_each(|&byte| is_novel[usize::from(byte)] = true);
        primer.iter().for_each(|&byte| is_novel[usize::from(byte)] = false);
        // Only these are ever given to pairs.
        let novel = Vec::from_iter((0..0x20).chain(0x80..=0xFF).filter(|&byte| is_novel[usize::from(byte)]));
        let ((alphabet, primer), mut channel, mut coded) = (alphabet(primer, &novel), RangeEncoder::new(), Vec::new());
        let symbols = alphabet.symbols_of(bytes);
        put_string(&mut coded, &novel);
        put_size(&mut coded, symbols.len());
        let mut model = taught(rows, &alphabet, &primer, symbols.len(), progress)?;
        model.encode(rows, &mut channel, &[&[0], &primer[..], &symbols].concat(), |done| check(done, progress))?;
        coded.extend(channel.finish());
        Ok(coded)
    }
}

struct Decoding<'a>(&'a [u8], &'a [u8], usize, &'a Progress);

impl RowWork for Decoding<'_> {
    type Output = Decoded<Vec<u8>>;

    #[inline(always)]
    fn run(self, rows: impl Rows) -> Self::Output {
        let Decoding(coded, primer, size, progress) = self;
        let mut coded = Reader(coded);
        let (novel, count) = (coded.size(256).and_then(|length| coded.take(length))?, coded.size(size)?);
        let ((alphabet, primer), mut channel) = (alphabet(primer, novel), RangeDecoder::new(coded.0));
        let mut model = taught(rows, &alphabet, &primer, count, progress)?;
        for done in 1..=count {
            model.code(rows, &mut channel, 0);
            require(!channel.overrun(), Fault::ENDS_EARLY)?;
            check(done, progress)?;
        }
        model.text.drain(..=primer.len());
        Some(alphabet.bytes_of(model.text)).filter(|bytes| bytes.len() == size).ok_or(Fault::TOO_LONG)
    }
}

pub fn encode(bytes: &[u8], primer: &[u8], progress: &Progress) -> Going<Vec<u8>> {
    Kernels::detect().with_rows(Encoding(bytes, primer, progress))
}

/// Gives `size` bytes.
pub fn decode(coded: &[u8], primer: &[u8], size: usize, progress: &Progress) -> Decoded<Vec<u8>> {
    Kernels::detect().with_rows(Decoding(coded, primer, size, progress))
}
