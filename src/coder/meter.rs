//! Reports how far the work on a block has come.

use std::sync::{Arc, Mutex, PoisonError};

/// Is told of each further number of input bytes that are done.
pub type Progress = Arc<dyn Fn(u64) + Send + Sync>;

/// The slow coders report after so many bytes.
pub const STRETCH: usize = 32 << 10;

/// Shares a block's input bytes out over the bytes that its coders take. Its clones count together.
#[derive(Clone, Default)]
pub struct Meter {
    shared: Option<Arc<Shared>>,
    /// A trial's work brings the block no further. It is reported as nothing, so that a listener can still end it.
    is_of_trial: bool,
}

struct Shared {
    progress: Progress,
    left: Mutex<Left>,
}

struct Left {
    input: u64,
    work: u64,
}

impl Meter {
    pub fn new(progress: Option<Progress>, input: usize, work: usize) -> Self {
        let left = Mutex::new(Left { input: input as u64, work: work as u64 });
        Meter { shared: progress.map(|progress| Arc::new(Shared { progress, left })), is_of_trial: false }
    }

    pub fn of_trial(&self) -> Self {
        Meter { is_of_trial: true, ..self.clone() }
    }

    /// `change` gives how many input bytes it has taken off.
    fn report(&self, change: impl FnOnce(&mut Left) -> u64) {
        let Some(shared) = &self.shared else { return };
        let done =
            if self.is_of_trial { 0 } else { change(&mut shared.left.lock().unwrap_or_else(PoisonError::into_inner)) };
        (shared.progress)(done);
    }

    /// Corrects how many bytes the coders have yet to take.
    pub fn expect(&self, work: usize) {
        self.report(|left| {
            left.work = work as u64;
            0
        });
    }

    #[inline(never)]
    pub fn advance(&self, work: usize) {
        self.report(|left| {
            let work = left.work.min(work as u64);
            let part = (left.input * work).checked_div(left.work).unwrap_or(0);
            (left.input, left.work) = (left.input - part, left.work - work);
            part
        });
    }

    pub fn finish(&mut self) {
        self.report(|left| std::mem::take(&mut left.input));
        self.shared = None;
    }
}
