//! Spells a whole block as XML again. Steps become slots, and one loop copies each slot's markup and its value. Neither
//! branches on what it meets, since documents are too varied for a processor to foresee.

use super::join::{ColumnReader, Values};
use super::slots::{MARKUP, Slot, Slots};
use crate::base::error::{Decoded, Fault, require};
use crate::coder::Toolkit;
use crate::coder::simd::{Kernels, prefetch};
use crate::xml::Span;
use crate::xml::open::Open;

/// A value up to this length is copied with what follows it, which is quicker than a call.
const SHORT_VALUE: usize = 48;
const ROOM: usize = u8::MAX as usize + SHORT_VALUE;
/// A column is loaded so many values ahead.
const AHEAD: usize = 12;
/// So many steps become slots at once.
const CHUNK: usize = 256;
/// The values of the slots that have none. If these run out, that costs only a branch.
static BLANKS: [Span; 2 * CHUNK] = [Span { start: 0, end: 0 }; 2 * CHUNK];

/// Writes the slots that are `chosen` from `at` on, and gives their end. It fails if `out` is too short.
#[inline(always)]
fn copy(
    chosen: &[u32],
    slots: &[Slot],
    columns: &mut [std::slice::Iter<'_, Span>],
    heap: &[u8],
    out: &mut [u8],
    mut at: usize,
) -> Option<usize> {
    for &slot in chosen {
        let Slot { markup, length, column } = &slots[slot as usize];
        let column = &mut columns[usize::from(*column)];
        // There are too many columns for the processor to follow by itself.
        prefetch(column.as_slice(), AHEAD);
        let (value, length) = (column.next().copied().unwrap_or_default(), usize::from(*length));
        let (room, start) = (out.get_mut(at..)?.first_chunk_mut::<ROOM>()?, value.start as usize);
        room[..MARKUP].copy_from_slice(markup);
        room[length..][..SHORT_VALUE].copy_from_slice(heap.get(start..start + SHORT_VALUE)?);
        at += length;
        if value.len() > SHORT_VALUE {
            out.get_mut(at..at + value.len())?.copy_from_slice(value.of(heap));
        }
        at += value.len();
    }
    Some(at)
}

impl ColumnReader<'_> {
    pub fn text(mut self, toolkit: &mut Toolkit<'_>, open: &Open) -> Decoded<Vec<u8>> {
        let Values { steps, mut heap, columns, .. } = self.all_values(toolkit)?;
        let allowance = heap.allowance.after(heap.bytes.len())?;
        let mut slots = Slots::new(&self.directory.tables, open, columns.len() as u16, allowance);
        let mut columns: Vec<_> = columns.iter().map(|column| column.iter()).chain([BLANKS.iter()]).collect();
        heap.bytes.extend([0; SHORT_VALUE]);

        let (mut out, mut length) = (toolkit.scratch.spares.buffer(self.limits.text + ROOM), 0);
        for mut steps in steps.chunks(CHUNK) {
            while !steps.is_empty() {
                let (chosen, slots) = slots.choose(&mut steps)?;
                columns.last_mut().into_iter().for_each(|blanks| *blanks = BLANKS.iter());
                let end = Kernels::detect().run(
                    #[inline(always)]
                    || copy(chosen, slots, &mut columns, &heap.bytes, &mut out, length),
                );
                length = end.ok_or(Fault::TOO_LONG)?;
            }
        }
        require(length <= self.limits.text, Fault::TOO_LONG)?;
        out.truncate(length);
        Ok(out)
    }
}
