//! A part is a range of blocks. It gives the matches whose start tag ends in it, and reads on to finish the last.

mod prolog;
mod start;

use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

use super::shortlist;
use crate::api::Options;
use crate::base::error::{Decoded, Error, Result};
use crate::format::wire::{Reader, put_number};
use crate::frame::fields::Vouched;
use crate::frame::index::{Frame, Index};
use crate::frame::reader::Address;
use crate::input::Origin;
use crate::xml::interest::Interest;
use prolog::Prolog;
pub use start::{Start, Witness};
use start::{Starts, frames_seem_apart, surely_followed};

const EVERY_BLOCK: Vouched = Vouched { followed: u64::MAX, in_first_root: u64::MAX };

/// What a query needs of all that lies before a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// The names of the open elements.
    Names,
    /// Their namespaces too.
    Namespaces,
    /// All that they hold, and the root's tag.
    Ancestors,
    All,
}

/// Gives the reach of a query in a document whose root has this name.
pub type Reaching<'a> = &'a dyn Fn(&[u8]) -> Reach;

/// How much of an input is read.
pub struct Scope {
    pub origin: Origin,
    pub blocks: Option<Range<u64>>,
    /// Where the input has been moved to.
    pub start: Option<Start>,
    pub witness: Option<Witness>,
    /// The first block of a frame that a later part takes for the start of a document.
    pub frame_ahead: Option<u64>,
}

fn move_to(input: &mut impl Seek, start: Option<Start>) -> Result<Option<Start>> {
    input.seek(SeekFrom::Start(start.as_ref().map_or(0, |start| start.address.at)))?;
    Ok(start)
}

impl Scope {
    /// All of an input that the user has asked for.
    pub fn all(options: &Options) -> Self {
        Scope { origin: options.origin(), blocks: None, start: None, witness: None, frame_ahead: None }
    }

    /// These `blocks`, read with no regard to any others. It moves `input`.
    pub fn of_range(
        input: &mut (impl Read + Seek),
        blocks: Range<u64>,
        reach: Reaching<'_>,
        options: &Options,
    ) -> Result<Self> {
        let mut start = None;
        if let Some(index) = Index::find(input, &options.reading.afresh())?
            && let Some(first) = index.address(blocks.start).filter(|first| first.number > 0)
            && index.frame_of(first.number).first_block == 0
            && let Some(prolog) = Prolog::read(input, Address::default(), options).unwrap_or_default()
        {
            let vouched = match index.frames[0].vouched {
                Some(vouched) => vouched,
                None => Vouched {
                    followed: surely_followed(input, &index, first.number, options).unwrap_or(0),
                    in_first_root: 0,
                },
            };
            start = Starts { frame: Address::default(), prolog: &prolog, reach: reach(&prolog.root), vouched, options }
                .latest(input, first)?;
        }
        Ok(Scope { blocks: Some(blocks), start: move_to(input, start)?, ..Scope::all(options) })
    }
}

/// A stretch of a compressed file that can be read by itself, from [`Table::parts`](crate::Table::parts).
///
/// It holds the document's prolog, so its reader fetches only its own bytes, and those that finish its last row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    first: Address,
    /// The first block of its frame.
    frame: Address,
    /// The block after its last, where that lies in the file, and the first block of that one's frame. All are `u64::MAX` in
    /// the last part.
    end: [u64; 3],
    vouched: Option<Vouched>,
    /// Whether it must watch for what the file's writer did not record.
    needs_witness: bool,
    /// None in a part that starts a frame.
    prolog: Option<Prolog>,
}

