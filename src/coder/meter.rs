//! Reports how far the work on a block has come.

use std::sync::Arc;

/// Is told of each further number of input bytes that are done.
pub type Progress = Arc<dyn Fn(u64) + Send + Sync>;

/// The slow coders report after so many bytes.
pub const STRETCH: usize = 32 << 10;

/// Shares a block's input bytes out over the bytes that its coders take.
#[derive(Default)]
pub struct Meter {
    progress: Option<Progress>,
    unreported: u64,
    work_left: u64,
}

impl Meter {
    pub fn new(progress: Option<Progress>, input: usize, work: usize) -> Self {
        Meter { progress, unreported: input as u64, work_left: work as u64 }
    }

    /// Corrects how many bytes the coders have yet to take.
    pub fn expect(&mut self, work: usize) {
        self.work_left = work as u64;
    }

    pub fn advance(&mut self, work: usize) {
        let Some(progress) = &self.progress else { return };
        let work = self.work_left.min(work as u64);
        let part = (self.unreported * work).checked_div(self.work_left).unwrap_or(0);
        (self.unreported, self.work_left) = (self.unreported - part, self.work_left - work);
        progress(part);
    }

    pub fn finish(&mut self) {
        if let Some(progress) = self.progress.take() {
            progress(self.unreported);
        }
    }
}
