//! Codes a symbol. A context's row holds a logit for each branch of a group, so all branches are mixed at once.
//!
//! A lane is a logit in 4096ths of a nat, whose low four bits count its lessons. A weight of 8192 is one.

use std::mem::take;

use super::alphabet::Alphabet;
use super::contexts::{self, CONTEXTS, Contexts, Letters};
use super::matched::{self, LEVELS, Matched};
use super::tree::{self, BRANCHES, EXIT, Group, NO_EXIT, SYMBOL};
use crate::base::pages;
use crate::coder::logistic::squash;
use crate::coder::range::Channel;
use crate::coder::shortcut::Shortcut;
use crate::coder::simd::rows::Rows;
use crate::coder::simd::{LANES, Lanes, prefetch};
use crate::format::hash::reduce;
use crate::work::progress::{Going, STRETCH};

/// The contexts and the match.
const INPUTS: usize = CONTEXTS + 1;
/// Weights are picked by which of three contexts have been seen before.
const FINDINGS: usize = 8;
/// Half as many cost 3% on a novel.
const MOST_ROWS: usize = 1 << 19;
/// More gain next to nothing, and miss the cache.
const MOST_SHORTCUT_WEIGHTS: usize = 1 << 15;
const ROWS_PER_SYMBOL: usize = 3;
/// An encoder starts loading the rows of the symbol so far ahead.
const FORESIGHT: usize = 3;

// These were tuned together, on columns of names, paths, sequences and prose in five languages.
const FIRST_WEIGHTS: [i16; CONTEXTS] = [3080, 2200, 2200, 3080, 4312, 2200, 1500];
/// By the match's level.
const FIRST_MATCH_WEIGHTS: [i16; LEVELS] = [0, 500, 1400, 2800, 2000, 3500, 4200, -4080];
const MATCH_LOGIT: i16 = 12925;
const FIRST_RATE: i32 = 2000;
const LAST_RATE: i32 = 306;
const RATE_SHIFT: i32 = 15;
/// A lane's step is the square of how far it falls short of this logit, a share of the mix's error, and a floor.
const SURE_LOGIT: i16 = 9074;
const ERROR_SHARE: i16 = 6762;
const LEAST_STEP: i16 = 600;
/// The 128ths of that step that are taken, by context and count.
const STEPS: [[i8; 16]; CONTEXTS] = [
    [127, 90, 70, 57, 48, 42, 37, 33, 30, 27, 25, 23, 22, 20, 19, 25],
    [127, 86, 65, 52, 43, 37, 33, 29, 26, 24, 22, 20, 19, 17, 16, 12],
    [90, 65, 50, 41, 35, 30, 27, 24, 22, 20, 18, 17, 16, 15, 14, 16],
    [127, 81, 60, 47, 39, 33, 29, 26, 23, 21, 19, 18, 16, 15, 14, 16],
    [127, 81, 60, 47, 39, 33, 29, 26, 23, 21, 19, 18, 16, 15, 14, 1],
    [127, 81, 60, 47, 39, 33, 29, 26, 23, 21, 19, 18, 16, 15, 14, 16],
    [65, 50, 41, 35, 30, 27, 24, 22, 20, 18, 17, 16, 15, 14, 13, 20],
];

/// For each lane, a row with only its bits set.
static ONLY: [Lanes<i16>; LANES] = {
    let (mut rows, mut lane) = ([[0; LANES]; LANES], 0);
    while lane < LANES {
        rows[lane][lane] = -1;
        lane += 1;
    }
    rows
};

fn row_count(size: usize) -> usize {
    size.saturating_mul(ROWS_PER_SYMBOL).clamp(4096, MOST_ROWS)
}

pub fn memory(size: usize) -> usize {
    (row_count(size) + 1) * size_of::<Lanes<i16>>() + matched::memory(size) + (1 << 20)
}

fn first_weights(level: usize) -> [Lanes<i16>; INPUTS] {
    std::array::from_fn(|input| [*FIRST_WEIGHTS.get(input).unwrap_or(&FIRST_MATCH_WEIGHTS[level]); LANES])
}

pub struct Model {
    /// A zero, and then the symbols so far.
    pub text: Vec<u8>,
    letters: Letters,
    contexts: Contexts,
    hashes: [u64; CONTEXTS],
    matched: Matched,
    shortcut: Shortcut,
    groups: Vec<Group>,
    table: Vec<i16>,
    weights: Vec<[Lanes<i16>; INPUTS]>,
    /// The weights' learning rate, in 65536ths. It falls towards a floor.
    rate: i32,
}

/// A context's row for a group: its place in a table of `rows`, and its check.
#[inline(always)]
fn locate(hash: u64, group: usize, rows: usize) -> (usize, i16) {
    let key = hash.wrapping_add(contexts::mixed((group as u64) << 20).rotate_left(7));
    (reduce((key >> 32) as u32, rows), (key >> 24) as i16)
}

