//! Checks well-formedness for `--strict`. Namespaces and external entities are not looked at.

use memchr::memmem;
use rustc_hash::FxHashSet;

use super::dtd::{Dtd, grammar};
use super::entities::Entities;
use super::stream::PieceLexer;
use super::stream::check_depth;
use crate::base::error::{Error, Result};
use crate::xml::encoding;
use crate::xml::lexer::{Lexed, TokenKind};
use crate::xml::open::Open;
use crate::xml::references::Surrounding;
use crate::xml::references::{self, Reference, is_allowed, is_name};
use crate::xml::{Leaf, is_blank};

/// A place in a piece of text, and what is wrong there.
type Flaw = (usize, String);

#[derive(Default)]
pub struct Checker {
    stream: PieceLexer,
    state: State,
}

#[derive(Default)]
struct State {
    /// Both from 0, at the start of the text at hand.
    line: u64,
    column: u64,
    has_started: bool,
    has_root: bool,
    has_doctype: bool,
    entities: Entities,
    /// The encoding that the declaration names.
    label: Option<String>,
}

impl Checker {
    pub fn feed(&mut self, bytes: &[u8], last: bool) -> Result<()> {
        self.stream.feed(bytes, last, |lexed, open| self.state.check(lexed, open.clone())).transpose()?;
        check_depth(self.stream.open.depth())?;
        if let Some(label) = self.state.label.take()
            && !encoding::fits(&label, self.stream.marked)
        {
            return Err(Error::Malformed {
                line: 1,
                column: 1,
                cause: format!("the bytes are not in {label}, as the declaration says"),
            });
        }
        match self.stream.open.innermost() {
            Some(name) if last => Err(self.state.error(format!("<{}> is never closed", shown(name)))),
            None if last && !self.state.has_root => Err(self.state.error("there is no root element".into())),
            _ => Ok(()),
        }
    }
}

fn shown(name: &[u8]) -> String {
    String::from_utf8_lossy(&name[..name.len().min(60)]).escape_debug().to_string()
}

fn unless(holds: bool, at: usize, cause: &str) -> std::result::Result<(), Flaw> {
    if holds { Ok(()) } else { Err((at, cause.into())) }
}

impl State {
    fn error(&self, cause: String) -> Error {
        Error::Malformed { line: self.line + 1, column: self.column + 1, cause }
    }

    fn check(&mut self, lexed: &Lexed<'_>, mut open: Open) -> Result<()> {
        let text = &lexed.text[..lexed.consumed];
        let in_tokens = (0..lexed.tokens.len()).find_map(|index| {
            let (at, cause) = self.token(lexed, index, &mut open).err()?;
            let opener = if let TokenKind::Leaf(leaf) = lexed.tokens[index].kind { leaf.opener().len() } else { 0 };
            Some((lexed.tokens[index].span.start as usize - opener + at, cause))
        });
        let flaw = bad_character(text).into_iter().chain(in_tokens).min_by_key(|&(at, _)| at);
        let passed = &text[..flaw.as_ref().map_or(text.len(), |&(at, _)| at.min(text.len()))];
        for (at, &byte) in passed.iter().enumerate() {
            match byte {
                b'\r' if text.get(at + 1) == Some(&b'\n') => {}
                b'\n' | b'\r' => (self.line, self.column) = (self.line + 1, 0),
                _ => self.column += u64::from(byte & 0xC0 != 0x80),
            }
        }
        flaw.map_or(Ok(()), |(_, cause)| Err(self.error(cause)))
    }

    fn token(&mut self, lexed: &Lexed<'_>, index: usize, open: &mut Open) -> std::result::Result<(), Flaw> {
        let (token, is_first) = (lexed.tokens[index], !std::mem::replace(&mut self.has_started, true));
        let (raw, outside) = (token.span.of(lexed.text), open.depth() == 0);
        match token.kind {
            TokenKind::Start(id) => {
                let (shape, mut seen) = (lexed.shapes.get(id), FxHashSet::default());
                unless(!(outside && std::mem::replace(&mut self.has_root, true)), 0, "a second root element")?;
                let mut names = lexed.shapes.attributes(shape).iter().map(|attribute| attribute.name.of(lexed.text));
                if let Some(name) = names.find(|&name| !seen.insert(name)) {
                    return Err((0, format!("the attribute `{}` is given twice", shown(name))));
                }
                if !shape.empty {
                    open.push(shape.name.of(lexed.text));
                }
            }
            TokenKind::End | TokenKind::Drop => open.pop(),
            TokenKind::OddEnd if open.innermost() == Some(raw[2..raw.len() - 1].trim_ascii_end()) => {}
            TokenKind::OddEnd | TokenKind::Junk => return Err(bad_markup(raw, open)),
            TokenKind::Text if outside => {
                unless(is_blank(raw), raw.len() - raw.trim_ascii_start().len(), "text outside the root element")?
            }
            TokenKind::Text | TokenKind::Value => {
                self.references(
                    raw,
                    if token.kind == TokenKind::Value { Surrounding::Attribute } else { Surrounding::Text },
                )?;
                memmem::find(raw, b"]]>")
                    .map_or(Ok(()), |at| unless(token.kind == TokenKind::Value, at, "`]]>` in text"))?;
            }
            TokenKind::Leaf(Leaf::Comment) => {
                unless(memmem::find(raw, b"--").is_none() && !raw.ends_with(b"-"), 0, "`--` inside a comment")?
            }
            TokenKind::Leaf(Leaf::CData) => unless(!outside, 0, "CDATA outside the root element")?,
            TokenKind::Leaf(Leaf::Doctype) => {
                unless(
                    !self.has_root && !std::mem::replace(&mut self.has_doctype, true),
                    0,
                    "a DOCTYPE after the prolog, or a second one",
                )?;
                self.doctype(&String::from_utf8_lossy(raw))?;
            }
            TokenKind::Leaf(Leaf::Instruction) => self.instruction(raw, is_first)?,
        }
        Ok(())
    }

