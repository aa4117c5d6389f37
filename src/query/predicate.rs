//! Evaluates a predicate, with XPath 1.0's conversions between node sets, strings, numbers and booleans.

use std::borrow::Cow;
use std::io::Read;

use super::document::Document;
use super::syntax::{Comparison, Expression, Path};
use super::walk::Walk;

#[derive(Clone, Copy)]
pub struct Focus {
    pub node: u64,
    pub position: u64,
    /// Set only for a predicate that uses it.
    pub last: u64,
}

enum Value<'a> {
    Nodes(&'a [Path]),
    String(Cow<'a, str>),
    Number(f64),
    Boolean(bool),
}

struct Evaluator<'d, R> {
    focus: Focus,
    document: &'d mut Document<R>,
}

pub fn holds(predicate: &Expression, focus: Focus, document: &mut Document<impl Read>) -> bool {
    let mut evaluator = Evaluator { focus, document };
    match evaluator.value(predicate) {
        Value::Number(position) => position == focus.position as f64,
        other => evaluator.boolean(&other),
    }
}

/// XPath's numbers have no exponent and no plus sign.
fn parse_number(text: &str) -> f64 {
    let text = text.trim_matches([' ', '\t', '\n', '\r']);
    let is_plain = text.strip_prefix('-').unwrap_or(text).bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    text.parse().ok().filter(|_| is_plain).unwrap_or(f64::NAN)
}

impl<R: Read> Evaluator<'_, R> {
    fn value<'a>(&mut self, expression: &'a Expression) -> Value<'a> {
        Value::Boolean(match expression {
            Expression::Nodes(paths) => return Value::Nodes(paths),
            Expression::Literal(text) => return Value::String(text.into()),
            &Expression::Number(number) => return Value::Number(number),
            Expression::Position => return Value::Number(self.focus.position as f64),
            Expression::Last => return Value::Number(self.focus.last as f64),
            Expression::Not(inner) => !self.is_true(inner),
            Expression::All(operands) => operands.iter().all(|operand| self.is_true(operand)),
            Expression::Any(operands) => operands.iter().any(|operand| self.is_true(operand)),
            Expression::Compare(comparison, operands) => {
                let [left, right] = operands.each_ref().map(|operand| self.value(operand));
                self.compare(*comparison, &left, &right)
            }
            Expression::Contains(operands) => self.string(&operands[0]).contains(&*self.string(&operands[1])),
            Expression::StartsWith(operands) => self.string(&operands[0]).starts_with(&*self.string(&operands[1])),
        })
    }

    fn is_true(&mut self, expression: &Expression) -> bool {
        let value = self.value(expression);
        self.boolean(&value)
    }

    fn boolean(&mut self, value: &Value<'_>) -> bool {
        match value {
            Value::Nodes(paths) => Walk::new(self.focus.node).next(paths, self.document).is_some(),
            Value::String(text) => !text.is_empty(),
            Value::Number(number) => *number != 0.0 && !number.is_nan(),
            Value::Boolean(truth) => *truth,
        }
    }

    fn string<'a>(&mut self, expression: &'a Expression) -> Cow<'a, str> {
        match self.value(expression) {
            Value::Nodes(paths) => Walk::new(self.focus.node)
                .next(paths, self.document)
                .map(|node| self.document.string_value(node))
                .unwrap_or_default()
                .into(),
            Value::String(text) => text,
            Value::Number(number) => (number + 0.0).to_string().into(),
            Value::Boolean(truth) => truth.to_string().into(),
        }
    }

    /// Whether `test` holds for the string value of some node.
    fn some_node(&mut self, paths: &[Path], mut test: impl FnMut(&mut Self, &Value<'_>) -> bool) -> bool {
        let mut walk = Walk::new(self.focus.node);
        while let Some(node) = walk.next(paths, self.document) {
            let value = Value::String(self.document.string_value(node).into());
            if test(self, &value) {
                return true;
            }
        }
        false
    }

    fn compare(&mut self, comparison: Comparison, left: &Value<'_>, right: &Value<'_>) -> bool {
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::Unequal);
        let number = |value: &Value<'_>| match value {
            Value::String(text) => parse_number(text),
            Value::Number(number) => *number,
            Value::Boolean(truth) => f64::from(u8::from(*truth)),
            Value::Nodes(_) => f64::NAN,
        };
        let as_booleans = |value: &Value<'_>| is_equality || matches!(value, Value::Nodes(_));
        let [left, right] = match (left, right) {
            (Value::Boolean(_), other) | (other, Value::Boolean(_)) if as_booleans(other) => {
                [left, right].map(|value| f64::from(u8::from(self.boolean(value))))
            }
            (Value::Nodes(paths), _) => {
                return self.some_node(paths, |evaluator, left| evaluator.compare(comparison, left, right));
            }
            (_, Value::Nodes(paths)) => {
                return self.some_node(paths, |evaluator, right| evaluator.compare(comparison, left, right));
            }
            (Value::String(left), Value::String(right)) if is_equality => {
                return (left == right) == (comparison == Comparison::Equal);
            }
            _ => [left, right].map(number),
        };
        match comparison {
            Comparison::Equal => left == right,
            Comparison::Unequal => left != right,
            Comparison::Less => left < right,
            Comparison::AtMost => left <= right,
            Comparison::Greater => left > right,
            Comparison::AtLeast => left >= right,
        }
    }
}
