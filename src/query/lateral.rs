//! The sibling axes, `following` and `preceding`. Neighbouring contexts find nearly the same nodes on them, so in a long
//! parent or document each node is looked at once, and entered in a roll.

use std::sync::Arc;

use super::evaluate::{Evaluator, Focus};
use super::memory::Roll;
use super::node_test::passes;
use super::paths::Visit;
use super::signature::Function;
use super::syntax::{Axis, Expression, Origin, Path, Step};
use super::values::Values;
use super::walk::is_spent;
use crate::events::tree::{Id, NodeKind, UNFINISHED};

/// Among fewer nodes than this, a roll is not worth keeping.
const FEWEST_ROLLED: Id = 64;

/// Where a step looks from one context: inside `outer`, before the `bound` or from it on.
#[derive(Clone, Copy)]
struct Side {
    outer: Id,
    bound: Id,
}

/// How many of its predicates, from the first, ask for no position.
fn plain_count(step: &Step) -> usize {
    step.predicates.iter().take_while(|predicate| !predicate.is_positional()).count()
}

/// The first step of a path that goes along an axis with no regard to position, and then only down; and the rest.
fn lateral_path(expression: &Expression) -> Option<(&Step, &[Step])> {
    let Expression::Path(Path { origin: Origin::Context, steps, .. }) = expression else { return None };
    let (first, rest) = steps.split_first()?;
    let is_plain = first.axis.is_lateral() && !first.anywhere && !first.is_positional;
    (is_plain && rest.iter().all(Step::is_downward)).then_some((first, rest))
}

impl Evaluator<'_, '_> {
    /// There is none for a context that has no siblings, on their axes.
    fn side(&mut self, axis: Axis, context: Id) -> Option<Side> {
        let node = self.document.tree[context];
        let outer = match axis {
            _ if node.kind == NodeKind::Root => return None,
            Axis::Following | Axis::Preceding => self.document.tree.root_of(context),
            _ if node.is_in_tag() => return None,
            _ => node.parent,
        };
        Some(Side { outer, bound: if axis.is_reverse() { context } else { self.document.end(context) } })
    }

    /// The node that the axis stays in, and a rank. A context finds all that one of a higher rank does.
    pub fn reach_of(&mut self, axis: Axis, context: Id) -> Option<(Id, Id)> {
        let Side { outer, bound } = self.side(axis, context)?;
        Some((outer, if axis.is_reverse() { UNFINISHED - bound } else { bound }))
    }

    fn is_worth_a_roll(&self, step: &Step, Side { outer, bound }: Side) -> bool {
        let tree = &self.document.tree;
        let nodes = if step.axis.is_reverse() { bound - outer } else { tree[outer].end.min(tree.len()) - bound };
        nodes >= FEWEST_ROLLED
    }

    /// Looks at the next node of the roll's stretch, if there is one before `end`.
    fn extend(&mut self, roll: &mut Roll, step: &Step, outer: Id, end: Id) -> bool {
        let id = roll.looked_at.end;
        if id >= end || !self.document.holds(outer, id) {
            return false;
        }
        let is_of_siblings = matches!(step.axis, Axis::FollowingSibling | Axis::PrecedingSibling);
        roll.looked_at.end = if is_of_siblings { self.document.end(id) } else { id + 1 };
        if !self.document.tree[id].is_in_tag()
            && passes(&step.test, step.axis, id, &mut self.document.tree)
            && step.predicates[..plain_count(step)].iter().all(|predicate| self.holds(predicate, Focus::on(id)))
        {
            roll.nodes.push(id);
        }
        true
    }

    /// Calls `work` with a roll that reaches the side's bound, and the place of the bound among its nodes.
    fn with_roll<T>(&mut self, step: &Step, side: Side, work: impl FnOnce(&mut Self, &mut Roll, usize) -> T) -> T {
        let Side { outer, bound } = side;
        let start = if step.axis.is_reverse() { outer + 1 } else { bound };
        let kept = self.memory.rolls.remove(&(step.slot, outer)).filter(|roll| roll.looked_at.start <= start);
        let mut roll = kept.unwrap_or(Roll { looked_at: start..start, ..Roll::default() });
        while self.extend(&mut roll, step, outer, bound) {}
        let place = roll.nodes.partition_point(|&id| id < bound);
        let result = work(self, &mut roll, place);
        self.memory.rolls.insert((step.slot, outer), roll);
        result
    }

    /// Visits the nodes of a roll that lie on the axis: from the context outwards, or else towards it.
    fn unroll(&mut self, step: &Step, side: Side, outwards: bool, visit: Visit<'_, Self>) -> bool {
        self.with_roll(step, side, |evaluator, roll, mut place| {
            if step.axis.is_reverse() {
                let mut offer = |&id: &Id| evaluator.document.tree[id].end > side.bound || visit(evaluator, id);
                let mut before = roll.nodes[..place].iter();
                return if outwards { before.rev().all(offer) } else { before.all(&mut offer) };
            }
            if !outwards {
                while evaluator.extend(roll, step, side.outer, UNFINISHED) {}
                return roll.nodes[place..].iter().rev().all(|&id| visit(evaluator, id));
            }
            loop {
                match roll.nodes.get(place).copied() {
                    Some(id) if !visit(evaluator, id) => return false,
                    Some(_) => place += 1,
                    None if !evaluator.extend(roll, step, side.outer, UNFINISHED) => return true,
                    None => {}
                }
            }
        })
    }

