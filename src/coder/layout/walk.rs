//! Walks folded text and codes each gap. An encoder reads the gaps from the marked text, and a decoder writes it.

use super::fold::plain_text;
use super::gaps::Gaps;
use super::site::{Indent, Side, Site};
use crate::base::error::{Decoded, Fault, require};
use crate::base::window::{self, WINDOW, Window};
use crate::coder::range::Channel;
use crate::format::hash;
use crate::format::marked::{ATTRIBUTE, CLOSE, DROP, EMPTY, END, FIRST_MARK, NAME_END, OPEN, is_space, is_structure};
use crate::work::memory::LEVEL_WEIGHT;

#[derive(Clone, Copy, Default)]
struct Element {
    name: u32,
    width: u32,
    /// Of the line that its start tag began in.
    indent: Indent,
}

struct Walker<'a, C> {
    channel: &'a mut C,
    gaps: &'a mut Gaps,
    /// An encoder's marked text, from the walk's place on.
    source: &'a [u8],
    out: Vec<u8>,
    limit: usize,
    element: Element,
    outer: Vec<Element>,
    before: Side,
    gap: Vec<u8>,
}

/// An encoder gives the marked `source`, and a decoder gets it back, `limit` bytes at most. Neither text has its STOP.
pub fn walk<C: Channel>(
    channel: &mut C,
    gaps: &mut Gaps,
    folded: &[u8],
    source: &[u8],
    limit: usize,
) -> Decoded<Vec<u8>> {
    let out = Vec::with_capacity(if C::DECODES { folded.len() + folded.len() / 2 } else { 0 });
    let (element, before) = (Element::default(), Side::End(0));
    let mut walker = Walker { channel, gaps, source, out, limit, element, outer: Vec::new(), before, gap: Vec::new() };
    walker.content(folded)?;
    Ok(walker.out)
}

/// The columns that the first `length` of `bytes` take.
#[inline(always)]
fn columns(bytes: Window, length: usize) -> u32 {
    match u32::from(bytes.within(0x80..0xC0)) & ((1 << length) - 1) {
        0 => length as u32,
        continuations => length as u32 - continuations.count_ones(),
    }
}

/// The length of the word that starts `text`, and the columns that it takes.
#[inline(always)]
fn word(text: &[u8]) -> (usize, u32) {
    let ends = |byte: u8| is_space(byte) || is_structure(byte);
    if let Some(bytes) = Window::of(text)
        && let Some(length) = window::first(!bytes.within(b'!'..FIRST_MARK))
        && ((text[length] == b' ') | (text[length] == END) || ends(text[length]))
    {
        return (length, columns(bytes, length));
    }
    let (mut length, mut continuations) = (0, 0);
    for &byte in text.iter().take_while(|&&byte| !ends(byte)) {
        length += 1;
        continuations += usize::from(byte & 0xC0 == 0x80);
    }
    (length, (length - continuations) as u32)
}

/// The mark, name and NAME_END that start `text`.
#[inline]
fn named(text: &[u8]) -> &[u8] {
    &text[..window::find(text, NAME_END).map_or(text.len(), |end| end + 1)]
}

