//! Tells what a file or a member holds, by its first bytes.

use super::names::Expected;
use super::tar;
use crate::dictionary::layer::is_dictionary;
use crate::format::zip::number;
use crate::frame::header::MAGIC;
use crate::xml::encoding;

/// This many bytes tell a compressor. A tar takes a whole record.
pub const TELLING_BYTES: usize = 14;

/// A compressor whose files we read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Packing {
    Gzip,
    Bzip2,
    Xz,
    Lzma,
    Zstd,
}

impl Packing {
    pub fn name(self) -> &'static str {
        match self {
            Packing::Gzip => "gzip",
            Packing::Bzip2 => "bzip2",
            Packing::Xz => "xz",
            Packing::Lzma => "lzma",
            Packing::Zstd => "zstd",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Signature {
    Packed(Packing),
    Tar,
    Zip,
    SevenZip,
    /// It may hold XML, which we cannot get at.
    Unreadable(&'static str),
}

const UNREADABLE: [(&[u8], &str); 13] = [
    (b"\x04\x22\x4D\x18", "lz4 data"),
    (b"\x02\x21\x4C\x18", "lz4 data"),
    (b"\xFF\x06\0\0sNaPpY", "snappy data"),
    (b"LZIP\x01", "lzip data"),
    (b"\x89LZO\0", "lzop data"),
    (b"\x1F\x9D", "compress data"),
    (b"BZ3v1", "bzip3 data"),
    (b"7kSt\xA0", "a zpaq archive"),
    (b"Rar!\x1A\x07", "a rar archive"),
    (b"MSCF\0\0\0\0", "a cab archive"),
    (b"<\0\0\0", "text in UTF-32"),
    (b"\xFF\xFE\0\0<", "text in UTF-32"),
    (b"\0\0\xFE\xFF", "text in UTF-32"),
];

/// It has no magic number: only settings, a round size of its window, and its own size if that is known.
fn is_lzma(head: &[u8]) -> bool {
    let is_round = |window: u64| window >= 1 << 12 && window >> window.trailing_zeros() <= 3;
    let is_likely = number::<4>(head, 1).is_some_and(is_round)
        && number::<8>(head, 5).is_some_and(|size| size == u64::MAX || (1..1 << 38).contains(&size))
        && head.get(13) == Some(&0);
    head.starts_with(b"\x5D\0\0") || is_likely && head[0] < 225
}

impl Signature {
    pub fn of(head: &[u8]) -> Option<Self> {
        Some(match head {
            [0x1F, 0x8B, 8, ..] => Signature::Packed(Packing::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, ..]
            | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, 0x45, ..] => Signature::Packed(Packing::Bzip2),
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Signature::Packed(Packing::Xz),
            // `pzstd` starts with a skippable frame.
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Signature::Packed(Packing::Zstd),
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] | [b'P', b'K', 7, 8, ..] => Signature::Zip,
            [b'7', b'z', 0xBC, 0xAF, 0x27, 0x1C, ..] => Signature::SevenZip,
            _ if tar::is_header(head) => Signature::Tar,
            _ if is_lzma(head) => Signature::Packed(Packing::Lzma),
            _ => Signature::Unreadable(UNREADABLE.iter().find(|(magic, _)| head.starts_with(magic))?.1),
        })
    }

    /// What a file with it is.
    pub fn description(self) -> &'static str {
        match self {
            Signature::Packed(Packing::Gzip) => "gzip data",
            Signature::Packed(Packing::Bzip2) => "bzip2 data",
            Signature::Packed(Packing::Xz) => "xz data",
            Signature::Packed(Packing::Lzma) => "lzma data",
            Signature::Packed(Packing::Zstd) => "zstd data",
            Signature::Tar => "a tar archive",
            Signature::Zip => "a zip archive",
            Signature::SevenZip => "a 7z archive",
            Signature::Unreadable(description) => description,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Xml,
    Ours,
    Foreign(Signature),
    /// It does not start as XML does, though XML may follow.
    Text,
    Binary,
    Empty,
}

fn is_control(byte: &u8) -> bool {
    // ISO-2022-JP has escapes.
    matches!(byte, 0..=8 | 0x0E..=0x1A | 0x1C..=0x1F)
}

/// The part of `head` that decides, so that the answer is the same however much has been read.
fn sniffed(head: &[u8]) -> &[u8] {
    &head[..head.len().min(tar::RECORD)]
}

/// Whether the name of its first tag, or of its declaration, is whole and sound.
pub fn is_plainly_xml(head: &[u8]) -> bool {
    let head = sniffed(head);
    let name = head.iter().skip_while(|&&byte| byte != b'<');
    let mut ends = name.filter(|&byte| *byte == b'>' || byte.is_ascii_whitespace() || is_control(byte));
    encoding::starts_as_xml(head) && ends.next().is_some_and(|end| !is_control(end))
}

impl Content {
    /// Whether `head` is enough to go by. A stream that is written as it is read should not have to wait.
    pub fn is_told_by(head: &[u8]) -> bool {
        head.len() >= tar::RECORD || is_plainly_xml(head) || head.starts_with(&MAGIC)
    }

    pub fn of(head: &[u8]) -> Self {
        let head = sniffed(head);
        let unpadded = &head[..head.iter().rposition(|&byte| byte != 0).map_or(head.len(), |last| last + 1)];
        let is_wide = encoding::sniff_utf16(head).is_some() || matches!(head, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
        let is_binary = !is_wide && unpadded.iter().filter(|byte| is_control(byte)).count() * 50 > unpadded.len();
        match Signature::of(head) {
            _ if head.is_empty() => Content::Empty,
            _ if head.starts_with(&MAGIC) => Content::Ours,
            Some(signature) => Content::Foreign(signature),
            None if is_plainly_xml(head) || !is_binary && encoding::starts_as_xml(head) => Content::Xml,
            None if is_binary => Content::Binary,
            None => Content::Text,
        }
    }

    /// Whether a search for documents would look any further.
    pub fn may_hold_xml(self, expected: &Expected) -> bool {
        match self {
            Content::Xml | Content::Ours | Content::Foreign(_) => true,
            Content::Text | Content::Binary => expected.is_xml() || expected.may_have_members(),
            Content::Empty => false,
        }
    }
}

/// What a file that starts with `head`, and is not ours, seems to be.
pub fn describe(head: &[u8]) -> &'static str {
    match Content::of(head) {
        Content::Foreign(signature) => signature.description(),
        _ if is_dictionary(head) => "an xmlsyl dictionary",
        Content::Xml => "plain XML",
        _ => "in some other format",
    }
}
