//! Guesses which encoding some bytes are in, and how their lines end.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;
use memchr::memmem;

use crate::xml::charset::Transcoding;
use crate::xml::encoding::{is_utf16, sniff_utf16};

/// The detector is slow, and this much settles it.
const DETECTOR_SAMPLE: usize = 3000;
/// With fewer bytes of evidence than this, a declaration is better than a guess.
const CONVINCING_SAMPLE: usize = 200;

/// The text of `bytes`, a part of a document that says it is in `declared`, with line feeds for its usual line ends.
pub fn text_of<'a>(bytes: &'a [u8], declared: Option<&'static Encoding>) -> (Transcoding, Cow<'a, [u8]>) {
    let (transcoding, text) = to_utf8(bytes, declared);
    let pairs = memchr::memchr(b'\r', &text).map_or(0, |first| memmem::find_iter(&text[first..], b"\r\n").count());
    if pairs > 0 && pairs * 2 > memchr::memchr_iter(b'\n', &text).count() {
        transcoding.swapping_line_ends(text)
    } else {
        (transcoding, text)
    }
}

/// The same with line ends as they are. Bytes that no charset gives back stay as they are.
pub fn to_utf8<'a>(bytes: &'a [u8], declared: Option<&'static Encoding>) -> (Transcoding, Cow<'a, [u8]>) {
    let transcoded = guess(bytes, declared).and_then(|encoding| Transcoding::from_encoding(encoding, bytes));
    transcoded
        .map_or((Transcoding::default(), Cow::Borrowed(bytes)), |(transcoding, text)| (transcoding, Cow::Owned(text)))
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
pub fn is_binary(bytes: &[u8]) -> bool {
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

    #[test]
    fn czech_reaches_the_model_as_the_same_characters_whatever_is_declared() {
        let text = "<p>Příliš žluťoučký kůň úpěl ďábelské ódy, že se až šťastné ženy třásly.</p>\n".repeat(9);
        for actual in [encoding_rs::UTF_8, encoding_rs::WINDOWS_1250, encoding_rs::ISO_8859_2] {
            for declared in [None, Some(encoding_rs::WINDOWS_1250), Some(encoding_rs::WINDOWS_1252)] {
                let bytes = actual.encode(&text.replace('\n', "\r\n")).0.into_owned();
                let (transcoding, read) = text_of(&bytes, declared);
                assert_eq!(*read, *text.as_bytes(), "{} declared as {declared:?}", actual.name());
                assert_eq!(transcoding.undo(read.into_owned()).unwrap(), bytes);
            }
        }
    }
}
