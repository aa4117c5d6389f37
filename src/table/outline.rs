//! Each path of some documents, with its count, its type and an example; and which paths look like rows.

use std::io::Read;

use rustc_hash::FxHashMap;

use super::guess::Guess;
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::events::document::{AnyDocument, Document};
use crate::events::names::Names;
use crate::events::part::Scope;
use crate::events::tree::{NodeKind, TOP};
use crate::xml::interest::Interest;
use crate::xml::is_blank;
use crate::xml::pattern::Pattern;

/// What lies deeper, or comes after so many paths, is counted but not listed.
pub const DEEPEST_PATH: usize = 100;
pub const MOST_PATHS: usize = 1 << 16;
const LONGEST_EXAMPLE: usize = 200;
const MOST_SUGGESTED: usize = 3;
/// Fewer elements than this make a poorer table than more do.
const MANY_ROWS: u64 = 20;

#[derive(Default)]
pub struct PathFacts {
    /// An attribute's starts with `@`.
    pub name: String,
    pub parent: usize,
    pub inner: Vec<usize>,
    pub count: u64,
    pub guess: Guess,
    /// Its first value that is not blank.
    pub example: Option<String>,
    /// How many values it and all inside it have.
    values: u64,
    repeats: bool,
    last_parent: u64,
}

pub struct Outline {
    /// The first stands for the documents.
    pub paths: Vec<PathFacts>,
    by_name: FxHashMap<(usize, String), usize>,
    pub unlisted: u64,
}

impl PathFacts {
    fn add_value(&mut self, value: &[u8]) {
        if !is_blank(value) {
            self.values += 1;
            self.example.get_or_insert_with(|| {
                String::from_utf8_lossy(value.trim_ascii()).chars().take(LONGEST_EXAMPLE).collect()
            });
            if self.guess.is_open() {
                self.guess.add(value);
            }
        }
    }
}

impl Outline {
    pub fn new() -> Self {
        Outline { paths: vec![PathFacts::default()], by_name: FxHashMap::default(), unlisted: 0 }
    }

    fn path(&mut self, parent: usize, name: String) -> Option<usize> {
        let (key, next) = ((parent, name), self.paths.len());
        if !self.by_name.contains_key(&key) && next <= MOST_PATHS {
            self.paths.push(PathFacts { name: key.1.clone(), parent, ..PathFacts::default() });
            self.paths[parent].inner.push(next);
            self.by_name.insert(key.clone(), next);
        }
        self.by_name.get(&key).copied()
    }

    fn walk(&mut self, document: &mut AnyDocument<'_>) {
        // The path of each open node, if it is listed.
        let (mut at, mut open, mut levels, mut known) = (TOP + 1, TOP, vec![Some(0)], FxHashMap::default());
        while document.reaches(at) {
            let tree = &mut document.tree;
            while open != tree[at].parent && levels.pop().is_some() {
                open = tree[open].parent;
            }
            if tree.is_stale(at) {
                at -= tree.forget_before(at, None);
                open = tree[at].parent;
            }
            let (kind, parent) = (tree[at].kind, levels.last().copied().flatten());
            match kind {
                NodeKind::Root => {
                    levels.push(Some(0));
                    open = at;
                }
                NodeKind::Text => parent.into_iter().for_each(|parent| self.paths[parent].add_value(&tree.string(at))),
                NodeKind::Element | NodeKind::Attribute => {
                    let (is_element, name) = (kind == NodeKind::Element, || String::from_utf8_lossy(tree.name(at)));
                    let path = parent.filter(|_| levels.len() <= DEEPEST_PATH + 1).and_then(|parent| {
                        let find =
                            || self.path(parent, if is_element { name().into() } else { format!("@{}", name()) });
                        *known.entry((parent, tree[at].name, is_element)).or_insert_with(find)
                    });
                    match path.zip(parent.map(|parent| self.paths[parent].count + 1)) {
                        Some((path, parents)) => {
                            let facts = &mut self.paths[path];
                            facts.repeats |= std::mem::replace(&mut facts.last_parent, parents) == parents;
                            facts.count += 1;
                            if !is_element {
                                facts.add_value(&tree.string(at));
                            }
                        }
                        None => self.unlisted += 1,
                    }
                    if is_element {
                        levels.push(path);
                        open = at;
                    }
                }
                _ => {}
            }
            at += 1;
        }
    }

    /// Takes all the documents of `input`. Gives the warnings about it, and why any of it could not be read.
    pub fn add(&mut self, input: impl Read, scope: Scope, options: &Options) -> (Vec<String>, Result<()>) {
        let mut interest = Interest::default();
        interest.wholes.add(Pattern::Any);
        let mut document = Document::new(input, scope, options, interest, Names::new());
        self.walk(&mut document);
        let tree = &mut document.tree;
        let failure =
            tree.failure.take().or_else(|| tree.warnings.take_unread().map(|cause| Error::Incomplete { cause }));
        (std::mem::take(&mut tree.warnings.texts), failure.map_or(Ok(()), Err))
    }

    pub fn xpath(&self, path: usize) -> String {
        if path == 0 {
            String::new()
        } else {
            format!("{}/{}", self.xpath(self.paths[path].parent), self.paths[path].name)
        }
    }

    /// The elements that repeat and hold the most, the likeliest first. With none, it is the roots.
    pub fn rows(&self) -> Vec<usize> {
        let mut values: Vec<u64> = self.paths.iter().map(|path| path.values).collect();
        (1..values.len()).rev().for_each(|path| values[self.paths[path].parent] += values[path]);
        let mut rows: Vec<usize> =
            (1..values.len()).filter(|&path| self.paths[path].repeats && values[path] > 0).collect();
        rows.sort_by_key(|&path| std::cmp::Reverse(values[path] * self.paths[path].count.min(MANY_ROWS)));
        rows.truncate(MOST_SUGGESTED);
        if rows.is_empty() { self.paths[0].inner.iter().copied().take(MOST_SUGGESTED).collect() } else { rows }
    }
}
