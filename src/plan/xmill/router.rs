//! Sends each value to its container: that of the first expression that takes it, or else that of its label.

use rustc_hash::FxHashMap;

use super::expression::{Expressions, Matcher};
use crate::format::limits::MOST_CONTAINERS;
use crate::mode::xmill::steps::{attribute_path, leaf_path, text_path};
use crate::mode::xmill::value::Codec;
use crate::xml::Leaf;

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

pub struct Router<'e> {
    expressions: &'e Expressions,
    pub matcher: Matcher<'e>,
    slots: Vec<Slot<'e>>,
    /// By the number of an expression, if any, and a path.
    slot_ids: FxHashMap<(Option<usize>, Vec<u8>), u32>,
    pub containers: Vec<Container<'e>>,
}

impl<'e> Router<'e> {
    pub fn new(expressions: &'e Expressions) -> Self {
        Router {
            expressions,
            matcher: Matcher::new(expressions),
            slots: Vec::new(),
            slot_ids: FxHashMap::default(),
            containers: Vec::new(),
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

    #[inline(always)]
    pub fn container(&mut self, choices: &[u32], value: &[u8]) -> u32 {
        let takes = |&&slot: &&u32| self.slots[slot as usize].codec.is_none_or(|codec| codec.accepts(value));
        let slot = *choices[..choices.len() - 1].iter().find(takes).unwrap_or(&choices[choices.len() - 1]) as usize;
        self.slots[slot].container.unwrap_or_else(|| self.open_container(slot))
    }

    fn open_container(&mut self, slot: usize) -> u32 {
        let slot = &mut self.slots[slot];
        if self.containers.len() < MOST_CONTAINERS {
            self.containers.push(match self.containers.len() + 1 {
                MOST_CONTAINERS => Container { path: b"(other paths)".to_vec(), codec: None },
                _ => Container { path: slot.path.clone(), codec: slot.codec },
            });
        }
        *slot.container.insert(self.containers.len() as u32 - 1)
    }
}
