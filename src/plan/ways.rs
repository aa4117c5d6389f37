//! The ways to lay a block out, and when each is worth a trial.

use std::{fmt, io};

use super::choices::Mode;
use super::coders::{self, Candidate, Facts, Familiar, lazy};
use super::judge::{BYTE, Cost, Judge, Subject, Trial};
use super::level::{TINY, USUAL};
use super::payload::{Payload, PlainBlock};
use super::{overlap, prose, sample};
use crate::coder::{CoderId, Scratch};
use crate::format::limits::Limits;
use crate::language::Language;
use crate::language::detect;
use crate::mode::xmill::value::streams::StreamKind;
use crate::mode::{Layout, Setting};
use crate::xml::lexer::{Lexed, TokenKind};

/// From this size on, a whole document is tried on a sample.
const LARGE: usize = 1 << 20;
/// With fewer tokens than one in so many bytes, a block is taken for plain text.
const SPARSEST_MARKUP: usize = 4096;
const SPARSE_MARKUP: usize = 48;
/// What a directory is likely to take, which a whole block shares.
const DIRECTORY: usize = 400;

#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    Columns,
    Woven(Candidate),
    /// English knows the names in a document of another language, but may mislead on its text.
    Unseeded(Candidate),
    /// So that the best level is never larger than the default.
    AsUsual,
}

impl fmt::Display for Way {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Way::Columns => write!(out, "columns"),
            Way::Woven(candidate) => write!(out, "one stream, {candidate}"),
            Way::Unseeded(candidate) => write!(out, "one stream, {candidate} with no dictionary"),
            Way::AsUsual => write!(out, "as by default"),
        }
    }
}

/// A block, and what is known of it.
struct Surveyed<'a> {
    block: PlainBlock<'a>,
    facts: Facts<'a>,
    has_tags: bool,
    has_prose: bool,
    has_attachments: bool,
}

pub fn encode(mut block: PlainBlock<'_>, scratch: &mut Scratch) -> io::Result<(Payload, Cost)> {
    let PlainBlock { text, lexed, request, dictionary, judge, .. } = block;
    let level = judge.level;
    block.language = match request.language {
        _ if level.is_plain() || level.asked.is_some_and(|coder| !coder.is_seeded()) => Language::None,
        Some(asked) => asked,
        None if text.len() <= TINY || dictionary.is_some() => detect::closest(text),
        None => detect::language(text),
    };
    let share = prose::share(text);
    let familiar = move || match share {
        _ if block.language == Language::None && request.language.is_none() => Familiar::Little,
        ..prose::SOME if dictionary.is_none() || text.len() >= LARGE => Familiar::Little,
        prose::MAINLY.. if detect::is_pure(text) => Familiar::Mainly,
        _ => Familiar::Partly,
    };
    let repeated = move || {
        let Some(lexed) = lexed else { return overlap::repeated_in(text) };
        let long = lexed.tokens.iter().filter(|token| token.span.len() >= 64);
        let texts = long.filter(|token| !matches!(token.kind, TokenKind::Start(_) | TokenKind::End));
        overlap::repeated::<32>(texts.map(|token| token.span.of(text).trim_ascii()), text.len())
    };
    let facts = Facts {
        kind: StreamKind::Text,
        size: text.len(),
        is_woven: true,
        is_document: block.alone,
        has_dictionary: true,
        is_dense: lazy(|| text.len() > TINY && prose::is_dense(text, StreamKind::Text)),
        familiar: lazy(familiar),
        repeated: lazy(repeated),
        repeated_in_sample: lazy(|| overlap::repeated_in(&sample::of_text(text, level.sample, b'<'))),
        is_prose: lazy(move || share >= prose::MAINLY),
        is_wrapped: lazy(|| prose::is_wrapped(text)),
        is_unspaced: lazy(|| prose::is_unspaced(text)),
        is_padded_numbers: lazy(|| prose::is_padded_numbers(text)),
        is_noisy: lazy(|| false),
    };
    let has_tags = lexed.is_some_and(|lexed| lexed.shapes.len() > 0);
    let has_attachments = lexed.is_some() && prose::has_attachments(text);
    judge.code(&Surveyed { block, facts, has_tags, has_prose: share >= prose::SOME, has_attachments }, scratch)
}

impl Surveyed<'_> {
    fn code_as(&self, block: &PlainBlock<'_>, way: Way, scratch: &mut Scratch) -> io::Result<(Payload, Cost)> {
        let (level, is_auto) = (block.judge.level, block.request.mode == Mode::Auto);
        let or_english = if block.falls_back_on_english() { Language::English } else { block.language };
        let woven = |candidate: Candidate, language: Language, scratch: &mut Scratch| {
            let is_marked_up = block.lexed.is_some_and(|lexed| lexed.tokens.len() * SPARSEST_MARKUP > block.text.len());
            let takes_tags = matches!(candidate.coder, CoderId::Zstd | CoderId::Tokens | CoderId::Sort);
            let parsed = !is_auto || self.has_tags && is_marked_up && !takes_tags;
            block.woven(candidate, parsed, language, scratch)
        };
        match way {
            Way::Woven(candidate) => woven(candidate, or_english, scratch),
            Way::Unseeded(candidate) => woven(candidate, Language::None, scratch),
            Way::AsUsual => {
                encode(PlainBlock { judge: Judge { level: &USUAL, record: None, ..block.judge }, ..*block }, scratch)
            }
            Way::Columns => {
                let seeds_all = level.mixes_all() || level.asked.is_some_and(CoderId::is_seeded);
                let columns = block.columns(if seeds_all { or_english } else { block.language }, scratch)?;
                columns.map_or_else(|| woven(coders::candidates(&self.facts, level).0[0], or_english, scratch), Ok)
            }
        }
    }
}

