//! What the command's `main` and the Python package need. It is no part of the API, and changes at will.

#[cfg(feature = "parquet")]
pub mod tables;

use std::path::PathBuf;
use std::sync::Arc;

use crate::api::Options;
use crate::archive::picks::Picks;
use crate::base::error::{Error, Result};
use crate::base::signature::Signature;
pub use crate::cli::{Allocator, exit_for_lack_of_memory, main};
use crate::dictionary::Dictionary;
use crate::events::input::Promise;
use crate::frame::header::MAGIC;
use crate::train::Trainer;
use crate::train::sources::read_samples;

/// Has `listener` called often, on every thread that works with these options. It may wait, or unwind.
pub fn listen(mut options: Options, listener: impl Fn() + Send + Sync + 'static) -> Options {
    options.reading.progress = Some(Arc::new(move |_| listener()));
    options
}

/// Has queries read only the members of archives that match these `globs`, or all if there are none.
pub fn with_members(options: Options, globs: &[String]) -> Options {
    Options { picks: Picks::of(globs), ..options }
}

/// Says that a query's input is all of the file at `path`, so that an archive need not be copied.
pub fn of_file(options: Options, path: PathBuf) -> Options {
    Options { input_path: Some(path), ..options }
}

/// Adds a `sample`, or what it holds if it is compressed or an archive.
pub fn add_samples(trainer: &mut Trainer, sample: &[u8]) -> Result<()> {
    if Signature::of(sample).is_none() && !sample.starts_with(&MAGIC) {
        trainer.add_sample(sample);
        return Ok(());
    }
    let unread = read_samples(sample, Promise::Xml, None, &Options::new(), &mut |piece| trainer.add_sample(&piece))?;
    unread.map_or(Ok(()), |cause| Err(Error::Incomplete { cause }))
}

/// Trains with such a `listener`.
pub fn train(trainer: Trainer, listener: impl Fn()) -> Result<Dictionary> {
    Ok(trainer.train_and_report(&mut |_| listener())?.0)
}
