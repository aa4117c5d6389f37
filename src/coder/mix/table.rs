//! The hash table of bit histories. A cache line holds four buckets, each of a 16-bit check and its histories.

use memmap2::MmapMut;

use crate::coder::simd::prefetch;
use crate::hash;

pub const SLOTS: usize = 14;
const BUCKET: usize = SLOTS + 2;
const LINE: usize = 4 * BUCKET;
const HUGE_PAGE: usize = 2 << 20;

/// The table's bytes for a block of `size` bytes.
pub fn bytes_for(size: usize) -> usize {
    (size.saturating_mul(crate::tune!("tab", 160) as usize) + (64 << 10)).min(256 << 20) / LINE * LINE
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
        let heap = || Memory::Heap(vec![0; if bytes >= HUGE_PAGE { bytes.next_multiple_of(HUGE_PAGE) } else { bytes }]);
        Table(mapped.map_or_else(heap, Memory::Mapped))
    }

    #[inline(always)]
    pub fn bytes(&mut self) -> &mut [u8] {
        match &mut self.0 {
            Memory::Mapped(mapped) => mapped,
            Memory::Heap(heap) => heap,
        }
    }
}

/// Points each of `buckets` at the first history of its key's bucket. A new key takes the least used bucket of its line.
#[inline(always)]
pub fn find<const N: usize>(table: &mut [u8], keys: &[u32; N], buckets: &mut [usize; N]) {
    let lines = table.as_chunks_mut::<LINE>().0;
    for (&key, bucket) in keys.iter().zip(buckets.iter_mut()) {
        *bucket = hash::reduce(key, lines.len());
        prefetch(&lines[*bucket]);
    }
    for (&key, bucket) in keys.iter().zip(buckets) {
        let line = lines[*bucket].as_chunks_mut::<BUCKET>().0;
        let check = (key.wrapping_mul(0x2545_F491) >> 16) as u16;
        // Sorts a matching bucket first, then by use, without a branch.
        let rank = |way: usize| {
            let differs = u16::from_le_bytes([line[way][0], line[way][1]]) != check;
            (usize::from(line[way][2]) + 1) * usize::from(differs) << 2 | way
        };
        let best = rank(0).min(rank(1)).min(rank(2).min(rank(3)));
        let kept = u128::from_le_bytes(line[best & 3]) & u128::from(best < 4).wrapping_neg();
        line[best & 3] = (kept | u128::from(check)).to_le_bytes();
        *bucket = *bucket * LINE + (best & 3) * BUCKET + 2;
    }
}
