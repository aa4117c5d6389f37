//! A DTD's declarations, as a processor that does not validate needs them. Training reads the same.

pub mod grammar;
mod scan;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::base::error::Result;
use crate::work::memory::{Budget, Lease};

#[derive(Clone)]
pub enum Entity {
    /// With its replacement text.
    Internal(String),
    External,
    Unparsed,
}

#[derive(Clone)]
pub struct Attribute {
    pub name: String,
    /// `CDATA`, another keyword, or a list in brackets.
    pub kind: String,
    pub required: bool,
    /// As it is written.
    pub default: Option<String>,
}

/// The most text that reading and expanding one DTD may produce.
pub const MOST_BYTES: usize = 32 << 20;

#[derive(Default)]
pub struct Dtd {
    pub entities: FxHashMap<String, Entity>,
    /// By element. The first declaration of a name counts.
    pub attributes: FxHashMap<String, Vec<Attribute>>,
    /// Each element's name and the words of its content model.
    pub elements: Vec<(String, Vec<String>)>,
    /// Whether there may be declarations that were not read.
    pub is_partial: bool,
    /// Those that it was read from.
    pub files: Vec<PathBuf>,
    /// The memory of a document's own declarations.
    lease: Option<Lease>,
}

impl Dtd {
    /// Reads a file that the user has named, and the local modules that it includes.
    pub fn from_file(path: &Path) -> Result<Self> {
        scan::file(path)
    }

    /// Reads the internal subset in the text of a DOCTYPE. It opens no file, and takes the text that it expands to off
    /// `bytes_left`.
    pub fn from_doctype(doctype: &str, bytes_left: &mut usize, budget: &Budget) -> Result<Self> {
        scan::doctype(doctype, false, bytes_left, budget).map(|(dtd, _)| dtd)
    }

    /// The same, with the first fault in the text of a parameter entity or in the order of declarations.
    pub fn checked(doctype: &str) -> Result<(Self, Option<String>)> {
        scan::doctype(doctype, true, &mut { MOST_BYTES }, &Budget::unlimited())
    }

    pub fn has_markup(&self) -> bool {
        self.entities.values().any(|entity| matches!(entity, Entity::Internal(text) if text.contains('<')))
    }
}