    fn doctype(&mut self, text: &str) -> std::result::Result<(), Flaw> {
        let at = |left: usize| Leaf::Doctype.opener().len() + text.len() - left;
        grammar::doctype(text).map_err(|(left, cause)| (at(left), format!("in the DOCTYPE: {cause}")))?;
        let (dtd, fault) = Dtd::checked(text).map_err(|error| (0, error.to_string()))?;
        fault.map_or(Ok(()), |fault| Err((0, fault)))?;
        let mut defaults: Vec<String> =
            dtd.attributes.values().flatten().filter_map(|attribute| attribute.default.clone()).collect();
        defaults.sort_unstable();
        self.entities.dtd = dtd;
        defaults
            .iter()
            .try_for_each(|default| self.references(default.as_bytes(), Surrounding::Attribute))
            .map_err(|(_, cause)| (0, cause))
    }

    fn entity(&mut self, name: &str, within: Surrounding) -> std::result::Result<(), String> {
        let Some(text) = self.entities.enter(name, within)? else { return Ok(()) };
        let checked = if within == Surrounding::Attribute {
            self.references(text.as_bytes(), within)
        } else {
            self.content(&text)
        };
        self.entities.leave();
        checked.map_err(|(_, cause)| {
            if cause.starts_with("in the entity") { cause } else { format!("in the entity `{name}`: {cause}") }
        })
    }

    /// Checks the text of an entity as the content of an element.
    fn content(&mut self, text: &str) -> std::result::Result<(), Flaw> {
        let mut open = Open::default();
        open.push(b"");
        let lexed = Lexed::new(text.as_bytes(), &mut open.clone(), true);
        (0..lexed.tokens.len()).try_for_each(|index| self.token(&lexed, index, &mut open))?;
        unless(open.depth() == 1, 0, "an element is never closed")
    }

    fn references(&mut self, raw: &[u8], within: Surrounding) -> std::result::Result<(), Flaw> {
        let text = raw.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        for at in memchr::memchr_iter(b'&', text.as_bytes()) {
            match references::read(&text[at + 1..]) {
                None => return Err((at, "`&` starts no valid reference".into())),
                Some((Reference::Entity(name), _)) => self.entity(name, within).map_err(|cause| (at, cause))?,
                Some(_) => {}
            }
        }
        Ok(())
    }

    fn instruction(&mut self, raw: &[u8], is_first: bool) -> std::result::Result<(), Flaw> {
        let target = raw.split(u8::is_ascii_whitespace).next().unwrap_or_default();
        if !target.eq_ignore_ascii_case(b"xml") {
            return unless(str::from_utf8(target).is_ok_and(is_name), 0, "an instruction's target is not a name");
        }
        unless(is_first, 0, "an XML declaration that is not at the very start")?;
        let text = String::from_utf8_lossy(raw);
        let (label, stands_alone) = grammar::xml_declaration(&text)
            .map_err(|(_, cause)| (0, format!("the XML declaration is wrong: {cause}")))?;
        (self.label, self.entities.stands_alone) = (label.map(Into::into), stands_alone);
        Ok(())
    }
}

fn bad_character(text: &[u8]) -> Option<Flaw> {
    let chunk = text.utf8_chunks().next()?;
    match chunk.valid().char_indices().find(|&(_, letter)| !is_allowed(letter)) {
        Some((at, letter)) => Some((at, format!("the character U+{:04X} is not allowed", u32::from(letter)))),
        None => (!chunk.invalid().is_empty())
            .then(|| (chunk.valid().len(), "bytes that are not valid in the document's encoding".into())),
    }
}

/// Why `raw`, which starts with `<`, did not lex.
fn bad_markup(raw: &[u8], open: &Open) -> Flaw {
    let cause = if let Some(rest) = raw.strip_prefix(b"</") {
        let name = shown(rest.split(|&byte| byte == b'>' || byte == b'<').next().unwrap_or_default());
        match open.innermost() {
            Some(expected) => format!("expected </{}>, found </{name}>", shown(expected)),
            None => format!("</{name}> closes no element"),
        }
    } else if let Some(leaf) = Leaf::ALL.into_iter().find(|leaf| raw.starts_with(leaf.opener())) {
        format!("`{}` is never closed", shown(leaf.opener()))
    } else if raw.get(1).is_some_and(|&first| first.is_ascii_alphabetic() || first == b'_' || first >= 0x80) {
        "a start tag is unfinished, or an attribute in it is not written as name=\"value\"".into()
    } else {
        "`<` starts no tag".into()
    };
    (0, cause)
}
