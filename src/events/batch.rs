//! The parts of a stretch of a document, as written, that a reader has an interest in.

use crate::xml::interest::{Interest, Scope};
use crate::xml::lexer::{Kind, Lexed};
use crate::xml::open::Open;
use crate::xml::writer::{Sink, attribute_name};
use crate::xml::{Leaf, Span};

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
    pub name: Span,
    pub value: Span,
}

#[derive(Default)]
pub struct Batch {
    pub bytes: Vec<u8>,
    pub pieces: Vec<Piece>,
    /// Whether markup was broken.
    pub malformed: bool,
}

/// Fills a batch. An element is left out if it ends there and neither it nor anything in it is of interest.
pub struct Collector<'a> {
    pub batch: Batch,
    /// The elements open after what was collected.
    pub open: Open,
    interest: &'a Interest,
    scope: Scope,
    /// For each element that started here, its place among the pieces unless it is needed for its own sake.
    optional: Vec<Option<usize>>,
    taken: usize,
}

impl<'a> Collector<'a> {
    pub fn new(interest: &'a Interest, open: &Open) -> Self {
        let scope = interest.scope(open.iter());
        Collector { batch: Batch::default(), open: open.clone(), interest, scope, optional: Vec::new(), taken: 0 }
    }

    #[inline]
    fn push(&mut self, part: Part, name: &[u8], value: &[u8]) {
        let [name, value] = [name, value].map(|bytes| {
            self.batch.bytes.extend_from_slice(bytes);
            Span::new(self.batch.bytes.len() - bytes.len(), self.batch.bytes.len())
        });
        self.batch.pieces.push(Piece { part, name, value });
    }

    pub fn collect(mut self, lexed: &Lexed<'_>) -> Batch {
        let (text, mut tokens) = (lexed.text, lexed.tokens.iter());
        while let Some(token) = tokens.next() {
            let raw = token.span.of(text);
            match token.kind {
                Kind::Start(id) => {
                    let shape = lexed.shapes.get(id);
                    self.open(shape.name.of(text));
                    for (attribute, value) in lexed.shapes.attributes(shape).iter().zip(&mut tokens) {
                        self.attribute(&[], attribute.name.of(text), value.span.of(text));
                    }
                    self.close(&[], shape.empty);
                }
                Kind::End | Kind::Drop => self.end(&[]),
                Kind::OddEnd => {
                    self.batch.malformed |= self.open.innermost() != Some(raw[2..raw.len() - 1].trim_ascii_end())
                }
                Kind::Leaf(leaf) => self.leaf(leaf, raw),
                Kind::Text | Kind::Value | Kind::Junk => {
                    self.batch.malformed |= token.kind == Kind::Junk;
                    self.text(raw);
                }
            }
        }
        self.batch
    }
}

impl Sink for Collector<'_> {
    #[inline]
    fn open(&mut self, name: &[u8]) {
        let whole = self.scope.enter(|| self.interest.wholes.has(name));
        let needed = whole || self.open.depth() == 0 || self.interest.elements.has(name);
        self.optional.push((!needed).then_some(self.batch.pieces.len()));
        self.open.push(name);
        self.push(Part::Start, name, &[]);
        self.taken += name.len() + 1;
    }

    #[inline]
    fn attribute(&mut self, _: &[u8], spelling: &[u8], value: &[u8]) {
        let name = attribute_name(spelling);
        if self.scope.is_whole() || self.interest.attributes.has(name) {
            self.push(Part::Attribute, name, value);
        }
        self.taken += spelling.len() + value.len() + 1;
    }

    #[inline]
    fn close(&mut self, _: &[u8], empty: bool) {
        if empty {
            self.end(&[]);
        }
    }

    #[inline]
    fn end(&mut self, _: &[u8]) {
        self.scope.leave();
        self.open.pop();
        match self.optional.pop().flatten() {
            Some(start) if start + 1 == self.batch.pieces.len() => {
                self.batch.bytes.truncate(self.batch.pieces[start].name.start as usize);
                self.batch.pieces.pop();
            }
            _ => self.push(Part::End, &[], &[]),
        }
    }

    #[inline]
    fn text(&mut self, text: &[u8]) {
        if self.scope.is_whole() || self.open.depth() == 0 {
            self.push(Part::Text, &[], text);
        }
        self.taken += text.len();
    }

    fn leaf(&mut self, leaf: Leaf, text: &[u8]) {
        if self.scope.is_whole() && leaf != Leaf::Doctype {
            self.push(Part::Leaf(leaf), &[], text);
        }
        self.taken += text.len() + 1;
    }

    fn size(&self) -> usize {
        self.taken
    }
}
