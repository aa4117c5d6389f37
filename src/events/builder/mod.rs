//! Adds stretches to a tree as an XML processor that does not validate reads them: with references, line ends, the DTD's
//! entities and its default attributes all resolved.

mod bindings;
mod expand;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::collector::{Collector, Ending, NameList, Piece, PieceKind, Stretch};
use super::names::EMPTY;
use super::tree::{Id, Node, NodeKind, TOP, Tree, UNFINISHED};
use super::warnings::{Sought, Topic, Unplaced, shown};
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::base::remedy::Remedy;
use crate::parse::dtd::{Attribute, Dtd, Entity};
use crate::parse::stream::check_depth;
use crate::xml::interest::Interest;
use crate::xml::lexer::Lexed;
use crate::xml::open::Open;
use crate::xml::references::{DEEPEST_ENTITY, KEPT_AMPERSAND, Stop, Surrounding, resolve};
use crate::xml::{Leaf, Span};
use bindings::Bindings;

/// Entities and defaults may add these bytes, and this many more for each byte of the document.
const FREE_EXPANSION: u64 = 16 << 20;
const EXPANSION_PER_BYTE: u64 = 20;
/// What each one counts beside its text, and one with markup.
const REFERENCE_COST: usize = 8;
const MARKUP_COST: usize = 64;
const BAD_TEXT: &str = "there is a stray `&` or an invalid byte";
const FORBIDDEN: &str = "a reference is to a character that XML does not allow";
const STRAY_TEXT: &str = "there is text outside the root element";
pub const NOT_ONE_ROOT: &str = "it does not have exactly one root element";

/// The declared attributes of one element, by name, in the order in which they were declared.
type Rules = Arc<(FxHashMap<u32, Attribute>, Vec<u32>)>;

pub struct Builder {
    internal: Option<Arc<Dtd>>,
    external: Option<Arc<Dtd>>,
    applies_dtds: bool,
    has_entities_with_markup: bool,
    rules: FxHashMap<u32, Option<Rules>>,
    /// The names of the latest stretch, and their ids in the tree.
    names: (NameList, Arc<[u32]>),
    /// The text so far, and what follows it as written: a reference or a character may span stretches.
    text: String,
    raw: Vec<u8>,
    /// The outermost reference that is being expanded.
    reference: Vec<u8>,
    depth: usize,
    bindings: Bindings,
    /// Whether the document at hand has a root, and whether any has had one.
    has_root: bool,
    pub has_had_root: bool,
    expansion_left: u64,
}

/// Enough of `text` to find it by. Line ends may have changed.
fn start_of(text: &[u8]) -> Sought {
    Sought::Bytes(text.iter().take(40).take_while(|byte| !b"\r\n".contains(byte)).copied().collect())
}

impl Builder {
    pub fn new(options: &Options) -> Self {
        Builder {
            internal: None,
            external: options.dtd.clone().filter(|_| !options.ignores_dtd),
            applies_dtds: !options.ignores_dtd,
            has_entities_with_markup: !options.ignores_dtd && options.dtd.as_ref().is_some_and(|dtd| dtd.has_markup()),
            rules: FxHashMap::default(),
            names: Default::default(),
            text: String::new(),
            raw: Vec::new(),
            reference: Vec::new(),
            depth: 0,
            bindings: Bindings::default(),
            has_root: false,
            has_had_root: false,
            expansion_left: FREE_EXPANSION,
        }
    }

    pub fn ends_in_return(&self) -> bool {
        self.raw.ends_with(b"\r")
    }

    fn check_memory(&self, tree: &mut Tree) -> Result<()> {
        // A text is copied twice on its way, and once more when it is given out.
        tree.check_memory(3 * (self.raw.len() + self.text.len()))?;
        check_depth(self.depth)
    }

    pub fn append(&mut self, tree: &mut Tree, mut stretch: Stretch) -> Result<()> {
        self.expansion_left += EXPANSION_PER_BYTE * stretch.size as u64;
        let (length, before) = (tree.len(), tree.chunks.last().map_or(0, Vec::len));
        tree.chunks.push(std::mem::take(&mut stretch.bytes));
        tree.chunk_memory += before;
        tree.reserve(stretch.pieces.len() + 1)?;
        if tree.open == TOP && !stretch.pieces.is_empty() {
            Self::start_document(tree);
        }
        self.take(tree, &stretch, 0, 0)?;
        if stretch.stray_text.count > 0 {
            tree.warnings.flaws(STRAY_TEXT, stretch.stray_text.count, || Sought::At(stretch.stray_text.first));
        }
        match stretch.ending {
            Some(ending) => self.end_document(tree, ending)?,
            // The elements of an entity belong to the block that its reference ends in.
            None if self.has_entities_with_markup && !self.ends_in_return() => self.resolve_raw(tree, 0)?,
            None => {}
        }
        self.check_memory(tree)?;
        if tree.len() == length {
            tree.chunks.pop();
            tree.chunk_memory -= before;
        }
        Ok(())
    }

