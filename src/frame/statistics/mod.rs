//! What a query can know of a block without reading it. Sections of the index hold this. `docs/format.md` gives the layout.

pub mod column;
pub mod filter;

use std::io;

use super::block::Block;
use crate::base::error::{Decoded, Fault, require};
use crate::coder::spares::Spares;
use crate::coder::{unzstd, zstd};
use crate::format::ids::section_kind;
use crate::format::wire::{Reader, put_number, put_size, put_string};
use crate::xml::charset::Transcoding;
use crate::xml::sieve::{Bits, Clue, Sieve};
use column::Column;

/// The most that the entries of one section take, without their filters.
pub const LONGEST_ENTRIES: usize = 4 << 20;
const WINDOW_LOG: u32 = 22;
const ZSTD_LEVEL: i32 = 9;
const UNSOUND: Fault = Fault::Damaged("its statistics are unsound");

/// Names, each with a space after it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Names(pub Vec<u8>);

impl Names {
    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.0.split(|&byte| byte == b' ').filter(|name| !name.is_empty())
    }
}

impl<'a> FromIterator<&'a [u8]> for Names {
    fn from_iter<T: IntoIterator<Item = &'a [u8]>>(names: T) -> Self {
        Names(names.into_iter().flat_map(|name| name.iter().chain(b" ")).copied().collect())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Statistics {
    /// How its text was read.
    pub transcoding: Transcoding,
    /// The least XML that leaves a parser as the block does: the prolog, and the tags of elements that lie in other blocks too.
    pub stand_in: Vec<u8>,
    /// The elements that are open at its start, and at its end.
    pub open: [Names; 2],
    /// Those that start in it, unless they are too many to list.
    pub elements: Option<Names>,
    pub columns: Vec<Column>,
}

impl Statistics {
    fn may_hold(&self, clue: &Clue) -> bool {
        // The text of an element may lie in any of its blocks, but no column covers one that is open at the end of the first.
        self.elements.as_ref().is_none_or(|names| names.iter().any(|name| clue.element.matches(name)))
            && clue.tests.iter().all(|test| {
                self.columns
                    .iter()
                    .filter(|column| column.covers(clue, test))
                    .all(|column| column.may_pass(&test.check))
            })
    }

    /// The clues that an element may be which starts in the block.
    pub fn possible_clues(&self, sieve: &Sieve) -> Bits {
        sieve.clues_where(|clue| self.may_hold(clue))
    }

    fn write(&self, out: &mut Vec<u8>, filters: &mut Vec<u8>) {
        out.extend([1 + u8::from(self.elements.is_some()), self.transcoding.to_byte()]);
        put_string(out, &self.stand_in);
        self.open.iter().chain(&self.elements).for_each(|names| put_string(out, &names.0));
        put_size(out, self.columns.len());
        self.columns.iter().for_each(|column| column.write(out, filters));
    }

    fn read(bytes: &mut Reader<'_>, filters: &mut Reader<'_>) -> Decoded<Option<Self>> {
        let form @ 1.. = bytes.size(2)? else { return Ok(None) };
        let (transcoding, stand_in) = (Transcoding::from_byte(bytes.byte()?).ok_or(UNSOUND)?, bytes.string()?.into());
        let mut names = || bytes.string().map(|names| Names(names.into()));
        let (open, elements) = ([names()?, names()?], (form == 2).then(names).transpose()?);
        let columns = (0..bytes.size(MOST_COLUMNS)?).map(|_| Column::read(bytes, filters)).collect::<Decoded<_>>()?;
        Ok(Some(Statistics { transcoding, stand_in, open, elements, columns }))
    }
}

pub const MOST_COLUMNS: usize = 128;

/// The entries of some blocks in a row.
#[derive(Default)]
pub struct Section {
    /// The number of the first in its frame.
    pub first: u64,
    pub entries: Vec<u8>,
    pub filters: Vec<u8>,
}

impl Section {
    pub fn add(&mut self, statistics: Option<&Statistics>) {
        match statistics {
            Some(statistics) => statistics.write(&mut self.entries, &mut self.filters),
            None => self.entries.push(0),
        }
    }

    pub fn payload(&self) -> io::Result<Vec<u8>> {
        let mut payload = Vec::new();
        [section_kind::STATISTICS, self.first].into_iter().for_each(|number| put_number(&mut payload, number));
        put_string(&mut payload, &zstd(&self.entries, ZSTD_LEVEL, WINDOW_LOG, &Spares::default())?);
        payload.extend_from_slice(&self.filters);
        Ok(payload)
    }

    /// Gives nothing for a section of another kind.
    pub fn read(block: &Block) -> Decoded<Option<Self>> {
        let mut payload = Reader(block.payload());
        if !block.header.is_index() || block.header.last || payload.number()? != section_kind::STATISTICS {
            return Ok(None);
        }
        let (first, entries) =
            (payload.number()?, unzstd(payload.string()?, LONGEST_ENTRIES, WINDOW_LOG, &Spares::default())?);
        require(entries.len() <= LONGEST_ENTRIES, UNSOUND)?;
        Ok(Some(Section { first, entries, filters: payload.0.into() }))
    }

    /// Those of each block, of which some may have none.
    pub fn blocks(&self) -> impl Iterator<Item = Decoded<Option<Statistics>>> {
        let (mut entries, mut filters) = (Reader(&self.entries), Reader(&self.filters));
        std::iter::from_fn(move || {
            (!entries.is_empty()).then(|| Statistics::read(&mut entries, &mut filters).inspect_err(|_| entries.0 = &[]))
        })
    }
}
