//! The ids that a file holds, but for those of coders and layouts. A released id keeps its meaning for ever; a better model gets a new one.

/// The version of the header that a block needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    First = 1,
    Second = 2,
    /// Its header is version 2's. It tells a reader that lacks the later ids to ask for an upgrade.
    Third = 3,
    /// The same again.
    Fourth = 4,
}

impl Version {
    pub fn from_id(id: u8) -> Option<Self> {
        [Version::First, Version::Second, Version::Third, Version::Fourth]
            .into_iter()
            .find(|&version| version as u8 == id)
    }

    /// The first release that reads it.
    pub fn release(self) -> &'static str {
        match self {
            Version::First => "1.0",
            Version::Second => "1.1",
            Version::Third => "1.2",
            Version::Fourth => "1.3",
        }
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
    // Version 3.
    pub const EMBEDDED: usize = 27;

    pub fn version(tag: usize) -> Version {
        match tag {
            ..LOOKUP => Version::First,
            LOOKUP..EMBEDDED => Version::Second,
            _ => Version::Third,
        }
    }
}

/// The optional fields of a header. A reader skips an even tag that it does not know, and refuses an odd one.
pub mod field_tag {
    pub const NAMESPACES: u64 = 0;
    pub const COPIES: u64 = 1;
    pub const VOUCHED: u64 = 2;
    pub const BASE: u64 = 3;
    pub const ROSTER: u64 = 4;
}

/// The kinds of the index's sections. A reader skips one that it does not know.
pub mod section_kind {
    pub const MEMBER_NAMES: u64 = 0;
    pub const MEMBER_HASHES: u64 = 1;
    pub const STATISTICS: u64 = 2;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_is_in_the_order_of_its_ids() {
        assert!(BUILT_IN.iter().enumerate().all(|(id, &(built_in, ..))| built_in as usize == id));
    }
}
