//! Container expressions: which container a value goes to, by its path.
//!
//! All expressions run as one automaton. Its states are made as paths turn up and then remembered, so that a hundred
//! expressions cost about what one does.

mod parse;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::error::Result;
use crate::mode::xmill::value::{Codec, ValueCodec};
use parse::Pattern;

/// Past so many labels matched by `#`, or so many ways to match, paths share containers.
const MOST_LABELS: usize = 16;
const MOST_THREADS: usize = 4096;
/// Past so many states, a new path matches no expression.
const MOST_STATES: usize = 1 << 13;

#[derive(Clone)]
enum Node {
    /// Takes a label, or with `None` any, and goes on to the next node.
    Take {
        label: Option<Box<[u8]>>,
        attribute_only: bool,
        splits: bool,
        next: usize,
    },
    Fork(Vec<usize>),
    Accept(usize),
}

#[derive(Clone)]
pub struct Rule {
    pub path: String,
    pub codec: Option<Codec>,
}

/// The user's expressions, in order.
#[derive(Clone, Default)]
pub struct Expressions {
    pub rules: Vec<Rule>,
    nodes: Vec<Node>,
    starts: Vec<usize>,
}

impl Expressions {
    pub fn add(&mut self, text: &str, custom: &[Arc<dyn ValueCodec>]) -> Result<()> {
        let expression = parse::parse(text, custom)?;
        let accept = self.push(Node::Accept(self.rules.len()));
        let start = self.compile(&expression.pattern, accept);
        self.starts.push(start);
        self.rules.push(Rule { path: expression.path, codec: expression.codec });
        Ok(())
    }

    fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The node from which `pattern` leads to `next`.
    fn compile(&mut self, pattern: &Pattern, next: usize) -> usize {
        let node = match *pattern {
            Pattern::Label(ref label) => {
                Node::Take { label: Some(label.as_bytes().into()), attribute_only: false, splits: false, next }
            }
            Pattern::Any { attribute_only, splits } => Node::Take { label: None, attribute_only, splits, next },
            Pattern::Gap => {
                Node::Fork(vec![next, self.repeat(&Pattern::Any { attribute_only: false, splits: false }, next)])
            }
            Pattern::Sequence(ref steps) => return steps.iter().rfold(next, |next, step| self.compile(step, next)),
            Pattern::Either(ref choices) => {
                Node::Fork(choices.iter().map(|choice| self.compile(choice, next)).collect())
            }
            Pattern::Repeated(ref inner) => return self.repeat(inner, next),
        };
        self.push(node)
    }

    fn repeat(&mut self, pattern: &Pattern, next: usize) -> usize {
        let again = self.push(Node::Fork(Vec::new()));
        let first = self.compile(pattern, again);
        self.nodes[again] = Node::Fork(vec![next, first]);
        first
    }
}

/// A node reached, with the labels that `#` has matched on the way.
type Thread = (usize, Vec<u32>);

/// An expression that matches a path, with the labels that its `#` stand for.
pub type Found = (usize, Vec<u32>);

/// The automaton's states for one block. State 0 matches nothing, whatever follows.
pub struct Matcher<'a> {
    expressions: &'a Expressions,
    states: Vec<Vec<Thread>>,
    state_ids: FxHashMap<Vec<Thread>, u32>,
    moves: FxHashMap<(u32, u32), u32>,
    pub labels: Vec<Vec<u8>>,
    label_ids: FxHashMap<Vec<u8>, u32>,
    pub root: u32,
}

impl<'a> Matcher<'a> {
    pub fn new(expressions: &'a Expressions) -> Self {
        let mut matcher = Matcher {
            expressions,
            states: Vec::new(),
            state_ids: FxHashMap::default(),
            moves: FxHashMap::default(),
            labels: Vec::new(),
            label_ids: FxHashMap::default(),
            root: 0,
        };
        matcher.settle(Vec::new());
        matcher.root = matcher.settle(expressions.starts.iter().map(|&start| (start, Vec::new())).collect());
        matcher
    }

