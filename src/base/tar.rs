//! Reads the members of a tar in turn. The `tar` crate lends each member from its archive, and a stack of readers must
//! own all that lies beneath it.

use std::io::{self, Read};

pub const RECORD: usize = 512;
/// The most that a long name, or a list of extended attributes, may take.
const LONGEST_EXTENSION: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MemberKind {
    File,
    Link,
    /// A file with holes, or one that goes on from another volume.
    Pieces,
    /// A folder, a device or the like.
    Other,
}

pub struct Member {
    pub name: Vec<u8>,
    pub kind: MemberKind,
    pub size: u64,
}

pub struct Tar<R> {
    pub input: R,
    /// The bytes of the member at hand that are yet to come, and the padding after them.
    left: u64,
    padding: u64,
    /// The bytes up to the end of that padding.
    end: u64,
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
    number(&record[148..156]).is_some_and(|stated| {
        stated == summed().map(|&byte| u64::from(byte)).sum::<u64>()
            || stated as i64 == summed().map(|&byte| i64::from(byte as i8)).sum::<i64>()
    })
}

fn cut_short() -> io::Error {
    io::Error::new(io::ErrorKind::UnexpectedEof, "the tar is cut short")
}

fn damaged() -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, "a header of the tar is damaged, so no member after it can be read")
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

impl<R: Read> Tar<R> {
    pub fn new(input: R) -> Self {
        Tar { input, left: 0, padding: 0, end: 0 }
    }

    /// Where the next header lies, from the start of the input.
    pub fn member_end(&self) -> u64 {
        self.end
    }

    fn header(&mut self) -> io::Result<Option<[u8; RECORD]>> {
        let unread = std::mem::take(&mut self.left).saturating_add(std::mem::take(&mut self.padding));
        let (mut record, mut bytes) = ([0; RECORD], Vec::with_capacity(RECORD));
        io::copy(&mut self.input.by_ref().take(unread), &mut io::sink())?;
        self.input.by_ref().take(RECORD as u64).read_to_end(&mut bytes)?;
        record.copy_from_slice(bytes.get(..RECORD).ok_or_else(cut_short)?);
        self.end = self.end.saturating_add(RECORD as u64);
        match is_header(&record) {
            false if record == [0; RECORD] => Ok(None),
            false => Err(damaged()),
            true => Ok(Some(record)),
        }
    }

    fn start(&mut self, size: u64) {
        (self.left, self.padding) = (size, size.wrapping_neg() % RECORD as u64);
        self.end = self.end.saturating_add(size).saturating_add(self.padding);
    }

    fn extension(&mut self, size: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.start(Some(size).filter(|&size| size <= LONGEST_EXTENSION).ok_or_else(damaged)?);
        self.read_to_end(&mut bytes).map(|_| bytes)
    }

    /// Goes on to the next member, whose bytes can then be read. There is none at the record of zeros that ends a tar.
    pub fn next(&mut self) -> io::Result<Option<Member>> {
        let (mut long_name, mut long_size, mut has_holes) = (None, None, false);
        while let Some(header) = self.header()? {
            let size = number(&header[124..136]).ok_or_else(damaged)?;
            let kind = match header[156] {
                b'L' => {
                    long_name = Some(before_zero(&self.extension(size)?).to_vec());
                    continue;
                }
                b'x' => {
                    for (key, value) in attributes(&self.extension(size)?) {
                        has_holes |= key.starts_with(b"GNU.sparse.");
                        match key {
                            b"path" | b"GNU.sparse.name" => long_name = Some(value.to_vec()),
                            b"size" => long_size = str::from_utf8(value).ok().and_then(|size| size.parse().ok()),
                            _ => {}
                        }
                    }
                    continue;
                }
                b'K' | b'g' => {
                    self.start(size);
                    continue;
                }
                b'S' | b'M' => MemberKind::Pieces,
                _ if has_holes => MemberKind::Pieces,
                0 | b'0' | b'7' => MemberKind::File,
                b'1' | b'2' => MemberKind::Link,
                _ => MemberKind::Other,
            };
            let name =
                long_name.unwrap_or_else(|| match (before_zero(&header[345..500]), before_zero(&header[..100])) {
                    (folder @ [_, ..], name) if header[257..263] == *b"ustar\0" => [folder, b"/", name].concat(),
                    (_, name) => name.to_vec(),
                });
            let size = if matches!(header[156], b'1'..=b'6') { 0 } else { long_size.unwrap_or(size) };
            self.start(size);
            return Ok(Some(Member { name, kind, size }));
        }
        Ok(None)
    }
}

impl<R: Read> Read for Tar<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let wanted = buffer.len().min(usize::try_from(self.left).unwrap_or(usize::MAX));
        match if wanted == 0 { 0 } else { self.input.read(&mut buffer[..wanted])? } {
            0 if wanted > 0 => Err(cut_short()),
            count => {
                self.left -= count as u64;
                Ok(count)
            }
        }
    }
}
