//! Whether a node passes a step's test.

use super::syntax::{Axis, Test};
use crate::events::tree::{Id, NodeKind, Tree};
use crate::events::warnings::{Topic, shown};

#[inline(always)]
pub fn passes(test: &Test, axis: Axis, id: Id, tree: &mut Tree) -> bool {
    let (node, named) = (tree[id], if axis == Axis::Attribute { NodeKind::Attribute } else { NodeKind::Element });
    match test {
        Test::Name(name) => node.name == *name && node.kind == named,
        Test::Any => node.kind == named,
        Test::Prefix(prefix) => node.kind == named && tree.names[node.name].prefix == *prefix,
        Test::Spaced(namespace, local) => {
            node.kind == named
                && local.is_none_or(|local| tree.names[node.name].local == local)
                && is_in(namespace, id, tree)
        }
        Test::Node => !matches!(node.kind, NodeKind::Declaration | NodeKind::Top),
        Test::Text => node.kind == NodeKind::Text,
        Test::Comment => node.kind == NodeKind::Comment,
        Test::Instruction(target) => {
            node.kind == NodeKind::Instruction && target.is_none_or(|target| target == node.name)
        }
    }
}

fn is_in(namespace: &str, id: Id, tree: &mut Tree) -> bool {
    tree.namespace(id).map(|own| own == namespace.as_bytes()).unwrap_or_else(|| {
        let name = shown(tree.name(id));
        tree.warnings.add(
            Topic::Prefix,
            || None,
            || format!("nothing declares the prefix of `{name}`; a query that does not bind it matches it as written"),
        );
        false
    })
}
