//! The parts of a document that a reader cares about, by name. A decoder may leave out the rest.

#[derive(Clone, Debug, Default)]
pub struct NameSet {
    any: bool,
    names: Vec<Box<[u8]>>,
}

impl NameSet {
    /// Adds a name, or with `None` all names.
    pub fn add(&mut self, name: Option<&str>) {
        match name {
            Some(name) if !self.has(name.as_bytes()) => self.names.push(name.as_bytes().into()),
            Some(_) => {}
            None => self.any = true,
        }
    }

    #[inline]
    pub fn has(&self, name: &[u8]) -> bool {
        self.any || self.names.iter().any(|known| **known == *name)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Interest {
    /// Elements whose tags are needed.
    pub elements: NameSet,
    pub attributes: NameSet,
    /// Elements that are needed with all that they hold.
    pub wholes: NameSet,
    pub everything: bool,
}

impl Interest {
    pub fn everything() -> Self {
        Interest { everything: true, ..Interest::default() }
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
