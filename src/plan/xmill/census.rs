//! Counts a block's elements, to see which are too rare for containers of their own.

use rustc_hash::FxHashMap;

use crate::xml::lexer::{Lexed, TokenKind};

/// Sharing starts once so many names each come fewer than so many times.
const FEWEST_RARE_NAMES: usize = 64;
const RARE: usize = 16;
/// Then a name shares unless it comes so often.
const COMMON: usize = 64;
/// So many bytes of a long text count as much as one more element.
const LONG_TEXT: usize = 64;

/// For each shape of tag, whether its element shares containers with other rare ones. A filing has hundreds of such
/// names, all with the same attributes and the same kinds of value.
pub fn rare_shapes(lexed: &Lexed<'_>) -> Vec<bool> {
    let (mut counts, mut last) = (vec![0; lexed.shapes.len()], 0);
    if counts.len() < FEWEST_RARE_NAMES {
        return vec![false; counts.len()];
    }
    for token in &lexed.tokens {
        match token.kind {
            TokenKind::Start(shape) => (last, counts[shape as usize]) = (shape as usize, counts[shape as usize] + 1),
            TokenKind::Text | TokenKind::Value => counts[last] += token.span.len() / LONG_TEXT,
            _ => {}
        }
    }
    let name = |shape: usize| lexed.shapes.get(shape as u32).name.of(lexed.text);
    let mut by_name = FxHashMap::<&[u8], usize>::default();
    for (shape, count) in counts.iter().enumerate() {
        *by_name.entry(name(shape)).or_default() += count;
    }
    let are_many = by_name.values().filter(|&&count| count < RARE).count() >= FEWEST_RARE_NAMES;
    (0..counts.len()).map(|shape| are_many && by_name[name(shape)] < COMMON).collect()
}
