//! `xsi:nil`, which says that an element has no value.

use crate::events::tree::{Id, NodeKind, Tree};

const NAMESPACE: &[u8] = b"http://www.w3.org/2001/XMLSchema-instance";

#[inline]
pub fn is_nil_attribute(tree: &Tree, id: Id) -> bool {
    tree[id].kind == NodeKind::Attribute
        && tree.name(id).ends_with(b":nil")
        && tree.namespace(id).map_or(tree.name(id) == b"xsi:nil", |namespace| namespace == NAMESPACE)
}

/// Whether a node that has ended is an element that says so, and holds nothing.
#[inline]
pub fn is_nil(tree: &Tree, id: Id) -> bool {
    let (first, last) = (id + 1, tree[id].end - 1);
    let says_so = |inner: Id| is_nil_attribute(tree, inner) && matches!(tree.value(inner).trim_ascii(), b"true" | b"1");
    first <= last && tree[last].is_in_tag() && tree[last].parent == id && (first..=last).any(says_so)
}

pub fn has_other_attributes(tree: &Tree, id: Id) -> bool {
    tree.tag(id).any(|inner| tree[inner].kind == NodeKind::Attribute && !is_nil_attribute(tree, inner))
}
