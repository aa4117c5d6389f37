//! Parses the supported subset of XPath 1.0, with one function for each rule. The rest is refused by name.

use super::syntax::{Comparison, Expression, Path, Step, Test};
use crate::base::error::{Error, Result};
use crate::base::scanner::Scanner;

struct Parser<'a> {
    input: Scanner<'a>,
    in_predicate: bool,
}

/// `query ::= union`
pub fn parse(text: &str) -> Result<Vec<Path>> {
    let mut parser = Parser { input: Scanner::new(text), in_predicate: false };
    let paths = parser.union()?;
    if parser.comparison_sign(&EQUALITIES).or_else(|| parser.comparison_sign(&RELATIONS)).is_some()
        || parser.keyword("and")
        || parser.keyword("or")
    {
        return Err(parser.unsupported("a comparison or a condition outside a predicate"));
    }
    parser.refuse_arithmetic()?;
    parser.input.expect_end()?;
    Ok(paths)
}

const EQUALITIES: [(&str, Comparison); 2] = [("=", Comparison::Equal), ("!=", Comparison::Unequal)];
const RELATIONS: [(&str, Comparison); 4] =
    [("<=", Comparison::AtMost), ("<", Comparison::Less), (">=", Comparison::AtLeast), (">", Comparison::Greater)];

