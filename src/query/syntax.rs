//! A parsed query, and the parts of a document that it needs.

use crate::xml::interest::Interest;

/// A name, or `None` for `*`.
#[derive(Clone, Debug)]
pub enum Test {
    Element(Option<String>),
    Attribute(Option<String>),
    Text,
}

#[derive(Clone, Debug)]
pub struct Step {
    /// Whether `//` stands before it.
    pub anywhere: bool,
    pub test: Test,
    pub predicates: Vec<Expression>,
}

/// With no steps, it is the context node.
pub type Path = Vec<Step>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Debug)]
pub enum Expression {
    Nodes(Vec<Path>),
    Literal(String),
    Number(f64),
    Position,
    Last,
    Not(Box<Expression>),
    All(Vec<Expression>),
    Any(Vec<Expression>),
    Compare(Comparison, Box<[Expression; 2]>),
    Contains(Box<[Expression; 2]>),
    StartsWith(Box<[Expression; 2]>),
}

impl Expression {
    fn operands(&self) -> &[Expression] {
        match self {
            Expression::Not(inner) => std::slice::from_ref(inner),
            Expression::All(operands) | Expression::Any(operands) => operands,
            Expression::Compare(_, operands) | Expression::Contains(operands) | Expression::StartsWith(operands) => {
                &operands[..]
            }
            _ => &[],
        }
    }

    pub fn uses_last(&self) -> bool {
        matches!(self, Expression::Last) || self.operands().iter().any(Expression::uses_last)
    }

    fn note(&self, context: &Test, by_value: bool, interest: &mut Interest) {
        if let Expression::Nodes(paths) = self {
            note_paths(paths, Some(context), by_value, interest);
        }
        let by_value = matches!(self, Expression::Compare(..) | Expression::Contains(_) | Expression::StartsWith(_));
        self.operands().iter().for_each(|operand| operand.note(context, by_value, interest));
    }
}

/// Adds what `paths` need, from a `context` node or the document. `by_value` is whether their nodes' content is needed.
pub fn note_paths(paths: &[Path], context: Option<&Test>, by_value: bool, interest: &mut Interest) {
    let need_whole = |node: Option<&Test>, interest: &mut Interest| match node {
        Some(Test::Element(name)) => interest.wholes.add(name.as_deref()),
        Some(_) => {}
        None => interest.everything = true,
    };
    for path in paths {
        let mut node = context;
        for step in path {
            match &step.test {
                Test::Element(name) => interest.elements.add(name.as_deref()),
                Test::Attribute(name) => interest.attributes.add(name.as_deref()),
                // Where one text ends and the next starts depends on all that lies between them.
                Test::Text => need_whole(node, interest),
            }
            step.predicates.iter().for_each(|predicate| predicate.note(&step.test, false, interest));
            node = Some(&step.test);
        }
        if by_value {
            need_whole(node, interest);
        }
    }
}
