//! The bytes that the encoder can copy from. It keeps the stores that a reader will have, as they were written, and some of
//! them decoded. Which those are depends on the input alone, and not on how far the threads have come.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use super::base_index::BaseIndex;
use crate::base::error::Result;
use crate::coder::Scratch;
use crate::format::limits::{MOST_CITED, MOST_FIELDS};
use crate::frame::Reading;
use crate::frame::block::Block;
use crate::frame::copied::map::{Home, Place};
use crate::frame::copied::stores::{Bytes, Store, weight};
use crate::frame::copied::timeline::{Content, Timeline};
use crate::work::memory::Budget;

/// A block may have pieces of the pool at hand too.
const MOST_DECODED: usize = MOST_CITED - 1;

struct Source {
    size: usize,
    /// The most that its block may come to weigh.
    worst_weight: u64,
    /// It is there once it has been written.
    store: Option<Store>,
    decoded: Option<Bytes>,
    /// The offset of the last block that wanted it.
    wanted_at: Option<u64>,
}

pub struct Past {
    pub timeline: Timeline,
    pub base: Option<BaseIndex>,
    sources: VecDeque<Source>,
    first_serial: u32,
    /// How many of the sources have been written, and what those weigh.
    written: usize,
    weight: u64,
    /// The serial numbers of those that are decoded.
    decoded: Vec<u32>,
    /// The fresh bytes of the run at hand, which are to be the next store.
    pub pool: Vec<u8>,
    window: u64,
    capacity: usize,
}

impl Past {
    /// It keeps written stores that weigh up to `window`, and decoded ones up to `capacity`.
    pub fn new(base: Option<BaseIndex>, window: u64, capacity: usize) -> Self {
        Past {
            timeline: Timeline::default(),
            base,
            sources: VecDeque::new(),
            first_serial: 0,
            written: 0,
            weight: 0,
            decoded: Vec::new(),
            pool: Vec::new(),
            window,
            capacity,
        }
    }

    pub fn base_size(&self) -> u64 {
        self.base.as_ref().map_or(0, |index| index.base.id.size)
    }

    pub fn next_serial(&self) -> u32 {
        self.first_serial.wrapping_add(self.sources.len() as u32)
    }

    fn source(&self, serial: u32) -> Option<&Source> {
        self.sources.get(serial.wrapping_sub(self.first_serial) as usize)
    }

    fn source_mut(&mut self, serial: u32) -> Option<&mut Source> {
        self.sources.get_mut(serial.wrapping_sub(self.first_serial) as usize)
    }

    /// Adds a store that is about to be coded, in a block with so many bytes of `steps`. One that is `wanted_at` no block is
    /// dropped from memory when the next comes.
    pub fn add(&mut self, bytes: Bytes, steps: usize, wanted_at: Option<u64>) {
        self.evict_if(|source| source.wanted_at.is_none());
        self.decoded.push(self.next_serial());
        let (size, worst_weight) = (bytes.len(), weight(bytes.len() + steps + 2 * MOST_FIELDS));
        self.sources.push_back(Source { size, worst_weight, store: None, decoded: Some(bytes), wanted_at });
    }

    pub fn evict_all(&mut self) {
        self.evict_if(|_| true);
    }

    fn evict_if(&mut self, is_unwanted: impl Fn(&Source) -> bool) {
        for serial in std::mem::take(&mut self.decoded) {
            match self.source_mut(serial) {
                Some(source) if is_unwanted(source) => source.decoded = None,
                Some(_) => self.decoded.push(serial),
                None => {}
            }
        }
    }

    /// Takes the `block` that the oldest unwritten store has become.
    pub fn note_written(&mut self, block: &Block) {
        let base = self.base.as_ref().map(|index| Arc::clone(&index.base));
        let Some(source) = self.sources.get_mut(self.written) else { return };
        self.weight += source.store.insert(Store::new(block, source.size, base)).weight();
        self.written += 1;
        while self.weight > self.window
            && let Some(oldest) = self.sources.pop_front()
        {
            self.weight -= oldest.store.map_or(0, |store| store.weight());
            (self.written, self.first_serial) = (self.written - 1, self.first_serial.wrapping_add(1));
        }
    }

    /// Whether a store that is being coded could push another out of the window.
    pub fn is_unsettled(&self) -> bool {
        let worst = self.sources.range(self.written..).map(|source| source.worst_weight);
        self.weight + worst.sum::<u64>() > self.window
    }

    /// Whether it is wanted, but can neither be read nor be decoded yet.
    pub fn awaits(&self, serial: u32) -> bool {
        self.source(serial).is_some_and(|source| source.store.is_none() && source.decoded.is_none())
    }

