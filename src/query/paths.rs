//! Finds the nodes that a path selects from one context node.

use std::sync::Arc;

use super::descent::Descent;
use super::evaluate::{Evaluator, Focus};
use super::node_test::passes;
use super::syntax::{Axis, Expression, Origin, Path, Step, Test, keep_order};
use super::walk::{Covered, Walk, is_spent};
use crate::events::tree::{Id, NodeKind, TOP};

/// Takes a node, and says whether to go on. Whatever calls it says whether it always did.
pub type Visit<'v, E> = &'v mut dyn FnMut(&mut E, Id) -> bool;

fn in_order(mut nodes: Vec<Id>) -> Vec<Id> {
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

impl Evaluator<'_, '_> {
    /// Visits the nodes of `expression` in document order.
    pub fn each(&mut self, expression: &Expression, focus: Focus, visit: Visit<'_, Self>) -> bool {
        let nodes: Arc<[Id]> = match expression {
            Expression::Path(path @ Path { origin: Origin::Context | Origin::Root, .. }) if focus.node == TOP => {
                let mut root = TOP + 1;
                while self.document.holds(TOP, root) {
                    if !self.each_from(path, root, visit) {
                        return false;
                    }
                    root = self.document.end(root);
                }
                return true;
            }
            Expression::Path(path @ Path { origin: Origin::Context, .. }) => {
                return self.each_from(path, focus.node, visit);
            }
            Expression::Path(path @ Path { origin: Origin::Root, .. }) => {
                return self.each_from(path, self.document.tree.root_of(focus.node), visit);
            }
            Expression::Shared(shared) => match self.known(shared, focus).nodes.clone() {
                Some(nodes) => nodes,
                None => {
                    let nodes = self.all(&shared.inner, focus).into();
                    Arc::clone(self.known(shared, focus).nodes.insert(nodes))
                }
            },
            Expression::Path(Path { origin: Origin::Filter(filter), steps, .. }) => {
                let all = self.all(&filter.0, focus);
                let passed = self.filter(all, &filter.1.predicates);
                self.follow(passed, steps).into()
            }
            Expression::Union(members) => {
                in_order(members.iter().flat_map(|member| self.all(member, focus)).collect()).into()
            }
            Expression::Call(_, arguments) => in_order(self.identified(&arguments[0], focus)).into(),
            Expression::Streamed => {
                return self.stream.is_none_or(|descent| self.walk(descent, Walk::of_all(), visit));
            }
            Expression::Literal(_) | Expression::Number(_) | Expression::Chain(..) => return true,
        };
        nodes.iter().all(|&id| visit(self, id))
    }

    fn walk(&mut self, descent: &Descent, mut walk: Walk, visit: Visit<'_, Self>) -> bool {
        while let Some(id) = walk.next(descent, self) {
            if !visit(self, id) {
                return false;
            }
        }
        true
    }

    #[inline]
    fn each_from(&mut self, path: &Path, start: Id, visit: Visit<'_, Self>) -> bool {
        if path.is_ordered {
            return self.nested(&path.steps, start, visit);
        }
        // A walk reads no further than its visitor goes, as to a field in a file's header.
        if self.document.tree[start].kind == NodeKind::Root && path.steps.iter().all(Step::is_downward) {
            let descent = Descent { heads: vec![path.steps.clone()], ..Descent::default() };
            return self.walk(&descent, Walk::of_document(start), visit);
        }
        let (mut nodes, mut steps) = (vec![start], &path.steps[..]);
        // So do nested loops, from what turns out to be the only ancestor of its name.
        while let ([only], [first, rest @ ..]) = (&nodes[..], steps) {
            if keep_order(steps) {
                return self.nested(steps, *only, visit);
            }
            (nodes, steps) = (self.follow(nodes, std::slice::from_ref(first)), rest);
        }
        self.follow(nodes, steps).into_iter().all(|id| visit(self, id))
    }

    #[inline]
    pub fn first(&mut self, expression: &Expression, focus: Focus) -> Option<Id> {
        if let Expression::Shared(shared) = expression {
            let known = self.known(shared, focus).first;
            let first = known.unwrap_or_else(|| self.first(&shared.inner, focus));
            return *self.known(shared, focus).first.insert(first);
        }
        let mut first = None;
        self.each(expression, focus, &mut |_, id| first.replace(id).is_some());
        first
    }

    /// Visits the nodes of a table's field: all if it `is_list`, or else the first.
    #[inline]
    pub fn first_or_each(&mut self, expression: &Expression, focus: Focus, is_list: bool, visit: Visit<'_, Self>) {
        if is_list {
            self.each(expression, focus, visit);
        } else if let Some(id) = self.first(expression, focus) {
            visit(self, id);
        }
    }

    pub fn all(&mut self, expression: &Expression, focus: Focus) -> Vec<Id> {
        let mut all = Vec::new();
        self.each(expression, focus, &mut |_, id| {
            all.push(id);
            true
        });
        all
    }

    fn nested(&mut self, steps: &[Step], context: Id, visit: Visit<'_, Self>) -> bool {
        match steps {
            [] => visit(self, context),
            [last] => self.step(last, last.anywhere, context, visit),
            [first, rest @ ..] => {
                self.step(first, false, context, &mut |evaluator, id| evaluator.nested(rest, id, visit))
            }
        }
    }

    /// The nodes that `steps` lead to from any of `nodes`.
    pub fn follow(&mut self, nodes: Vec<Id>, steps: &[Step]) -> Vec<Id> {
        self.follow_further(nodes, steps, &mut Covered::default())
    }

    /// The same, without those that were found when earlier nodes were followed.
    pub fn follow_further(&mut self, mut nodes: Vec<Id>, steps: &[Step], covered: &mut Covered) -> Vec<Id> {
        for step in steps {
            let is_scan = step.anywhere && step.is_downward() && !step.is_positional;
            if step.anywhere && !is_scan {
                nodes = self.follow(nodes, &[Step::new(Axis::DescendantOrSelf, Test::Node, Vec::new())]);
            }
            self.drop_covered(&mut nodes, step, is_scan, covered);
            let mut found = Vec::new();
            for context in nodes {
                self.step(step, is_scan, context, &mut |_, id| {
                    found.push(id);
                    true
                });
                if found.len() > 2 * self.document.tree.nodes.len() {
                    found = in_order(found);
                }
            }
            nodes = in_order(found);
        }
        nodes
    }

    /// Drops the contexts from which `step` finds nothing that it does not find from another. They take quadratic time.
    fn drop_covered(&mut self, nodes: &mut Vec<Id>, step: &Step, is_scan: bool, covered: &mut Covered) {
        let mut end = 0;
        match step.axis {
            _ if step.is_positional => {}
            _ if is_scan => nodes.retain(|&id| id >= end && std::mem::replace(&mut end, self.document.end(id)) <= id),
            axis if axis.is_lateral() => {
                let mut ranked: Vec<(Id, Id, Id)> = nodes
                    .iter()
                    .filter_map(|&id| self.reach_of(axis, id).map(|(outer, rank)| (rank, outer, id)))
                    .collect();
                ranked.sort_unstable();
                ranked.retain(|&(rank, outer, _)| {
                    let known = covered.entry((step.slot, outer)).or_insert(Id::MAX);
                    std::mem::replace(known, rank.min(*known)) > rank
                });
                *nodes = ranked.into_iter().map(|(.., id)| id).collect();
            }
            _ => {}
        }
    }

    fn filter(&mut self, mut nodes: Vec<Id>, predicates: &[Expression]) -> Vec<Id> {
        for predicate in predicates {
            let (mut position, last) = (0, nodes.len() as u64);
            nodes.retain(|&node| {
                position += 1;
                self.holds(predicate, Focus { node, position, last })
            });
        }
        nodes
    }

    /// Whether `node` passes `predicates` that do not use `last()`. `positions` count the nodes that have reached each.
    pub fn counts(&mut self, predicates: &[Expression], positions: &mut [u64], node: Id) -> bool {
        predicates.iter().zip(positions).all(|(predicate, position)| {
            *position += 1;
            self.holds(predicate, Focus { node, position: *position, last: 0 })
        })
    }

    /// Visits what `step` selects, in the order of its axis; but on a lateral one, in document order unless it counts
    /// positions. A scan takes it from all inside the context too.
    fn step(&mut self, step: &Step, is_scan: bool, context: Id, visit: Visit<'_, Self>) -> bool {
        if self.document.is_cancelled() {
            return false;
        }
        if step.axis.is_lateral()
            && let Some(goes_on) = self.rolled(step, context, visit)
        {
            return goes_on;
        }
        if step.predicates.is_empty() {
            return self.along(step, is_scan, context, visit);
        }
        if step.uses_last {
            let mut all = Vec::new();
            self.along(step, is_scan, context, &mut |_, id| {
                all.push(id);
                true
            });
            return self.filter(all, &step.predicates).into_iter().all(|id| visit(self, id));
        }
        let (mut positions, mut goes_on) = (vec![0; step.predicates.len()], true);
        self.along(step, is_scan, context, &mut |evaluator, id| {
            goes_on = !evaluator.counts(&step.predicates, &mut positions, id) || visit(evaluator, id);
            goes_on && !is_spent(&step.predicates, &positions)
        });
        goes_on
    }

    /// Visits the nodes on a step's axis that pass its test.
    fn along(&mut self, step: &Step, is_scan: bool, context: Id, visit: Visit<'_, Self>) -> bool {
        let axis = step.axis;
        if axis.is_lateral() {
            return self.along_laterally(step, context, step.is_positional, visit);
        }
        let mut offer = |evaluator: &mut Self, id: Id| {
            !passes(&step.test, axis, id, &mut evaluator.document.tree) || visit(evaluator, id)
        };
        if matches!(axis, Axis::Own | Axis::DescendantOrSelf | Axis::AncestorOrSelf) && !offer(self, context) {
            return false;
        }
        // Whether what lies inside a node is passed over.
        let skips = match axis {
            _ if is_scan => false,
            Axis::Attribute => return self.document.tree.tag(context).all(|id| offer(self, id)),
            Axis::Child => true,
            Axis::Parent => return offer(self, self.document.tree[context].parent),
            Axis::Ancestor | Axis::AncestorOrSelf => {
                let mut id = context;
                while id != TOP {
                    id = self.document.tree[id].parent;
                    if !offer(self, id) {
                        return false;
                    }
                }
                return true;
            }
            Axis::Descendant | Axis::DescendantOrSelf => false,
            _ => return true,
        };
        let mut id = context + 1;
        while self.document.holds(context, id) {
            if self.document.tree[id].is_in_tag() == (axis == Axis::Attribute) && !offer(self, id) {
                return false;
            }
            id = if skips { self.document.end(id) } else { id + 1 };
        }
        true
    }
}
