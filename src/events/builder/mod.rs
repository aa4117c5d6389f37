//! Adds batches to a tree as an XML processor that does not validate reads them: with references, line ends, the DTD's
//! entities and its default attributes all resolved.

mod expand;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::batch::{Batch, Collector, Part, Piece};
use super::names::EMPTY;
use super::tree::{Id, Kind, Node, ROOT, Tree, UNFINISHED};
use super::warnings::{self, shown};
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::parse::dtd::{Attribute, Dtd, Entity};
use crate::parse::references::{DEEPEST_ENTITY, KEPT_AMPERSAND, Place, Stop, resolve};
use crate::parse::stream::check_depth;
use crate::xml::interest::Interest;
use crate::xml::lexer::Lexed;
use crate::xml::open::Open;
use crate::xml::{Leaf, Span};

/// Entities and defaults may add so many bytes, and so many more for each byte of the document.
const FREE_EXPANSION: u64 = 16 << 20;
const EXPANSION_PER_BYTE: u64 = 20;
/// What each one counts beside its text, and one with markup.
const REFERENCE_COST: usize = 8;
const MARKUP_COST: usize = 64;
const BAD_TEXT: &str = "there is a stray `&` or an invalid byte";

/// The declared attributes of one element, by name, in the order in which they were declared.
type Rules = Arc<(FxHashMap<u32, Attribute>, Vec<u32>)>;

pub struct Builder {
    internal: Option<Arc<Dtd>>,
    external: Option<Arc<Dtd>>,
    applies_dtds: bool,
    rules: FxHashMap<u32, Option<Rules>>,
    /// The text so far, and what follows it as written: a reference or a character may span batches.
    text: String,
    raw: Vec<u8>,
    depth: usize,
    roots: usize,
    has_had_root: bool,
    expansion_left: u64,
    memory: usize,
}

impl Builder {
    pub fn new(options: &Options) -> Self {
        Builder {
            internal: None,
            external: options.dtd.clone().filter(|_| !options.ignores_dtd),
            applies_dtds: !options.ignores_dtd,
            rules: FxHashMap::default(),
            text: String::new(),
            raw: Vec::new(),
            depth: 0,
            roots: 0,
            has_had_root: false,
            expansion_left: FREE_EXPANSION,
            // The other half is for the blocks in hand. Spans and ids have 32 bits.
            memory: (options.reading.memory_bytes() / 2).min(i32::MAX as u64) as usize,
        }
    }

    pub fn ends_in_return(&self) -> bool {
        self.raw.ends_with(b"\r")
    }

    fn check_memory(&self, tree: &Tree) -> Result<()> {
        // A text is copied twice on its way, and once more when it is given out.
        if tree.memory() + 3 * (self.raw.len() + self.text.len()) <= self.memory {
            return check_depth(self.depth);
        }
        let cause = format!(
            "the query must hold more of the document at once than the {} MiB that the memory limit leaves for it",
            self.memory >> 20
        );
        Err(Error::Limit { cause })
    }

    pub fn append(&mut self, tree: &mut Tree, mut batch: Batch) -> Result<()> {
        self.expansion_left += EXPANSION_PER_BYTE * batch.size as u64;
        let (length, before) = (tree.len(), tree.chunks.last().map_or(0, Vec::len));
        tree.chunks.push(std::mem::take(&mut batch.bytes));
        tree.chunk_memory += before;
        tree.nodes.reserve(batch.pieces.len());
        self.take(tree, &batch, 0, 0)?;
        tree.warnings.unless(!batch.has_stray_text, "there is text outside the root element");
        if batch.is_last {
            self.end_document(tree)?;
        }
        self.check_memory(tree)?;
        if tree.len() == length {
            tree.chunks.pop();
            tree.chunk_memory -= before;
        }
        Ok(())
    }

    fn end_document(&mut self, tree: &mut Tree) -> Result<()> {
        self.end_text(tree, 0)?;
        tree.warnings.unless(self.depth == 0, "it ends inside an element");
        tree.warnings.unless(self.roots <= 1, "it does not have exactly one root element");
        while self.depth > 0 {
            self.end_element(tree);
        }
        if std::mem::take(&mut self.roots) > 0 {
            (self.internal, self.rules, self.has_had_root) = (None, FxHashMap::default(), true);
        }
        Ok(())
    }

    pub fn finish(&mut self, tree: &mut Tree) {
        tree.warnings.unless(self.has_had_root, "it does not have exactly one root element");
    }

    #[inline(always)]
    fn push(tree: &mut Tree, kind: Kind, name: u32, value: Span) -> Id {
        let (id, chunk) = (tree.len(), tree.chunks.len() as u32 - 1);
        tree.nodes.push(Node { kind, declares: false, name, parent: tree.open, end: id + 1, chunk, value });
        id
    }

    fn stored(tree: &mut Tree, text: &str) -> Span {
        let Some(chunk) = tree.chunks.last_mut() else { return Span::default() };
        chunk.extend_from_slice(text.as_bytes());
        Span::new(chunk.len() - text.len(), chunk.len())
    }

    fn written(tree: &Tree, value: Span) -> &[u8] {
        tree.chunks.last().map_or(&[], |chunk| value.of(chunk))
    }

