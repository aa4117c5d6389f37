//! A parsed expression.

use super::functions::Function;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axis {
    Child,
    Descendant,
    DescendantOrSelf,
    Attribute,
    Own,
    Parent,
    Ancestor,
    AncestorOrSelf,
    FollowingSibling,
    PrecedingSibling,
    Following,
    Preceding,
}

impl Axis {
    pub fn is_upward(self) -> bool {
        matches!(self, Axis::Parent | Axis::Ancestor | Axis::AncestorOrSelf)
    }

    pub fn is_reverse(self) -> bool {
        self.is_upward() || matches!(self, Axis::Preceding | Axis::PrecedingSibling)
    }
}

/// Names are ids of `Names`.
#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    Any,
    /// A whole name, or a prefix, as it is written.
    Name(u32),
    Prefix(u32),
    /// A namespace, and a local name unless any will do.
    Spaced(String, Option<u32>),
    Node,
    Text,
    Comment,
    Instruction(Option<u32>),
}

impl Test {
    /// Whether it passes only elements, or on their axis attributes.
    pub fn is_of_names(&self) -> bool {
        matches!(self, Test::Any | Test::Name(_) | Test::Prefix(_) | Test::Spaced(..))
    }
}

#[derive(Clone, Debug)]
pub struct Step {
    /// Whether `//` stands before it.
    pub anywhere: bool,
    pub axis: Axis,
    pub test: Test,
    pub predicates: Vec<Expression>,
    /// Whether a predicate depends on a node's position, and on the last position.
    pub is_positional: bool,
    pub uses_last: bool,
}

impl Step {
    pub fn new(axis: Axis, test: Test, predicates: Vec<Expression>) -> Self {
        let uses_last = predicates.iter().any(|predicate| predicate.calls(Function::Last));
        let is_positional = uses_last
            || predicates
                .iter()
                .any(|predicate| predicate.kind() == Type::Number || predicate.calls(Function::Position));
        Step { anywhere: false, axis, test, predicates, is_positional, uses_last }
    }

    /// Whether it goes only down, so that one pass over the nodes finds what it selects.
    pub fn is_downward(&self) -> bool {
        matches!(self.axis, Axis::Child | Axis::Attribute)
    }
}

#[derive(Clone, Debug)]
pub enum Origin {
    Context,
    Root,
    /// The nodes of an expression that pass the predicates of a step on the self axis.
    Filter(Box<(Expression, Step)>),
}

#[derive(Clone, Debug)]
pub struct Path {
    pub origin: Origin,
    pub steps: Vec<Step>,
    /// Whether nested loops over its steps give each node once, in document order.
    pub is_ordered: bool,
}

impl Path {
    pub fn new(origin: Origin, steps: Vec<Step>) -> Self {
        /// Each step of such a loop takes some stack.
        const DEEPEST_LOOP: usize = 6;
        let (mut is_single, last) = (true, steps.len().saturating_sub(1));
        let keeps_order = |(index, step): (usize, &Step)| {
            let was_single = is_single;
            is_single &= matches!(step.axis, Axis::Parent | Axis::Own);
            match step.axis {
                _ if step.anywhere => index == last && step.is_downward() && !step.is_positional,
                Axis::Child | Axis::Attribute | Axis::Own => true,
                Axis::Parent | Axis::FollowingSibling => was_single,
                Axis::Descendant | Axis::DescendantOrSelf => index == last,
                Axis::Following => index == last && was_single,
                Axis::Ancestor | Axis::AncestorOrSelf | Axis::Preceding | Axis::PrecedingSibling => false,
            }
        };
        let is_ordered = !matches!(origin, Origin::Filter(_))
            && steps.len() <= DEEPEST_LOOP
            && steps.iter().enumerate().all(keeps_order);
        Path { origin, steps, is_ordered }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Plus,
    Minus,
    Times,
    Divide,
    Modulo,
}

impl Operator {
    pub fn is_arithmetic(self) -> bool {
        matches!(self, Operator::Plus | Operator::Minus | Operator::Times | Operator::Divide | Operator::Modulo)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    Nodes,
    Text,
    Number,
    Boolean,
}

#[derive(Clone, Debug)]
pub enum Expression {
    Path(Path),
    Union(Vec<Expression>),
    /// The nodes of the query's one path, which are found in one pass.
    Streamed,
    Literal(String),
    Number(f64),
    Call(Function, Vec<Expression>),
    /// Operands with operators of one precedence between them. A list keeps a long sum off the stack.
    Chain(Vec<Expression>, Vec<Operator>),
}

impl Expression {
    pub fn kind(&self) -> Type {
        match self {
            Expression::Path(_) | Expression::Union(_) | Expression::Streamed => Type::Nodes,
            Expression::Literal(_) => Type::Text,
            Expression::Number(_) => Type::Number,
            Expression::Call(function, _) => function.kind(),
            Expression::Chain(_, operators) => {
                if operators[0].is_arithmetic() {
                    Type::Number
                } else {
                    Type::Boolean
                }
            }
        }
    }

    /// Whether it calls `wanted` on its own context.
    pub fn calls(&self, wanted: Function) -> bool {
        match self {
            Expression::Call(function, _) if *function == wanted => true,
            Expression::Call(_, operands) | Expression::Chain(operands, _) | Expression::Union(operands) => {
                operands.iter().any(|operand| operand.calls(wanted))
            }
            Expression::Path(Path { origin: Origin::Filter(filter), .. }) => filter.0.calls(wanted),
            _ => false,
        }
    }
}