    fn start_document(tree: &mut Tree) {
        tree.open = Self::open(tree, NodeKind::Root, EMPTY);
        tree.roots.push(tree.open);
        let member = tree.warnings.member().to_owned();
        tree.nodes[tree.open as usize].value = Self::stored(tree, &member);
    }

    /// For an element that lies in no other, and is the piece at this `index`.
    #[cold]
    fn count_root(&mut self, tree: &mut Tree, stretch: &Stretch, index: usize) {
        if self.has_root {
            tree.warnings.flaw(NOT_ONE_ROOT, || {
                let name = &stretch.names[stretch.pieces[index].name as usize];
                let at = stretch.roots.iter().find(|root| root.piece == index).and_then(|root| root.at);
                // In columns, a root that ends one of its own name is the likeliest.
                at.map_or_else(|| Sought::Bytes([b"</", &name[..], b">"].concat()), Sought::At)
            });
        }
        (self.has_root, self.has_had_root) = (true, true);
    }

    /// A declaration or a DOCTYPE after a root starts another document, as where many are joined in one file.
    #[cold]
    fn enter_prolog(&mut self, tree: &mut Tree) -> Result<()> {
        if self.has_root && self.depth == 0 {
            self.end_document(tree, Ending::Whole)?;
            Self::start_document(tree);
        }
        Ok(())
    }

    fn check_markup(&self, tree: &mut Tree, stretch: &Stretch, nesting: usize) {
        // A broken start tag leaves its end tag broken too.
        let flaws = stretch.broken_markup.iter().filter(|flaws| flaws.count > 0);
        if let Some((first, count)) =
            flaws.clone().map(|flaws| flaws.first).min().zip(flaws.map(|flaws| flaws.count).max())
        {
            match nesting {
                0 => tree.warnings.flaws("some markup is broken", count, || Sought::At(first)),
                _ => tree.warnings.flaw("some markup in an entity is broken", || Sought::Bytes(self.reference.clone())),
            }
        }
        if let Some((element, count)) = stretch.repeated_attributes {
            let tag = || Sought::RepeatedAttribute(stretch.names[element as usize].to_vec());
            tree.warnings.flaws("an attribute is given twice", count, tag);
        }
    }

    fn end_document(&mut self, tree: &mut Tree, ending: Ending) -> Result<()> {
        let text = tree.len();
        self.end_text(tree, 0)?;
        if self.depth > 0 && tree.len() > text {
            tree.nodes.last_mut().into_iter().for_each(|node| node.is_cut_short = true);
        }
        if self.depth > 0 && ending == Ending::Whole {
            tree.warnings.flaw("it ends inside an element", || Sought::End);
        }
        while tree.open != TOP {
            tree.nodes[tree.open as usize].is_cut_short = self.depth > 0;
            Self::close(tree);
        }
        (self.depth, self.has_root) = (0, false);
        self.bindings.return_to(0);
        self.adopt(None);
        Ok(())
    }

    fn adopt(&mut self, internal: Option<Arc<Dtd>>) {
        (self.internal, self.rules) = (internal, FxHashMap::default());
        let has_markup = self.dtds().any(|dtd| dtd.has_markup());
        self.has_entities_with_markup = has_markup;
    }

    #[inline(always)]
    fn open(tree: &mut Tree, kind: NodeKind, name: u32) -> Id {
        let id = Self::push(tree, kind, name, Span::default());
        tree.nodes[id as usize].end = UNFINISHED;
        id
    }

    #[inline(always)]
    fn close(tree: &mut Tree) {
        tree.nodes[tree.open as usize].end = tree.len();
        tree.open = tree[tree.open].parent;
    }

