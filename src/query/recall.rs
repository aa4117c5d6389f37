//! Looks up what is known of an expression that several contexts share.

use super::evaluate::Evaluator;
use super::focus::{Focus, Value};
use super::memory::Known;
use super::node_test::passes;
use super::syntax::{Anchor, Axis, Shared, Type};
use crate::events::tree::{Id, NodeKind, TOP, Tree};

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
