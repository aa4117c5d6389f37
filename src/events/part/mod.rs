//! A part is a range of blocks. It gives the matches whose start tag ends in it, and reads on to finish the last.

mod prolog;
mod start;

use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::PathBuf;

use crate::api::Options;
use crate::base::error::{Decoded, Error, Result};
use crate::format::wire::{Reader, put_number};
use crate::frame::fields::Vouched;
use crate::frame::index::Index;
use crate::frame::reader::BlockReader;
use prolog::Prolog;
use start::{Address, Starts, surely_followed};
pub use start::{Start, Witness};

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

/// How much of an input is read. The default is all of one that the user has asked for.
#[derive(Default)]
pub struct Scope {
    /// Its name, if it was only met in a folder.
    pub promise: Option<String>,
    /// Where it can be opened again.
    pub path: Option<PathBuf>,
    pub blocks: Option<Range<u64>>,
    /// Where the input has been moved to.
    pub start: Option<Start>,
    pub witness: Option<Witness>,
}

/// That of input which is one frame.
fn index(input: &mut (impl Read + Seek), options: &Options) -> Result<Option<Index>> {
    input.rewind()?;
    Ok(match BlockReader::new(&mut *input).peek_header() {
        Ok((header, length)) if header.last => {
            let is_all = input.seek(SeekFrom::End(0))? == length as u64;
            is_all.then(|| Index::of_one_block(header.size, length))
        }
        Ok(_) => Index::stored(input, options.reading.memory_bytes()),
        Err(Error::Io(error)) => return Err(Error::Io(error)),
        Err(_) => None,
    })
}

fn move_to(input: &mut impl Seek, start: Option<Start>) -> Result<Option<Start>> {
    input.seek(SeekFrom::Start(start.as_ref().map_or(0, |start| start.address.at)))?;
    Ok(start)
}

impl Scope {
    /// These `blocks`, read with no regard to any others. It moves `input`.
    pub fn of_range(
        input: &mut (impl Read + Seek),
        blocks: Range<u64>,
        reach: Reaching<'_>,
        options: &Options,
    ) -> Result<Self> {
        let mut start = None;
        if let Some(index) = index(input, options)?
            && let Some(first) = Address::of(blocks.start, &index).filter(|first| first.number > 0)
            && let Some(prolog) = Prolog::read(input, options).unwrap_or_default()
        {
            let vouched = match index.vouched {
                Some(vouched) => vouched,
                None => Vouched {
                    followed: surely_followed(input, &index, first.number, options).unwrap_or(0),
                    in_first_root: 0,
                },
            };
            start = Starts { prolog: &prolog, reach: reach(&prolog.root), vouched, options }.latest(input, first)?;
        }
        Ok(Scope { blocks: Some(blocks), start: move_to(input, start)?, ..Scope::default() })
    }
}

/// A stretch of a compressed file that can be read by itself, from [`Table::parts`](crate::Table::parts).
///
/// It holds the document's prolog, so its reader fetches only its own bytes, and those that finish its last row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    first: Address,
    /// The block after its last, and where that lies in the file. Both are `u64::MAX` in the last part.
    end: (u64, u64),
    vouched: Option<Vouched>,
    /// None in the first part.
    prolog: Option<Prolog>,
}

impl Part {
    /// Parts of about `bytes` original bytes each, unless one pass must do.
    pub(crate) fn plan(
        input: &mut (impl Read + Seek),
        bytes: u64,
        reach: Reaching<'_>,
        options: &Options,
    ) -> Result<Option<Vec<Self>>> {
        let Some(index) = index(input, options)? else { return Ok(None) };
        let mut firsts: Vec<Address> = Vec::new();
        for address in (0..).map_while(|number| Address::of(number, &index)) {
            firsts.extend(firsts.last().is_none_or(|last| address.offset - last.offset >= bytes).then_some(address));
        }
        let mut prolog = None;
        if firsts.len() > 1 {
            prolog = Prolog::read(input, options)?;
            let vouched = index.vouched.unwrap_or(EVERY_BLOCK);
            let bound = prolog
                .as_ref()
                .map_or(0, |prolog| Starts { prolog, reach: reach(&prolog.root), vouched, options }.bound());
            firsts.retain(|first| first.number < bound);
            if firsts.len() <= 1 {
                return Ok(None);
            }
        }
        let ends = firsts.iter().skip(1).map(|next| (next.number, next.at)).chain([(u64::MAX, u64::MAX)]);
        let part = |(&first, end): (&Address, _)| Part {
            first,
            end,
            vouched: index.vouched,
            prolog: prolog.clone().filter(|_| first.number > 0),
        };
        Ok(Some(firsts.iter().zip(ends).map(part).collect()))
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
        let (vouched, is_last) = (self.vouched.unwrap_or(EVERY_BLOCK), self.end.0 == u64::MAX);
        let latest =
            |prolog: &Prolog| Starts { prolog, reach: reach(&prolog.root), vouched, options }.latest(input, self.first);
        let start = self.prolog.as_ref().map(latest).transpose()?.flatten();
        Ok(Scope {
            promise: None,
            path: None,
            blocks: (!self.is_first() || !is_last).then_some(self.first.number..self.end.0),
            start: move_to(input, start)?,
            witness: (self.vouched.is_none() && !is_last).then(Witness::default),
        })
    }

    /// Where its blocks lie in the compressed file. The last part ends at `u64::MAX`.
    pub fn compressed(&self) -> Range<u64> {
        self.first.at..self.end.1
    }

    /// Its bytes, to send to a worker that runs the same release.
    pub fn to_bytes(&self) -> Vec<u8> {
        let (Address { number, at, offset }, vouched) = (self.first, self.vouched.unwrap_or_default());
        let mut out = vec![self.vouched.is_some().into()];
        for number in [number, at, offset, self.end.0, self.end.1, vouched.followed, vouched.in_first_root] {
            put_number(&mut out, number);
        }
        self.prolog.iter().for_each(|prolog| prolog.write(&mut out));
        out
    }

    /// Undoes [`to_bytes`](Self::to_bytes).
    ///
    /// # Errors
    /// [`Error::Invalid`] if the bytes are no part.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let read = |mut bytes: Reader<'_>| -> Decoded<Part> {
            let is_vouched = bytes.size(1)? == 1;
            let first =
                Address { number: bytes.number()?.min(u64::MAX - 1), at: bytes.number()?, offset: bytes.number()? };
            let (end, vouched) = (
                (bytes.number()?, bytes.number()?),
                Vouched { followed: bytes.number()?, in_first_root: bytes.number()? },
            );
            let prolog = (!bytes.is_empty()).then(|| Prolog::from_bytes(&mut bytes)).transpose()?;
            Ok(Part { first, end, vouched: is_vouched.then_some(vouched), prolog })
        };
        read(Reader(bytes)).map_err(|_| Error::invalid("these bytes are no part"))
    }
}
