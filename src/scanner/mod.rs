//! Reads the tokens of a container expression or an XPath query. Whitespace between tokens is skipped.

use crate::base::error::{Error, Result};

/// The parsers recurse on brackets, and so does whatever walks their results.
pub const MOST_NESTING: usize = 24;
const LONGEST_EXPRESSION: usize = 4096;

#[derive(Clone)]
pub struct Scanner<'a> {
    whole: &'a str,
    rest: &'a str,
    depth: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(whole: &'a str) -> Self {
        Scanner { whole, rest: whole.trim_start(), depth: 0 }
    }

    pub fn error(&self, cause: impl Into<String>) -> Error {
        Error::Expression {
            expression: self.whole.into(),
            position: self.consumed().chars().count(),
            cause: cause.into(),
        }
    }

    pub fn consumed(&self) -> &'a str {
        &self.whole[..self.whole.len() - self.rest.len()]
    }

    pub fn at_end(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn expect_end(&self) -> Result<()> {
        match self.rest.chars().next() {
            Some(next) => Err(self.error(format!("unexpected `{next}`"))),
            None if self.whole.len() > LONGEST_EXPRESSION => {
                Err(self.error(format!("it is longer than {LONGEST_EXPRESSION} bytes")))
            }
            None => Ok(()),
        }
    }

    pub fn sees(&self, token: &str) -> bool {
        self.rest.starts_with(token)
    }

    fn advance(&mut self, length: usize) -> &'a str {
        let (token, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        token
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.sees(token) && self.advance(token.len()) == token
    }

    /// Takes an opening bracket, if it is next.
    pub fn open(&mut self, bracket: &str) -> Result<bool> {
        if self.sees(bracket) && self.depth == MOST_NESTING {
            return Err(self.error(format!("brackets nest deeper than {MOST_NESTING}")));
        }
        self.depth += usize::from(self.sees(bracket));
        Ok(self.eat(bracket))
    }

    pub fn close(&mut self, bracket: &str) -> Result<()> {
        self.depth -= 1;
        if self.eat(bracket) { Ok(()) } else { Err(self.error(format!("expected `{bracket}`"))) }
    }

    /// An XML name. It ends before `::` and `:*`.
    pub fn name(&mut self) -> Option<&'a str> {
        use xmlparser::XmlCharExt;
        let ends = |&(at, letter): &(usize, char)| {
            !letter.is_xml_name() || self.rest[at..].starts_with("::") || self.rest[at..].starts_with(":*")
        };
        let length = self.rest.char_indices().find(ends).map_or(self.rest.len(), |(at, _)| at);
        (length > 0 && self.rest.starts_with(|first: char| first.is_xml_name_start())).then(|| self.advance(length))
    }

    /// `number ::= (digits ('.' digits?)? | '.' digits) ([eE] [+-]? digits)?`
    pub fn number(&mut self) -> Option<f64> {
        let length =
            self.rest.find(|letter: char| !letter.is_ascii_digit() && letter != '.').unwrap_or(self.rest.len());
        let exponent =
            self.rest[length..].strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
        let after = exponent.filter(|digits| digits.starts_with(|first: char| first.is_ascii_digit()));
        let length = after.map_or(length, |digits| {
            self.rest.len() - digits.trim_start_matches(|digit: char| digit.is_ascii_digit()).len()
        });
        let number = self.rest[..length].parse().ok()?;
        self.advance(length);
        Some(number)
    }

    /// The text between two like quotes, if one is next.
    pub fn quoted(&mut self) -> Result<Option<&'a str>> {
        let Some(quote @ ('"' | '\'')) = self.rest.chars().next() else { return Ok(None) };
        let length = self.rest[1..].find(quote).ok_or_else(|| self.error("the quote is not closed"))?;
        Ok(Some(&self.advance(length + 2)[1..=length]))
    }
}
