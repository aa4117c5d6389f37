//! Tells other programs' packed files by their first bytes.

use super::tar;

/// So many bytes tell a compressor. A tar takes a whole record.
pub const TELLING_BYTES: usize = 10;

/// A compressor whose files we read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Packing {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Packing {
    pub fn name(self) -> &'static str {
        match self {
            Packing::Gzip => "gzip",
            Packing::Bzip2 => "bzip2",
            Packing::Xz => "xz",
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

const UNREADABLE: [(&[u8], &str); 14] = [
    (b"\x04\x22\x4D\x18", "lz4 data"),
    (b"\x02\x21\x4C\x18", "lz4 data"),
    (b"\xFF\x06\0\0sNaPpY", "snappy data"),
    (b"LZIP\x01", "lzip data"),
    (b"\x5D\0\0", "lzma data"),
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
            _ => Signature::Unreadable(UNREADABLE.iter().find(|(magic, _)| head.starts_with(magic))?.1),
        })
    }

    pub fn packing(self) -> Option<Packing> {
        if let Signature::Packed(packing) = self { Some(packing) } else { None }
    }

    /// What a file with it is.
    pub fn description(self) -> &'static str {
        match self {
            Signature::Packed(Packing::Gzip) => "gzip data",
            Signature::Packed(Packing::Bzip2) => "bzip2 data",
            Signature::Packed(Packing::Xz) => "xz data",
            Signature::Packed(Packing::Zstd) => "zstd data",
            Signature::Tar => "a tar archive",
            Signature::Zip => "a zip archive",
            Signature::SevenZip => "a 7z archive",
            Signature::Unreadable(description) => description,
        }
    }
}
