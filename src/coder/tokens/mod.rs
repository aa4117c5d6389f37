//! The token transform: a text becomes a list of its frequent words and syllables, and their numbers in that list.
//!
//! As a coder of its own it hands the numbers to zstd, as codes of one byte or two.
//!
//! ```text
//! coded = size:number vocabulary:string zstd(code*)
//! ```

pub mod capital;
mod list;
pub mod vocabulary;

use std::io;

use super::general;
use super::job::{ByteCoder, Job, Tuning};
use crate::base::error::{Decoded, Fault, require};
use crate::format::wire::{Reader, put_size, put_string};
pub use list::{read_list, write_list};
use vocabulary::{Purpose, Tokens};

/// A token's one note: whether its code has two bytes.
const NOTE_BITS: [u32; 1] = [1];
/// With no more tokens than this, half of all bytes are codes by themselves.
pub const MOST_CODED_TOKENS: usize = 128 + 128 * 256;
const WINDOW_LOG: u32 = 25;

pub const TOKENS: ByteCoder = ByteCoder { memory: |size| size.saturating_add(1 << 20), encode, decode };

/// The tokens in the order of their codes, and how many have codes of one byte.
fn by_code(notes: &[[u8; 1]]) -> (Vec<u16>, usize) {
    let mut order: Vec<u16> = (0..notes.len() as u16).collect();
    order.sort_by_key(|&id| notes[usize::from(id)]);
    (order, notes.iter().filter(|&&note| note == [0]).count())
}

fn encode(job: Job<'_>, tuning: Tuning) -> io::Result<Vec<u8>> {
    let Tokens { vocabulary, ids, counts, .. } = (tuning.tokenizer)(job.bytes, Purpose::Matching, job.scratch);
    let mut by_count: Vec<usize> = (0..counts.len()).collect();
    by_count.sort_by_key(|&id| std::cmp::Reverse(counts[id]));
    let mut notes = vec![[1]; counts.len()];
    by_count.iter().take(256 - counts.len().div_ceil(256)).for_each(|&id| notes[id] = [0]);
    let ((order, short), mut codes) = (by_code(&notes), vec![([0; 2], 0); counts.len()]);
    for (place, id) in order.into_iter().enumerate() {
        codes[usize::from(id)] = match place.checked_sub(short) {
            None => ([place as u8, 0], 1),
            Some(long) => ([(short + long / 256) as u8, long as u8], 2),
        };
    }
    let (mut bytes, mut length) = (vec![0; 2 * ids.len()], 0);
    for id in ids {
        let (code, width) = codes[usize::from(id)];
        bytes[length..length + 2].copy_from_slice(&code);
        length += width;
    }
    let mut coded = Vec::new();
    put_size(&mut coded, job.bytes.len());
    put_string(&mut coded, &write_list(&vocabulary, &notes, NOTE_BITS));
    coded.extend(general::zstd(&bytes[..length], tuning.zstd_level, WINDOW_LOG, &job.scratch.spares)?);
    Ok(coded)
}

fn decode(job: Job<'_>, limit: usize) -> Decoded<Vec<u8>> {
    let mut coded = Reader(job.bytes);
    let size = coded.size(usize::MAX)?;
    require(size <= limit, Fault::TOO_LONG)?;
    let (vocabulary, notes) = read_list(coded.string()?, NOTE_BITS)?;
    let (order, short) = by_code(&notes);
    require(short + (order.len() - short).div_ceil(256) <= 256, Fault::Damaged("its tokens have too few codes"))?;
    let codes = general::unzstd(coded.0, size.saturating_mul(2), WINDOW_LOG, &job.scratch.spares)?;
    let mut at = 0;
    let places = std::iter::from_fn(|| {
        let (first, second) = (usize::from(*codes.get(at)?), codes.get(at + 1).map_or(0, |&byte| usize::from(byte)));
        at += 1 + usize::from(first >= short);
        Some(std::hint::select_unpredictable(
            first >= short,
            short + (first.wrapping_sub(short) & 0xFF) * 256 + second,
            first,
        ))
    });
    vocabulary.reordered(&order).expand(places, size)
}
