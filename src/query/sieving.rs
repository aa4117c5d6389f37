//! Makes a sieve of a query's predicates, where the query cannot tell whether all else is left out.

use std::sync::Arc;

use super::descent::Descent;
use super::needs::pattern;
use super::signature::Function;
use super::strings::{self, Regexes};
use super::syntax::{Axis, Expression, Operator, Origin, Path, Step, Test as NodeTest};
use crate::events::names::Names;
use crate::xml::meaning::number;
use crate::xml::pattern::Pattern;
use crate::xml::sieve::{Bits, Check, Clue, Condition, Sieve, Test};

/// Where a node lies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// It may hold the candidate, and then only its tag is kept.
    Around,
    /// At least so many levels inside the candidate.
    Inside(usize),
}

/// Where a `step` leads, unless that may be to a node that is left out.
fn after(step: &Step, place: Place) -> Option<Place> {
    let place = match (step.axis, place) {
        (_, Place::Around) if step.anywhere => return None,
        (Axis::Attribute, Place::Around) => Place::Inside(0),
        (Axis::Child | Axis::Descendant | Axis::Attribute, Place::Inside(depth)) => Place::Inside(depth + 1),
        (Axis::Own, _) | (Axis::DescendantOrSelf, Place::Inside(_)) => place,
        (Axis::FollowingSibling | Axis::PrecedingSibling, Place::Inside(1..)) => place,
        (Axis::Parent, Place::Inside(depth @ 1..)) => Place::Inside(depth - 1),
        (axis, _) if axis.is_upward() => Place::Around,
        _ => return None,
    };
    step.predicates.iter().all(|predicate| stays(predicate, place, false)).then_some(place)
}

fn after_all(steps: &[Step], place: Place) -> Option<Place> {
    steps.iter().try_fold(place, |place, step| after(step, place))
}

/// Where the nodes of an `expression` lie, unless it may look at any that is left out.
fn leads_to(expression: &Expression, place: Place) -> Option<Place> {
    let all_stay = |operands: &[Expression], by_value: bool| {
        operands.iter().all(|operand| stays(operand, place, by_value)).then_some(Place::Inside(0))
    };
    match expression {
        Expression::Path(Path { origin: Origin::Context, steps, .. }) => after_all(steps, place),
        Expression::Path(Path { origin: Origin::Filter(filter), steps, .. }) => {
            after_all(steps, after(&filter.1, leads_to(&filter.0, place)?)?)
        }
        Expression::Path(_) | Expression::Call(Function::Id, _) | Expression::Streamed => None,
        Expression::Union(members) => members.iter().map(|member| leads_to(member, place)).min()?,
        Expression::Call(function, arguments) => all_stay(arguments, function.reads_values()),
        Expression::Chain(operands, operators) => {
            all_stay(operands, !matches!(operators[0], Operator::And | Operator::Or))
        }
        Expression::Shared(shared) => leads_to(&shared.inner, place),
        Expression::Literal(_) | Expression::Number(_) => Some(Place::Inside(0)),
    }
}

/// Whether an `expression` gives the same with only the candidates at hand. `by_value` is whether its nodes' text counts.
fn stays(expression: &Expression, place: Place, by_value: bool) -> bool {
    leads_to(expression, place).is_some_and(|place| !by_value || place != Place::Around)
}

/// Whether the query may be evaluated on the elements that the step at this `index` of a `head` selects, and no others.
fn can_select(head: &[Step], index: usize, stream: &Descent, fields: &[Expression]) -> bool {
    let (before, own) = (&head[..index], &head[index]);
    let tells_by_tags =
        |step: &Step| !step.is_positional && step.predicates.iter().all(|own| stays(own, Place::Around, false));
    let matches = || {
        let last = after_all(&head[index + 1..], Place::Inside(0))?;
        after_all(&stream.tail, last).filter(|_| stream.filters.iter().all(|filter| stays(filter, last, false)))
    };
    own.axis == Axis::Child
        && own.test.is_of_names()
        && before.iter().all(tells_by_tags)
        && own.predicates.iter().all(|predicate| stays(predicate, Place::Inside(0), false))
        && matches().is_some_and(|place| fields.iter().all(|field| stays(field, place, true)))
}

fn literal(expression: &Expression) -> Option<&str> {
    if let Expression::Literal(text) = expression { Some(text) } else { None }
}

fn constant(expression: &Expression) -> Option<f64> {
    match expression {
        Expression::Literal(text) => Some(number(text.as_bytes())),
        &Expression::Number(number) => Some(number),
        Expression::Chain(operands, operators) if operators[..] == [Operator::Times] => {
            Some(constant(&operands[0])? * constant(&operands[1])?)
        }
        _ => None,
    }
}