    /// Follows every fork, keeps the first thread at each node, and names the result.
    fn settle(&mut self, mut pending: Vec<Thread>) -> u32 {
        let (mut threads, mut reached) = (Vec::new(), vec![false; self.expressions.nodes.len()]);
        pending.reverse();
        while let Some((node, labels)) = pending.pop() {
            match &self.expressions.nodes[node] {
                _ if std::mem::replace(&mut reached[node], true) => {}
                Node::Fork(ways) => pending.extend(ways.iter().rev().map(|&way| (way, labels.clone()))),
                _ => threads.push((node, labels)),
            }
        }
        threads.truncate(MOST_THREADS);
        if let Some(&known) = self.state_ids.get(&threads) {
            return known;
        }
        if self.states.len() * (1 + threads.len() / 16) >= MOST_STATES {
            return 0;
        }
        self.state_ids.insert(threads.clone(), self.states.len() as u32);
        self.states.push(threads);
        self.states.len() as u32 - 1
    }

    /// The state after `label`, which starts with `@` for an attribute.
    pub fn step(&mut self, state: u32, label: &[u8]) -> u32 {
        if state == 0 {
            return 0;
        }
        let id = *self.label_ids.entry(label.to_vec()).or_insert_with(|| {
            self.labels.push(label.to_vec());
            self.labels.len() as u32 - 1
        });
        if let Some(&known) = self.moves.get(&(state, id)) {
            return known;
        }
        let advance = |(node, labels): &Thread| match &self.expressions.nodes[*node] {
            Node::Take { label: wanted, attribute_only, splits, next }
                if wanted.as_deref().is_none_or(|wanted| wanted == label)
                    && (!attribute_only || label.starts_with(b"@")) =>
            {
                Some((*next, labels.iter().copied().chain(splits.then_some(id)).take(MOST_LABELS).collect()))
            }
            _ => None,
        };
        let next = self.settle(self.states[state as usize].iter().filter_map(advance).collect());
        self.moves.insert((state, id), next);
        next
    }

    /// The expressions that match the path to `state`, in the user's order.
    pub fn found(&self, state: u32) -> Vec<Found> {
        let accepted = |(node, labels): &Thread| match self.expressions.nodes[*node] {
            Node::Accept(rule) => Some((rule, labels.clone())),
            _ => None,
        };
        self.states[state as usize].iter().filter_map(accepted).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The labels that `#` stands for, if `expression` matches `path`.
    fn matched(expression: &str, path: &str) -> Option<String> {
        let mut expressions = Expressions::default();
        expressions.add(expression, &[]).unwrap();
        let mut matcher = Matcher::new(&expressions);
        let state = path.split('/').fold(matcher.root, |state, label| matcher.step(state, label.as_bytes()));
        let (_, labels) = matcher.found(state).pop()?;
        Some(
            labels
                .iter()
                .map(|&label| String::from_utf8_lossy(&matcher.labels[label as usize]))
                .collect::<Vec<_>>()
                .join(" "),
        )
    }

    #[test]
    fn expressions_match_as_in_xmills_paper() {
        for (expression, path, expected) in [
            ("//Name", "Doc/Person/Name", Some("")),
            ("//Person/Title", "Doc/Book/Title", None),
            ("/Doc/*/Title", "Doc/Book/Title", Some("")),
            ("/Title", "Doc/Title", None),
            ("//", "Doc/Book/@lang", Some("")),
            ("//#", "Doc/Book/Title/@lang", Some("@lang")),
            ("//Person/#", "Doc/Person/Child", Some("Child")),
            ("//(Name|Child)", "Doc/Person/Child", Some("")),
            ("(#)+", "Doc/Book/Title", Some("Doc Book Title")),
            ("/Doc//@*", "Doc/Book/Title", None),
            ("/(a/b)+/c", "a/b/a/b/c", Some("")),
            ("/(a/b)+/c", "c", None),
        ] {
            assert_eq!(matched(expression, path).as_deref(), expected, "{expression} on {path}");
        }
    }
}
