//! Parses XMill's container expressions, with one function for each rule.

use std::sync::Arc;

use crate::base::error::Result;
use crate::mode::xmill::value::codecs::{
    Constant, Custom, Either, Enumeration, Integer, Repeated, RunLength, Sequence, Text, constant,
};
use crate::mode::xmill::value::{Codec, ValueCodec};
use crate::scanner::Scanner;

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
            return Ok(Constant(constant.into()).into());
        }
        let start = self.input.clone();
        Ok(match self.input.name().ok_or_else(|| start.error("expected a codec"))? {
            "t" => Text.into(),
            "u" => Integer::Unsigned.into(),
            "u8" => Integer::Byte.into(),
            "i" => Integer::Signed.into(),
            "di" => Integer::Delta.into(),
            "rl" => RunLength.into(),
            "e" => Enumeration(Text.into()).into(),
            "seq" => Sequence(self.codec_list()?).into(),
            "or" => Either(self.codec_list()?).into(),
            "rep" => match &self.codec_list()?[..] {
                [delimiter, item] if constant::of(delimiter).is_some_and(|delimiter| !delimiter.is_empty()) => {
                    Repeated { delimiter: delimiter.strings().concat(), item: item.clone() }.into()
                }
                _ => return Err(start.error("`rep` takes a quoted delimiter that is not empty, and one codec")),
            },
            name => match Custom::named(name, self.custom) {
                custom if custom.codec.is_some() => custom.into(),
                _ => return Err(start.error(format!("unknown codec `{name}`"))),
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
