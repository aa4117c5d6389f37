//! Finds the nodes that a path selects from one context node.

use std::sync::Arc;

use super::evaluate::{Evaluator, Focus};
use super::stream::Walk;
use super::syntax::{Axis, Expression, Origin, Path, Step, Test};
use crate::events::tree::{Id, Kind, ROOT, Tree};
use crate::events::warnings::{self, shown};

/// Takes a node, and says whether to go on. Whatever calls it says whether it always did.
pub type Visit<'v, E> = &'v mut dyn FnMut(&mut E, Id) -> bool;

#[inline(always)]
pub fn passes(test: &Test, axis: Axis, id: Id, tree: &mut Tree) -> bool {
    let (node, named) = (tree[id], if axis == Axis::Attribute { Kind::Attribute } else { Kind::Element });
    match test {
        Test::Name(name) => node.name == *name && node.kind == named,
        Test::Any => node.kind == named,
        Test::Prefix(prefix) => node.kind == named && tree.names[node.name].prefix == *prefix,
        Test::Spaced(namespace, local) => {
            node.kind == named
                && local.is_none_or(|local| tree.names[node.name].local == local)
                && is_in(namespace, id, tree)
        }
        Test::Node => node.kind != Kind::Declaration,
        Test::Text => node.kind == Kind::Text,
        Test::Comment => node.kind == Kind::Comment,
        Test::Instruction(target) => node.kind == Kind::Instruction && target.is_none_or(|target| target == node.name),
    }
}

fn is_in(namespace: &str, id: Id, tree: &mut Tree) -> bool {
    tree.namespace(id).map(|own| own == namespace.as_bytes()).unwrap_or_else(|| {
        let name = shown(tree.name(id));
        tree.warnings.add(warnings::Kind::Prefix, || {
            format!("nothing declares the prefix of `{name}`; without --ns for it, it matches as written")
        });
        false
    })
}

/// Whether no later node can pass, since one of the `predicates` is a position that has been reached.
pub fn is_spent(predicates: &[Expression], positions: &[u64]) -> bool {
    predicates
        .iter()
        .zip(positions)
        .any(|(predicate, &seen)| matches!(predicate, &Expression::Number(wanted) if seen as f64 >= wanted))
}

