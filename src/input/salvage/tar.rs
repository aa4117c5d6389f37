//! Finds the members of a tar that damage has hurt, and writes the tar with those renamed, so that none passes for whole.

use std::io::{self, Read, Write};
use std::ops::Range;

use super::filled::Filled;
use crate::base::error::{Error, Result};
use crate::frame::listing::{Entry, Member};
use crate::input::is_of_data;
use crate::input::tar::{self, Tar};

const RECORD: u64 = tar::RECORD as u64;
const NAME_FIELD: usize = 100;

/// A member that has lost bytes, or a stretch in which the headers are lost too.
pub struct Hurt {
    pub name: Option<Vec<u8>>,
    /// The records that new headers replace.
    headers: Range<u64>,
    size: u64,
}

impl Hurt {
    fn nameless(start: u64, end: u64) -> Self {
        let size = (end - start).next_multiple_of(RECORD).saturating_sub(RECORD);
        Hurt { name: None, headers: start..start + RECORD, size }
    }

    pub fn extent(&self) -> Range<u64> {
        self.headers.start..self.headers.end + self.size
    }

    /// The records that a long name may take, between two headers.
    fn name_room(&self) -> usize {
        (self.headers.end - self.headers.start).saturating_sub(2 * RECORD) as usize
    }

    /// A name that has no room loses its start.
    pub fn new_name(&self) -> Vec<u8> {
        let stem = self.name.clone().unwrap_or_else(|| format!("lost-{}", self.headers.start).into());
        let name = [&stem[..], b".damaged"].concat();
        name[name.len().saturating_sub(self.name_room().saturating_sub(1).max(NAME_FIELD))..].to_vec()
    }

    fn new_headers(&self) -> Vec<u8> {
        let (name, length) = (self.new_name(), (self.headers.end - self.headers.start) as usize);
        let mut headers = Vec::new();
        if length > tar::RECORD {
            // An empty list of attributes fills a record that has no room for a name.
            let kind = if self.name_room() > 0 { b'L' } else { b'x' };
            headers.extend(header(b"././@LongLink", kind, self.name_room() as u64));
            headers.extend(&name);
            headers.resize(length - tar::RECORD, 0);
        }
        headers.extend(header(&name[name.len().saturating_sub(NAME_FIELD)..], b'0', self.size));
        headers
    }
}

/// In GNU tar's format.
fn header(name: &[u8], kind: u8, size: u64) -> [u8; tar::RECORD] {
    let mut record = [0; tar::RECORD];
    let mut put = |at: usize, field: &[u8]| record[at..][..field.len()].copy_from_slice(field);
    put(0, name);
    put(100, b"0000600\x000000000\x000000000\x00");
    match size {
        ..0o1000_0000_0000 => put(124, format!("{size:011o}").as_bytes()),
        _ => put(124, &[&[0x80, 0, 0, 0][..], &size.to_be_bytes()].concat()),
    }
    put(136, b"00000000000\x00        ");
    put(156, &[kind]);
    put(257, b"ustar  ");
    let checksum: u32 = record.iter().map(|&byte| u32::from(byte)).sum();
    record[148..155].copy_from_slice(format!("{checksum:06o}\0").as_bytes());
    record
}

fn skip(input: &mut impl Read, count: u64) -> io::Result<u64> {
    io::copy(&mut input.take(count), &mut io::sink())
}

/// The member whose first `record` has just been read. There is none if its other headers are unsound.
fn member_after(record: &[u8], stream: &mut impl Read) -> Result<Option<Member>> {
    match Tar::default().next(&mut record.chain(stream)) {
        Err(error) if is_of_data(&error) => Ok(None),
        other => other.map_err(Error::from),
    }
}

/// What is hurt, in order. There is nothing if `stream` is no tar; it is then read only as far as it takes to tell.
pub fn survey(stream: &mut Filled<'_, impl Read>) -> Result<Option<Vec<Hurt>>> {
    let (mut hurt, mut has_members) = (Vec::new(), false);
    // Where the last header was due, if it is lost.
    let mut lost_from = None;
    let mut record = Vec::with_capacity(tar::RECORD);
    loop {
        if let Some(from) = lost_from
            && let Some(Entry { member, headers }) = stream.take_entry(from)
        {
            (has_members, lost_from) = (true, None);
            hurt.extend((from < headers.start).then(|| Hurt::nameless(from, headers.start)));
            let end = headers.end.saturating_add(member.size.unwrap_or(0));
            skip(stream, end.saturating_sub(stream.position))?;
            let size = stream.position.min(end).saturating_sub(headers.end);
            skip(stream, (headers.end + size.next_multiple_of(RECORD)).saturating_sub(stream.position))?;
            hurt.push(Hurt { name: Some(member.name), headers, size });
        }
        let start = stream.position;
        record.clear();
        stream.by_ref().take(RECORD).read_to_end(&mut record)?;
        if record.len() < tar::RECORD {
            let from = lost_from.take().or(record.iter().any(|&byte| byte != 0).then_some(start));
            hurt.extend(from.filter(|_| !stream.losses.is_empty()).map(|from| Hurt::nameless(from, stream.position)));
            if !stream.resume() {
                return Ok((has_members && !stream.has_given_up).then_some(hurt));
            }
        } else if stream.has_lost_since(start) {
            lost_from.get_or_insert(start);
        } else if !tar::is_header(&record) || lost_from.is_some() && stream.rules_out_member_at(start) {
            if !has_members && lost_from.is_none() {
                return Ok(None);
            }
        } else if let Some(member) = member_after(&record, stream)?.filter(|_| !stream.has_lost_since(start)) {
            has_members = true;
            // The rest of a name that fills its field may have been in a header that is lost.
            let is_misnamed = lost_from.is_some() && record[NAME_FIELD - 1] != 0;
            hurt.extend(lost_from.take().map(|from| Hurt::nameless(from, start)));
            let headers = start..stream.position;
            let size = skip(stream, member.size.unwrap_or(0))?;
            if is_misnamed || Some(size) < member.size || stream.has_lost_since(headers.end) {
                hurt.push(Hurt { name: Some(member.name), headers, size });
            }
            skip(stream, size.wrapping_neg() % RECORD)?;
        } else if !stream.losses.is_empty() {
            lost_from.get_or_insert(start);
        }
    }
}

/// Copies all of `stream`, with new headers for what is `hurt`.
pub fn write_renamed(stream: &mut Filled<'_, impl Read>, hurt: &[Hurt], output: &mut impl Write) -> io::Result<()> {
    let mut hurt = hurt.iter().peekable();
    loop {
        let mut written = 0;
        loop {
            let next = hurt.peek().map_or(u64::MAX, |next| next.headers.start);
            let distance = next.saturating_sub(stream.position);
            written += io::copy(&mut stream.by_ref().take(distance), output)?;
            // At a pause, the headers belong to what follows it.
            if stream.position < next || skip(stream, 1)? == 0 {
                break;
            }
            let headers = hurt.next().map(Hurt::new_headers).unwrap_or_default();
            skip(stream, headers.len().saturating_sub(1) as u64)?;
            output.write_all(&headers)?;
            written += headers.len() as u64;
        }
        if !stream.resume() {
            return Ok(());
        }
        // Whatever follows a cut must start at a record.
        output.write_all(&[0; tar::RECORD][..(written.wrapping_neg() % RECORD) as usize])?;
    }
}
