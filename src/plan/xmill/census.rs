//! Counts a block's elements, to see which are too rare for containers of their own.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::plan::markup::Markup;
use crate::plan::markup::construct::Kind;

/// Sharing starts once so many names each come fewer than so many times.
const FEWEST_RARE_NAMES: usize = 64;
const RARE: usize = 16;
/// Then a name shares unless it comes so often.
const COMMON: usize = 64;
/// So many bytes of a long text count as much as one more element.
const LONG_TEXT: usize = 64;

/// Adds to the count of each shape of tag for the long values in it, and after it.
fn count_long_texts(markup: &Markup<'_>, counts: &mut [usize]) {
    let (mut values, mut last) = (markup.values.iter(), 0);
    for kind in markup.sequence.iter().map(|&construct| markup.constructs[construct as usize].kind) {
        last = kind.shape().map_or(last, |shape| shape as usize);
        let own = values.by_ref().take(markup.value_count(kind));
        let weight: usize = own.map(|&id| markup.pool.span(id).len() / LONG_TEXT).sum();
        counts[last] += if let Kind::Leaf(_) = kind { 0 } else { weight };
    }
}

/// The elements that share containers with other rare ones. A filing has hundreds of such names, all with the same
/// attributes and the same kinds of value.
pub fn rare_names<'a>(markup: &Markup<'a>) -> FxHashSet<&'a [u8]> {
    let (shapes, mut counts) = (&markup.lexed.shapes, vec![0; markup.lexed.shapes.len()]);
    for (shape, uses) in markup.used().filter_map(|(construct, uses)| Some((construct.kind.shape()?, uses))) {
        counts[shape as usize] += uses;
    }
    let if_many_are_rare = |counts: &[usize]| {
        let mut by_name = FxHashMap::<&[u8], usize>::default();
        for (shape, count) in (0..).zip(counts) {
            *by_name.entry(shapes.get(shape).name.of(markup.text())).or_default() += count;
        }
        (by_name.values().filter(|&&count| count < RARE).count() >= FEWEST_RARE_NAMES).then_some(by_name)
    };
    if counts.len() < FEWEST_RARE_NAMES || if_many_are_rare(&counts).is_none() {
        return FxHashSet::default();
    }
    count_long_texts(markup, &mut counts);
    if_many_are_rare(&counts).into_iter().flatten().filter(|&(_, count)| count < COMMON).map(|(name, _)| name).collect()
}
