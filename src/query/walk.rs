//! Finds the nodes that paths select, in document order, in one pass over the events below a context node.

use std::io::Read;

use super::document::Document;
use super::predicate::{self, Focus};
use super::syntax::{Expression, Path, Step, Test};
use crate::events::Event;

/// A step that is looked for among the children of one element.
#[derive(Clone, Copy)]
struct State {
    path: usize,
    step: usize,
    /// Where the counters of its predicates start.
    counters: usize,
}

/// How many siblings have reached a predicate, and, once known, how many will.
#[derive(Clone, Copy, Default)]
struct Counter {
    seen: u64,
    total: Option<u64>,
}

pub struct Walk {
    /// The event to look at next.
    pub at: u64,
    started: bool,
    /// For each open element, where its states and its counters start.
    levels: Vec<(usize, usize)>,
    states: Vec<State>,
    counters: Vec<Counter>,
    /// The paths and steps that the element at hand passes on to its children.
    passed_on: Vec<(usize, usize)>,
}

pub enum Progress {
    Found(u64),
    Passed,
    Done,
}

fn passes(test: &Test, event: &Event) -> bool {
    match (test, event) {
        (Test::Element(wanted), Event::Start { name }) => wanted.as_ref().is_none_or(|wanted| wanted == name),
        (Test::Attribute(wanted), Event::Attribute { name, .. }) => {
            wanted.as_ref().is_none_or(|wanted| wanted == name) && name != "xmlns" && !name.starts_with("xmlns:")
        }
        (Test::Text, Event::Text(_)) => true,
        _ => false,
    }
}

impl Walk {
    pub fn new(context: u64) -> Self {
        Walk {
            at: context,
            started: false,
            levels: Vec::new(),
            states: Vec::new(),
            counters: Vec::new(),
            passed_on: Vec::new(),
        }
    }

    /// The next node selected.
    pub fn next(&mut self, paths: &[Path], document: &mut Document<impl Read>) -> Option<u64> {
        loop {
            match self.advance(paths, document) {
                Progress::Found(node) => return Some(node),
                Progress::Passed => {}
                Progress::Done => return None,
            }
        }
    }

    /// Looks at one event.
    pub fn advance(&mut self, paths: &[Path], document: &mut Document<impl Read>) -> Progress {
        let node = self.at;
        let (is_start, is_end, is_attribute) = match document.get(node) {
            Some(event) => (
                matches!(event, Event::Start { .. }),
                matches!(event, Event::End { .. }),
                matches!(event, Event::Attribute { .. }),
            ),
            None => return Progress::Done,
        };
        let mut found = false;
        self.passed_on.clear();
        if !std::mem::replace(&mut self.started, true) {
            found = paths.iter().any(Vec::is_empty);
            self.passed_on.extend((0..paths.len()).filter(|&path| !paths[path].is_empty()).map(|path| (path, 0)));
        } else if let Some(&(first_state, first_counter)) = self.levels.last() {
            let only_attributes =
                |path: &Path| path.first().is_none_or(|step| !step.anywhere && matches!(step.test, Test::Attribute(_)));
            // `@id` must not read a whole element to learn that it has no such attribute.
            if !is_attribute && paths.iter().all(only_attributes) {
                return Progress::Done;
            }
            if is_end {
                self.levels.pop();
                self.states.truncate(first_state);
                self.counters.truncate(first_counter);
            }
            for state in self.states.get(first_state..).unwrap_or_default() {
                let step = &paths[state.path][state.step];
                self.passed_on.extend((is_start && step.anywhere).then_some((state.path, state.step)));
                if selects(step, step.predicates.len(), &mut self.counters[state.counters..], node, document) {
                    let is_final = state.step + 1 == paths[state.path].len();
                    found |= is_final;
                    self.passed_on.extend((!is_final).then_some((state.path, state.step + 1)));
                }
            }
        } else {
            return Progress::Done;
        }
        if is_start {
            self.levels.push((self.states.len(), self.counters.len()));
            self.passed_on.sort_unstable();
            self.passed_on.dedup();
            for &(path, step) in &self.passed_on {
                self.states.push(State { path, step, counters: self.counters.len() });
                self.counters.resize(self.counters.len() + paths[path][step].predicates.len(), Counter::default());
            }
        }
        self.at += 1;
        if found { Progress::Found(node) } else { Progress::Passed }
    }
}

/// Whether `node` passes the step's test and its first `count` predicates. Its earlier siblings are in `counters`.
fn selects(step: &Step, count: usize, counters: &mut [Counter], node: u64, document: &mut Document<impl Read>) -> bool {
    document.get(node).is_some_and(|event| passes(&step.test, event))
        && step.predicates[..count].iter().enumerate().all(|(index, predicate)| {
            counters[index].seen += 1;
            let Counter { seen, total } = counters[index];
            // For `[last()]` one more sibling settles it, so the look ahead is short.
            if matches!(predicate, Expression::Last) {
                return later_siblings(step, &counters[..index], node, 1, document) == 0;
            }
            if total.is_none() && predicate.uses_last() {
                counters[index].total = Some(seen + later_siblings(step, &counters[..index], node, u64::MAX, document));
            }
            predicate::holds(
                predicate,
                Focus { node, position: seen, last: counters[index].total.unwrap_or(0) },
                document,
            )
        })
}

/// How many siblings after `node`, up to `most`, pass the predicates that have `counters`.
fn later_siblings(
    step: &Step,
    counters: &[Counter],
    mut node: u64,
    most: u64,
    document: &mut Document<impl Read>,
) -> u64 {
    let (mut counters, mut count) = (counters.to_vec(), 0);
    while count < most {
        node = document.visit(node, |_| {});
        match document.get(node) {
            None | Some(Event::End { .. }) => break,
            Some(event) if matches!(step.test, Test::Attribute(_)) && !matches!(event, Event::Attribute { .. }) => {
                break;
            }
            Some(_) => count += u64::from(selects(step, counters.len(), &mut counters, node, document)),
        }
    }
    count
}
