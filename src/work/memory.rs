//! The one budget for a reader's memory. Whatever grows with the input takes a lease on it before it allocates.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::base::error::{Decoded, Error, Fault, Result};

const USUAL_LIMIT: u64 = 1 << 30;

/// Its clones share what is leased.
#[derive(Clone)]
pub struct Budget {
    limit: u64,
    leased: Arc<AtomicU64>,
}

impl Default for Budget {
    fn default() -> Self {
        Budget::of(USUAL_LIMIT)
    }
}

impl Budget {
    pub fn of(limit: u64) -> Self {
        Budget { limit, leased: Arc::default() }
    }

    pub fn unlimited() -> Self {
        Budget::of(u64::MAX)
    }

    pub fn limit(&self) -> u64 {
        self.limit
    }

    pub fn available(&self) -> u64 {
        self.limit.saturating_sub(self.leased.load(Relaxed))
    }

    /// A lease of nothing so far. `what` is the subject of its error, such as "its DTD".
    pub fn lease(&self, what: &'static str) -> Lease {
        Lease { budget: self.clone(), what, bytes: 0 }
    }

    fn refusal(&self, what: Option<&'static str>, block: u64, more: u64) -> Error {
        Error::MemoryLimit { what, block, needed: self.leased.load(Relaxed).saturating_add(more), limit: self.limit }
    }

    /// The error for a block that needs `bytes` beside all that is leased.
    pub fn refuse_block(&self, block: u64, bytes: u64) -> Error {
        self.refusal(None, block, bytes)
    }
}

/// A part of the budget, which goes back when this is dropped.
pub struct Lease {
    budget: Budget,
    what: &'static str,
    bytes: u64,
}

impl Lease {
    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// The error for a need of `bytes` in all.
    pub fn refusal(&self, bytes: u64) -> Error {
        self.budget.refusal(Some(self.what), 0, bytes.saturating_sub(self.bytes))
    }

    pub fn resize(&mut self, bytes: u64) -> Result<()> {
        let Budget { limit, leased } = &self.budget;
        let resized = |all: u64| (all - self.bytes).checked_add(bytes).filter(|all| all <= limit);
        leased.fetch_update(Relaxed, Relaxed, resized).map_err(|_| self.refusal(bytes))?;
        self.bytes = bytes;
        Ok(())
    }

    pub fn grow(&mut self, bytes: u64) -> Result<()> {
        self.resize(self.bytes.saturating_add(bytes))
    }

    pub fn shrink(&mut self, bytes: u64) {
        let bytes = bytes.min(self.bytes);
        self.budget.leased.fetch_sub(bytes, Relaxed);
        self.bytes -= bytes;
    }

    pub fn of(mut self, bytes: u64) -> Result<Self> {
        self.resize(bytes).map(|()| self)
    }

    /// Appends to a list whose room is leased.
    pub fn push<T>(&mut self, list: &mut Vec<T>, item: T) -> Result<()> {
        if list.len() == list.capacity() {
            let more = list.len().max(16);
            self.grow((more * size_of::<T>()) as u64)?;
            list.reserve_exact(more);
        }
        list.push(item);
        Ok(())
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.budget.leased.fetch_sub(self.bytes, Relaxed);
    }
}

/// What is left of one block's share of the budget. One thread spends it, so it needs no lock.
#[derive(Clone, Copy)]
pub struct Allowance(pub usize);

/// An open element takes as much memory in the models as so many bytes of text.
pub const LEVEL_WEIGHT: usize = 8;

impl Default for Allowance {
    fn default() -> Self {
        Allowance(usize::MAX)
    }
}

impl Allowance {
    #[inline]
    pub fn spend(&mut self, bytes: usize) -> Decoded<()> {
        *self = self.after(bytes)?;
        Ok(())
    }

    /// What is left while `bytes` more are in use.
    #[inline]
    pub fn after(self, bytes: usize) -> Decoded<Self> {
        self.0.checked_sub(bytes).map(Allowance).ok_or_else(|| Fault::LacksMemory(bytes - self.0))
    }
}
