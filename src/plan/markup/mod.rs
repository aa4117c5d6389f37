//! A block's text as a sequence of constructs, of which few differ, and the values in them. Every layout starts from this.

pub mod construct;
mod replay;
mod runs;
mod scan;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::mode::xmill::value::pool::Pool;
use crate::xml::Span;
use crate::xml::lexer::{Lexed, Token, TokenKind};
use crate::xml::open::Open;
use construct::{Construct, Kind, Level, Parent};

pub struct Markup<'a> {
    /// The text, the shapes of its tags, and how it lexes. It has no tokens.
    pub lexed: Lexed<'a>,
    pub open_before: Open,
    pub open_after: Open,
    /// The document, the elements that are open before the text, and then those that start in it.
    pub parents: Vec<Parent>,
    pub constructs: Vec<Construct>,
    /// Those that come, as they first do, each with how often.
    pub used: Vec<(u32, u32)>,
    pub sequence: Vec<u32>,
    pub pool: Arc<Pool<'a>>,
    /// The id of each value.
    pub values: Vec<u32>,
    /// How many values had come as each element from before the text was closed.
    pub closing_places: Vec<u32>,
    /// The elements that start in the text, and are open after it.
    pub left_open: Vec<Level>,
}

impl<'a> Markup<'a> {
    /// Reads `text` inside the elements `open`. Unless it is the `last` text, it stops before an unfinished construct.
    pub fn new(text: &'a [u8], open: &Open, last: bool) -> Self {
        let mut open_after = open.clone();
        let scan::Scanned { lexed, constructs, sequence, pool, values, closing_places, left_open } =
            scan::Scanner::new(text, &mut open_after, last).run();
        let (mut uses, mut firsts) = (vec![0; constructs.list.len()], Vec::new());
        for &construct in &sequence {
            let uses = &mut uses[construct as usize];
            firsts.extend((*uses == 0).then_some(construct));
            *uses += 1;
        }
        let used = firsts.into_iter().map(|construct| (construct, uses[construct as usize])).collect();
        Markup {
            lexed,
            open_before: open.clone(),
            open_after,
            parents: constructs.parents,
            constructs: constructs.list,
            used,
            sequence,
            pool: Arc::new(pool),
            values,
            closing_places,
            left_open,
        }
    }

    pub fn text(&self) -> &'a [u8] {
        self.lexed.text
    }

    pub fn has_tags(&self) -> bool {
        self.lexed.shapes.len() > 0
    }

    pub fn used(&self) -> impl Iterator<Item = (&Construct, usize)> {
        self.used.iter().map(|&(construct, uses)| (&self.constructs[construct as usize], uses as usize))
    }

    /// How many values a construct of this `kind` holds.
    pub fn value_count(&self, kind: Kind) -> usize {
        let shapes = &self.lexed.shapes;
        kind.shape().map_or(0, |shape| shapes.attributes(shapes.get(shape)).len()) + usize::from(kind.has_content())
    }

    pub fn token_count(&self) -> usize {
        let beside_values = |Construct { gap, kind, .. }: &Construct| {
            usize::from(gap.len() > 0)
                + match kind {
                    Kind::Filled(_) => 2,
                    Kind::Start(_) | Kind::End | Kind::Drop => 1,
                    Kind::Text | Kind::Leaf(_) | Kind::Nothing => 0,
                }
        };
        self.values.len() + self.used().map(|(construct, uses)| uses * beside_values(construct)).sum::<usize>()
    }

    /// As the lexer would give it, but that junk passes for text, tags cover nothing, and other spans are of equal bytes.
    pub fn with_tokens(&self) -> Lexed<'a> {
        let (mut tokens, mut values) = (Vec::with_capacity(self.token_count()), self.values.iter());
        let mut value = |kind: TokenKind| Token { kind, span: self.pool.span(values.next().copied().unwrap_or(0)) };
        let bare = |kind: TokenKind| Token { kind, span: Span::default() };
        for &Construct { gap, kind, .. } in self.sequence.iter().map(|&id| &self.constructs[id as usize]) {
            tokens.extend((gap.len() > 0).then_some(Token { kind: TokenKind::Text, span: gap }));
            if let Some(shape) = kind.shape() {
                tokens.push(bare(TokenKind::Start(shape)));
                tokens.extend((0..self.value_count(Kind::Start(shape))).map(|_| value(TokenKind::Value)));
            }
            match kind {
                Kind::Filled(_) => tokens.extend([value(TokenKind::Text), bare(TokenKind::End)]),
                Kind::Text => tokens.push(value(TokenKind::Text)),
                Kind::Leaf(leaf) => tokens.push(value(TokenKind::Leaf(leaf))),
                Kind::End => tokens.push(bare(TokenKind::End)),
                Kind::Drop => tokens.push(bare(TokenKind::Drop)),
                Kind::Start(_) | Kind::Nothing => {}
            }
        }
        Lexed { tokens, shapes: self.lexed.shapes.clone(), ..self.lexed }
    }
}
