//! Finds the place of a fault, and quotes it. Nothing is looked for until there is one.

use std::sync::Arc;

use memchr::memmem;
use rustc_hash::FxHashSet;

use super::warnings::{Sought, Unplaced, Warnings, shown};
use crate::coder::Scratch;
use crate::frame::Reading;
use crate::frame::block::Block;
use crate::xml::lexer::{Lexed, TokenKind};
use crate::xml::open::Open;

/// This many bytes before a fault in a value are quoted with it.
const LEAD: usize = 20;

#[derive(Clone, Copy)]
struct Position {
    byte: u64,
    /// From 1. It is not known after a block that was not decoded whole.
    line: Option<u64>,
}

pub struct Locator {
    /// Where the latest stretch starts and ends.
    start: Position,
    end: Position,
    /// Its text, if it was lexed; or else its block.
    text: Vec<u8>,
    block: Option<Arc<Block>>,
    /// The first block of a frame other than the first, from which lines are counted afresh.
    pub frame: Option<u64>,
}

fn lines(text: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', text).count() as u64
}

fn repeated_attribute(text: &[u8], element: &[u8]) -> Option<usize> {
    let lexed = Lexed::new(text, &mut Open::default(), true);
    let repeats = |id: u32| {
        let shape = lexed.shapes.get(id);
        let mut names = FxHashSet::default();
        shape.name.of(text) == element
            && !lexed.shapes.attributes(shape).iter().all(|own| names.insert(own.name.of(text)))
    };
    let first = lexed.tokens.iter().find(|token| matches!(token.kind, TokenKind::Start(id) if repeats(id)));
    first.map(|token| token.span.start as usize)
}

impl Locator {
    pub fn new() -> Self {
        let start = Position { byte: 0, line: Some(1) };
        Locator { start, end: start, text: Vec::new(), block: None, frame: None }
    }

    pub fn jump(&mut self, byte: u64) {
        self.end = Position { byte, line: None };
    }

    pub fn pass_text(&mut self, text: &[u8]) {
        if !text.is_empty() {
            (self.start, self.block) = (self.end, None);
            self.end = Position {
                byte: self.end.byte + text.len() as u64,
                line: self.end.line.map(|line| line + lines(text)),
            };
            text.clone_into(&mut self.text);
        }
    }

    pub fn pass_block(&mut self, block: Arc<Block>) {
        self.start = self.end;
        self.jump(self.end.byte + block.header.size as u64);
        self.block = Some(block);
    }

    fn describe(&self, sought: &Sought) -> String {
        let text = &self.text[..];
        let before = |at: usize| {
            let lead = &text[at.saturating_sub(LEAD)..at];
            let lead = &lead[memchr::memrchr(b'\n', lead).map_or(0, |end| end + 1)..];
            at - lead.len() + lead.iter().take_while(|&&byte| byte & 0xC0 == 0x80).count()
        };
        let (at, quoted) = match sought {
            &Sought::At(at) => (at.min(text.len()), &text[at.min(text.len())..]),
            Sought::End => (text.trim_ascii_end().len(), &text[before(text.trim_ascii_end().len())..]),
            Sought::RepeatedAttribute(element) => {
                let at = repeated_attribute(text, element).unwrap_or(0);
                (at, &text[at..])
            }
            Sought::Bytes(bytes) => memmem::find(text, bytes).map_or((0, &bytes[..]), |at| (at, &text[before(at)..])),
        };
        let place = match self.start.line {
            Some(line) => format!("at line {}", line + lines(&text[..at])),
            None => format!("near byte {}", self.start.byte + at as u64),
        };
        let frame = self.frame.map(|block| format!(" of the frame at block {block}")).unwrap_or_default();
        let line = quoted.split(|&byte| byte == b'\n' || byte == b'\r').next().unwrap_or_default();
        format!("{place}{frame}: `{}`", shown(line))
    }

    /// Tells the warnings that wait for their place.
    pub fn place(&mut self, warnings: &mut Warnings, reading: &Reading) {
        if let Some(block) = self.block.take_if(|_| !warnings.unplaced.is_empty()) {
            let bytes = Arc::unwrap_or_clone(block.decode(reading, &mut Scratch::default()).unwrap_or_default());
            let encoding = block.header.transcoding.encoding();
            self.text =
                if encoding == encoding_rs::UTF_8 { bytes } else { encoding.decode(&bytes).0.into_owned().into() };
        }
        for (topic, Unplaced { sought, text, remedy }) in std::mem::take(&mut warnings.unplaced) {
            let first = if matches!(sought, Sought::End) { "" } else { "first " };
            warnings.tell(topic, format!("{text}, {first}{}", self.describe(&sought)), remedy);
        }
    }
}
