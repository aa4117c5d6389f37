//! What a layer in training builds on.

use crate::dictionary::Knowledge;
use crate::dictionary::layer::Draft;
use crate::format::ids::BuiltIn;

#[derive(Clone, Copy)]
pub struct Target {
    pub language: BuiltIn,
    /// Whether the layer is a built-in one, and so builds on nothing.
    pub built_in: bool,
}

impl Target {
    pub fn base(&self) -> BuiltIn {
        if self.built_in { BuiltIn::None } else { self.language }
    }

    /// What the coders know with `draft` in its place.
    pub fn knowledge<'a>(&self, draft: &'a Draft) -> Knowledge<'a> {
        let mut knowledge = Knowledge { built_in: self.language, identity: None, ..Knowledge::built_in(self.base()) };
        knowledge.layers[usize::from(!self.built_in)] = draft.layer();
        knowledge
    }
}
