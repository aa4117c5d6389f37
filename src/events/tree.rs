//! A window on a document: its nodes in document order, in one list that grows at its end and is forgotten at its front.

use std::ops::Range;

use super::names::{EMPTY, Names, XML};
use super::warnings::Warnings;
use crate::base::error::Error;
use crate::xml::Span;

pub type Id = u32;
pub const ROOT: Id = 0;
/// The end of an element whose end has not come.
pub const UNFINISHED: Id = Id::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Root,
    Element,
    Attribute,
    /// Of a namespace. It lies among the attributes, and no axis finds it.
    Declaration,
    Text,
    Comment,
    Instruction,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub kind: Kind,
    /// Whether it is an element with a declaration, or an attribute of the type ID.
    pub declares: bool,
    pub name: u32,
    pub parent: Id,
    /// The node after all that it holds.
    pub end: Id,
    pub chunk: u32,
    pub value: Span,
}

impl Node {
    #[inline(always)]
    pub fn is_in_tag(&self) -> bool {
        matches!(self.kind, Kind::Attribute | Kind::Declaration)
    }
}

/// Values are UTF-8, in which `KEPT_AMPERSAND` starts each reference that stays as written.
pub struct Tree {
    pub nodes: Vec<Node>,
    pub chunks: Vec<Vec<u8>>,
    pub names: Names,
    /// The innermost element that is open.
    pub open: Id,
    /// The nodes of the blocks that were asked for. An end that is not yet known is `UNFINISHED`.
    pub asked: Range<Id>,
    pub has_kept_references: bool,
    /// The bytes of all chunks but the last.
    pub chunk_memory: usize,
    pub warnings: Warnings,
    /// Reading failed. The document then seems to end, and no result since is to be trusted.
    pub failure: Option<Error>,
}

impl Tree {
    pub fn new(names: Names) -> Self {
        Tree {
            nodes: vec![Node {
                kind: Kind::Root,
                declares: false,
                name: EMPTY,
                parent: ROOT,
                end: UNFINISHED,
                chunk: 0,
                value: Span::default(),
            }],
            chunks: vec![Vec::new()],
            names,
            open: ROOT,
            asked: ROOT..UNFINISHED,
            has_kept_references: false,
            chunk_memory: 0,
            warnings: Warnings::default(),
            failure: None,
        }
    }

    #[inline(always)]
    pub fn len(&self) -> Id {
        self.nodes.len() as Id
    }

    #[inline(always)]
    pub fn value(&self, id: Id) -> &[u8] {
        self[id].value.of(&self.chunks[self[id].chunk as usize])
    }

    pub fn name(&self, id: Id) -> &[u8] {
        &self.names[self[id].name].text
    }

    /// Its attributes and declarations.
    #[inline(always)]
    pub fn tag(&self, id: Id) -> Range<Id> {
        id + 1
            ..id + 1
                + self.nodes[id as usize + 1..].iter().take_while(|node| node.is_in_tag() && node.parent == id).count()
                    as Id
    }

    /// It, and then each node that it lies in.
    pub fn upwards(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), |&id| (id != ROOT).then(|| self[id].parent))
    }

    /// The declaration of `prefix` that is in scope at `id`.
    pub fn declaration(&self, id: Id, prefix: u32) -> Option<Id> {
        let mut tags = self
            .upwards(id)
            .filter(|&id| self[id].kind == Kind::Element && self[id].declares)
            .flat_map(|id| self.tag(id));
        tags.find(|&id| self.names.declared(self[id].name) == Some(prefix))
    }

    /// The namespace of its name, unless its prefix is not declared.
    pub fn namespace(&self, id: Id) -> Option<&[u8]> {
        match self.names[self[id].name].prefix {
            XML => Some(b"http://www.w3.org/XML/1998/namespace"),
            EMPTY if self[id].kind != Kind::Element => Some(b""),
            prefix => self
                .declaration(id, prefix)
                .map(|declaration| self.value(declaration))
                .or((prefix == EMPTY).then_some(b"")),
        }
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.nodes[..]) + self.chunk_memory + self.chunks.last().map_or(0, Vec::len) + self.names.memory
    }

    /// Whether it is time to forget what lies before `at`.
    #[inline(always)]
    pub fn is_stale(&self, at: Id) -> bool {
        let chunk = self[at].chunk as usize;
        chunk > 1 && 2 * chunk >= self.chunks.len()
    }

    /// Forgets the nodes before `at`, but for those that it lies in and their tags. Gives how far the others have moved.
    pub fn forget_before(&mut self, at: Id) -> Id {
        let mut spine: Vec<Id> = self.upwards(at).skip(1).collect();
        spine.reverse();
        let (mut kept, mut bytes, mut places) = (Vec::new(), Vec::new(), Vec::with_capacity(spine.len()));
        for &element in &spine {
            places.push(kept.len() as Id);
            for id in element..self.tag(element).end.min(at) {
                bytes.extend_from_slice(self.value(id));
                let end = if id == element { self[id].end } else { 0 };
                kept.push(Node {
                    chunk: 0,
                    end,
                    value: Span::new(bytes.len() - self[id].value.len(), bytes.len()),
                    ..self[id]
                });
            }
        }
        let (shift, chunks, count) = (at - kept.len() as Id, self[at].chunk - 1, kept.len());
        let moved = |id: Id| match id {
            UNFINISHED => id,
            _ if id >= at => id - shift,
            _ => places[spine.partition_point(|&element| element < id)],
        };
        self.nodes.splice(..at as usize, kept);
        for (id, node) in self.nodes.iter_mut().enumerate() {
            node.parent = moved(node.parent);
            node.end = if node.is_in_tag() { id as Id + 1 } else { moved(node.end) };
            node.chunk -= if id < count { 0 } else { chunks };
        }
        (self.open, self.asked) = (moved(self.open), moved(self.asked.start.max(at))..moved(self.asked.end.max(at)));
        self.chunks.splice(..=chunks as usize, [bytes]);
        self.chunk_memory = self.chunks.iter().rev().skip(1).map(Vec::len).sum();
        shift
    }
}

impl std::ops::Index<Id> for Tree {
    type Output = Node;

    #[inline(always)]
    fn index(&self, id: Id) -> &Node {
        &self.nodes[id as usize]
    }
}
