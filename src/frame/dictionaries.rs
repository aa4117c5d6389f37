//! The user's dictionaries, among which each block finds its own by id.

use std::sync::{Arc, OnceLock};

use crate::base::error::{Error, Result};
use crate::dictionary::Dictionary;

/// A dictionary that is loaded only once a block needs it.
struct Deferred {
    id: u32,
    load: Box<dyn Fn() -> Result<Dictionary> + Send + Sync>,
    loaded: OnceLock<Dictionary>,
}

#[derive(Clone, Default)]
pub struct Dictionaries {
    loaded: Vec<Dictionary>,
    deferred: Arc<Vec<Arc<Deferred>>>,
}

impl Dictionaries {
    pub fn add(&mut self, dictionary: Dictionary) {
        self.loaded.retain(|known| known.id() != dictionary.id());
        self.loaded.push(dictionary);
    }

    #[cfg(feature = "cli")]
    pub fn defer(&mut self, id: u32, load: impl Fn() -> Result<Dictionary> + Send + Sync + 'static) {
        let deferred = Deferred { id, load: Box::new(load), loaded: OnceLock::new() };
        Arc::make_mut(&mut self.deferred).push(Arc::new(deferred));
    }

    /// The one that was added last.
    pub fn for_compressing(&self) -> Option<&Dictionary> {
        self.loaded.last()
    }

    pub fn find(&self, needed: u32) -> Result<&Dictionary> {
        if let Some(found) = self.loaded.iter().find(|known| known.id() == needed) {
            return Ok(found);
        }
        let given = self.loaded.last().map(Dictionary::id).or(self.deferred.last().map(|last| last.id));
        let mut failure = Error::WrongDictionary { needed, given };
        for candidate in self.deferred.iter().filter(|candidate| candidate.id == needed) {
            if let Some(found) = candidate.loaded.get() {
                return Ok(found);
            }
            match (candidate.load)() {
                Ok(found) if found.id() == needed => return Ok(candidate.loaded.get_or_init(|| found)),
                Ok(_) => {}
                Err(error) => failure = error,
            }
        }
        Err(failure)
    }
}