fn in_order(mut nodes: Vec<Id>) -> Vec<Id> {
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

impl Evaluator<'_, '_> {
    /// Visits the nodes of `expression` in document order.
    pub fn each(&mut self, expression: &Expression, focus: Focus, visit: Visit<'_, Self>) -> bool {
        let nodes: Arc<[Id]> = match expression {
            Expression::Path(Path { origin: Origin::Context, steps, is_ordered: true }) => {
                return self.nested(steps, focus.node, visit);
            }
            Expression::Path(path @ Path { origin: Origin::Root, .. }) => {
                let address = std::ptr::from_ref(path).addr();
                let nodes = self
                    .memory
                    .nodes
                    .get(&address)
                    .cloned()
                    .unwrap_or_else(|| self.follow(vec![ROOT], &path.steps).into());
                Arc::clone(self.memory.nodes.entry(address).or_insert(nodes))
            }
            Expression::Path(Path { origin: Origin::Context, steps, .. }) => {
                self.follow(vec![focus.node], steps).into()
            }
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
                let (Some(stream), mut walk) = (self.stream, Walk::default()) else { return true };
                while let Some(id) = walk.next(stream, self) {
                    if !visit(self, id) {
                        return false;
                    }
                }
                return true;
            }
            Expression::Literal(_) | Expression::Number(_) | Expression::Chain(..) => return true,
        };
        nodes.iter().all(|&id| visit(self, id))
    }

    #[inline]
    pub fn first(&mut self, expression: &Expression, focus: Focus) -> Option<Id> {
        let mut first = None;
        self.each(expression, focus, &mut |_, id| first.replace(id).is_some());
        first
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
    pub fn follow(&mut self, mut nodes: Vec<Id>, steps: &[Step]) -> Vec<Id> {
        for step in steps {
            let is_scan = step.anywhere && step.is_downward() && !step.is_positional;
            if step.anywhere && !is_scan {
                nodes = self.follow(nodes, &[Step::new(Axis::DescendantOrSelf, Test::Node, Vec::new())]);
            }
            self.drop_covered(&mut nodes, step, is_scan);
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
    fn drop_covered(&mut self, nodes: &mut Vec<Id>, step: &Step, is_scan: bool) {
        let (mut parents, mut end) = (rustc_hash::FxHashSet::default(), 0);
        let mut is_first_child =
            |&id: &Id, tree: &Tree| id != ROOT && !tree[id].is_in_tag() && parents.insert(tree[id].parent);
        match step.axis {
            _ if step.is_positional => {}
            _ if is_scan => nodes.retain(|&id| id >= end && std::mem::replace(&mut end, self.document.end(id)) <= id),
            Axis::Following => {
                *nodes = nodes.iter().copied().min_by_key(|&id| self.document.end(id)).into_iter().collect()
            }
            Axis::Preceding => *nodes = nodes.pop().into_iter().collect(),
            Axis::FollowingSibling => nodes.retain(|id| is_first_child(id, &self.document.tree)),
            Axis::PrecedingSibling => {
                *nodes = nodes.iter().copied().rev().filter(|id| is_first_child(id, &self.document.tree)).collect()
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

    /// Visits what `step` selects, in the order of its axis. A scan takes it from all inside the context too.
    fn step(&mut self, step: &Step, is_scan: bool, context: Id, visit: Visit<'_, Self>) -> bool {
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
    pub fn along(&mut self, step: &Step, is_scan: bool, context: Id, visit: Visit<'_, Self>) -> bool {
        let (axis, node) = (step.axis, self.document.tree[context]);
        let mut offer = |evaluator: &mut Self, id: Id| {
            !passes(&step.test, axis, id, &mut evaluator.document.tree) || visit(evaluator, id)
        };
        if matches!(axis, Axis::Own | Axis::DescendantOrSelf | Axis::AncestorOrSelf) && !offer(self, context) {
            return false;
        }
        let has_siblings = context != ROOT && !node.is_in_tag();
        // What is looked through, from where, and whether what lies inside a node is passed over.
        let (outer, mut id, skips) = match axis {
            _ if is_scan => (context, context + 1, false),
            Axis::Attribute => return self.document.tree.tag(context).all(|id| offer(self, id)),
            Axis::Child => (context, context + 1, true),
            Axis::Descendant | Axis::DescendantOrSelf => (context, context + 1, false),
            Axis::FollowingSibling if has_siblings => (node.parent, self.document.end(context), true),
            Axis::Following => (ROOT, self.document.end(context), false),
            Axis::Own | Axis::FollowingSibling => return true,
            Axis::Parent => return context == ROOT || offer(self, node.parent),
            Axis::Ancestor | Axis::AncestorOrSelf | Axis::Preceding | Axis::PrecedingSibling => {
                let mut id = context;
                while let Some(before) = back(axis, id, context, &self.document.tree) {
                    id = before;
                    if !offer(self, id) {
                        return false;
                    }
                }
                return true;
            }
        };
        while self.document.holds(outer, id) {
            if self.document.tree[id].is_in_tag() == (axis == Axis::Attribute) && !offer(self, id) {
                return false;
            }
            id = if skips { self.document.end(id) } else { id + 1 };
        }
        true
    }
}

/// The node that follows `id` on a reverse axis of `context`.
fn back(axis: Axis, id: Id, context: Id, tree: &Tree) -> Option<Id> {
    let parent = (id != ROOT).then_some(tree[id].parent)?;
    match axis {
        Axis::Preceding => (1..id).rev().find(|&before| !tree[before].is_in_tag() && tree[before].end <= context),
        Axis::PrecedingSibling if id - 1 == parent => None,
        Axis::PrecedingSibling => tree
            .upwards(id - 1)
            .find(|&before| tree[before].parent == parent)
            .filter(|&before| !tree[before].is_in_tag()),
        _ => Some(parent),
    }
}
