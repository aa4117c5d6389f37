//! The parts of a stretch of a document, as written, that a reader has an interest in.

use std::sync::Arc;

use crate::parse::dtd::Dtd;
use crate::xml::interest::{Interest, Scope};
use crate::xml::lexer::{Lexed, TokenKind};
use crate::xml::open::Open;
use crate::xml::{Leaf, Span, is_blank};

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

#[derive(Default)]
pub struct Stretch {
    pub bytes: Vec<u8>,
    /// All that it has, of interest or not.
    pub names: Vec<Box<[u8]>>,
    pub pieces: Vec<Piece>,
    /// Where markup is first broken, and where there is first text outside the root.
    pub broken_markup: Option<usize>,
    pub stray_text: Option<usize>,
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
}

/// Fills a stretch. An element is left out if it ends there and neither it nor anything in it is of interest.
pub struct Collector<'a> {
    pub stretch: Stretch,
    interest: &'a Interest,
    scope: Scope,
    depth: usize,
    /// Where the token at hand starts, if the text is lexed.
    at: Option<usize>,
    /// For each element that started here, its place among the pieces unless it is needed for its own sake.
    optional: Vec<Option<u32>>,
}

fn is_plain(value: &[u8], kind: PieceKind) -> bool {
    let least = if kind == PieceKind::Attribute { b' ' } else { 0 };
    let (is_special, bits) = value.iter().fold((false, 0), |(is_special, bits), &byte| {
        (is_special | (byte == b'&') | (byte == b'\r') | (byte == 0xEF) | (byte < least), bits | byte)
    });
    !is_special && (bits < 0x80 || str::from_utf8(value).is_ok())
}

impl<'a> Collector<'a> {
    /// Values are spans of `bytes`.
    pub fn new(interest: &'a Interest, open: &Open, bytes: Vec<u8>) -> Self {
        let stretch = Stretch { bytes, ..Stretch::default() };
        Collector {
            stretch,
            interest,
            scope: interest.scope(open.iter()),
            depth: open.depth(),
            at: None,
            optional: Vec::new(),
        }
    }

    fn name(&mut self, name: &[u8], is_needed: bool, is_whole: bool) -> Name {
        self.stretch.names.push(name.into());
        Name { id: self.stretch.names.len() as u32 - 1, is_needed, is_whole }
    }

    pub fn element_name(&mut self, name: &[u8]) -> Name {
        self.name(name, self.interest.elements.has(name), self.interest.wholes.has(name))
    }

    pub fn attribute_name(&mut self, name: &[u8]) -> Name {
        self.name(name, self.interest.has_attribute(None, name), false)
    }

    #[inline(always)]
    pub fn is_whole(&self) -> bool {
        self.scope.is_whole()
    }

    #[inline(always)]
    pub fn takes_text(&self) -> bool {
        self.is_whole() || self.depth == 0
    }

    #[inline(always)]
    pub fn copied(&mut self, value: &[u8]) -> Span {
        self.stretch.bytes.extend_from_slice(value);
        Span::new(self.stretch.bytes.len() - value.len(), self.stretch.bytes.len())
    }

    #[inline(always)]
    fn push(&mut self, kind: PieceKind, name: u32, value: Span) {
        self.stretch.pieces.push(Piece { kind, is_plain: is_plain(value.of(&self.stretch.bytes), kind), name, value });
    }

    #[inline(always)]
    pub fn start(&mut self, name: Name) {
        let needed = self.scope.enter(|| name.is_whole) || name.is_needed || self.depth == 0;
        if self.depth == 0 {
            self.stretch.roots.push(Root { piece: self.stretch.pieces.len(), at: self.at });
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
    pub fn attribute(&mut self, name: Name, value: Span) {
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

    /// Text outside the root is no part of the document.
    #[inline(always)]
    pub fn text(&mut self, value: Span) {
        if self.depth == 0 {
            let text = value.of(&self.stretch.bytes);
            if !is_blank(text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text)) {
                self.stretch
                    .stray_text
                    .get_or_insert(self.at.unwrap_or(0) + text.len() - text.trim_ascii_start().len());
            }
        } else if self.is_whole() && value.len() > 0 {
            self.push(PieceKind::Text, 0, value);
        }
    }

    pub fn leaf(&mut self, leaf: Leaf, value: Span) {
        let is_prolog = leaf.is_of_prolog(value.of(&self.stretch.bytes));
        if is_prolog && self.depth == 0 {
            self.stretch.prolog.push(self.stretch.pieces.len());
        } else if is_prolog || !self.is_whole() {
            return;
        }
        self.push(PieceKind::Leaf(leaf), 0, value);
    }

    pub fn collect(mut self, lexed: &Lexed<'_>) -> Stretch {
        let (text, mut tokens, mut names) = (lexed.text, lexed.tokens.iter(), Vec::new());
        let mut firsts = Vec::with_capacity(lexed.shapes.len());
        for shape in (0..lexed.shapes.len() as u32).map(|id| lexed.shapes.get(id)) {
            firsts.push(names.len());
            names.push(self.element_name(shape.name.of(text)));
            names.extend(
                lexed.shapes.attributes(shape).iter().map(|attribute| self.attribute_name(attribute.name.of(text))),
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
                            let value = self.copied(value.span.of(text));
                            self.attribute(name, value);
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
                    self.stretch.broken_markup = self.stretch.broken_markup.or(self.at.filter(|_| closes_several));
                }
                TokenKind::Junk | TokenKind::Leaf(_) | TokenKind::Text | TokenKind::Value => {
                    if token.kind == TokenKind::Junk {
                        self.stretch.broken_markup = self.stretch.broken_markup.or(self.at);
                    }
                    if self.takes_text() {
                        let value = self.copied(token.span.of(text));
                        if let TokenKind::Leaf(leaf) = token.kind { self.leaf(leaf, value) } else { self.text(value) }
                    }
                }
            }
        }
        Stretch { size: lexed.consumed, ..self.stretch }
    }
}
