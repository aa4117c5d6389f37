//! Finds the nodes of paths that lead down from the root, in one pass, and forgets the document behind it.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::descent::{Descent, Remembered};
use super::evaluate::{Evaluator, Focus};
use super::node_test::passes;
use super::signature::Function;
use super::syntax::{Axis, Expression, Step};
use crate::events::tree::{Id, NodeKind, TOP, Tree, UNFINISHED};

/// Whether no later node can pass, since one of the `predicates` is a position that has been reached.
pub fn is_spent(predicates: &[Expression], positions: &[u64]) -> bool {
    predicates
        .iter()
        .zip(positions)
        .any(|(predicate, &seen)| matches!(predicate, &Expression::Number(wanted) if seen as f64 >= wanted))
}

/// For each step, by its slot, and each parent or document: the earliest place from which it has looked onwards in that.
pub type Covered = FxHashMap<(usize, Id), Id>;

/// A step that is looked for among the children of one element.
#[derive(Clone, Copy)]
struct State {
    head: u32,
    step: u32,
    /// Where the counters of its predicates start.
    counters: usize,
}

/// How many siblings have reached a predicate, and, once known, how many will.
#[derive(Clone, Copy, Default)]
struct Counter {
    seen: u64,
    total: Option<u64>,
}

#[derive(Default)]
pub struct Walk {
    /// The node to look at next, and the innermost element that has been entered.
    at: Id,
    open: Id,
    /// For each open element, where its states and its counters start.
    levels: Vec<(usize, usize)>,
    states: Vec<State>,
    counters: Vec<Counter>,
    /// The heads and steps that the element at hand passes on to its children.
    passed_on: Vec<(u32, u32)>,
    positions: Vec<u64>,
    /// What the tail has found ahead.
    pending: BTreeSet<Id>,
    covered: Covered,
    pinned: Option<Id>,
    /// The one document that it is for, while another walk may be under way.
    only: Option<Id>,
    /// The names that a match can have, once asked for and if known; and how far ahead no node has one.
    last_names: Option<Option<Vec<u32>>>,
    clear_to: Id,
}

impl Walk {
    pub fn of_all() -> Self {
        Walk { at: TOP + 1, ..Walk::default() }
    }

    pub fn of_document(root: Id) -> Self {
        Walk { at: root, only: Some(root), ..Walk::default() }
    }

    pub fn next(&mut self, stream: &Descent, evaluator: &mut Evaluator<'_, '_>) -> Option<Id> {
        self.positions.resize(stream.filters.len(), 0);
        loop {
            let is_spent = is_spent(&stream.filters, &self.positions);
            let document = &mut *evaluator.document;
            if is_spent && self.pending.is_empty() || self.only.is_none() && !document.reaches(self.at) {
                return None;
            }
            if self.only.is_some_and(|root| !document.holds(root, self.at)) {
                return None;
            }
            self.arrive(stream, evaluator);
            let node = self.at;
            self.at += 1;
            let mut found = self.advance(stream, node, evaluator)
                && !is_spent
                && evaluator.counts(&stream.filters, &mut self.positions, node);
            self.pass_inside(stream, node, &evaluator.document.tree);
            if !stream.tail.is_empty() {
                self.pending.extend(if found {
                    evaluator.follow_further(vec![node], &stream.tail, &mut self.covered)
                } else {
                    Vec::new()
                });
                found = self.pending.remove(&node);
            }
            if found && (self.only.is_some() || node >= evaluator.document.tree.asked.start) {
                return Some(node);
            }
        }
    }

    /// Passes over all that `node` holds, if that has ended and none of it can match.
    #[inline(always)]
    fn pass_inside(&mut self, stream: &Descent, node: Id, tree: &Tree) {
        let end = tree[node].end;
        if end == self.at || end == UNFINISHED || !stream.tail.is_empty() {
            return;
        }
        if self.levels.last().is_some_and(|&(first, _)| first < self.states.len()) {
            let Some(names) = self.last_names.get_or_insert_with(|| stream.last_names()) else { return };
            self.clear_to = self.clear_to.max(self.at);
            let ahead = tree.nodes.get(self.clear_to as usize..end as usize).unwrap_or_default();
            self.clear_to += ahead.iter().take_while(|node| names.iter().all(|&name| name != node.name)).count() as Id;
            if self.clear_to < end {
                return;
            }
        }
        self.at = end;
    }

    /// Leaves the elements that have ended, and forgets what it may.
    #[inline(always)]
    fn arrive(&mut self, stream: &Descent, evaluator: &mut Evaluator<'_, '_>) {
        let tree = &mut evaluator.document.tree;
        while self.open != tree[self.at].parent
            && let Some((states, counters)) = self.levels.pop()
        {
            self.states.truncate(states);
            self.counters.truncate(counters);
            self.open = tree[self.open].parent;
        }
        if tree.is_stale(self.at)
            && self.only.is_none()
            && self.pinned.is_none_or(|pinned| tree[pinned].end != UNFINISHED && tree[pinned].end <= self.at)
        {
            self.forget(&stream.remembered, evaluator);
        }
    }

