//! The lossy option: whitespace between tags gives way to standard indentation, which costs next to nothing to code.
//!
//! Whitespace is replaced only in an element that has no text of its own, and is not inside one that has, or under
//! `xml:space="preserve"`. An element must lie within one block for that to be known. Tags that touch stay so.

use crate::xml::lexer::{Lexed, TokenKind};
use crate::xml::open::Open;
use crate::xml::{Leaf, is_blank};

const INDENT: usize = 2;
const DEEPEST_INDENT: usize = 24;

/// The depth of the outermost open element in which all whitespace is kept.
#[derive(Default)]
pub struct Kept(Option<usize>);

#[derive(Clone, Copy, Default)]
struct Element {
    parent: usize,
    depth: usize,
    has_text: bool,
    preserves: bool,
    has_children: bool,
    has_line_break: bool,
    /// Whether a gap follows its start tag. `<p><b>a</b> <i>b</i></p>` is a sentence.
    starts_with_gap: bool,
    within_block: bool,
    closed: bool,
}

/// `text` with its whitespace replaced. It is left as it is unless it starts `between_constructs`.
pub fn afresh(text: &[u8], open: &Open, between_constructs: bool, kept: &mut Kept) -> Vec<u8> {
    if !between_constructs {
        // What it opens and holds is unknown, so nothing after it is safe.
        *kept = Kept(Some(0));
        return text.to_vec();
    }
    let lexed = Lexed::new(text, &mut open.clone(), false);
    let outer = |depth: usize| Element {
        parent: depth.saturating_sub(1),
        depth,
        preserves: kept.0 == Some(depth),
        ..Element::default()
    };
    let (mut elements, mut current): (Vec<Element>, usize) = ((0..=open.depth()).map(outer).collect(), open.depth());
    let mut gaps = Vec::new();
    for (index, token) in lexed.tokens.iter().enumerate() {
        let (raw, element) = (token.span.of(text), &mut elements[current]);
        match token.kind {
            TokenKind::Start(id) => {
                let (shape, depth) = (lexed.shapes.get(id), element.depth + 1);
                element.has_children = true;
                let mut attributes = lexed.shapes.attributes(shape).iter().zip(&lexed.tokens[index + 1..]);
                let preserves = attributes
                    .any(|(name, value)| name.name.of(text) == b"xml:space" && value.span.of(text) != b"default");
                if !shape.empty {
                    elements.push(Element {
                        parent: current,
                        depth,
                        preserves,
                        within_block: true,
                        ..Element::default()
                    });
                    current = elements.len() - 1;
                }
            }
            TokenKind::End | TokenKind::Drop => (element.closed, current) = (true, element.parent),
            TokenKind::Text if is_blank(raw) => {
                element.has_line_break |= raw.contains(&b'\n');
                element.starts_with_gap |= !element.has_children;
                let closes = lexed
                    .tokens
                    .get(index + 1)
                    .is_some_and(|next| matches!(next.kind, TokenKind::End | TokenKind::OddEnd));
                gaps.push((token.span, current, closes));
            }
            // Text outside the root is a byte order mark, or another format's.
            TokenKind::Text | TokenKind::Junk | TokenKind::Leaf(Leaf::CData) => element.has_text |= element.depth > 0,
            _ => {}
        }
    }
    let mut keeps = Vec::with_capacity(elements.len());
    for (index, element) in elements.iter().enumerate() {
        keeps.push(element.has_text || element.preserves || index > 0 && keeps[element.parent]);
    }
    kept.0 = elements
        .iter()
        .zip(&keeps)
        .find(|&(element, &keeps)| keeps && (!element.closed || element.depth == 0))
        .map(|(element, _)| element.depth);

    let (mut out, mut copied) = (Vec::with_capacity(text.len()), 0);
    for (span, index, closes) in gaps {
        let element = elements[index];
        if !keeps[index]
            && element.within_block
            && element.closed
            && element.has_children
            && (element.has_line_break || element.starts_with_gap)
        {
            out.extend_from_slice(&text[copied..span.start as usize]);
            out.push(b'\n');
            out.resize(out.len() + INDENT * (element.depth - usize::from(closes)).min(DEEPEST_INDENT), b' ');
            copied = span.end as usize;
        }
    }
    out.extend_from_slice(&text[copied..]);
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    fn indented(text: &str) -> String {
        String::from_utf8(afresh(text.as_bytes(), &Open::default(), true, &mut Kept::default())).unwrap()
    }

    #[test]
    fn element_content_is_indented_afresh() {
        assert_eq!(indented("<a>\t\n\n<b> <c/>   </b> </a>"), "<a>\n  <b>\n    <c/>\n  </b>\n</a>");
    }

    #[test]
    fn whitespace_that_may_mean_something_stays() {
        for text in [
            "<p>a <b> <i/> </b> </p>",
            "<p> <b/> late</p>",
            "<a xml:space='preserve'> <b> <c/> </b></a>",
            "<a> </a>",
            "<p><b>a</b> <i>b</i></p>",
            "<a> <b/> ",
        ] {
            assert_eq!(indented(text), text);
        }
    }
}
