//! The ids of the modes.

use crate::coder::CoderId;
use crate::format::ids::Version;

/// How a block is stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    Stored,
    Xmill,
    Syl(CoderId),
    Text(CoderId),
    /// Its parts have layouts of their own.
    Unzipped,
    /// It copies from earlier bytes. Its pool of fresh ones has a layout of its own.
    Copied,
}

impl Layout {
    const STORED: u64 = 0;
    const XMILL: u64 = 1;
    const SYL: u64 = 2;
    const TEXT: u64 = 3;
    const UNZIPPED: u64 = 4;
    const COPIED: u64 = 5;

    /// Its id, and its coder if it has just one.
    pub fn parts(self) -> (u64, Option<CoderId>) {
        match self {
            Layout::Stored => (Self::STORED, None),
            Layout::Xmill => (Self::XMILL, None),
            Layout::Syl(coder) => (Self::SYL, Some(coder)),
            Layout::Text(coder) => (Self::TEXT, Some(coder)),
            Layout::Unzipped => (Self::UNZIPPED, None),
            Layout::Copied => (Self::COPIED, None),
        }
    }

    /// The lowest version of the header that can state it.
    pub fn version(self) -> Version {
        match self {
            Layout::Unzipped => Version::Third,
            Layout::Copied => Version::Fourth,
            _ => self.parts().1.map_or(Version::First, CoderId::version),
        }
    }

    /// Whether its payload holds others, each with a header.
    pub fn has_parts(self) -> bool {
        matches!(self, Layout::Unzipped | Layout::Copied)
    }

    pub fn from_id(id: u64, coder: impl FnOnce() -> Option<CoderId>) -> Option<Self> {
        match id {
            Self::STORED => Some(Layout::Stored),
            Self::XMILL => Some(Layout::Xmill),
            Self::SYL => coder().map(Layout::Syl),
            Self::TEXT => coder().map(Layout::Text),
            Self::UNZIPPED => Some(Layout::Unzipped),
            Self::COPIED => Some(Layout::Copied),
            _ => None,
        }
    }
}
