//! The lossless lexer: every byte of the text belongs to exactly one token, and what does not parse is a literal.

use memchr::memmem;

use super::open::Open;
use super::shape::Shapes;
use super::{Leaf, Span};
use crate::format::marked::is_space;

/// How many open elements an end tag may close at once, as `</p>` does after an HTML `<br>`.
const RECOVERY_DEPTH: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TokenKind {
    /// A start tag of this shape. A `Value` follows for each of its attributes.
    Start(u32),
    Value,
    /// The plain end tag of the innermost open element.
    End,
    Text,
    /// The text between a leaf's delimiters.
    Leaf(Leaf),
    /// An end tag with spacing in it, or one that closes several elements. A `Drop` follows for each.
    OddEnd,
    /// Closes the innermost element, and covers no text.
    Drop,
    /// Markup that does not parse, with the text after it.
    Junk,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

pub struct Lexed<'a> {
    pub text: &'a [u8],
    pub tokens: Vec<Token>,
    pub shapes: Shapes,
    /// How much of the text the tokens cover. The rest is a construct that more input may finish.
    pub consumed: usize,
    /// Whether there is no `OddEnd`, `Drop` or `Junk`.
    pub regular: bool,
    /// How many elements start outside any other, and how many of them came before the last DOCTYPE or declaration there.
    pub roots: usize,
    pub roots_before_prolog: Option<usize>,
}

impl<'a> Lexed<'a> {
    /// Lexes `text` inside the elements `open`, and leaves there the elements open after it.
    /// Unless it is the `last` text, lexing stops before an unfinished construct.
    pub fn new(text: &'a [u8], open: &mut Open, last: bool) -> Self {
        let mut lexer = Lexer::new(text, open, last);
        lexer.lexed.tokens.reserve(text.len() / 8);
        lexer.run();
        lexer.lexed
    }
}

enum Step {
    To(usize),
    Unfinished,
    Bad,
}

pub struct Lexer<'a, 'b> {
    pub lexed: Lexed<'a>,
    pub open: &'b mut Open,
    last: bool,
    values: Vec<Span>,
    /// Leaves whose end was sought in vain. Seeking again would take quadratic time.
    unclosed: [bool; 4],
}

impl<'a, 'b> Lexer<'a, 'b> {
    pub fn new(text: &'a [u8], open: &'b mut Open, last: bool) -> Self {
        let (tokens, shapes) = (Vec::new(), Shapes::default());
        let lexed = Lexed { text, tokens, shapes, consumed: 0, regular: true, roots: 0, roots_before_prolog: None };
        Lexer { lexed, open, last, values: Vec::new(), unclosed: [false; 4] }
    }

    #[inline(always)]
    fn next_markup(&self, from: usize) -> usize {
        crate::base::window::find(&self.lexed.text[from..], b'<').map_or(self.lexed.text.len(), |gap| from + gap)
    }

    fn run(&mut self) {
        let (text, mut next) = (self.lexed.text, Ok(0));
        while let Ok(at) = next
            && at < text.len()
        {
            next = if text[at] == b'<' {
                self.construct(at)
            } else {
                let end = self.next_markup(at);
                self.push(TokenKind::Text, at, end);
                Ok(end)
            };
        }
        self.lexed.consumed = next.unwrap_or_else(|unfinished| unfinished);
    }

    /// Lexes the markup `at` a `<`, and if that is junk, the first after it that is not. Gives its end, or as an error where
    /// an unfinished construct starts.
    #[inline(always)]
    pub fn construct(&mut self, mut at: usize) -> Result<usize, usize> {
        while at < self.lexed.text.len() {
            match self.markup(at) {
                Step::To(end) => return Ok(end),
                Step::Unfinished if !self.last => return Err(at),
                Step::Unfinished | Step::Bad => {
                    let end = self.next_markup(at + 1);
                    self.lexed.regular = false;
                    match self.lexed.tokens.last_mut() {
                        Some(token) if token.kind == TokenKind::Junk => token.span.end = end as u32,
                        _ => self.push(TokenKind::Junk, at, end),
                    }
                    at = end;
                }
            }
        }
        Ok(at)
    }

    #[inline]
    fn push(&mut self, kind: TokenKind, start: usize, end: usize) {
        self.lexed.tokens.push(Token { kind, span: Span::new(start, end) });
    }

    #[inline]
    fn markup(&mut self, at: usize) -> Step {
        let rest = &self.lexed.text[at..];
        let end = match rest.get(1) {
            Some(b'/') => self.end_tag(at),
            Some(b'!' | b'?') => match Leaf::ALL.into_iter().find(|leaf| rest.starts_with(leaf.opener())) {
                Some(leaf) => return self.leaf(leaf, at),
                None => None,
            },
            Some(b'<' | b' ') => return Step::Bad,
            _ => self.start_tag(at),
        };
        match end {
            Some(end) => Step::To(end),
            None if memchr::memchr(b'<', &rest[1..]).is_none() => Step::Unfinished,
            None => Step::Bad,
        }
    }

