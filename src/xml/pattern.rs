//! Patterns for the names of elements and attributes.

/// The names that a test may match, as they are written.
#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Any,
    Whole(String),
    /// With any prefix, or none.
    Local(String),
    Prefix(String),
}

/// A name's prefix, which may be empty, and the rest.
pub fn parts(name: &[u8]) -> (&[u8], &[u8]) {
    name.iter().position(|&byte| byte == b':').map_or((&[], name), |colon| (&name[..colon], &name[colon + 1..]))
}

impl Pattern {
    pub fn matches(&self, name: &[u8]) -> bool {
        match self {
            Pattern::Any => true,
            Pattern::Whole(whole) => whole.as_bytes() == name,
            // A name that starts with a colon is all local.
            Pattern::Local(local) => local.as_bytes() == parts(name).1 || local.as_bytes() == name,
            Pattern::Prefix(prefix) => prefix.as_bytes() == parts(name).0,
        }
    }

    /// The local name of all that it matches, if they have one.
    pub fn local(&self) -> Option<&[u8]> {
        match self {
            Pattern::Whole(whole) => Some(parts(whole.as_bytes()).1),
            Pattern::Local(local) if !local.contains(':') => Some(local.as_bytes()),
            _ => None,
        }
    }
}
