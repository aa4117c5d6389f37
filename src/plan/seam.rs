//! What one block tells the next. It is all that threads wait for, so it is handed on as soon as a block is lexed.

use crate::format::limits::MOST_OPEN;
use crate::frame::fields::{Declaration, Vouched};
use crate::plan::indent::Kept;
use crate::xml::Leaf;
use crate::xml::interest::parts;
use crate::xml::lexer::{Lexed, TokenKind};
use crate::xml::open::Open;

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

/// Brings `namespaces` to the end of `lexed`, which starts inside `depth` elements.
fn follow(namespaces: &mut Vec<Declaration>, lexed: &Lexed<'_>, mut depth: usize) {
    let declares = |name: &[u8]| name == b"xmlns" || parts(name).0 == b"xmlns";
    let shapes = (0..lexed.shapes.len() as u32).map(|shape| lexed.shapes.get(shape));
    let declaring: Vec<bool> = shapes
        .map(|shape| {
            !shape.empty
                && lexed.shapes.attributes(shape).iter().any(|attribute| declares(attribute.name.of(lexed.text)))
        })
        .collect();
    if namespaces.is_empty() && !declaring.contains(&true) {
        return;
    }
    // Each element that starts here, declares, and is still open: its level, its shape and its token.
    let (mut starts, mut lowest) = (Vec::new(), depth);
    for (index, token) in lexed.tokens.iter().enumerate() {
        match token.kind {
            TokenKind::Start(shape) => {
                starts.extend((declaring[shape as usize] && depth > 0).then_some((depth, shape, index)));
                depth += usize::from(!lexed.shapes.get(shape).empty);
            }
            TokenKind::End | TokenKind::Drop => {
                depth -= 1;
                lowest = lowest.min(depth);
                starts.pop_if(|(level, ..)| *level == depth);
            }
            _ => {}
        }
    }
    namespaces.retain(|declaration| declaration.level < lowest);
    for (level, shape, index) in starts {
        let attributes = lexed.shapes.attributes(lexed.shapes.get(shape)).iter().zip(&lexed.tokens[index + 1..]);
        let pairs = attributes.map(|(attribute, value)| (attribute.name.of(lexed.text), value.span.of(lexed.text)));
        namespaces.extend(pairs.filter(|(name, _)| declares(name)).map(|(name, value)| Declaration {
            level,
            name: name.into(),
            value: value.into(),
        }));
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

    fn pass(&mut self, lexed: &Lexed<'_>, depth: usize) {
        follow(&mut self.namespaces, lexed, depth);
        self.is_unsure |= lexed.roots_before_prolog.is_some_and(|roots| self.roots + roots > 0);
        self.roots += lexed.roots;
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
    /// whole document sees the same tokens.
    pub fn cross<'a>(&mut self, text: &'a [u8], last: bool) -> Lexed<'a> {
        let mut open = self.open.clone();
        if self.carried.is_empty() {
            let lexed = Lexed::new(text, &mut self.open, last);
            self.pass(&lexed, open.depth());
            if lexed.consumed == text.len() {
                self.forget_outer();
                return lexed;
            }
            (self.carried, self.carried_blocks) = (text[lexed.consumed..].to_vec(), 0);
        } else if self.carry(text) {
            let mut carried = std::mem::take(&mut self.carried);
            let lexed = Lexed::new(&carried, &mut self.open, last);
            self.pass(&lexed, open.depth());
            self.carried_blocks = if lexed.consumed == 0 { self.carried_blocks + 1 } else { 0 };
            carried.drain(..lexed.consumed);
            match carried.len() > MOST_CARRIED_BYTES && self.carried_blocks > 0
                || self.carried_blocks > MOST_CARRIED_BLOCKS
            {
                true => self.is_unsure = true,
                false => self.carried = carried,
            }
        }
        self.forget_outer();
        Lexed { regular: false, ..Lexed::new(text, &mut open, true) }
    }
}
