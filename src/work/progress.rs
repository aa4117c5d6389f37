//! Tells a caller how far the work has come, and lets it cancel. Cancelling is an error like any other.

use std::io;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::threads::lock;
use crate::base::error::{Error, Fault};

#[derive(Debug)]
pub struct Cancelled;

/// Whether the work may go on.
pub type Going<T = ()> = Result<T, Cancelled>;

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Error::Cancelled
    }
}

impl From<Cancelled> for io::Error {
    fn from(_: Cancelled) -> Self {
        Error::Cancelled.into()
    }
}

impl From<Cancelled> for Fault {
    fn from(_: Cancelled) -> Self {
        Fault::Cancelled
    }
}

pub fn going(answer: ControlFlow<()>) -> Going {
    answer.continue_value().ok_or(Cancelled)
}

/// The caller's listener, if there is one.
#[derive(Clone, Default)]
pub struct Progress(Option<Arc<dyn Fn(u64) -> ControlFlow<()> + Send + Sync>>);

impl Progress {
    pub fn new(listener: impl Fn(u64) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Progress(Some(Arc::new(listener)))
    }

    fn report(&self, bytes: u64) -> Going {
        self.0.as_ref().map_or(Ok(()), |listener| going(listener(bytes)))
    }

    /// Only asks whether to go on.
    pub fn check(&self) -> Going {
        self.report(0)
    }

    /// For a second pass over the same bytes, which can be cancelled but brings the work no further.
    pub fn uncounted(&self) -> Self {
        self.0.clone().map_or_else(Progress::default, |listener| Progress::new(move |_| listener(0)))
    }
}

/// The slow coders report after this many bytes.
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
    is_cancelled: AtomicBool,
}

struct Left {
    input: u64,
    work: u64,
}

impl Meter {
    pub fn new(progress: &Progress, input: usize, work: usize) -> Self {
        let left = Mutex::new(Left { input: input as u64, work: work as u64 });
        let shared = || Arc::new(Shared { progress: progress.clone(), left, is_cancelled: false.into() });
        Meter { shared: progress.0.is_some().then(shared), is_of_trial: false }
    }

    pub fn of_trial(&self) -> Self {
        Meter { is_of_trial: true, ..self.clone() }
    }

    /// Once cancelled, the block stays so. An encoder may therefore just stop: what it leaves is never written.
    pub fn check(&self) -> Going {
        if self.shared.as_ref().is_some_and(|shared| shared.is_cancelled.load(Relaxed)) {
            Err(Cancelled)
        } else {
            Ok(())
        }
    }

    /// `change` gives how many input bytes it has taken off.
    fn report(&self, change: impl FnOnce(&mut Left) -> u64) -> Going {
        let Some(shared) = &self.shared else { return Ok(()) };
        self.check()?;
        let done = if self.is_of_trial { 0 } else { change(&mut lock(&shared.left)) };
        shared.progress.report(done).inspect_err(|_| shared.is_cancelled.store(true, Relaxed))
    }

    /// Corrects how many bytes the coders have yet to take.
    pub fn expect(&self, work: usize) -> Going {
        self.report(|left| {
            left.work = work as u64;
            0
        })
    }

    #[inline(never)]
    pub fn advance(&self, work: usize) -> Going {
        self.report(|left| {
            let work = left.work.min(work as u64);
            let part = (left.input * work).checked_div(left.work).unwrap_or(0);
            (left.input, left.work) = (left.input - part, left.work - work);
            part
        })
    }

    pub fn finish(&mut self) -> Going {
        std::mem::take(self).report(|left| std::mem::take(&mut left.input))
    }
}
