//! A window on the documents of an input: their nodes in order, in one list that grows at its end and is forgotten at
//! its front.

use std::borrow::Cow;
use std::ops::Range;

use super::names::{EMPTY, Names, XML};
use super::warnings::Warnings;
use crate::base::error::{Error, Result};
use crate::work::memory::{Budget, Lease};
use crate::xml::references::KEPT_AMPERSAND;
use crate::xml::{Span, is_blank};

pub type Id = u32;
/// It holds the root node of each document. No axis finds it.
pub const TOP: Id = 0;
/// The end of an element whose end has not come.
pub const UNFINISHED: Id = Id::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NodeKind {
    Top,
    /// Its value is the name of its document in an archive.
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
    pub kind: NodeKind,
    /// Whether it is an element with a declaration, or an attribute of the type ID.
    pub declares: bool,
    /// Whether the input has ended before it.
    pub is_cut_short: bool,
    pub name: u32,
    /// What the prefix of its name is bound to, as the id of a name.
    pub namespace: u32,
    pub parent: Id,
    /// The node after all that it holds.
    pub end: Id,
    pub chunk: u32,
    pub value: Span,
}

impl Node {
    #[inline(always)]
    pub fn is_in_tag(&self) -> bool {
        matches!(self.kind, NodeKind::Attribute | NodeKind::Declaration)
    }
}

/// Says whether a child of an open element must not be forgotten.
pub type Keeping<'a> = &'a mut dyn FnMut(&mut Tree, Id) -> bool;

/// What a node holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    /// No element.
    Text,
    /// Elements, and text that is not blank beside them.
    Mixed,
    Elements,
}

/// Values are UTF-8, in which `KEPT_AMPERSAND` starts each reference that stays as written.
pub struct Tree {
    pub nodes: Vec<Node>,
    pub chunks: Vec<Vec<u8>>,
    pub names: Names,
    /// The root nodes.
    pub roots: Vec<Id>,
    /// The innermost element that is open.
    pub open: Id,
    /// The nodes of the blocks that were asked for. An end that is not yet known is `UNFINISHED`.
    pub asked: Range<Id>,
    pub has_kept_references: bool,
    /// The bytes of all chunks but the last.
    pub chunk_memory: usize,
    /// The bytes that a query holds beside the nodes.
    pub query_memory: usize,
    lease: Lease,
    /// How many nodes stayed when it last forgot any.
    kept: Id,
    pub warnings: Warnings,
    /// Reading failed. The document then seems to end, and no result since is to be trusted.
    pub failure: Option<Error>,
}

