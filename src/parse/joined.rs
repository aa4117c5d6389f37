//! Documents that are joined in one file may each have an encoding of their own. This finds where one may change.

use memchr::memmem;

use super::charset::Charset;
use crate::xml::encoding;

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";
/// How a document that states its encoding starts.
const STARTS: [&[u8]; 4] = [b"<?xml", b"\xEF\xBB\xBF<", b"\xFF\xFE<\0", b"\xFE\xFF\0<"];
/// This many bytes hold the XML declaration.
pub const HEAD: usize = 256;

/// Each place at which a document may start, in order.
pub fn possible_starts(bytes: &[u8]) -> Vec<usize> {
    let after_mark = |at: usize| bytes[..at].ends_with(UTF8_MARK);
    let is_declaration =
        |&at: &usize| bytes.get(at + STARTS[0].len()).is_some_and(u8::is_ascii_whitespace) && !after_mark(at);
    let mut starts = Vec::from_iter(memmem::find_iter(bytes, STARTS[0]).filter(is_declaration));
    let marks = memchr::memchr2_iter(0xEF, 0xFE, bytes).map(|at| at - usize::from(bytes[..at].ends_with(b"\xFF")));
    starts.extend(marks.filter(|&at| STARTS[1..].iter().any(|start| bytes[at..].starts_with(start))));
    starts.sort_unstable();
    starts
}

/// The charset of a document that starts with `bytes`.
pub fn charset_at(bytes: &[u8]) -> Charset {
    // What follows a short document must not be taken for a part of it.
    let end = memmem::find(&bytes[..bytes.len().min(HEAD)], b"?>").map_or(HEAD, |end| end + 2);
    Charset::declared(&bytes[..bytes.len().min(end)])
}

/// How many of the last `bytes` may be the start of a document whose encoding they do not show yet.
pub fn unfinished_start(bytes: &[u8]) -> usize {
    let tail = &bytes[bytes.len().saturating_sub(HEAD)..];
    let follows_tag = |at: usize| tail[..at].iter().rfind(|&&byte| byte > b' ').is_none_or(|&byte| byte == b'>');
    let is_unfinished = |&at: &usize| {
        let rest = &tail[at..];
        let is_open_declaration = || rest.starts_with(STARTS[0]) && encoding::declaration(rest).is_none();
        matches!(rest[0], b'<' | 0xEF | 0xFE | 0xFF)
            && (STARTS.iter().any(|start| start.starts_with(rest)) || is_open_declaration())
            && follows_tag(at)
    };
    (0..tail.len()).find(is_unfinished).map_or(0, |at| tail.len() - at)
}
