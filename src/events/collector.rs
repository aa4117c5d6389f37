//! The parts of a stretch of a document, as written, that a reader has an interest in.

use std::sync::Arc;

use crate::parse::dtd::Dtd;
use crate::xml::interest::{Interest, Scope};
use crate::xml::lexer::{Lexed, TokenKind};
use crate::xml::open::Open;
use crate::xml::references::Surrounding;
use crate::xml::{Leaf, Span, is_blank, meaning};

#[derive(Clone, Copy, PartialEq)]
pub enum PieceKind {
    Start,
    Attribute,
    Text,
    Leaf(Leaf),
    End,
}

#[derive(Clone, Copy)]
pub struct Piece {
    pub kind: PieceKind,
    /// Whether its value is valid, and stands for itself.
    pub is_plain: bool,
    pub name: u32,
    pub value: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Whole,
    /// The rest of it cannot be read.
    Unread,
}

/// An element that lies in no other.
#[derive(Clone, Copy)]
pub struct Root {
    pub piece: usize,
    /// Where it starts, if the stretch was lexed.
    pub at: Option<usize>,
}

/// Where the first of some flaws is, and how many there are.
#[derive(Clone, Copy, Default)]
pub struct Flaws {
    pub first: usize,
    pub count: u64,
}

impl Flaws {
    fn add(&mut self, at: usize) {
        self.first = if self.count == 0 { at } else { self.first };
        self.count += 1;
    }
}

pub type NameList = Arc<Vec<Box<[u8]>>>;

#[derive(Default)]
pub struct Stretch {
    pub bytes: Vec<u8>,
    /// All that it has, of interest or not. The stretches of one block share them.
    pub names: NameList,
    pub pieces: Vec<Piece>,
    /// Start tags that are broken, and end tags that fit no start tag.
    pub broken_markup: [Flaws; 2],
    pub stray_text: Flaws,
    /// The first element that has an attribute twice, and how many do.
    pub repeated_attributes: Option<(u32, u64)>,
    pub roots: Vec<Root>,
    /// The places of the pieces outside the root that are XML declarations or DOCTYPEs.
    pub prolog: Vec<usize>,
    /// What each such DOCTYPE declares.
    pub dtds: Vec<Arc<Dtd>>,
    /// How a document ends after it, if one does.
    pub ending: Option<Ending>,
    /// The bytes that it stands for.
    pub size: usize,
}

/// A name in a stretch, and what is needed of an element or an attribute that has it.
#[derive(Clone, Copy)]
pub struct Name {
    id: u32,
    pub is_needed: bool,
    is_whole: bool,
    repeats_an_attribute: bool,
}

/// Fills a stretch. An element is left out if it ends there and neither it nor anything in it is of interest.
pub struct Collector {
    pub stretch: Stretch,
    scope: Scope,
    depth: usize,
    /// Where the token at hand starts, if the text is lexed.
    at: Option<usize>,
    /// For each element that started here, its place among the pieces unless it is needed for its own sake.
    optional: Vec<Option<u32>>,
}

#[inline]
pub fn is_plain(value: &[u8], kind: PieceKind) -> bool {
    meaning::is_plain(value, if kind == PieceKind::Attribute { Surrounding::Attribute } else { Surrounding::Text })
}

impl Collector {
    pub fn new(interest: &Interest, open: &Open) -> Self {
        let (stretch, scope) = (Stretch::default(), interest.scope(open.iter()));
        Collector { stretch, scope, depth: open.depth(), at: None, optional: Vec::new() }
    }

    /// Gives the stretch so far, and starts the next with room for as much.
    pub fn take(&mut self) -> Stretch {
        let Stretch { bytes, pieces, names, .. } = &self.stretch;
        let (bytes, pieces) = (Vec::with_capacity(bytes.len() * 5 / 4), Vec::with_capacity(pieces.len() + 64));
        let next = Stretch { bytes, pieces, names: Arc::clone(names), ..Stretch::default() };
        self.optional.clear();
        std::mem::replace(&mut self.stretch, next)
    }

    fn name(&mut self, name: &[u8], is_needed: bool, is_whole: bool) -> Name {
        Arc::make_mut(&mut self.stretch.names).push(name.into());
        Name { id: self.stretch.names.len() as u32 - 1, is_needed, is_whole, repeats_an_attribute: false }
    }

    /// For a tag with these `attributes`.
    pub fn element_name(&mut self, name: &[u8], mut attributes: Vec<&[u8]>, interest: &Interest) -> Name {
        attributes.sort_unstable();
        let repeats_an_attribute = attributes.windows(2).any(|pair| pair[0] == pair[1]);
        Name { repeats_an_attribute, ..self.name(name, interest.elements.has(name), interest.wholes.has(name)) }
    }

    pub fn attribute_name(&mut self, name: &[u8], interest: &Interest) -> Name {
        self.name(name, interest.has_attribute(None, name), false)
    }

    #[inline(always)]
    pub fn is_whole(&self) -> bool {
        self.scope.is_whole()
    }

    #[inline(always)]
    pub fn copied(&mut self, value: &[u8]) -> Span {
        self.stretch.bytes.extend_from_slice(value);
        Span::new(self.stretch.bytes.len() - value.len(), self.stretch.bytes.len())
    }

