//! A DTD's declarations, as a processor that does not validate needs them. Training reads the same.

pub mod grammar;
mod scan;

use std::path::Path;

use rustc_hash::FxHashMap;

use crate::base::error::Result;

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

#[derive(Default)]
pub struct Dtd {
    pub entities: FxHashMap<String, Entity>,
    /// By element. The first declaration of a name counts.
    pub attributes: FxHashMap<String, Vec<Attribute>>,
    /// Each element's name and the words of its content model.
    pub elements: Vec<(String, Vec<String>)>,
    /// Whether there may be declarations that were not read.
    pub is_partial: bool,
}

impl Dtd {
    /// Reads a file that the user has named, and the local modules that it includes.
    pub fn from_file(path: &Path) -> Result<Self> {
        scan::file(path)
    }

    /// Reads the internal subset in the text of a DOCTYPE. It opens no file.
    pub fn from_doctype(doctype: &str) -> Result<Self> {
        scan::doctype(doctype, false).map(|(dtd, _)| dtd)
    }

    /// The same, with the first fault in the text of a parameter entity or in the order of declarations.
    pub fn checked(doctype: &str) -> Result<(Self, Option<String>)> {
        scan::doctype(doctype, true)
    }

    pub fn has_markup(&self) -> bool {
        self.entities.values().any(|entity| matches!(entity, Entity::Internal(text) if text.contains('<')))
    }
}
