//! Turns marked text into folded text.

use crate::base::window::{self, Places, WINDOW, Window};
use crate::format::marked::{ATTRIBUTE, CLOSE, EMPTY, END, FIRST_MARK, NAME_END, OPEN, is_space, is_structure};

/// A break after a line of such a length is taken for a wrap.
const WRAPPED_LINE: std::ops::Range<usize> = 45..140;

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    #[default]
    AfterEnd,
    AfterStart,
    AfterText,
    Tag,
    /// Up to this mark, after which the tag goes on.
    Until(u8),
}

#[derive(Default)]
pub struct Folder {
    pub folded: Vec<u8>,
    done: usize,
    place: Phase,
    line_start: usize,
}

impl Folder {
    /// Folds what `marked` has gained since the last call. The `last` call's text ends with STOP.
    pub fn fold(&mut self, marked: &[u8]) {
        let mut at = self.done;
        while let Some(&byte) = marked.get(at) {
            let rest = &marked[at..];
            at += match self.place {
                Phase::Until(mark) => {
                    let end = window::find(rest, mark);
                    self.place = if end.is_some() { Phase::Tag } else { self.place };
                    self.keep(&rest[..end.map_or(rest.len(), |end| end + 1)])
                }
                _ if is_space(byte) => {
                    let Some(length) = rest.iter().position(|&byte| !is_space(byte)) else { break };
                    self.gap(at, &rest[..length], rest[length]);
                    length
                }
                _ if is_structure(byte) => {
                    self.place = match byte {
                        OPEN => Phase::Until(NAME_END),
                        ATTRIBUTE => Phase::Until(END),
                        CLOSE => Phase::AfterStart,
                        _ => Phase::AfterEnd,
                    };
                    if byte == CLOSE { 1 } else { self.keep(&[byte]) }
                }
                _ => {
                    self.place = Phase::AfterText;
                    self.keep(&rest[..plain_length(rest)])
                }
            };
        }
        self.done = at;
    }

    #[inline]
    fn keep(&mut self, bytes: &[u8]) -> usize {
        self.folded.extend_from_slice(bytes);
        bytes.len()
    }

    fn gap(&mut self, at: usize, gap: &[u8], next: u8) {
        let breaks = gap.iter().filter(|&&byte| byte == b'\n' || byte == b'\r').count();
        let line = at - self.line_start;
        if let Some(last_break) = gap.iter().rposition(|&byte| byte == b'\n' || byte == b'\r') {
            self.line_start = at + last_break + 1;
        }
        let implied = match self.place {
            Phase::AfterText => is_structure(next) && next != OPEN,
            Phase::AfterEnd => is_structure(next),
            _ => true,
        };
        if implied {
            return;
        }
        let previous = self.folded.last().copied().unwrap_or_default();
        let mid_sentence = (previous.is_ascii_lowercase() || matches!(previous, b',' | END | EMPTY))
            && (next.is_ascii_lowercase() || next == OPEN);
        let wraps = WRAPPED_LINE.contains(&line) || (line < WRAPPED_LINE.end && mid_sentence);
        self.keep(match breaks {
            0 if gap != b"  " => gap,
            0 => b" ",
            1 if wraps => b" ",
            _ => b"\n",
        });
        self.place = Phase::AfterText;
    }
}

/// The places that hold part of a word, or a space before a word. A space in the last place is left out.
#[inline(always)]
pub fn plain_text(bytes: Window) -> Places {
    let words = bytes.within(b'!'..FIRST_MARK);
    words | bytes.holding(b' ') & words >> 1
}

/// The length of the words and single spaces that start `text`, which stay as they are. It is at least 1.
#[inline]
fn plain_length(text: &[u8]) -> usize {
    const JUDGED: usize = WINDOW - 1;
    let mut length = 1;
    while let Some(bytes) = Window::of(&text[length..]) {
        match plain_text(bytes).trailing_ones() as usize {
            JUDGED.. => length += JUDGED,
            plain => return length + plain,
        }
    }
    let is_word = |byte: u8| (b'!'..FIRST_MARK).contains(&byte);
    length + text[length..].windows(2).take_while(|pair| is_word(pair[usize::from(pair[0] == b' ')])).count()
}