    #[inline]
    fn start_tag(&mut self, at: usize) -> Option<usize> {
        let text = self.lexed.text;
        let (id, end) = self.lexed.shapes.read(text, at, &mut self.values)?;
        self.push(TokenKind::Start(id), at, end);
        self.lexed.tokens.extend(self.values.iter().map(|&span| Token { kind: TokenKind::Value, span }));
        self.lexed.roots += usize::from(self.open.depth() == 0);
        let shape = self.lexed.shapes.get(id);
        if !shape.empty {
            self.open.push(shape.name.of(text));
        }
        Some(end)
    }

    #[inline]
    fn end_tag(&mut self, at: usize) -> Option<usize> {
        let rest = &self.lexed.text[at + 2..];
        let innermost = self.open.innermost()?;
        if rest.get(innermost.len()) == Some(&b'>') && crate::base::window::same(&rest[..innermost.len()], innermost) {
            let end = at + innermost.len() + 3;
            self.open.pop();
            self.push(TokenKind::End, at, end);
            return Some(end);
        }
        let length = memchr::memchr2(b'>', b'<', rest).filter(|&length| rest[length] == b'>')?;
        let name = &rest[..=rest[..length].iter().rposition(|&byte| !is_space(byte))?];
        let inside = self.open.iter().rev().take(RECOVERY_DEPTH).position(|open| open == name)?;
        let end = at + length + 3;
        self.lexed.regular = false;
        self.push(TokenKind::OddEnd, at, end);
        for _ in 0..=inside {
            self.open.pop();
            self.push(TokenKind::Drop, end, end);
        }
        Some(end)
    }

    fn leaf(&mut self, leaf: Leaf, at: usize) -> Step {
        let start = at + leaf.opener().len();
        let rest = &self.lexed.text[start..];
        let length = match leaf {
            _ if self.unclosed[leaf as usize] => None,
            Leaf::Doctype => doctype_length(rest),
            _ => memmem::find(rest, leaf.closer()),
        };
        let Some(length) = length else {
            self.unclosed[leaf as usize] = true;
            return Step::Unfinished;
        };
        if self.open.depth() == 0 && leaf.is_of_prolog(&rest[..length]) {
            self.lexed.roots_before_prolog = Some(self.lexed.roots);
        }
        self.push(TokenKind::Leaf(leaf), start, start + length);
        Step::To(start + length + leaf.closer().len())
    }
}

/// Finds the `>` that ends a DOCTYPE. `xmlparser` cannot: it ends an ATTLIST at a `>` inside quotes.
fn doctype_length(text: &[u8]) -> Option<usize> {
    let (mut at, mut in_subset) = (0, false);
    loop {
        let rest = text.get(at..)?;
        at += match *rest.first()? {
            b'>' if !in_subset => return Some(at),
            quote @ (b'"' | b'\'') => memchr::memchr(quote, &rest[1..])? + 2,
            b'<' if rest.starts_with(b"<!--") => memmem::find(&rest[4..], b"-->")? + 7,
            b'<' if rest.starts_with(b"<?") => memmem::find(&rest[2..], b"?>")? + 4,
            bracket @ (b'[' | b']') => {
                in_subset = bracket == b'[';
                1
            }
            _ => 1,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kinds(text: &str) -> Vec<TokenKind> {
        Lexed::new(text.as_bytes(), &mut Open::default(), true).tokens.iter().map(|token| token.kind).collect()
    }

    #[test]
    fn parsing_resumes_after_junk() {
        use TokenKind::*;
        assert_eq!(kinds("<a>1 < 2<b x='y'/></a>"), [Start(0), Text, Junk, Start(1), Value, End]);
        assert_eq!(kinds("<p><br></p>"), [Start(0), Start(1), OddEnd, Drop, Drop]);
    }

    #[test]
    fn tags_that_differ_only_in_values_share_a_shape() {
        use TokenKind::*;
        assert_eq!(kinds("<a x='1'/><a x='22'/><a x=\"1\"/>"), [Start(0), Value, Start(0), Value, Start(1), Value]);
    }

    #[test]
    fn a_doctype_ends_after_its_subset() {
        let text = "<!DOCTYPE r [<!ATTLIST r v CDATA \"]>\"><!-- ]> -->]><a:b:c/>";
        assert_eq!(kinds(text), [TokenKind::Leaf(Leaf::Doctype), TokenKind::Start(0)]);
    }

    #[test]
    fn an_unfinished_construct_is_held_back() {
        for tail in ["<", "<b x='1", "<!-- <c> ", "<![CDA", "</a"] {
            let text = format!("<a>text{tail}");
            assert_eq!(Lexed::new(text.as_bytes(), &mut Open::default(), false).consumed, 7, "{tail}");
        }
    }
}
