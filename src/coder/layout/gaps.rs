//! The model of one gap: whether it breaks the line, its whitespace up to the last break, and the indentation after it.

use super::contexts::{BRISK, CAUTIOUS, Contexts, SLOW, WEIGHTS};
use super::indents::{Indents, is_break, split_indent};
use super::site::{Indent, JOINTS, Side, Site};
use super::streak::{self, Streak};
use crate::base::error::{Decoded, Fault, require};
use crate::coder::logistic::Odds;
use crate::coder::range::{CERTAIN, Channel};
use crate::dictionary::Knowledge;
use crate::dictionary::layer::Section;
use crate::format::hash::join;

const ROUTINES: usize = 1 << 8;
const SPACES: [u8; 4] = *b"\n \t\r";
/// How far one long line moves the margin, in sixteenths of a column.
const MARGIN_STEP: u32 = 32;
/// After so many spaces near the margin and no wrap, the text is taken to be unwrapped.
const PATIENCE: u32 = 64;
/// After so many joints of a kind without whitespace, it is not expected there, but for this chance.
const TIGHT: u32 = 128;
const LOOSE_CHANCE: u32 = CERTAIN / 2048;

#[derive(Default)]
pub struct Gaps {
    odds: Odds<WEIGHTS>,
    streaks: Vec<Streak>,
    pub column: u32,
    pub indents: Indents,
    /// The longest of the recent wrapped lines, in sixteenths of a column.
    margin: u32,
    last_wrap: u32,
    /// How many more spaces near the margin are suspected of being wraps.
    patience: u32,
    /// The chance that a space far from the margin is anything else, as a fraction of 2^32.
    surprise: u32,
    doubts_stops: bool,
    /// For each kind of joint, how many in a row had no whitespace.
    tight: [u32; JOINTS],
}

impl Gaps {
    pub fn start(&mut self, knowledge: &Knowledge<'_>) {
        self.odds.start(knowledge, Section::LayoutWeights);
        self.streaks.clear();
        self.streaks.resize(ROUTINES, Streak::default());
        self.indents.start(knowledge.topmost(Section::LayoutWeights).0.get(WEIGHTS..).unwrap_or_default());
        (self.column, self.margin, self.last_wrap, self.surprise) = (0, 0, 0, 1 << 25);
        (self.doubts_stops, self.patience, self.tight) = (false, 0, [0; JOINTS]);
    }

    /// The two parts of a dictionary's `LayoutWeights`.
    pub fn stored(&self) -> (Vec<u8>, Vec<u8>) {
        (self.odds.stored(), self.indents.stored())
    }

    /// Whether a space after `before`, and any other within `width` columns, is far from where a line might break.
    #[inline(always)]
    pub fn takes_plain_spaces(&self, before: Side, width: u32) -> bool {
        let reach = self.column.saturating_add(width);
        let near_margin = (reach.saturating_add(16) > self.margin / 16) & (self.column < 150) & (self.patience > 0);
        // Some writers put two spaces after a sentence. Where none has, that is as rare as any other surprise.
        !near_margin & matches!(before, Side::Text(last) if !self.doubts_stops | (last != b'.'))
    }

    /// Codes whether such a space is anything but plain.
    #[inline(always)]
    pub fn code_surprise<C: Channel>(&mut self, channel: &mut C, surprises: bool) -> bool {
        let surprises = channel.bit((self.surprise >> 16).clamp(1, CERTAIN - 1), surprises);
        self.surprise = self.surprise - (self.surprise >> 8) + u32::from(surprises) * ((1 << 24) - 1);
        surprises
    }

    /// The quick way past most spaces between words. Where it gives false, `code` must follow.
    #[inline(always)]
    pub fn code_plain_space<C: Channel>(&mut self, channel: &mut C, site: &Site, plain: bool) -> bool {
        if site.mark != b' '
            || !matches!(site.after, Side::Text(_))
            || !self.takes_plain_spaces(site.before, site.width)
        {
            return false;
        }
        let surprises = self.code_surprise(channel, !plain);
        if surprises {
            self.doubts_stops |= matches!(site.before, Side::Text(b'.'));
        }
        !surprises
    }

    /// The quick way past a joint, which has no whitespace if it `is_tight`. Where it gives false, `code` must follow.
    #[inline(always)]
    pub fn code_tight_joint<C: Channel>(&mut self, channel: &mut C, site: &Site, is_tight: bool) -> bool {
        site.joint().is_some_and(|joint| self.tight[joint] >= TIGHT && !channel.bit(LOOSE_CHANCE, !is_tight))
    }

