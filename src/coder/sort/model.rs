//! Codes sorted symbols. Each is the same as the last, or else a walk down the tree. A node mixes its children's shares
//! over three spans of time with its last child, and the mixture goes by how long ago that was.
//!
//! The same code encodes and decodes.

use std::hint::select_unpredictable as select;

use super::repeats::Repeats;
use super::tree::{SIZES, Tree};
use crate::base::error::{Decoded, Fault, require};
use crate::coder::range::{Channel, RangeDecoder, RangeEncoder};
use crate::coder::simd::rows::{RowWork, Rows};
use crate::coder::simd::{Kernels, LANES, Lanes};
use crate::work::progress::Going;

/// Progress is reported after so many symbols.
const STRETCH: usize = 16 << 10;
const AGES: usize = 32;
/// A visit to a node that has had none seems to be this long ago.
const START: u32 = 1 << 23;
/// Shares, rates and weights are parts of this.
const WHOLE: u32 = 1 << 15;
/// How far each span's shares move towards a child that comes.
const RATES: [i16; 3] = [1 << 12, 1 << 9, 1 << 6];
/// The weights leave room for each child to have a share, and none falls below the least.
const ALL_WEIGHT: i32 = WHOLE as i32 - 2 * LANES as i32;
const LEAST_WEIGHT: i32 = 64;
/// In a part of so many symbols, the weights learn from every other walk.
const RESTING_FROM: usize = 1 << 18;

/// For each child, the shares before each lane if it has them all.
static ONLY: [Lanes<i16>; LANES] = {
    let (mut rows, mut at) = ([[0; LANES]; LANES], 0);
    while at < LANES * LANES {
        rows[at / LANES][at % LANES] = if at % LANES > at / LANES { i16::MAX } else { 0 };
        at += 1;
    }
    rows
};
const RAMP: Lanes<i16> = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Node {
    /// For each span, the share of the children before each lane.
    shares: [Lanes<i16>; 3],
    children: Lanes<u16>,
}

#[derive(Clone, Copy)]
struct Visits {
    latest: u32,
    leaves: u16,
    last_child: u8,
    /// Twice the node's size, plus one if its last child came twice in a row.
    kind: u8,
}

struct Model {
    nodes: Vec<Node>,
    visits: Vec<Visits>,
    repeats: Repeats,
    /// By a node's age and kind: the weights of its spans, and of its last child.
    weights: Box<[[[i16; 4]; 64]; AGES]>,
    time: u32,
    /// The weights learn from the walks whose time has none of these bits.
    rest: u32,
}

const _: () = assert!(2 * SIZES <= 64);

/// Where the share of `child` starts and ends.
#[inline(always)]
fn bounds(shares: &Lanes<i16>, child: usize) -> (u32, u32) {
    (shares[child] as u32, select(child == LANES - 1, WHOLE, shares[(child + 1) % LANES] as u32))
}

/// Codes one of the children with these `shares`, none of which is empty.
#[inline(always)]
fn code_child<C: Channel, R: Rows>(rows: R, channel: &mut C, shares: R::Row, child: usize) -> usize {
    let target = channel.divide(WHOLE);
    let child = if C::DECODES { rows.count_up_to(shares, target as i16) - 1 } else { child } % LANES;
    let (start, end) = bounds(&rows.store(shares), child);
    channel.choose(start, end - start);
    child
}

/// The same, where it cannot be the `excluded` one.
#[inline(always)]
fn code_other<C: Channel, R: Rows>(rows: R, channel: &mut C, shares: R::Row, excluded: usize, child: usize) -> usize {
    let lanes = rows.store(shares);
    let (gap_start, gap_end) = bounds(&lanes, excluded);
    let (gap, target) = (gap_end - gap_start, channel.divide(WHOLE - (gap_end - gap_start)));
    let target = target + select(target >= gap_start, gap, 0);
    let child = if C::DECODES { rows.count_up_to(shares, target as i16) - 1 } else { child } % LANES;
    let (start, end) = bounds(&lanes, child);
    channel.choose(start - select(child > excluded, gap, 0), end - start);
    child
}

