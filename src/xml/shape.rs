//! Start tags. A shape is a start tag without its attribute values: names, spacing and quotes.
//!
//! `xmlparser` parses each shape once. Later tags are compared with the shapes seen, which is several times faster.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;
use xmlparser::{ElementEnd, Token, Tokenizer};

use super::Span;
use crate::base::window::{self, Window, same};

/// One attribute of a shape, as spans of the tag that it was first seen in.
#[derive(Clone, Copy)]
pub struct Attribute {
    /// From the tag's start or the previous value's end, to this value's start.
    pub lead: Span,
    pub space: Span,
    pub name: Span,
}

impl Attribute {
    /// The bare name if `="` follows it, or else everything from the name to the opening quote.
    #[inline]
    pub fn spelling<'a>(&self, text: &'a [u8]) -> &'a [u8] {
        let whole = Span { start: self.name.start, end: self.lead.end }.of(text);
        if whole[self.name.len()..] == *b"=\"" { self.name.of(text) } else { whole }
    }
}

#[derive(Clone)]
pub struct Shape {
    pub name: Span,
    attributes: Range<u32>,
    /// From the tag's start or the last value's end, to the tag's end.
    pub tail: Span,
    /// The spacing before `>` or `/>`.
    pub space: Span,
    pub empty: bool,
}

const RECENT_SETS: usize = 256;
const WAYS: usize = 4;

#[derive(Clone, Default)]
pub struct Shapes {
    list: Vec<Shape>,
    attributes: Vec<Attribute>,
    by_skeleton: FxHashMap<Box<[u8]>, u32>,
    /// The latest shapes for each hash of an element name, each plus one.
    recent: Vec<[u32; WAYS]>,
    /// The longest stretch of any shape between two values.
    pub longest_piece: usize,
}

impl Shapes {
    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn attribute_count(&self) -> usize {
        self.attributes.len()
    }

    #[inline]
    pub fn get(&self, id: u32) -> &Shape {
        &self.list[id as usize]
    }

    #[inline]
    pub fn attributes(&self, shape: &Shape) -> &[Attribute] {
        &self.attributes[shape.attributes.start as usize..shape.attributes.end as usize]
    }

    /// Reads the start tag at `at` into `values`, and gives its shape and its end.
    #[inline]
    pub fn read(&mut self, text: &[u8], at: usize, values: &mut Vec<Span>) -> Option<(u32, usize)> {
        self.recent.resize(RECENT_SETS, [0; WAYS]);
        let name = text[at + 1..].iter().take(32).take_while(|&&byte| byte > b' ' && !matches!(byte, b'<' | b'>'));
        let set = name.fold(0, |hash: usize, &byte| (hash.wrapping_mul(31) + usize::from(byte)) & 0xFFFF) % RECENT_SETS;
        for way in 0..WAYS {
            let Some(id) = self.recent[set][way].checked_sub(1) else { break };
            if let Some(end) = self.compare(self.get(id), text, at, values) {
                self.recent[set].swap(0, way);
                return Some((id, end));
            }
        }
        let (id, end) = self.parse(text, at, values)?;
        self.recent[set].rotate_right(1);
        self.recent[set][0] = id + 1;
        Some((id, end))
    }

    #[inline]
    fn compare(&self, shape: &Shape, text: &[u8], mut at: usize, values: &mut Vec<Span>) -> Option<usize> {
        values.clear();
        for attribute in self.attributes(shape) {
            let lead = attribute.lead.of(text);
            let rest = window::without_prefix(&text[at..], lead)?;
            at += lead.len();
            // A `<` stops the search, and then fails to match the closing quote.
            let quote = lead[lead.len() - 1];
            let near = Window::of(rest).and_then(|bytes| window::first(bytes.holding(quote) | bytes.holding(b'<')));
            let length = near.or_else(|| memchr::memchr2(quote, b'<', rest))?;
            values.push(Span::new(at, at + length));
            at += length;
        }
        same(text[at..].get(..shape.tail.len())?, shape.tail.of(text)).then(|| at + shape.tail.len())
    }

    fn parse(&mut self, text: &[u8], at: usize, values: &mut Vec<Span>) -> Option<(u32, usize)> {
        let first = self.attributes.len();
        let Some(shape) = self.tokenize(text, at, values) else {
            self.attributes.truncate(first);
            return None;
        };
        let end = shape.tail.end as usize;
        let pieces = || self.attributes[first..].iter().map(|attribute| attribute.lead).chain([shape.tail]);
        let skeleton: Box<[u8]> = pieces().flat_map(|piece| piece.of(text)).copied().collect();
        self.longest_piece = pieces().map(Span::len).fold(self.longest_piece, usize::max);
        let id = *self.by_skeleton.entry(skeleton).or_insert(self.list.len() as u32);
        if id as usize == self.list.len() {
            self.list.push(shape);
        } else {
            self.attributes.truncate(first);
        }
        Some((id, end))
    }

    fn tokenize(&mut self, text: &[u8], at: usize, values: &mut Vec<Span>) -> Option<Shape> {
        values.clear();
        // No tag holds a `<`. A slice that ends there keeps the cost of an error linear.
        let bound = memchr::memchr(b'<', &text[at + 1..]).map_or(text.len(), |next| at + 1 + next);
        memchr::memchr(b'>', &text[at..bound])?;
        let tag = parseable(&text[at..bound]);
        let first = self.attributes.len() as u32;
        let (mut name, mut lead_start, mut space_start) = (Span::default(), at, at);
        for token in Tokenizer::from_fragment(&tag, 0..tag.len()) {
            match token.ok()? {
                Token::ElementStart { span, .. } => {
                    space_start = at + span.end();
                    name = Span::new(at + 1, space_start);
                }
                Token::Attribute { local, value, span, .. } => {
                    self.attributes.push(Attribute {
                        lead: Span::new(lead_start, at + value.start()),
                        space: Span::new(space_start, at + span.start()),
                        name: Span::new(at + span.start(), at + local.end()),
                    });
                    values.push(Span::new(at + value.start(), at + value.end()));
                    (lead_start, space_start) = (at + value.end(), at + span.end());
                }
                Token::ElementEnd { end: end @ (ElementEnd::Open | ElementEnd::Empty), span } => {
                    return Some(Shape {
                        name,
                        attributes: first..self.attributes.len() as u32,
                        tail: Span::new(lead_start, at + span.end()),
                        space: Span::new(space_start, at + span.start()),
                        empty: end == ElementEnd::Empty,
                    });
                }
                _ => return None,
            }
        }
        None
    }
}

/// `bytes` as a string of the same length that `xmlparser` reads as XML 1.0 does, stray bytes in values included.
/// It allows one colon in a name, so colons are hidden from it.
pub fn parseable(bytes: &[u8]) -> Cow<'_, str> {
    let is_control = |byte: u8| byte < b' ' && !crate::format::marked::is_space(byte);
    if let Ok(text) = str::from_utf8(bytes)
        && !bytes.iter().any(|&byte| byte == b':' || is_control(byte))
    {
        return Cow::Borrowed(text);
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.extend(chunk.valid().chars().map(|letter| match letter {
            ':' => '_',
            _ if letter.is_ascii() && is_control(letter as u8) => '#',
            _ => letter,
        }));
        text.extend(chunk.invalid().iter().map(|_| '#'));
    }
    Cow::Owned(text)
}
