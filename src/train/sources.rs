//! Finds the samples in an input, which may be compressed, or an archive of them.

use std::io::{self, Read};

use super::LONGEST_SAMPLE;
use crate::api::Options;
use crate::base::error::Result;
use crate::events::warnings::Warnings;
use crate::input::Origin;
use crate::input::documents::Documents;

fn take_pieces(input: &mut dyn Read, take: &mut dyn FnMut(Vec<u8>)) -> io::Result<()> {
    loop {
        let mut piece = Vec::new();
        if input.take(LONGEST_SAMPLE as u64).read_to_end(&mut piece)? == 0 {
            return Ok(());
        }
        take(piece);
    }
}

/// Calls `take` with what `input` holds, or with each XML member of it, a piece at a time.
pub fn read_samples(input: impl Read, origin: Origin, options: &Options, take: &mut dyn FnMut(Vec<u8>)) -> Result<()> {
    let (mut documents, mut warnings) =
        (Documents::new(input, origin, &options.picks, &options.reading), Warnings::default());
    documents.takes_anything = true;
    while documents.next(&mut warnings)?.is_some() {
        if let Err(error) = take_pieces(&mut documents.stack.top(), take) {
            documents.fail(error.into(), &mut warnings)?;
        }
    }
    warnings.take_unread().map_or(Ok(()), |cause| Err(crate::base::error::Error::Incomplete { cause }))
}
