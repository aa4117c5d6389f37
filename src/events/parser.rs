//! Turns batches into the events that an XML parser gives: whole texts, with references and line ends resolved.

use std::io::Read;

use super::Event;
use super::batch::{Batch, Part, Piece};
use super::batches::Batches;
use crate::api::Options;
use crate::base::error::Result;
use crate::parse::references::{Place, resolve};
use crate::xml::interest::Interest;
use crate::xml::open::Open;
use crate::xml::{Leaf, is_blank};

/// In its events, `KEPT_AMPERSAND` starts each reference that stays as written.
pub struct Parser<R> {
    batches: Batches<R>,
    batch: Batch,
    next: usize,
    open: Open,
    /// The text so far, and what follows it as written: a reference or a character may span batches.
    text: String,
    raw: Vec<u8>,
    roots: usize,
    ended: bool,
    /// The first way in which the document was not well-formed.
    pub warning: Option<&'static str>,
}

impl<R: Read> Parser<R> {
    pub fn new(input: R, options: &Options, interest: Interest) -> Self {
        let (batch, next, open, text, raw, roots, ended, warning) = Default::default();
        Parser { batches: Batches::new(input, options, interest), batch, next, open, text, raw, roots, ended, warning }
    }

    pub fn next(&mut self) -> Result<Option<Event>> {
        loop {
            let piece = self.batch.pieces.get(self.next).copied();
            match piece.map(|piece| (piece.part, piece.value.of(&self.batch.bytes))) {
                Some((Part::Text, raw)) => self.raw.extend_from_slice(raw),
                Some((Part::Leaf(Leaf::CData), raw)) => {
                    let sound = resolve(&mut self.text, &std::mem::take(&mut self.raw), Place::Text)
                        & resolve(&mut self.text, raw, Place::Verbatim);
                    self.warn_unless(sound, BAD_TEXT);
                }
                None if !self.ended => {
                    self.batch = Batch::default();
                    let batch = self.batches.next(self.raw.ends_with(b"\r"))?;
                    (self.ended, self.batch, self.next) = (batch.is_none(), batch.unwrap_or_default(), 0);
                    self.warn_unless(!self.batch.malformed, "some markup is broken");
                    continue;
                }
                _ if !self.raw.is_empty() || !self.text.is_empty() => match self.take_text() {
                    Some(text) => return Ok(Some(Event::Text(text))),
                    None => continue,
                },
                None => {
                    self.warn_unless(self.open.depth() == 0, "it ends inside an element");
                    self.warn_unless(self.roots == 1, "it does not have exactly one root element");
                    return Ok(self.end());
                }
                Some(_) => {
                    self.next += 1;
                    match piece.and_then(|piece| self.markup(piece)) {
                        Some(event) => return Ok(Some(event)),
                        None => continue,
                    }
                }
            }
            self.next += 1;
        }
    }

    fn warn_unless(&mut self, holds: bool, warning: &'static str) {
        if !holds {
            self.warning.get_or_insert(warning);
        }
    }

    /// Text outside the root is no part of the document.
    fn take_text(&mut self) -> Option<String> {
        let sound = resolve(&mut self.text, &self.raw, Place::Text);
        self.raw.clear();
        self.warn_unless(sound, BAD_TEXT);
        let text = std::mem::take(&mut self.text);
        self.warn_unless(
            self.open.depth() > 0 || is_blank(text.trim_start_matches('\u{FEFF}').as_bytes()),
            "there is text outside the root element",
        );
        (self.open.depth() > 0).then_some(text)
    }

    fn end(&mut self) -> Option<Event> {
        let name = String::from_utf8_lossy(self.open.innermost()?).into_owned();
        self.open.pop();
        Some(Event::End { name })
    }

    fn markup(&mut self, piece: Piece) -> Option<Event> {
        let (raw_name, mut value) = (piece.name.of(&self.batch.bytes), String::new());
        let name = String::from_utf8_lossy(raw_name).into_owned();
        if piece.part == Part::Start {
            self.roots += usize::from(self.open.depth() == 0);
            self.open.push(raw_name);
            return Some(Event::Start { name });
        }
        let place = if piece.part == Part::Attribute { Place::Attribute } else { Place::Verbatim };
        let sound = resolve(&mut value, piece.value.of(&self.batch.bytes), place);
        self.warn_unless(sound, BAD_TEXT);
        match piece.part {
            Part::Attribute => Some(Event::Attribute { name, value }),
            Part::Leaf(Leaf::Comment) => Some(Event::Comment(value)),
            Part::Leaf(_) => {
                let (target, data) = value.split_once([' ', '\n', '\t']).unwrap_or((&value, ""));
                (target != "xml")
                    .then(|| Event::Instruction { target: target.into(), data: data.trim_ascii_start().into() })
            }
            _ => self.end(),
        }
    }
}

const BAD_TEXT: &str = "there is a stray `&` or an invalid byte";
