//! Codes a block in one way that has been picked.

use std::io;

use super::choices::{Language, Mode};
use super::level::Effort;
use super::request::Request;
use super::xmill;
use crate::coder::{Scratch, Toolkit};
use crate::dictionary::{Dictionary, Knowledge};
use crate::format::ids::{BuiltIn, CoderId, Layout, Version};
use crate::mode::{self, Setting, syl};
use crate::xml::lexer::Lexed;

pub struct Payload {
    pub layout: Layout,
    pub built_in: BuiltIn,
    pub version: Version,
    pub bytes: Vec<u8>,
    /// The bytes of an XMill directory and structure.
    pub overhead: usize,
}

impl Payload {
    pub fn or_smaller(self, other: Payload) -> Payload {
        if other.bytes.len() < self.bytes.len() { other } else { self }
    }
}

#[derive(Clone, Copy)]
pub struct Block<'a> {
    pub text: &'a [u8],
    /// None where it cannot be modelled, or text mode was asked for.
    pub lexed: Option<&'a Lexed<'a>>,
    /// Whether it is a whole document.
    pub alone: bool,
    pub language: Language,
    pub request: &'a Request,
    pub setting: &'a Setting<'a>,
    pub dictionary: Option<&'a Dictionary>,
}

impl Block<'_> {
    fn knowledge(&self, coder: Option<CoderId>) -> Knowledge<'_> {
        match (self.dictionary, coder) {
            (Some(dictionary), _) => dictionary.knowledge(),
            (None, Some(coder)) if !coder.models() => Knowledge::built_in(BuiltIn::None),
            // Whatever the text is in, most names are English.
            (None, Some(_)) if self.language == Language::None && self.request.language.is_none() => {
                Knowledge::built_in(BuiltIn::English)
            }
            (None, _) => Knowledge::built_in(self.language.built_in()),
        }
    }

    /// A block that is past the limits of `mode` is coded with less parsing.
    pub fn encode_as(&self, mode: Mode, effort: Effort, scratch: &mut Scratch) -> io::Result<Payload> {
        scratch.meter.expect(self.text.len());
        let toolkit = &mut Toolkit { knowledge: self.knowledge(effort.coder), scratch };
        if mode == Mode::Xmill
            && let Some(payload) = self.encode_xmill(effort, toolkit)?
        {
            return Ok(payload);
        }
        let (recipe, size) = (effort.recipe(effort.coder.unwrap_or(CoderId::Light)), self.setting.limits.size);
        let (layout, bytes) = match self.lexed.filter(|_| mode != Mode::Text) {
            Some(lexed) => (Layout::Syl(recipe.coder), syl::encode(lexed, recipe, toolkit, size)?),
            None => (Layout::Text(recipe.coder), mode::encode_text(self.text, recipe, toolkit, size)?),
        };
        Ok(Payload {
            layout,
            built_in: toolkit.knowledge.built_in,
            version: recipe.coder.version(),
            bytes,
            overhead: 0,
        })
    }

    fn encode_xmill(&self, effort: Effort, toolkit: &mut Toolkit<'_>) -> io::Result<Option<Payload>> {
        let (Some(lexed), expressions) = (self.lexed, &self.request.expressions) else { return Ok(None) };
        let Some((payload, is_intricate)) = xmill::encode(lexed, self.setting, expressions, effort, toolkit)? else {
            return Ok(None);
        };
        // Such codecs can take more work than a decoder will do, and a user's can be wrong.
        let is_doubtful = is_intricate || expressions.rules.iter().any(|rule| rule.codec.is_some());
        let mut comes_back =
            || mode::decode(Layout::Xmill, &payload.bytes, self.setting, toolkit).is_ok_and(|text| text == lexed.text);
        Ok((!is_doubtful || comes_back()).then_some(payload))
    }
}