/// Moves each weight towards its part in the chance of what came, which had these `chances`.
#[inline(always)]
fn reweigh(weights: &mut [i16; 4], chances: [u32; 4]) {
    let parts: [u64; 4] = std::array::from_fn(|at| weights[at] as u64 * u64::from(chances[at]));
    let scale = (((ALL_WEIGHT - 4 * LEAST_WEIGHT) as u64) << 32) / (parts.iter().sum::<u64>() + 1);
    let mut rest = ALL_WEIGHT;
    for (weight, part) in weights.iter_mut().zip(parts).take(3) {
        *weight += ((((part * scale) >> 32) as i32 + LEAST_WEIGHT + 16 - i32::from(*weight)) >> 5) as i16;
        rest -= i32::from(*weight);
    }
    weights[3] = rest.max(0) as i16;
}

impl Model {
    fn new(tree: &Tree, count: usize) -> Self {
        let forks = || tree.forks.iter();
        Model {
            nodes: forks().map(|fork| Node { shares: [fork.shares; 3], children: fork.children }).collect(),
            visits: forks()
                .map(|fork| Visits { latest: 0, leaves: fork.leaves, last_child: 0, kind: 2 * fork.size })
                .collect(),
            repeats: Repeats::new(&tree.count_bits),
            weights: Box::new([[[3, 4, 8, 1].map(|sixteenths| (ALL_WEIGHT / 16 * sixteenths) as i16); _]; _]),
            time: START,
            rest: u32::from(count >= RESTING_FROM),
        }
    }

    /// Codes the symbol at the end of `path`, which a decoder ignores.
    #[inline(always)]
    fn code_walk(&mut self, rows: impl Rows, channel: &mut impl Channel, mut path: u64) -> u16 {
        let (mut next, learns) = (0, self.time & self.rest == 0);
        loop {
            let (node, visits) = (&mut self.nodes[usize::from(next)], &mut self.visits[usize::from(next)]);
            let Visits { latest, leaves, last_child, kind } = *visits;
            let (age, last) = (self.time - latest, usize::from(last_child) % LANES);
            let weights = &mut self.weights[(2 * age - 1).ilog2() as usize][usize::from(kind) % 64];
            let mut mixed = rows.scale(rows.load(&ONLY[last]), rows.splat(weights[3]));
            for (shares, &weight) in node.shares.iter().zip(&*weights) {
                mixed = rows.add(mixed, rows.scale(rows.load(shares), rows.splat(weight)));
            }
            let mixed = rows.add(rows.min(mixed, rows.splat(i16::MAX - LANES as i16)), rows.load(&RAMP));
            // The last walk ended at that leaf, and this symbol is another.
            let child = match u32::from(leaves) >> last & 1 == age {
                true => code_other(rows, channel, mixed, last, path as usize),
                false => code_child(rows, channel, mixed, path as usize),
            };
            let share = |span: usize| bounds(&node.shares[span], child).1 - bounds(&node.shares[span], child).0;
            if learns {
                reweigh(weights, [share(0), share(1), share(2), u32::from(child == last) * WHOLE]);
            }
            for (shares, rate) in node.shares.iter_mut().zip(RATES) {
                let step = rows.scale(rows.subtract(rows.load(&ONLY[child]), rows.load(shares)), rows.splat(rate));
                *shares = rows.store(rows.add(rows.load(shares), step));
            }
            *visits = Visits {
                latest: self.time,
                last_child: child as u8,
                kind: kind & !1 | u8::from(child == last),
                leaves,
            };
            (next, path) = (node.children[child], path >> 4);
            if leaves >> child & 1 == 1 {
                return next;
            }
        }
    }

