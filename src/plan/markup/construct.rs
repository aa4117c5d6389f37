//! The different constructs of a block. A construct is some whitespace and what follows it, without its values.

use rustc_hash::FxHashMap;

use super::runs::Literal;
use crate::format::limits::{LONGEST_GAP, MOST_NAMES};
use crate::xml::lexer::Lexed;
use crate::xml::open::Open;
use crate::xml::{Leaf, Span, is_blank};

/// Far more than any real block has. Tables of them would outweigh a block that has more.
pub const MOST_CONSTRUCTS: usize = MOST_NAMES;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A start tag of this shape.
    Start(u32),
    /// That, one text, and the end tag.
    Filled(u32),
    /// Text, or markup that does not parse.
    Text,
    Leaf(Leaf),
    End,
    /// Closes an element, and covers no text.
    Drop,
    /// For whitespace that nothing follows.
    Nothing,
}

impl Kind {
    pub fn shape(self) -> Option<u32> {
        if let Kind::Start(shape) | Kind::Filled(shape) = self { Some(shape) } else { None }
    }

    /// Whether it holds a value beside those of attributes.
    pub fn has_content(self) -> bool {
        matches!(self, Kind::Filled(_) | Kind::Text | Kind::Leaf(_))
    }
}

#[derive(Clone, Copy)]
pub struct Construct {
    /// What it comes in.
    pub parent: u32,
    pub gap: Span,
    pub kind: Kind,
    /// For a start tag that is not empty, the parent of its content. Its filled form is then the next construct.
    pub opens: Option<u32>,
    /// Whether the same bytes in the same parent are always this construct, and the lexer need not see them.
    pub is_predictable: bool,
}

/// Stands for all the elements that have one name, and the same whitespace before them.
pub struct Parent {
    pub end_tag: Literal,
    pub gap: Span,
    /// The construct of its texts.
    pub text: u32,
}

impl Parent {
    pub fn name(&self) -> &[u8] {
        let end_tag = self.end_tag.bytes();
        &end_tag[2..end_tag.len() - 1]
    }
}

/// An open element.
#[derive(Clone, Copy)]
pub struct Level {
    pub parent: u32,
    /// Its start tag, and the place of that tag's first value.
    pub construct: u32,
    pub first_value: u32,
}

/// Whether `text` is whitespace that goes with what follows it, and so is no value.
#[inline(always)]
pub fn is_gap(text: &[u8]) -> bool {
    text.len() <= LONGEST_GAP && is_blank(text)
}

#[derive(Default)]
pub struct Constructs<'a> {
    pub list: Vec<Construct>,
    pub parents: Vec<Parent>,
    /// The parents up to this one were open before the text.
    pub inherited: u32,
    ids: FxHashMap<(u32, &'a [u8], Kind), u32>,
    parent_ids: FxHashMap<(&'a [u8], &'a [u8]), u32>,
}

impl<'a> Constructs<'a> {
    /// With a parent for the document, and one for each element that is `open`.
    pub fn inside(open: &Open) -> Self {
        let mut constructs = Constructs { inherited: open.depth() as u32, ..Constructs::default() };
        [&b""[..]].into_iter().chain(open.iter()).for_each(|name| _ = constructs.add_parent(name, Span::default()));
        constructs
    }

    fn add_parent(&mut self, name: &[u8], gap: Span) -> u32 {
        let parent = self.parents.len() as u32;
        self.parents.push(Parent { end_tag: Literal::new(&[b"</", name, b">"]), gap, text: self.list.len() as u32 });
        self.list.push(Construct { parent, gap: Span::default(), kind: Kind::Text, opens: None, is_predictable: true });
        parent
    }

    fn parent(&mut self, text: &'a [u8], name: Span, gap: Span) -> u32 {
        let next = self.parents.len() as u32;
        match *self.parent_ids.entry((name.of(text), gap.of(text))).or_insert(next) {
            known if known < next => known,
            _ => self.add_parent(name.of(text), gap),
        }
    }

    /// Finds or adds one. It is never asked for a filled form. Past `MOST_CONSTRUCTS`, one may be added again.
    pub fn id(&mut self, lexed: &Lexed<'a>, parent: u32, gap: Span, kind: Kind) -> u32 {
        let key = (parent, gap.of(lexed.text), kind);
        if let Some(&known) = self.ids.get(&key) {
            return known;
        }
        if self.ids.len() == MOST_CONSTRUCTS {
            self.ids.clear();
            self.parent_ids.clear();
        }
        let opening = kind.shape().filter(|&shape| !lexed.shapes.get(shape).empty);
        let opens = opening.map(|shape| self.parent(lexed.text, lexed.shapes.get(shape).name, gap));
        // Roots are counted, and the ends of inherited elements are noted.
        let is_predictable = (kind.shape().is_some() && parent > 0) || (kind == Kind::End && parent > self.inherited);
        let (id, construct) = (self.list.len() as u32, Construct { parent, gap, kind, opens, is_predictable });
        self.list.push(construct);
        self.list.extend(opening.map(|shape| Construct { kind: Kind::Filled(shape), opens: None, ..construct }));
        self.ids.insert(key, id);
        id
    }
}
