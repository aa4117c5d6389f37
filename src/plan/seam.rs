//! What one block tells the next. It is all that threads wait for, so it is handed on as soon as a block is lexed.

use crate::format::limits::MOST_OPEN;
use crate::plan::indent::Kept;
use crate::xml::lexer::Lexed;
use crate::xml::open::Open;

/// A comment or a tag that spans blocks is followed for so many bytes and blocks. Then it is taken for junk.
const MOST_CARRIED_BYTES: usize = 8 << 20;
const MOST_CARRIED_BLOCKS: usize = 256;

#[derive(Default)]
pub struct Seam {
    pub offset: u64,
    pub open: Open,
    /// The start of a construct that the blocks so far have left unfinished.
    carried: Vec<u8>,
    carried_blocks: usize,
    pub kept: Kept,
}

impl Seam {
    pub fn is_between_constructs(&self) -> bool {
        self.carried.is_empty()
    }

    /// Lexes a block's text on its own, and moves the seam to its end. The result is regular only if a parser of the
    /// whole document sees the same tokens.
    pub fn cross<'a>(&mut self, text: &'a [u8], last: bool) -> Lexed<'a> {
        let mut open = self.open.clone();
        if self.carried.is_empty() {
            let lexed = Lexed::new(text, &mut self.open, last);
            if lexed.consumed == text.len() {
                self.open.keep_innermost(MOST_OPEN);
                return lexed;
            }
            (self.carried, self.carried_blocks) = (text[lexed.consumed..].to_vec(), 0);
        } else {
            self.carried.extend_from_slice(text);
            self.carried_blocks += 1;
            let give_up = self.carried.len() > MOST_CARRIED_BYTES || self.carried_blocks > MOST_CARRIED_BLOCKS;
            let consumed =
                if give_up { self.carried.len() } else { Lexed::new(&self.carried, &mut self.open, last).consumed };
            self.carried.drain(..consumed);
            self.carried_blocks *= usize::from(consumed == 0);
        }
        self.open.keep_innermost(MOST_OPEN);
        Lexed { regular: false, ..Lexed::new(text, &mut open, true) }
    }
}
