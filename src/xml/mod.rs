//! XML as bytes: encodings, the lossless lexer, and the writer that undoes it.

pub mod charset;
pub mod encoding;
pub mod interest;
pub mod lexer;
pub mod meaning;
pub mod open;
pub mod pattern;
pub mod references;
pub mod shape;
pub mod sieve;
pub mod writer;

/// A stretch of a block's text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline(always)]
    pub fn new(start: usize, end: usize) -> Self {
        Span { start: start as u32, end: end as u32 }
    }

    #[inline(always)]
    pub fn of(self, text: &[u8]) -> &[u8] {
        &text[self.start as usize..self.end as usize]
    }

    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }
}

/// Markup that holds plain text between two delimiters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Leaf {
    Comment,
    CData,
    Instruction,
    Doctype,
}

impl Leaf {
    pub const ALL: [Leaf; 4] = [Leaf::Comment, Leaf::CData, Leaf::Instruction, Leaf::Doctype];

    pub fn opener(self) -> &'static [u8] {
        [&b"<!--"[..], b"<![CDATA[", b"<?", b"<!DOCTYPE"][self as usize]
    }

    pub fn closer(self) -> &'static [u8] {
        [&b"-->"[..], b"]]>", b"?>", b">"][self as usize]
    }

    /// Whether one with this `text` is a DOCTYPE or an XML declaration.
    pub fn is_of_prolog(self, text: &[u8]) -> bool {
        self == Leaf::Doctype || self == Leaf::Instruction && text.split(u8::is_ascii_whitespace).next() == Some(b"xml")
    }

    pub fn name(self) -> &'static str {
        ["comment", "cdata", "instruction", "doctype"][self as usize]
    }
}

pub fn is_blank(text: &[u8]) -> bool {
    text.iter().all(|&byte| crate::format::marked::is_space(byte))
}
