//! A block's header. `docs/format.md` gives the layout.

use std::ops::Range;

use super::fields::Fields;
use crate::base::error::{Decoded, Fault, require};
use crate::coder::CoderId;
use crate::format::crc::crc32;
use crate::format::ids::{BuiltIn, Version};
use crate::format::limits::{LARGEST_BLOCK, Limits, MOST_FIELDS, MOST_OPEN};
use crate::format::wire::{Reader, put_number, put_size, put_string};
use crate::mode::Layout;
use crate::xml::charset::Transcoding;
use crate::xml::open::Open;

pub const MAGIC: [u8; 2] = [0xB5, b'X'];

/// A lone block below this size has one checksum for both its stored and its original bytes.
const SHORT: usize = 1 << 14;
const UNKNOWN: Fault = Fault::Damaged("its header has an id or a flag that this version does not know");

// Bits of version 1's descriptor. Version 2 has LAST among its flags.
const EXTENDED: u8 = 0x80;
const LAST: u8 = 0x40;

const TRANSCODED: u8 = 0x01;
const DICTIONARY: u8 = 0x02;
const LOSSY: u8 = 0x04;
const PLACED: u8 = 0x08;
const IRREGULAR: u8 = 0x10;
const FLUSHED: u8 = 0x20;
// Flags of version 1 alone.
const FAR_BUILT_IN: u8 = 0x40;
const RESERVED: u8 = 0x80;
// A flag of version 2 alone.
const FIELDS: u8 = 0x80;

#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    /// What its payload needs. The header itself may need a later one.
    pub payload_version: Version,
    pub layout: Layout,
    pub built_in: BuiltIn,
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
    pub fields: Fields,
    pub size: usize,
    pub payload_size: usize,
}

