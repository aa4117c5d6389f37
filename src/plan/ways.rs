//! The ways to lay a block out, and when each is worth a trial.

use std::{fmt, io};

use super::choices::Mode;
use super::coders::{self, Candidate, Facts, Familiar, Lazy, Worth, lazy, trial_if};
use super::judge::{BYTE, Cost, Judge, Subject, Trial};
use super::level::{Level, SAMPLE, TINY, USUAL};
use super::markup::Markup;
use super::payload::{Payload, PlainBlock};
use super::{overlap, prose, sample};
use crate::coder::{CoderId, Scratch};
use crate::format::limits::Limits;
use crate::language::Language;
use crate::language::detect;
use crate::mode::xmill::value::streams::StreamKind;
use crate::mode::{Layout, Setting};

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
    has_prose: Lazy<'a, bool>,
    has_attachments: bool,
}

/// A block, its coders, and the ways in which it has been `coded` so far.
struct Standing<'a, 'b> {
    block: &'b Surveyed<'a>,
    level: &'b Level,
    candidates: Vec<Candidate>,
    /// Whether the one coder is sure to win among coders.
    is_sure: bool,
    coded: &'b [((Way, Payload), Cost)],
}

/// The ways of one layout, each with what it is worth.
type LayoutRow = fn(&Standing<'_, '_>) -> Vec<(Way, Worth)>;

/// The likeliest first.
const LAYOUTS: [LayoutRow; 4] = [
    |standing| vec![(Way::Columns, columns(standing))],
    |standing| standing.candidates.iter().map(|&own| (Way::Woven(own), woven(standing, own))).collect(),
    |standing| unseeded(standing).map(|leader| (Way::Unseeded(leader), Worth::Trial)).into_iter().collect(),
    |standing| vec![(Way::AsUsual, as_usual(standing))],
];

fn columns(&Standing { block, level, ref candidates, is_sure, .. }: &Standing<'_, '_>) -> Worth {
    let (PlainBlock { request, markup, text, .. }, has_tags) = (block.block, block.has_tags);
    let is_sparse = || has_tags && markup.is_some_and(|markup| markup.token_count() * SPARSE_MARKUP < text.len());
    let may_win = !is_sure || level.is_plain() || block.size().1 && !level.is_thorough();
    match request.mode {
        Mode::Syl | Mode::Text => Worth::Nothing,
        Mode::Xmill => Worth::All,
        Mode::Auto if has_tags && !request.expressions.rules.is_empty() => Worth::All,
        // Sorting gains nothing from markup that is so sparse, unless lines wrap around it. A query skips columns.
        Mode::Auto if is_sure && candidates[0].coder == CoderId::Sort && is_sparse() => Worth::All,
        Mode::Auto if block.has_attachments && !level.is_thorough() => Worth::All,
        Mode::Auto => trial_if(block.has_attachments || has_tags && may_win && !(is_sure && *block.facts.is_dense)),
    }
}

fn woven(standing: &Standing<'_, '_>, Candidate { coder, .. }: Candidate) -> Worth {
    let &Standing { block, level, is_sure, coded, .. } = standing;
    let may_beat_columns = (coder.is_seeded() || coder.sorts() && is_sure || level.asked.is_some())
        && (*block.has_prose || block.facts.size < LARGE);
    let is_odd = |((_, payload), _): &((Way, Payload), Cost)| {
        payload.layout == Layout::Xmill
            && level.odd.is_some_and(|odd| payload.overhead * 100 >= payload.bytes.len() * odd)
    };
    trial_if(columns(standing) == Worth::Nothing || may_beat_columns || coded.iter().any(is_odd))
}

fn unseeded(&Standing { block, is_sure, coded, .. }: &Standing<'_, '_>) -> Option<Candidate> {
    let may_mislead = !is_sure && block.block.request.mode == Mode::Auto && block.block.falls_back_on_english();
    match coded.iter().filter(|((way, _), _)| *way != Way::AsUsual).min_by_key(|(_, cost)| cost.size)? {
        &((Way::Woven(leader), _), _) if leader.coder == CoderId::Mix && may_mislead => Some(leader),
        _ => None,
    }
}

