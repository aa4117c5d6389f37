//! Block sorting of marked text, with its line wraps and indentation coded apart.
//!
//! ```text
//! coded = gaps:string sorted(folded text)
//! ```

use std::borrow::Cow;
use std::io;
use std::sync::Arc;

use super::job::{Job, Tuning};
use super::layout::{self, Folder, Gaps};
use super::range::{RangeDecoder, RangeEncoder};
use super::sort;
use super::tokens::vocabulary::Purpose;
use super::toolkit::Toolkit;
use crate::base::error::Decoded;
use crate::format::marked::STOP;
use crate::format::wire::{Reader, put_string};

pub fn encode(marked: Cow<'_, [u8]>, tuning: Tuning, toolkit: &Toolkit<'_>) -> io::Result<Vec<u8>> {
    let (Toolkit { knowledge, scratch }, mut marked, mut folder) = (toolkit, marked.into_owned(), Folder::default());
    folder.folded.reserve(marked.len() + 1);
    marked.push(STOP);
    folder.fold(&marked);
    folder.folded.pop();
    // Each side lets go of the texts once it is done with them, since sorting needs their room.
    let folded = Arc::new(folder.folded);
    let walked = folded.clone();
    let walk = move || {
        let (mut channel, mut gaps) = (RangeEncoder::new(), Gaps::default());
        gaps.start(knowledge);
        let walked = layout::walk(&mut channel, &mut gaps, &walked, &marked, usize::MAX);
        debug_assert!(walked.is_ok(), "modes write only sound marked text");
        channel.finish()
    };
    let sort = move || {
        let (tokens, size) = ((tuning.tokenizer)(&folded, Purpose::Sorting, scratch), folded.len());
        drop(folded);
        sort::encode_tokens(tokens, size, scratch)
    };
    let ((gaps, sorted), mut coded) = (scratch.crew.join(walk, sort), Vec::new());
    put_string(&mut coded, &gaps);
    coded.extend(sorted?);
    Ok(coded)
}

pub fn decode(coded: &[u8], Toolkit { knowledge, scratch }: &mut Toolkit<'_>, limit: usize) -> Decoded<Vec<u8>> {
    let mut coded = Reader(coded);
    let mut channel = RangeDecoder::new(coded.string()?);
    let folded = sort::decode(Job { bytes: coded.0, size: 0, scratch }, limit)?;
    scratch.gaps.start(knowledge);
    layout::walk(&mut channel, &mut scratch.gaps, &folded, &[], limit)
}
