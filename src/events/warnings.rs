//! What may have affected an answer. Each kind is told once.

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Malformed,
    Entity,
    Prefix,
    Encoding,
    Fields,
}

#[derive(Default)]
pub struct Warnings {
    kinds: Vec<Kind>,
    pub texts: Vec<String>,
    /// The first way in which the document was not well-formed.
    pub malformed: Option<&'static str>,
}

impl Warnings {
    pub fn add(&mut self, kind: Kind, text: impl FnOnce() -> String) {
        if !self.kinds.contains(&kind) {
            self.kinds.push(kind);
            self.texts.push(text());
        }
    }

    #[inline]
    pub fn unless(&mut self, holds: bool, cause: &'static str) {
        if !holds {
            self.malformed.get_or_insert(cause);
            self.add(Kind::Malformed, || format!("not well-formed XML, so matches may be missing: {cause}"));
        }
    }
}

/// A piece of a document, fit for a message.
pub fn shown(text: &[u8]) -> String {
    String::from_utf8_lossy(&text[..text.len().min(60)]).escape_debug().to_string()
}