    /// Codes `actual`. A decoder ignores it, and finds it in `gap`.
    #[inline(always)]
    pub fn code<C: Channel>(
        &mut self,
        channel: &mut C,
        site: &Site,
        actual: &[u8],
        gap: &mut Vec<u8>,
        limit: usize,
    ) -> Decoded<()> {
        let key = streak::key(site);
        let slot = key as usize % ROUTINES;
        gap.clear();
        let length = if self.streaks[slot].code(channel, key, actual, gap) {
            let (indent, length) = (self.streaks[slot].indent, self.streaks[slot].length);
            match indent {
                Some(indent) => self.start_line(indent),
                None => self.column = self.column.saturating_add(length.into()),
            }
            length.into()
        } else {
            let breaks = self.code_in_full(channel, site, actual, gap, limit)?;
            self.streaks[slot].learn(key, site, gap, breaks.then_some(self.indents.current));
            gap.len()
        };
        if let Some(joint) = site.joint() {
            self.tight[joint] = if length == 0 { self.tight[joint] + 1 } else { 0 };
        }
        Ok(())
    }

    #[inline(always)]
    fn start_line(&mut self, indent: Indent) {
        (self.indents.current, self.column) = (indent, u32::from(indent >> 8) * 8 + u32::from(indent & 0xFF));
    }

    /// Says whether the gap breaks the line.
    #[inline(never)]
    fn code_in_full<C: Channel>(
        &mut self,
        channel: &mut C,
        site: &Site,
        actual: &[u8],
        gap: &mut Vec<u8>,
        limit: usize,
    ) -> Decoded<bool> {
        let contexts = Contexts::of(site);
        let (head, indent) = split_indent(actual);
        let breaks = site.mark == b'\n' || self.code_break(channel, site, contexts, head.iter().any(is_break));
        let usual: &[u8] = match site.mark {
            _ if breaks => b"\n",
            b' ' => b" ",
            _ => b"",
        };
        // `==` would call `memcmp`, which some processors make very slow on an empty slice.
        if self.odds.code(channel, 768, contexts.features(1 + u32::from(breaks)), head.iter().eq(usual)) {
            gap.extend_from_slice(usual);
        } else {
            self.spell(channel, contexts, breaks, head, gap, limit)?;
        }
        if !breaks {
            self.column = self.column.saturating_add(gap.len() as u32);
            self.patience =
                self.patience.saturating_sub(u32::from(site.mark == b' ' && matches!(site.after, Side::Text(_))));
            return Ok(false);
        }
        if site.mark == b' ' {
            (self.last_wrap, self.patience) = (self.column.min(150), PATIENCE);
            let line = self.last_wrap * 16;
            self.margin = if line > self.margin {
                line.min(self.margin.max(70 * 16) + MARGIN_STEP)
            } else {
                self.margin - u32::from(self.margin > line + 16)
            };
        }
        let indent = self.indents.code(channel, &mut self.odds, site, contexts, indent);
        let [tabs, spaces] = indent.to_be_bytes();
        gap.resize(gap.len() + usize::from(tabs), b'\t');
        gap.resize(gap.len() + usize::from(spaces), b' ');
        self.start_line(indent);
        Ok(true)
    }

    #[inline(always)]
    fn code_break<C: Channel>(&mut self, channel: &mut C, site: &Site, contexts: Contexts, breaks: bool) -> bool {
        let [kinds, left, right, both] = contexts.features(0);
        if site.mark == 0 {
            return self.odds.code(channel, 0, [kinds, left, right, both], breaks);
        }
        let reach = self.column.saturating_add(1 + site.width).min(200) as i32;
        let past = |column: u32| (reach - column as i32).clamp(-16, 16) as u32;
        let kind =
            u32::from(!matches!(site.after, Side::Text(_))) + u32::from(matches!(site.after, Side::Attribute(_)));
        let feature = |which: u32, value: u32, rate: i32| (join(which << 2 | kind, value) as usize, rate);
        let slow = |(place, _): (usize, i32)| (place, CAUTIOUS);
        let features = [
            slow(left),
            slow(right),
            slow(both),
            feature(0, past(self.margin / 16), SLOW),
            feature(1, reach as u32, BRISK),
            feature(2, past(self.last_wrap), CAUTIOUS),
            feature(3, self.column.min(150) / 2, CAUTIOUS),
            feature(4, site.element, SLOW),
        ];
        self.odds.code(channel, -512, features, breaks)
    }

    fn spell<C: Channel>(
        &mut self,
        channel: &mut C,
        contexts: Contexts,
        breaks: bool,
        head: &[u8],
        gap: &mut Vec<u8>,
        limit: usize,
    ) -> Decoded<()> {
        let mut recent = u32::from(breaks);
        loop {
            let next = head.get(gap.len());
            let state = join(recent & 0xFFF, gap.len().min(24) as u32);
            let mut is =
                |choice: u32, holds: bool| self.odds.code(channel, 0, contexts.features(state ^ choice), holds);
            if is(3, next.is_none()) {
                return Ok(());
            }
            let space = (0..3).find(|&space| is(space, next == Some(&SPACES[space as usize]))).unwrap_or(3);
            gap.push(SPACES[space as usize]);
            recent = recent << 3 | 4 | space;
            require(gap.len() <= limit && !channel.overrun(), Fault::TOO_LONG)?;
        }
    }
}
