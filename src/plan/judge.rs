//! The one judge of a block's layout, a stream's coder and a column's codec. The cheapest candidate wins: its bytes, plus
//! the level's price for the time to read it.

use std::io;
use std::sync::{Mutex, PoisonError};

use super::level::{Level, Trials};
use crate::coder::Scratch;

/// Sizes are in 256ths of a bit.
pub const BIT: u64 = 256;
pub const BYTE: u64 = 8 * BIT;

#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub size: u64,
    pub nanoseconds: u64,
}

impl Cost {
    pub fn of(size: u64) -> Self {
        Cost { size, nanoseconds: 0 }
    }

    pub fn times(self, over: usize, under: usize) -> Self {
        let scaled = |amount: u64| (u128::from(amount) * over as u128 / under.max(1) as u128) as u64;
        Cost { size: scaled(self.size), nanoseconds: scaled(self.nanoseconds) }
    }
}

impl std::ops::Add for Cost {
    type Output = Cost;

    fn add(self, other: Cost) -> Cost {
        Cost { size: self.size + other.size, nanoseconds: self.nanoseconds + other.nanoseconds }
    }
}

/// What was compared, and each candidate's name, cost and price. It is kept for `explain`.
pub type Verdict = (String, Vec<(String, Cost, u64)>);
pub type Record = Mutex<Vec<Verdict>>;

/// What can be coded in several ways.
pub trait Subject: Sync {
    type Way: Copy + PartialEq + Sync + std::fmt::Display;
    type Coded: Send;

    /// Those that are worth a trial, the likeliest first, now that some have been `coded`.
    fn ways(&self, coded: &[Trial<Self>]) -> Vec<Self::Way>;
    /// The bytes to code, and whether that is much more than a sample.
    fn size(&self) -> (usize, bool);
    fn code(&self, way: Self::Way, scratch: &mut Scratch) -> io::Result<(Self::Coded, Cost)>;
    /// What all of it is likely to cost, from a sample.
    fn guess(&self, way: Self::Way, scratch: &mut Scratch) -> io::Result<Cost>;
}

pub type Trial<S> = ((<S as Subject>::Way, <S as Subject>::Coded), Cost);

#[derive(Clone, Copy)]
pub struct Judge<'a> {
    pub level: &'a Level,
    pub record: Option<&'a Record>,
    pub subject: &'a [u8],
}

impl Level {
    pub fn price_of(&self, cost: Cost) -> u64 {
        cost.size + cost.nanoseconds * self.price / (1_000_000 / BYTE)
    }
}

impl Judge<'_> {
    pub fn price(&self, cost: Cost) -> u64 {
        self.level.price_of(cost)
    }

    /// One that keeps no record.
    pub fn quietly(self) -> Self {
        Judge { record: None, ..self }
    }

    pub fn beats(&self, rival: (&str, Cost), usual: (&str, Cost)) -> bool {
        let tried = [((false, usual.0), usual.1), ((true, rival.0), rival.1)];
        self.cheapest(tried, |(_, name)| (*name).into()).is_some_and(|((is_rival, _), _)| is_rival)
    }

    /// The first wins a tie.
    pub fn cheapest<C>(
        &self,
        tried: impl IntoIterator<Item = (C, Cost)>,
        name: impl Fn(&C) -> String,
    ) -> Option<(C, Cost)> {
        let mut lines = Vec::new();
        let note = |(candidate, cost): &(C, Cost)| {
            lines.extend(self.record.map(|_| (name(candidate), *cost, self.price(*cost))));
        };
        let cheapest = tried.into_iter().inspect(note).min_by_key(|&(_, cost)| self.price(cost));
        if let Some(record) = self.record.filter(|_| !lines.is_empty()) {
            let verdict = (String::from_utf8_lossy(self.subject).into_owned(), lines);
            record.lock().unwrap_or_else(PoisonError::into_inner).push(verdict);
        }
        cheapest
    }

    /// Codes `subject` in the cheapest way. Of a large one, only the winner on a sample is coded in full.
    pub fn code<S: Subject>(&self, subject: &S, scratch: &mut Scratch) -> io::Result<(S::Coded, Cost)> {
        let (mut coded, mut guessed, (size, is_large)) = (Vec::<Trial<S>>::new(), Vec::new(), subject.size());
        let (meter, crew) = (scratch.meter.clone(), scratch.crew.clone());
        loop {
            let mut ways = subject.ways(&coded);
            ways.retain(|way| !coded.iter().any(|((done, _), _)| done == way));
            if is_large && self.level.trials == Trials::Untried {
                ways.truncate(usize::from(coded.is_empty()));
            } else if is_large && !self.level.is_thorough() && ways.len() + coded.len() > 1 && !ways.is_empty() {
                scratch.meter = meter.of_trial();
                for way in coded.iter().map(|&((way, _), _)| way).chain(ways.iter().copied()) {
                    if !guessed.iter().any(|&(known, _)| known == way) {
                        guessed.push((way, subject.guess(way, scratch)?));
                    }
                }
                let winner = self.cheapest(guessed.iter().copied(), |way| format!("{way}, on a sample"));
                ways.retain(|&way| winner.is_some_and(|(winner, _)| winner == way));
            }
            if ways.is_empty() {
                scratch.meter = meter;
                let winner = self.cheapest(coded, |(way, _)| way.to_string());
                return winner.map(|((_, coded), cost)| (coded, cost)).ok_or(io::Error::other("no way was tried"));
            }
            scratch.meter = meter.clone();
            let helpers = scratch.helpers();
            let code = |own: usize, scratch: &mut Scratch| subject.code(ways[own], scratch);
            for (&way, result) in ways.iter().zip(crew.map(&vec![size; ways.len()], scratch, helpers, code)) {
                coded.push(result.map(|(coded, cost)| ((way, coded), cost))?);
            }
        }
    }
}
