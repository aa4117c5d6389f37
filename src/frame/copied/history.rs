//! What a reader keeps of a frame, for the blocks that copy from it.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::base::{Base, BaseId};
use super::link::{Copies, Link, Repeat, between};
use super::map::{Home, Map, PIECE_BYTES, Place};
use super::stores::{Bytes, Cache, Store};
use super::timeline::{Content, Draft, Entry, TOO_MANY_PIECES, Timeline};
use super::{Fresh, UNSOUND, split, steps};
use crate::base::error::{Decoded, Error, Fault, Result, require};
use crate::format::limits::{MOST_CITED, MOST_CITED_BYTES, WINDOW, most_pieces};
use crate::frame::Reading;
use crate::frame::block::Block;
use crate::mode::Layout;
use crate::work::memory::Lease;

/// The memory for each block in the timeline.
const ENTRY_BYTES: u64 = 160;

pub struct History {
    timeline: Timeline,
    /// The stores in the window, the serial number of the first, and the weight of all.
    stores: VecDeque<Arc<Store>>,
    first_serial: u32,
    weight: u64,
    /// The offset of the last block with a pool, and that pool's serial number and size.
    pool: Option<(u64, u32, usize)>,
    /// The last block, if it is a store. Its bytes are kept only if the next block copies.
    latest: Option<Arc<Store>>,
    base: Option<Arc<Base>>,
    /// The offsets of the first block that it was given of this frame, and of the next.
    given: Option<(u64, u64)>,
    pub has_copies: bool,
    /// Whether blocks may be missing. Their bytes are then gaps in the blocks that copy them, and no error.
    pub is_salvaging: bool,
    /// What it would have held, had the memory limit not made it forget.
    lacking: u64,
    cache: Arc<Cache>,
    lease: Lease,
}

impl History {
    pub fn new(reading: &Reading) -> Self {
        Self::with(Arc::new(Cache::new(&reading.budget)))
    }

    fn with(cache: Arc<Cache>) -> Self {
        History {
            timeline: Timeline::default(),
            stores: VecDeque::new(),
            first_serial: 0,
            weight: 0,
            pool: None,
            latest: None,
            base: None,
            given: None,
            has_copies: false,
            is_salvaging: false,
            lacking: 0,
            lease: cache.lease(),
            cache,
        }
    }

    /// Starts afresh, as at a new frame or after a jump.
    pub fn clear(&mut self) {
        self.drop_latest();
        *self = History { is_salvaging: self.is_salvaging, ..Self::with(Arc::clone(&self.cache)) };
    }

    /// Whether it has been given the blocks from this `offset` on.
    pub fn reaches(&self, offset: u64) -> bool {
        self.given.is_some_and(|(first, _)| first <= offset)
    }

    /// Takes the bytes of a block that have been read.
    pub fn recycle(&self, bytes: Bytes) {
        self.cache.recycle(bytes);
    }

    fn drop_latest(&mut self) {
        if let Some(store) = self.latest.take() {
            store.is_wanted.store(false, Relaxed);
            self.cache.forget(&store);
        }
    }

    fn drop_oldest_store(&mut self) -> bool {
        let Some(store) = self.stores.pop_front() else { return false };
        (self.weight, self.first_serial) = (self.weight - store.weight(), self.first_serial.wrapping_add(1));
        true
    }

    fn memory(&self) -> u64 {
        self.weight + (self.timeline.pieces() * PIECE_BYTES) as u64 + self.timeline.blocks() as u64 * ENTRY_BYTES
    }

    /// Forgets the oldest things until the rest takes at most `room`, and leases that.
    fn keep_to(&mut self, room: u64) {
        let (before, base) = (self.memory(), self.base.as_ref().map_or(0, |base| base.memory()));
        while (self.memory() > room || self.lease.resize(base + self.memory()).is_err())
            && match self.weight > (self.timeline.pieces() * PIECE_BYTES) as u64 {
                true => self.drop_oldest_store(),
                false => self.timeline.forget_oldest(),
            }
        {}
        let _ = self.lease.resize(base + self.memory());
        self.lacking += before - self.memory();
    }

