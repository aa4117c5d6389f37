//! A parsed expression.

pub use super::signature::{Function, Type};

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

    /// Whether it leads neither up nor down.
    pub fn is_lateral(self) -> bool {
        matches!(self, Axis::FollowingSibling | Axis::PrecedingSibling | Axis::Following | Axis::Preceding)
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
    /// Where what is found along its axis is kept.
    pub slot: usize,
}

impl Step {
    pub fn new(axis: Axis, test: Test, predicates: Vec<Expression>) -> Self {
        let uses_last = predicates.iter().any(|predicate| predicate.calls(Function::Last));
        let is_positional = predicates.iter().any(Expression::is_positional);
        Step { anywhere: false, axis, test, predicates, is_positional, uses_last, slot: 0 }
    }

    /// Whether a predicate picks one position.
    fn picks_one(&self) -> bool {
        self.predicates
            .iter()
            .any(|predicate| matches!(predicate, Expression::Number(_) | Expression::Call(Function::Last, _)))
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

/// Whether nested loops over `steps` from one node give each node once, in document order.
pub fn keep_order(steps: &[Step]) -> bool {
    /// Each step of such a loop takes some stack.
    const DEEPEST_LOOP: usize = 6;
    let (mut is_single, last) = (true, steps.len().saturating_sub(1));
    let keeps_order = |(index, step): (usize, &Step)| {
        let was_single = is_single;
        is_single &= matches!(step.axis, Axis::Parent | Axis::Own) || !step.anywhere && step.picks_one();
        match step.axis {
            _ if step.anywhere => index == last && step.is_downward() && !step.is_positional,
            Axis::Child | Axis::Attribute | Axis::Own => true,
            Axis::Parent | Axis::FollowingSibling => was_single,
            Axis::Descendant | Axis::DescendantOrSelf => index == last,
            Axis::Following => index == last && was_single,
            _ if is_single => true,
            // With no position to count, these two are taken in document order.
            Axis::PrecedingSibling => was_single && !step.is_positional,
            Axis::Preceding => index == last && was_single && !step.is_positional,
            Axis::Ancestor | Axis::AncestorOrSelf => false,
        }
    };
    steps.len() <= DEEPEST_LOOP && steps.iter().enumerate().all(keeps_order)
}

impl Path {
    pub fn new(origin: Origin, steps: Vec<Step>) -> Self {
        let is_ordered = !matches!(origin, Origin::Filter(_)) && keep_order(&steps);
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
    pub fn compare(self, left: f64, right: f64) -> bool {
        match self {
            Operator::Equal => left == right,
            Operator::Unequal => left != right,
            Operator::Less => left < right,
            Operator::AtMost => left <= right,
            Operator::Greater => left > right,
            _ => left >= right,
        }
    }

    /// With its operands swapped.
    pub fn mirrored(self) -> Self {
        match self {
            Operator::Less => Operator::Greater,
            Operator::AtMost => Operator::AtLeast,
            Operator::Greater => Operator::Less,
            Operator::AtLeast => Operator::AtMost,
            same => same,
        }
    }

    pub fn is_arithmetic(self) -> bool {
        matches!(self, Operator::Plus | Operator::Minus | Operator::Times | Operator::Divide | Operator::Modulo)
    }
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
    Shared(Box<Shared>),
}

/// The node that an expression's value depends on, where that is not the context itself.
#[derive(Clone, Debug, PartialEq)]
pub enum Anchor {
    Root,
    /// The context's ancestor so many levels up; or from there on, the first that passes a test.
    Above(usize, Option<Test>),
}

/// An expression that is worked out once for all the contexts that have one anchor.
#[derive(Clone, Debug)]
pub struct Shared {
    pub slot: usize,
    pub anchor: Anchor,
    pub inner: Expression,
}

impl Expression {
    pub fn kind(&self) -> Type {
        match self {
            Expression::Path(_) | Expression::Union(_) | Expression::Streamed => Type::Nodes,
            Expression::Shared(shared) => shared.inner.kind(),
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

    /// Whether, as a predicate, it depends on a node's position.
    pub fn is_positional(&self) -> bool {
        self.kind() == Type::Number || self.calls(Function::Position) || self.calls(Function::Last)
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
