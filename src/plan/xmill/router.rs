//! Sends each value to its container: that of the first expression that takes it, or else that of its label.

use rustc_hash::FxHashMap;

use super::expression::{Expressions, Matcher};
use super::gathered::Gathered;
use crate::format::limits::MOST_CONTAINERS;
use crate::mode::xmill::steps::{attribute_path, leaf_path, text_path};
use crate::mode::xmill::value::Codec;
use crate::xml::{Leaf, Span};

/// A container that values may go to. It is made when the first one does.
struct Slot<'e> {
    path: Vec<u8>,
    codec: Option<&'e Codec>,
    container: Option<u32>,
}

/// The slots to try for a value. The last takes anything.
pub type Choices = Box<[u32]>;

pub struct Container<'e> {
    pub path: Vec<u8>,
    /// What the user asked for.
    pub codec: Option<&'e Codec>,
}

pub struct Router<'a, 'e> {
    text: &'a [u8],
    expressions: &'e Expressions,
    pub matcher: Matcher<'e>,
    slots: Vec<Slot<'e>>,
    /// By the number of an expression, if any, and a path.
    slot_ids: FxHashMap<(Option<usize>, Vec<u8>), u32>,
    pub containers: Vec<Container<'e>>,
    pub columns: Vec<Gathered<'a>>,
    /// The container of each value.
    pub order: Vec<u32>,
}

impl<'a, 'e> Router<'a, 'e> {
    pub fn new(text: &'a [u8], expressions: &'e Expressions) -> Self {
        Router {
            text,
            expressions,
            matcher: Matcher::new(expressions),
            slots: Vec::new(),
            slot_ids: FxHashMap::default(),
            containers: Vec::new(),
            columns: Vec::new(),
            order: Vec::new(),
        }
    }

    fn slot(&mut self, rule: Option<usize>, path: Vec<u8>) -> u32 {
        // With no room for another container, a new default path needs no slot of its own.
        let is_spare = rule.is_none()
            && self.containers.len() == MOST_CONTAINERS
            && !self.slot_ids.contains_key(&(rule, path.clone()));
        *self.slot_ids.entry((rule, if is_spare { Vec::new() } else { path })).or_insert_with_key(|(_, path)| {
            let codec = rule.and_then(|rule| self.expressions.rules[rule].codec.as_ref());
            self.slots.push(Slot { path: path.clone(), codec, container: None });
            self.slots.len() as u32 - 1
        })
    }

    fn choices(&mut self, state: u32, default: Vec<u8>) -> Choices {
        let mut choices = Vec::new();
        for (rule, labels) in self.matcher.found(state) {
            let mut path = self.expressions.rules[rule].path.clone().into_bytes();
            for label in labels {
                path.push(b' ');
                path.extend(&self.matcher.labels[label as usize]);
            }
            choices.push(self.slot(Some(rule), path));
            if self.expressions.rules[rule].codec.is_none() {
                return choices.into();
            }
        }
        choices.push(self.slot(None, default));
        choices.into()
    }

    /// For the text of `element`, whose path has led to `state`.
    pub fn text_choices(&mut self, state: u32, element: &[u8]) -> Choices {
        self.choices(state, text_path(element))
    }

    pub fn attribute_choices(&mut self, state: u32, element: &[u8], attribute: &[u8]) -> Choices {
        let state = self.matcher.step(state, &[b"@", attribute].concat());
        self.choices(state, attribute_path(element, attribute))
    }

    pub fn leaf_choices(&mut self, leaf: Leaf) -> Choices {
        self.choices(0, leaf_path(leaf))
    }

    /// Stores `value`, and gives its container.
    #[inline(always)]
    pub fn put(&mut self, choices: &[u32], value: Span) -> u32 {
        let takes =
            |&&slot: &&u32| self.slots[slot as usize].codec.is_none_or(|codec| codec.accepts(value.of(self.text)));
        let slot = *choices[..choices.len() - 1].iter().find(takes).unwrap_or(&choices[choices.len() - 1]) as usize;
        let container = self.slots[slot].container.unwrap_or_else(|| self.open_container(slot));
        self.columns[container as usize].push(value, self.text, self.order.len() as u32);
        self.order.push(container);
        container
    }

    /// Sorts the containers by their first value at or after `place`, and gives each one's new number. No value may follow.
    pub fn renumber_from(&mut self, place: u32) -> Vec<u32> {
        let mut all: Vec<_> = (0u32..).zip(self.containers.drain(..).zip(self.columns.drain(..))).collect();
        all.sort_by_cached_key(|(_, (_, column))| column.places.iter().copied().find(|&own| own >= place).unwrap_or(0));
        let mut numbers = vec![0; all.len()];
        for (new, (old, (container, column))) in (0..).zip(all) {
            numbers[old as usize] = new;
            self.containers.push(container);
            self.columns.push(column);
        }
        self.order.iter_mut().for_each(|container| *container = numbers[*container as usize]);
        numbers
    }

    fn open_container(&mut self, slot: usize) -> u32 {
        let slot = &mut self.slots[slot];
        if self.containers.len() < MOST_CONTAINERS {
            self.containers.push(match self.containers.len() + 1 {
                MOST_CONTAINERS => Container { path: b"(other paths)".to_vec(), codec: None },
                _ => Container { path: slot.path.clone(), codec: slot.codec },
            });
            self.columns.push(Gathered::default());
        }
        *slot.container.insert(self.containers.len() as u32 - 1)
    }
}