    /// Gives some of its memory back, for a block that needs it. Says whether there was any.
    pub fn make_way(&mut self) -> bool {
        self.cache.clear() || {
            let before = self.memory();
            self.keep_to(0);
            before > 0
        }
    }

    fn add_store(&mut self, store: Arc<Store>) -> u32 {
        self.weight += store.weight();
        self.stores.push_back(store);
        let newest: u64 = self.stores.iter().rev().take(2).map(|store| store.weight()).sum();
        while self.weight - newest > WINDOW && self.drop_oldest_store() {}
        self.first_serial.wrapping_add(self.stores.len() as u32 - 1)
    }

    fn find_base(&mut self, id: BaseId, reading: &Reading) -> Result<Arc<Base>> {
        if let Some(base) = self.base.as_ref().filter(|base| base.id == id) {
            return Ok(Arc::clone(base));
        }
        // The places of its pieces would lie in two.
        require(self.base.is_none(), UNSOUND).map_err(|fault| fault.in_block(0))?;
        let bases = reading.bases.as_ref().ok_or(Error::WrongBase { needed: id, was_any_given: false })?;
        let base = bases.find(id, reading)?;
        self.lease.grow(base.memory())?;
        Ok(Arc::clone(self.base.insert(base)))
    }

    /// The place of the block's first fresh byte, and how many there are from there on.
    fn fresh_bytes(&mut self, block: &Block, fresh: Fresh<'_>, base: Option<&Arc<Base>>) -> Decoded<(Place, usize)> {
        let offset = block.header.offset;
        let (distance, start) = match fresh {
            Fresh::Shared { distance, start } => (distance, start),
            Fresh::Own(pool) => {
                let serial = self.add_store(Arc::new(Store::new(block, pool.size(), base.cloned())));
                self.pool = Some((offset, serial, pool.size()));
                (0, 0)
            }
        };
        match self.pool.filter(|&(own, ..)| offset.checked_sub(distance) == Some(own)) {
            Some((_, serial, size)) => Ok((Place::in_store(serial, start), size.checked_sub(start).ok_or(UNSOUND)?)),
            None => Ok((Place::LOST, usize::MAX)),
        }
    }

    fn map_of(&mut self, block: &Block, base: Option<&Arc<Base>>, room: u64) -> Decoded<(Map, Vec<Repeat>)> {
        let (offset, size, base_size) = (block.header.offset, block.header.size, base.map_or(0, |base| base.id.size));
        let (fresh, coded) = split(block.payload())?;
        let (mut place, mut left) = self.fresh_bytes(block, fresh, base)?;
        // A list that grows may have room for twice its pieces, and each may be a repeat.
        let affordable = usize::try_from(room / (4 * PIECE_BYTES as u64)).unwrap_or(usize::MAX);
        let most = most_pieces(size).min(affordable);
        let too_many = || if most == affordable { Fault::LacksMemory(2 * room as usize) } else { TOO_MANY_PIECES };
        let (mut draft, mut repeats) = (Draft { map: Map::default(), offset, base_size, rests_on: offset }, Vec::new());
        for (count, step) in steps::decode(coded, base_size, offset, size).enumerate() {
            let steps::Step { fresh, source, length } = step?;
            left = left.checked_sub(fresh).ok_or(UNSOUND)?;
            draft.map.push(fresh, place);
            place = place.after(fresh);
            let at = draft.map.size();
            self.timeline.copy(&mut draft, source, length, most).map_err(|_| too_many())?;
            require(count.max(draft.map.count()) <= most, too_many())?;
            let own = source.checked_sub(base_size + offset).map(|own| own as usize);
            if let Some(own) = own.filter(|own| length > 0 && own + length <= at) {
                repeats.push(Repeat { at: at as u32, source: own as u32..(own + length) as u32 });
            }
        }
        draft.map.shrink_to_fit();
        Ok((draft.map, repeats))
    }

