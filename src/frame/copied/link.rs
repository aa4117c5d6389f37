//! All that a block needs of the blocks before it, so that any thread can decode it.

use std::ops::Range;
use std::sync::Arc;

use super::base::{Base, Kept};
use super::map::{Home, Map};
use super::stores::{Bytes, Cache, Store};
use crate::base::error::Result;
use crate::coder::Scratch;
use crate::frame::Reading;

pub enum Link {
    /// It copies nothing, but a later block may copy from it.
    Store(Arc<Store>, Arc<Cache>),
    Copies(Copies),
    /// It rests on blocks that the reader has jumped over.
    Unreached,
}

/// A copy from the block itself, which is quicker than its pieces.
pub struct Repeat {
    pub at: u32,
    pub source: Range<u32>,
}

pub struct Copies {
    pub map: Arc<Map>,
    pub repeats: Vec<Repeat>,
    /// Those that its pieces lie in, in the order of their serial numbers.
    pub stores: Vec<(u32, Arc<Store>)>,
    pub base: Option<Arc<Base>>,
    pub cache: Arc<Cache>,
    /// Whether any of its bytes are in no store at hand.
    pub has_gaps: bool,
}

/// The stretches of a block of this `size` that lie between its `repeats`.
pub fn between(repeats: &[Repeat], size: usize) -> impl Iterator<Item = Range<usize>> {
    let starts = [0].into_iter().chain(repeats.iter().map(|repeat| repeat.at as usize + repeat.source.len()));
    let ends = repeats.iter().map(|repeat| repeat.at as usize).chain([size]);
    starts.zip(ends).map(|(start, end)| start..end).filter(|range| !range.is_empty())
}

impl Copies {
    /// The memory that building the block is likely to take.
    pub fn memory(&self) -> u64 {
        let undecoded = self.stores.iter().filter(|(_, store)| self.cache.find(store).is_none());
        4 * self.map.size() as u64 + undecoded.map(|(_, store)| store.memory()).max().unwrap_or(0)
    }

    /// Copies the pieces that lie in these `stores`, and in the `base` if that is given. The first pass fills an empty `out`.
    fn fill(&self, out: &mut Vec<u8>, stores: &[(u32, Bytes)], base: Option<&Base>) -> Result<()> {
        let (mut latest, mut start): ((Option<u32>, Option<&[u8]>), _) = ((None, None), 0);
        let size = self.map.size();
        if out.is_empty() {
            *out = self.cache.buffer(size);
        }
        for repeat in self.repeats.iter().map(Some).chain([None]) {
            for (range, place) in self.map.pieces(start..repeat.map_or(size, |repeat| repeat.at as usize)) {
                let bytes = match (place.home(), base) {
                    (Home::Store(serial, at), _) => {
                        if latest.0 != Some(serial) {
                            let found = stores.binary_search_by_key(&serial, |(serial, _)| *serial);
                            latest = (Some(serial), found.ok().map(|index| &stores[index].1[..]));
                        }
                        latest.1.map(|bytes| &bytes[at..][..range.len()])
                    }
                    (Home::Base(at), Some(Base { kept: Kept::InMemory(bytes), .. })) => {
                        Some(&bytes[at as usize..][..range.len()])
                    }
                    _ => None,
                };
                match bytes {
                    Some(bytes) if out.len() == range.start => out.extend_from_slice(bytes),
                    Some(bytes) => out[range].copy_from_slice(bytes),
                    None => {
                        out.resize(out.len().max(range.end), 0);
                        if let (Home::Base(at), Some(base)) = (place.home(), base) {
                            base.read_at(at, &mut out[range])?;
                        }
                    }
                }
            }
            if let Some(Repeat { at, source }) = repeat {
                let (at, source) = (*at as usize, source.start as usize..source.end as usize);
                start = at + source.len();
                if out.len() == at { out.extend_from_within(source) } else { out.copy_within(source, at) }
            }
        }
        Ok(())
    }

    /// The block's bytes, with zeros in its gaps. It takes as many stores at a time as memory allows.
    pub fn build(&self, reading: &Reading, scratch: &mut Scratch) -> Result<Vec<u8>> {
        let (mut waiting, mut base) = (Vec::from_iter(&self.stores), self.base.as_deref());
        // Those that are held must not make way for the others before they have been used.
        waiting.sort_by_cached_key(|(_, store)| self.cache.find(store).is_some());
        let (mut out, mut batch, mut held) = (Vec::new(), Vec::<(u32, Bytes)>::new(), 0);
        loop {
            let next = waiting.pop();
            if next.is_none_or(|(_, store)| held > 0 && held + store.size > self.cache.capacity()) {
                batch.sort_by_key(|(serial, _)| *serial);
                self.fill(&mut out, &std::mem::take(&mut batch), base.take())?;
                held = 0;
            }
            let Some((serial, store)) = next else { return Ok(out) };
            let reading = reading.uncounted().with_share(reading.room().saturating_sub(out.len() as u64));
            batch.push((*serial, self.cache.bytes_of(store, &reading, scratch)?));
            held += store.size;
        }
    }

    /// The stretches that `build` cannot give.
    pub fn gaps(&self) -> Vec<Range<usize>> {
        let mut gaps = Vec::<Range<usize>>::new();
        for (range, place) in self.map.pieces(0..self.map.size()) {
            let is_at_hand = match place.home() {
                Home::Base(_) => true,
                Home::Store(serial, _) => self.stores.binary_search_by_key(&serial, |(serial, _)| *serial).is_ok(),
                Home::Lost => false,
            };
            if !is_at_hand {
                let joined = gaps.pop_if(|last| last.end == range.start);
                gaps.push(joined.map_or(range.start, |last| last.start)..range.end);
            }
        }
        gaps
    }
}
