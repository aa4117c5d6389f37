//! Weaves the three containers into one marked text for the modelling coders, and parts them again.
//!
//! A code means something else in every document, but a dictionary must know `para` wherever it occurs. So each code
//! reaches the coder as one syllable that is named by its container entry, and the entry is spelled only where the
//! dictionary lacks it. Markers that the grammar implies are left out. A leaf is an element with a name of its own.

use super::codes::Item;
use super::names::Names;
use crate::base::error::{Decoded, Fault, require};
use crate::format::limits::MOST_NAMES;
use crate::format::marked::{ATTRIBUTE, CLOSE, DROP, EMPTY, END, NAME_END, OPEN, is_space, is_structure};
use crate::format::wire::Reader;
use crate::xml::Leaf;

fn leaf_name(leaf: Leaf) -> &'static [u8] {
    &leaf.opener()[1..]
}

#[derive(Default)]
pub struct Weaver {
    in_tag: bool,
    spaced: bool,
}

impl Weaver {
    /// Appends one buffer of the container to `out`.
    pub fn weave(&mut self, buffer: &[u8], names: &Names<'_>, out: &mut Vec<u8>) {
        let put_name = |out: &mut Vec<u8>, mark: u8, name: &[u8]| {
            out.push(mark);
            out.extend_from_slice(name);
            out.push(NAME_END);
        };
        let mut data = Reader(buffer);
        while let Ok(item) = Item::read(&mut data) {
            if !matches!(item, Item::Attribute(..) | Item::Space(_) | Item::Empty) {
                self.finish(out);
            }
            match item {
                Item::Element(index) => {
                    put_name(out, OPEN, names.elements.names[index]);
                    self.in_tag = true;
                }
                Item::Attribute(index, value) => {
                    if !self.spaced {
                        out.push(b' ');
                    }
                    put_name(out, ATTRIBUTE, names.attributes.names[index]);
                    out.extend_from_slice(value);
                    out.push(END);
                }
                Item::Empty => {
                    out.push(EMPTY);
                    self.in_tag = false;
                }
                Item::EndTag => out.push(END),
                Item::Drop => out.push(DROP),
                Item::Space(text) | Item::Text(text) | Item::Whitespace(text) => out.extend_from_slice(text),
                Item::Leaf(leaf, text) => {
                    put_name(out, OPEN, leaf_name(leaf));
                    out.push(CLOSE);
                    out.extend_from_slice(text);
                    out.push(END);
                }
            }
            self.spaced = matches!(item, Item::Space(_));
        }
    }

    /// Ends a start tag that is still open.
    #[inline]
    pub fn finish(&mut self, out: &mut Vec<u8>) {
        if std::mem::take(&mut self.in_tag) {
            out.push(CLOSE);
        }
    }
}

/// Calls `take` with each item of woven text, and the names so far.
pub fn unweave<'a>(woven: &'a [u8], mut take: impl FnMut(Item<'a>, &Names<'a>) -> Decoded<()>) -> Decoded<()> {
    const UNKNOWN: Fault = Fault::Damaged("a mark is out of place");
    const TOO_MANY: Fault = Fault::Damaged("it has too many names");
    let (mut text, mut names) = (Reader(woven), Names::default());
    while !text.is_empty() {
        let length = text_length(text.0);
        if length > 0 {
            take(Item::Text(text.take(length)?), &names)?;
            continue;
        }
        require(names.elements.names.len() <= MOST_NAMES, TOO_MANY)?;
        let name = match text.byte()? {
            OPEN => text.until(NAME_END)?,
            mark @ (END | DROP) => {
                take(if mark == END { Item::EndTag } else { Item::Drop }, &names)?;
                continue;
            }
            _ => return Err(UNKNOWN),
        };
        if let Some(b'!' | b'?') = name.first() {
            let leaf = Leaf::ALL.into_iter().find(|&leaf| leaf_name(leaf) == name).ok_or(UNKNOWN)?;
            text.until(CLOSE)?;
            take(Item::Leaf(leaf, text.until(END)?), &names)?;
            continue;
        }
        take(Item::Element(names.elements.index(name)), &names)?;
        loop {
            let space = text.take(text.0.iter().take_while(|&&byte| is_space(byte)).count())?;
            let mark = text.byte()?;
            require(names.attributes.names.len() <= MOST_NAMES, TOO_MANY)?;
            if space != if mark == ATTRIBUTE { &b" "[..] } else { b"" } {
                take(Item::Space(space), &names)?;
            }
            match mark {
                ATTRIBUTE => {
                    take(Item::Attribute(names.attributes.index(text.until(NAME_END)?), text.until(END)?), &names)?
                }
                EMPTY => break take(Item::Empty, &names)?,
                CLOSE => break,
                _ => return Err(UNKNOWN),
            }
        }
    }
    Ok(())
}

#[inline]
fn text_length(text: &[u8]) -> usize {
    match text.first() {
        Some(&first) if is_structure(first) => 0,
        _ => memchr::memchr3(OPEN, END, DROP, text).unwrap_or(text.len()),
    }
}