/// The rows of `table`, of which none crosses a cache line.
#[inline(always)]
fn rows_of(table: &mut [i16]) -> &mut [Lanes<i16>] {
    let (skew, length) = (table.as_ptr().addr().wrapping_neg() / 2 % LANES, table.len() - LANES);
    table[skew..][..length].as_chunks_mut().0
}

#[inline(always)]
fn load_soon(table: &[Lanes<i16>], hashes: &[u64; CONTEXTS], group: usize) {
    for &hash in &hashes[1..] {
        prefetch(table, locate(hash, group, table.len()).0);
    }
}

impl Model {
    /// For `size` symbols. A match of the length `shortcut` is trusted.
    pub fn new(alphabet: &Alphabet, size: usize, shortcut: u32) -> Self {
        let mut text = Vec::with_capacity(size + 1);
        text.push(0);
        Model {
            letters: contexts::letters(alphabet),
            contexts: Contexts::default(),
            hashes: Contexts::default().hashes(&text),
            text,
            matched: Matched::new(size),
            shortcut: Shortcut::new(size.min(MOST_SHORTCUT_WEIGHTS), shortcut),
            groups: tree::groups(alphabet),
            table: pages::zeros((row_count(size) + 1) * LANES),
            weights: (0..2 * LEVELS * FINDINGS).map(|set| first_weights(set / FINDINGS % LEVELS)).collect(),
            rate: FIRST_RATE << 16,
        }
    }

    /// Codes the `symbols` after those of the text so far. `done` is told of each.
    #[inline(always)]
    pub fn encode(
        &mut self,
        rows: impl Rows,
        channel: &mut impl Channel,
        symbols: &[u8],
        mut done: impl FnMut(usize) -> Going,
    ) -> Going {
        let (mut ahead, mut read_ahead) = (self.contexts, self.text.len());
        // The last place at which the match at hand is seen to fail.
        let mut miss = 0;
        while let at = self.text.len()
            && at < symbols.len()
        {
            done(at)?;
            if self.trusts_match() && at > miss {
                let stop = symbols.len().min((at + 1).next_multiple_of(STRETCH));
                let pairs = symbols[at..stop].iter().zip(&symbols[self.matched.next..]);
                let length = pairs.take_while(|(now, then)| now == then).count();
                miss = at + length;
                // The last few are left to the usual way, which loads the rows for the miss.
                if length > 2 * FORESIGHT {
                    self.follow(channel, miss - FORESIGHT);
                    (ahead, read_ahead) = (self.contexts, self.text.len());
                    continue;
                }
            }
            if let Some((&coming, text)) = symbols.get(..at + FORESIGHT + 1).and_then(<[u8]>::split_last) {
                while read_ahead < text.len() {
                    read_ahead += 1;
                    ahead.read(&text[..read_ahead], &self.letters);
                }
                if symbols.get(self.matched.next + FORESIGHT) != Some(&coming) {
                    miss = at + FORESIGHT;
                }
                if miss >= at || !self.shortcut.applies(self.matched.length) {
                    let (hashes, table, mut next) = (ahead.hashes(text), rows_of(&mut self.table), 0);
                    while let Some(group) = self.groups.get(next) {
                        load_soon(table, &hashes, next);
                        next = group.leads_to[usize::from(group.exits[usize::from(coming)]) % LANES].into();
                    }
                }
            }
            self.code(rows, channel, symbols[at]);
        }
        Ok(())
    }

    #[inline(always)]
    fn trusts_match(&self) -> bool {
        self.matched.is_settled() && self.shortcut.applies(self.matched.length)
    }

    /// Codes the symbols of a trusted match, until the text has this `end`, or a decoder meets a miss. Says whether it has.
    /// Most symbols of records come this way. Each of the two loops is small enough to be held in registers.
    #[inline(always)]
    fn follow(&mut self, channel: &mut impl Channel, end: usize) -> bool {
        let Matched { mut next, mut length, mut misses, .. } = self.matched;
        let (start, mut text, mut recent) = (self.text.len(), take(&mut self.text), self.contexts.recent);
        let mut shortcut = std::mem::replace(&mut self.shortcut, Shortcut::never());
        while text.len() < end
            && let expected = text[next]
            && shortcut.code(channel, expected, [length, misses >> 16], recent, expected)
        {
            text.push(expected);
            (next, length, misses, recent) = (next + 1, length + 1, misses << 1, recent << 8 | u64::from(expected));
        }
        let (mut contexts, mut matched) = (self.contexts, take(&mut self.matched));
        for end in start + 1..text.len() + 1 {
            contexts.read(&text[..end], &self.letters);
            matched.note(end, &contexts);
        }
        (self.matched, self.contexts) = (matched, contexts);
        (self.matched.next, self.matched.length, self.matched.misses) = (next, length, misses);
        (self.text, self.shortcut) = (text, shortcut);
        self.text.len() < end
    }

    /// Decodes at least one symbol, and no more than give the text this `end`.
    #[inline(always)]
    pub fn decode(&mut self, rows: impl Rows, channel: &mut impl Channel, end: usize) {
        let is_missed = self.trusts_match();
        if !is_missed || self.follow(channel, end) {
            self.code_next(rows, channel, 0, is_missed);
        }
    }

