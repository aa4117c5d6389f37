//! The memory that decoding one block may still take. Whatever grows with a block's content asks here first.

use crate::base::error::{Decoded, Fault};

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
