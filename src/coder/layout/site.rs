//! A place where whitespace may stand, and what is known around it.

/// 256 times the tabs, plus the spaces after them.
pub type Indent = u16;

/// What stands on one side of a gap: a name's hash, a byte of text, or the end of a start tag.
#[derive(Clone, Copy)]
pub enum Side {
    Start(u32),
    End(u32),
    Attribute(u32),
    Text(u8),
    Bracket(bool),
}

impl Side {
    #[inline(always)]
    pub fn kind_and_detail(self) -> (u32, u32) {
        match self {
            Side::Start(name) => (0, name),
            Side::End(name) => (1, name),
            Side::Attribute(name) => (2, name),
            Side::Text(byte) if byte.is_ascii_uppercase() => (3, 1),
            Side::Text(byte) if byte.is_ascii_alphanumeric() || byte >= 0x80 => (3, 2),
            Side::Text(byte) => (3, byte.into()),
            Side::Bracket(empty) => (4 + u32::from(empty), 0),
        }
    }
}

pub struct Site {
    /// A space, a line feed or zero: what the folded text has here.
    pub mark: u8,
    pub before: Side,
    pub after: Side,
    /// The columns of what follows, up to the next place where a line could break.
    pub width: u32,
    /// The enclosing element's hash and indentation.
    pub element: u32,
    pub base: Indent,
}

/// The kinds of site where most documents never have whitespace.
pub const JOINTS: usize = 3;

impl Site {
    /// Which of the `JOINTS` it is: before a tag's bracket, or at either end of an element's text.
    #[inline(always)]
    pub fn joint(&self) -> Option<usize> {
        match (self.mark, self.before, self.after) {
            (0, _, Side::Bracket(_)) => Some(0),
            (0, Side::Start(_), Side::Text(_)) => Some(1),
            (0, Side::Text(_), Side::End(_)) => Some(2),
            _ => None,
        }
    }
}
