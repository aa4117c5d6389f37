//! Paths that lead down from the root, and so can be followed in one pass.

use super::node_test::passes;
use super::syntax::{Axis, Expression, Origin, Step, Test, Type};
use crate::events::tree::{Id, Tree};

/// `(head | head…)[filter]…/tail`
#[derive(Clone, Debug, Default)]
pub struct Descent {
    pub heads: Vec<Vec<Step>>,
    pub filters: Vec<Expression>,
    /// It leads only forwards.
    pub tail: Vec<Step>,
    pub remembered: Remembered,
}

/// What a query looks back at.
#[derive(Clone, Debug, Default)]
pub struct Remembered {
    /// Nothing is forgotten inside a node that passes one of these. `Test::Node` stands for a whole document.
    pub pins: Vec<Test>,
    /// A child of an open element stays whole if it passes one of these, or holds a node that passes one of those.
    pub children: Vec<Test>,
    pub descendants: Vec<Test>,
}

impl Remembered {
    pub fn keeps(&self, tree: &mut Tree, child: Id) -> bool {
        let mut inside = child..if self.descendants.is_empty() { child } else { tree[child].end };
        let mut passes_one = |tests: &[Test], id: Id| tests.iter().any(|test| passes(test, Axis::Own, id, tree));
        passes_one(&self.children, child) || inside.any(|id| passes_one(&self.descendants, id))
    }
}

impl Descent {
    fn of(expression: &Expression) -> Option<Self> {
        let plain = |expression: &Expression| {
            Descent::of(expression).filter(|inner| inner.filters.is_empty() && inner.tail.is_empty())
        };
        let stream = match expression {
            Expression::Union(members) => Descent {
                heads: members.iter().map(|member| Some(plain(member)?.heads)).collect::<Option<Vec<_>>>()?.concat(),
                ..Descent::default()
            },
            Expression::Path(path) => match &path.origin {
                Origin::Filter(filter) if filter.1.uses_last => return None,
                Origin::Filter(filter) => {
                    Descent { filters: filter.1.predicates.clone(), tail: path.steps.clone(), ..plain(&filter.0)? }
                }
                Origin::Context | Origin::Root => {
                    let (head, tail) =
                        path.steps.split_at(path.steps.iter().take_while(|step| step.is_downward()).count());
                    Descent { heads: vec![head.into()], tail: tail.into(), ..Descent::default() }
                }
            },
            _ => return None,
        };
        stream.tail.iter().all(|step| !step.axis.is_reverse()).then_some(stream)
    }

    /// The names that its matches can have, if each head ends in a name and nothing follows.
    pub fn last_names(&self) -> Option<Vec<u32>> {
        let name = |head: &Vec<Step>| if let Test::Name(name) = head.last()?.test { Some(name) } else { None };
        self.heads.iter().map(name).collect::<Option<_>>().filter(|_| self.tail.is_empty())
    }

    /// Takes the stream out of `expression`, if that has just one path and it can be one.
    pub fn take(expression: &mut Expression) -> Option<Self> {
        fn paths<'e>(expression: &'e mut Expression, found: &mut Vec<&'e mut Expression>) {
            if expression.kind() == Type::Nodes {
                found.push(expression);
            } else if let Expression::Call(_, operands) | Expression::Chain(operands, _) = expression {
                operands.iter_mut().for_each(|operand| paths(operand, found));
            }
        }
        let mut found = Vec::new();
        paths(expression, &mut found);
        let [only] = &mut found[..] else { return None };
        Descent::of(only).inspect(|_| **only = Expression::Streamed)
    }
}