    /// Visits what `step` selects, if a roll is the way to find it.
    pub fn rolled(&mut self, step: &Step, context: Id, visit: Visit<'_, Self>) -> Option<bool> {
        let side = self.side(step.axis, context).filter(|&side| self.is_worth_a_roll(step, side))?;
        let (mut predicates, mut outwards) = (&step.predicates[plain_count(step)..], true);
        let mut wanted = u64::MAX;
        match predicates {
            [] => return Some(self.unroll(step, side, !step.axis.is_reverse(), visit)),
            [Expression::Call(Function::Last, _), rest @ ..] => (predicates, outwards, wanted) = (rest, false, 1),
            _ => {}
        }
        if predicates.iter().any(|predicate| predicate.calls(Function::Last)) {
            return None;
        }
        let (mut positions, mut goes_on) = (vec![0; predicates.len()], true);
        self.unroll(step, side, outwards, &mut |evaluator, id| {
            goes_on = !evaluator.counts(predicates, &mut positions, id) || visit(evaluator, id);
            wanted -= 1;
            goes_on && wanted > 0 && !is_spent(predicates, &positions)
        });
        Some(goes_on)
    }

    /// How many nodes `expression` has, if a roll tells.
    pub fn rolled_count(&mut self, expression: &Expression, context: Id) -> Option<usize> {
        let (step, _) = lateral_path(expression).filter(|(_, rest)| rest.is_empty())?;
        let side = self.side(step.axis, context).filter(|&side| self.is_worth_a_roll(step, side))?;
        Some(self.with_roll(step, side, |evaluator, roll, place| {
            if step.axis.is_reverse() {
                let ancestors = evaluator.document.tree.upwards(context).skip(1);
                return place
                    - ancestors
                        .take_while(|&id| id > side.outer)
                        .filter(|id| roll.nodes.binary_search(id).is_ok())
                        .count();
            }
            while evaluator.extend(roll, step, side.outer, UNFINISHED) {}
            roll.nodes.len() - place
        }))
    }

    /// The values of `expression` for all contexts, and the rank up to which they count for this one, if a roll tells.
    pub fn rolled_values(&mut self, expression: &Expression, context: Id) -> Option<(Arc<Values>, u32)> {
        let (step, rest) = lateral_path(expression)?;
        let side = self.side(step.axis, context).filter(|&side| self.is_worth_a_roll(step, side))?;
        let rank = |bound: Id| if step.axis.is_reverse() { bound } else { UNFINISHED - bound };
        let values = self.with_roll(step, side, |evaluator, roll, _| {
            if roll.values.is_none() {
                while evaluator.extend(roll, step, side.outer, UNFINISHED) {}
                let mut bound_of = |id: Id| if step.axis.is_reverse() { evaluator.document.end(id) } else { id };
                let mut ranked: Vec<(u32, Id)> = roll.nodes.iter().map(|&id| (rank(bound_of(id)), id)).collect();
                ranked.sort_unstable();
                let mut values = Values::default();
                for (rank, id) in ranked {
                    evaluator.follow(vec![id], rest).into_iter().all(|id| evaluator.gather(&mut values, id, rank));
                }
                evaluator.document.tree.query_memory += values.memory;
                roll.values = Some(Arc::new(values));
            }
            roll.values.clone()
        });
        values.zip(Some(rank(side.bound)))
    }

    /// Visits the nodes on one of these axes that pass a step's test: from the context outwards, or in document order.
    pub fn along_laterally(&mut self, step: &Step, context: Id, outwards: bool, visit: Visit<'_, Self>) -> bool {
        let Some(Side { outer, bound }) = self.side(step.axis, context) else { return true };
        let (is_reverse, skips) =
            (step.axis.is_reverse(), matches!(step.axis, Axis::FollowingSibling | Axis::PrecedingSibling));
        let mut offer = |evaluator: &mut Self, id: Id| {
            let node = evaluator.document.tree[id];
            let is_on_axis = !node.is_in_tag() && (!is_reverse || node.end <= bound);
            !(is_on_axis && passes(&step.test, step.axis, id, &mut evaluator.document.tree)) || visit(evaluator, id)
        };
        if is_reverse && outwards {
            let mut id = bound - 1;
            while id > outer {
                let tree = &self.document.tree;
                id = if skips { tree.upwards(id).find(|&id| tree[id].parent == outer).unwrap_or(id) } else { id };
                if !offer(self, id) {
                    return false;
                }
                id -= 1;
            }
            return true;
        }
        let (mut id, end) = if is_reverse { (outer + 1, bound) } else { (bound, UNFINISHED) };
        while id < end && self.document.holds(outer, id) {
            if !offer(self, id) {
                return false;
            }
            id = if skips { self.document.end(id) } else { id + 1 };
        }
        true
    }
}
