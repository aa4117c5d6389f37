//! Parses XMill's container expressions, with one function for each rule.

use std::sync::Arc;

use crate::base::error::Result;
use crate::base::scanner::Scanner;
use crate::mode::xmill::value::{Codec, ValueCodec};

pub enum Pattern {
    /// A label, with `@` before an attribute's.
    Label(String),
    /// `*` or `#`. Each label that `#` matches makes a container of its own.
    Any {
        attribute_only: bool,
        splits: bool,
    },
    /// What `//` stands for: any number of labels.
    Gap,
    Sequence(Vec<Pattern>),
    Either(Vec<Pattern>),
    Repeated(Box<Pattern>),
}

pub struct Expression {
    pub pattern: Pattern,
    /// The path as the user wrote it.
    pub path: String,
    pub codec: Option<Codec>,
}

struct Parser<'a> {
    input: Scanner<'a>,
    custom: &'a [Arc<dyn ValueCodec>],
}

/// `expression ::= ('/' | '//') path? ('=>' codec)?`
pub fn parse(text: &str, custom: &[Arc<dyn ValueCodec>]) -> Result<Expression> {
    let mut parser = Parser { input: Scanner::new(text), custom };
    // XMill's paper writes `(#)+` for `/(#)+`.
    if !parser.input.sees("/") && !parser.input.sees("(") {
        return Err(parser.input.error("expected `/` or `//`"));
    }
    let pattern = parser.path()?;
    let path = parser.input.consumed().trim().to_owned();
    let codec = if parser.input.eat("=>") { Some(parser.codec()?) } else { None };
    parser.input.expect_end()?;
    Ok(Expression { pattern, path, codec })
}

impl Parser<'_> {
    /// `path ::= ('/' | '//')? step (('/' | '//') step)* '//'?`
    fn path(&mut self) -> Result<Pattern> {
        let mut steps = Vec::new();
        loop {
            if self.input.eat("//") {
                steps.push(Pattern::Gap);
                if self.input.at_end() || ["=>", ")", "|"].iter().any(|end| self.input.sees(end)) {
                    steps.push(Pattern::Any { attribute_only: false, splits: false });
                    break;
                }
            } else if !self.input.eat("/") && !steps.is_empty() {
                break;
            }
            steps.push(self.step()?);
        }
        Ok(Pattern::Sequence(steps))
    }

    /// `step ::= '@'? (label | '*' | '#') | '(' path ('|' path)* ')' '+'?`
    fn step(&mut self) -> Result<Pattern> {
        if self.input.open("(")? {
            let mut choices = vec![self.path()?];
            while self.input.eat("|") {
                choices.push(self.path()?);
            }
            self.input.close(")")?;
            let group = Pattern::Either(choices);
            return Ok(if self.input.eat("+") { Pattern::Repeated(Box::new(group)) } else { group });
        }
        let attribute_only = self.input.eat("@");
        if let Some(wildcard) = ["*", "#"].into_iter().find(|wildcard| self.input.eat(wildcard)) {
            return Ok(Pattern::Any { attribute_only, splits: wildcard == "#" });
        }
        let name = self.input.name().ok_or_else(|| self.input.error("expected a label, `*`, `#` or `(`"))?;
        Ok(Pattern::Label(if attribute_only { format!("@{name}") } else { name.to_owned() }))
    }

    /// `codec ::= name | '"' constant '"' | 'seq(' codec+ ')' | 'or(' codec+ ')' | 'rep(' '"' delimiter '"' codec ')'`
    fn codec(&mut self) -> Result<Codec> {
        if let Some(constant) = self.input.quoted()? {
            return Ok(Codec::Constant(constant.into()));
        }
        let start = self.input.clone();
        Ok(match self.input.name().ok_or_else(|| start.error("expected a codec"))? {
            "t" => Codec::Text,
            "u" => Codec::Unsigned,
            "u8" => Codec::Byte,
            "i" => Codec::Signed,
            "di" => Codec::Delta,
            "rl" => Codec::RunLength,
            "e" => Codec::Enumeration(Box::new(Codec::Text)),
            "seq" => Codec::Sequence(self.codec_list()?),
            "or" => Codec::Either(self.codec_list()?),
            "rep" => match <[Codec; 2]>::try_from(self.codec_list()?) {
                Ok([Codec::Constant(delimiter), item]) if !delimiter.is_empty() => {
                    Codec::Repeated(delimiter, Box::new(item))
                }
                _ => return Err(start.error("`rep` takes a quoted delimiter that is not empty, and one codec")),
            },
            name => match self.custom.iter().find(|codec| codec.name() == name) {
                Some(codec) => Codec::Custom(Arc::clone(codec)),
                None => return Err(start.error(format!("unknown codec `{name}`"))),
            },
        })
    }

    fn codec_list(&mut self) -> Result<Vec<Codec>> {
        if !self.input.open("(")? {
            return Err(self.input.error("expected `(`"));
        }
        let mut codecs = vec![self.codec()?];
        while !self.input.sees(")") && !self.input.at_end() {
            codecs.push(self.codec()?);
        }
        self.input.close(")")?;
        Ok(codecs)
    }
}