/// What a value must be like to stand in this relation to `other`.
fn compared(operator: Operator, other: &Expression) -> Option<Check> {
    Some(match (operator, literal(other), constant(other)?) {
        (Operator::Equal, Some(text), _) => Check::Equal(text.into()),
        (Operator::Equal, _, number) => Check::Between(number..=number),
        (Operator::Less, _, number) => Check::Between(f64::NEG_INFINITY..=number.next_down()),
        (Operator::AtMost, _, number) => Check::Between(f64::NEG_INFINITY..=number),
        (Operator::Greater, _, number) => Check::Between(number.next_up()..=f64::INFINITY),
        (Operator::AtLeast, _, number) => Check::Between(number..=f64::INFINITY),
        _ => return None,
    })
}

fn of_text(passes: impl Fn(&str) -> bool + Send + Sync + 'static) -> Check {
    Check::Other(Arc::new(move |value| passes(&String::from_utf8_lossy(value))))
}

/// The path whose first node must pass a check, for the string of `subject` to pass this `check`.
fn of_string(subject: &Expression, check: Check) -> Option<(&Path, Check)> {
    match subject {
        // With no node, the string is empty.
        Expression::Path(path) => (!check.passes(b"")).then_some((path, check)),
        Expression::Call(Function::String, arguments) => of_string(&arguments[0], check),
        Expression::Call(function, arguments) => {
            let map = strings::mapping(*function)?;
            of_string(&arguments[0], of_text(move |text| check.passes(map(text).as_bytes())))
        }
        _ => None,
    }
}

/// The two sides of a comparison, each way round.
fn sides(predicate: &Expression) -> impl Iterator<Item = (&Expression, Operator, &Expression)> {
    let comparison = match predicate {
        Expression::Chain(operands, operators) if operators.len() == 1 => {
            Some((&operands[0], operators[0], &operands[1]))
        }
        _ => None,
    };
    comparison
        .into_iter()
        .flat_map(|(left, operator, right)| [(left, operator, right), (right, operator.mirrored(), left)])
}

/// A path, and a check that one of its nodes must pass for the `predicate` to hold.
fn demand(predicate: &Expression) -> Option<(&Path, Check)> {
    match predicate {
        Expression::Path(path) => Some((path, Check::Exists)),
        Expression::Call(function, arguments) => {
            let wanted = literal(arguments.get(1)?)?.to_owned();
            let check = match function {
                Function::StartsWith => Check::StartsWith(wanted.into()),
                Function::EndsWith => of_text(move |text| text.ends_with(&wanted)),
                Function::Contains => of_text(move |text| text.contains(&wanted)),
                Function::Matches => {
                    let flags = arguments.get(2).map_or(Some(""), literal)?;
                    let regex = Regexes::default().get(&wanted, flags).ok()?.clone();
                    of_text(move |text| regex.is_match(text))
                }
                _ => return None,
            };
            of_string(&arguments[0], check)
        }
        _ => sides(predicate).find_map(|(subject, operator, other)| match (subject, compared(operator, other)?) {
            (Expression::Path(path), check) => Some((path, check)),
            (_, check) => of_string(subject, check),
        }),
    }
}

/// The name that a `predicate` demands of its context.
fn demanded_name(predicate: &Expression) -> Option<Pattern> {
    sides(predicate).find_map(|(subject, operator, other)| {
        let (Expression::Call(function, arguments), Operator::Equal) = (subject, operator) else { return None };
        let [Expression::Path(Path { origin: Origin::Context, steps, .. })] = &arguments[..] else { return None };
        match (function, literal(other).filter(|_| steps.is_empty())?) {
            (Function::Name, name) => Some(Pattern::Whole(name.into())),
            (Function::LocalName, name) => Some(Pattern::Local(name.into())),
            _ => None,
        }
    })
}

/// All that must hold for a `predicate` to.
fn conjuncts(predicate: &Expression) -> Vec<&Expression> {
    match predicate {
        Expression::Chain(operands, operators) if operators[0] == Operator::And => {
            operands.iter().flat_map(conjuncts).collect()
        }
        Expression::Call(Function::Boolean, arguments) => conjuncts(&arguments[0]),
        _ => vec![predicate],
    }
}

struct Maker<'a> {
    names: &'a Names,
    clues: Vec<Clue>,
    is_choosy: bool,
}

