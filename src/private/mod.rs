//! What the command's `main` and the Python package need. It is no part of the API, and changes at will.

#[cfg(feature = "parquet")]
pub mod tables;

use std::sync::Arc;

use crate::api::Options;
use crate::base::error::Result;
pub use crate::cli::{Allocator, exit_for_lack_of_memory, main};
use crate::dictionary::Dictionary;
use crate::train::Trainer;

/// Has `listener` called often, on every thread that works with these options. It may wait, or unwind.
pub fn listen(mut options: Options, listener: impl Fn() + Send + Sync + 'static) -> Options {
    options.reading.progress = Some(Arc::new(move |_| listener()));
    options
}

/// Trains with such a `listener`.
pub fn train(trainer: Trainer, listener: impl Fn()) -> Result<Dictionary> {
    Ok(trainer.train_and_report(&mut |_| listener())?.0)
}
