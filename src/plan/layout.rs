//! Picks a block's mode and coder: from cheap counts where that is clear, and by trial where it is close.

use std::io;

use super::choices::{Language, Mode};
use super::level::{BEST_LEVEL, Effort, LAST_ZSTD_LEVEL, USUAL_LEVEL};
use super::overlap::{self, REPETITIVE};
use super::request::Request;
use super::trial::{Block, Payload};
use super::xmill::estimate::entropy;
use super::{language, prose};
use crate::coder::Scratch;
use crate::format::ids::{CoderId, Layout};
use crate::format::limits::{Limits, MOST_NAMES};
use crate::mode::Setting;
use crate::xml::lexer::{Lexed, TokenKind};

const LONGEST_NAME: usize = 255;
/// Below this, containers may be too short to pay for their directory, and a dictionary helps any text.
const SMALL: usize = 48 << 10;
/// From this size on, prose is tried on a sample rather than in full; and `mix` tries one layout.
const LARGE: usize = 1 << 20;
const SAMPLE: usize = 160 << 10;
/// With fewer tokens than one in so many bytes, a block is taken for plain text.
const SPARSEST_MARKUP: usize = 4096;
/// Bits for each byte, times 256, above which no model of text helps.
const DENSE: u64 = 256 * 7;
/// If the directory and the structure take this percent, the document is too irregular for columns to be sure to win.
const MUCH_OVERHEAD: usize = 15;

pub fn can_model(lexed: &Lexed<'_>) -> bool {
    lexed.shapes.longest_piece <= LONGEST_NAME && lexed.shapes.len().max(lexed.shapes.attribute_count()) <= MOST_NAMES
}

/// How much of a block is prose that the dictionary knows.
#[derive(Clone, Copy, PartialEq)]
enum Familiar {
    Little,
    Partly,
    Mainly,
}

fn with(effort: Effort, coder: CoderId) -> Effort {
    Effort { coder: Some(coder), ..effort }
}

/// Codes a block in two ways, side by side if a thread is idle.
fn smaller(
    scratch: &mut Scratch,
    first: impl FnOnce(&mut Scratch) -> io::Result<Payload> + Send,
    second: impl FnOnce(&mut Scratch) -> io::Result<Payload>,
) -> io::Result<Payload> {
    let (crew, helper) = (scratch.crew.clone(), scratch.helpers());
    let (first, second) = match crew.idle() {
        0 => (first(scratch), second(scratch)),
        _ => crew.join(|| first(&mut helper()), || second(scratch)),
    };
    Ok(first?.or_smaller(second?))
}