    /// Codes `symbol`, which a decoder ignores, and appends it to the text.
    #[inline(always)]
    pub fn code(&mut self, rows: impl Rows, channel: &mut impl Channel, symbol: u8) {
        self.code_next(rows, channel, symbol, false);
    }

    /// As `code`. If the match `is_missed`, that has been coded already.
    #[inline(always)]
    fn code_next(&mut self, rows: impl Rows, channel: &mut impl Channel, symbol: u8, is_missed: bool) {
        let (expected, mut level) = (self.matched.expected(&self.text), self.matched.level());
        if self.shortcut.applies(self.matched.length) {
            let Matched { length, misses, .. } = self.matched;
            if !is_missed && self.shortcut.code(channel, expected, [length, misses >> 16], self.contexts.recent, symbol)
            {
                self.text.push(expected);
                self.contexts.read(&self.text, &self.letters);
                return self.matched.read(&self.text, &self.contexts);
            }
            (level, self.hashes) = (LEVELS - 1, self.contexts.hashes(&self.text));
        }
        self.rate -= (self.rate - (LAST_RATE << 16)) >> RATE_SHIFT;
        let mut next = 0;
        while next < usize::from(SYMBOL) {
            next = self.code_group(rows, channel, next, (expected, level), symbol);
        }
        self.matched.read(&self.text, &self.contexts);
    }

    /// Walks one group, and gives what that leads to.
    #[inline(always)]
    fn code_group<C: Channel>(
        &mut self,
        rows: impl Rows,
        channel: &mut C,
        number: usize,
        (expected, level): (u8, usize),
        symbol: u8,
    ) -> usize {
        let (group, table) = (&self.groups[number], rows_of(&mut self.table));
        let (mut inputs, mut places, mut seen) = ([rows.splat(0); INPUTS], [(0, 0); CONTEXTS], 0);
        for context in 0..CONTEXTS {
            places[context] = locate(self.hashes[context], number, table.len());
            let row = &table[places[context].0];
            let found = row[BRANCHES] == places[context].1;
            inputs[context] = rows.and(rows.load(row), rows.splat(-i16::from(found)));
            seen |= usize::from(found) << context;
        }
        let guess = if level == 0 { NO_EXIT } else { group.exits[usize::from(expected)] };
        inputs[CONTEXTS] = rows.signed(rows.splat(MATCH_LOGIT), rows.load(&group.paths[usize::from(guess)]));
        let weights = &mut self.weights
            [(usize::from(number > 0) * LEVELS + level) * FINDINGS + (seen >> 2 & 3) + (seen >> 5 & 1) * 4];
        let mut sum = rows.splat(0);
        for input in 0..INPUTS {
            sum = rows.add(sum, rows.scale(inputs[input], rows.load(&weights[input])));
        }

        let (logits, wanted) = (rows.store(sum), &group.paths[usize::from(group.exits[usize::from(symbol)])]);
        let (mut lane, mut errors) = (0, rows.splat(0));
        while lane < usize::from(EXIT) {
            let chance = squash(i32::from(logits[lane]) >> 2);
            let bit = channel.bit(chance, wanted[lane] > 0);
            let error = ((i32::from(bit) << 16) - chance as i32) >> 1;
            errors = rows.or(errors, rows.and(rows.splat(error as i16), rows.load(&ONLY[lane])));
            lane = group.children[lane][usize::from(bit)].into();
        }
        let (path, next) = (rows.load(&group.paths[lane % LANES]), usize::from(group.leads_to[lane % LANES]));

        // The next rows load while this group is learnt.
        if next >= usize::from(SYMBOL) {
            self.text.push(next as u8);
            self.contexts.read(&self.text, &self.letters);
            self.hashes = self.contexts.hashes(&self.text);
        }
        if C::DECODES {
            load_soon(table, &self.hashes, if next >= usize::from(SYMBOL) { 0 } else { next });
        }
        let lesson = rows.scale(errors, rows.splat((self.rate >> 16) as i16));
        for input in 0..INPUTS {
            weights[input] = rows.store(rows.add(rows.load(&weights[input]), rows.scale(inputs[input], lesson)));
        }
        let shared = rows.add(rows.scale(rows.signed(errors, path), rows.splat(ERROR_SHARE)), rows.splat(LEAST_STEP));
        for (context, (place, check)) in places.into_iter().enumerate() {
            // As a count would, a logit moves far when it is surprised, and less the more it has seen.
            let row = inputs[context];
            let surprise = rows.max(rows.subtract(rows.splat(SURE_LOGIT), rows.signed(row, path)), rows.splat(0));
            let step = rows.scale(rows.add(rows.scale(surprise, surprise), shared), rows.look_up(&STEPS[context], row));
            let counted =
                rows.min(rows.signed(path, path), rows.subtract(rows.splat(15), rows.and(row, rows.splat(15))));
            table[place] =
                rows.store(rows.add(rows.add(row, rows.signed(rows.and(step, rows.splat(-16)), path)), counted));
            table[place][BRANCHES] = check;
        }
        next
    }
}
