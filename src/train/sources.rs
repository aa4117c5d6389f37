//! Finds the samples in an input, which may be compressed, or an archive of them.

use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;

use super::LONGEST_SAMPLE;
use crate::api::Options;
use crate::api::unwrapped::unwrapped;
use crate::base::error::Result;
use crate::base::signature::Signature;
use crate::base::tar;
use crate::events::input::{Inputs, Promise};
use crate::events::warnings::Warnings;
use crate::xml::interest::Interest;

fn take_pieces(input: &mut dyn Read, take: &mut dyn FnMut(Vec<u8>)) -> io::Result<()> {
    loop {
        let mut piece = Vec::new();
        if input.take(LONGEST_SAMPLE as u64).read_to_end(&mut piece)? == 0 {
            return Ok(());
        }
        take(piece);
    }
}

/// Calls `take` with what `input` holds, or with each XML member of it, a piece at a time. Gives what could not be read.
pub fn read_samples(
    input: impl Read,
    promise: Promise,
    path: Option<PathBuf>,
    options: &Options,
    take: &mut dyn FnMut(Vec<u8>),
) -> Result<Option<String>> {
    let (mut input, is_wrapped) = unwrapped(input, options)?;
    let is_archive =
        matches!(Signature::of(input.peek(tar::RECORD)?), Some(Signature::Tar | Signature::Zip | Signature::SevenZip));
    if options.picks.takes_all() && !is_archive {
        return Ok(take_pieces(&mut input, take).map(|()| None)?);
    }
    let mut inputs = Inputs::new(Box::new(input) as Box<dyn Read>, promise, path.filter(|_| !is_wrapped), options);
    let (interest, mut warnings) = (Arc::new(Interest::everything()), Warnings::default());
    while inputs.next(&interest, &mut warnings)?.is_some() {
        if let Err(error) = take_pieces(inputs.top(), take) {
            inputs.fail(error.into(), &mut warnings)?;
        }
    }
    Ok(warnings.take_unread())
}
