//! The structure encoder, which fills the data-and-structure container from tokens, and the decoder that empties it.

use std::borrow::Cow;

use super::codes::Item;
use super::names::Names;
use crate::base::error::{Decoded, Fault, require};
use crate::format::marked;
use crate::xml::is_blank;
use crate::xml::lexer::{Lexed, TokenKind};
use crate::xml::open::Open;
use crate::xml::writer::Sink;

/// The size of each of the container's two buffers.
pub const BUFFER_SIZE: usize = 32 << 10;

/// The container's two buffers. When one is full they swap roles, and the full one is coded while the other fills.
struct DoubleBuffer<F> {
    filling: Vec<u8>,
    full: Vec<u8>,
    size: usize,
    code: F,
}

impl<F: FnMut(&[u8], &Names<'_>)> DoubleBuffer<F> {
    /// An item is never parted, so one that is larger than a buffer stretches it.
    #[inline(always)]
    fn put(&mut self, item: Item<'_>, names: &Names<'_>) {
        item.write(&mut self.filling);
        if self.filling.len() >= self.size {
            self.swap(names);
        }
    }

    fn swap(&mut self, names: &Names<'_>) {
        std::mem::swap(&mut self.filling, &mut self.full);
        self.filling.clear();
        (self.code)(&self.full, names);
    }
}

/// Calls `code` with each buffer of the container as it fills, and the names so far. Gives all the names.
pub fn encode<'a>(lexed: &Lexed<'a>, size: usize, code: impl FnMut(&[u8], &Names<'_>)) -> Names<'a> {
    let text = lexed.text;
    let has_marks = marked::has_marks(text);
    let escaped = |raw: &'a [u8]| {
        if !has_marks {
            return Cow::Borrowed(raw);
        }
        let mut escaped = Vec::new();
        marked::escape(&mut escaped, raw);
        Cow::Owned(escaped)
    };
    let (mut names, mut codes) = (Names::default(), vec![None; lexed.shapes.len()]);
    let mut buffers = DoubleBuffer { filling: Vec::new(), full: Vec::new(), size, code };
    let mut tokens = lexed.tokens.iter();
    while let Some(token) = tokens.next() {
        let raw = token.span.of(text);
        match token.kind {
            TokenKind::Start(id) => {
                let shape = lexed.shapes.get(id);
                let code = *codes[id as usize].get_or_insert_with(|| names.elements.index(shape.name.of(text)));
                buffers.put(Item::Element(code), &names);
                for (attribute, value) in lexed.shapes.attributes(shape).iter().zip(&mut tokens) {
                    if attribute.space.of(text) != b" " {
                        buffers.put(Item::Space(attribute.space.of(text)), &names);
                    }
                    let index = names.attributes.index(attribute.spelling(text));
                    buffers.put(Item::Attribute(index, &escaped(value.span.of(text))), &names);
                }
                if shape.space.len() > 0 {
                    buffers.put(Item::Space(shape.space.of(text)), &names);
                }
                if shape.empty {
                    buffers.put(Item::Empty, &names);
                }
            }
            TokenKind::End => buffers.put(Item::EndTag, &names),
            TokenKind::Drop => buffers.put(Item::Drop, &names),
            TokenKind::Leaf(leaf) => buffers.put(Item::Leaf(leaf, &escaped(raw)), &names),
            _ if is_blank(raw) => buffers.put(Item::Whitespace(raw), &names),
            _ => raw.chunks(size).for_each(|piece| buffers.put(Item::Text(&escaped(piece)), &names)),
        }
    }
    buffers.swap(&names);
    names
}

/// Sends items on to a sink as the parts of a document.
pub struct Expander<'a, 'b, S> {
    sink: &'b mut S,
    open: Vec<&'a [u8]>,
    in_tag: bool,
    space: Option<&'a [u8]>,
    limit: usize,
    unescaped: Vec<u8>,
}

impl<'a, 'b, S: Sink> Expander<'a, 'b, S> {
    pub fn new(sink: &'b mut S, open: &'a Open, limit: usize) -> Self {
        Expander { sink, open: open.iter().collect(), in_tag: false, space: None, limit, unescaped: Vec::new() }
    }

    /// Ends a start tag that is still open.
    #[inline(always)]
    pub fn close_tag(&mut self, empty: bool) {
        if std::mem::take(&mut self.in_tag) {
            self.sink.close(self.space.take().unwrap_or_default(), empty);
        }
    }

    #[inline(always)]
    fn with_text(&mut self, escaped: &[u8], send: impl FnOnce(&mut S, &[u8])) -> Decoded<()> {
        if memchr::memchr(marked::ESCAPE, escaped).is_none() {
            send(self.sink, escaped);
        } else {
            self.unescaped.clear();
            marked::unescape(&mut self.unescaped, escaped)?;
            send(self.sink, &self.unescaped);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn take(&mut self, item: Item<'a>, names: &Names<'a>) -> Decoded<()> {
        const MISPLACED: Fault = Fault::Damaged("a structure code is out of place");
        match item {
            Item::Attribute(..) | Item::Space(_) | Item::Empty => require(self.in_tag, MISPLACED)?,
            _ => self.close_tag(false),
        }
        match item {
            Item::Element(index) => {
                let name = names.elements.get(index)?;
                self.sink.open(name);
                self.open.push(name);
                self.in_tag = true;
            }
            Item::Attribute(index, value) => {
                let (space, spelling) = (self.space.take().unwrap_or(b" "), names.attributes.get(index)?);
                self.with_text(value, |sink, value| sink.attribute(space, spelling, value))?;
            }
            Item::Space(space) => self.space = Some(space),
            Item::Empty | Item::Drop => {
                self.close_tag(true);
                self.open.pop();
            }
            Item::EndTag => self.sink.end(self.open.pop().ok_or(MISPLACED)?),
            Item::Whitespace(space) => self.sink.text(space),
            Item::Text(text) => self.with_text(text, |sink, text| sink.text(text))?,
            Item::Leaf(leaf, text) => self.with_text(text, |sink, text| sink.leaf(leaf, text))?,
        }
        require(self.sink.size() <= self.limit, Fault::TOO_LONG)
    }
}