    /// The value is looked at where it comes from: its copy may still be on its way to the cache.
    #[inline(always)]
    fn push(&mut self, kind: PieceKind, name: u32, value: &[u8]) {
        let (is_plain, value) = (is_plain(value, kind), self.copied(value));
        self.stretch.pieces.push(Piece { kind, is_plain, name, value });
    }

    #[inline(always)]
    pub fn start(&mut self, name: Name) {
        let needed = self.scope.enter(|| name.is_whole) || name.is_needed || self.depth == 0;
        if self.depth == 0 {
            self.stretch.roots.push(Root { piece: self.stretch.pieces.len(), at: self.at });
        }
        if name.repeats_an_attribute {
            self.stretch.repeated_attributes.get_or_insert((name.id, 0)).1 += 1;
        }
        self.optional.push((!needed).then_some(self.stretch.pieces.len() as u32));
        self.depth += 1;
        self.stretch.pieces.push(Piece {
            kind: PieceKind::Start,
            is_plain: true,
            name: name.id,
            value: Span::default(),
        });
    }

    #[inline(always)]
    pub fn attribute(&mut self, name: Name, value: &[u8]) {
        self.push(PieceKind::Attribute, name.id, value);
    }

    #[inline(always)]
    pub fn end(&mut self) {
        self.scope.leave();
        self.depth = self.depth.saturating_sub(1);
        match self.optional.pop().flatten() {
            Some(start) if start as usize + 1 == self.stretch.pieces.len() => _ = self.stretch.pieces.pop(),
            _ => self.stretch.pieces.push(Piece {
                kind: PieceKind::End,
                is_plain: true,
                name: 0,
                value: Span::default(),
            }),
        }
    }

    /// Whitespace between tags, whose bytes are known to stand for themselves or not.
    #[inline(always)]
    pub fn gap(&mut self, value: Span, is_plain: bool) {
        self.stretch.pieces.push(Piece { kind: PieceKind::Text, is_plain, name: 0, value });
    }

    #[inline(always)]
    pub fn is_in_root(&self) -> bool {
        self.depth > 0
    }

    /// Text outside the root is no part of the document.
    #[inline(always)]
    pub fn text(&mut self, text: &[u8]) {
        if self.depth == 0 {
            // Each joined document may have a byte order mark.
            let rest = text.trim_ascii_start();
            if !is_blank(rest.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(rest)) {
                self.stretch.stray_text.add(self.at.unwrap_or(0) + text.len() - rest.len());
            }
        } else if self.is_whole() && !text.is_empty() {
            self.push(PieceKind::Text, 0, text);
        }
    }

    pub fn leaf(&mut self, leaf: Leaf, value: &[u8]) {
        let is_prolog = leaf.is_of_prolog(value);
        if is_prolog && self.depth == 0 {
            self.stretch.prolog.push(self.stretch.pieces.len());
        } else if is_prolog || !self.is_whole() {
            return;
        }
        self.push(PieceKind::Leaf(leaf), 0, value);
    }

    pub fn collect(mut self, lexed: &Lexed<'_>, interest: &Interest) -> Stretch {
        let (text, mut tokens, mut names) = (lexed.text, lexed.tokens.iter(), Vec::new());
        let mut firsts = Vec::with_capacity(lexed.shapes.len());
        for shape in (0..lexed.shapes.len() as u32).map(|id| lexed.shapes.get(id)) {
            firsts.push(names.len());
            let attributes = lexed.shapes.attributes(shape).iter().map(|attribute| attribute.name.of(text));
            names.push(self.element_name(shape.name.of(text), attributes.collect(), interest));
            names.extend(
                lexed
                    .shapes
                    .attributes(shape)
                    .iter()
                    .map(|attribute| self.attribute_name(attribute.name.of(text), interest)),
            );
        }
        while let Some(token) = tokens.next() {
            self.at = Some(token.span.start as usize);
            match token.kind {
                TokenKind::Start(id) => {
                    let (shape, names) = (lexed.shapes.get(id), &names[firsts[id as usize]..]);
                    self.start(names[0]);
                    for (&name, value) in names[1..=lexed.shapes.attributes(shape).len()].iter().zip(&mut tokens) {
                        if name.is_needed || self.is_whole() {
                            self.attribute(name, value.span.of(text));
                        }
                    }
                    if shape.empty {
                        self.end();
                    }
                }
                TokenKind::End | TokenKind::Drop => self.end(),
                // One that closes the innermost element has only spacing in it.
                TokenKind::OddEnd => {
                    let closes_several = tokens.as_slice().get(1).is_some_and(|next| next.kind == TokenKind::Drop);
                    if closes_several {
                        self.stretch.broken_markup[1].add(token.span.start as usize);
                    }
                }
                TokenKind::Junk | TokenKind::Leaf(_) | TokenKind::Text | TokenKind::Value => {
                    let value = token.span.of(text);
                    if token.kind == TokenKind::Junk {
                        for at in memchr::memchr_iter(b'<', value) {
                            self.stretch.broken_markup[usize::from(value.get(at + 1) == Some(&b'/'))]
                                .add(token.span.start as usize + at);
                        }
                    }
                    if let TokenKind::Leaf(leaf) = token.kind { self.leaf(leaf, value) } else { self.text(value) }
                }
            }
        }
        Stretch { size: lexed.consumed, ..self.stretch }
    }
}
