//! Where a decoder sends a document's parts, and the sink that spells them as XML again.

use super::Leaf;

pub trait Sink {
    fn open(&mut self, name: &[u8]);
    /// `spelling` is the bare name for `name="`, or else everything from the name to the opening quote.
    fn attribute(&mut self, space: &[u8], spelling: &[u8], value: &[u8]);
    fn close(&mut self, space: &[u8], empty: bool);
    fn end(&mut self, name: &[u8]);
    fn text(&mut self, text: &[u8]);
    fn leaf(&mut self, leaf: Leaf, text: &[u8]);
    /// The bytes taken so far, so that a decoder can stop a hostile block.
    fn size(&self) -> usize;
}

impl Sink for Vec<u8> {
    fn open(&mut self, name: &[u8]) {
        self.push(b'<');
        self.extend_from_slice(name);
    }

    fn attribute(&mut self, space: &[u8], spelling: &[u8], value: &[u8]) {
        self.extend_from_slice(space);
        self.extend_from_slice(spelling);
        let quote = match spelling.last() {
            Some(&quote @ (b'"' | b'\'')) => quote,
            _ => {
                self.extend_from_slice(b"=\"");
                b'"'
            }
        };
        self.extend_from_slice(value);
        self.push(quote);
    }

    fn close(&mut self, space: &[u8], empty: bool) {
        self.extend_from_slice(space);
        self.extend_from_slice(if empty { b"/>" } else { b">" });
    }

    fn end(&mut self, name: &[u8]) {
        self.extend_from_slice(b"</");
        self.extend_from_slice(name);
        self.push(b'>');
    }

    fn text(&mut self, text: &[u8]) {
        self.extend_from_slice(text);
    }

    fn leaf(&mut self, leaf: Leaf, text: &[u8]) {
        for part in [leaf.opener(), text, leaf.closer()] {
            self.extend_from_slice(part);
        }
    }

    fn size(&self) -> usize {
        self.len()
    }
}

/// The name in an attribute's spelling.
pub fn attribute_name(spelling: &[u8]) -> &[u8] {
    &spelling[..spelling.iter().position(|&byte| byte == b'=' || byte <= b' ').unwrap_or(spelling.len())]
}
