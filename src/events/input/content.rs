//! What a file or a member holds, by its first bytes, and what its name promises.

use crate::archive::is_side_file;
use crate::base::signature::Signature;
use crate::frame::header::MAGIC;
use crate::xml::encoding;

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

/// Whether the name of its first tag, or of its declaration, is whole and sound.
pub fn is_plainly_xml(head: &[u8]) -> bool {
    let name = head.iter().skip_while(|&&byte| byte != b'<');
    let mut ends = name.filter(|&byte| *byte == b'>' || byte.is_ascii_whitespace() || is_control(byte));
    encoding::starts_as_xml(head) && ends.next().is_some_and(|end| !is_control(end))
}

impl Content {
    pub fn of(head: &[u8]) -> Self {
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
}

/// What is expected of an input that does not start as anything that we know.
#[derive(Clone, Debug, PartialEq)]
pub enum Promise {
    /// The user has asked for it.
    Xml,
    /// It was met in a folder or an archive, under this name.
    Named(String),
}

const PACKED_ENDINGS: [&str; 12] = ["xsyl", "gz", "bz2", "xz", "zst", "tgz", "tar", "zip", "7z", "br", "lz4", "sz"];
const ZIPPED_ENDINGS: [&str; 16] = [
    "docx", "docm", "xlsx", "xlsm", "pptx", "vsdx", "odt", "ods", "odp", "odg", "epub", "kmz", "3mf", "mxl", "jar",
    "idml",
];

impl Promise {
    fn ending(&self) -> Option<(&str, String)> {
        let Promise::Named(name) = self else { return None };
        name.rsplit_once('.').filter(|_| !is_side_file(name)).map(|(stem, ending)| (stem, ending.to_ascii_lowercase()))
    }

    pub fn is_of_xml(&self) -> bool {
        *self == Promise::Xml || self.ending().is_some_and(|(_, ending)| ending == "xml")
    }

    pub fn is_of_packing(&self) -> bool {
        self.ending().is_some_and(|(_, ending)| PACKED_ENDINGS.contains(&&*ending))
    }

    pub fn may_have_members(&self) -> bool {
        self.is_of_packing() || self.ending().is_some_and(|(_, ending)| ZIPPED_ENDINGS.contains(&&*ending))
    }

    /// That of what it unpacks to.
    pub fn unpacked(&self) -> Self {
        match self.ending() {
            Some((stem, _)) if self.is_of_packing() => Promise::Named(stem.into()),
            _ => self.clone(),
        }
    }
}

/// Whether a file that is met in a folder under this `name`, and starts with `head`, would be read.
#[cfg(feature = "cli")]
pub fn may_hold_xml(name: &str, head: &[u8]) -> bool {
    let promise = Promise::Named(name.into());
    match Content::of(head) {
        Content::Xml | Content::Ours | Content::Foreign(_) => true,
        Content::Text | Content::Binary => promise.is_of_xml() || promise.may_have_members(),
        Content::Empty => false,
    }
}