impl Part {
    /// Parts of about `bytes` original bytes each, unless one pass must do. There is none for blocks that cannot match.
    pub(crate) fn plan(
        input: &mut (impl Read + Seek),
        bytes: u64,
        reach: Reaching<'_>,
        interest: &Interest,
        options: &Options,
    ) -> Result<Option<Vec<Self>>> {
        let Some(index) = Index::find(input, &options.reading.afresh())? else { return Ok(None) };
        let passed = shortlist::passed(input, &index, interest, options, &options.reading.afresh())?.blocks;
        let passed_before = |number: u64| passed.partition_point(|&(own, _)| own < number) as u64;
        let are_passed =
            |blocks: Range<u64>| passed_before(blocks.end) - passed_before(blocks.start) == blocks.end - blocks.start;
        let count = index.ranges.len() as u64;
        if are_passed(0..count) {
            return Ok(Some(Vec::new()));
        }
        let (mut wanted, mut last_start) = (Vec::new(), 0);
        for (number, range) in (0..).zip(&index.ranges) {
            let is_passed = are_passed(number..number + 1);
            if number == 0
                || is_passed != are_passed(number - 1..number)
                || !is_passed && range.original.start - last_start >= bytes
            {
                last_start = range.original.start;
                wanted.extend(index.address(number));
            }
        }
        let (mut parts, mut may_split_frames) = (Vec::<Part>::new(), false);
        for firsts in
            wanted.chunk_by(|a, b| index.frame_of(a.number).first_block == index.frame_of(b.number).first_block)
        {
            let Frame { first_block, vouched, .. } = index.frame_of(firsts[0].number);
            let frame = index.address(first_block).unwrap_or_default();
            if first_block > 0 && !may_split_frames {
                break;
            }
            let prolog = if wanted.len() > 1 { Prolog::read(input, frame, options)? } else { None };
            let starts = prolog.as_ref().map(|prolog| Starts {
                frame,
                prolog,
                reach: reach(&prolog.root),
                vouched: vouched.unwrap_or(EVERY_BLOCK),
                options,
            });
            if first_block == 0 && firsts.len() < wanted.len() {
                may_split_frames = starts.as_ref().is_some_and(|starts| starts.reach != Reach::All)
                    && frames_seem_apart(input, &index, options)?;
            }
            // A witness can speak only for the first frame.
            let starts = starts.filter(|_| vouched.is_some() || first_block == 0);
            let bound = starts.map_or(0, |starts| starts.bound()).max(first_block + 1);
            for &first in firsts.iter().filter(|first| first.number < bound) {
                if let Some(before) = parts.last_mut() {
                    (before.end, before.needs_witness) =
                        ([first.number, first.at, first_block], vouched.is_none() && first != frame);
                }
                let prolog = prolog.clone().filter(|_| first != frame);
                parts.push(Part { first, frame, end: [u64::MAX; 3], vouched, needs_witness: false, prolog });
            }
        }
        let is_split = parts.len() > 1 || wanted.len() == 1;
        parts.retain(|part| !are_passed(part.first.number..part.end[0].min(count)));
        Ok(is_split.then_some(parts))
    }

    pub(crate) fn is_first(&self) -> bool {
        self.first.number == 0
    }

    /// Moves `input` to the latest block from which a query of this `reach` sees all that it needs.
    pub(crate) fn scope(
        &self,
        input: &mut (impl Read + Seek),
        reach: Reaching<'_>,
        options: &Options,
    ) -> Result<Scope> {
        let (&Part { first, frame, end: [end, _, frame_ahead], .. }, vouched) =
            (self, self.vouched.unwrap_or(EVERY_BLOCK));
        let start = match &self.prolog {
            Some(prolog) => {
                Starts { frame, prolog, reach: reach(&prolog.root), vouched, options }.latest(input, first)?
            }
            None => Start::of_frame(frame),
        };
        Ok(Scope {
            blocks: (!self.is_first() || end != u64::MAX).then_some(first.number..end),
            start: move_to(input, start)?,
            witness: self.needs_witness.then(Witness::default),
            frame_ahead: Some(frame_ahead),
            ..Scope::all(options)
        })
    }

    /// Where its blocks lie in the compressed file. The last part ends at `u64::MAX`.
    pub fn compressed(&self) -> Range<u64> {
        self.first.at..self.end[1]
    }

    /// Its bytes, to send to a worker that runs the same release.
    pub fn to_bytes(&self) -> Vec<u8> {
        let Vouched { followed, in_first_root } = self.vouched.unwrap_or_default();
        let addresses =
            [self.first, self.frame].into_iter().flat_map(|Address { number, at, offset }| [number, at, offset]);
        let mut out = vec![self.vouched.is_some().into(), self.needs_witness.into()];
        addresses.chain(self.end).chain([followed, in_first_root]).for_each(|number| put_number(&mut out, number));
        self.prolog.iter().for_each(|prolog| prolog.write(&mut out));
        out
    }

    /// Undoes [`to_bytes`](Self::to_bytes).
    ///
    /// # Errors
    /// [`Error::Invalid`] if the bytes are no part.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let read = |mut bytes: Reader<'_>| -> Decoded<Part> {
            let (is_vouched, needs_witness) = (bytes.size(1)? == 1, bytes.size(1)? == 1);
            let mut address = || -> Decoded<Address> {
                Ok(Address { number: bytes.number()?.min(u64::MAX - 2), at: bytes.number()?, offset: bytes.number()? })
            };
            let (first, frame) = (address()?, address()?);
            let end = [bytes.number()?, bytes.number()?, bytes.number()?];
            let vouched = Vouched { followed: bytes.number()?, in_first_root: bytes.number()? };
            let prolog = (!bytes.is_empty()).then(|| Prolog::from_bytes(&mut bytes)).transpose()?;
            Ok(Part { first, frame, end, vouched: is_vouched.then_some(vouched), needs_witness, prolog })
        };
        read(Reader(bytes)).map_err(|_| Error::invalid("these bytes are no part"))
    }
}
