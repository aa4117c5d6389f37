//! The rules of well-formedness that a reference to an entity must keep. Each entity is looked into once.

use rustc_hash::FxHashSet;

use super::dtd::{Dtd, Entity};
use crate::xml::references::{DEEPEST_ENTITY, Surrounding};

#[derive(Default)]
pub struct Entities {
    pub dtd: Dtd,
    pub stands_alone: bool,
    sound: FxHashSet<(String, bool)>,
    /// Those that are being looked into.
    open: Vec<String>,
}

impl Entities {
    /// The text of `name`, if that is yet to be checked for this `place`. Call `leave` once it is.
    pub fn enter(&mut self, name: &str, within: Surrounding) -> Result<Option<String>, String> {
        let wrong = |cause: &str| Err(format!("the entity `{name}` {cause}"));
        match self.dtd.entities.get(name) {
            None if self.dtd.is_partial && !self.stands_alone => Ok(None),
            None => wrong("is not declared"),
            Some(Entity::Unparsed) => wrong("is unparsed"),
            Some(Entity::External) if within == Surrounding::Attribute => wrong("is external, and in an attribute"),
            Some(Entity::External) => Ok(None),
            Some(_) if self.open.iter().any(|open| open == name) => wrong("refers to itself"),
            Some(_) if self.open.len() == DEEPEST_ENTITY => {
                wrong(&format!("lies inside {DEEPEST_ENTITY} others, which is the limit"))
            }
            Some(Entity::Internal(text)) if within == Surrounding::Attribute && text.contains('<') => {
                wrong("has a `<`, and is in an attribute")
            }
            Some(Entity::Internal(_)) if !self.sound.insert((name.into(), within == Surrounding::Attribute)) => {
                Ok(None)
            }
            Some(Entity::Internal(text)) => {
                self.open.push(name.into());
                Ok(Some(text.clone()))
            }
        }
    }

    pub fn leave(&mut self) {
        self.open.pop();
    }
}