fn as_usual(&Standing { block, level, .. }: &Standing<'_, '_>) -> Worth {
    let is_free = block.block.request.mode == Mode::Auto && level.asked.is_none();
    trial_if(is_free && level.mixes_all() && block.facts.size > level.mixed[0])
}

pub fn encode(mut block: PlainBlock<'_>, scratch: &mut Scratch) -> io::Result<(Payload, Cost)> {
    let PlainBlock { text, markup, request, dictionary, judge, .. } = block;
    let level = judge.level;
    block.language = match request.language {
        _ if level.is_plain() || level.asked.is_some_and(|coder| !coder.is_seeded()) => Language::None,
        Some(asked) => asked,
        None if text.len() <= TINY || dictionary.is_some() => detect::closest(text),
        None => detect::language(text),
    };
    let share = &lazy(|| prose::share(text));
    let familiar = move || match **share {
        _ if block.language == Language::None && request.language.is_none() => Familiar::Little,
        ..prose::SOME if dictionary.is_none() || text.len() >= LARGE => Familiar::Little,
        prose::MAINLY.. if detect::is_pure(text) => Familiar::Mainly,
        _ => Familiar::Partly,
    };
    let repeated = move || {
        let Some(Markup { pool, values, .. }) = markup else { return overlap::repeated_in(text) };
        let long = values.iter().map(|&id| pool.get(id)).filter(|value| value.len() >= 64);
        overlap::repeated::<32>(long.map(<[u8]>::trim_ascii), text.len())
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
        repeated_in_sample: lazy(|| overlap::repeated_in(&sample::of_text(text, SAMPLE, b'<'))),
        is_prose: lazy(move || **share >= prose::MAINLY),
        is_wrapped: lazy(|| prose::is_wrapped(text)),
        is_unspaced: lazy(|| prose::is_unspaced(text)),
        is_padded_numbers: lazy(|| prose::is_padded_numbers(text)),
        is_noisy: lazy(|| false),
        quick_size: lazy(|| text.len()),
    };
    let has_tags = markup.is_some_and(Markup::has_tags);
    let has_attachments = markup.is_some() && prose::has_attachments(text);
    judge.code(
        &Surveyed { block, facts, has_tags, has_prose: lazy(move || **share >= prose::SOME), has_attachments },
        scratch,
    )
}

impl Surveyed<'_> {
    fn code_as(&self, block: &PlainBlock<'_>, way: Way, scratch: &mut Scratch) -> io::Result<(Payload, Cost)> {
        let (level, is_auto) = (block.judge.level, block.request.mode == Mode::Auto);
        let or_english = if block.falls_back_on_english() { Language::English } else { block.language };
        let woven = |candidate: Candidate, language: Language, scratch: &mut Scratch| {
            let is_marked_up =
                block.markup.is_some_and(|markup| markup.token_count() * SPARSEST_MARKUP > block.text.len());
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
        let (candidates, is_sure) = coders::candidates(&self.facts, self.block.judge.level);
        let standing = Standing { block: self, level: self.block.judge.level, candidates, is_sure, coded };
        let proposed: Vec<(Way, Worth)> = LAYOUTS.iter().flat_map(|layout| layout(&standing)).collect();
        let of = |wanted: Worth| proposed.iter().filter(move |&&(_, worth)| worth == wanted).map(|&(way, _)| way);
        of(Worth::All).next().map_or_else(|| of(Worth::Trial).collect(), |only| vec![only])
    }

    fn size(&self) -> (usize, bool) {
        (self.facts.size, self.facts.size >= if self.block.alone { LARGE } else { LARGE / 4 })
    }

    fn code(&self, way: Way, scratch: &mut Scratch) -> io::Result<(Payload, Cost)> {
        self.code_as(&self.block, way, scratch)
    }

    fn guess(&self, way: Way, scratch: &mut Scratch) -> io::Result<Cost> {
        let PlainBlock { setting, judge, .. } = self.block;
        let text = &sample::of_text(self.block.text, SAMPLE, b'<');
        let markup = self.block.markup.map(|_| Markup::new(text, setting.open, true));
        let setting = &Setting { limits: Limits { size: text.len(), text: text.len() }, ..*setting };
        let sample =
            PlainBlock { text, markup: markup.as_ref(), leg: None, setting, judge: judge.quietly(), ..self.block };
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
