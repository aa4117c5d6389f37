//! Reads the members of a tar in turn. The `tar` crate owns its input, and cannot be told where the next header is.

use std::io::{self, Read};

use super::fault;
pub use crate::frame::listing::TAR_RECORD as RECORD;
use crate::frame::listing::{Member, MemberKind};

/// The most that a long name, or a list of extended attributes, may take.
const LONGEST_EXTENSION: u64 = 1 << 20;

#[derive(Default)]
pub struct Tar {
    /// The bytes of the member at hand that are yet to come, and the padding after them.
    left: u64,
    padding: u64,
    /// The bytes that the last call of `next` has read.
    pub headers_length: u64,
}

fn number(field: &[u8]) -> Option<u64> {
    if let [0x80, binary @ ..] = field {
        return binary.iter().try_fold(0u64, |number, &byte| Some(number.checked_mul(256)? | u64::from(byte)));
    }
    let digits = before_zero(field.trim_ascii_start()).trim_ascii_end();
    if digits.is_empty() { Some(0) } else { u64::from_str_radix(str::from_utf8(digits).ok()?, 8).ok() }
}

fn before_zero(field: &[u8]) -> &[u8] {
    &field[..memchr::memchr(0, field).unwrap_or(field.len())]
}

/// Whether `bytes` start with a record that has its own checksum. Old programs summed signed bytes.
pub fn is_header(bytes: &[u8]) -> bool {
    let Some(record) = bytes.first_chunk::<RECORD>() else { return false };
    let summed = || record[..148].iter().chain(b"        ").chain(&record[156..]);
    // Blanks are no checksum, though they read as 0, which is what the signed bytes of some text sum to.
    number(&record[148..156]).filter(|&stated| stated > 0).is_some_and(|stated| {
        stated == summed().map(|&byte| u64::from(byte)).sum::<u64>()
            || stated as i64 == summed().map(|&byte| i64::from(byte as i8)).sum::<i64>()
    })
}

fn cut_short() -> io::Error {
    io::Error::new(io::ErrorKind::UnexpectedEof, "the tar is cut short")
}

fn damaged() -> io::Error {
    fault("a header of the tar is damaged, so no member after it can be read")
}

/// `(length ' ' key '=' value '\n')*`, where each length counts its whole record.
fn attributes(mut text: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    std::iter::from_fn(move || {
        let space = memchr::memchr(b' ', text)?;
        let length: usize = str::from_utf8(&text[..space]).ok()?.parse().ok()?;
        let pair = text.split_off(..length)?.get(space + 1..length.checked_sub(1)?)?;
        memchr::memchr(b'=', pair).map(|sign| (&pair[..sign], &pair[sign + 1..]))
    })
}

/// The name in a header itself.
fn short_name(header: &[u8; RECORD]) -> Vec<u8> {
    match (before_zero(&header[345..500]), before_zero(&header[..100])) {
        (folder @ [_, ..], name) if header[257..263] == *b"ustar\0" => [folder, b"/", name].concat(),
        (_, name) => name.to_vec(),
    }
}

impl Tar {
    /// Starts a member of this `size`.
    pub fn start(&mut self, size: u64) {
        (self.left, self.padding) = (size, size.wrapping_neg() % RECORD as u64);
    }

    /// The bytes up to the next header, which the caller passes over.
    pub fn take_unread(&mut self) -> u64 {
        std::mem::take(&mut self.left).saturating_add(std::mem::take(&mut self.padding))
    }

    fn fill(&mut self, input: &mut dyn Read, records: &mut [u8]) -> io::Result<()> {
        self.headers_length += records.len() as u64;
        let length = records.len() as u64;
        if io::copy(&mut input.take(length), &mut &mut *records)? == length { Ok(()) } else { Err(cut_short()) }
    }

    fn extension(&mut self, input: &mut dyn Read, size: u64) -> io::Result<Vec<u8>> {
        let size = Some(size).filter(|&size| size <= LONGEST_EXTENSION).ok_or_else(damaged)? as usize;
        let mut bytes = vec![0; size.next_multiple_of(RECORD)];
        self.fill(input, &mut bytes)?;
        bytes.truncate(size);
        Ok(bytes)
    }

    /// Reads the headers of the next member, whose bytes follow. There is none at the record of zeros that ends a tar.
    pub fn next(&mut self, input: &mut dyn Read) -> io::Result<Option<Member>> {
        let (mut long_name, mut long_target, mut long_size) = (None, None, None);
        let (mut header, mut has_holes) = ([0; RECORD], false);
        self.headers_length = 0;
        let (kind, size) = loop {
            self.fill(input, &mut header)?;
            if header == [0; RECORD] {
                return Ok(None);
            }
            let size = number(&header[124..136]).filter(|_| is_header(&header)).ok_or_else(damaged)?;
            match header[156] {
                b'L' => long_name = Some(before_zero(&self.extension(input, size)?).to_vec()),
                b'K' => long_target = Some(before_zero(&self.extension(input, size)?).to_vec()),
                b'g' => _ = self.extension(input, size)?,
                b'x' => {
                    for (key, value) in attributes(&self.extension(input, size)?) {
                        has_holes |= key.starts_with(b"GNU.sparse.");
                        match key {
                            b"path" | b"GNU.sparse.name" => long_name = Some(value.to_vec()),
                            b"linkpath" => long_target = Some(value.to_vec()),
                            b"size" => long_size = str::from_utf8(value).ok().and_then(|size| size.parse().ok()),
                            _ => {}
                        }
                    }
                }
                b'S' | b'M' => break (MemberKind::Pieces, size),
                _ if has_holes => break (MemberKind::Pieces, size),
                0 | b'0' | b'7' => break (MemberKind::File, size),
                b'1' | b'2' => break (MemberKind::Link, size),
                _ => break (MemberKind::Other, size),
            }
        };
        // GNU tar lists the islands of a file with holes in further records, each of which says whether another follows.
        let mut has_more_islands = header[156] == b'S' && header[482] != 0;
        while has_more_islands {
            has_more_islands = self.extension(input, RECORD as u64)?[504] != 0;
        }
        let size = if matches!(header[156], b'1'..=b'6') { 0 } else { long_size.unwrap_or(size) };
        let target =
            (kind == MemberKind::Link).then(|| long_target.unwrap_or_else(|| before_zero(&header[157..257]).into()));
        self.start(size);
        Ok(Some(Member { name: long_name.unwrap_or_else(|| short_name(&header)), kind, size: Some(size), target }))
    }

    pub fn read(&mut self, input: &mut dyn Read, buffer: &mut [u8]) -> io::Result<usize> {
        let count = input.take(self.left).read(buffer)?;
        if count == 0 && self.left > 0 && !buffer.is_empty() {
            return Err(cut_short());
        }
        self.left -= count as u64;
        Ok(count)
    }
}