    #[inline(always)]
    fn push(tree: &mut Tree, kind: NodeKind, name: u32, value: Span) -> Id {
        let (id, chunk) = (tree.len(), tree.chunks.len() as u32 - 1);
        tree.nodes.push(Node {
            kind,
            declares: false,
            is_cut_short: false,
            name,
            namespace: EMPTY,
            parent: tree.open,
            end: id + 1,
            chunk,
            value,
        });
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

    /// Takes a stretch whose bytes start at `base` in the last chunk, and that lies inside `nesting` entities.
    fn take(&mut self, tree: &mut Tree, stretch: &Stretch, base: u32, nesting: usize) -> Result<()> {
        if !Arc::ptr_eq(&self.names.0, &stretch.names) {
            self.names =
                (Arc::clone(&stretch.names), stretch.names.iter().map(|name| tree.names.found(name)).collect());
        }
        let names = Arc::clone(&self.names.1);
        let mut dtds = stretch.dtds.iter();
        self.check_markup(tree, stretch, nesting);
        for (index, piece) in stretch.pieces.iter().enumerate() {
            let (value, next) = (
                Span { start: base + piece.value.start, end: base + piece.value.end },
                stretch.pieces.get(index + 1).map(|next| next.kind),
            );
            let has_text = !self.raw.is_empty() || !self.text.is_empty();
            if has_text && !matches!(piece.kind, PieceKind::Text | PieceKind::Leaf(Leaf::CData)) {
                self.end_text(tree, nesting)?;
            }
            match piece.kind {
                PieceKind::Start => {
                    if self.depth == 0 {
                        self.count_root(tree, stretch, index);
                    }
                    self.depth += 1;
                    tree.open = Self::open(tree, NodeKind::Element, names[piece.name as usize]);
                    check_depth(self.depth)?;
                }
                PieceKind::End => self.end_element(tree),
                PieceKind::Attribute => {
                    let value =
                        if piece.is_plain { value } else { self.resolved(tree, Piece { value, ..*piece }, nesting)? };
                    Self::push_attribute(tree, names[piece.name as usize], value);
                }
                PieceKind::Text
                    if piece.is_plain && !has_text && matches!(next, Some(PieceKind::Start | PieceKind::End)) =>
                {
                    _ = Self::push(tree, NodeKind::Text, EMPTY, value)
                }
                PieceKind::Text => self.raw.extend_from_slice(Self::written(tree, value)),
                PieceKind::Leaf(Leaf::Doctype) => self.enter_prolog(tree).map(|()| self.adopt(dtds.next().cloned()))?,
                PieceKind::Leaf(leaf) => self.leaf(tree, leaf, Piece { value, ..*piece }, nesting)?,
            }
            let ends_tag =
                matches!(piece.kind, PieceKind::Start | PieceKind::Attribute) && next != Some(PieceKind::Attribute);
            if ends_tag {
                if self.dtds().any(|dtd| !dtd.attributes.is_empty()) {
                    self.apply_rules(tree, nesting)?;
                }
                self.bindings.end_tag(tree, self.depth);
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
        if self.depth > 0 {
            Self::close(tree);
            self.depth -= 1;
            self.bindings.return_to(self.depth);
        }
    }

    #[inline(always)]
    fn push_attribute(tree: &mut Tree, name: u32, value: Span) -> Id {
        let declares = tree.names.declared(name).is_some();
        tree.nodes[tree.open as usize].declares |= declares;
        Self::push(tree, if declares { NodeKind::Declaration } else { NodeKind::Attribute }, name, value)
    }

    fn leaf(&mut self, tree: &mut Tree, leaf: Leaf, piece: Piece, nesting: usize) -> Result<()> {
        let value = self.resolved(tree, piece, nesting)?;
        let text = String::from_utf8_lossy(Self::written(tree, value)).into_owned();
        match (leaf, text.split_once([' ', '\n', '\t']).unwrap_or((&text, ""))) {
            (Leaf::CData, _) if self.depth == 0 => {
                tree.warnings.flaw(STRAY_TEXT, || Sought::Bytes(Leaf::CData.opener().into()))
            }
            (Leaf::CData, _) => self.resolve_raw(tree, nesting).map(|()| self.text.push_str(&text))?,
            (Leaf::Comment, _) => _ = Self::push(tree, NodeKind::Comment, EMPTY, value),
            (_, ("xml", _)) => self.enter_prolog(tree)?,
            (_, (target, data)) => {
                let name = tree.names.id(target.as_bytes());
                Self::push(
                    tree,
                    NodeKind::Instruction,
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
            if piece.kind == PieceKind::Attribute { Surrounding::Attribute } else { Surrounding::Verbatim },
            nesting,
        )?;
        Ok(Self::stored(tree, &std::mem::replace(&mut self.text, before)))
    }

    fn resolve_raw(&mut self, tree: &mut Tree, nesting: usize) -> Result<()> {
        let mut raw = std::mem::take(&mut self.raw);
        self.expand_bytes(tree, &raw, Surrounding::Text, nesting)?;
        raw.clear();
        self.raw = raw;
        Ok(())
    }

    fn end_text(&mut self, tree: &mut Tree, nesting: usize) -> Result<()> {
        self.resolve_raw(tree, nesting)?;
        if !self.text.is_empty() {
            let value = Self::stored(tree, &self.text);
            Self::push(tree, NodeKind::Text, EMPTY, value);
            self.text.clear();
        }
        Ok(())
    }

    fn expand_bytes(&mut self, tree: &mut Tree, raw: &[u8], within: Surrounding, nesting: usize) -> Result<()> {
        let text = str::from_utf8(raw).map(Into::into).unwrap_or_else(|error| {
            tree.warnings.flaw(BAD_TEXT, || start_of(&raw[error.valid_up_to()..]));
            String::from_utf8_lossy(raw)
        });
        self.expand(tree, &text, within, nesting)
    }
}
