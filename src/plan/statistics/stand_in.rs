//! Spells the least XML that leaves a parser in the state that a block does.

use crate::plan::markup::Markup;
use crate::plan::markup::construct::Kind;
use crate::xml::writer::Sink;
use crate::xml::{Leaf, is_blank};

fn put_start_tag(out: &mut Vec<u8>, markup: &Markup<'_>, shape: u32, first_value: usize) {
    let (shapes, text) = (&markup.lexed.shapes, markup.text());
    out.open(shapes.get(shape).name.of(text));
    for (attribute, &value) in shapes.attributes(shapes.get(shape)).iter().zip(&markup.values[first_value..]) {
        out.attribute(b" ", attribute.spelling(text), markup.pool.get(value));
    }
    out.close(b"", false);
}

/// Writes all before the first root, with comments and instructions emptied. Gives that root's shape and first value, unless
/// there is none, or text comes before it.
fn put_prolog(out: &mut Vec<u8>, markup: &Markup<'_>) -> Option<(u32, usize)> {
    for (values, construct) in markup.sequence.iter().map(|&id| &markup.constructs[id as usize]).enumerate() {
        out.extend_from_slice(construct.gap.of(markup.text()));
        if let Some(shape) = construct.kind.shape() {
            return Some((shape, values));
        }
        let value = markup.pool.get(*markup.values.get(values).filter(|_| construct.kind.has_content())?);
        match construct.kind {
            Kind::Leaf(leaf) if leaf.is_of_prolog(value) => out.extend([leaf.opener(), value, leaf.closer()].concat()),
            Kind::Leaf(Leaf::Comment | Leaf::Instruction) => out.extend_from_slice(b"<!---->"),
            Kind::Text if is_blank(value.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(value)) => {
                out.extend_from_slice(value)
            }
            _ => return None,
        }
    }
    None
}

/// Gives the text, and the name of a root that is in it without its content. `is_first` is whether the block starts its frame.
pub fn spell<'a>(markup: &Markup<'a>, is_first: bool) -> Option<(Vec<u8>, Option<&'a [u8]>)> {
    let (mut out, mut emptied) = (Vec::new(), None);
    if is_first {
        let (shape, first_value) = put_prolog(&mut out, markup)?;
        if markup.lexed.roots > 1 || markup.left_open.is_empty() {
            put_start_tag(&mut out, markup, shape, first_value);
            out.end(emptied.insert(markup.lexed.shapes.get(shape).name.of(markup.text())));
        }
    }
    markup.open_before.iter().rev().take(markup.closing_places.len()).for_each(|name| out.end(name));
    for level in &markup.left_open {
        put_start_tag(
            &mut out,
            markup,
            markup.constructs[level.construct as usize].kind.shape()?,
            level.first_value as usize,
        );
    }
    Some((out, emptied))
}
