//! The parts of a document that a reader cares about, by name. A decoder may leave out the rest.

use std::sync::Arc;

use super::pattern::Pattern;
use super::sieve::Sieve;

#[derive(Clone, Debug, Default)]
pub struct NameSet(Vec<Pattern>);

impl NameSet {
    pub fn add(&mut self, pattern: Pattern) {
        if !self.0.contains(&pattern) {
            self.0.push(pattern);
        }
    }

    pub fn has(&self, name: &[u8]) -> bool {
        self.0.iter().any(|pattern| pattern.matches(name))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Interest {
    /// Elements whose tags are needed.
    pub elements: NameSet,
    /// Each needed attribute, after the elements on which it is needed.
    attributes: Vec<[Pattern; 2]>,
    /// Elements that are needed with all that they hold.
    pub wholes: NameSet,
    pub everything: bool,
    /// With one, nothing is needed but its candidates, and the tags around them.
    pub sieve: Option<Arc<Sieve>>,
}

impl Interest {
    pub fn everything() -> Self {
        Interest { everything: true, ..Interest::default() }
    }

    pub fn without_sieve(&self) -> Self {
        Interest { sieve: None, ..self.clone() }
    }

    pub fn add_namespaces(&mut self) {
        self.add_attribute(Pattern::Any, Pattern::Whole("xmlns".into()));
        self.add_attribute(Pattern::Any, Pattern::Prefix("xmlns".into()));
    }

    pub fn add_attribute(&mut self, element: Pattern, attribute: Pattern) {
        let pair = [element, attribute];
        if !self.attributes.contains(&pair) {
            self.attributes.push(pair);
        }
    }

    /// Whether `attribute` is needed on this `element`, or with none, on any.
    pub fn has_attribute(&self, element: Option<&[u8]>, attribute: &[u8]) -> bool {
        self.attributes
            .iter()
            .any(|[on, named]| named.matches(attribute) && element.is_none_or(|name| on.matches(name)))
    }

    /// Follows which of the `open` elements, if any, is the outermost that is needed whole.
    pub fn scope<'a>(&self, open: impl Iterator<Item = &'a [u8]>) -> Scope {
        let mut scope = Scope { depth_in_whole: usize::from(self.everything) << 30 };
        open.for_each(|name| _ = scope.enter(|| self.wholes.has(name)));
        scope
    }
}

#[derive(Clone, Copy)]
pub struct Scope {
    depth_in_whole: usize,
}

impl Scope {
    #[inline]
    pub fn is_whole(self) -> bool {
        self.depth_in_whole > 0
    }

    /// Says whether the element is needed whole.
    #[inline]
    pub fn enter(&mut self, starts_whole: impl FnOnce() -> bool) -> bool {
        self.depth_in_whole += usize::from(self.is_whole() || starts_whole());
        self.is_whole()
    }

    #[inline]
    pub fn leave(&mut self) {
        self.depth_in_whole = self.depth_in_whole.saturating_sub(1);
    }
}
