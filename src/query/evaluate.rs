//! Evaluates an expression, with XPath 1.0's conversions between nodes, strings, numbers and booleans.

use std::borrow::Cow;
use std::sync::Arc;

use super::descent::Descent;
pub use super::focus::{Focus, Value};
use super::memory::Memory;
use super::number;
use super::syntax::{Expression, Operator, Type};
use super::values::Values;
use crate::base::window::same;
use crate::events::document::AnyDocument;
use crate::events::tree::Id;
use crate::xml::meaning;

pub struct Evaluator<'d, 'f> {
    pub document: &'d mut AnyDocument<'f>,
    pub memory: &'d mut Memory,
    pub stream: Option<&'d Descent>,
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
            Expression::Shared(shared) if shared.inner.kind() != Type::Nodes => self.shared_value(shared, focus),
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
            _ => {
                let right = self.value(right, focus);
                self.compare(operator, &left, &right, focus)
            }
        })
    }

    /// Whether the string value of one of the `nodes` passes the `test`.
    fn some(&mut self, nodes: &Expression, focus: Focus, test: &dyn Fn(&[u8]) -> bool) -> bool {
        !self.each(nodes, focus, &mut |evaluator, id| !test(&evaluator.document.string(id)))
    }

    /// The values of `value` if they are kept from one context to the next, and the rank up to which they count.
    fn kept_values(&mut self, value: &Value<'_>, focus: Focus) -> Option<(Arc<Values>, u32)> {
        match value {
            Value::Nodes(nodes @ Expression::Shared(_)) => Some((self.values(nodes, focus), u32::MAX)),
            Value::Nodes(nodes) => self.rolled_values(nodes, focus.node),
            _ => None,
        }
    }

    fn compare_with_values(
        &mut self,
        left: &Value<'_>,
        operator: Operator,
        (values, rank): (Arc<Values>, u32),
        focus: Focus,
    ) -> bool {
        match left {
            Value::Nodes(left) => self.some(left, focus, &|text| values.compare_text(text, operator, rank)),
            Value::Text(text) => values.compare_text(text.as_bytes(), operator, rank),
            _ => values.compare_number(self.as_number(left, focus), operator, rank),
        }
    }

    fn compare(&mut self, operator: Operator, left: &Value<'_>, right: &Value<'_>, focus: Focus) -> bool {
        let (is_equality, wants_same) =
            (matches!(operator, Operator::Equal | Operator::Unequal), operator == Operator::Equal);
        if let (Value::Boolean(_), other) | (other, Value::Boolean(_)) = (left, right)
            && (is_equality || matches!(other, Value::Nodes(_)))
        {
            let [left, right] = [left, right].map(|value| f64::from(self.as_boolean(value, focus)));
            return operator.compare(left, right);
        }
        for (one, operator, other) in [(left, operator, right), (right, operator.mirrored(), left)] {
            if let Some(values) = self.kept_values(other, focus) {
                return self.compare_with_values(one, operator, values, focus);
            }
        }
        match (left, right) {
            (Value::Nodes(_), Value::Nodes(right)) => {
                let values = self.values(right, focus);
                self.compare_with_values(left, operator, (values, u32::MAX), focus)
            }
            (Value::Nodes(left), Value::Text(right)) if is_equality => {
                self.some(left, focus, &|text| same(text, right.as_bytes()) == wants_same)
            }
            (Value::Nodes(left), _) => {
                let right = self.as_number(right, focus);
                self.some(left, focus, &|text| operator.compare(meaning::number(text), right))
            }
            (_, Value::Nodes(_)) => self.compare(operator.mirrored(), right, left, focus),
            (Value::Text(left), Value::Text(right)) if is_equality => (left == right) == wants_same,
            _ => operator.compare(self.as_number(left, focus), self.as_number(right, focus)),
        }
    }

    /// Adds a node's string value, and says whether there is memory to go on.
    pub fn gather(&mut self, values: &mut Values, id: Id, rank: u32) -> bool {
        values.add(&self.document.string(id), rank);
        self.document.has_room(values.memory)
    }

    /// The string value of each node, or else the one string.
    pub fn values(&mut self, expression: &Expression, focus: Focus) -> Arc<Values> {
        let mut values = Values::default();
        match expression {
            Expression::Shared(shared) => {
                return self.known(shared, focus).values.clone().unwrap_or_else(|| {
                    let values = self.values(&shared.inner, focus);
                    self.document.tree.query_memory += values.memory;
                    Arc::clone(self.known(shared, focus).values.insert(values))
                });
            }
            _ if expression.kind() != Type::Nodes => values.add(self.text(expression, focus).as_bytes(), 0),
            _ => _ = self.each(expression, focus, &mut |evaluator, id| evaluator.gather(&mut values, id, 0)),
        }
        Arc::new(values)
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
                self.first(nodes, focus).map_or(f64::NAN, |id| meaning::number(&self.document.string(id)))
            }
            Value::Text(text) => meaning::number(text.as_bytes()),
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
        if self.document.is_cancelled() {
            return false;
        }
        match self.value(predicate, focus) {
            Value::Number(position) => position == focus.position as f64,
            other => self.as_boolean(&other, focus),
        }
    }
}
