//! Lexes a document that arrives in pieces of any size, in the encoding that it declares.

use encoding_rs::{Decoder, DecoderResult, Encoding};

use super::charset::{CONTROLS, Charset};
use super::joined::{self, HEAD};
use crate::plan::charset;
use crate::xml::charset::Transcoding;
use crate::xml::encoding;
use crate::xml::lexer::Lexed;
use crate::xml::open::Open;
use crate::xml::references::LONGEST_REFERENCE;

use crate::base::error::{Error, Result};

/// A reader that keeps the open elements refuses more of them. Real documents stay under a thousand.
pub const DEEPEST: usize = 250_000;
/// A construct that is still unfinished at this length is taken for junk.
const LONGEST_CONSTRUCT: usize = 256 << 20;
/// Stands for bytes that the encoding does not have. It is not UTF-8 either.
const INVALID: u8 = 0xFF;

pub fn check_depth(depth: usize) -> Result<()> {
    if depth <= DEEPEST {
        Ok(())
    } else {
        Err(Error::limit(format!("elements nest deeper than the limit of {DEEPEST}")))
    }
}

#[derive(Default)]
pub struct PieceLexer {
    pub open: Open,
    /// Whether bytes that declare no encoding and are not UTF-8 are read in the encoding that they seem to be in, and
    /// further documents may follow.
    guesses: bool,
    /// The encoding that its first bytes show, whatever it declares.
    pub marked: Option<&'static Encoding>,
    /// What it is read in, and what it seems to be in, where the two are not as declared.
    pub mismatch: Option<String>,
    was_compared: bool,
    started: bool,
    /// Bytes that wait until their encoding is known.
    head: Vec<u8>,
    /// The name of the encoding, as it is declared.
    label: Option<String>,
    /// Whether a later document has had another encoding than the one before.
    pub has_switched: bool,
    /// The bytes that may still be lexed a second time, to see whether a document has ended.
    probe_credit: usize,
    charset: Charset,
    decoder: Option<Decoder>,
    /// Text that is not yet lexed, and how long it must be for another try.
    pending: Vec<u8>,
    retry_at: usize,
}

impl PieceLexer {
    pub fn guessing() -> Self {
        PieceLexer { guesses: true, ..PieceLexer::default() }
    }

    /// Whether a tag, a comment or the like has started and not ended.
    pub fn is_in_markup(&self) -> bool {
        !self.head.is_empty() || self.pending.contains(&b'<')
    }

    /// Whether all that has arrived is lexed.
    pub fn is_idle(&self) -> bool {
        self.head.is_empty() && self.pending.is_empty()
    }

    pub fn unlexed(&self) -> usize {
        self.pending.len()
    }

    pub fn charset(&self) -> Charset {
        self.charset
    }

    /// Takes the document to be in `charset`, unless its start has been seen.
    pub fn start(&mut self, charset: Charset) {
        if !self.started {
            self.switch_to(charset, &[]);
        }
    }

    /// For a document with these first bytes.
    fn switch_to(&mut self, charset: Charset, head: &[u8]) {
        self.decoder =
            (charset.encoding != encoding_rs::UTF_8).then(|| charset.encoding.new_decoder_without_bom_handling());
        self.label =
            encoding::declaration(head).and_then(encoding::label).map(|label| String::from_utf8_lossy(label).into());
        (self.charset, self.started, self.was_compared) = (charset, true, false);
    }

    /// Whether all the pending text is whole, and leaves no element open. The `probe` is how far an earlier call has come.
    fn is_between_documents(&mut self, probe: &mut Option<(usize, Open)>) -> bool {
        let cost =
            probe.as_ref().map_or(self.pending.len() + self.open.size(), |(lexed, _)| self.pending.len() - lexed);
        let Some(credit) = self.probe_credit.checked_sub(cost) else { return false };
        let (lexed, open) = probe.get_or_insert_with(|| (0, self.open.clone()));
        *lexed += Lexed::new(&self.pending[*lexed..], open, false).consumed;
        self.probe_credit = credit;
        *lexed == self.pending.len() && open.depth() == 0
    }

    /// Decodes the head and these `bytes`, each document in its own encoding.
    fn decode_documents(&mut self, bytes: &[u8], last: bool) {
        if !self.guesses {
            return self.decode(bytes, last);
        }
        let joined: Vec<u8>;
        let bytes = if self.head.is_empty() {
            bytes
        } else {
            joined = [&std::mem::take(&mut self.head), bytes].concat();
            &joined
        };
        let (end, mut start, mut probe) =
            (bytes.len() - if last { 0 } else { joined::unfinished_start(bytes) }, 0, None);
        self.probe_credit = self.probe_credit.saturating_add(4 * bytes.len());
        for at in joined::possible_starts(&bytes[..end]) {
            let charset = joined::charset_at(&bytes[at..]);
            if charset != self.charset && at >= start {
                self.decode(&bytes[std::mem::replace(&mut start, at)..at], false);
                if self.is_between_documents(&mut probe) {
                    self.switch_to(charset, &bytes[at..]);
                    self.has_switched = true;
                }
            }
        }
        self.decode(&bytes[start..end], last);
        self.head.extend_from_slice(&bytes[end..]);
    }

