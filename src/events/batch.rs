//! The parts of a stretch of a document, as written, that a reader has an interest in.

use std::sync::Arc;

use crate::parse::dtd::Dtd;
use crate::xml::interest::{Interest, Scope};
use crate::xml::lexer::{Kind, Lexed};
use crate::xml::open::Open;
use crate::xml::{Leaf, Span, is_blank};

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Start,
    Attribute,
    Text,
    Leaf(Leaf),
    End,
}

#[derive(Clone, Copy)]
pub struct Piece {
    pub part: Part,
    /// Whether its value is valid, and stands for itself.
    pub is_plain: bool,
    pub name: u32,
    pub value: Span,
}

#[derive(Default)]
pub struct Batch {
    pub bytes: Vec<u8>,
    /// All that it has, of interest or not.
    pub names: Vec<Box<[u8]>>,
    pub pieces: Vec<Piece>,
    /// Whether markup was broken.
    pub malformed: bool,
    /// Whether it has text outside the root.
    pub has_stray_text: bool,
    /// The places of the pieces outside the root that are XML declarations or DOCTYPEs.
    pub prolog: Vec<usize>,
    /// What each such DOCTYPE declares.
    pub dtds: Vec<Arc<Dtd>>,
    /// Whether a document ends after it.
    pub is_last: bool,
    /// The bytes that it stands for.
    pub size: usize,
}

/// A name in a batch, and what is needed of an element or an attribute that has it.
#[derive(Clone, Copy)]
pub struct Name {
    id: u32,
    pub is_needed: bool,
    is_whole: bool,
}

/// Fills a batch. An element is left out if it ends there and neither it nor anything in it is of interest.
pub struct Collector<'a> {
    pub batch: Batch,
    interest: &'a Interest,
    scope: Scope,
    depth: usize,
    /// For each element that started here, its place among the pieces unless it is needed for its own sake.
    optional: Vec<Option<u32>>,
}

fn is_plain(value: &[u8], part: Part) -> bool {
    let least = if part == Part::Attribute { b' ' } else { 0 };
    let (is_special, bits) = value.iter().fold((false, 0), |(is_special, bits), &byte| {
        (is_special | (byte == b'&') | (byte == b'\r') | (byte == 0xEF) | (byte < least), bits | byte)
    });
    !is_special && (bits < 0x80 || str::from_utf8(value).is_ok())
}

impl<'a> Collector<'a> {
    /// Values are spans of `bytes`.
    pub fn new(interest: &'a Interest, open: &Open, bytes: Vec<u8>) -> Self {
        let batch = Batch { bytes, ..Batch::default() };
        Collector { batch, interest, scope: interest.scope(open.iter()), depth: open.depth(), optional: Vec::new() }
    }

    fn name(&mut self, name: &[u8], is_needed: bool, is_whole: bool) -> Name {
        self.batch.names.push(name.into());
        Name { id: self.batch.names.len() as u32 - 1, is_needed, is_whole }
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
        self.batch.bytes.extend_from_slice(value);
        Span::new(self.batch.bytes.len() - value.len(), self.batch.bytes.len())
    }

    #[inline(always)]
    fn push(&mut self, part: Part, name: u32, value: Span) {
        self.batch.pieces.push(Piece { part, is_plain: is_plain(value.of(&self.batch.bytes), part), name, value });
    }

    #[inline(always)]
    pub fn start(&mut self, name: Name) {
        let needed = self.scope.enter(|| name.is_whole) || name.is_needed || self.depth == 0;
        self.optional.push((!needed).then_some(self.batch.pieces.len() as u32));
        self.depth += 1;
        self.batch.pieces.push(Piece { part: Part::Start, is_plain: true, name: name.id, value: Span::default() });
    }

    #[inline(always)]
    pub fn attribute(&mut self, name: Name, value: Span) {
        self.push(Part::Attribute, name.id, value);
    }

    #[inline(always)]
    pub fn end(&mut self) {
        self.scope.leave();
        self.depth = self.depth.saturating_sub(1);
        match self.optional.pop().flatten() {
            Some(start) if start as usize + 1 == self.batch.pieces.len() => _ = self.batch.pieces.pop(),
            _ => self.batch.pieces.push(Piece { part: Part::End, is_plain: true, name: 0, value: Span::default() }),
        }
    }

    /// Text outside the root is no part of the document.
    #[inline(always)]
    pub fn text(&mut self, value: Span) {
        if self.depth == 0 {
            let text = value.of(&self.batch.bytes);
            self.batch.has_stray_text |= !is_blank(text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text));
        } else if self.is_whole() && value.len() > 0 {
            self.push(Part::Text, 0, value);
        }
    }

    pub fn leaf(&mut self, leaf: Leaf, value: Span) {
        let is_declaration = leaf == Leaf::Instruction
            && value.of(&self.batch.bytes).split(u8::is_ascii_whitespace).next() == Some(b"xml");
        let is_prolog = is_declaration || leaf == Leaf::Doctype;
        if is_prolog && self.depth == 0 {
            self.batch.prolog.push(self.batch.pieces.len());
        } else if is_prolog || !self.is_whole() {
            return;
        }
        self.push(Part::Leaf(leaf), 0, value);
    }

    pub fn collect(mut self, lexed: &Lexed<'_>) -> Batch {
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
            match token.kind {
                Kind::Start(id) => {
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
                Kind::End | Kind::Drop => self.end(),
                // One that closes the innermost element has only spacing in it.
                Kind::OddEnd => {
                    self.batch.malformed |= tokens.as_slice().get(1).is_some_and(|next| next.kind == Kind::Drop)
                }
                Kind::Junk | Kind::Leaf(_) | Kind::Text | Kind::Value => {
                    self.batch.malformed |= token.kind == Kind::Junk;
                    if self.takes_text() {
                        let value = self.copied(token.span.of(text));
                        if let Kind::Leaf(leaf) = token.kind { self.leaf(leaf, value) } else { self.text(value) }
                    }
                }
            }
        }
        Batch { size: lexed.consumed, ..self.batch }
    }
}
