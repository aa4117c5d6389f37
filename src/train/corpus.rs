//! The documents that a dictionary is counted from, as the coders will see them.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::coder::layout::Folder;
use crate::format::marked::STOP;
use crate::mode::syl;
use crate::plan::charset;
use crate::plan::payload;
use crate::xml::encoding;
use crate::xml::lexer::Lexed;
use crate::xml::open::Open;

/// The nth occurrence in a document weighs n to minus this.
const DAMPING: f32 = 0.6;

pub struct Document {
    pub marked: Vec<u8>,
    /// With its STOP.
    pub folded: Vec<u8>,
    /// Whether it was made from a DTD. It then shows names and values, but not what text or layout is like.
    pub names_only: bool,
}

impl Document {
    pub fn new(sample: &[u8]) -> Self {
        let (_, text) = charset::text_of(sample, encoding::declared(sample));
        let lexed = Lexed::new(&text, &mut Open::default(), true);
        let mut marked = Vec::new();
        if payload::can_model(&lexed) {
            marked = syl::woven(&lexed);
        } else {
            crate::format::marked::escape(&mut marked, &text);
        }
        let mut folder = Folder::default();
        marked.push(STOP);
        folder.fold(&marked);
        marked.pop();
        Document { marked, folded: folder.folded, names_only: false }
    }
}

/// Counts in which each further occurrence in one document weighs less. A coder soon learns what a document repeats,
/// so a dictionary should hold what many documents share.
pub struct SpreadCounts<K>(FxHashMap<K, Spread>);

#[derive(Clone, Copy, Default)]
struct Spread {
    count: f32,
    document: u32,
    in_document: u32,
}

impl<K: Hash + Ord + Copy> SpreadCounts<K> {
    pub fn new() -> Self {
        SpreadCounts(FxHashMap::default())
    }

    pub fn add(&mut self, key: K, document: usize) {
        let spread = self.0.entry(key).or_default();
        spread.in_document = if spread.document == document as u32 { spread.in_document + 1 } else { 1 };
        spread.document = document as u32;
        spread.count += (spread.in_document as f32).powf(-DAMPING);
    }

    pub fn into_sorted(self) -> Vec<(K, f32)> {
        let mut counts: Vec<(K, f32)> = self.0.into_iter().map(|(key, spread)| (key, spread.count)).collect();
        counts.sort_unstable_by_key(|&(key, _)| key);
        counts
    }
}

/// Keeps the `most` items of the highest worth, in their order.
pub fn keep_best<T>(items: &mut Vec<T>, most: usize, worth: impl Fn(&T) -> f32) {
    if items.len() > most {
        let mut worths: Vec<f32> = items.iter().map(&worth).collect();
        let bar = *worths.select_nth_unstable_by(most, |a, b| b.total_cmp(a)).1;
        let mut ties = most - items.iter().filter(|item| worth(item) > bar).count();
        items.retain(|item| {
            worth(item) > bar || (worth(item) == bar && ties.checked_sub(1).map(|left| ties = left).is_some())
        });
    }
}
