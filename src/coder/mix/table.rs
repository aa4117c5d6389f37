//! The hash table of bit histories. A line holds two buckets, each of its histories and then a 16-bit check.

use memmap2::MmapMut;

use crate::base::pages;
use crate::coder::simd::prefetch;
use crate::format::hash;

pub const SLOTS: usize = 14;
pub const BUCKET: usize = SLOTS + 2;
const WAYS: usize = 2;
const LINE: usize = WAYS * BUCKET;
const HUGE_PAGE: usize = 2 << 20;
/// Of table, for each byte of text.
const BYTES_PER_BYTE: usize = 100;

/// The table's bytes for a block of `size` bytes.
pub fn bytes_for(size: usize) -> usize {
    size.saturating_mul(BYTES_PER_BYTE).saturating_add(64 << 10).min(256 << 20) / LINE * LINE
}

enum Memory {
    Mapped(MmapMut),
    Heap(Vec<u8>),
}

pub struct Table(Memory);

impl Table {
    pub fn new(size: usize) -> Self {
        let bytes = bytes_for(size);
        // Huge pages spare a fault for every 4 KiB, and most misses of the address cache.
        let mapped = (bytes >= HUGE_PAGE).then(|| MmapMut::map_anon(bytes.next_multiple_of(HUGE_PAGE)).ok()).flatten();
        #[cfg(target_os = "linux")]
        if let Some(mapped) = &mapped {
            let _ = mapped.advise(memmap2::Advice::HugePage);
        }
        let heap =
            || Memory::Heap(pages::zeros(if bytes >= HUGE_PAGE { bytes.next_multiple_of(HUGE_PAGE) } else { bytes }));
        Table(mapped.map_or_else(heap, Memory::Mapped))
    }

    #[inline(always)]
    pub fn buckets(&mut self) -> &mut [[u8; BUCKET]] {
        match &mut self.0 {
            Memory::Mapped(mapped) => mapped.as_chunks_mut().0,
            Memory::Heap(heap) => heap.as_chunks_mut().0,
        }
    }
}

/// Starts loading the line of `key`.
#[inline(always)]
pub fn prefetch_line(table: &[[u8; BUCKET]], key: u32) {
    let lines = table.as_chunks::<WAYS>().0;
    prefetch(lines, hash::reduce(key, lines.len()));
}

/// Points each of `buckets` at its key's bucket. A new key takes the least used bucket of its line.
#[inline(always)]
pub fn find<const N: usize>(table: &mut [[u8; BUCKET]], keys: &[u32], buckets: &mut [usize; N]) {
    let lines = table.as_chunks_mut::<WAYS>().0;
    for (&key, bucket) in keys.iter().zip(buckets) {
        *bucket = hash::reduce(key, lines.len());
        let line = &mut lines[*bucket];
        let check = (key.wrapping_mul(0x2545_F491) >> 16) as u16;
        // Sorts a matching bucket first, then by use, without a branch.
        let rank = |way: usize| {
            let matches = u16::from_le_bytes([line[way][SLOTS], line[way][SLOTS + 1]]) == check;
            std::hint::select_unpredictable(matches, way, (usize::from(line[way][0]) + 1) * WAYS + way)
        };
        let best = rank(0).min(rank(1));
        let kept = u128::from_le_bytes(line[best % WAYS]) & u128::from(best < WAYS).wrapping_neg();
        line[best % WAYS] = (kept | u128::from(check) << (8 * SLOTS)).to_le_bytes();
        *bucket = *bucket * WAYS + best % WAYS;
    }
}
