//! Tells which encoding some bytes are in, from what they declare and what they look like.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use memchr::memmem;

/// The detector is slow, and this much settles it.
const DETECTOR_SAMPLE: usize = 3000;
/// With fewer bytes of evidence than this, a declaration is better than a guess.
const CONVINCING_SAMPLE: usize = 200;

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
fn sniff_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes[..bytes.len().min(512)].as_chunks::<2>().0;
    let ascii = |zero: usize| units.iter().filter(|unit| unit[zero] == 0 && (9..127).contains(&unit[1 - zero])).count();
    [(UTF_16LE, ascii(1)), (UTF_16BE, ascii(0))]
        .into_iter()
        .find_map(|(encoding, count)| (count >= 2 && count * 2 > units.len()).then_some(encoding))
}

/// The encoding that `bytes` seem to be in, unless that is UTF-8 or they are no text at all.
pub fn guess(bytes: &[u8], declared: Option<&'static Encoding>) -> Option<&'static Encoding> {
    if let Some(wide) = declared.filter(|encoding| is_utf16(encoding)).or_else(|| sniff_utf16(bytes)) {
        return Some(wide);
    }
    if bytes.is_ascii() {
        return declared;
    }
    if is_mostly_utf8(bytes) || is_binary(bytes) {
        return None;
    }
    let sample = accented_words(bytes, (bytes.len() / 4).clamp(CONVINCING_SAMPLE, DETECTOR_SAMPLE));
    if declared.is_some_and(|encoding| sample.len() < CONVINCING_SAMPLE || !encoding.is_single_byte()) {
        return declared;
    }
    let detected = plainly_czech(&sample).unwrap_or_else(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&sample, false);
        detector.guess(None, Utf8Detection::Deny)
    });
    let read = |encoding: &'static Encoding| encoding.decode_without_bom_handling(&sample).0;
    declared.filter(|&declared| read(declared) == read(detected)).or(Some(detected))
}

/// The first `most` bytes of the words that are not ASCII, each with a space after it.
fn accented_words(mut bytes: &[u8], most: usize) -> Vec<u8> {
    let (mut words, parts) = (Vec::with_capacity(most), |&byte: &u8| byte < b'@');
    while words.len() < most {
        let (ascii, rest) = bytes.split_at(Encoding::ascii_valid_up_to(bytes));
        if rest.is_empty() {
            break;
        }
        let start = ascii.iter().rposition(parts).map_or(0, |before| before + 1);
        let end = ascii.len() + rest.iter().position(parts).unwrap_or(rest.len());
        words.extend(bytes[start..end].iter().take(most).chain(b" "));
        bytes = &bytes[end..];
    }
    words.truncate(most);
    words
}

/// The encoding in which `words` have only Czech letters, and among them three that no other language has together in
/// any encoding. The detector would take longer than coding a small message does.
fn plainly_czech(words: &[u8]) -> Option<&'static Encoding> {
    const TELLING: &[u8] = b"\xED\xEC\xF8"; // íěř
    const SHARED: &[u8] = b"\xE1\xE8\xEF\xE9\xEC\xED\xF2\xF3\xF8\xFA\xF9\xFD"; // áčďéěíňóřúůý
    const OWN: [(&Encoding, &[u8]); 2] = [
        (encoding_rs::WINDOWS_1250, b"\x9A\x9D\x9E\x8A\x8D\x8E"), // šťžŠŤŽ
        (encoding_rs::ISO_8859_2, b"\xB9\xBB\xBE\xA9\xAB\xAE"),
    ];
    let set = |bytes: &[u8]| bytes.iter().fold(0, |set: u128, &byte| set | u128::from(byte >> 7) << (byte & 0x7F));
    let (used, small) = (set(words), set(SHARED));
    let others = used & !(small | small >> 0x20);
    let fitting = OWN.into_iter().find(|(_, own)| others & !set(own) == 0);
    fitting.filter(|_| set(TELLING) & !used == 0).map(|(encoding, _)| encoding)
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    if Encoding::utf8_valid_up_to(bytes) == bytes.len() {
        return true;
    }
    // A block may start or end inside a character.
    let start = bytes.iter().take(3).take_while(|&&byte| byte & 0xC0 == 0x80).count();
    let (mut good, mut bad) = (0, 0);
    let mut chunks = bytes[start..].utf8_chunks().peekable();
    while let Some(chunk) = chunks.next() {
        good += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        bad += usize::from(chunks.peek().is_some());
    }
    good >= bad
}

/// Text has next to no control bytes but zeros, which pad a tar.
fn is_binary(bytes: &[u8]) -> bool {
    let sample = bytes.iter().step_by((bytes.len() / 4096) | 1);
    sample.len() < sample.filter(|byte| matches!(byte, 1..=8 | 14..=26)).count() * 50
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_czech_is_plainly_czech() {
        use encoding_rs::{ISO_8859_2, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
        for encoding in [WINDOWS_1250, ISO_8859_2] {
            assert_eq!(plainly_czech(&encoding.encode("Řekni: příště žádné ĎÁBELSKÉ ŠŤÁVY").0), Some(encoding));
        }
        for (encoding, text) in [
            (WINDOWS_1252, "così è più"),
            (WINDOWS_1252, "rødgrød med fløde én"),
            (WINDOWS_1251, "наш мир"),
            (WINDOWS_1250, "příště łódź"),
        ] {
            assert_eq!(plainly_czech(&encoding.encode(text).0), None, "{text}");
        }
    }
}
