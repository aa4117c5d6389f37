//! Codes a block in one way that has been picked.

use std::io;

use super::coders::Candidate;
use super::judge::{Cost, Judge};
use super::level::{LEAST_DUMP, Level};
use super::markup::Markup;
use super::request::Request;
use super::xmill;
use super::xmill::kept::Findings;
use crate::coder::{Scratch, Toolkit};
use crate::dictionary::{Dictionary, Knowledge};
use crate::format::ids::{BuiltIn, Version};
use crate::format::limits::MOST_NAMES;
use crate::language::Language;
use crate::mode::{self, Layout, Setting, syl};
use crate::work::relay::Leg;
use crate::xml::lexer::Lexed;

const LONGEST_NAME: usize = 255;

pub fn can_model(lexed: &Lexed<'_>) -> bool {
    lexed.shapes.longest_piece <= LONGEST_NAME && lexed.shapes.len().max(lexed.shapes.attribute_count()) <= MOST_NAMES
}

pub struct Payload {
    pub layout: Layout,
    pub built_in: BuiltIn,
    pub version: Version,
    pub bytes: Vec<u8>,
    /// The bytes of an XMill directory and structure.
    pub overhead: usize,
    /// Whether any of it starts from the dictionary.
    pub is_seeded: bool,
}

#[derive(Clone, Copy)]
pub struct PlainBlock<'a> {
    pub text: &'a [u8],
    /// None where it cannot be modelled, or text mode was asked for.
    pub markup: Option<&'a Markup<'a>>,
    /// None where its columns are planned afresh.
    pub leg: Option<&'a Leg<Findings>>,
    /// Whether it is a whole document.
    pub alone: bool,
    pub language: Language,
    pub request: &'a Request,
    pub setting: &'a Setting<'a>,
    pub dictionary: Option<&'a Dictionary>,
    pub judge: Judge<'a>,
}

impl PlainBlock<'_> {
    /// Whatever the text is in, most names are English.
    pub fn falls_back_on_english(&self) -> bool {
        self.language == Language::None && self.request.language.is_none() && self.dictionary.is_none()
    }

    fn knowledge(&self, language: Language) -> Knowledge<'_> {
        self.dictionary.map_or_else(|| Knowledge::built_in(language.built_in()), Dictionary::knowledge)
    }

    /// In one stream, which has codes for the markup if it is `parsed`.
    pub fn woven(
        &self,
        candidate: Candidate,
        parsed: bool,
        language: Language,
        scratch: &mut Scratch,
    ) -> io::Result<(Payload, Cost)> {
        scratch.meter.expect(self.text.len())?;
        let (coder, size) = (candidate.coder, self.setting.limits.size);
        let is_seeded = coder.is_seeded();
        let knowledge = if is_seeded { self.knowledge(language) } else { Knowledge::built_in(BuiltIn::None) };
        let recipe =
            candidate.recipe(&Level { is_dump: false, ..*self.judge.level }, size, self.alone && size < LEAST_DUMP);
        let toolkit = &mut Toolkit { knowledge, scratch };
        let (layout, bytes) = match self.markup.filter(|_| parsed) {
            Some(markup) => (Layout::Syl(coder), syl::encode(&markup.with_tokens(), recipe, toolkit, size)?),
            None => (Layout::Text(coder), mode::encode_text(self.text, recipe, toolkit, size)?),
        };
        toolkit.scratch.meter.check()?;
        let cost = candidate.cost(self.text.len(), bytes.len());
        Ok((
            Payload { layout, built_in: knowledge.built_in, version: coder.version(), bytes, overhead: 0, is_seeded },
            cost,
        ))
    }

    /// Gives nothing if the block is past the limits of XMill mode.
    pub fn columns(&self, language: Language, scratch: &mut Scratch) -> io::Result<Option<(Payload, Cost)>> {
        let (Some(markup), expressions) = (self.markup, &self.request.expressions) else { return Ok(None) };
        let toolkit = &mut Toolkit { knowledge: self.knowledge(language), scratch };
        let Some(coded) = xmill::encode(markup, self.leg, self.setting, expressions, self.judge, toolkit)? else {
            return Ok(None);
        };
        let xmill::CodedColumns { bytes, version, overhead, cost, is_intricate, is_seeded } = coded;
        // Such codecs can take more work than a decoder will do, and a user's can be wrong.
        let is_doubtful = is_intricate || expressions.rules.iter().any(|rule| rule.codec.is_some());
        let is_sound = !is_doubtful
            || mode::decode(Layout::Xmill, &bytes, self.setting, toolkit).is_ok_and(|text| text == self.text);
        let payload = Payload {
            layout: Layout::Xmill,
            built_in: toolkit.knowledge.built_in,
            version,
            bytes,
            overhead,
            is_seeded,
        };
        Ok(is_sound.then_some((payload, cost)))
    }
}
