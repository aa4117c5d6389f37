//! What a reader is given beside the file.

use std::sync::Arc;

use super::copied::base::Bases;
use super::dictionaries::Dictionaries;
use crate::mode::xmill::value::ValueCodec;
use crate::work::memory::Budget;
use crate::work::progress::Progress;
use crate::work::threads::Threads;

/// Says what a file is that starts with these bytes, and is not ours.
pub type Describe = fn(&[u8]) -> &'static str;

#[derive(Clone, Default)]
pub struct Reading {
    pub dictionaries: Dictionaries,
    pub bases: Option<Arc<dyn Bases>>,
    pub codecs: Vec<Arc<dyn ValueCodec>>,
    pub progress: Progress,
    pub threads: Threads,
    pub budget: Budget,
    /// Whether several readers work for one result, and so draw on this very budget.
    pub shares_budget: bool,
    /// The most that one block may take, while others are at work too.
    pub share: Option<u64>,
    pub describe: Option<Describe>,
}

impl Reading {
    /// For a new reader, which has all of the limit to itself, unless it `shares_budget`.
    pub fn afresh(&self) -> Self {
        let budget = if self.shares_budget { self.budget.clone() } else { Budget::of(self.budget.limit()) };
        Reading { budget, ..self.clone() }
    }

    /// The memory that decoding one block may take.
    pub fn room(&self) -> u64 {
        self.share.unwrap_or_else(|| self.budget.available())
    }

    pub fn with_share(&self, bytes: u64) -> Self {
        Reading { share: Some(bytes), ..self.clone() }
    }

    /// For bytes that are read a second time.
    pub fn uncounted(&self) -> Self {
        Reading { progress: self.progress.uncounted(), ..self.clone() }
    }
}
