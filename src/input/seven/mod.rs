//! Reads a 7z. The `sevenz-rust2` crate makes room for members before it can be told a limit, refuses an archive for one odd
//! name, and gives members only to a callback. The decoders are those that it uses.

mod header;

use std::io::{self, Read};

use lzma_rust2::filter::{bcj::BcjReader, bcj2::Bcj2Reader, delta::DeltaReader};

use super::fault;
use super::methods::{Format, Method, Reader, Stated, blamed, buffered, encrypted};
use super::peek::read_some;
use super::seekable::Seekable;
use super::sniff::Packing;
use crate::base::error::{Error, Result};
use crate::format::zip::number;
use crate::frame::Reading;
use crate::frame::listing::Member;
use crate::work::memory::Lease;
use header::{Chain, Coder, ENCODED_HEADER, File, HEADER, Input, Parser, Streams, damaged};

const SIGNATURE_SIZE: u64 = 32;

/// UTF-8, in which half a surrogate pair has the three bytes that a letter there would have.
fn name(utf16: &[u8]) -> Vec<u8> {
    let mut name = Vec::new();
    for letter in char::decode_utf16(utf16.as_chunks().0.iter().map(|&unit| u16::from_le_bytes(unit))) {
        match letter.map_err(|half| half.unpaired_surrogate()) {
            Ok(letter) => name.extend(letter.encode_utf8(&mut [0; 4]).bytes()),
            Err(half) => name.extend([0xED, 0x80 | (half >> 6 & 0x3F) as u8, 0x80 | (half & 0x3F) as u8]),
        }
    }
    name
}

fn decoder(coder: &Coder<'_>, mut inputs: Vec<Reader>, size: u64, lease: &mut Lease) -> Result<Reader> {
    if coder.id == [3, 3, 1, 0x1B] {
        return Ok(Box::new(Bcj2Reader::try_new(inputs, size).map_err(blamed)?));
    }
    let input = inputs.pop().filter(|_| inputs.is_empty()).ok_or_else(damaged)?;
    let second = number::<4>(coder.properties, 1).map(|word| word as u32);
    let method = match (coder.id, coder.properties.first().copied(), second) {
        ([0], ..) => Method::Stored,
        ([3, 1, 1], Some(settings), Some(window)) => Method::Lzma { settings, window },
        ([0x21], Some(bits @ ..40), _) => Method::Lzma2 { window: (2 | u32::from(bits & 1)) << (bits / 2 + 11) },
        ([0x21], Some(40), _) => Method::Lzma2 { window: u32::MAX },
        ([3, 4, 1], Some(order), Some(model)) => Method::Ppmd7 { order: order.into(), model },
        ([4, 1, 8], ..) => Method::Deflate,
        ([4, 1, 9], ..) => Method::Deflate64,
        ([4, 2, 2], ..) => Method::Bzip2,
        ([4, 0xF7, 0x11, 1], ..) => Method::Streams(Packing::Zstd),
        ([6, 0xF1, 7, 1], ..) => return Err(encrypted()),
        ([3], distance, _) => return Ok(Box::new(DeltaReader::new(input, usize::from(distance.unwrap_or(0)) + 1))),
        (id, ..) => {
            let filter = match id {
                [3, 3, 1, 3] => BcjReader::new_x86,
                [3, 3, 2, 5] => BcjReader::new_ppc,
                [3, 3, 4, 1] => BcjReader::new_ia64,
                [3, 3, 5, 1] => BcjReader::new_arm,
                [3, 3, 7, 1] => BcjReader::new_arm_thumb,
                [3, 3, 8, 5] => BcjReader::new_sparc,
                [0xA] => BcjReader::new_arm64,
                [0xB] => BcjReader::new_riscv,
                _ => return Err(fault(format!("it is packed by 7z's method {id:02x?}, which cannot be read")).into()),
            };
            return Ok(Box::new(filter(input, 0)));
        }
    };
    method.unpack(input, Some(size), lease)
}

/// A folder that is being read.
struct Open {
    folder: usize,
    reader: Reader,
    position: u64,
    _window: Lease,
}

pub struct Seven {
    bytes: Seekable,
    header: Vec<u8>,
    streams: Streams,
    files: Vec<File>,
    has_spare_bytes: bool,
    /// How many files have been given, and what is left of the last.
    count: usize,
    left: u64,
    open: Option<Open>,
    /// A folder that is damaged, and from where on. To decode it again for each member would take quadratic time.
    damage: Option<(usize, u64)>,
    lease: Lease,
    reading: Reading,
}

impl Seven {
    pub fn new(bytes: Seekable, room: u64, reading: &Reading) -> Result<Self> {
        let signature = bytes.bytes_at(0, SIGNATURE_SIZE as usize)?;
        let [start, size] = [12, 20].map(|at| number::<8>(&signature, at).unwrap_or(u64::MAX));
        let end = SIGNATURE_SIZE.saturating_add(start).saturating_add(size);
        if end > bytes.len() || size == 0 && bytes.len() > SIGNATURE_SIZE {
            return Err(fault("the 7z is cut short or damaged, or is one of several volumes").into());
        }
        let lease = reading.budget.lease("the header of the 7z").of(size)?;
        let mut seven = Seven {
            header: bytes.bytes_at(end - size, size as usize)?,
            has_spare_bytes: end < bytes.len(),
            bytes,
            streams: Streams::default(),
            files: Vec::new(),
            count: 0,
            left: 0,
            open: None,
            damage: None,
            lease,
            reading: reading.clone(),
        };
        if size > 0 {
            seven.read_header(number::<4>(&signature, 28).map(|crc| crc as u32), room)?;
        }
        Ok(seven)
    }

