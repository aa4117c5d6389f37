//! Turns the bytes between a block's pieces into the codes of its skeleton.

use std::ops::Range;

use memchr::memmem;

use crate::format::zip::{END_MAGIC, END_SIZE, ENTRY_MAGIC, ENTRY_SIZE};
use crate::frame::unzipped::skeleton::{
    ECHO, ENTRY, ESCAPE, GZIP_END, LAST_SIZES, LOCAL, MEASURED_ECHO, NAME, NEXT_SIZES, PIECE, PLACE, PLACE_IN_ENTRY,
    Skeleton,
};

/// What may follow a member's data, and how much else is worth a piece.
const LONGEST_DESCRIPTOR: usize = 24;
const LEAST_FILLER: usize = 256;

/// What lies in a `gap` between members and is no part of a zip's headers, such as a stub or the rest of a tar.
pub fn fillers(bytes: &[u8], gap: Range<usize>) -> Vec<Range<usize>> {
    let find = |from: usize, magic: &[u8]| Some(from + memmem::find(bytes.get(from..gap.end)?, magic)?);
    let (mut fillers, mut start) = (Vec::new(), gap.start + if gap.start > 0 { LONGEST_DESCRIPTOR } else { 0 });
    while start + LEAST_FILLER <= gap.end {
        let directory = find(start.saturating_sub(LONGEST_DESCRIPTOR).max(gap.start), &ENTRY_MAGIC).unwrap_or(gap.end);
        fillers.extend(Some(start..directory).filter(|filler| filler.len() >= LEAST_FILLER));
        start = find(directory, &END_MAGIC).map_or(gap.end, |end| end + END_SIZE).max(start + 1);
    }
    fillers
}

/// `skeleton` has been told of the `pieces`.
pub fn codes(bytes: &[u8], pieces: impl Iterator<Item = Range<usize>>, mut skeleton: Skeleton) -> Vec<u8> {
    let (mut out, mut pieces, mut at) = (Vec::new(), pieces.peekable(), 0);
    // The latest code that starts a header or ends a piece, and where it does.
    let mut anchor = (ESCAPE, 0);
    while at < bytes.len() {
        if let Some(piece) = pieces.next_if(|piece| piece.start == at) {
            out.push(PIECE);
            skeleton.pass(PIECE, at);
            (at, anchor) = (piece.end, (PIECE, piece.end));
            continue;
        }
        let likely: &[u8] = match (anchor.0, at - anchor.1) {
            (LOCAL, 14) => &[NEXT_SIZES],
            (PIECE, 0 | 4) => &[LAST_SIZES, GZIP_END, LOCAL, ENTRY],
            (ENTRY, 6) => &[ECHO, MEASURED_ECHO],
            (ENTRY, PLACE_IN_ENTRY) => &[PLACE],
            (ENTRY, ENTRY_SIZE) => &[NAME],
            _ if bytes[at..].starts_with(b"PK") => &[LOCAL, ENTRY],
            _ => &[],
        };
        let (before, ahead) = bytes[..pieces.peek().map_or(bytes.len(), |piece| piece.start)].split_at(at);
        let fits = |&code: &u8| {
            skeleton
                .bytes_of(code, before)
                .filter(|own| !own.is_empty() && ahead.starts_with(own))
                .map(|own| (code, own))
        };
        match likely.iter().find_map(fits) {
            Some((code, own)) => {
                out.push(code);
                skeleton.pass(code, at);
                anchor = if matches!(code, LOCAL | ENTRY) { (code, at) } else { anchor };
                at += own.len();
            }
            None => {
                out.extend((ESCAPE..=NAME).contains(&bytes[at]).then_some(ESCAPE));
                out.push(bytes[at]);
                at += 1;
            }
        }
    }
    out
}
