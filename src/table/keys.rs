//! Finds which of an element's members a node belongs to: by its namespace and local name, whatever its prefix.

use rustc_hash::FxHashMap;

use super::schema::{Key, Member, Source};
use crate::events::tree::{Id, NodeKind, Tree};

/// A key remembers this many ways to write its name. Some programs number a new prefix in each row.
const MOST_SPELLINGS: usize = 16;
/// What is remembered for this many names of a tree is forgotten, for the same reason.
pub const MOST_REMEMBERED: usize = 8192;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Identity {
    Expanded {
        namespace: String,
        local: String,
    },
    /// That of a key with no namespace.
    Written(String),
    /// How a key with a namespace is written, for a node whose prefix is not declared.
    Spelling(String),
}

#[derive(Clone, Default)]
pub struct Keys {
    /// Each is keyed by whether it is of an attribute, too.
    members: FxHashMap<(bool, Identity), usize>,
    /// The answer for each `code` of the tree at hand.
    memo: FxHashMap<u64, Option<usize>>,
}

/// Tells the names of one tree apart, with their namespaces, and those of attributes from those of elements.
#[inline(always)]
pub fn code(tree: &Tree, id: Id) -> u64 {
    let node = &tree[id];
    u64::from(node.namespace) << 33 | u64::from(node.name) << 1 | u64::from(node.kind == NodeKind::Attribute)
}

pub fn source_of(tree: &Tree, id: Id) -> Source {
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let key =
        Key { spellings: vec![text(tree.name(id))], namespace: tree.namespace(id).map(text), is_ambiguous: false };
    if tree[id].kind == NodeKind::Attribute { Source::Attribute(key) } else { Source::Child(key) }
}

/// Adds the spellings of `other`, which is the same name.
pub fn respell(source: &mut Source, other: &Source) {
    let (Some(key), Some((_, other))) = (source.key_mut(), other.key()) else { return };
    for spelling in &other.spellings {
        if key.spellings.len() < MOST_SPELLINGS && !key.spellings.contains(spelling) {
            key.spellings.push(spelling.clone());
        }
    }
}

fn identities(key: &Key) -> Vec<Identity> {
    match &key.namespace {
        Some(namespace) => vec![Identity::Expanded { namespace: namespace.clone(), local: key.local().into() }],
        None => key.spellings.iter().cloned().map(Identity::Written).collect(),
    }
}

impl Keys {
    pub fn of(members: &[Member]) -> Self {
        let mut keys = Keys::default();
        for (index, member) in members.iter().enumerate() {
            keys.add(&member.source, index);
            let Some((is_attribute, key)) = member.source.key() else { continue };
            for spelling in key.spellings.iter().filter(|spelling| spelling.contains(':')) {
                keys.members.entry((is_attribute, Identity::Spelling(spelling.clone()))).or_insert(index);
            }
        }
        keys
    }

    pub fn add(&mut self, source: &Source, member: usize) {
        let Some((is_attribute, key)) = source.key() else { return };
        identities(key)
            .into_iter()
            .for_each(|identity| _ = self.members.entry((is_attribute, identity)).or_insert(member));
    }

    /// The member that has this very name.
    pub fn find(&self, source: &Source) -> Option<usize> {
        let (is_attribute, key) = source.key()?;
        identities(key).into_iter().find_map(|identity| self.members.get(&(is_attribute, identity)).copied())
    }

    /// The same for a node, or else a member that is written alike, if one of the two has no namespace to go by.
    pub fn find_node(&self, tree: &Tree, id: Id) -> Option<usize> {
        let source = source_of(tree, id);
        let (is_attribute, key) = source.key()?;
        let alike = if key.namespace.is_some() { Identity::Written } else { Identity::Spelling };
        self.find(&source).or_else(|| self.members.get(&(is_attribute, alike(key.spellings[0].clone()))).copied())
    }

    #[inline(always)]
    pub fn remembered(&self, code: u64) -> Option<Option<usize>> {
        self.memo.get(&code).copied()
    }

    pub fn remember(&mut self, code: u64, member: Option<usize>) -> Option<usize> {
        if self.memo.len() >= MOST_REMEMBERED {
            self.memo.clear();
        }
        *self.memo.entry(code).or_insert(member)
    }

    /// Forgets the names of one tree, before the nodes of another come.
    pub fn start_tree(&mut self) {
        self.memo.clear();
    }
}