    /// Codes `symbol`, which a decoder ignores, and gives it.
    #[inline(always)]
    fn code(&mut self, rows: impl Rows, channel: &mut impl Channel, symbol: u16, path: u64) -> u16 {
        if !self.repeats.code(channel, symbol == self.repeats.symbol) {
            self.time += 1;
            let symbol = self.code_walk(rows, channel, path);
            self.repeats.start(symbol, self.time);
        }
        self.repeats.symbol
    }
}

/// A part of the sorted symbols. `report` is told of each further number of them that are done.
pub struct Part<'a> {
    pub tree: &'a Tree,
    pub report: &'a dyn Fn(usize) -> Going,
}

struct Encoding<'a>(Part<'a>, &'a [u16]);

impl RowWork for Encoding<'_> {
    type Output = Going<Vec<u8>>;

    #[inline(always)]
    fn run(self, rows: impl Rows) -> Self::Output {
        let Encoding(Part { tree, report }, symbols) = self;
        let (mut model, mut channel) = (Model::new(tree, symbols.len()), RangeEncoder::new());
        for stretch in symbols.chunks(STRETCH) {
            for &symbol in stretch {
                model.code(rows, &mut channel, symbol, tree.paths[usize::from(symbol)]);
            }
            report(stretch.len())?;
        }
        Ok(channel.finish())
    }
}

struct Decoding<'a>(Part<'a>, &'a [u8], usize);

impl RowWork for Decoding<'_> {
    type Output = Decoded<Vec<u16>>;

    #[inline(always)]
    fn run(self, rows: impl Rows) -> Self::Output {
        let Decoding(Part { tree, report }, coded, count) = self;
        let (mut model, mut channel, mut symbols) = (Model::new(tree, count), RangeDecoder::new(coded), vec![0; count]);
        for stretch in symbols.chunks_mut(STRETCH) {
            for symbol in &mut *stretch {
                *symbol = model.code(rows, &mut channel, 0, 0);
            }
            require(!channel.overrun(), Fault::ENDS_EARLY)?;
            report(stretch.len())?;
        }
        Ok(symbols)
    }
}

impl Part<'_> {
    pub fn encode(self, symbols: &[u16]) -> Going<Vec<u8>> {
        Kernels::detect().with_rows(Encoding(self, symbols))
    }

    pub fn decode(self, coded: &[u8], count: usize) -> Decoded<Vec<u16>> {
        Kernels::detect().with_rows(Decoding(self, coded, count))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::coder::simd::rows::Portable;
    use crate::coder::tokens::vocabulary::Vocabulary;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        /// The notes need not be true, so the trees are of any shape.
        #[test]
        fn both_twins_write_the_same_and_read_it_back_and_any_bytes_give_listed_symbols(
            notes in prop::collection::vec([0..32u8, 0..32u8, 0..32u8], 1..700),
            runs in prop::collection::vec((any::<u16>(), 1..4usize), 0..2000),
            noise in prop::collection::vec(any::<u8>(), 0..300),
        ) {
            let (mut vocabulary, order) = (Vocabulary::default(), Vec::from_iter(0..notes.len() as u16));
            order.iter().for_each(|id| vocabulary.push(&id.to_le_bytes(), 0));
            let symbols: Vec<u16> = runs.iter().flat_map(|&(id, run)| vec![id % notes.len() as u16; run]).collect();
            let tree = Tree::new(&vocabulary, &notes, &order);
            let part = || Part { tree: &tree, report: &|_| Ok(()) };
            let coded = part().encode(&symbols).unwrap();
            prop_assert_eq!(&Encoding(part(), &symbols).run(Portable).unwrap(), &coded);
            prop_assert_eq!(part().decode(&coded, symbols.len()).unwrap(), symbols);
            let garbled = part().decode(&noise, 100);
            prop_assert_eq!(&garbled, &Decoding(part(), &noise, 100).run(Portable));
            prop_assert!(garbled.iter().flatten().all(|symbol| order.contains(symbol)));
        }
    }
}
