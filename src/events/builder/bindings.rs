//! Gives each element and attribute its namespace, in a time that does not depend on how many are declared.

use crate::events::names::EMPTY;
use crate::events::tree::{NodeKind, Tree};

struct Shadowed {
    depth: usize,
    prefix: usize,
    namespace: u32,
}

#[derive(Default)]
pub struct Bindings {
    /// The namespace of each prefix, both as ids of names.
    by_prefix: Vec<u32>,
    shadowed: Vec<Shadowed>,
}

impl Bindings {
    /// Is called once the open element, which lies at this `depth`, has all its attributes.
    #[inline(always)]
    pub fn end_tag(&mut self, tree: &mut Tree, depth: usize) {
        if tree[tree.open].declares {
            self.declare(tree, depth);
        }
        if !self.shadowed.is_empty() {
            for node in &mut tree.nodes[tree.open as usize..] {
                node.namespace = self.by_prefix.get(tree.names[node.name].prefix as usize).copied().unwrap_or(EMPTY);
            }
        }
    }

    fn declare(&mut self, tree: &mut Tree, depth: usize) {
        // Of two declarations of one prefix, the first holds.
        for id in (tree.open + 1..tree.len()).rev() {
            let node = tree[id];
            let Some(prefix) = tree.names.declared(node.name).filter(|_| node.kind == NodeKind::Declaration) else {
                continue;
            };
            let (prefix, uri) = (prefix as usize, tree.names.intern(node.value.of(&tree.chunks[node.chunk as usize])));
            self.by_prefix.resize(self.by_prefix.len().max(prefix + 1), EMPTY);
            let namespace = std::mem::replace(&mut self.by_prefix[prefix], uri);
            self.shadowed.push(Shadowed { depth, prefix, namespace });
        }
    }

    /// Undoes the declarations of the elements that lie deeper than `depth`.
    #[inline(always)]
    pub fn return_to(&mut self, depth: usize) {
        while let Some(Shadowed { prefix, namespace, .. }) = self.shadowed.pop_if(|last| last.depth > depth) {
            self.by_prefix[prefix] = namespace;
        }
    }
}
