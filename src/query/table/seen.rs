//! What the nodes at one place in the rows have held. That of two stretches of rows merges into that of both.

use rustc_hash::FxHashMap;

use super::guess::Guess;
use super::keys::{self, Keys};
use super::nil::is_nil_attribute;
use super::schema::{DEEPEST, Key, Source};
use crate::base::error::{Decoded, Fault, require};
use crate::events::tree::{Content, Id, NodeKind, Tree};
use crate::format::wire::{Reader, put_size, put_string};
use crate::xml::is_blank;

/// A survey follows so many places. An element with any more in it stays XML.
pub const MOST_PLACES: usize = 1 << 16;

pub const REPEATS: u8 = 1;
pub const HAS_TEXT: u8 = 2;
/// Whitespace was all that it held.
pub const HAS_BLANKS: u8 = 4;
pub const HAS_CHILDREN: u8 = 8;
/// One node had both text and children.
pub const IS_MIXED: u8 = 16;
/// Not all that it held was followed.
pub const IS_CUT: u8 = 32;

#[derive(Clone)]
pub struct Seen {
    pub source: Source,
    pub signs: u8,
    pub guess: Guess,
    /// In the order in which they first came.
    pub members: Vec<Seen>,
    keys: Keys,
    /// The member for each name of the tree at hand.
    by_code: FxHashMap<u32, Option<usize>>,
    /// How many have come, and the number of the parent of the last.
    count: u64,
    last_parent: u64,
}

impl Seen {
    pub fn new(source: Source) -> Self {
        let (members, keys, by_code) = Default::default();
        Seen { source, signs: 0, guess: Guess::default(), members, keys, by_code, count: 0, last_parent: 0 }
    }

    pub fn has(&self, signs: u8) -> bool {
        self.signs & signs != 0
    }

    /// Forgets the names of one tree, before the nodes of another come.
    pub fn start_tree(&mut self) {
        self.by_code.clear();
        self.members.iter_mut().for_each(Seen::start_tree);
    }

    /// `room` is how many more places there may be.
    fn member(&mut self, source: &Source, room: &mut usize) -> Option<usize> {
        let known = self
            .keys
            .find(source)
            .or_else(|| self.members.iter().position(|own| source.key().is_none() && own.source == *source));
        let Some(index) = known.or_else(|| room.checked_sub(1).map(|_| self.members.len())) else {
            self.signs |= IS_CUT;
            return None;
        };
        if index == self.members.len() {
            self.members.push(Seen::new(source.clone()));
            *room -= 1;
        }
        self.members[index].source.respell(source);
        self.keys.add(source, index);
        Some(index)
    }

    /// The member that a node in the one at hand belongs to. `heeds_nil` leaves `xsi:nil` out.
    #[inline(always)]
    fn sight(&mut self, tree: &Tree, id: Id, heeds_nil: bool, room: &mut usize) -> Option<&mut Seen> {
        let index = self.by_code.get(&keys::code(tree, id)).copied().unwrap_or_else(|| {
            let is_left_out = heeds_nil && is_nil_attribute(tree, id);
            let index = if is_left_out { None } else { self.member(&keys::source_of(tree, id), room) };
            *self.by_code.entry(keys::code(tree, id)).or_insert(index)
        });
        let member = &mut self.members[index?];
        member.signs |= REPEATS * u8::from(std::mem::replace(&mut member.last_parent, self.count) == self.count);
        Some(member)
    }

    #[inline]
    pub fn add_value(&mut self, tree: &Tree, id: Id) {
        if self.guess.is_open() {
            self.guess.add(&tree.string(id));
        }
    }

    /// Takes a node that has ended, with all that it holds down to so many `levels`.
    pub fn add_whole(&mut self, tree: &Tree, id: Id, levels: usize, room: &mut usize) {
        let mut signs = 0;
        self.count += 1;
        for child in tree.children(id) {
            match tree[child].kind {
                NodeKind::Text => signs |= if is_blank(tree.value(child)) { HAS_BLANKS } else { HAS_TEXT },
                kind @ (NodeKind::Attribute | NodeKind::Element) => {
                    signs |= HAS_CHILDREN * u8::from(kind == NodeKind::Element);
                    if levels == 0 {
                        signs |= IS_CUT;
                    } else if kind == NodeKind::Attribute {
                        self.sight(tree, child, true, room)
                            .into_iter()
                            .for_each(|member| member.add_value(tree, child));
                    } else if !self.has(IS_MIXED)
                        && let Some(member) = self.sight(tree, child, true, room)
                    {
                        member.add_whole(tree, child, levels - 1, room);
                    }
                }
                _ => {}
            }
        }
        match (signs & HAS_CHILDREN != 0, signs & HAS_TEXT != 0) {
            (true, true) => signs |= IS_MIXED,
            (true, false) => {}
            (false, _) => self.add_value(tree, id),
        }
        let holds_value = !matches!(tree[id].kind, NodeKind::Element | NodeKind::Root);
        self.signs |= signs | (HAS_TEXT * u8::from(holds_value));
    }

