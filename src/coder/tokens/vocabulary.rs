//! A text's tokens, and the way from their numbers back to the text.

use super::capital::capitalise;
use crate::base::error::{Decoded, Fault, require};
use crate::format::limits::LONGEST_TOKEN;

/// A space stands between a token that `ENDS_WORD` and one that `STARTS_WORD`.
pub const STARTS_WORD: u8 = 1;
pub const ENDS_WORD: u8 = 2;
/// The next token's first letter is a capital.
pub const CAPITALISES: u8 = 4;

/// A token's text and the space before it are copied as one piece of this size.
const PIECE: usize = LONGEST_TOKEN + 1;

#[derive(Clone, Copy)]
struct Token {
    /// Of the space before its text.
    start: u32,
    length: u8,
    flags: u8,
}

#[derive(Default)]
pub struct Vocabulary {
    tokens: Vec<Token>,
    bytes: Vec<u8>,
}

/// What comes after the transform.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Sorting,
    Matching,
}

/// A text as tokens. Which they are is the encoder's choice.
pub struct Tokens {
    pub vocabulary: Vocabulary,
    pub ids: Vec<u16>,
    pub counts: Vec<u32>,
    /// For sorting, each token's two classes. Those of a class have like tokens before them, or after them.
    pub classes: Vec<[u8; 2]>,
}

impl Vocabulary {
    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    /// `text` has 1 to `LONGEST_TOKEN` bytes.
    pub fn push(&mut self, text: &[u8], flags: u8) {
        self.tokens.push(Token { start: self.bytes.len() as u32, length: text.len() as u8, flags });
        self.bytes.push(b' ');
        self.bytes.extend_from_slice(text);
    }

    /// A token's text and flags.
    pub fn get(&self, id: usize) -> (&[u8], u8) {
        let Token { start, length, flags } = self.tokens[id];
        (&self.bytes[start as usize + 1..][..length.into()], flags)
    }

    pub fn reordered(self, order: &[u16]) -> Self {
        Vocabulary { tokens: order.iter().map(|&id| self.tokens[usize::from(id)]).collect(), ..self }
    }

    /// The text of `ids`, which must be `size` bytes.
    #[inline(always)]
    pub fn expand(mut self, ids: impl Iterator<Item = usize>, size: usize) -> Decoded<Vec<u8>> {
        const WRONG: Fault = Fault::Damaged("its tokens do not make up its text");
        self.bytes.extend([0; PIECE]);
        let (mut text, mut length, mut before) = (vec![0; size + PIECE], 0, 0);
        for id in ids {
            let (Some(token), Some(room)) = (self.tokens.get(id), text.get_mut(length..length + PIECE)) else {
                return Err(WRONG);
            };
            let space = usize::from(token.flags & before >> 1 & STARTS_WORD);
            room.copy_from_slice(&self.bytes[token.start as usize + 1 - space..][..PIECE]);
            if before & CAPITALISES != 0 {
                capitalise(&mut room[space..space + usize::from(token.length)]);
            }
            (length, before) = (length + space + usize::from(token.length), token.flags);
        }
        require(length == size, WRONG)?;
        text.truncate(size);
        Ok(text)
    }
}
