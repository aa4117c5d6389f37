//! A *store* is what copies come from in the end: a block that copies nothing, or a pool. Stores are kept as they were
//! read, and decoded again when they are wanted, so a pipe will do.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::base::{self, Base};
use super::{Fresh, Pool, UNSOUND, split};
use crate::base::error::Result;
use crate::coder::{Scratch, taught};
use crate::format::limits::{LONGEST_BASE_PRIMER, MOST_CITED};
use crate::frame::Reading;
use crate::frame::block::{Block, memory};
use crate::frame::fields::Fields;
use crate::frame::header::Header;
use crate::mode::Layout;
use crate::work::memory::{Budget, Lease};
use crate::work::threads::lock;

/// The decoded stores that are kept take so much at most, and no more than a third of the memory.
pub const CACHED_BYTES: usize = 96 << 20;

pub type Bytes = Arc<Vec<u8>>;

pub struct Store {
    /// The block that it is, or whose pool it is.
    block: Block,
    base: Option<Arc<Base>>,
    pub size: usize,
    /// Whether any block may come to want its bytes.
    pub is_wanted: AtomicBool,
    /// Held by the thread that decodes it, so that no other does too.
    turn: Mutex<()>,
}

/// What a block of these stored bytes counts for in the window.
pub fn weight(stored: usize) -> u64 {
    stored as u64 + 512
}

impl Store {
    pub fn new(block: &Block, size: usize, base: Option<Arc<Base>>) -> Self {
        let header = Header { fields: Fields::default(), ..block.header.clone() };
        let block = Block { header, bytes: Arc::clone(&block.bytes), link: None, ..*block };
        Store { block, base, size, is_wanted: true.into(), turn: Mutex::default() }
    }

    pub fn weight(&self) -> u64 {
        weight(self.block.bytes.len())
    }

    fn pool(&self) -> Option<Pool<'_>> {
        let (fresh, _) = (self.block.header.layout == Layout::Copied).then(|| split(self.block.payload()))?.ok()?;
        if let Fresh::Own(pool) = fresh { Some(pool) } else { None }
    }

    /// The memory that decoding it is likely to take.
    pub fn memory(&self) -> u64 {
        match self.pool() {
            None => self.block.memory(),
            Some(Pool::Plain(part)) => memory(&part.0, part.1, 4),
            Some(Pool::Primed { size, .. }) => taught::memory(size + LONGEST_BASE_PRIMER) as u64,
        }
    }

    /// A pool has no checksum of its own: those of the blocks that are made of it cover it.
    pub fn decode(&self, reading: &Reading, scratch: &mut Scratch) -> Result<Vec<u8>> {
        let number = self.block.number;
        match self.pool() {
            None => self.block.decode_alone(reading, scratch),
            Some(Pool::Plain(part)) => self.block.part(*part).unchecked(reading, scratch),
            Some(Pool::Primed { size, pages, coded }) => {
                let base = self.base.as_ref().ok_or_else(|| UNSOUND.in_block(number))?;
                let primer = base.primer(&base::pages(pages, base.id.size).map_err(|fault| fault.in_block(number))?)?;
                let needed = taught::memory(size + primer.len()) as u64;
                if needed > reading.room() {
                    return Err(reading.budget.refuse_block(number, needed));
                }
                taught::decode(coded, &primer, size, &reading.progress).map_err(|fault| fault.in_block(number))
            }
        }
    }
}

/// The stores that were decoded last. Each is known by where its block lies in the input, and so outlasts a jump.
pub struct Cache {
    held: Mutex<VecDeque<(u64, Bytes, Lease)>>,
    /// A buffer that has been read. To clear fresh pages takes longer than to fill them.
    spare: Mutex<Vec<u8>>,
    budget: Budget,
}

impl Cache {
    pub fn new(budget: &Budget) -> Self {
        Cache { held: Mutex::default(), spare: Mutex::default(), budget: budget.clone() }
    }

    pub fn lease(&self) -> Lease {
        self.budget.lease("keeping the blocks that later ones copy from")
    }

    pub fn capacity(&self) -> usize {
        (self.budget.limit() / 3).min(CACHED_BYTES as u64) as usize
    }

    /// Keeps the room of `bytes` for the next block, unless memory is short.
    pub fn recycle(&self, bytes: Bytes) {
        if let Some(buffer) = Arc::into_inner(bytes).filter(|_| self.capacity() == CACHED_BYTES) {
            *lock(&self.spare) = buffer;
        }
    }

    /// An empty buffer with room for `size` bytes, and for a later block that is a little longer.
    pub fn buffer(&self, size: usize) -> Vec<u8> {
        let mut spare = std::mem::take(&mut *lock(&self.spare));
        spare.clear();
        if spare.capacity() >= size { spare } else { Vec::with_capacity(size + size / 32) }
    }

    /// Its bytes, if they are held. They are then the last to go.
    pub fn find(&self, store: &Store) -> Option<Bytes> {
        let mut held = lock(&self.held);
        let found = held.iter().rposition(|(at, ..)| *at == store.block.at).and_then(|index| held.remove(index))?;
        held.push_back(found);
        held.back().map(|(_, bytes, _)| Arc::clone(bytes))
    }

    pub fn forget(&self, store: &Store) {
        let mut held = lock(&self.held);
        if let Some((_, bytes, _)) =
            held.iter().position(|(at, ..)| *at == store.block.at).and_then(|own| held.remove(own))
        {
            self.recycle(bytes);
        }
    }

    /// Says whether it held any.
    pub fn clear(&self) -> bool {
        !std::mem::take(&mut *lock(&self.held)).is_empty()
    }

    fn make_room(&self, size: usize) {
        let mut held = lock(&self.held);
        let mut total = size + held.iter().map(|(_, bytes, _)| bytes.len()).sum::<usize>();
        while (total > self.capacity() || held.len() >= MOST_CITED)
            && let Some((_, bytes, _)) = held.pop_front()
        {
            total -= bytes.len();
        }
    }

    pub fn bytes_of(&self, store: &Store, reading: &Reading, scratch: &mut Scratch) -> Result<Bytes> {
        let _turn = lock(&store.turn);
        if let Some(bytes) = self.find(store) {
            return Ok(bytes);
        }
        self.make_room(store.size);
        // Only columns are spelled into a buffer that is given. Any other would be held for nothing.
        let spare = std::mem::take(&mut *lock(&self.spare));
        Some(spare)
            .filter(|_| store.block.header.layout == Layout::Xmill)
            .into_iter()
            .for_each(|own| scratch.spares.keep(own));
        let bytes = Arc::new(store.decode(reading, scratch)?);
        self.make_room(store.size);
        // Under the lock, so that `forget` comes wholly before or after.
        let mut held = lock(&self.held);
        if store.is_wanted.load(Relaxed)
            && store.size <= self.capacity()
            && let Ok(lease) = self.lease().of(store.size as u64)
        {
            held.push_back((store.block.at, Arc::clone(&bytes), lease));
        }
        Ok(bytes)
    }
}