impl Maker<'_> {
    fn add(&mut self, clue: Clue) -> Condition {
        let taken: usize = self.clues.iter().chain([&clue]).map(|clue| clue.tests.len().max(1)).sum();
        if taken > Bits::BITS as usize {
            return Condition::ALWAYS;
        }
        self.clues.push(clue);
        Condition::Clue(self.clues.len() - 1)
    }

    /// The test of an element that these last `steps` from it come to, if they stay with it.
    fn test(&self, steps: &[Step], check: Check) -> Option<Vec<Test>> {
        match steps {
            [step] if step.anywhere => None,
            [Step { axis: Axis::Attribute, test, .. }] => {
                Some(vec![Test { attribute: Some(pattern(test, self.names)), check }])
            }
            [] | [Step { axis: Axis::Child, test: NodeTest::Text, .. }] => match check {
                Check::Exists => Some(Vec::new()),
                _ => Some(vec![Test { attribute: None, check }]),
            },
            _ => None,
        }
    }

    /// The clue for an element that a `step` from a `parent` selects with these `predicates`, and what else they demand.
    fn element(
        &mut self,
        step: &Step,
        predicates: &[Expression],
        parent: Pattern,
        is_own: bool,
    ) -> (Clue, Vec<Condition>) {
        let all = Vec::from_iter(predicates.iter().flat_map(conjuncts));
        let element = all.iter().find_map(|own| demanded_name(own)).unwrap_or_else(|| pattern(&step.test, self.names));
        let bare =
            Clue { element, parent: if step.anywhere { Pattern::Any } else { parent }, is_own, tests: Vec::new() };
        let (mut clue, mut others) = (bare.clone(), Vec::new());
        for predicate in all.into_iter().filter(|own| demanded_name(own).is_none()) {
            let own = demand(predicate).filter(|(path, _)| matches!(path.origin, Origin::Context));
            match own.and_then(|(path, check)| self.test(&path.steps, check)) {
                Some(tests) => clue.tests.extend(tests),
                None => others.push(self.condition(predicate, &bare)),
            }
        }
        (clue, others)
    }

    /// What must be found for a `predicate` to hold of an element that is like the `context`.
    fn condition(&mut self, predicate: &Expression, context: &Clue) -> Condition {
        if let Expression::Chain(operands, operators) = predicate
            && matches!(operators[0], Operator::And | Operator::Or)
        {
            let each = operands.iter().map(|operand| self.condition(operand, context)).collect();
            return if operators[0] == Operator::And { Condition::All(each) } else { Condition::Any(each) };
        }
        if let Some(element) = demanded_name(predicate) {
            return self.add(Clue { element, ..context.clone() });
        }
        let Some((Path { origin: Origin::Context, steps, .. }, check)) = demand(predicate) else {
            return Condition::ALWAYS;
        };
        let (elements, last) =
            steps.split_at(steps.iter().take_while(|step| step.axis == Axis::Child && step.test.is_of_names()).count());
        let (mut clue, mut all) = (context.clone(), Vec::new());
        for step in elements {
            let (next, others) = self.element(step, &step.predicates, clue.element.clone(), false);
            let before = std::mem::replace(&mut clue, next);
            all.extend(others);
            all.extend((!before.tests.is_empty()).then(|| self.add(before)));
        }
        clue.tests.extend(self.test(last, check).unwrap_or_default());
        all.push(self.add(clue));
        Condition::All(all)
    }

    /// For the elements that the step at this `index` of a `head` selects.
    fn candidates(&mut self, head: &[Step], index: usize) -> Condition {
        let step = &head[index];
        // A position counts the elements that the predicates before it have let through, so those must all stay.
        let leading = step.predicates.iter().take_while(|predicate| !predicate.is_positional()).count();
        let parent = head[..index].last().map_or(Pattern::Any, |before| pattern(&before.test, self.names));
        let before = self.clues.len();
        let (clue, mut all) = self.element(step, &step.predicates[..leading], parent, true);
        self.is_choosy |=
            !clue.tests.is_empty() || clue.element != pattern(&step.test, self.names) || self.clues.len() > before;
        all.push(self.add(clue));
        Condition::All(all)
    }
}

/// The sieve for a `stream` with these `fields`, if it can have one.
pub fn sieve(stream: &Descent, fields: &[Expression], names: &Names) -> Option<Sieve> {
    let (mut maker, mut any) = (Maker { names, clues: Vec::new(), is_choosy: false }, Vec::new());
    for head in &stream.heads {
        // The innermost step that asks for one value is likely to let the least through.
        let rank = |&index: &usize| {
            let mut trial = Maker { names, clues: Vec::new(), is_choosy: false };
            trial.candidates(head, index);
            let checks = || trial.clues.iter().flat_map(|clue| &clue.tests).map(|test| &test.check);
            let is_exact = |check: &Check| match check {
                Check::Between(range) => range.start() == range.end(),
                other => matches!(other, Check::Equal(_)),
            };
            (
                checks().any(is_exact),
                checks().next().is_some(),
                trial.clues.iter().all(|clue| clue.element != Pattern::Any),
            )
        };
        let index = (0..head.len()).filter(|&index| can_select(head, index, stream, fields)).max_by_key(rank)?;
        any.push(maker.candidates(head, index));
    }
    let sieve = Sieve { clues: maker.clues, condition: Condition::Any(any), is_choosy: maker.is_choosy };
    let takes_all =
        sieve.selects(sieve.clues_where(|clue| clue.element == Pattern::Any && clue.tests.is_empty() && clue.is_own));
    (!takes_all).then_some(sieve)
}
