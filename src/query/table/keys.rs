//! Finds which of an element's members a node belongs to: by its name as written, or else by its namespace.

use rustc_hash::FxHashMap;

use super::schema::{Key, Source};
use crate::events::tree::{Id, NodeKind, Tree};

#[derive(Clone, Default)]
pub struct Keys {
    /// Each is keyed by whether it is of an attribute, too.
    written: FxHashMap<(bool, Vec<u8>), usize>,
    expanded: FxHashMap<(bool, Vec<u8>, Vec<u8>), usize>,
}

/// Tells the names of one tree apart, and those of attributes from those of elements.
#[inline(always)]
pub fn code(tree: &Tree, id: Id) -> u32 {
    2 * tree[id].name + u32::from(tree[id].kind == NodeKind::Attribute)
}

pub fn source_of(tree: &Tree, id: Id) -> Source {
    let [written, namespace] =
        [tree.name(id), tree.namespace(id).unwrap_or_default()].map(|text| String::from_utf8_lossy(text).into_owned());
    let key = Key { spellings: vec![written], namespace };
    if tree[id].kind == NodeKind::Attribute { Source::Attribute(key) } else { Source::Child(key) }
}

impl Source {
    /// With whether it is an attribute.
    pub fn key(&self) -> Option<(bool, &Key)> {
        match self {
            Source::Attribute(key) => Some((true, key)),
            Source::Child(key) => Some((false, key)),
            _ => None,
        }
    }

    /// Adds the spellings of `other`, which is the same name.
    pub fn respell(&mut self, other: &Source) {
        if let (Source::Attribute(key) | Source::Child(key), Some((_, other))) = (self, other.key()) {
            let new: Vec<String> =
                other.spellings.iter().filter(|name| !key.spellings.contains(name)).cloned().collect();
            key.spellings.extend(new);
        }
    }
}

impl Keys {
    pub fn add(&mut self, source: &Source, member: usize) {
        let Some((is_attribute, key)) = source.key() else { return };
        for spelling in &key.spellings {
            self.written.entry((is_attribute, spelling.clone().into())).or_insert(member);
        }
        if !key.namespace.is_empty() {
            self.expanded.entry((is_attribute, key.namespace.clone().into(), key.local().into())).or_insert(member);
        }
    }

    pub fn find(&self, source: &Source) -> Option<usize> {
        let (is_attribute, key) = source.key()?;
        let written =
            key.spellings.iter().find_map(|spelling| self.written.get(&(is_attribute, spelling.clone().into())));
        let local = key.local();
        written.or_else(|| self.expanded.get(&(is_attribute, key.namespace.clone().into(), local.into()))).copied()
    }
}