impl Subject for Surveyed<'_> {
    type Way = Way;
    type Coded = Payload;

    fn ways(&self, coded: &[Trial<Self>]) -> Vec<Way> {
        let (request, level) = (self.block.request, self.block.judge.level);
        let (candidates, is_sure) = coders::candidates(&self.facts, level);
        match request.mode {
            Mode::Xmill => return vec![Way::Columns],
            Mode::Auto if self.has_tags && !request.expressions.rules.is_empty() => return vec![Way::Columns],
            Mode::Syl | Mode::Text => return candidates.into_iter().map(Way::Woven).collect(),
            Mode::Auto => {}
        }
        // Sorting gains nothing from markup that is so sparse, unless lines wrap around it. A query skips columns.
        let is_sparse = |lexed: &Lexed<'_>| self.has_tags && lexed.tokens.len() * SPARSE_MARKUP < lexed.text.len();
        let sorts_columns = is_sure && candidates[0].coder == CoderId::Sort && self.block.lexed.is_some_and(is_sparse);
        if sorts_columns || self.has_attachments && !level.is_thorough() {
            return vec![Way::Columns];
        }
        let is_sampled = self.size().1 && !level.is_thorough();
        let may_win = !is_sure || level.is_plain() || is_sampled;
        let tries_columns = self.has_attachments || self.has_tags && may_win && !(is_sure && *self.facts.is_dense);
        let is_odd = |((_, payload), _): &Trial<Self>| {
            payload.layout == Layout::Xmill && payload.overhead * 100 >= payload.bytes.len() * level.odd
        };
        let may_beat_columns = |candidate: &Candidate| {
            (candidate.coder.is_seeded() || candidate.coder.sorts() && is_sure || level.asked.is_some())
                && (self.has_prose || self.facts.size < LARGE)
        };
        let woven =
            candidates.into_iter().filter(|own| !tries_columns || may_beat_columns(own) || coded.iter().any(is_odd));
        let unseeded = match coded.iter().filter(|((way, _), _)| *way != Way::AsUsual).min_by_key(|(_, cost)| cost.size)
        {
            Some(&((Way::Woven(leader), _), _)) if leader.coder == CoderId::Mix && !is_sure => Some(leader),
            _ => None,
        };
        let others = [
            unseeded.filter(|_| self.block.falls_back_on_english()).map(Way::Unseeded),
            (level.mixes_all() && level.asked.is_none() && self.facts.size > level.mixed[0]).then_some(Way::AsUsual),
        ];
        tries_columns
            .then_some(Way::Columns)
            .into_iter()
            .chain(woven.map(Way::Woven))
            .chain(others.into_iter().flatten())
            .collect()
    }

    fn size(&self) -> (usize, bool) {
        (self.facts.size, self.facts.size >= if self.block.alone { LARGE } else { LARGE / 4 })
    }

    fn code(&self, way: Way, scratch: &mut Scratch) -> io::Result<(Payload, Cost)> {
        self.code_as(&self.block, way, scratch)
    }

    fn guess(&self, way: Way, scratch: &mut Scratch) -> io::Result<Cost> {
        let PlainBlock { setting, judge, .. } = self.block;
        let text = &sample::of_text(self.block.text, judge.level.sample, b'<');
        let lexed = self.block.lexed.map(|_| Lexed::new(text, &mut setting.open.clone(), true));
        let setting = &Setting { limits: Limits { size: text.len(), text: text.len() }, ..*setting };
        let sample = PlainBlock { text, lexed: lexed.as_ref(), setting, judge: judge.quietly(), ..self.block };
        Ok(match way {
            // Columns win a close call, for the sake of queries.
            Way::Columns => {
                let cost = self.code_as(&sample, way, scratch)?.1;
                let size = cost.size.saturating_sub(DIRECTORY as u64 * BYTE) * 99 / 100;
                Cost { size, ..cost }.times(self.facts.size, text.len())
            }
            // The columns of a sample are too short to be sorted, so only the layouts are compared.
            Way::Woven(own) if own.coder.sorts() && coders::candidates(&self.facts, judge.level).1 => {
                let is_known = *self.facts.familiar != Familiar::Little;
                let stand_in = Candidate::of(if is_known { CoderId::Lzwl } else { CoderId::Light });
                self.code_as(&sample, Way::Woven(stand_in), scratch)?.1.times(self.facts.size, text.len())
            }
            Way::Woven(own) => own.scaled(self.code_as(&sample, way, scratch)?.1, self.facts.size, text.len()),
            _ => self.code_as(&sample, way, scratch)?.1.times(self.facts.size, text.len()),
        })
    }
}
