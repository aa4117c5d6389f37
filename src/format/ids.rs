//! Every id that a file holds. A released id keeps its meaning for ever; a better model gets a new one.

/// The version of the header that a block needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    First = 1,
    Second = 2,
}

/// How a block is stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    Stored,
    Xmill,
    Syl(CoderId),
    Text(CoderId),
}

impl Layout {
    const STORED: u64 = 0;
    const XMILL: u64 = 1;
    const SYL: u64 = 2;
    const TEXT: u64 = 3;

    /// Its id, and its coder if it has just one.
    pub fn parts(self) -> (u64, Option<CoderId>) {
        match self {
            Layout::Stored => (Self::STORED, None),
            Layout::Xmill => (Self::XMILL, None),
            Layout::Syl(coder) => (Self::SYL, Some(coder)),
            Layout::Text(coder) => (Self::TEXT, Some(coder)),
        }
    }

    pub fn from_id(id: u64, coder: impl FnOnce() -> Option<CoderId>) -> Option<Self> {
        match id {
            Self::STORED => Some(Layout::Stored),
            Self::XMILL => Some(Layout::Xmill),
            Self::SYL => coder().map(Layout::Syl),
            Self::TEXT => coder().map(Layout::Text),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CoderId {
    Lzwl = 0,
    Mix = 1,
    Huff = 2,
    Gzip = 3,
    Bzip2 = 4,
    Ppmd = 5,
    Zstd = 6,
    Light = 7,
    /// `Mix` with a shortcut through long matches.
    QuickMix = 8,
}

/// In the order of their ids.
const CODERS: [(CoderId, &str, Version); 9] = [
    (CoderId::Lzwl, "lzwl", Version::First),
    (CoderId::Mix, "mix", Version::First),
    (CoderId::Huff, "huff", Version::First),
    (CoderId::Gzip, "gzip", Version::First),
    (CoderId::Bzip2, "bzip2", Version::First),
    (CoderId::Ppmd, "ppmd", Version::First),
    (CoderId::Zstd, "zstd", Version::First),
    (CoderId::Light, "light", Version::Second),
    (CoderId::QuickMix, "mix", Version::Second),
];

impl CoderId {
    pub fn from_id(id: u64) -> Option<Self> {
        CODERS.get(usize::try_from(id).ok()?).map(|&(coder, ..)| coder)
    }

    pub fn name(self) -> &'static str {
        CODERS[self as usize].1
    }

    pub fn version(self) -> Version {
        CODERS[self as usize].2
    }
}

/// A built-in dictionary. A language may come to have several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BuiltIn {
    None = 0,
    English = 1,
    Czech = 2,
    German = 3,
}

/// In the order of their ids.
const BUILT_IN: [(BuiltIn, &str, Version); 4] = [
    (BuiltIn::None, "none", Version::First),
    (BuiltIn::English, "en", Version::First),
    (BuiltIn::Czech, "cs", Version::First),
    (BuiltIn::German, "de", Version::First),
];

impl BuiltIn {
    pub fn from_id(id: u64) -> Option<Self> {
        BUILT_IN.get(usize::try_from(id).ok()?).map(|&(built_in, ..)| built_in)
    }

    pub fn name(self) -> &'static str {
        BUILT_IN[self as usize].1
    }

    pub fn version(self) -> Version {
        BUILT_IN[self as usize].2
    }
}

pub mod codec_tag {
    use super::Version;

    pub const TEXT: usize = 0;
    pub const UNSIGNED: usize = 1;
    pub const BYTE: usize = 2;
    pub const SIGNED: usize = 3;
    pub const DELTA: usize = 4;
    pub const RUN_LENGTH: usize = 5;
    pub const ENUMERATION: usize = 6;
    pub const CONSTANT: usize = 7;
    pub const SEQUENCE: usize = 8;
    pub const EITHER: usize = 9;
    pub const REPEATED: usize = 10;
    pub const CUSTOM: usize = 11;
    pub const NUMBER: usize = 12;
    pub const LOWER_HEX: usize = 13;
    pub const UPPER_HEX: usize = 14;
    pub const UUID: usize = 15;
    pub const BASE64: usize = 16;
    pub const AFFIXED: usize = 17;
    pub const PREVIOUS: usize = 18;
    pub const COPY: usize = 19;
    pub const FOLLOWS: usize = 20;
    // Version 2.
    pub const LOOKUP: usize = 21;
    pub const LIST: usize = 22;
    pub const RENUMBERED: usize = 23;
    pub const BLOB: usize = 24;
    pub const KEYED: usize = 25;
    pub const BORROWED: usize = 26;

    pub fn version(tag: usize) -> Version {
        if tag < LOOKUP { Version::First } else { Version::Second }
    }
}

/// The optional fields of a header. A reader skips an even tag that it does not know, and refuses an odd one.
pub mod field_tag {
    pub const NAMESPACES: u64 = 0;
    pub const VOUCHED: u64 = 2;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_table_is_in_the_order_of_its_ids() {
        assert!(CODERS.iter().enumerate().all(|(id, &(coder, ..))| coder as usize == id));
        assert!(BUILT_IN.iter().enumerate().all(|(id, &(built_in, ..))| built_in as usize == id));
    }
}