    /// Takes a batch whose bytes start at `base` in the last chunk, and that lies inside `nesting` entities.
    fn take(&mut self, tree: &mut Tree, batch: &Batch, base: u32, nesting: usize) -> Result<()> {
        let names: Vec<u32> = batch.names.iter().map(|name| tree.names.found(name)).collect();
        let mut dtds = batch.dtds.iter();
        tree.warnings.unless(!batch.malformed, "some markup is broken");
        for (index, piece) in batch.pieces.iter().enumerate() {
            let (value, next) = (
                Span { start: base + piece.value.start, end: base + piece.value.end },
                batch.pieces.get(index + 1).map(|next| next.part),
            );
            let has_text = !self.raw.is_empty() || !self.text.is_empty();
            if has_text && !matches!(piece.part, Part::Text | Part::Leaf(Leaf::CData)) {
                self.end_text(tree, nesting)?;
            }
            match piece.part {
                Part::Start => {
                    self.roots += usize::from(self.depth == 0);
                    self.depth += 1;
                    tree.open = Self::push(tree, Kind::Element, names[piece.name as usize], Span::default());
                    tree.nodes[tree.open as usize].end = UNFINISHED;
                    check_depth(self.depth)?;
                }
                Part::End => self.end_element(tree),
                Part::Attribute => {
                    let value =
                        if piece.is_plain { value } else { self.resolved(tree, Piece { value, ..*piece }, nesting)? };
                    Self::push_attribute(tree, names[piece.name as usize], value);
                }
                Part::Text if piece.is_plain && !has_text && matches!(next, Some(Part::Start | Part::End)) => {
                    _ = Self::push(tree, Kind::Text, EMPTY, value)
                }
                Part::Text => self.raw.extend_from_slice(Self::written(tree, value)),
                Part::Leaf(Leaf::Doctype) => (self.internal, self.rules) = (dtds.next().cloned(), FxHashMap::default()),
                Part::Leaf(leaf) => self.leaf(tree, leaf, Piece { value, ..*piece }, nesting)?,
            }
            let ends_tag = matches!(piece.part, Part::Start | Part::Attribute) && next != Some(Part::Attribute);
            if ends_tag && self.dtds().any(|dtd| !dtd.attributes.is_empty()) {
                self.apply_rules(tree, nesting)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn dtds(&self) -> impl Iterator<Item = &Arc<Dtd>> {
        self.internal.iter().chain(&self.external)
    }

    #[inline(always)]
    fn end_element(&mut self, tree: &mut Tree) {
        if tree.open != ROOT {
            tree.nodes[tree.open as usize].end = tree.len();
            (tree.open, self.depth) = (tree[tree.open].parent, self.depth - 1);
        }
    }

    #[inline(always)]
    fn push_attribute(tree: &mut Tree, name: u32, value: Span) -> Id {
        let declares = tree.names.declared(name).is_some();
        tree.nodes[tree.open as usize].declares |= declares;
        Self::push(tree, if declares { Kind::Declaration } else { Kind::Attribute }, name, value)
    }

    fn leaf(&mut self, tree: &mut Tree, leaf: Leaf, piece: Piece, nesting: usize) -> Result<()> {
        let value = self.resolved(tree, piece, nesting)?;
        let text = String::from_utf8_lossy(Self::written(tree, value)).into_owned();
        match (leaf, text.split_once([' ', '\n', '\t']).unwrap_or((&text, ""))) {
            (Leaf::CData, _) if self.depth == 0 => {
                tree.warnings.unless(false, "there is text outside the root element")
            }
            (Leaf::CData, _) => self.resolve_raw(tree, nesting).map(|()| self.text.push_str(&text))?,
            (Leaf::Comment, _) => _ = Self::push(tree, Kind::Comment, EMPTY, value),
            (_, ("xml", _)) => {}
            (_, (target, data)) => {
                let name = tree.names.id(target.as_bytes());
                Self::push(
                    tree,
                    Kind::Instruction,
                    name,
                    Span { start: value.end - data.trim_ascii_start().len() as u32, ..value },
                );
            }
        }
        Ok(())
    }

    /// Stores what the value of an attribute or a leaf stands for.
    fn resolved(&mut self, tree: &mut Tree, piece: Piece, nesting: usize) -> Result<Span> {
        let (raw, before) = (Self::written(tree, piece.value).to_vec(), std::mem::take(&mut self.text));
        self.expand_bytes(
            tree,
            &raw,
            if piece.part == Part::Attribute { Place::Attribute } else { Place::Verbatim },
            nesting,
        )?;
        Ok(Self::stored(tree, &std::mem::replace(&mut self.text, before)))
    }

    fn resolve_raw(&mut self, tree: &mut Tree, nesting: usize) -> Result<()> {
        let mut raw = std::mem::take(&mut self.raw);
        self.expand_bytes(tree, &raw, Place::Text, nesting)?;
        raw.clear();
        self.raw = raw;
        Ok(())
    }

    fn end_text(&mut self, tree: &mut Tree, nesting: usize) -> Result<()> {
        self.resolve_raw(tree, nesting)?;
        if !self.text.is_empty() {
            let value = Self::stored(tree, &self.text);
            Self::push(tree, Kind::Text, EMPTY, value);
            self.text.clear();
        }
        Ok(())
    }

    fn expand_bytes(&mut self, tree: &mut Tree, raw: &[u8], place: Place, nesting: usize) -> Result<()> {
        let text = str::from_utf8(raw).map_or_else(|_| String::from_utf8_lossy(raw), Into::into);
        tree.warnings.unless(matches!(text, std::borrow::Cow::Borrowed(_)), BAD_TEXT);
        self.expand(tree, &text, place, nesting)
    }
}
