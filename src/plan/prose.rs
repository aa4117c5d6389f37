//! Tells prose from other text.

use super::estimate::entropy;
use super::judge::BIT;
use super::level::TINY;
use crate::format::marked::END;
use crate::language::detect;
use crate::mode::xmill::value::codecs::embedded;
use crate::mode::xmill::value::streams::StreamKind;

/// A text is judged by at most so many windows of so many bytes.
const WINDOWS: usize = 64;
const WINDOW: usize = 512;
/// The least percent of lower-case letters, and of spaces, in a stream of prose.
const LETTERS: usize = 55;
const SPACES: usize = 8;

/// Of `share`: below this a document is records, and from the next on it is mainly prose.
pub const SOME: usize = 15;
pub const MAINLY: usize = 28;

fn windows(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.chunks(WINDOW).step_by(text.len() / WINDOW / WINDOWS + 1)
}

/// How many single spaces between words there are outside tags, in 1000 bytes. Plain prose has about 130.
pub fn share(text: &[u8]) -> usize {
    let is_letter = |byte: u8| byte.is_ascii_lowercase() || byte >= 0x80;
    let (mut bytes, mut joints, mut wide) = (0, 0, 0);
    for window in windows(text) {
        let mut in_tag = memchr::memchr2(b'<', b'>', window).is_some_and(|first| window[first] == b'>');
        bytes += window.len();
        for three in window.windows(3) {
            in_tag = three[1] == b'<' || in_tag && three[1] != b'>';
            joints += usize::from(!in_tag & is_letter(three[0]) & (three[1] == b' ') & is_letter(three[2]));
            // Scripts without spaces show by their bytes.
            wide += usize::from(three[1] >= 0xE3);
        }
    }
    (joints + wide / 4) * 1000 / bytes.max(1)
}

/// Whether no model helps. Bytes that are no text may have patterns though nearly all are as frequent.
pub fn is_dense(bytes: &[u8], kind: StreamKind) -> bool {
    let most = if kind == StreamKind::Text { 7 * BIT } else { 78 * BIT / 10 };
    kind != StreamKind::Numbers
        && bytes.len() >= 2 << 10
        && entropy(&windows(bytes).collect::<Vec<_>>().concat()) > most
}

/// Whether a stream of values is mostly words with spaces between them.
pub fn fills(stream: &[u8]) -> bool {
    let sample = || stream.chunks(256).step_by(stream.len() / 4096 + 1).flatten();
    let letters = sample().filter(|byte| byte.is_ascii_lowercase() || (0x80..0xF0).contains(*byte)).count();
    let spaces = sample().filter(|&&byte| byte == b' ').count();
    letters * 100 > sample().count() * LETTERS && spaces * 100 > sample().count() * SPACES
}

/// Whether a stream of values is mostly long ones that are prose.
pub fn runs_on(stream: &[u8]) -> bool {
    const SHORTEST_MEAN: usize = 48;
    let (bytes, ends) = counted(stream, |byte| byte == END);
    ends * SHORTEST_MEAN < bytes && (fills(stream) || is_unspaced(stream))
}

/// The bytes that a text is judged by, and how many of them are `picked`.
fn counted(text: &[u8], picked: impl Fn(u8) -> bool) -> (usize, usize) {
    let count = |window: &[u8]| window.iter().filter(|&&byte| picked(byte)).count();
    windows(text).fold((0, 0), |(bytes, found), window| (bytes + window.len(), found + count(window)))
}

/// Whether a third of it is in scripts without spaces.
pub fn is_unspaced(text: &[u8]) -> bool {
    let (bytes, characters) = counted(text, detect::starts_unspaced);
    9 * characters > bytes
}

/// Whether it is nearly all numbers, and much of that the spaces that pad them.
pub fn is_padded_numbers(text: &[u8]) -> bool {
    let (bytes, spaces) = counted(text, |byte| byte == b' ');
    let (_, numerals) = counted(text, |byte| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'\n'));
    4 * spaces > bytes && 10 * (spaces + numerals) > 9 * bytes
}

/// Whether lines often break in the middle of a sentence.
pub fn is_wrapped(text: &[u8]) -> bool {
    let is_letter = |byte: Option<&u8>| byte.is_some_and(|&byte| byte.is_ascii_lowercase() || byte >= 0x80);
    let breaks = |window: &[u8]| {
        let is_inner = |&at: &usize| {
            is_letter(window[..at].trim_ascii_end().last()) && is_letter(window[at..].trim_ascii_start().first())
        };
        memchr::memchr_iter(b'\n', window).filter(is_inner).count()
    };
    windows(text).map(breaks).sum::<usize>() > windows(text).count()
}

/// Whether so much of it is base64 or hex that it belongs in columns, where that is decoded.
pub fn has_attachments(text: &[u8]) -> bool {
    let attached = || windows(text).filter(|window| embedded::runs(window).next().is_some()).count();
    text.len() > TINY && 12 * attached() > windows(text).count()
}