impl Header {
    pub fn stored(offset: u64, size: usize) -> Self {
        Header {
            payload_version: Version::First,
            fields: Fields::default(),
            layout: Layout::Stored,
            built_in: BuiltIn::None,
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

    /// Such a block holds no bytes of the original. It is a frame's end mark if it is `last`, and otherwise a section.
    pub fn is_index(&self) -> bool {
        self.layout == Layout::Stored && self.size == 0 && self.offset > 0
    }

    /// Its bytes in the frame's document.
    pub fn bytes(&self) -> Range<u64> {
        self.offset..self.offset + self.size as u64
    }

    /// The offset of the first block that is needed to decode it.
    pub fn rests_on(&self) -> u64 {
        self.offset.saturating_sub(self.fields.copying.map_or(0, |copying| copying.reach))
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

    /// The lowest version that can state it.
    pub fn version(&self) -> Version {
        let of_fields = if self.fields == Fields::default() { Version::First } else { Version::Second };
        self.payload_version.max(self.layout.version()).max(of_fields).max(self.built_in.version())
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        let flags = [
            (TRANSCODED, self.transcoding != Transcoding::default()),
            (DICTIONARY, self.dictionary.is_some()),
            (LOSSY, self.lossy),
            (PLACED, self.offset > 0),
            (IRREGULAR, self.irregular && !self.is_short()),
            (FLUSHED, self.flushed),
        ];
        let flags = flags.into_iter().fold(0, |flags, (flag, set)| if set { flags | flag } else { flags });
        let ((layout, coder), version, fields) = (self.layout.parts(), self.version(), self.fields.to_bytes());
        let last = u8::from(self.last) * LAST;
        out.extend(MAGIC);
        out.push(version as u8);
        match version {
            Version::First => {
                let layout = layout as u8 + coder.map_or(0, |coder| 2 * coder as u8);
                out.push((u8::from(flags != 0) * EXTENDED) | last | (self.built_in as u8) << 4 | layout);
                out.extend((flags != 0).then_some(flags));
            }
            _ => {
                put_number(out, (flags | last | (u8::from(!fields.is_empty()) * FIELDS)).into());
                put_number(out, layout);
                if let Some(coder) = coder {
                    put_number(out, coder as u64);
                }
                put_number(out, self.built_in as u64);
            }
        }
        out.extend((flags & TRANSCODED != 0).then_some(self.transcoding.to_byte()));
        out.extend(self.dictionary.into_iter().flat_map(u32::to_le_bytes));
        if self.offset > 0 {
            put_number(out, self.offset);
            put_string(out, &self.open.iter().flat_map(|name| name.iter().chain(b" ")).copied().collect::<Vec<u8>>());
        }
        if !fields.is_empty() {
            put_string(out, &fields);
        }
        put_size(out, self.size);
        if self.layout != Layout::Stored || self.is_index() {
            put_size(out, self.payload_size);
        }
    }

    /// Reads the layout, the built-in dictionary and whether it is last. Gives the flags as version 2 has them.
    fn read_ids(&mut self, bytes: &mut Reader<'_>) -> Decoded<u8> {
        let (layout, built_in, flags) = match self.payload_version {
            Version::First => {
                let descriptor = bytes.byte()?;
                let flags = if descriptor & EXTENDED == 0 { 0 } else { bytes.byte()? };
                require(flags & RESERVED == 0, UNKNOWN)?;
                let layout = match u64::from(descriptor & 15) {
                    id @ ..2 => Layout::from_id(id, || None),
                    id => Layout::from_id(2 + id % 2, || CoderId::from_id(id / 2 - 1)),
                };
                let built_in = if flags & FAR_BUILT_IN == 0 { descriptor >> 4 & 3 } else { bytes.byte()? };
                (layout, built_in.into(), flags & !FAR_BUILT_IN | descriptor & LAST)
            }
            _ => {
                let (flags, id) = (u8::try_from(bytes.number()?).or(Err(UNKNOWN))?, bytes.number()?);
                let mut ended = Ok(());
                let layout =
                    Layout::from_id(id, || CoderId::from_id(bytes.number().map_err(|fault| ended = Err(fault)).ok()?));
                ended?;
                (layout, bytes.number()?, flags)
            }
        };
        (self.layout, self.built_in) = (layout.ok_or(UNKNOWN)?, BuiltIn::from_id(built_in).ok_or(UNKNOWN)?);
        Ok(flags)
    }

    /// Reads what follows the magic and the version.
    pub fn read(bytes: &mut Reader<'_>, version: Version) -> Decoded<Self> {
        let mut header = Header { payload_version: version, ..Header::stored(0, 0) };
        let flags = header.read_ids(bytes)?;
        let has = |flag: u8| flags & flag != 0;
        (header.last, header.lossy, header.irregular, header.flushed) =
            (has(LAST), has(LOSSY), has(IRREGULAR), has(FLUSHED));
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
        if has(FIELDS) {
            let length = bytes.size(MOST_FIELDS)?;
            header.fields = Fields::read(bytes.take(length)?, header.open.depth())?;
        }
        let size = |bytes: &mut Reader<'_>| match bytes.number()? {
            size if size <= LARGEST_BLOCK as u64 => Ok(size as usize),
            _ => Err(Fault::Damaged("its header claims more than the 64 MiB that a block can hold")),
        };
        header.size = size(bytes)?;
        header.payload_size =
            if header.layout != Layout::Stored || header.is_index() { size(bytes)? } else { header.size };
        Ok(header)
    }

    /// The whole block. `original` is what `payload` decodes to.
    pub fn wrap(&self, payload: &[u8], original: &[u8]) -> Vec<u8> {
        self.wrap_with_checksum(payload, if self.layout == Layout::Stored { 0 } else { crc32(original) })
    }

    /// The same from the CRC-32 of the original.
    pub fn wrap_with_checksum(&self, payload: &[u8], checksum: u32) -> Vec<u8> {
        let mut block = Vec::with_capacity(payload.len() + 32 + self.open.size());
        self.write(&mut block);
        block.extend_from_slice(payload);
        if self.trailer_size() == 8 {
            block.extend(checksum.to_le_bytes());
        }
        let folded_in = if self.is_short() { checksum.rotate_left(16) } else { 0 };
        block.extend((crc32(&block) ^ folded_in).to_le_bytes());
        block
    }
}

#[cfg(test)]
mod tests {
    use super::super::fields::Declaration;
    use super::*;

    fn written(header: &Header) -> Vec<u8> {
        let mut bytes = Vec::new();
        header.write(&mut bytes);
        bytes
    }

    #[test]
    fn version_2_is_written_only_when_needed_and_reads_back() {
        let mut header = Header {
            layout: Layout::Syl(CoderId::Zstd),
            built_in: BuiltIn::Czech,
            dictionary: Some(7),
            ..Header::stored(300, 20)
        };
        header.open.push(b"r");
        header.open.push(b"a");
        assert_eq!(written(&header)[2], 1);
        header.fields.namespaces.push(Declaration { level: 1, name: b"xmlns".into(), value: b"urn:a".into() });
        let bytes = written(&header);
        assert_eq!(bytes[2..8], [2, 0x8A, 1, 2, 6, 2]);
        header.payload_version = Version::Second;
        assert_eq!(Header::read(&mut Reader(&bytes[3..]), Version::Second), Ok(header));
        for length in 3..bytes.len() {
            assert_eq!(Header::read(&mut Reader(&bytes[3..length]), Version::Second), Err(Fault::ENDS_EARLY));
        }
    }

    #[test]
    fn an_unknown_flag_layout_coder_or_dictionary_is_refused() {
        for ids in [&[0x80, 2, 1, 0][..], &[0, 0x80, 1, 0], &[0, 2, 0x80, 1, 0], &[0, 1, 0x80, 1]] {
            assert_eq!(Header::read(&mut Reader(&[ids, &[0, 0]].concat()), Version::Second), Err(UNKNOWN));
        }
    }
}
