//! A file of ours that is read by its index, so that what is passed over is not decoded.

use std::io::{self, Read};
use std::sync::Arc;

use super::seekable::{Seekable, Store};
use crate::base::error::Result;
use crate::frame::Reading;
use crate::frame::block::Block;
use crate::frame::index::Index;
use crate::frame::listing::{Listing, Member};
use crate::frame::reader::{Address, BlockReader};
use crate::frame::seek::Seeker;

/// What the file decodes to.
struct Original {
    file: Seekable,
    seeker: Seeker,
    reading: Reading,
    /// A reader that keeps going back, as in a zip whose directory is in another order, would take quadratic time.
    copy: Option<Seekable>,
}

impl Store for Original {
    fn read_at(&mut self, position: u64, until: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let index = &self.seeker.index;
        if self.copy.is_none() && self.seeker.decoded / 3 > index.size() {
            self.seeker = Seeker::new(Arc::clone(index), &self.reading);
            let mut all = original(&self.file, &self.seeker.index, &self.reading.uncounted());
            self.copy = Some(Seekable::copy_of(&mut all, &self.reading.budget)?);
        }
        match &mut self.copy {
            Some(copy) => copy.read_at(position, until, buffer),
            None => Ok(self.seeker.read_at(&mut self.file, position, until, buffer)?),
        }
    }
}

fn original(file: &Seekable, index: &Arc<Index>, reading: &Reading) -> Seekable {
    let mut seeker = Seeker::new(Arc::clone(index), reading);
    seeker.guesses_ahead = true;
    Seekable::new(Original { file: file.clone(), seeker, reading: reading.clone(), copy: None }, index.size())
}

/// What the index says comes next in a tar.
pub enum Listed {
    Member(Member),
    End,
    Unknown,
}

pub struct Indexed {
    file: Seekable,
    index: Arc<Index>,
    original: Seekable,
    reading: Reading,
    pub position: u64,
    /// Reading ends here, unless it `runs_on`, as it must in the middle of a tar.
    frame_end: u64,
    pub runs_on: bool,
    /// The end of the member at hand.
    wanted_until: u64,
    /// The latest listing, and the next section and block to look for another in.
    listing: Option<Listing>,
    next_section: usize,
    next_roster: u64,
    /// The names that may be wanted, if hashes can tell.
    names: Option<Vec<Vec<u8>>>,
}

impl Indexed {
    pub fn open(mut file: Seekable, names: Option<Vec<Vec<u8>>>, reading: &Reading) -> Result<Option<Self>> {
        let Some(index) = Index::find(&mut file, reading)?.map(Arc::new) else { return Ok(None) };
        Ok(Some(Indexed {
            original: original(&file, &index, reading),
            frame_end: index.frame_end(0),
            file,
            index,
            reading: reading.clone(),
            position: 0,
            runs_on: false,
            wanted_until: 0,
            listing: None,
            next_section: 0,
            next_roster: 0,
            names,
        }))
    }

    /// The rest of the frame, from so many bytes `back`.
    pub fn rest_of_frame(&self, back: usize) -> Seekable {
        let start = self.position - back as u64;
        self.original.slice(start, self.frame_end.saturating_sub(start))
    }

    /// Stops at the end of the frame that it is in now.
    pub fn keep_to_frame(&mut self) {
        if std::mem::take(&mut self.runs_on) {
            self.frame_end = self.index.frame_end(self.position.saturating_sub(1)).max(self.frame_end);
        }
    }

    /// Says whether there is one.
    pub fn next_frame(&mut self) -> bool {
        self.keep_to_frame();
        (self.position, self.frame_end) = (self.frame_end, self.index.frame_end(self.frame_end));
        self.position < self.frame_end
    }

    fn reader_at(&mut self, address: Address) -> Option<BlockReader> {
        let mut reader = BlockReader::frugal(&self.reading);
        reader.jump(&mut self.file, address).ok().map(|()| reader)
    }

    fn section(&mut self, address: Address) -> Option<Block> {
        self.reader_at(address)?.peek_block(&mut self.file).ok().filter(|block| block.header.is_index())
    }

    /// The next roster of release 1.2, which reaches up to the one after it. Each block's header has to be read for that.
    fn roster(&mut self) -> Option<Listing> {
        let mut found: Option<Listing> = None;
        while let Some(address) = self.index.address(self.next_roster) {
            let header = self.reader_at(address)?.peek_header(&mut self.file).ok()?.0;
            if header.fields.roster.is_some() || address.offset == 0 {
                let next = Listing::of_roster(&header, self.index.frame_of(address.number).start)?;
                if let Some(listing) = found {
                    let covers = listing.covers.start..next.covers.start;
                    return (address.offset > 0).then_some(Listing { covers, ..listing });
                }
                found = Some(next);
            }
            self.next_roster += 1;
        }
        found.map(|last| Listing { covers: last.covers.start..self.index.size(), ends_in_zeros: true, ..last })
    }

    /// Takes in hand the listing that covers the position, if there is one.
    fn find_listing(&mut self) -> Option<&Listing> {
        while self.listing.as_ref().is_none_or(|listing| listing.covers.end <= self.position) {
            self.listing = None;
            if let Some(&address) = self.index.sections.get(self.next_section) {
                self.next_section += 1;
                let frame_start = self.index.frame_of(address.number).start;
                self.listing =
                    self.section(address).and_then(|block| Listing::read(&block, frame_start, &self.reading));
            } else {
                self.listing = self.names.is_some().then(|| self.roster()).flatten();
                self.next_roster = if self.listing.is_some() { self.next_roster } else { u64::MAX };
                self.listing.as_ref()?;
            }
        }
        self.listing.as_ref().filter(|listing| listing.covers.start <= self.position)
    }

    pub fn is_at_listed_tar(&mut self) -> bool {
        self.find_listing().is_some()
    }

    /// From a header of a tar, moves to the bytes of the next member that may be wanted, as far as the index tells.
    pub fn next_member(&mut self) -> Listed {
        let mut listed = Listed::Unknown;
        while self.find_listing().is_some()
            && let Some(listing) = &self.listing
        {
            let is_ruled_out = |names: &Vec<Vec<u8>>| names.iter().all(|name| listing.lacks(name));
            if listing.hashes.is_some() && !self.names.as_ref().is_some_and(is_ruled_out) {
                break;
            }
            let next = listing.entries.partition_point(|entry| entry.headers.start < self.position);
            if let Some(entry) = listing.entries.get(next) {
                self.position = entry.headers.end;
                self.wanted_until = entry.headers.end.saturating_add(entry.member.size.unwrap_or(0));
                return Listed::Member(entry.member.clone());
            }
            self.position = listing.covers.end;
            listed = if listing.ends_in_zeros { Listed::End } else { Listed::Unknown };
        }
        listed
    }
}

impl Read for Indexed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = if self.runs_on { u64::MAX } else { self.frame_end.saturating_sub(self.position) };
        let wanted = left.min(buffer.len() as u64) as usize;
        let count = self.original.read_at(self.position, self.wanted_until, &mut buffer[..wanted])?;
        self.position += count as u64;
        Ok(count)
    }
}