    /// Picks the stores to read from, by the bytes that each would give, and gives the sum of those.
    pub fn choose(&self, votes: &BTreeMap<u32, u64>) -> (Vec<u32>, u64) {
        /// To decode a store takes time, so it must give this share of its size, or of all that would be copied.
        const LEAST_SHARES: [u64; 2] = [64, 8];
        let all: u64 = votes.values().sum();
        let mut ranked =
            Vec::from_iter(votes.iter().filter_map(|(&serial, &given)| Some((serial, given, self.source(serial)?))));
        ranked.sort_by_key(|&(_, given, source)| std::cmp::Reverse((given << 16) / source.size.max(1) as u64));
        let (mut chosen, mut room) = (Vec::new(), self.capacity.saturating_sub(self.pool.len()));
        let mut sum = votes.get(&self.next_serial()).copied().unwrap_or(0);
        for (serial, given, source) in ranked {
            let is_worth = source.decoded.is_some()
                || given * LEAST_SHARES[0] >= source.size as u64
                || given * LEAST_SHARES[1] >= all;
            if is_worth && source.size <= room && chosen.len() < MOST_DECODED {
                chosen.push(serial);
                (room, sum) = (room - source.size, sum + given);
            }
        }
        (chosen, sum)
    }

    /// Decodes the `chosen` stores for the block at this `offset`. Others stay as far as there is room.
    pub fn load(&mut self, chosen: &[u32], offset: u64, reading: &Reading, scratch: &mut Scratch) -> Result<()> {
        chosen
            .iter()
            .for_each(|&serial| self.source_mut(serial).into_iter().for_each(|source| source.wanted_at = Some(offset)));
        let mut others = Vec::from_iter(self.decoded.iter().filter_map(|&serial| Some((serial, self.source(serial)?))));
        others.retain(|(_, source)| source.wanted_at != Some(offset));
        // Small pools hold the edits that every later version has, and seldom get a vote.
        others.sort_by_key(|(_, source)| source.size as u128 * u128::from(offset - source.wanted_at.unwrap_or(offset)));
        let others = Vec::from_iter(others.into_iter().map(|(serial, _)| serial));
        let (mut total, mut kept) = (self.pool.len(), Vec::new());
        for (rank, &serial) in chosen.iter().chain(&others).enumerate() {
            let capacity = self.capacity;
            let Some(source) = self.source_mut(serial) else { continue };
            match rank < chosen.len() || total + source.size <= capacity && kept.len() < MOST_DECODED {
                true => {
                    total += source.size;
                    kept.push(serial);
                }
                false => source.decoded = None,
            }
        }
        self.decoded = kept;
        let reading = Reading { budget: Budget::unlimited(), ..reading.uncounted() };
        for &serial in chosen {
            if let Some(Source { store: Some(store), decoded: decoded @ None, .. }) = self.source_mut(serial) {
                *decoded = Some(Arc::new(store.decode(&reading, scratch)?));
            }
        }
        Ok(())
    }

    /// The piece of an earlier block that has the byte at this `offset`: how many bytes it has before that, how many from
    /// there on, and that byte's place.
    pub fn piece(&self, offset: u64) -> Option<(usize, usize, Place)> {
        let entry = self.timeline.at(offset)?;
        let at = (offset - entry.bytes.start) as usize;
        let (range, place) = match &entry.content {
            Content::Store(serial) => (0..(entry.bytes.end - entry.bytes.start) as usize, Place::in_store(*serial, 0)),
            Content::Map(map) => map.around(at),
            Content::Forgotten => return None,
        };
        Some((at - range.start, range.end - at, place.after(at - range.start)))
    }

    pub fn is_in_pool(&self, address: u64) -> bool {
        let piece = address.checked_sub(self.base_size()).and_then(|offset| self.piece(offset));
        piece.is_some_and(|(.., place)| matches!(place.home(), Home::Store(serial, _) if serial == self.next_serial()))
    }

    /// Some bytes, and the place in them of the byte at this `address`, if that is at hand.
    pub fn around(&mut self, address: u64) -> Option<(&[u8], usize)> {
        let Some(offset) = address.checked_sub(self.base_size()) else { return self.base.as_mut()?.around(address) };
        let (before, after, place) = self.piece(offset)?;
        let (bytes, at) = match place.home() {
            Home::Base(at) => self.base.as_mut()?.around(at)?,
            Home::Store(serial, at) if serial == self.next_serial() => (&self.pool[..], at),
            Home::Store(serial, at) => (&self.source(serial)?.decoded.as_ref()?[..], at),
            Home::Lost => return None,
        };
        let before = before.min(at);
        Some((&bytes[at - before..bytes.len().min(at + after)], before))
    }
}