impl Block<'_> {
    pub fn encode(mut self, scratch: &mut Scratch) -> io::Result<Payload> {
        let (effort, size) = (self.request.effort(), self.text.len());
        self.language = match self.request.language {
            _ if effort.coder.is_some_and(|coder| !coder.models()) => Language::None,
            Some(asked) => asked,
            None if size <= effort.tiny() || self.dictionary.is_some() => language::closest(self.text),
            None => language::detect(self.text),
        };
        let has_tags = self.lexed.is_some_and(|lexed| lexed.shapes.len() > 0);
        match (self.request.mode, effort.coder) {
            (Mode::Auto, _) if has_tags && !self.request.expressions.rules.is_empty() => {
                self.encode_as(Mode::Xmill, effort, scratch)
            }
            (Mode::Auto, Some(coder)) if effort.level <= LAST_ZSTD_LEVEL && has_tags => {
                self.as_records(effort, coder, scratch)
            }
            (Mode::Auto, _) if self.alone && size <= effort.tiny() => {
                self.encode_as(self.woven(), with(effort, effort.coder.unwrap_or(CoderId::Mix)), scratch)
            }
            (Mode::Auto, None) => self.as_suits(effort, scratch),
            (Mode::Auto, Some(CoderId::Mix)) => self.as_best(effort, scratch),
            (Mode::Auto, Some(_)) if size < SMALL / 2 || !has_tags || prose::share(self.text) >= prose::SOME => {
                self.encode_as(self.woven(), if self.alone { effort.for_stream(size, size) } else { effort }, scratch)
            }
            (Mode::Auto | Mode::Xmill, _) => self.encode_as(Mode::Xmill, effort, scratch),
            (asked, None) if self.familiar() != Familiar::Little => {
                self.encode_as(asked, with(effort, CoderId::Lzwl), scratch)
            }
            (asked, _) => self.encode_as(asked, effort, scratch),
        }
    }

    /// The mode that keeps all in one stream.
    fn woven(&self) -> Mode {
        let is_marked_up = self
            .lexed
            .is_some_and(|lexed| lexed.shapes.len() > 0 && lexed.tokens.len() * SPARSEST_MARKUP > self.text.len());
        if is_marked_up { Mode::Syl } else { Mode::Text }
    }

    fn repetition(&self) -> usize {
        let Some(lexed) = self.lexed else { return overlap::repetition([self.text].into_iter(), self.text.len()) };
        let texts = lexed
            .tokens
            .iter()
            .filter(|token| token.span.len() >= 64 && !matches!(token.kind, TokenKind::Start(_) | TokenKind::End));
        overlap::repetition(texts.map(|token| token.span.of(self.text).trim_ascii()), self.text.len())
    }

    fn familiar(&self) -> Familiar {
        match prose::share(self.text) {
            _ if self.language == Language::None && self.request.language.is_none() => Familiar::Little,
            share if share < prose::SOME => Familiar::Little,
            share if share < prose::MAINLY || !language::is_pure(self.text) || self.repetition() >= REPETITIVE => {
                Familiar::Partly
            }
            _ => Familiar::Mainly,
        }
    }

    /// XMill mode, or one stream through `coder` if that is smaller.
    fn as_records(&self, effort: Effort, coder: CoderId, scratch: &mut Scratch) -> io::Result<Payload> {
        let columns = self.encode_as(Mode::Xmill, effort, scratch)?;
        let is_close = columns.overhead * 100 >= columns.bytes.len() * MUCH_OVERHEAD && effort.level != 5;
        // A large file keeps its columns, for the sake of queries, unless they cost more than a little.
        let is_large = self.text.len() >= 2 * LARGE || !self.alone;
        if !(is_close || effort.is_thorough()) || is_large && effort.level == 1 {
            return Ok(columns);
        }
        let mode = if coder == CoderId::Zstd { Mode::Text } else { self.woven() };
        if is_large && !effort.is_thorough() && !self.sample_prefers(mode, with(effort, coder), effort, scratch)? {
            return Ok(columns);
        }
        Ok(columns.or_smaller(self.encode_as(mode, with(effort, coder), scratch)?))
    }

    /// Whether `mode` is more than a percent smaller than XMill mode on the start of the block.
    fn sample_prefers(
        &self,
        mode: Mode,
        effort: Effort,
        for_columns: Effort,
        scratch: &mut Scratch,
    ) -> io::Result<bool> {
        /// What a directory is likely to take, which a whole block shares.
        const DIRECTORY: usize = 400;
        let text = &self.text[..self.text.len().min(SAMPLE)];
        let lexed = Lexed::new(text, &mut self.setting.open.clone(), true);
        let setting = Setting { limits: Limits { size: text.len(), text: text.len() }, ..*self.setting };
        let (sample, meter) = (Block { text, lexed: Some(&lexed), setting: &setting, ..*self }, {
            let trial = scratch.meter.of_trial();
            std::mem::replace(&mut scratch.meter, trial)
        });
        let [woven, columns] =
            [(mode, effort), (Mode::Xmill, for_columns)].map(|(mode, effort)| sample.encode_as(mode, effort, scratch));
        scratch.meter = meter;
        let directory = DIRECTORY * (self.text.len() - text.len()) / self.text.len().max(1);
        Ok((woven?.bytes.len() + directory) * 101 < columns?.bytes.len() * 100)
    }

    /// The seeded LZWL for prose, and for each column what suits it.
    fn as_suits(&self, effort: Effort, scratch: &mut Scratch) -> io::Result<Payload> {
        let (size, woven, seeded) = (self.text.len(), self.woven(), with(effort, CoderId::Lzwl));
        let has_tags = self.lexed.is_some_and(|lexed| lexed.shapes.len() > 0);
        if size > SMALL / 3 && entropy(&prose::windows(self.text).collect::<Vec<_>>().concat()) > DENSE {
            return self.encode_as(Mode::Text, with(effort, CoderId::Zstd), scratch);
        }
        let unseeded = |scratch: &mut Scratch| match has_tags {
            true => self.as_records(effort, CoderId::Light, scratch),
            false => self.encode_as(woven, with(effort, CoderId::Light), scratch),
        };
        let both = |scratch: &mut Scratch| smaller(scratch, unseeded, |scratch| self.encode_as(woven, seeded, scratch));
        let is_large = has_tags && (size >= LARGE || !self.alone && size >= SAMPLE);
        match self.familiar() {
            Familiar::Little if size < SMALL || self.dictionary.is_some() && !is_large => both(scratch),
            Familiar::Little => unseeded(scratch),
            _ if effort.is_thorough() => both(scratch),
            _ if is_large && self.repetition() >= REPETITIVE => unseeded(scratch),
            _ if is_large && !self.sample_prefers(woven, seeded, effort, scratch)? => unseeded(scratch),
            Familiar::Partly => both(scratch),
            Familiar::Mainly => self.encode_as(woven, seeded, scratch),
        }
    }

    /// English knows the names in a document of another language, but may mislead on its text.
    fn or_unseeded(&self, seeded: Payload, effort: Effort, scratch: &mut Scratch) -> io::Result<Payload> {
        let is_guessed =
            self.language == Language::None && self.request.language.is_none() && self.dictionary.is_none();
        if !is_guessed || seeded.layout == Layout::Xmill {
            return Ok(seeded);
        }
        let request = Request { language: Some(Language::None), ..self.request.clone() };
        Ok(seeded.or_smaller(Block { request: &request, ..*self }.encode_as(self.woven(), effort, scratch)?))
    }

    /// `mix` in the layouts that may win. At the best level, the default's result is kept if it is smaller.
    fn as_best(&self, effort: Effort, scratch: &mut Scratch) -> io::Result<Payload> {
        let (woven, quick, meter) = (self.woven(), with(effort, CoderId::QuickMix), {
            let trial = scratch.meter.of_trial();
            std::mem::replace(&mut scratch.meter, trial)
        });
        let asked_for_mix = self.request.coder.is_some() || effort.level < BEST_LEVEL;
        let usual =
            (!asked_for_mix).then(|| self.as_suits(Effort { level: USUAL_LEVEL, coder: None }, scratch)).transpose();
        scratch.meter = meter;
        let is_prose = prose::share(self.text) >= prose::SOME;
        let columns = |scratch: &mut Scratch| self.encode_as(Mode::Xmill, effort, scratch);
        let mixed = match self.familiar() {
            Familiar::Mainly => self.encode_as(woven, effort, scratch)?,
            _ if self.lexed.is_none_or(|lexed| lexed.shapes.len() == 0) => self.encode_as(woven, quick, scratch)?,
            _ if self.text.len() < LARGE => {
                let seeded = smaller(scratch, columns, |scratch| self.encode_as(woven, effort, scratch))?;
                self.or_unseeded(seeded, effort, scratch)?
            }
            _ if is_prose => smaller(scratch, columns, |scratch| self.encode_as(woven, quick, scratch))?,
            _ => {
                let columns = columns(scratch)?;
                let is_close = columns.overhead * 100 >= columns.bytes.len() * MUCH_OVERHEAD;
                if is_close { columns.or_smaller(self.encode_as(woven, quick, scratch)?) } else { columns }
            }
        };
        Ok(usual?.into_iter().fold(mixed, Payload::or_smaller))
    }
}