    /// Calls `take` with what can be lexed by now, if anything, and the elements that were open before it.
    pub fn feed<T>(&mut self, bytes: &[u8], last: bool, take: impl FnOnce(&Lexed<'_>, &Open) -> T) -> Option<T> {
        self.feed_at_once(bytes, last, false, take)
    }

    /// The same. If `at_once`, no whole tag is kept waiting.
    pub fn feed_at_once<T>(
        &mut self,
        bytes: &[u8],
        last: bool,
        at_once: bool,
        take: impl FnOnce(&Lexed<'_>, &Open) -> T,
    ) -> Option<T> {
        if self.started {
            self.decode_documents(bytes, last);
        } else {
            self.head.extend_from_slice(bytes);
            if self.head.len() < HEAD && !last && !(at_once && self.head.contains(&b'>')) {
                return None;
            }
            let head = std::mem::take(&mut self.head);
            let is_declared = head.starts_with(b"<?xml");
            self.marked = encoding::marked(&head).filter(|_| !is_declared);
            self.switch_to(if is_declared { joined::charset_at(&head) } else { Charset::declared(&head) }, &head);
            self.decode_documents(&head, last);
            self.pending.drain(..if self.pending.starts_with("\u{FEFF}".as_bytes()) { 3 } else { 0 });
        }
        if self.pending.len() < self.retry_at && !last && !at_once {
            return None;
        }
        let last = last || self.pending.len() > LONGEST_CONSTRUCT;
        let (before, end) = (self.open.clone(), if last { self.pending.len() } else { settled_length(&self.pending) });
        let lexed = Lexed::new(&self.pending[..end], &mut self.open, last);
        let (result, consumed) = (take(&lexed, &before), lexed.consumed);
        self.pending.drain(..consumed);
        // Waiting for twice as much keeps the time linear in a long construct, or in a deep document.
        self.retry_at = (2 * self.pending.len()).max(self.open.size() / 4);
        Some(result)
    }

    fn decode(&mut self, mut bytes: &[u8], last: bool) {
        let Some(decoder) = &mut self.decoder else {
            let (transcoding, text) =
                if self.guesses { charset::to_utf8(bytes, None) } else { (Transcoding::default(), bytes.into()) };
            if transcoding != Transcoding::default() {
                self.mismatch =
                    Some(format!("its bytes are not UTF-8, and were read as {}", transcoding.encoding().name()));
            }
            return self.pending.extend_from_slice(&text);
        };
        let declared = decoder.encoding();
        if self.guesses && !self.was_compared && declared.is_single_byte() && bytes.len() >= HEAD && !bytes.is_ascii() {
            let seeming = charset::guess(bytes, Some(declared)).unwrap_or(encoding_rs::UTF_8);
            self.mismatch = (seeming != declared).then(|| {
                let label = self.label.as_deref().unwrap_or(self.charset.name());
                format!("it was read as {}, as declared, but seems to be {}", label.escape_debug(), seeming.name())
            });
            self.was_compared = true;
        }
        while self.charset.has_controls
            && let Some(at) = bytes.iter().position(|byte| CONTROLS.contains(byte))
        {
            append_decoded(&mut self.pending, decoder, &bytes[..at], false);
            self.pending.extend([0xC2, bytes[at]]);
            self.mismatch.get_or_insert_with(|| {
                format!("its byte {:02X} is a control character as declared, but not in {}", bytes[at], declared.name())
            });
            bytes = &bytes[at + 1..];
        }
        append_decoded(&mut self.pending, decoder, bytes, last);
    }
}

fn append_decoded(out: &mut Vec<u8>, decoder: &mut Decoder, mut bytes: &[u8], last: bool) {
    let mut text = [0; 4096];
    loop {
        let (result, read, written) = decoder.decode_to_utf8_without_replacement(bytes, &mut text, last);
        out.extend_from_slice(&text[..written]);
        bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => out.push(INVALID),
        }
    }
}

/// The length of `text` without an end that may be part of a character, a reference, CRLF or `]]>`.
fn settled_length(text: &[u8]) -> usize {
    let tail = text.len().saturating_sub(LONGEST_REFERENCE + 1);
    let reference = text[tail..]
        .iter()
        .rposition(|byte| b"&;> \n".contains(byte))
        .map(|at| tail + at)
        .filter(|&at| text[at] == b'&');
    let unsettled = match text {
        [.., b']', b']'] => 2,
        [.., b']' | b'\r' | 0xC0..] => 1,
        [.., 0xE0..=0xFF, 0x80..0xC0] => 2,
        [.., 0xF0..=0xFF, 0x80..0xC0, 0x80..0xC0] => 3,
        _ => 0,
    };
    reference.unwrap_or(text.len() - unsettled)
}
