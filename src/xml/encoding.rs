//! Tells which encoding a document says it is in.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use memchr::memmem;

pub fn is_utf16(encoding: &Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

/// The encoding that a document's first bytes state, unless that is UTF-8.
pub fn declared(start: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(start) {
        return (encoding != UTF_8).then_some(encoding);
    }
    sniff_utf16(start).or_else(|| labelled(declaration(start)?))
}

/// The text of the instruction that a document starts with.
pub fn declaration(start: &[u8]) -> Option<&[u8]> {
    let rest = start[..start.len().min(256)].trim_ascii_start().strip_prefix(b"<?")?;
    Some(&rest[..memmem::find(rest, b"?>")?])
}

/// The encoding named in the text of an XML declaration. A label of UTF-16 that can be read as ASCII is wrong.
pub fn labelled(declaration: &[u8]) -> Option<&'static Encoding> {
    Encoding::for_label_no_replacement(label(declaration)?).filter(|&encoding| encoding != UTF_8 && !is_utf16(encoding))
}

/// The name of the encoding in the text of an XML declaration.
pub fn label(declaration: &[u8]) -> Option<&[u8]> {
    let attributes =
        declaration.strip_prefix(b"xml").filter(|rest| rest.first().is_some_and(u8::is_ascii_whitespace))?;
    attributes[memmem::find(attributes, b"encoding")?..].split(|&byte| byte == b'"' || byte == b'\'').nth(1)
}

/// The encoding that a document's first bytes are plainly in, by a byte order mark or by their zeros.
pub fn marked(start: &[u8]) -> Option<&'static Encoding> {
    Encoding::for_bom(start).map(|(encoding, _)| encoding).or_else(|| sniff_utf16(start))
}

/// Whether a document that is `marked` so may have this `label`.
pub fn fits(label: &str, marked: Option<&'static Encoding>) -> bool {
    match (Encoding::for_label_no_replacement(label.as_bytes()), marked) {
        (None, _) => true,
        (Some(named), Some(marked)) => named == marked || is_utf16(named) && is_utf16(marked),
        (Some(named), None) => !is_utf16(named),
    }
}

/// Whether a file that starts so is XML, in any encoding.
pub fn starts_as_xml(start: &[u8]) -> bool {
    let start = &start[Encoding::for_bom(start).map_or(0, |(_, length)| length)..];
    let is_wide = sniff_utf16(start).is_some();
    let mut letters =
        start.iter().filter(|&&byte| !(is_wide && byte == 0)).skip_while(|byte| byte.is_ascii_whitespace());
    letters.next() == Some(&b'<')
        && letters.next().is_none_or(|&next| next.is_ascii_alphabetic() || b"?!_:".contains(&next) || next >= 0x80)
}

/// Markup in UTF-16 has a zero in every other byte.
pub fn sniff_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes[..bytes.len().min(512)].as_chunks::<2>().0;
    let ascii = |zero: usize| units.iter().filter(|unit| unit[zero] == 0 && (9..127).contains(&unit[1 - zero])).count();
    [(UTF_16LE, ascii(1)), (UTF_16BE, ascii(0))]
        .into_iter()
        .find_map(|(encoding, count)| (count >= 2 && count * 2 > units.len()).then_some(encoding))
}
