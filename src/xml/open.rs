//! The names of the open elements, outermost first.

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Open {
    names: Vec<u8>,
    starts: Vec<usize>,
}

impl Open {
    #[inline]
    pub fn push(&mut self, name: &[u8]) {
        self.starts.push(self.names.len());
        self.names.extend_from_slice(name);
    }

    #[inline]
    pub fn pop(&mut self) {
        if let Some(start) = self.starts.pop() {
            self.names.truncate(start);
        }
    }

    #[inline]
    pub fn innermost(&self) -> Option<&[u8]> {
        self.starts.last().map(|&start| &self.names[start..])
    }

    pub fn depth(&self) -> usize {
        self.starts.len()
    }

    /// The bytes that the names take with one separator each.
    pub fn size(&self) -> usize {
        self.names.len() + self.starts.len()
    }

    /// Forgets the outer elements, until `size` is at most `most`.
    pub fn keep_innermost(&mut self, most: usize) {
        let size_from = |level: usize| self.names.len() - self.starts[level] + self.depth() - level;
        let forgotten = (0..self.depth()).take_while(|&level| size_from(level) > most).count();
        let bytes = self.starts.get(forgotten).copied().unwrap_or(self.names.len());
        self.names.drain(..bytes);
        self.starts.drain(..forgotten);
        self.starts.iter_mut().for_each(|start| *start -= bytes);
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[u8]> {
        (0..self.depth()).map(|level| {
            &self.names[self.starts[level]..self.starts.get(level + 1).copied().unwrap_or(self.names.len())]
        })
    }
}
