//! What has been worked out for one context, and serves later ones. All of it goes when nodes are forgotten.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::focus::Value;
use super::strings::Regexes;
use super::values::Values;
use crate::events::tree::{Id, Tree};

/// What is known of a shared expression for one anchor.
#[derive(Default)]
pub struct Known {
    pub anchor: Id,
    pub value: Option<Value<'static>>,
    pub first: Option<Option<Id>>,
    pub nodes: Option<Arc<[Id]>>,
    pub values: Option<Arc<Values>>,
}

/// The nodes that pass a step's test and its first predicates, among those that have been looked at.
#[derive(Default)]
pub struct Roll {
    pub looked_at: std::ops::Range<Id>,
    pub nodes: Vec<Id>,
    /// Those of all that the step's path leads to.
    pub values: Option<Arc<Values>>,
}

#[derive(Default)]
pub struct Memory {
    /// By slot: for each anchor that the latest lies in, and for that one.
    pub shared: Vec<Vec<Known>>,
    /// By a step's slot, and the node that its axis stays in.
    pub rolls: FxHashMap<(usize, Id), Roll>,
    /// By root node.
    pub ids: FxHashMap<Id, FxHashMap<Vec<u8>, Id>>,
    /// These stay.
    pub regexes: Regexes,
}

impl Memory {
    pub fn clear(&mut self, tree: &mut Tree) {
        (*self, tree.query_memory) = (Memory { regexes: std::mem::take(&mut self.regexes), ..Memory::default() }, 0);
    }
}
