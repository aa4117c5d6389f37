//! Predicts markup. A run is the markup up to a value or to a construct's end, and it lists the runs that have followed it.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use crate::coder::simd::bytes::{Bytes, WIDTH, Wide};

/// A longer run is left to the lexer.
const LONGEST_RUN: usize = 512;
const MOST_RUNS: usize = u16::MAX as usize;
/// Trying more takes longer than the lexer does.
const SUCCESSORS: usize = 8;

/// Bytes to look for at a place.
pub struct Literal {
    head: Wide,
    /// A bit for each place of the head that is past its end.
    unused: u32,
    length: u32,
    /// All its bytes, if they are more than the head.
    long: Box<[u8]>,
}

impl Literal {
    /// Of these `parts`, joined.
    pub fn new(parts: &[&[u8]]) -> Self {
        let (mut head, length) = ([0; WIDTH], parts.iter().map(|part| part.len() as u32).sum());
        head.iter_mut().zip(parts.iter().copied().flatten()).for_each(|(own, &byte)| *own = byte);
        let long = if length as usize > WIDTH { parts.concat().into() } else { Box::default() };
        Literal { head, unused: u32::MAX.checked_shl(length).unwrap_or(0), length, long }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length as usize
    }

    pub fn bytes(&self) -> &[u8] {
        self.head.get(..self.len()).unwrap_or(&self.long)
    }

    /// Whether it starts `text`, whose first bytes are the `window`.
    #[inline(always)]
    fn starts_window(&self, lanes: impl Bytes, window: &Wide, text: &[u8]) -> bool {
        if lanes.matching(window, &self.head) | self.unused != u32::MAX {
            return false;
        }
        let Some(last) = self.long.last_chunk() else { return true };
        let Some(theirs) = text.get(..self.long.len()).and_then(<[u8]>::last_chunk) else { return false };
        lanes.matching(theirs, last) == u32::MAX && (self.long.len() <= 2 * WIDTH || text.starts_with(&self.long))
    }

    #[inline(always)]
    pub fn starts(&self, lanes: impl Bytes, text: &[u8]) -> bool {
        match text.first_chunk() {
            Some(window) => self.starts_window(lanes, window, text),
            None => text.starts_with(self.bytes()),
        }
    }
}

/// What comes after a run.
#[derive(Clone, Copy)]
pub enum Sequel {
    /// A value that ends at this quote.
    Value(u8),
    /// Nothing: this construct is whole. It is an empty element, a start tag that opens a parent, or an end tag.
    Empty(u32),
    Opens(u32, u32),
    Closes(u32),
}

pub struct Run {
    pub markup: Literal,
    parent: u32,
    pub sequel: Sequel,
    next: Successors,
}

/// What a run follows.
#[derive(Clone, Copy)]
pub enum After {
    Construct(u32),
    /// A run, and its value.
    Run(u16),
}

/// The numbers of runs from 1, the likeliest first, and then zeros.
type Successors = [Cell<u16>; SUCCESSORS];

pub struct Runs<'a> {
    list: Vec<Run>,
    after_constructs: Vec<Successors>,
    /// By its parent, the run before it in its tag or 0, and its bytes.
    ids: FxHashMap<(u32, u16, &'a [u8]), u16>,
}

impl<'a> Runs<'a> {
    pub fn new() -> Self {
        Runs { list: Vec::new(), after_constructs: Vec::new(), ids: FxHashMap::default() }
    }

    #[inline(always)]
    pub fn predictions(&self) -> Predictions<'_> {
        Predictions { list: &self.list, after_constructs: &self.after_constructs }
    }

    /// Notes that this `markup` has come `after` something. Gives its run, if it has one.
    pub fn learn(&mut self, after: After, parent: u32, markup: &'a [u8], sequel: Sequel) -> Option<u16> {
        let key = (parent, if let After::Run(run) = after { run } else { 0 }, markup);
        let id = match self.ids.get(&key) {
            Some(&known) => known,
            None if markup.len() > LONGEST_RUN || self.list.len() == MOST_RUNS => return None,
            None => {
                self.list.push(Run { markup: Literal::new(&[markup]), parent, sequel, next: Successors::default() });
                *self.ids.entry(key).or_insert(self.list.len() as u16)
            }
        };
        let successors = match after {
            After::Construct(construct) => {
                let count = self.after_constructs.len().max(construct as usize + 1);
                self.after_constructs.resize(count, Successors::default());
                &self.after_constructs[construct as usize]
            }
            After::Run(run) => &self.list[usize::from(run) - 1].next,
        };
        successors.iter().find(|known| [0, id].contains(&known.get())).unwrap_or(&successors[SUCCESSORS - 1]).set(id);
        Some(id)
    }
}

/// What has been learnt so far, in a form that stays in registers.
#[derive(Clone, Copy)]
pub struct Predictions<'a> {
    list: &'a [Run],
    after_constructs: &'a [Successors],
}

impl<'a> Predictions<'a> {
    #[inline(always)]
    fn run(self, number: &Cell<u16>) -> Option<&'a Run> {
        self.list.get(usize::from(number.get()).wrapping_sub(1))
    }

    #[inline(always)]
    fn pick(
        self,
        lanes: impl Bytes,
        successors: &Successors,
        text: &[u8],
        fits: impl Fn(&Run) -> bool,
    ) -> Option<&'a Run> {
        let window = text.first_chunk()?;
        if let Some(run) = self.run(&successors[0])
            && run.markup.starts_window(lanes, window, text)
            && fits(run)
        {
            return Some(run);
        }
        for pair in successors.windows(2).take_while(|pair| pair[1].get() != 0) {
            if let Some(run) = self.run(&pair[1])
                && run.markup.starts_window(lanes, window, text)
                && fits(run)
            {
                pair[0].set(pair[1].replace(pair[0].get()));
                return Some(run);
            }
        }
        None
    }

    /// The run that starts `text` inside `parent`, if it has followed this `construct` before.
    #[inline(always)]
    pub fn first(self, lanes: impl Bytes, construct: u32, parent: u32, text: &[u8]) -> Option<&'a Run> {
        self.pick(lanes, self.after_constructs.get(construct as usize)?, text, |run| run.parent == parent)
    }

    /// The same after a `run` and its value.
    #[inline(always)]
    pub fn next(self, lanes: impl Bytes, run: &Run, text: &[u8]) -> Option<&'a Run> {
        self.pick(lanes, &run.next, text, |_| true)
    }
}
