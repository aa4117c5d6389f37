//! Unpacks one member of a zip, and checks it.

use std::io::{self, BufReader, Cursor, Read};

use super::directory::{Entry, local_header};
use super::shelf::Shelf;
use super::{MemberReader, encrypted, fault};
use crate::base::error::Error;
use crate::base::signature::Packing;
use crate::base::unpack::Unpacking;
use crate::base::zip::{DEFLATED, STORED};

type Packed = BufReader<Shelf>;

fn lzma(mut packed: Packed, size: Option<u64>, memory: u64) -> io::Result<MemberReader> {
    let mut start = [0; 9];
    packed.read_exact(&mut start)?;
    // As the header of a `.lzma` file.
    let header = Cursor::new([&start[4..], &size.unwrap_or(u64::MAX).to_le_bytes()].concat());
    let stream = liblzma::stream::Stream::new_lzma_decoder(memory)?;
    Ok(Box::new(liblzma::bufread::XzDecoder::new_stream(header.chain(packed), stream)))
}

fn ppmd(mut packed: Packed, size: Option<u64>, memory: u64) -> io::Result<MemberReader> {
    let mut start = [0; 2];
    packed.read_exact(&mut start)?;
    let settings = u32::from(u16::from_le_bytes(start));
    let (order, model) = ((settings & 15) + 1, ((settings >> 4 & 255) + 1) << 20);
    if u64::from(model) > memory {
        return Err(fault("it needs more than the memory limit"));
    }
    let decoder = ppmd_rust::Ppmd8Decoder::new(packed, order, model, ((settings >> 12) as u16).into());
    Ok(Box::new(decoder.map_err(|error| fault(error.to_string()))?.take(size.unwrap_or(u64::MAX))))
}

/// Says that the member is at fault, unless the input is.
pub fn blamed(error: io::Error) -> io::Error {
    match error.raw_os_error().is_some() || error.get_ref().is_some_and(|cause| cause.is::<Error>()) {
        true => error,
        false if error.to_string().contains("emory") => fault("it needs more than the memory limit"),
        false => fault(format!("it is cut short or damaged: {error}")),
    }
}

struct Checked {
    plain: MemberReader,
    /// What is stated, and what has been read.
    stated: (Option<u64>, Option<u32>),
    size: u64,
    crc: crc32fast::Hasher,
}

impl Read for Checked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (count, (size, crc)) = (self.plain.read(buffer).map_err(blamed)?, self.stated);
        self.crc.update(&buffer[..count]);
        self.size += count as u64;
        match size {
            Some(size) if self.size > size => Err(fault("it is damaged: it is longer than its stated size")),
            _ if count > 0 => Ok(count),
            _ if crc.is_none() || size.is_some_and(|size| self.size < size) => Err(fault("it is cut short or damaged")),
            _ if crc != Some(self.crc.clone().finalize()) => Err(fault("it is damaged: its checksum is wrong")),
            _ => Ok(0),
        }
    }
}

/// Its decoder may take so much `memory`.
pub fn reader(shelf: &Shelf, entry: &Entry, memory: u64) -> io::Result<MemberReader> {
    let header = local_header(shelf, entry.place)?.ok_or_else(|| fault("it is damaged: its header is missing"))?;
    let start = entry.place + header.len() as u64;
    if start.saturating_add(entry.packed) > entry.bound {
        return Err(fault("it overlaps another member"));
    }
    let packed = BufReader::with_capacity(entry.packed.clamp(1, 64 << 10) as usize, shelf.stretch(start, entry.packed));
    let plain: MemberReader = match entry.method {
        _ if entry.is_encrypted => return Err(encrypted()),
        _ if entry.packed == 0 => Box::new(io::empty()),
        STORED => Box::new(packed),
        DEFLATED => Box::new(flate2::bufread::DeflateDecoder::new(packed)),
        9 => Box::new(deflate64::Deflate64Decoder::with_buffer(packed)),
        12 => Box::new(bzip2::bufread::BzDecoder::new(packed)),
        14 => lzma(packed, entry.size, memory).map_err(blamed)?,
        20 | 93 => Box::new(Unpacking::new(packed, Packing::Zstd, memory)),
        95 => Box::new(Unpacking::new(packed, Packing::Xz, memory)),
        98 => ppmd(packed, entry.size, memory).map_err(blamed)?,
        other => return Err(fault(format!("it is packed by zip's method {other}, which cannot be read"))),
    };
    Ok(Box::new(Checked { plain, stated: (entry.size, entry.crc), size: 0, crc: crc32fast::Hasher::new() }))
}
