//! Reaches one member of a compressed tar through the rosters in its blocks' headers.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use crate::api::SeekDecoder;
use crate::archive::Member;
use crate::archive::picks::is_same_name;
use crate::base::tar::Tar;
use crate::frame::index::Index;
use crate::frame::reader::BlockReader;
use crate::frame::roster::Roster;

/// Where some members' headers start, and how many those are.
type Span = (u64, usize);

/// The members with one name.
pub struct Rostered {
    decoder: SeekDecoder<File>,
    name: String,
    /// Those yet to be searched, from the last.
    spans: Vec<Span>,
    /// The member that was found before any was asked for.
    first: Option<Member>,
    /// What is left of the member at hand.
    left: u64,
}

impl Rostered {
    /// Where a member of this `name` may be. There is nothing unless the file is a tar with rosters, and an empty list if
    /// they do not cover it.
    pub fn spans(file: &mut File, index: &Index, name: &str) -> Option<Vec<Span>> {
        let mut spans = Vec::new();
        for (number, range) in index.ranges.iter().enumerate() {
            file.seek(SeekFrom::Start(range.compressed.start)).ok()?;
            let header = BlockReader::new(&mut *file).peek_header().map(|(header, _)| header.fields.roster);
            match header.map(|roster| roster.as_deref().map(Roster::read)) {
                Ok(None) if number == 0 => return None,
                Ok(None) => {}
                Ok(Some(Some(roster))) => {
                    spans.extend(roster.may_have(name.as_bytes()).then(|| (roster.first, roster.count())))
                }
                Ok(Some(None)) | Err(_) => return Some(Vec::new()),
            }
        }
        Some(spans)
    }

    /// There is none if the member is not found this way. A header that is damaged may have hidden it.
    pub fn new(decoder: SeekDecoder<File>, mut spans: Vec<Span>, name: &str) -> Option<Self> {
        spans.reverse();
        let mut rostered = Rostered { decoder, name: name.into(), spans, first: None, left: 0 };
        rostered.first = Some(rostered.next().ok()??);
        Some(rostered)
    }

    pub fn next(&mut self) -> io::Result<Option<Member>> {
        if self.first.is_some() {
            return Ok(self.first.take());
        }
        while let Some((at, count)) = self.spans.pop() {
            let Some(later) = count.checked_sub(1) else { continue };
            self.decoder.seek(SeekFrom::Start(at))?;
            let mut tar = Tar::new(&mut self.decoder);
            let member = tar.next()?.map(Member::from);
            self.spans.push((at.saturating_add(tar.member_end()), if member.is_some() { later } else { count }));
            if let Some(member) = member.filter(|member| is_same_name(&member.name, &self.name)) {
                self.left = member.size.unwrap_or(0);
                return Ok(Some(member));
            }
        }
        Ok(None)
    }
}

impl Read for Rostered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.decoder.by_ref().take(self.left).read(buffer)?;
        if count == 0 && self.left > 0 && !buffer.is_empty() {
            return Err(io::Error::new(io::ErrorKind::UnexpectedEof, "the tar is cut short"));
        }
        self.left -= count as u64;
        Ok(count)
    }
}