    fn copies(&self, map: Arc<Map>, repeats: Vec<Repeat>) -> Decoded<Copies> {
        let (mut serials, mut latest, mut has_gaps) = (BTreeSet::new(), None, false);
        for (_, place) in between(&repeats, map.size()).flat_map(|range| map.pieces(range)) {
            match place.home() {
                Home::Store(serial, _) if latest.replace(serial) != Some(serial) => _ = serials.insert(serial),
                Home::Lost => has_gaps = true,
                _ => {}
            }
        }
        let find = |&serial: &u32| Some((serial, self.stores.get(serial.wrapping_sub(self.first_serial) as usize)?));
        let stores = Vec::from_iter(serials.iter().filter_map(find).map(|(serial, store)| (serial, Arc::clone(store))));
        let cited: u64 = stores.iter().map(|(_, store)| store.size as u64).sum();
        require(
            stores.len() <= MOST_CITED && cited <= MOST_CITED_BYTES,
            Fault::Damaged("it copies from too many blocks"),
        )?;
        stores.iter().for_each(|(_, store)| store.is_wanted.store(true, Relaxed));
        let (has_gaps, base, cache) = (has_gaps || stores.len() < serials.len(), self.base.clone(), self.cache.clone());
        Ok(Copies { map, repeats, stores, base, cache, has_gaps })
    }

    fn link_copies(&mut self, block: &Block, reading: &Reading) -> Result<Link> {
        let (header, number) = (&block.header, block.number);
        let base = header.fields.base.map(|id| self.find_base(id, reading)).transpose()?;
        let in_block = |fault: Fault| match fault {
            Fault::LacksMemory(needed) => reading.budget.refuse_block(number, needed as u64),
            other => other.in_block(number),
        };
        let (map, repeats) = self.map_of(block, base.as_ref(), reading.room()).map_err(in_block)?;
        let (map, rests_on) = (Arc::new(map), header.rests_on());
        let copies = self.copies(Arc::clone(&map), repeats).map_err(in_block)?;
        self.timeline.push(Entry { bytes: header.bytes(), rests_on, content: Content::Map(map) });
        match copies.has_gaps {
            true if self.lacking > 0 => {
                let needed = 4 * (self.memory() + self.lacking);
                Err(self.lease.refusal(needed.max(reading.budget.limit().saturating_add(self.lacking))))
            }
            true if !self.is_salvaging && !self.reaches(rests_on) => Ok(Link::Unreached),
            _ => Ok(Link::Copies(copies)),
        }
    }

    /// Takes the next block, and gives it what it needs of the earlier ones.
    pub fn link(&mut self, block: &mut Block, reading: &Reading) -> Result<()> {
        let (bytes, copies) = (block.header.bytes(), block.header.layout == Layout::Copied);
        if self.given.is_some_and(|(_, next)| bytes.start < next || bytes.start > next && !self.is_salvaging) {
            self.clear();
        }
        require(!copies || !bytes.is_empty(), UNSOUND).map_err(|fault| fault.in_block(block.number))?;
        if !copies {
            self.drop_latest();
        }
        if bytes.is_empty() || !copies && block.header.last {
            return Ok(());
        }
        self.given = Some((self.given.map_or(bytes.start, |(first, _)| first), bytes.end));
        self.has_copies |= copies;
        let link = if copies {
            self.latest = None;
            self.link_copies(block, reading)?
        } else {
            let store = Arc::new(Store::new(block, block.header.size, None));
            let content = Content::Store(self.add_store(Arc::clone(&store)));
            self.timeline.push(Entry { rests_on: bytes.start, bytes, content });
            Link::Store(Arc::clone(self.latest.insert(store)), Arc::clone(&self.cache))
        };
        block.link = Some(Arc::new(link));
        self.keep_to(reading.budget.limit() / if self.has_copies { 3 } else { 4 });
        Ok(())
    }
}
