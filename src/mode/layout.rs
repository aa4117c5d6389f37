//! The ids of the modes.

use crate::coder::CoderId;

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
