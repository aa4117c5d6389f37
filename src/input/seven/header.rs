//! The header of a 7z, as 7-Zip's `7zFormat.txt` has it. Each count is checked and leased before room is made for it.

use std::ops::Range;

use crate::base::error::{Error, Fault, Result};
use crate::format::wire::Reader;
use crate::frame::listing::MemberKind;
use crate::input::fault;
use crate::input::methods::too_many;
use crate::work::memory::Lease;

const END: u64 = 0;
pub const HEADER: u64 = 1;
const ARCHIVE_PROPERTIES: u64 = 2;
const MAIN_STREAMS: u64 = 4;
const FILES: u64 = 5;
const PACK_INFO: u64 = 6;
const UNPACK_INFO: u64 = 7;
const SUBSTREAMS: u64 = 8;
const SIZES: u64 = 9;
const DIGESTS: u64 = 10;
const FOLDERS: u64 = 11;
const UNPACK_SIZES: u64 = 12;
const STREAM_COUNTS: u64 = 13;
const EMPTY_STREAMS: u64 = 14;
const EMPTY_FILES: u64 = 15;
const ANTI: u64 = 16;
const NAMES: u64 = 17;
const ATTRIBUTES: u64 = 21;
pub const ENCODED_HEADER: u64 = 23;

/// The coders of a folder, and their inputs.
const MOST_CODERS: usize = 64;
/// What each stream, folder or file takes in the lists here.
const ITEM_MEMORY: u64 = 96;

pub fn damaged() -> Error {
    fault("the header of the 7z is damaged").into()
}

fn sound(holds: bool) -> Result<()> {
    if holds { Ok(()) } else { Err(damaged()) }
}

pub struct Coder<'a> {
    pub id: &'a [u8],
    pub properties: &'a [u8],
    /// Its inputs, which are numbered through the folder.
    pub inputs: Range<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Input {
    Coder(usize),
    /// One of the folder's packed streams.
    Packed(usize),
}

/// How a folder is packed. Each coder has one output, which all but the `last` give to another.
pub struct Chain<'a> {
    pub coders: Vec<Coder<'a>>,
    pub inputs: Vec<Input>,
    pub last: usize,
}

/// Members that are packed as one.
pub struct Folder {
    /// Where its chain lies in the header, and its first packed stream and output among all.
    pub chain: usize,
    pub first_packed: usize,
    pub first_output: usize,
    size: u64,
    crc: Option<u32>,
}

/// The bytes of one member.
pub struct Stream {
    pub folder: usize,
    pub offset: u64,
    pub size: u64,
    pub crc: Option<u32>,
}

#[derive(Default)]
pub struct Streams {
    /// Where each packed stream starts after the signature, and then where the last ends.
    pub packed: Vec<u64>,
    pub folders: Vec<Folder>,
    /// The size of each coder's output.
    pub outputs: Vec<u64>,
    pub streams: Vec<Stream>,
}

pub struct File {
    /// Where it lies in the header, as UTF-16.
    pub name: Range<usize>,
    pub kind: MemberKind,
    pub stream: Option<usize>,
}

pub struct Parser<'a> {
    header: &'a [u8],
    rest: Reader<'a>,
}

fn bit(bits: &[u8], index: usize) -> bool {
    bits.get(index / 8).is_some_and(|byte| byte << (index % 8) >= 0x80)
}

impl<'a> Parser<'a> {
    pub fn new(header: &'a [u8], start: usize) -> Self {
        Parser { header, rest: Reader(&header[start..]) }
    }

    fn position(&self) -> usize {
        self.header.len() - self.rest.0.len()
    }