    fn read_header(&mut self, mut crc: Option<u32>, room: u64) -> Result<()> {
        for is_outer in [true, false] {
            let mut parser = Parser::new(&self.header, 0);
            match parser.number()? {
                _ if crc.is_some_and(|crc| crc != crc32fast::hash(&self.header)) => break,
                HEADER => {
                    (self.streams, self.files) = parser.contents(room, &mut self.lease)?;
                    self.has_spare_bytes |= self.streams.packed.first().is_some_and(|&start| start > 0);
                    return Ok(());
                }
                ENCODED_HEADER if is_outer => self.streams = parser.streams(room.max(1), &mut self.lease)?,
                _ => break,
            }
            let (stream, mut header) = (self.streams.streams.first().ok_or_else(damaged)?, Vec::new());
            self.lease.grow(stream.size)?;
            header.try_reserve_exact(stream.size as usize).map_err(io::Error::from)?;
            self.open_folder(stream.folder)?.reader.take(stream.size).read_to_end(&mut header).map_err(blamed)?;
            (crc, self.header) = (stream.crc, header);
        }
        Err(damaged())
    }

    /// What one `coder` of a folder gives. Each gives to one other, so this ends.
    fn output(&self, folder: usize, chain: &Chain<'_>, coder: usize, window: &mut Lease) -> Result<Reader> {
        let (first_packed, first_output) =
            (self.streams.folders[folder].first_packed, self.streams.folders[folder].first_output);
        let open = |&input: &Input| match input {
            Input::Coder(inner) => self.output(folder, chain, inner, window),
            Input::Packed(stream) => {
                let [start, end] = [0, 1].map(|next| self.streams.packed[first_packed + stream + next]);
                Ok(Box::new(buffered(self.bytes.slice(start.saturating_add(SIGNATURE_SIZE), end - start))) as Reader)
            }
        };
        let inputs = chain.inputs[chain.coders[coder].inputs.clone()].iter().map(open).collect::<Result<_>>()?;
        decoder(&chain.coders[coder], inputs, self.streams.outputs[first_output + coder], window)
    }

    fn open_folder(&self, folder: usize) -> Result<Open> {
        let chain = Parser::new(&self.header, self.streams.folders[folder].chain).chain()?;
        let mut window = self.reading.budget.lease("the window that it was packed with");
        Ok(Open { folder, reader: self.output(folder, &chain, chain.last, &mut window)?, position: 0, _window: window })
    }
}

impl Format for Seven {
    fn rewind(&mut self) -> Result<()> {
        self.count = 0;
        Ok(())
    }

    fn next(&mut self) -> Result<Option<Stated>> {
        let Some(file) = self.files.get(self.count) else { return Ok(None) };
        let (size, crc) =
            file.stream.map(|index| &self.streams.streams[index]).map_or((0, None), |own| (own.size, own.crc));
        (self.count, self.left) = (self.count + 1, 0);
        let member =
            Member { name: name(&self.header[file.name.clone()]), kind: file.kind, size: Some(size), target: None };
        Ok(Some(Stated { member, crc, is_cut_short: false }))
    }

    fn open(&mut self) -> Result<()> {
        let Some(stream) = self.files[self.count - 1].stream.map(|index| &self.streams.streams[index]) else {
            return Ok(());
        };
        let (folder, offset, size) = (stream.folder, stream.offset, stream.size);
        if self.damage.is_some_and(|(damaged, from)| damaged == folder && from <= offset) {
            return Err(fault("it is packed together with a member that is damaged").into());
        }
        let open = self.open.take().filter(|open| open.folder == folder && open.position <= offset);
        self.left = offset - self.open.insert(open.map_or_else(|| self.open_folder(folder), Ok)?).position;
        let mut passed = vec![0; self.left.min(64 << 10) as usize];
        while self.left > 0 {
            self.reading.progress.check()?;
            self.read(&mut passed).map_err(blamed).map_err(Error::from)?;
        }
        self.left = size;
        Ok(())
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(open) = self.open.as_mut().filter(|_| self.left > 0) else { return Ok(0) };
        let read = read_some(&mut (&mut open.reader).take(self.left), buffer);
        let count = read.and_then(|count| if count == 0 { Err(fault("it ends early")) } else { Ok(count) });
        let count = count.inspect_err(|_| self.damage = Some((open.folder, open.position)))?;
        (open.position, self.left) = (open.position + count as u64, self.left - count as u64);
        Ok(count)
    }

    fn has_spare_bytes(&mut self) -> Result<bool> {
        Ok(self.has_spare_bytes)
    }
}
