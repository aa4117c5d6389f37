//! Where an expression is evaluated, and what it gives there.

use std::borrow::Cow;

use super::syntax::Expression;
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

#[derive(Clone)]
pub enum Value<'e> {
    /// They are found when they are needed.
    Nodes(&'e Expression),
    Text(Cow<'e, str>),
    Number(f64),
    Boolean(bool),
}
