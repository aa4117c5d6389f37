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
    sniff_utf16(start).or_else(|| {
        let declaration = start[..start.len().min(256)].trim_ascii_start().strip_prefix(b"<?")?;
        labelled(&declaration[..memmem::find(declaration, b"?>")?])
    })
}

/// The encoding named in the text of an XML declaration. A label of UTF-16 that can be read as ASCII is wrong.
pub fn labelled(declaration: &[u8]) -> Option<&'static Encoding> {
    let attributes = declaration.strip_prefix(b"xml")?;
    let after_name = &attributes[memmem::find(attributes, b"encoding")?..];
    let label = after_name.split(|&byte| byte == b'"' || byte == b'\'').nth(1)?;
    Encoding::for_label_no_replacement(label).filter(|&encoding| encoding != UTF_8 && !is_utf16(encoding))
}

/// Markup in UTF-16 has a zero in every other byte.
pub fn sniff_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes[..bytes.len().min(512)].as_chunks::<2>().0;
    let ascii = |zero: usize| units.iter().filter(|unit| unit[zero] == 0 && (9..127).contains(&unit[1 - zero])).count();
    [(UTF_16LE, ascii(1)), (UTF_16BE, ascii(0))]
        .into_iter()
        .find_map(|(encoding, count)| (count >= 2 && count * 2 > units.len()).then_some(encoding))
}
