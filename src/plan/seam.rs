//! What one block tells the next. Threads wait for it, so it is handed on as soon as a block's markup is read.

use super::markup::Markup;
use crate::format::limits::MOST_OPEN;
use crate::frame::fields::{Declaration, Vouched};
use crate::plan::indent::Kept;
use crate::xml::Leaf;
use crate::xml::open::Open;
use crate::xml::pattern::parts;

/// A construct that spans blocks is lexed again with each. So much of it is kept, and lexed so often.
const MOST_CARRIED_BYTES: usize = 8 << 20;
const MOST_CARRIED_BLOCKS: usize = 256;

#[derive(Default)]
pub struct Seam {
    pub offset: u64,
    pub open: Open,
    /// Those of the open elements other than the root.
    pub namespaces: Vec<Declaration>,
    /// The start of a construct that the blocks so far have left unfinished.
    carried: Vec<u8>,
    carried_blocks: usize,
    roots: usize,
    /// Whether a parser of the whole document may be in another state than the headers say, from here on.
    is_unsure: bool,
    pub kept: Kept,
}

/// Brings `namespaces` to the end of `markup`.
fn follow(namespaces: &mut Vec<Declaration>, markup: &Markup<'_>) {
    let (text, shapes) = (markup.text(), &markup.lexed.shapes);
    let lowest = markup.open_before.depth() - markup.closing_places.len();
    namespaces.retain(|declaration| declaration.level < lowest);
    for (level, element) in (lowest..).zip(&markup.left_open).filter(|&(level, _)| level > 0) {
        let shape = markup.constructs[element.construct as usize].kind.shape();
        let attributes = shape.map_or(&[][..], |shape| shapes.attributes(shapes.get(shape)));
        for (attribute, &value) in attributes.iter().zip(&markup.values[element.first_value as usize..]) {
            let name = attribute.name.of(text);
            if name == b"xmlns" || parts(name).0 == b"xmlns" {
                namespaces.push(Declaration { level, name: name.into(), value: markup.pool.get(value).into() });
            }
        }
    }
}

impl Seam {
    fn forget_outer(&mut self) {
        let depth = self.open.depth();
        self.open.keep_innermost(MOST_OPEN);
        let forgotten = depth - self.open.depth();
        self.namespaces.retain_mut(|declaration| {
            declaration.level.checked_sub(forgotten).map(|level| declaration.level = level).is_some()
        });
        self.is_unsure |= forgotten > 0;
    }

    /// Moves past bytes that are not lexed. The same elements are likely to be open after them.
    pub fn skip(&mut self, size: u64) {
        (self.offset, self.carried, self.is_unsure) = (self.offset + size, Vec::new(), true);
    }

    pub fn is_between_constructs(&self) -> bool {
        self.carried.is_empty()
    }

    /// What can be said for a block that starts here.
    pub fn vouched(&self) -> Vouched {
        Vouched { followed: (!self.is_unsure).into(), in_first_root: (self.roots <= 1).into() }
    }

    fn pass(&mut self, markup: &Markup<'_>) {
        follow(&mut self.namespaces, markup);
        self.is_unsure |= markup.lexed.roots_before_prolog.is_some_and(|roots| self.roots + roots > 0);
        self.roots += markup.lexed.roots;
        self.open.clone_from(&markup.open_after);
    }

    /// Adds `text` to the unfinished construct. Gives false, and keeps no more than it must, if that cannot have ended.
    fn carry(&mut self, text: &[u8]) -> bool {
        let leaf = Leaf::ALL.into_iter().find(|leaf| self.carried.starts_with(leaf.opener()));
        let is_in_value = || leaf.is_none() && !text.iter().any(|byte| b"<>'\"".contains(byte));
        if self.carried.len() > MOST_OPEN && is_in_value() {
            return false;
        }
        self.carried.extend_from_slice(text);
        let Some(leaf) = leaf.filter(|&leaf| leaf != Leaf::Doctype) else { return true };
        // Its start tells a declaration, and its end may be the start of its closer.
        let (start, end) = (leaf.opener().len() + 4, self.carried.len().saturating_sub(leaf.closer().len()));
        let may_have_ended = memchr::memmem::find(&self.carried[leaf.opener().len()..], leaf.closer()).is_some();
        if !may_have_ended && start + 1 < end {
            self.carried.splice(start..end, [b' ']);
        }
        may_have_ended
    }

    /// Lexes a block's text on its own, and moves the seam to its end. The result is regular only if a parser of the
    /// whole document sees the same tokens. The text may have been read `early`, on a guess at the open elements.
    pub fn cross<'a>(&mut self, text: &'a [u8], last: bool, early: Option<Markup<'a>>) -> Markup<'a> {
        let open = self.open.clone();
        if self.carried.is_empty() {
            let early = early.filter(|early| early.open_before == open);
            let markup = early.unwrap_or_else(|| Markup::new(text, &open, last));
            self.pass(&markup);
            if markup.lexed.consumed == text.len() {
                self.forget_outer();
                return markup;
            }
            (self.carried, self.carried_blocks) = (text[markup.lexed.consumed..].to_vec(), 0);
        } else if self.carry(text) {
            let mut carried = std::mem::take(&mut self.carried);
            let consumed = {
                let markup = Markup::new(&carried, &open, last);
                self.pass(&markup);
                markup.lexed.consumed
            };
            self.carried_blocks = if consumed == 0 { self.carried_blocks + 1 } else { 0 };
            carried.drain(..consumed);
            match carried.len() > MOST_CARRIED_BYTES && self.carried_blocks > 0
                || self.carried_blocks > MOST_CARRIED_BLOCKS
            {
                true => self.is_unsure = true,
                false => self.carried = carried,
            }
        }
        self.forget_outer();
        let mut markup = Markup::new(text, &open, true);
        markup.lexed.regular = false;
        markup
    }
}
