//! What one block tells the next. It is all that threads wait for, so it is handed on as soon as a block is lexed.

use crate::format::limits::MOST_OPEN;
use crate::frame::fields::Declaration;
use crate::plan::indent::Kept;
use crate::xml::interest::parts;
use crate::xml::lexer::{Kind, Lexed};
use crate::xml::open::Open;

/// A comment or a tag that spans blocks is followed for so many bytes and blocks. Then it is taken for junk.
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
            Kind::Start(shape) => {
                starts.extend((declaring[shape as usize] && depth > 0).then_some((depth, shape, index)));
                depth += usize::from(!lexed.shapes.get(shape).empty);
            }
            Kind::End | Kind::Drop => {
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
    }
    pub fn is_between_constructs(&self) -> bool {
        self.carried.is_empty()
    }

    /// Lexes a block's text on its own, and moves the seam to its end. The result is regular only if a parser of the
    /// whole document sees the same tokens.
    pub fn cross<'a>(&mut self, text: &'a [u8], last: bool) -> Lexed<'a> {
        let mut open = self.open.clone();
        if self.carried.is_empty() {
            let lexed = Lexed::new(text, &mut self.open, last);
            follow(&mut self.namespaces, &lexed, open.depth());
            if lexed.consumed == text.len() {
                self.forget_outer();
                return lexed;
            }
            (self.carried, self.carried_blocks) = (text[lexed.consumed..].to_vec(), 0);
        } else {
            self.carried.extend_from_slice(text);
            self.carried_blocks += 1;
            let give_up = self.carried.len() > MOST_CARRIED_BYTES || self.carried_blocks > MOST_CARRIED_BLOCKS;
            let consumed = if give_up {
                self.carried.len()
            } else {
                let lexed = Lexed::new(&self.carried, &mut self.open, last);
                follow(&mut self.namespaces, &lexed, open.depth());
                lexed.consumed
            };
            self.carried.drain(..consumed);
            self.carried_blocks *= usize::from(consumed == 0);
        }
        self.forget_outer();
        Lexed { regular: false, ..Lexed::new(text, &mut open, true) }
    }
}
