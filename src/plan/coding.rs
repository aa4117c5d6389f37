//! Codes the bytes of a block, of one part of an unzipped block, or of a pool.

use std::borrow::Cow;

use encoding_rs::Encoding;

use super::choices::Mode;
use super::judge::Judge;
use super::level::{LEVELS, USUAL_LEVEL};
use super::markup::Markup;
use super::payload::{Payload, PlainBlock, can_model};
use super::request::Request;
use super::xmill::kept::Findings;
use super::zipped::scan::Member;
use super::zipped::{self, Group};
use super::{charset, ways};
use crate::base::error::Result;
use crate::coder::{CoderId, Scratch};
use crate::dictionary::Dictionary;
use crate::format::ids::Version;
use crate::format::limits::Limits;
use crate::frame::Reading;
use crate::frame::header::{Header, MAGIC};
use crate::language::Language;
use crate::mode::{Layout, Setting};
use crate::work::relay::Leg;
use crate::xml::charset::Transcoding;
use crate::xml::encoding;
use crate::xml::open::Open;

#[derive(Clone, Copy)]
pub struct Coding<'a> {
    pub request: &'a Request,
    pub reading: &'a Reading,
    /// Whether the bytes are a whole document.
    pub alone: bool,
    pub leg: Option<&'a Leg<Findings>>,
}

impl Coding<'_> {
    /// The header and the payload for `bytes`, which are `read` as some text. They stay `stored` if coding gains nothing.
    pub fn code<'b>(
        self,
        stored: Header,
        bytes: &'b [u8],
        read: &(Transcoding, Cow<'_, [u8]>),
        markup: Option<&Markup<'_>>,
        scratch: &mut Scratch,
    ) -> Result<(Header, Cow<'b, [u8]>)> {
        let (Coding { request, reading, alone, leg }, size, (transcoding, text)) =
            (self, bytes.len(), (read.0, &read.1));
        let dictionary = reading.dictionaries.for_compressing();
        let level = if dictionary.is_some() { request.level_with_dictionary(size) } else { request.level() };
        let limits = Limits { size, text: transcoding.longest_text(size) };
        let block = PlainBlock {
            judge: Judge { level: &level.for_block(size), record: request.record.as_deref(), subject: b"(block)" },
            language: Language::None,
            text,
            markup: markup.filter(|markup| can_model(&markup.lexed)),
            leg: leg.filter(|_| !level.is_thorough()),
            alone,
            request,
            setting: &Setting { open: &stored.open, limits, codecs: &reading.codecs },
            dictionary,
        };
        let Payload { layout, built_in, version, bytes: payload, is_seeded, .. } = ways::encode(block, scratch)?.0;
        // What coding adds to a header, at most.
        let overhead = if version == Version::First { 2 } else { 5 };
        if payload.len() + overhead >= size {
            // A directory alone can outweigh a message, which a dictionary may know by heart.
            if layout == Layout::Xmill && dictionary.is_some() {
                let request = &Request { mode: Mode::Syl, ..request.clone() };
                return Coding { request, ..self }.code(stored, bytes, read, markup, scratch);
            }
            return Ok((stored, bytes.into()));
        }
        let (payload_size, payload_version) = (payload.len(), version);
        let dictionary = dictionary.filter(|_| is_seeded).map(Dictionary::id);
        Ok((
            Header { layout, built_in, dictionary, transcoding, payload_size, payload_version, ..stored },
            payload.into(),
        ))
    }

    fn unzipped_part(self, group: Group, bytes: &[u8], scratch: &mut Scratch) -> Result<Vec<u8>> {
        let (is_text, own) = (matches!(group, Group::Text | Group::Utf16), self.request.clone());
        let request = &match group {
            Group::Dense => Request { mode: Mode::Text, coder: Some(CoderId::Zstd), level: Some(2), ..own },
            Group::Office => {
                Request { mode: Mode::Text, coder: Some(CoderId::Primed), level: Some(LEVELS.len() as u8), ..own }
            }
            _ if is_text => own,
            _ => Request {
                mode: Mode::Text,
                level: own.level.or((own.mode == Mode::Auto).then_some(USUAL_LEVEL)),
                ..own
            },
        };
        let read = match is_text {
            true => charset::text_of(bytes, encoding::declared(bytes)),
            false => (Transcoding::default(), bytes.into()),
        };
        Coding { request, ..self }.part(bytes, &read, scratch)
    }

    /// The fresh bytes of a run of blocks that copy, as a part.
    pub fn pool(self, bytes: &[u8], declared: Option<&'static Encoding>, scratch: &mut Scratch) -> Result<Vec<u8>> {
        self.part(bytes, &charset::text_of(bytes, declared), scratch)
    }

    /// A part's header, with no magic number, and its payload.
    fn part(self, bytes: &[u8], read: &(Transcoding, Cow<'_, [u8]>), scratch: &mut Scratch) -> Result<Vec<u8>> {
        let markup = (self.request.mode != Mode::Text).then(|| Markup::new(&read.1, &Open::default(), true));
        let stored = Header { last: true, ..Header::stored(0, bytes.len()) };
        let (header, payload) =
            Coding { alone: true, leg: None, ..self }.code(stored, bytes, read, markup.as_ref(), scratch)?;
        let mut out = Vec::new();
        header.write(&mut out);
        Ok([&out[MAGIC.len()..], &payload].concat())
    }

    /// The payload for `bytes` with these `members` seen through, if there are any and that works.
    pub fn unzipped(self, bytes: &[u8], members: Vec<Member>, scratch: &mut Scratch) -> Result<Option<Vec<u8>>> {
        if members.is_empty() {
            return Ok(None);
        }
        let Request { mode, coder, expressions, .. } = self.request;
        let may_prime = *mode == Mode::Auto
            && coder.is_none()
            && expressions.rules.is_empty()
            && self.reading.dictionaries.for_compressing().is_none();
        zipped::encode(bytes, members, may_prime, scratch, |group, part, scratch| {
            self.unzipped_part(group, part, scratch)
        })
    }
}