    fn forget(&mut self, remembered: &Remembered, evaluator: &mut Evaluator<'_, '_>) {
        let tree = &mut evaluator.document.tree;
        let spine: Vec<Id> = tree.upwards(self.open).collect();
        self.pinned = spine.into_iter().rfind(|&id| remembered.pins.iter().any(|pin| passes(pin, Axis::Own, id, tree)));
        if self.pinned.is_none() {
            let keeps_any = remembered.children.len() + remembered.descendants.len() > 0;
            let mut keeps = |tree: &mut Tree, child: Id| remembered.keeps(tree, child);
            let shift = tree.forget_before(self.at, if keeps_any { Some(&mut keeps) } else { None });
            (self.at, self.pending) = (self.at - shift, self.pending.iter().map(|id| id - shift).collect());
            (self.open, self.covered, self.clear_to) = (tree[self.at].parent, Covered::default(), TOP);
            evaluator.memory.clear(tree);
        }
    }

    /// Says whether a head selects `node`, and enters it if it is an element.
    #[inline(always)]
    fn advance(&mut self, stream: &Descent, node: Id, evaluator: &mut Evaluator<'_, '_>) -> bool {
        let (heads, kind, mut found) = (&stream.heads, evaluator.document.tree[node].kind, false);
        let (is_element, is_in_tag) = (
            matches!(kind, NodeKind::Root | NodeKind::Element),
            matches!(kind, NodeKind::Attribute | NodeKind::Declaration),
        );
        self.passed_on.clear();
        if kind == NodeKind::Root {
            found = heads.iter().any(Vec::is_empty);
            self.passed_on.extend((0..).zip(heads).filter(|(_, head)| !head.is_empty()).map(|(head, _)| (head, 0)));
        }
        for state in &self.states[self.levels.last().map_or(0, |&(first, _)| first)..] {
            let head = &heads[state.head as usize];
            let (step, is_final) = (&head[state.step as usize], state.step as usize + 1 == head.len());
            if is_element && step.anywhere {
                self.passed_on.push((state.head, state.step));
            }
            if is_in_tag == (step.axis == Axis::Attribute)
                && passes(&step.test, step.axis, node, &mut evaluator.document.tree)
            {
                // A match from before the blocks asked for is not worth reading on for.
                let is_moot = is_final
                    && self.only.is_none()
                    && !step.is_positional
                    && stream.filters.len() + stream.tail.len() == 0
                    && node < evaluator.document.tree.asked.start;
                if step.predicates.is_empty()
                    || !is_moot
                        && selects(step, &mut self.counters[state.counters..][..step.predicates.len()], node, evaluator)
                {
                    found |= is_final;
                    self.passed_on.extend((!is_final).then_some((state.head, state.step + 1)));
                }
            }
        }
        if is_element {
            self.open = node;
            self.levels.push((self.states.len(), self.counters.len()));
            if self.passed_on.len() > 1 {
                self.passed_on.sort_unstable();
                self.passed_on.dedup();
            }
            for &(head, step) in &self.passed_on {
                self.states.push(State { head, step, counters: self.counters.len() });
                self.counters.resize(
                    self.counters.len() + heads[head as usize][step as usize].predicates.len(),
                    Counter::default(),
                );
            }
        }
        found
    }
}

/// Whether `node` passes as many of the step's predicates as there are `counters`, which hold its earlier siblings.
fn selects(step: &Step, counters: &mut [Counter], node: Id, evaluator: &mut Evaluator<'_, '_>) -> bool {
    step.predicates[..counters.len()].iter().enumerate().all(|(index, predicate)| {
        counters[index].seen += 1;
        let Counter { seen, total } = counters[index];
        // For `[last()]` one more sibling settles it, so the look ahead is short.
        if let Expression::Call(Function::Last, _) = predicate {
            return later_siblings(step, &counters[..index], node, 1, evaluator) == 0;
        }
        if step.uses_last && total.is_none() && predicate.calls(Function::Last) {
            counters[index].total = Some(seen + later_siblings(step, &counters[..index], node, u64::MAX, evaluator));
        }
        evaluator.holds(predicate, Focus { node, position: seen, last: counters[index].total.unwrap_or(0) })
    })
}

/// How many siblings after `node`, up to `most`, pass the predicates that have `counters`.
fn later_siblings(
    step: &Step,
    counters: &[Counter],
    mut node: Id,
    most: u64,
    evaluator: &mut Evaluator<'_, '_>,
) -> u64 {
    let (mut counters, mut count, parent) = (counters.to_vec(), 0, evaluator.document.tree[node].parent);
    let end = if step.axis == Axis::Attribute { evaluator.document.tree.tag(parent).end } else { UNFINISHED };
    while count < most {
        node = evaluator.document.end(node);
        if node == end || !evaluator.document.holds(parent, node) {
            break;
        }
        count += u64::from(
            passes(&step.test, step.axis, node, &mut evaluator.document.tree)
                && selects(step, &mut counters, node, evaluator),
        );
    }
    count
}
