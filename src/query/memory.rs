//! What has been worked out for one context, and serves later ones. All of it goes when nodes are forgotten.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::evaluate::{Evaluator, Focus, Value};
use super::node_test::passes;
use super::syntax::{Anchor, Axis, Shared, Type};
use super::values::Values;
use crate::events::tree::{Id, NodeKind, TOP, Tree};

/// What is known of a shared expression for one anchor.
#[derive(Default)]
pub struct Known {
    anchor: Id,
    pub value: Option<Value<'static>>,
    pub first: Option<Option<Id>>,
    pub nodes: Option<Arc<[Id]>>,
    pub values: Option<Arc<Values>>,
}

/// The nodes that pass a step's test and its first predicates, among those that have been looked at.
#[derive(Default)]
pub struct Roll {
    pub looked_at: std::ops::Range<Id>,
    pub nodes: Vec<Id>,
    /// Those of all that the step's path leads to.
    pub values: Option<Arc<Values>>,
}

#[derive(Default)]
pub struct Memory {
    /// By slot: for each anchor that the latest lies in, and for that one.
    shared: Vec<Vec<Known>>,
    /// By a step's slot, and the node that its axis stays in.
    pub rolls: FxHashMap<(usize, Id), Roll>,
    /// By root node.
    pub ids: FxHashMap<Id, FxHashMap<Vec<u8>, Id>>,
}

impl Memory {
    pub fn clear(&mut self, tree: &mut Tree) {
        (*self, tree.query_memory) = (Memory::default(), 0);
    }
}

fn anchor_of(anchor: &Anchor, node: Id, tree: &mut Tree) -> Id {
    let Anchor::Above(levels, test) = anchor else { return tree.root_of(node) };
    let mut id = tree.upwards(node).nth(*levels).unwrap_or(TOP);
    while let Some(test) = test.as_ref().filter(|_| tree[id].kind != NodeKind::Top)
        && !passes(test, Axis::Ancestor, id, tree)
    {
        id = tree[id].parent;
    }
    id
}

impl Evaluator<'_, '_> {
    /// What is known of `shared` for this context.
    pub fn known(&mut self, shared: &Shared, focus: Focus) -> &mut Known {
        let tree = &mut self.document.tree;
        let anchor = anchor_of(&shared.anchor, focus.node, tree);
        if self.memory.shared.len() <= shared.slot {
            self.memory.shared.resize_with(shared.slot + 1, Vec::new);
        }
        let stack = &mut self.memory.shared[shared.slot];
        while let Some(left) = stack.pop_if(|known| !(known.anchor..tree[known.anchor].end).contains(&anchor)) {
            tree.query_memory -= left.values.map_or(0, |values| values.memory);
        }
        if stack.last().is_none_or(|known| known.anchor != anchor) {
            stack.push(Known { anchor, ..Known::default() });
        }
        let last = stack.len() - 1;
        &mut stack[last]
    }

    /// The value of one that gives no nodes.
    pub fn shared_value(&mut self, shared: &Shared, focus: Focus) -> Value<'static> {
        debug_assert!(shared.inner.kind() != Type::Nodes);
        if let Some(value) = &self.known(shared, focus).value {
            return value.clone();
        }
        let value = match self.value(&shared.inner, focus) {
            Value::Text(text) => Value::Text(text.into_owned().into()),
            Value::Number(number) => Value::Number(number),
            other => Value::Boolean(matches!(other, Value::Boolean(true))),
        };
        self.known(shared, focus).value.insert(value).clone()
    }
}