impl Tree {
    pub fn new(names: Names, budget: &Budget) -> Self {
        Tree {
            nodes: vec![Node {
                kind: NodeKind::Top,
                declares: false,
                is_cut_short: false,
                name: EMPTY,
                namespace: EMPTY,
                parent: TOP,
                end: UNFINISHED,
                chunk: 0,
                value: Span::default(),
            }],
            chunks: vec![Vec::new()],
            names,
            roots: Vec::new(),
            open: TOP,
            asked: TOP..UNFINISHED,
            has_kept_references: false,
            chunk_memory: 0,
            query_memory: 0,
            lease: budget.lease("what the query must hold of the document at once"),
            kept: 0,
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

    /// The nodes directly in one that has ended, with those of its tag.
    #[inline(always)]
    pub fn children(&self, id: Id) -> impl Iterator<Item = Id> {
        let (mut next, end) = (id + 1, self[id].end.min(self.len()));
        std::iter::from_fn(move || {
            (next < end).then(|| {
                let after = self[next].end;
                std::mem::replace(&mut next, after)
            })
        })
    }

    pub fn content(&self, id: Id) -> Content {
        let has_text =
            || self.children(id).any(|child| self[child].kind == NodeKind::Text && !is_blank(self.value(child)));
        match self.children(id).any(|child| self[child].kind == NodeKind::Element) {
            true if has_text() => Content::Mixed,
            true => Content::Elements,
            false => Content::Text,
        }
    }

    /// XPath's string value, of a node that has ended.
    #[inline]
    pub fn string(&self, id: Id) -> Cow<'_, [u8]> {
        let text = if matches!(self[id].kind, NodeKind::Root | NodeKind::Element) {
            let mut texts = (id + 1..self[id].end)
                .filter(|&inner| self[inner].kind == NodeKind::Text)
                .map(|inner| self.value(inner));
            let first = Cow::Borrowed(texts.next().unwrap_or_default());
            texts.fold(first, |mut text, more| {
                text.to_mut().extend_from_slice(more);
                text
            })
        } else {
            self.value(id).into()
        };
        if self.has_kept_references {
            String::from_utf8_lossy(&text).replace(KEPT_AMPERSAND, "&").into_bytes().into()
        } else {
            text
        }
    }

    /// Copies a node of an `other` tree, with all that it holds, to the end of this one's top.
    pub fn adopt(&mut self, other: &Tree, id: Id) {
        let (start, mut bytes, chunk) = (self.len(), Vec::new(), self.chunks.len() as u32);
        for inner in id..other[id].end {
            bytes.extend_from_slice(other.value(inner));
            self.nodes.push(Node {
                name: self.names.id(other.name(inner)),
                namespace: self.names.intern(&other.names[other[inner].namespace].text),
                parent: if inner == id { TOP } else { other[inner].parent - id + start },
                end: other[inner].end - id + start,
                chunk,
                value: Span::new(bytes.len() - other[inner].value.len(), bytes.len()),
                ..other[inner]
            });
        }
        self.chunk_memory += self.chunks.last().map_or(0, Vec::len);
        self.chunks.push(bytes);
        self.has_kept_references |= other.has_kept_references;
    }

    /// It, and then each node that it lies in.
    pub fn upwards(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), |&id| (id != TOP).then(|| self[id].parent))
    }

    /// The declaration of `prefix` that is in scope at `id`.
    pub fn declaration(&self, id: Id, prefix: u32) -> Option<Id> {
        let mut tags = self
            .upwards(id)
            .filter(|&id| self[id].kind == NodeKind::Element && self[id].declares)
            .flat_map(|id| self.tag(id));
        tags.find(|&id| self.names.declared(self[id].name) == Some(prefix))
    }

    /// The namespace of its name, unless its prefix is not declared.
    pub fn namespace(&self, id: Id) -> Option<&[u8]> {
        match self.names[self[id].name].prefix {
            XML => Some(b"http://www.w3.org/XML/1998/namespace"),
            EMPTY if self[id].kind != NodeKind::Element => Some(b""),
            prefix => (prefix == EMPTY || self[id].namespace != EMPTY).then(|| &*self.names[self[id].namespace].text),
        }
    }

    /// The root node of the document that it lies in.
    #[inline]
    pub fn root_of(&self, id: Id) -> Id {
        self.roots[..self.roots.partition_point(|&root| root <= id)].last().copied().unwrap_or(TOP)
    }

    /// The input's `name`, and that of the member of it which holds a node.
    pub fn source_of<'a>(&self, name: &'a [u8], id: Id) -> Cow<'a, [u8]> {
        match self.value(self.root_of(id)) {
            [] => name.into(),
            member if name.is_empty() => member.to_vec().into(),
            member => [name, b"/", member].concat().into(),
        }
    }

    /// Makes room for `more` nodes. The list grows by a quarter, since room that is not in use is not leased.
    pub fn reserve(&mut self, more: usize) -> std::io::Result<()> {
        if self.nodes.capacity() - self.nodes.len() < more {
            self.nodes.try_reserve_exact(more.max(self.nodes.len() / 4))?;
        }
        Ok(())
    }

    /// The bytes that it holds.
    pub fn memory(&self) -> usize {
        let chunks = self.chunk_memory + self.chunks.last().map_or(0, Vec::len);
        size_of_val(&self.nodes[..]) + chunks + self.names.memory + self.query_memory
    }

    /// Leases all that it holds, and `more` bytes. It gets half the budget at most: the other half is for blocks.
    pub fn check_memory(&mut self, more: usize) -> Result<()> {
        let needed = (self.memory() + more) as u64;
        if needed > self.lease.budget().limit() / 2 {
            return Err(self.lease.refusal(2 * needed));
        }
        // Spans and ids have 32 bits.
        if needed > i32::MAX as u64 {
            return Err(Error::limit("the query must hold more than the limit of 2 GiB of the document at once"));
        }
        self.lease.resize(needed)
    }

    /// Whether it is time to forget what lies before `at`. What stays is copied each time, so it must be the lesser part.
    #[inline(always)]
    pub fn is_stale(&self, at: Id) -> bool {
        let chunk = self[at].chunk as usize;
        chunk > 1 && 2 * chunk >= self.chunks.len() && at / 2 >= self.kept
    }

    /// The nodes before `at` that stay: those that it lies in, their tags, and the whole of each child that `is_kept`.
    fn staying(&mut self, at: Id, mut is_kept: Option<Keeping<'_>>) -> Vec<Id> {
        let mut spine: Vec<Id> = self.upwards(at).collect();
        spine.reverse();
        let mut staying = Vec::new();
        for pair in spine.windows(2) {
            let mut child = self.tag(pair[0]).end.min(at);
            staying.extend(pair[0]..child);
            while let Some(is_kept) = is_kept.as_mut().filter(|_| child < pair[1] && pair[0] != TOP) {
                let end = self[child].end;
                staying.extend(if is_kept(self, child) { child..end } else { 0..0 });
                child = end;
            }
        }
        staying
    }

    /// Forgets the nodes before `at` that need not stay. Gives how far the later ones have moved.
    pub fn forget_before(&mut self, at: Id, is_kept: Option<Keeping<'_>>) -> Id {
        let (staying, mut bytes) = (self.staying(at, is_kept), Vec::new());
        let copy = |&id: &Id| {
            bytes.extend_from_slice(self.value(id));
            Node { chunk: 0, value: Span::new(bytes.len() - self[id].value.len(), bytes.len()), ..self[id] }
        };
        let kept: Vec<Node> = staying.iter().map(copy).collect();
        let (shift, chunks) = (at - kept.len() as Id, self[at].chunk - 1);
        let moved = |id: Id| match id {
            UNFINISHED => id,
            _ if id >= at => id - shift,
            _ => staying.partition_point(|&earlier| earlier < id) as Id,
        };
        self.roots.retain(|&root| root >= at || staying.binary_search(&root).is_ok());
        self.roots.iter_mut().for_each(|root| *root = moved(*root));
        self.nodes.splice(..at as usize, kept);
        for (id, node) in self.nodes.iter_mut().enumerate() {
            (node.parent, node.end) = (moved(node.parent), moved(node.end));
            node.chunk -= if id < staying.len() { 0 } else { chunks };
        }
        (self.open, self.asked) = (moved(self.open), moved(self.asked.start.max(at))..moved(self.asked.end.max(at)));
        self.chunks.splice(..=chunks as usize, [bytes]);
        self.chunk_memory = self.chunks.iter().rev().skip(1).map(Vec::len).sum();
        self.kept = staying.len() as Id;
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
