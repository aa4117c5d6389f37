//! The byte codes of the data-and-structure container.
//!
//! ```text
//! 00-A9  a start tag's name       AA-F9  an attribute's name, then its value and END_ATT
//! CHAR, CMNT, WS: text, a comment or whitespace, up to the same code again
//! END_TAG                         ESCAPE, then one of `Escape`
//! ```
//!
//! Text is escaped as in marked text, so none of these closing codes occurs in it.

use crate::base::error::{Decoded, Fault};
use crate::format::wire::{Reader, put_size};
use crate::xml::Leaf;

const FIRST_ATTRIBUTE: u8 = 0xAA;
const CHAR: u8 = 0xFA;
const END_TAG: u8 = 0xFB;
const END_ATT: u8 = 0xFC;
const CMNT: u8 = 0xFD;
const WS: u8 = 0xFE;
const ESCAPE: u8 = 0xFF;
const SHORT_ELEMENTS: usize = FIRST_ATTRIBUTE as usize;
const SHORT_ATTRIBUTES: usize = (CHAR - FIRST_ATTRIBUTE) as usize;

/// What follows ESCAPE.
mod escape {
    /// A leaf other than a comment has its number in `Leaf::ALL`, and then its text up to CHAR.
    pub const LAST_LEAF: u8 = 3;
    /// A number follows: how far the name is past those with one-byte codes.
    pub const ELEMENT: u8 = 4;
    pub const ATTRIBUTE: u8 = 5;
    /// Unusual spacing inside a tag, up to WS.
    pub const SPACE: u8 = 6;
    pub const EMPTY: u8 = 7;
    pub const DROP: u8 = 8;
}

/// One item of the container. Its text is escaped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Item<'a> {
    Element(usize),
    Attribute(usize, &'a [u8]),
    /// What stands in place of the one space before an attribute, or of nothing before `>`.
    Space(&'a [u8]),
    /// Ends a start tag with `/>`. Anything else but an attribute or a space ends it with `>`.
    Empty,
    EndTag,
    /// Closes an element without writing an end tag.
    Drop,
    Text(&'a [u8]),
    Whitespace(&'a [u8]),
    Leaf(Leaf, &'a [u8]),
}

impl<'a> Item<'a> {
    #[inline(always)]
    pub fn write(self, out: &mut Vec<u8>) {
        let mut name = |index: usize, first: u8, short: usize, long: u8| match index.checked_sub(short) {
            None => out.push(first + index as u8),
            Some(past) => {
                out.extend([ESCAPE, long]);
                put_size(out, past);
            }
        };
        let (opening, text, closing): (&[u8], &[u8], u8) = match self {
            Item::Element(index) => return name(index, 0, SHORT_ELEMENTS, escape::ELEMENT),
            Item::Attribute(index, value) => {
                name(index, FIRST_ATTRIBUTE, SHORT_ATTRIBUTES, escape::ATTRIBUTE);
                (&[], value, END_ATT)
            }
            Item::Space(space) => (&[ESCAPE, escape::SPACE], space, WS),
            Item::Empty => return out.extend([ESCAPE, escape::EMPTY]),
            Item::EndTag => return out.push(END_TAG),
            Item::Drop => return out.extend([ESCAPE, escape::DROP]),
            Item::Text(text) => (&[CHAR], text, CHAR),
            Item::Whitespace(space) => (&[WS], space, WS),
            Item::Leaf(Leaf::Comment, text) => (&[CMNT], text, CMNT),
            Item::Leaf(leaf, text) => (&[ESCAPE, leaf as u8], text, CHAR),
        };
        opening.iter().for_each(|&code| out.push(code));
        out.extend_from_slice(text);
        out.push(closing);
    }

    #[inline(always)]
    pub fn read(data: &mut Reader<'a>) -> Decoded<Self> {
        const MOST_NAMES: usize = u32::MAX as usize / 2;
        Ok(match data.byte()? {
            code @ ..FIRST_ATTRIBUTE => Item::Element(code.into()),
            code @ FIRST_ATTRIBUTE..CHAR => Item::Attribute((code - FIRST_ATTRIBUTE).into(), data.until(END_ATT)?),
            CHAR => Item::Text(data.until(CHAR)?),
            END_TAG => Item::EndTag,
            END_ATT => return Err(Fault::Damaged("END_ATT stands outside an attribute")),
            CMNT => Item::Leaf(Leaf::Comment, data.until(CMNT)?),
            WS => Item::Whitespace(data.until(WS)?),
            ESCAPE => match data.byte()? {
                leaf @ ..=escape::LAST_LEAF => Item::Leaf(Leaf::ALL[usize::from(leaf)], data.until(CHAR)?),
                escape::ELEMENT => Item::Element(SHORT_ELEMENTS + data.size(MOST_NAMES)?),
                escape::ATTRIBUTE => Item::Attribute(SHORT_ATTRIBUTES + data.size(MOST_NAMES)?, data.until(END_ATT)?),
                escape::SPACE => Item::Space(data.until(WS)?),
                escape::EMPTY => Item::Empty,
                escape::DROP => Item::Drop,
                _ => return Err(Fault::Damaged("an escape code is unknown")),
            },
        })
    }
}
