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
}

impl Layout {
    const STORED: u64 = 0;
    const XMILL: u64 = 1;
    const SYL: u64 = 2;
    const TEXT: u64 = 3;
    const UNZIPPED: u64 = 4;

    /// Its id, and its coder if it has just one.
    pub fn parts(self) -> (u64, Option<CoderId>) {
        match self {
            Layout::Stored => (Self::STORED, None),
            Layout::Xmill => (Self::XMILL, None),
            Layout::Syl(coder) => (Self::SYL, Some(coder)),
            Layout::Text(coder) => (Self::TEXT, Some(coder)),
            Layout::Unzipped => (Self::UNZIPPED, None),
        }
    }

    /// The lowest version of the header that can state it.
    pub fn version(self) -> Version {
        if self == Layout::Unzipped { Version::Third } else { self.parts().1.map_or(Version::First, CoderId::version) }
    }

    pub fn from_id(id: u64, coder: impl FnOnce() -> Option<CoderId>) -> Option<Self> {
        match id {
            Self::STORED => Some(Layout::Stored),
            Self::XMILL => Some(Layout::Xmill),
            Self::SYL => coder().map(Layout::Syl),
            Self::TEXT => coder().map(Layout::Text),
            Self::UNZIPPED => Some(Layout::Unzipped),
            _ => None,
        }
    }
}
