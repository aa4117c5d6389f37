//! Marks the parts of predicates and fields that are the same for many contexts, so that each is worked out once.

use super::signature::Function;
use super::syntax::{Anchor, Axis, Expression, Origin, Path, Shared, Step};

/// What an expression's value depends on.
#[derive(Clone, PartialEq)]
enum Basis {
    Nothing,
    Anchor(Anchor),
    Context,
}

impl Basis {
    fn with(self, other: Basis) -> Basis {
        use Anchor::{Above, Root};
        match (self, other) {
            (Basis::Nothing, other) | (other, Basis::Nothing) => other,
            (Basis::Anchor(Root), other) | (other, Basis::Anchor(Root)) => other,
            (one, other) if one == other => one,
            (Basis::Anchor(Above(one, None)), Basis::Anchor(Above(other, _)))
            | (Basis::Anchor(Above(other, _)), Basis::Anchor(Above(one, None))) => {
                Basis::Anchor(Above(one.min(other), None))
            }
            _ => Basis::Context,
        }
    }

    fn of_steps(steps: &[Step]) -> Basis {
        let levels = steps.iter().take_while(|step| step.axis == Axis::Parent && !step.anywhere).count();
        match steps.get(levels).filter(|step| !step.anywhere) {
            Some(Step { axis: Axis::Ancestor, test, .. }) if levels == 0 => {
                Basis::Anchor(Anchor::Above(1, Some(test.clone())))
            }
            _ if levels > 0 => Basis::Anchor(Anchor::Above(levels, None)),
            _ => Basis::Context,
        }
    }
}

/// Numbers the places where results are kept.
#[derive(Default)]
pub struct Sharing {
    slots: usize,
}

impl Sharing {
    fn slot(&mut self) -> usize {
        self.slots += 1;
        self.slots
    }

    fn wrap(&mut self, expression: &mut Expression, basis: Basis) {
        if let Basis::Anchor(anchor) = basis {
            let inner = std::mem::replace(expression, Expression::Streamed);
            *expression = Expression::Shared(Box::new(Shared { slot: self.slot(), anchor, inner }));
        }
    }

    /// For an expression that has many contexts.
    pub fn repeated(&mut self, expression: &mut Expression) {
        let basis = self.look_into(expression, true);
        self.wrap(expression, basis);
    }

    /// For an expression that is evaluated once.
    pub fn single(&mut self, expression: &mut Expression) {
        self.look_into(expression, false);
    }

    fn step(&mut self, step: &mut Step) {
        step.slot = self.slot();
        step.predicates.iter_mut().for_each(|predicate| self.repeated(predicate));
    }

    fn look_into(&mut self, expression: &mut Expression, is_repeated: bool) -> Basis {
        let (own, operands) = match expression {
            Expression::Path(Path { origin, steps, .. }) => {
                steps.iter_mut().for_each(|step| self.step(step));
                return match origin {
                    Origin::Root => Basis::Anchor(Anchor::Root),
                    Origin::Context => Basis::of_steps(steps),
                    Origin::Filter(filter) => {
                        self.step(&mut filter.1);
                        self.look_into(&mut filter.0, is_repeated)
                    }
                };
            }
            Expression::Call(Function::Position | Function::Last | Function::Lang, operands) => {
                (Basis::Context, operands)
            }
            Expression::Call(Function::Id, operands) => (Basis::Anchor(Anchor::Root), operands),
            Expression::Call(_, operands) | Expression::Chain(operands, _) | Expression::Union(operands) => {
                (Basis::Nothing, operands)
            }
            Expression::Literal(_) | Expression::Number(_) => return Basis::Nothing,
            Expression::Streamed | Expression::Shared(_) => return Basis::Context,
        };
        let bases: Vec<Basis> = operands.iter_mut().map(|operand| self.look_into(operand, is_repeated)).collect();
        let whole = bases.iter().cloned().fold(own, Basis::with);
        for (operand, basis) in operands.iter_mut().zip(bases).filter(|(_, basis)| is_repeated && *basis != whole) {
            self.wrap(operand, basis);
        }
        whole
    }
}