impl Parser<'_> {
    fn unsupported(&self, what: &str) -> Error {
        self.input.error(format!("{what} is not supported"))
    }

    fn keyword(&mut self, word: &str) -> bool {
        self.input.clone().name() == Some(word) && self.input.eat(word)
    }

    fn comparison_sign(&mut self, signs: &[(&str, Comparison)]) -> Option<Comparison> {
        signs.iter().find(|(sign, _)| self.input.eat(sign)).map(|&(_, comparison)| comparison)
    }

    fn refuse_arithmetic(&mut self) -> Result<()> {
        let found = ["+", "-", "*"].iter().any(|sign| self.input.sees(sign))
            || matches!(self.input.clone().name(), Some("div" | "mod"));
        if found { Err(self.unsupported("arithmetic")) } else { Ok(()) }
    }

    /// `union ::= path ('|' path)*`
    fn union(&mut self) -> Result<Vec<Path>> {
        let mut paths = vec![self.path()?];
        while self.input.eat("|") {
            paths.push(self.path()?);
        }
        Ok(paths)
    }

    /// `path ::= '/' | ('/' | '//')? ('.' | step) (('/' | '//') ('.' | step))*`
    fn path(&mut self) -> Result<Path> {
        if self.in_predicate && self.input.sees("/") {
            return Err(self.unsupported("an absolute path in a predicate"));
        }
        let (mut steps, mut anywhere) = (Vec::new(), self.input.eat("//"));
        if !anywhere && self.input.eat("/") && (self.input.at_end() || self.input.sees("|")) {
            return Ok(steps);
        }
        loop {
            if self.input.sees("..") {
                return Err(self.unsupported("the parent step `..`"));
            }
            if !self.input.eat(".") {
                steps.push(self.step(std::mem::take(&mut anywhere))?);
            }
            if self.input.eat("//") {
                anywhere = true;
            } else if !self.input.eat("/") {
                return if anywhere { Err(self.unsupported("a path that ends in `//.`")) } else { Ok(steps) };
            }
        }
    }

    /// `step ::= ('@'? (name | '*') | 'text()') ('[' or ']')*`
    fn step(&mut self, anywhere: bool) -> Result<Step> {
        for (sign, what) in [("$", "a variable"), ("(", "a path in brackets")] {
            if self.input.sees(sign) {
                return Err(self.unsupported(what));
            }
        }
        let (is_attribute, start) = (self.input.eat("@"), self.input.clone());
        let name = match self.input.eat("*") {
            true => None,
            false => Some(self.input.name().ok_or_else(|| start.error("expected a name, `*`, `@`, `.` or `text()`"))?),
        };
        let refuse = |what: String| Err(start.error(format!("{what} is not supported")));
        let test = match name {
            Some(name) if self.input.sees("::") => return refuse(format!("the axis `{name}::`")),
            Some(name) if self.input.sees(":*") => return refuse(format!("the prefix test `{name}:*`")),
            Some("text") if !is_attribute && self.input.open("(")? => self.input.close(")").map(|()| Test::Text)?,
            Some(name) if self.input.sees("(") => return refuse(format!("`{name}()` in this place")),
            _ if is_attribute => Test::Attribute(name.map(Into::into)),
            _ => Test::Element(name.map(Into::into)),
        };
        let (mut predicates, outer) = (Vec::new(), std::mem::replace(&mut self.in_predicate, true));
        while self.input.open("[")? {
            predicates.push(self.or()?);
            self.input.close("]")?;
        }
        self.in_predicate = outer;
        Ok(Step { anywhere, test, predicates })
    }

    /// `or ::= and ('or' and)*`
    fn or(&mut self) -> Result<Expression> {
        self.list("or", Self::and, Expression::Any)
    }

    /// `and ::= equality ('and' equality)*`
    fn and(&mut self) -> Result<Expression> {
        self.list("and", Self::equality, Expression::All)
    }

    fn list(
        &mut self,
        word: &str,
        operand: fn(&mut Self) -> Result<Expression>,
        join: fn(Vec<Expression>) -> Expression,
    ) -> Result<Expression> {
        let mut operands = vec![operand(self)?];
        while self.keyword(word) {
            operands.push(operand(self)?);
        }
        Ok(if operands.len() == 1 { operands.remove(0) } else { join(operands) })
    }

    /// `equality ::= relation (('=' | '!=') relation)?`
    fn equality(&mut self) -> Result<Expression> {
        self.comparison(&EQUALITIES, Self::relation)
    }

    /// `relation ::= operand (('<' | '<=' | '>' | '>=') operand)?`
    fn relation(&mut self) -> Result<Expression> {
        self.comparison(&RELATIONS, |parser| {
            let operand = parser.operand()?;
            parser.refuse_arithmetic().map(|()| operand)
        })
    }

    fn comparison(
        &mut self,
        signs: &[(&str, Comparison)],
        operand: fn(&mut Self) -> Result<Expression>,
    ) -> Result<Expression> {
        let left = operand(self)?;
        let Some(comparison) = self.comparison_sign(signs) else { return Ok(left) };
        let right = operand(self)?;
        match self.comparison_sign(signs) {
            Some(_) => Err(self.unsupported("a chain of comparisons")),
            None => Ok(Expression::Compare(comparison, Box::new([left, right]))),
        }
    }

    /// `operand ::= literal | '-'? number | '(' or ')' | call | union`
    fn operand(&mut self) -> Result<Expression> {
        if let Some(literal) = self.input.quoted()? {
            return Ok(Expression::Literal(literal.into()));
        }
        if self.input.eat("-") {
            return self
                .input
                .number()
                .map(|number| Expression::Number(-number))
                .ok_or_else(|| self.unsupported("arithmetic"));
        }
        if let Some(number) = self.input.number() {
            return Ok(Expression::Number(number));
        }
        if self.input.open("(")? {
            let inner = self.or()?;
            self.input.close(")")?;
            let goes_on = ["[", "/", "|"].iter().any(|sign| self.input.sees(sign));
            return if goes_on { Err(self.unsupported("a path in brackets")) } else { Ok(inner) };
        }
        let mut ahead = self.input.clone();
        match ahead.name() {
            Some(name) if name != "text" && ahead.sees("(") => self.call(name),
            _ => self.union().map(Expression::Nodes),
        }
    }

    /// `call ::= ('last' | 'position') '()' | 'not(' or ')' | ('contains' | 'starts-with') '(' or ',' or ')'`
    fn call(&mut self, name: &str) -> Result<Expression> {
        let unknown = self.unsupported(&format!("`{name}()`"));
        self.input.eat(name);
        self.input.open("(")?;
        let mut pair = || {
            let first = self.or()?;
            if !self.input.eat(",") {
                return Err(self.input.error("expected `,`"));
            }
            Ok(Box::new([first, self.or()?]))
        };
        let call = match name {
            "last" => Expression::Last,
            "position" => Expression::Position,
            "contains" => Expression::Contains(pair()?),
            "starts-with" => Expression::StartsWith(pair()?),
            "not" => Expression::Not(Box::new(self.or()?)),
            _ => return Err(unknown),
        };
        self.input.close(")")?;
        Ok(call)
    }
}
