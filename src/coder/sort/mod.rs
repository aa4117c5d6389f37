//! Block sorting, for long text in any language. The text's tokens are sorted by what follows them, and then coded by
//! those that came just before in that order.
//!
//! ```text
//! coded = size:number tokens:number vocabulary:string stride-bits:number row:number* parts:number part:string*
//! ```

mod model;
mod repeats;
mod transform;
mod tree;

use std::io;

use super::job::{ByteCoder, Job, Tuning};
use super::logistic::magnitude;
use super::tokens::vocabulary::{Purpose, Tokens};
use super::tokens::{read_list, write_list};
use super::toolkit::Scratch;
use crate::base::error::{Decoded, Fault, require};
use crate::format::limits::{MOST_SORTED_PARTS, MOST_START_ROWS};
use crate::format::wire::{Reader, put_size, put_string};
use model::Part;
use transform::Sorted;
use tree::Tree;

pub const CLASS_BITS: u32 = 5;
/// A token's notes: the bits of its count, its class as a context, and its class in the tree.
const NOTE_BITS: [u32; 3] = [5, CLASS_BITS, CLASS_BITS];
/// Parts are coded side by side. Each learns afresh, so there are only two from the first number of tokens on, and one
/// more for each further so many.
const SHARED_FROM: usize = 1 << 17;
const PART: usize = 1 << 21;
/// The bytes that the inverse transform takes for a token.
const TOKEN_MEMORY: usize = 8;

pub const SORT: ByteCoder = ByteCoder { memory, encode, decode };

/// Most text has a token for every three bytes or more.
pub fn memory(size: usize) -> usize {
    size.saturating_add(size / 2 + (1 << 20))
}

/// The tokens in the order in which they sort.
fn by_context(notes: &[[u8; 3]]) -> Vec<u16> {
    let mut order: Vec<u16> = (0..notes.len() as u16).collect();
    order.sort_by_key(|&id| notes[usize::from(id)][1]);
    order
}

fn part_length(tokens: usize, parts: usize) -> usize {
    tokens.div_ceil(parts.max(1)).max(1)
}

fn encode(job: Job<'_>, tuning: Tuning) -> io::Result<Vec<u8>> {
    encode_tokens((tuning.tokenizer)(job.bytes, Purpose::Sorting, job.scratch), job.bytes.len(), job.scratch)
}

/// Codes the `tokens` of a text of `size` bytes.
pub fn encode_tokens(tokens: Tokens, size: usize, scratch: &Scratch) -> io::Result<Vec<u8>> {
    let (Tokens { vocabulary, mut ids, counts, classes }, Scratch { crew, meter, .. }) = (tokens, scratch);
    let note = |(&count, &[context, leaf]): (&u32, &[u8; 2])| [magnitude(count, 31) as u8, context, leaf];
    let notes: Vec<[u8; 3]> = counts.iter().zip(&classes).map(note).collect();
    let (order, count) = (by_context(&notes), ids.len());
    let mut ranks = vec![0; 1 << 16];
    (0..=u16::MAX).zip(&order).for_each(|(rank, &id)| ranks[usize::from(id)] = rank);
    ids.iter_mut().for_each(|id| *id = ranks[usize::from(*id)]);
    let describe = || (write_list(&vocabulary, &notes, NOTE_BITS), Tree::new(&vocabulary, &notes, &order));
    let ((list, tree), sorted) = crew.join(describe, || Sorted::of(ids));
    let Sorted { symbols, stride_bits, rows } = sorted?;
    meter.advance(size / 2)?;

    let parts = if count < SHARED_FROM { 1 } else { (2 * count.div_ceil(2 * PART)).min(MOST_SORTED_PARTS) };
    let parts: Vec<&[u16]> = symbols.chunks(part_length(count, parts)).collect();
    let report = |done: usize| meter.advance((done as u64 * size as u64 / (2 * count as u64)) as usize);
    let lengths: Vec<usize> = parts.iter().map(|part| part.len()).collect();
    let parts = crew.map(&lengths, &mut (), || (), |own, ()| Part { tree: &tree, report: &report }.encode(parts[own]));

    let mut coded = Vec::new();
    [size, count].into_iter().for_each(|number| put_size(&mut coded, number));
    put_string(&mut coded, &list);
    put_size(&mut coded, stride_bits as usize);
    rows.iter().chain([&parts.len()]).for_each(|&number| put_size(&mut coded, number));
    parts.into_iter().try_for_each(|part| part.map(|part| put_string(&mut coded, &part)))?;
    Ok(coded)
}

pub fn decode(job: Job<'_>, limit: usize) -> Decoded<Vec<u8>> {
    let (mut coded, Scratch { crew, meter, allowance, .. }) = (Reader(job.bytes), job.scratch);
    let size = coded.size(usize::MAX)?;
    require(size <= limit, Fault::TOO_LONG)?;
    let count = coded.size(size)?;
    allowance.after(count.saturating_mul(TOKEN_MEMORY))?;
    let (vocabulary, notes) = read_list(coded.string()?, NOTE_BITS)?;
    let stride_bits = coded.size(30)? as u32;
    let starts = count.div_ceil(1 << stride_bits);
    require(starts <= MOST_START_ROWS, Fault::Damaged("its sorted text has too many start rows"))?;
    let rows = (0..starts).map(|_| coded.size(count)).collect::<Decoded<_>>()?;
    let parts: Vec<&[u8]> = (0..coded.size(MOST_SORTED_PARTS)?).map(|_| coded.string()).collect::<Decoded<_>>()?;
    let length = part_length(count, parts.len());
    let is_whole = parts.len() == count.div_ceil(length) && (count == 0 || !notes.is_empty());
    require(is_whole, Fault::Damaged("its sorted text lacks a part"))?;

    let order = by_context(&notes);
    let tree = Tree::new(&vocabulary, &notes, &order);
    let lengths: Vec<usize> = (0..parts.len()).map(|own| length.min(count - own * length)).collect();
    let report = |done: usize| meter.advance((done as u64 * size as u64 / count as u64) as usize);
    let decoded = crew.map(
        &lengths,
        &mut (),
        || (),
        |own, ()| Part { tree: &tree, report: &report }.decode(parts[own], lengths[own]),
    );
    let ids = transform::undo(decoded.into_iter().collect::<Decoded<_>>()?, stride_bits, rows, crew);
    vocabulary.reordered(&order).expand(ids.into_iter().flatten().map(usize::from), size)
}
