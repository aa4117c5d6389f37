//! Evaluates an expression, with XPath 1.0's conversions between nodes, strings, numbers and booleans.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::number;
use super::stream::Stream;
use super::syntax::{Expression, Operator, Origin, Path, Type};
use crate::base::window::same;
use crate::events::document::AnyDocument;
use crate::events::tree::Id;

#[derive(Clone, Copy)]
pub struct Focus {
    pub node: Id,
    pub position: u64,
    /// Set only for a predicate that uses it.
    pub last: u64,
}

impl Focus {
    pub fn on(node: Id) -> Self {
        Focus { node, position: 1, last: 1 }
    }
}

pub enum Value<'e> {
    /// They are found when they are needed.
    Nodes(&'e Expression),
    Text(Cow<'e, str>),
    Number(f64),
    Boolean(bool),
}

type Texts = Arc<FxHashSet<Vec<u8>>>;

/// What is worked out once for a document. A query that fills it forgets no node.
#[derive(Default)]
pub struct Memory {
    /// The nodes and the string values of each absolute path, by its address.
    pub nodes: FxHashMap<usize, Arc<[Id]>>,
    texts: FxHashMap<usize, Texts>,
    pub ids: Option<FxHashMap<Vec<u8>, Id>>,
}

pub struct Evaluator<'d, 'f> {
    pub document: &'d mut AnyDocument<'f>,
    pub memory: &'d mut Memory,
    pub stream: Option<&'d Stream>,
}

fn compare_numbers(operator: Operator, left: f64, right: f64) -> bool {
    match operator {
        Operator::Equal => left == right,
        Operator::Unequal => left != right,
        Operator::Less => left < right,
        Operator::AtMost => left <= right,
        Operator::Greater => left > right,
        _ => left >= right,
    }
}

/// The operator with its operands swapped.
fn mirrored(operator: Operator) -> Operator {
    match operator {
        Operator::Less => Operator::Greater,
        Operator::AtMost => Operator::AtLeast,
        Operator::Greater => Operator::Less,
        Operator::AtLeast => Operator::AtMost,
        same => same,
    }
}

fn is_absolute(expression: &Expression) -> bool {
    matches!(expression, Expression::Path(Path { origin: Origin::Root, .. }))
}

impl Evaluator<'_, '_> {
    pub fn value<'e>(&mut self, expression: &'e Expression, focus: Focus) -> Value<'e> {
        match expression {
            Expression::Literal(text) => Value::Text(text.into()),
            &Expression::Number(number) => Value::Number(number),
            Expression::Call(function, arguments) if function.kind() != Type::Nodes => {
                self.call(*function, arguments, focus)
            }
            Expression::Chain(operands, operators) => {
                let first = self.value(&operands[0], focus);
                operators
                    .iter()
                    .zip(&operands[1..])
                    .fold(first, |left, (&operator, right)| self.apply(operator, left, right, focus))
            }
            _ => Value::Nodes(expression),
        }
    }

    fn apply<'e>(&mut self, operator: Operator, left: Value<'e>, right: &'e Expression, focus: Focus) -> Value<'e> {
        if operator.is_arithmetic() {
            let (left, right) = (self.as_number(&left, focus), self.number(right, focus));
            return Value::Number(match operator {
                Operator::Plus => left + right,
                Operator::Minus => left - right,
                Operator::Times => left * right,
                Operator::Divide => left / right,
                _ => left % right,
            });
        }
        Value::Boolean(match operator {
            Operator::Or => self.as_boolean(&left, focus) || self.boolean(right, focus),
            Operator::And => self.as_boolean(&left, focus) && self.boolean(right, focus),
            _ => match (left, self.value(right, focus)) {
                (Value::Nodes(left), right @ Value::Nodes(_)) if is_absolute(left) => {
                    self.compare(mirrored(operator), &right, &Value::Nodes(left), focus)
                }
                (left @ (Value::Text(_) | Value::Number(_) | Value::Boolean(_)), right) => {
                    self.compare(mirrored(operator), &right, &left, focus)
                }
                (left, right) => self.compare(operator, &left, &right, focus),
            },
        })
    }

    /// `right` is nodes only if `left` is.
    fn compare(&mut self, operator: Operator, left: &Value<'_>, right: &Value<'_>, focus: Focus) -> bool {
        let (is_equality, wants_same) =
            (matches!(operator, Operator::Equal | Operator::Unequal), operator == Operator::Equal);
        let some = |evaluator: &mut Self, nodes: &Expression, test: &dyn Fn(&[u8]) -> bool| {
            !evaluator.each(nodes, focus, &mut |evaluator, id| !test(&evaluator.document.string(id)))
        };
        match (left, right) {
            (Value::Boolean(_), other) | (other, Value::Boolean(_))
                if is_equality || matches!(other, Value::Nodes(_)) =>
            {
                let [left, right] = [left, right].map(|value| f64::from(self.as_boolean(value, focus)));
                compare_numbers(operator, left, right)
            }
            (Value::Nodes(left), Value::Nodes(right)) => {
                let texts = self.texts(right, focus);
                if is_equality {
                    return some(self, left, &|text| {
                        if wants_same { texts.contains(text) } else { texts.len() > usize::from(texts.contains(text)) }
                    });
                }
                let extreme = if matches!(operator, Operator::Less | Operator::AtMost) { f64::max } else { f64::min };
                let bound = texts.iter().map(|text| number::parse(text)).fold(f64::NAN, extreme);
                some(self, left, &|text| compare_numbers(operator, number::parse(text), bound))
            }
            (Value::Nodes(left), Value::Text(right)) if is_equality && wants_same && is_absolute(left) => {
                self.texts(left, focus).contains(right.as_bytes())
            }
            (Value::Nodes(left), Value::Text(right)) if is_equality => {
                some(self, left, &|text| same(text, right.as_bytes()) == wants_same)
            }
            (Value::Nodes(left), _) => {
                let right = self.as_number(right, focus);
                some(self, left, &|text| compare_numbers(operator, number::parse(text), right))
            }
            (Value::Text(left), Value::Text(right)) if is_equality => (left == right) == wants_same,
            _ => compare_numbers(operator, self.as_number(left, focus), self.as_number(right, focus)),
        }
    }

    /// The string value of each node, or else the one string.
    pub fn texts(&mut self, expression: &Expression, focus: Focus) -> Texts {
        let (address, mut texts) = (std::ptr::from_ref(expression).addr(), FxHashSet::default());
        if let Some(known) = self.memory.texts.get(&address) {
            return Arc::clone(known);
        }
        if expression.kind() == Type::Nodes {
            self.each(expression, focus, &mut |evaluator, id| {
                texts.insert(evaluator.document.string(id).into_owned());
                true
            });
        } else {
            texts.insert(self.text(expression, focus).into_owned().into_bytes());
        }
        let texts = Arc::new(texts);
        self.memory.texts.extend(is_absolute(expression).then(|| (address, Arc::clone(&texts))));
        texts
    }

    fn as_boolean(&mut self, value: &Value<'_>, focus: Focus) -> bool {
        match value {
            Value::Nodes(nodes) => self.first(nodes, focus).is_some(),
            Value::Text(text) => !text.is_empty(),
            Value::Number(number) => *number != 0.0 && !number.is_nan(),
            Value::Boolean(truth) => *truth,
        }
    }

    fn as_number(&mut self, value: &Value<'_>, focus: Focus) -> f64 {
        match value {
            Value::Nodes(nodes) => {
                self.first(nodes, focus).map_or(f64::NAN, |id| number::parse(&self.document.string(id)))
            }
            Value::Text(text) => number::parse(text.as_bytes()),
            Value::Number(number) => *number,
            Value::Boolean(truth) => f64::from(*truth),
        }
    }

    pub fn boolean(&mut self, expression: &Expression, focus: Focus) -> bool {
        let value = self.value(expression, focus);
        self.as_boolean(&value, focus)
    }

    pub fn number(&mut self, expression: &Expression, focus: Focus) -> f64 {
        let value = self.value(expression, focus);
        self.as_number(&value, focus)
    }

    pub fn text<'e>(&mut self, expression: &'e Expression, focus: Focus) -> Cow<'e, str> {
        match self.value(expression, focus) {
            Value::Nodes(nodes) => self.first(nodes, focus).map(|id| self.document.text(id)).unwrap_or_default().into(),
            Value::Text(text) => text,
            Value::Number(number) => number::print(number).into(),
            Value::Boolean(truth) => truth.to_string().into(),
        }
    }

    pub fn holds(&mut self, predicate: &Expression, focus: Focus) -> bool {
        match self.value(predicate, focus) {
            Value::Number(position) => position == focus.position as f64,
            other => self.as_boolean(&other, focus),
        }
    }
}
