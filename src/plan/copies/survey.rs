//! Tells from a sample of a block's anchors whether copies would pay, before any bytes are compared.
//!
//! A coder pays for what is new in a block, and little for what the block repeats. So each different anchor counts once. It
//! counts as known only as part of a passage: a neighbour must have come before too, at the same distance.

use std::collections::BTreeMap;

use super::anchors::{Anchor, Table};
use super::past::Past;
use crate::frame::copied::map::Home;

/// A block's sample has about so many anchors at most.
const MOST_SAMPLED: usize = 8 << 10;
/// So many anchors to either side are its neighbours, if they lie at least so many bytes away.
const NEIGHBOURS: usize = 4;
const NEAREST: usize = 100;
/// A long passage has so many anchors.
const LONG: usize = 8;

#[derive(Default)]
pub struct Survey {
    /// The bytes that are new within the block, and of these, those in the base.
    different: u64,
    in_base: u64,
    /// The others that have come before, by the store that they lie in.
    pub votes: BTreeMap<u32, u64>,
    /// The percent of all of it that is in long passages which it has had before, and of its new bytes that it has again so.
    repeated: usize,
    recurring: usize,
    /// The percent of what is new within its last quarter that the rest has had.
    known_at_end: usize,
}

fn neighbours(anchors: &[Anchor], index: usize) -> impl Iterator<Item = (usize, &Anchor)> {
    let near = anchors.iter().enumerate().skip(index.saturating_sub(NEIGHBOURS)).take(2 * NEIGHBOURS + 1);
    near.filter(move |(_, other)| other.at.abs_diff(anchors[index].at) >= NEAREST)
}

impl Survey {
    /// `groups` are the places in `anchors` of each hash, in order.
    fn look_within<'a>(&mut self, anchors: &[Anchor], groups: impl Iterator<Item = &'a [(u64, usize)]>) {
        let is_same = |a: usize, b: usize| anchors.get(a).zip(anchors.get(b)).is_some_and(|(a, b)| a.hash == b.hash);
        let (mut all, mut repeated, mut at_end, mut known_at_end) = (0, 0, 0, 0);
        let (mut different, mut recurring) = (0, 0);
        for group in groups {
            let is_long = |pair: &&[(u64, usize)]| {
                let (a, b) = (pair[0].1, pair[1].1);
                is_same(a + LONG, b + LONG) || is_same(a.wrapping_sub(LONG), b.wrapping_sub(LONG))
            };
            let repeats = group.windows(2).filter(is_long).count();
            (all, repeated) = (all + group.len(), repeated + repeats);
            (different, recurring) = (different + 1, recurring + repeats.min(1));
            let (earlier, late) = group.split_at(group.partition_point(|&(_, index)| index < anchors.len() / 4 * 3));
            if let Some(&(_, late)) = late.first() {
                let is_passage = |&(_, early): &(u64, usize)| {
                    neighbours(anchors, late).any(|(other, _)| is_same(other, (other + early).wrapping_sub(late)))
                };
                (at_end, known_at_end) =
                    (at_end + 1, known_at_end + usize::from(earlier.last().is_some_and(is_passage)));
            }
        }
        self.recurring = 100 * recurring / different.max(1);
        (self.repeated, self.known_at_end) = (100 * repeated / all.max(1), 100 * known_at_end / at_end.max(1));
    }

    pub fn of(anchors: &[Anchor], size: usize, offset: u64, table: &Table, past: &Past) -> Self {
        let thinning = (anchors.len() / MOST_SAMPLED + 1).next_power_of_two().ilog2();
        let is_sampled = |anchor: &Anchor| {
            anchor.hash.trailing_zeros() >= thinning && past.base.as_ref().is_none_or(|base| base.may_have(anchor))
        };
        let sampled = anchors.iter().enumerate().filter(|(_, anchor)| is_sampled(anchor));
        let mut sample = Vec::from_iter(sampled.map(|(index, anchor)| (anchor.hash, index)));
        sample.sort_unstable();
        let (each, groups) = ((size / sample.len().max(1)) as u64, sample.chunk_by(|a, b| a.0 == b.0));
        let mut survey = Survey::default();
        survey.look_within(anchors, groups.clone());
        for index in groups.map(|group| group[0].1) {
            let anchor = &anchors[index];
            let is_passage = |&source: &u64| {
                neighbours(anchors, index).any(|(_, other)| {
                    table.find(other.hash, offset).is_some_and(|own| own + anchor.at as u64 == source + other.at as u64)
                })
            };
            let home = match past.base.as_ref().and_then(|base| base.find(anchor)) {
                Some(at) => Some(Home::Base(at)),
                None => table
                    .find(anchor.hash, offset)
                    .filter(is_passage)
                    .and_then(|source| Some(past.piece(source)?.2.home())),
            };
            survey.different += each;
            match home {
                Some(Home::Store(serial, _)) => *survey.votes.entry(serial).or_default() += each,
                Some(Home::Base(_)) => survey.in_base += each,
                Some(Home::Lost) | None => {}
            }
        }
        survey
    }

    /// Whether it holds versions of one thing, short or long. More are then likely to follow, and to gain from its pool.
    pub fn shows_versions(&self) -> bool {
        self.repeated >= 80 && self.recurring >= 30 || self.known_at_end >= 50
    }

    /// The percent of its new bytes that lie in the base, or are among those that the stores have `given`.
    pub fn known(&self, given: u64) -> u64 {
        100 * (self.in_base + given) / self.different.max(1)
    }
}