    /// Takes a row whose attributes, children and own text each give their string value.
    pub fn add_flat(&mut self, tree: &Tree, row: Id, room: &mut usize) {
        let signs_of = |id: Id| match tree.content(id) {
            Content::Text => HAS_TEXT,
            Content::Mixed => IS_MIXED,
            Content::Elements => HAS_CHILDREN,
        };
        self.count += 1;
        for id in tree.children(row).filter(|&id| matches!(tree[id].kind, NodeKind::Attribute | NodeKind::Element)) {
            if let Some(member) = self.sight(tree, id, false, room) {
                member.signs |= signs_of(id);
                member.add_value(tree, id);
            }
        }
        if signs_of(row) != HAS_CHILDREN && !is_blank(&tree.string(row)) {
            if !self.has(HAS_TEXT) && !tree.name(row).is_empty() {
                self.source = keys::source_of(tree, row);
            }
            self.signs |= HAS_TEXT;
            self.add_value(tree, row);
        }
    }

    fn doubt(&mut self) {
        self.guess = Guess::TEXT;
        self.signs |= IS_CUT * u8::from(!self.members.is_empty());
    }

    /// Adds what came after it.
    pub fn merge(&mut self, later: &Seen, room: &mut usize) {
        if self.source == Source::Text {
            self.source = later.source.clone();
        }
        self.signs |= later.signs;
        self.guess.merge(later.guess);
        for theirs in &later.members {
            if let Some(index) = self.member(&theirs.source, room) {
                self.members[index].merge(theirs, room);
            }
        }
        if later.has(IS_CUT) {
            let unfollowed = |own: &&mut Seen| later.keys.find(&own.source).is_none();
            self.members.iter_mut().filter(unfollowed).for_each(Seen::doubt);
        }
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        let (kind, texts): (u8, Vec<&String>) = match &self.source {
            Source::Attribute(key) => (0, [&key.namespace].into_iter().chain(&key.spellings).collect()),
            Source::Child(key) => (1, [&key.namespace].into_iter().chain(&key.spellings).collect()),
            Source::Field(xpath) => (2, vec![xpath]),
            Source::Text | Source::Filename => (3, Vec::new()),
        };
        out.extend([kind, self.signs, self.guess.0]);
        [texts.len(), self.members.len()].into_iter().for_each(|count| put_size(out, count));
        texts.into_iter().for_each(|text| put_string(out, text.as_bytes()));
        self.members.iter().for_each(|member| member.write(out));
    }

    /// Undoes `write`, for one that lies so deep.
    pub fn read(bytes: &mut Reader<'_>, depth: usize) -> Decoded<Self> {
        require(depth <= DEEPEST + 1, Fault::TOO_LONG)?;
        let (kind, signs, guess) = (bytes.byte()?, bytes.byte()?, Guess(bytes.byte()?));
        let (texts, members) = (bytes.size(bytes.0.len())?, bytes.size(bytes.0.len())?);
        let text = |_| Ok(String::from_utf8_lossy(bytes.string()?).into_owned());
        let mut texts = (0..texts).map(text).collect::<Decoded<Vec<_>>>()?.into_iter();
        let key = Key { namespace: texts.next().unwrap_or_default(), spellings: texts.collect() };
        let mut seen = Seen::new(match kind {
            0 => Source::Attribute(key),
            1 => Source::Child(key),
            2 => Source::Field(key.namespace),
            _ => Source::Text,
        });
        for index in 0..members {
            let member = Seen::read(bytes, depth + 1)?;
            seen.keys.add(&member.source, index);
            seen.members.push(member);
        }
        Ok(Seen { signs, guess, ..seen })
    }
}
