//! Prints a node as XML.

use crate::events::document::AnyDocument;
use crate::events::names::{EMPTY, XML};
use crate::events::tree::{Id, NodeKind, Tree};
use crate::xml::references::KEPT_AMPERSAND;

fn escape(xml: &mut String, text: &[u8], in_attribute: bool) {
    for letter in String::from_utf8_lossy(text).chars() {
        match letter {
            '&' => xml.push_str("&amp;"),
            '<' => xml.push_str("&lt;"),
            '>' => xml.push_str("&gt;"),
            '\r' => xml.push_str("&#13;"),
            '"' if in_attribute => xml.push_str("&quot;"),
            '\n' if in_attribute => xml.push_str("&#10;"),
            '\t' if in_attribute => xml.push_str("&#9;"),
            KEPT_AMPERSAND => xml.push('&'),
            _ => xml.push(letter),
        }
    }
}

fn put(xml: &mut String, parts: &[&[u8]]) {
    xml.extend(parts.iter().map(|part| String::from_utf8_lossy(part)));
}

fn attribute(xml: &mut String, tree: &Tree, id: Id, space: &[u8]) {
    put(xml, &[space, tree.name(id), b"=\""]);
    escape(xml, tree.value(id), true);
    xml.push('"');
}

/// The declarations outside `element` of the prefixes that are used inside it.
fn inherited(tree: &Tree, element: Id) -> Vec<Id> {
    let (mut found, mut prefixes) = (Vec::new(), vec![EMPTY, XML]);
    for id in
        (element..tree[element].end).filter(|&id| matches!(tree[id].kind, NodeKind::Element | NodeKind::Attribute))
    {
        let prefix = tree.names[tree[id].name].prefix;
        if !prefixes.contains(&prefix)
            && let outer = tree.declaration(id, prefix)
            && outer.is_none_or(|outer| outer < element)
        {
            prefixes.push(prefix);
            found.extend(outer);
        }
    }
    found
}

pub fn xml(document: &mut AnyDocument<'_>, node: Id) -> String {
    document.end(node);
    xml_of(&document.tree, node)
}

/// For a node that has ended.
pub fn xml_of(tree: &Tree, node: Id) -> String {
    let (mut xml, mut open) = (String::new(), Vec::new());
    for id in node..tree[node].end {
        let value = tree.value(id);
        match tree[id].kind {
            NodeKind::Top | NodeKind::Root => {}
            NodeKind::Attribute | NodeKind::Declaration if id == node => attribute(&mut xml, tree, id, b""),
            NodeKind::Attribute | NodeKind::Declaration => {}
            NodeKind::Element => {
                put(&mut xml, &[b"<", tree.name(id)]);
                let (declarations, tag) = (if id == node { inherited(tree, id) } else { Vec::new() }, tree.tag(id));
                declarations.into_iter().chain(tag.clone()).for_each(|id| attribute(&mut xml, tree, id, b" "));
                xml.push_str(if tag.end == tree[id].end { "/>" } else { ">" });
                open.extend((tag.end != tree[id].end).then_some(id));
            }
            NodeKind::Text => escape(&mut xml, value, false),
            NodeKind::Comment => put(&mut xml, &[b"<!--", value, b"-->"]),
            NodeKind::Instruction => {
                put(&mut xml, &[b"<?", tree.name(id), if value.is_empty() { b"" } else { b" " }, value, b"?>"])
            }
        }
        while let Some(ended) = open.pop_if(|&mut element| tree[element].end == id + 1) {
            put(&mut xml, &[b"</", tree.name(ended), b">"]);
        }
    }
    xml
}