impl<C: Channel> Walker<'_, C> {
    #[inline(always)]
    fn pass(&mut self, bytes: &[u8], width: u32) {
        if C::DECODES {
            self.out.extend_from_slice(bytes);
        } else {
            self.source = &self.source[bytes.len()..];
        }
        self.gaps.column = self.gaps.column.saturating_add(width);
    }

    /// Codes the gap before something `width` columns wide. `mark` is what stands for it in the folded text, if anything.
    #[inline(always)]
    fn gap(&mut self, mark: u8, after: Side, width: u32) -> Decoded<()> {
        let site =
            Site { mark, before: self.before, after, width, element: self.element.name, base: self.element.indent };
        if self.gaps.code_plain_space(self.channel, &site, matches!(*self.source, [b' ', next, ..] if !is_space(next)))
        {
            self.pass(b" ", 1);
            return Ok(());
        }
        if self.gaps.code_tight_joint(self.channel, &site, !self.source.first().is_some_and(|&byte| is_space(byte))) {
            return Ok(());
        }
        self.other_gap(&site)
    }

    #[inline(always)]
    fn other_gap(&mut self, site: &Site) -> Decoded<()> {
        let length = self.source.iter().take_while(|&&byte| is_space(byte)).count();
        self.gaps.code(self.channel, site, &self.source[..length], &mut self.gap, self.limit)?;
        if !C::DECODES {
            self.source = &self.source[length..];
        } else if !self.gap.is_empty() {
            self.out.extend_from_slice(&self.gap);
        }
        require(self.out.len() <= self.limit, Fault::TOO_LONG)
    }

    fn content(&mut self, mut text: &[u8]) -> Decoded<()> {
        loop {
            let spaces = text.iter().take_while(|&&byte| is_space(byte)).count();
            let (run, rest) = text.split_at(spaces);
            let mark = match run {
                [mark @ (b' ' | b'\n')] => *mark,
                _ => 0,
            };
            if mark == 0 && spaces > 0 {
                self.pass(run, spaces as u32);
                self.before = Side::Text(b' ');
            }
            let after_text = matches!(self.before, Side::Text(_));
            text = match rest.first() {
                None => return self.gap(0, Side::End(0), 0),
                Some(&OPEN) => {
                    let name = named(rest);
                    let element =
                        Element { name: hash::of_bytes(name), width: name.len() as u32, indent: Indent::default() };
                    if mark != 0 || !after_text {
                        let (length, inner) = word(&rest[name.len()..]);
                        let closes = rest.get(name.len() + length) == Some(&END);
                        let width = element.width + inner + if closes { element.width + 1 } else { 0 };
                        self.gap(mark, Side::Start(element.name), width)?;
                    }
                    self.pass(name, element.width - 1);
                    self.outer.push(std::mem::replace(
                        &mut self.element,
                        Element { indent: self.gaps.indents.current, ..element },
                    ));
                    require(self.out.len() + LEVEL_WEIGHT * self.outer.len() <= self.limit, Fault::TOO_LONG)?;
                    self.tag(&rest[name.len()..])?
                }
                Some(&byte) if is_structure(byte) => {
                    self.gap(0, Side::End(self.element.name), self.element.width)?;
                    self.pass(&[byte], if byte == DROP { 0 } else { self.element.width + 1 });
                    self.close_element();
                    &rest[1..]
                }
                Some(_) => {
                    let mut rest = self.word(mark, rest)?;
                    while let [b' ', next, ..] = *rest
                        && next > b' '
                        && !is_structure(next)
                    {
                        rest = match self.plain_words(rest) {
                            0 => self.word(b' ', &rest[1..])?,
                            length => &rest[length..],
                        };
                    }
                    rest
                }
            };
        }
    }

    /// An encoder's quick way past several words, each after a plain space, up to a space. Gives the bytes that it passed.
    #[inline(always)]
    fn plain_words(&mut self, text: &[u8]) -> usize {
        let (Some(bytes), Some(source), false) = (Window::of(text), Window::of(self.source), C::DECODES) else {
            return 0;
        };
        let plain = plain_text(bytes) & bytes.matching(source) & !bytes.holding(b'.');
        let mut spaces = bytes.holding(b' ') & plain & !plain.wrapping_add(1);
        let length = (WINDOW - 1).saturating_sub(spaces.leading_zeros() as usize);
        if length == 0 || !self.gaps.takes_plain_spaces(self.before, length as u32) {
            return 0;
        }
        spaces &= spaces - 1;
        while spaces != 0 {
            self.gaps.code_surprise(self.channel, false);
            spaces &= spaces - 1;
        }
        self.pass(&text[..length], columns(bytes, length));
        self.before = Side::Text(text[length - 1]);
        length
    }

    /// Walks the word that starts `text`, with the gap before it, and gives the text after it.
    #[inline(always)]
    fn word<'t>(&mut self, mark: u8, text: &'t [u8]) -> Decoded<&'t [u8]> {
        let (length, width) = word(text);
        let (letters, rest) = text.split_at(length);
        if mark != 0 || matches!(self.before, Side::Start(_)) {
            let closing = u32::from(rest.first() == Some(&END)) * (self.element.width + 1);
            self.gap(mark, Side::Text(text[0]), width + closing)?;
        }
        self.pass(letters, width);
        self.before = Side::Text(letters[length - 1]);
        Ok(rest)
    }

    /// Walks a start tag from after its name, and gives the text after it.
    fn tag<'t>(&mut self, mut text: &'t [u8]) -> Decoded<&'t [u8]> {
        self.before = Side::Attribute(0);
        while text.first() == Some(&ATTRIBUTE) {
            let length = memchr::memchr(END, text).ok_or(Fault::ENDS_EARLY)? + 1;
            let (attribute, rest) = text.split_at(length);
            let side = Side::Attribute(hash::of_bytes(named(attribute)));
            self.gap(b' ', side, length as u32)?;
            self.pass(attribute, length as u32);
            (self.before, text) = (side, rest);
        }
        let empty = text.first() == Some(&EMPTY);
        self.gap(0, Side::Bracket(empty), 1)?;
        self.pass(&[if empty { EMPTY } else { CLOSE }], 1 + u32::from(empty));
        self.before = Side::Start(self.element.name);
        if empty {
            self.close_element();
        }
        Ok(&text[usize::from(empty)..])
    }

    fn close_element(&mut self) {
        self.before = Side::End(self.element.name);
        self.element = self.outer.pop().unwrap_or_default();
    }
}