    fn take(&mut self, count: u64) -> Result<&'a [u8]> {
        self.rest.take(usize::try_from(count).unwrap_or(usize::MAX)).map_err(|_: Fault| damaged())
    }

    /// Each leading 1 of its first byte stands for a byte more, which come first.
    pub fn number(&mut self) -> Result<u64> {
        let first = self.take(1)?[0];
        let high = u64::from(first) & (0x7F >> first.leading_ones());
        Ok(self.take(first.leading_ones().into())?.iter().rfold(high, |number, &byte| number << 8 | u64::from(byte)))
    }

    fn index(&mut self, bound: usize) -> Result<usize> {
        usize::try_from(self.number()?).ok().filter(|&index| index < bound).ok_or_else(damaged)
    }

    /// A count of things, for which room may be made.
    fn count(&mut self, room: u64, lease: &mut Lease) -> Result<usize> {
        let count = Some(self.number()?).filter(|&count| count <= room).ok_or_else(too_many)?;
        lease.grow(count * ITEM_MEMORY).map(|()| count as usize)
    }

    /// Passes over the `mark`, if it comes next.
    fn has(&mut self, mark: u64) -> bool {
        self.rest.0.first() == Some(&(mark as u8)) && self.rest.byte().is_ok()
    }

    /// For each of `count` things, a word if it has one. Attributes, unlike digests, have a flag in between.
    fn words(&mut self, count: usize, flags: u64) -> Result<Vec<Option<u32>>> {
        let defined = (self.take(1)?[0] == 0).then(|| self.take(count.div_ceil(8) as u64)).transpose()?;
        self.take(flags)?;
        let word = |index| defined.is_none_or(|bits| bit(bits, index)).then(|| self.rest.word()).transpose();
        (0..count).map(word).collect::<std::result::Result<_, _>>().map_err(|_| damaged())
    }

    fn digests(&mut self, count: usize) -> Result<Vec<Option<u32>>> {
        if self.has(DIGESTS) { self.words(count, 0) } else { Ok(vec![None; count]) }
    }

    pub fn chain(&mut self) -> Result<Chain<'a>> {
        let (mut coders, mut count) = (Vec::new(), 0);
        for _ in 0..self.index(MOST_CODERS)? {
            let flags = self.take(1)?[0];
            let id = self.take((flags & 15).into())?;
            let (inputs, outputs) = if flags & 0x10 == 0 { (1, 1) } else { (self.index(MOST_CODERS)?, self.number()?) };
            let length = if flags & 0x20 == 0 { 0 } else { self.number()? };
            sound(inputs > 0 && outputs == 1 && count + inputs <= MOST_CODERS)?;
            coders.push(Coder { id, properties: self.take(length)?, inputs: count..count + inputs });
            count += inputs;
        }
        let mut inputs = vec![None; count];
        for _ in 1..coders.len() {
            let (input, output) = (self.index(count)?, Some(Input::Coder(self.index(coders.len())?)));
            sound(!inputs.contains(&output))?;
            inputs[input] = output;
        }
        let packed = (count + 1).checked_sub(coders.len()).ok_or_else(damaged)?;
        for stream in 0..packed {
            let only = inputs.iter().position(Option::is_none).filter(|_| packed == 1);
            inputs[only.map_or_else(|| self.index(count), Ok)?] = Some(Input::Packed(stream));
        }
        let inputs: Vec<Input> = inputs.into_iter().collect::<Option<_>>().ok_or_else(damaged)?;
        let last = (0..coders.len()).find(|&coder| !inputs.contains(&Input::Coder(coder))).ok_or_else(damaged)?;
        Ok(Chain { coders, inputs, last })
    }

    fn folders(&mut self, all: &mut Streams, room: u64, lease: &mut Lease) -> Result<()> {
        sound(self.has(FOLDERS))?;
        let (count, mut lasts) = (self.count(room, lease)?, Vec::new());
        let (mut first_packed, mut first_output) = (0, 0);
        sound(self.has(0))?;
        for _ in 0..count {
            let (start, chain) = (self.position(), self.chain()?);
            all.folders.push(Folder { chain: start, first_packed, first_output, size: 0, crc: None });
            lasts.push(first_output + chain.last);
            first_packed += chain.inputs.len() + 1 - chain.coders.len();
            first_output += chain.coders.len();
        }
        sound(first_packed < all.packed.len().max(1) && self.has(UNPACK_SIZES))?;
        (0..first_output).try_for_each(|_| lease.push(&mut all.outputs, self.number()?))?;
        for ((folder, last), crc) in all.folders.iter_mut().zip(lasts).zip(self.digests(count)?) {
            (folder.size, folder.crc) = (all.outputs[last], crc);
        }
        sound(self.has(END))
    }

    fn substreams(&mut self, all: &mut Streams, mut room: u64, lease: &mut Lease) -> Result<()> {
        let is_given = self.has(SUBSTREAMS);
        let mut counts = vec![1; all.folders.len()];
        for count in counts.iter_mut().take(if is_given && self.has(STREAM_COUNTS) { usize::MAX } else { 0 }) {
            *count = self.count(room, lease)?;
            room -= *count as u64;
        }
        let has_sizes = is_given && self.has(SIZES);
        for (index, (folder, count)) in all.folders.iter().zip(counts).enumerate() {
            let mut offset = 0;
            for left in (0..count).rev() {
                let size =
                    if left == 0 { folder.size - offset } else { sound(has_sizes).and_then(|()| self.number())? };
                sound(size <= folder.size - offset)?;
                all.streams.push(Stream { folder: index, offset, size, crc: folder.crc.filter(|_| count == 1) });
                offset += size;
            }
        }
        if is_given {
            let unchecked = Vec::from_iter(all.streams.iter_mut().filter(|stream| stream.crc.is_none()));
            self.digests(unchecked.len())?.into_iter().zip(unchecked).for_each(|(crc, stream)| stream.crc = crc);
        }
        sound(!is_given || self.has(END))
    }

    /// There may be as many members as there is `room` for.
    pub fn streams(&mut self, room: u64, lease: &mut Lease) -> Result<Streams> {
        let mut all = Streams::default();
        if self.has(PACK_INFO) {
            all.packed.push(self.number()?);
            let count = self.count(4 * room, lease)?;
            sound(self.has(SIZES))?;
            for index in 0..count {
                all.packed.push(all.packed[index].checked_add(self.number()?).ok_or_else(damaged)?);
            }
            sound(self.digests(count).is_ok() && self.has(END))?;
        }
        if self.has(UNPACK_INFO) {
            self.folders(&mut all, room, lease)?;
        }
        self.substreams(&mut all, room, lease)?;
        sound(self.has(END)).map(|()| all)
    }

    fn files(&mut self, streams: usize, room: u64, lease: &mut Lease) -> Result<Vec<File>> {
        let count = self.count(room, lease)?;
        let ([mut empty_streams, mut empty_files, mut anti], mut attributes, mut names) =
            ([&[][..]; 3], Vec::new(), 0..0);
        while let property @ 1.. = self.number()? {
            let (size, start) = (self.number()?, self.position());
            let value = self.take(size)?;
            match property {
                EMPTY_STREAMS => empty_streams = value,
                EMPTY_FILES => empty_files = value,
                ANTI => anti = value,
                NAMES if size > 0 => names = start + 1..self.position(),
                ATTRIBUTES => attributes = Parser::new(value, 0).words(count, 1)?,
                _ => {}
            }
        }
        let (mut files, mut empty) = (Vec::with_capacity(count), 0);
        for index in 0..count {
            let length = 2 * self.header[names.clone()].chunks_exact(2).take_while(|&unit| unit != [0, 0]).count();
            let name = names.start..names.start + length;
            names.start = names.end.min(name.end + 2);
            let stream = (!bit(empty_streams, index)).then_some(index - empty);
            let kind = match attributes.get(index).copied().flatten() {
                _ if stream.is_none() && (!bit(empty_files, empty) || bit(anti, empty)) => MemberKind::Other,
                Some(bits) if bits & 0x8000 != 0 && bits >> 28 == 0o12 => MemberKind::Link,
                _ => MemberKind::File,
            };
            empty += usize::from(stream.is_none());
            files.push(File { name, kind, stream });
        }
        sound(count - empty == streams && names.is_empty()).map(|()| files)
    }

    /// All that follows the mark of a plain header.
    pub fn contents(&mut self, room: u64, lease: &mut Lease) -> Result<(Streams, Vec<File>)> {
        if self.has(ARCHIVE_PROPERTIES) {
            while self.number()? != END {
                self.number().and_then(|size| self.take(size))?;
            }
        }
        let streams = if self.has(MAIN_STREAMS) { self.streams(room, lease)? } else { Streams::default() };
        let files = if self.has(FILES) { self.files(streams.streams.len(), room, lease)? } else { Vec::new() };
        sound(self.has(END) && files.len() >= streams.streams.len()).map(|()| (streams, files))
    }
}
