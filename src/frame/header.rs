//! A block's header. `docs/format.md` gives the layout.

use crate::choices::{Coder, Language};
use crate::error::{Decoded, Fault, require};
use crate::limits::{LARGEST_BLOCK, Limits, MOST_OPEN};
use crate::mode::Layout;
use crate::wire::{Reader, put_number, put_size, put_string};
use crate::xml::charset::Transcoding;
use crate::xml::open::Open;

pub const MAGIC: [u8; 2] = [0xB5, b'X'];
pub const VERSION: u8 = 1;

/// A lone block below this size has one checksum for both its stored and its original bytes.
const SHORT: usize = 1 << 14;
/// The descriptor has room for so many languages. Later ones take a byte of their own.
const NEAR_LANGUAGES: u8 = 4;

const EXTENDED: u8 = 0x80;
const LAST: u8 = 0x40;

const TRANSCODED: u8 = 0x01;
const DICTIONARY: u8 = 0x02;
const LOSSY: u8 = 0x04;
const PLACED: u8 = 0x08;
const IRREGULAR: u8 = 0x10;
const FLUSHED: u8 = 0x20;
const FAR_LANGUAGE: u8 = 0x40;
const RESERVED: u8 = 0x80;

#[derive(Clone, Debug)]
pub struct Header {
    pub layout: Layout,
    pub language: Language,
    /// Whether it ends its frame.
    pub last: bool,
    pub transcoding: Transcoding,
    pub dictionary: Option<u32>,
    pub lossy: bool,
    /// Whether its tokens differ from what a parser of the whole document sees, so that a query must parse its bytes.
    pub irregular: bool,
    /// Whether the writer was flushed after it, so that a reader should not wait for the next block.
    pub flushed: bool,
    /// Where its bytes start in the frame's document, and the elements open there.
    pub offset: u64,
    pub open: Open,
    pub size: usize,
    pub payload_size: usize,
}

impl Header {
    pub fn stored(offset: u64, size: usize) -> Self {
        Header {
            layout: Layout::Stored,
            language: Language::None,
            last: false,
            transcoding: Transcoding::default(),
            dictionary: None,
            lossy: false,
            irregular: false,
            flushed: false,
            offset,
            open: Open::default(),
            size,
            payload_size: size,
        }
    }

    /// The end mark of a frame of several blocks holds no bytes, and its payload is the index.
    pub fn is_end_mark(&self) -> bool {
        self.layout == Layout::Stored && self.size == 0 && self.offset > 0
    }

    pub fn limits(&self) -> Limits {
        Limits { size: self.size, text: self.transcoding.longest_text(self.size) }
    }

    pub fn is_short(&self) -> bool {
        self.layout != Layout::Stored && self.last && self.offset == 0 && self.size < SHORT
    }

    /// The bytes of checksums that follow the payload.
    pub fn trailer_size(&self) -> usize {
        if self.layout == Layout::Stored || self.is_short() { 4 } else { 8 }
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        let flags = [
            (TRANSCODED, self.transcoding != Transcoding::default()),
            (DICTIONARY, self.dictionary.is_some()),
            (LOSSY, self.lossy),
            (PLACED, self.offset > 0),
            (IRREGULAR, self.irregular && !self.is_short()),
            (FLUSHED, self.flushed),
            (FAR_LANGUAGE, self.language.id() >= NEAR_LANGUAGES),
        ];
        let flags = flags.into_iter().fold(0, |flags, (flag, set)| if set { flags | flag } else { flags });
        let layout = match self.layout {
            Layout::Stored => 0,
            Layout::Xmill => 1,
            Layout::Syl(coder) => 2 + 2 * coder.id(),
            Layout::Text(coder) => 3 + 2 * coder.id(),
        };
        out.extend(MAGIC);
        out.extend([
            VERSION,
            (u8::from(flags != 0) * EXTENDED)
                | (u8::from(self.last) * LAST)
                | (self.language.id() % NEAR_LANGUAGES) << 4
                | layout,
        ]);
        out.extend((flags != 0).then_some(flags));
        out.extend((flags & FAR_LANGUAGE != 0).then_some(self.language.id()));
        out.extend((flags & TRANSCODED != 0).then_some(self.transcoding.to_byte()));
        out.extend(self.dictionary.into_iter().flat_map(u32::to_le_bytes));
        if self.offset > 0 {
            put_number(out, self.offset);
            put_string(out, &self.open.iter().flat_map(|name| name.iter().chain(b" ")).copied().collect::<Vec<u8>>());
        }
        put_size(out, self.size);
        if self.layout != Layout::Stored || self.is_end_mark() {
            put_size(out, self.payload_size);
        }
    }

    /// Reads what follows the magic and the version.
    pub fn read(bytes: &mut Reader<'_>) -> Decoded<Self> {
        const UNKNOWN: Fault = Fault::Damaged("its header has an id or a flag that this version does not know");
        let mut header = Header::stored(0, 0);
        let descriptor = bytes.byte()?;
        let flags = if descriptor & EXTENDED == 0 { 0 } else { bytes.byte()? };
        let has = |flag: u8| flags & flag != 0;
        require(!has(RESERVED), UNKNOWN)?;
        header.layout = match descriptor & 15 {
            0 => Layout::Stored,
            1 => Layout::Xmill,
            id => [Layout::Syl, Layout::Text][usize::from(id & 1)](Coder::from_id(id / 2 - 1).ok_or(UNKNOWN)?),
        };
        header.language =
            Language::from_id(if has(FAR_LANGUAGE) { bytes.byte()? } else { descriptor >> 4 & 3 }).ok_or(UNKNOWN)?;
        (header.last, header.lossy, header.irregular, header.flushed) =
            (descriptor & LAST != 0, has(LOSSY), has(IRREGULAR), has(FLUSHED));
        if has(TRANSCODED) {
            header.transcoding = Transcoding::from_byte(bytes.byte()?).ok_or(UNKNOWN)?;
        }
        header.dictionary = has(DICTIONARY).then(|| bytes.word()).transpose()?;
        if has(PLACED) {
            header.offset = bytes.number()?;
            require(header.offset < 1 << 62, Fault::Damaged("its offset is out of range"))?;
            let length = bytes.size(MOST_OPEN)?;
            bytes
                .take(length)?
                .split(|&byte| byte == b' ')
                .filter(|name| !name.is_empty())
                .for_each(|name| header.open.push(name));
        }
        let size = |bytes: &mut Reader<'_>| match bytes.number()? {
            size if size <= LARGEST_BLOCK as u64 => Ok(size as usize),
            _ => Err(Fault::Damaged("its header claims more than the 64 MiB that a block can hold")),
        };
        header.size = size(bytes)?;
        header.payload_size =
            if header.layout != Layout::Stored || header.is_end_mark() { size(bytes)? } else { header.size };
        Ok(header)
    }

    /// The whole block. `original` is what `payload` decodes to.
    pub fn wrap(&self, payload: &[u8], original: &[u8]) -> Vec<u8> {
        let mut block = Vec::with_capacity(payload.len() + 32 + self.open.size());
        self.write(&mut block);
        block.extend_from_slice(payload);
        if self.trailer_size() == 8 {
            block.extend(crc32fast::hash(original).to_le_bytes());
        }
        let folded_in = if self.is_short() { crc32fast::hash(original).rotate_left(16) } else { 0 };
        block.extend((crc32fast::hash(&block) ^ folded_in).to_le_bytes());
        block
    }
}
