//! The string values of some nodes, held so that a comparison with them takes no time.

use crate::xml::meaning;
use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::Operator;

/// What a value takes in memory beside its bytes.
const OVERHEAD: usize = 64;

/// Each value has a rank, and a comparison takes those up to a given one. So one set serves all the siblings of a node.
#[derive(Default)]
pub struct Values {
    /// With the lowest rank of each.
    texts: FxHashMap<Vec<u8>, u32>,
    /// The rank from which there are two different ones.
    varied_from: Option<u32>,
    first: Option<u32>,
    /// The least and the greatest number, at each rank where one of them changes.
    extremes: Vec<(u32, f64, f64)>,
    first_nan: Option<u32>,
    numbers: OnceLock<FxHashMap<u64, u32>>,
    pub memory: usize,
}

fn key(number: f64) -> u64 {
    (number + 0.0).to_bits()
}

impl Values {
    /// Ranks must not fall.
    pub fn add(&mut self, text: &[u8], rank: u32) {
        if self.texts.contains_key(text) {
            return;
        }
        self.varied_from = self.varied_from.or(self.first.map(|_| rank));
        self.first.get_or_insert(rank);
        self.texts.insert(text.into(), rank);
        self.memory += text.len() + OVERHEAD;
        match (meaning::number(text), self.extremes.last()) {
            (number, _) if number.is_nan() => _ = self.first_nan.get_or_insert(rank),
            (number, Some(&(_, least, greatest))) if (least..=greatest).contains(&number) => {}
            (number, Some(&(_, least, greatest))) => {
                self.extremes.push((rank, least.min(number), greatest.max(number)))
            }
            (number, None) => self.extremes.push((rank, number, number)),
        }
    }

    pub fn words(&self) -> FxHashSet<&[u8]> {
        self.texts.keys().flat_map(|text| text.split(u8::is_ascii_whitespace)).collect()
    }

    /// Whether `text` stands in this relation to some value of at most this `rank`.
    pub fn compare_text(&self, text: &[u8], operator: Operator, rank: u32) -> bool {
        let counts = |own: Option<u32>| own.is_some_and(|own| own <= rank);
        match operator {
            Operator::Equal => counts(self.texts.get(text).copied()),
            Operator::Unequal => {
                counts(self.varied_from) || counts(self.first) && !counts(self.texts.get(text).copied())
            }
            _ => self.compare_number(meaning::number(text), operator, rank),
        }
    }

    /// The same for a number.
    pub fn compare_number(&self, number: f64, operator: Operator, rank: u32) -> bool {
        let counts = |own: Option<u32>| own.is_some_and(|own| own <= rank);
        let extremes = self.extremes[..self.extremes.partition_point(|&(own, ..)| own <= rank)].last();
        match (operator, extremes) {
            (Operator::Equal, _) => !number.is_nan() && counts(self.numbers().get(&key(number)).copied()),
            (Operator::Unequal, _) if counts(self.first_nan) => true,
            (_, Some(&(_, least, greatest))) => operator.compare(number, least) || operator.compare(number, greatest),
            (_, None) => false,
        }
    }

    fn numbers(&self) -> &FxHashMap<u64, u32> {
        self.numbers.get_or_init(|| {
            let mut numbers = FxHashMap::default();
            for (text, &rank) in &self.texts {
                numbers
                    .entry(key(meaning::number(text)))
                    .and_modify(|own: &mut u32| *own = rank.min(*own))
                    .or_insert(rank);
            }
            numbers
        })
    }
}
