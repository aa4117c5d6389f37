//! What a reader is given beside the file.

use std::sync::Arc;

use super::dictionaries::Dictionaries;
use crate::base::machine;
use crate::coder::meter::Progress;
use crate::mode::xmill::value::ValueCodec;

const USUAL_MEMORY: u64 = 1 << 30;

#[derive(Clone, Default)]
pub struct Reading {
    pub dictionaries: Dictionaries,
    pub codecs: Vec<Arc<dyn ValueCodec>>,
    pub progress: Option<Progress>,
    /// 0 is one for each core.
    pub threads: usize,
    pub memory: Option<u64>,
}

impl Reading {
    pub fn thread_count(&self) -> usize {
        if self.threads == 0 { machine::cores() } else { self.threads }
    }

    /// How many threads may run, if each takes so much `memory`.
    pub fn threads_for(&self, memory: u64) -> usize {
        match self.thread_count() {
            1 => 1,
            threads => threads.min(machine::jobs_that_fit(memory)),
        }
    }

    pub fn memory_bytes(&self) -> u64 {
        self.memory.unwrap_or(USUAL_MEMORY)
    }

    pub fn memory_limit(self, bytes: u64) -> Self {
        Reading { memory: Some(bytes), ..self }
    }
}
