//! Finds the columns of a table that was given no fields: the attributes, the text and the children with text of its first
//! rows. Those rows are held until the columns are known.

use rustc_hash::{FxHashMap, FxHashSet};

use super::keys::{self, Keys};
use super::schema::{MOST_COLUMNS, Member, Source, unique};
use crate::events::names::Names;
use crate::events::tree::{Content, Id, NodeKind, Tree};
use crate::work::memory::Budget;
use crate::xml::is_blank;

pub const ROWS_LOOKED_AT: usize = 1000;

struct Candidate {
    source: Source,
    name: String,
    /// When it first had a value with no markup, and when one with inline markup. Columns stand in that order, so that
    /// those of the second sort move none of the first.
    first_plain: Option<usize>,
    first_inline: Option<usize>,
    last_row: usize,
    is_list: bool,
}

pub struct Finder {
    /// Each row is a child of its top node.
    pub held: Tree,
    most_held: usize,
    pub rows: usize,
    candidates: Vec<Candidate>,
    keys: Keys,
    /// The candidate of each name of the input at hand.
    by_code: FxHashMap<u32, usize>,
    own_text: Option<usize>,
    sightings: usize,
}

impl Finder {
    pub fn new(memory: u64) -> Self {
        Finder {
            held: Tree::new(Names::new(), &Budget::unlimited()),
            most_held: usize::try_from(memory / 8).unwrap_or(usize::MAX).min(1 << 30),
            rows: 0,
            candidates: Vec::new(),
            keys: Keys::default(),
            by_code: FxHashMap::default(),
            own_text: None,
            sightings: 0,
        }
    }

    pub fn start_input(&mut self) {
        self.by_code.clear();
    }

    /// Rows that are very large settle the columns sooner.
    pub fn has_seen_enough(&self) -> bool {
        // They are held twice while they become a batch.
        self.rows >= ROWS_LOOKED_AT || self.held.memory() > self.most_held
    }

    fn new_candidate(&mut self, source: Source, name: &[u8]) -> usize {
        let name = if name.is_empty() { "text".into() } else { String::from_utf8_lossy(name).into_owned() };
        self.candidates.push(Candidate {
            source,
            name,
            first_plain: None,
            first_inline: None,
            last_row: usize::MAX,
            is_list: false,
        });
        self.candidates.len() - 1
    }

    fn candidate(&mut self, tree: &Tree, id: Id) -> usize {
        if let Some(&known) = self.by_code.get(&keys::code(tree, id)) {
            return known;
        }
        let source = keys::source_of(tree, id);
        let index = self.keys.find(&source).unwrap_or_else(|| self.new_candidate(source.clone(), tree.name(id)));
        self.candidates[index].source.respell(&source);
        self.keys.add(&source, index);
        self.by_code.insert(keys::code(tree, id), index);
        index
    }

    fn sight(&mut self, index: usize, content: Content) {
        let candidate = &mut self.candidates[index];
        candidate.is_list |= std::mem::replace(&mut candidate.last_row, self.rows) == self.rows;
        self.sightings += 1;
        match content {
            Content::Text => _ = candidate.first_plain.get_or_insert(self.sightings),
            Content::Mixed => _ = candidate.first_inline.get_or_insert(self.sightings),
            Content::Elements => {}
        }
    }

    /// All of `row` is in the tree.
    pub fn add_row(&mut self, tree: &Tree, row: Id) {
        for id in tree.children(row).filter(|&id| matches!(tree[id].kind, NodeKind::Attribute | NodeKind::Element)) {
            let index = self.candidate(tree, id);
            self.sight(index, tree.content(id));
        }
        if tree.content(row) != Content::Elements && !is_blank(&tree.string(row)) {
            let index = self.own_text.unwrap_or_else(|| self.new_candidate(Source::Text, tree.name(row)));
            self.own_text = Some(index);
            self.sight(index, tree.content(row));
        }
        self.held.adopt(tree, row);
        self.rows += 1;
    }

    /// With whether there would have been more than the limit allows.
    pub fn columns(&self) -> (Vec<Member>, bool) {
        let mut found: Vec<&Candidate> =
            self.candidates.iter().filter(|found| found.first_plain.or(found.first_inline).is_some()).collect();
        found.sort_by_key(|found| (found.first_plain.unwrap_or(usize::MAX), found.first_inline));
        let mut taken = FxHashSet::default();
        let column = |found: &&Candidate| {
            Member::text(
                unique(&found.name, |name| !taken.insert(name.to_owned())),
                found.source.clone(),
                found.is_list,
            )
        };
        (found.iter().take(MOST_COLUMNS).map(column).collect(), found.len() > MOST_COLUMNS)
    }
}
