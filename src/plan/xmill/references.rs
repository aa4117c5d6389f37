//! Finds the earlier containers that one may build on: its neighbours, and those that hold many of its values.

use rustc_hash::FxHashMap;

use super::types::LONGEST_KEY;
use crate::mode::xmill::value::codecs::Text;
use crate::mode::xmill::value::codecs::lookup::Lookup;
use crate::mode::xmill::value::{Column, Columns};

const FEWEST_VALUES: usize = 16;
const SHORTEST_VALUE: usize = 4;
/// Values are known by their ends, since a reference often has a prefix of its own.
const TAIL: usize = 16;
/// About so many values of a block are looked at.
const SAMPLE: usize = 8 << 10;
const FEWEST_HITS: usize = 3;
const LEAST_PERCENT: usize = 4;
const MOST_SOURCES: usize = 4;
const FARTHEST_NEIGHBOUR: usize = 12;

/// The first `N` bytes and the last, which may overlap.
#[inline(always)]
fn ends<const N: usize>(value: &[u8]) -> u128 {
    let mut bytes = [0; 16];
    bytes[..N].copy_from_slice(value.first_chunk().unwrap_or(&[0; N]));
    bytes[8..][..N].copy_from_slice(value.last_chunk().unwrap_or(&[0; N]));
    u128::from_le_bytes(bytes).wrapping_add(value.len() as u128)
}

#[inline(always)]
fn tail_hash(value: &[u8]) -> u64 {
    let tail = match value.last_chunk::<TAIL>() {
        Some(&tail) => u128::from_le_bytes(tail),
        None => match value.strip_prefix(b"#").unwrap_or(value) {
            bare if bare.len() >= 8 => ends::<8>(bare),
            bare => ends::<4>(bare),
        },
    };
    let folded = (tail as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(32) ^ (tail >> 64) as u64;
    folded.wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

fn lookup(value: &[u8], source: u32, theirs: &[u8]) -> Option<Lookup> {
    let shared = value.iter().rev().zip(theirs.iter().rev()).take_while(|(own, their)| own == their).count();
    let (prefix, skip) = (&value[..value.len() - shared], theirs.len() - shared);
    (prefix.len().max(skip) < 256).then(|| Lookup {
        source,
        prefix: prefix.into(),
        skip,
        guide: None,
        inner: Text.into(),
    })
}

/// For each container, the `most` whose short values come just before its own. `order` holds each value's container.
pub fn neighbours(columns: &Columns<'_>, order: &[u32], most: usize) -> Vec<Vec<u32>> {
    let is_short = |column: &Column<'_>| column.values.iter().all(|value| value.len() <= 4 * LONGEST_KEY);
    let are_short: Vec<bool> = columns.iter().map(is_short).collect();
    let of = |(own, Column { places, .. }): (u32, &Column<'_>)| {
        let mut found = Vec::new();
        for distance in 1..=FARTHEST_NEIGHBOUR {
            for &place in places.iter().step_by(places.len() / 3 + 1) {
                let before = order.get((place as usize).wrapping_sub(distance)).filter(|&&source| source < own);
                found.extend(before.filter(|&source| are_short[*source as usize] && !found.contains(source)));
            }
        }
        found.into_iter().take(most).collect()
    };
    (0..).zip(columns).map(of).collect()
}

/// For each container, the lookups to try, the likeliest first.
pub fn find(columns: &Columns<'_>, values: usize) -> Vec<Vec<Lookup>> {
    let sparseness = (values / SAMPLE).max(1).ilog2().min(6);
    // The first container with each value, and the latest.
    let mut holders = FxHashMap::<u64, [(u32, &[u8]); 2]>::default();
    let mut all = Vec::with_capacity(columns.len());
    for (own, column) in (0u32..).zip(columns) {
        let (mut hits, mut distinct) = (Vec::new(), 0);
        let values =
            column.values.iter().filter(|value| value.len() >= SHORTEST_VALUE && column.values.len() >= FEWEST_VALUES);
        for (&value, hash) in
            values.map(|value| (value, tail_hash(value))).filter(|(_, hash)| hash.leading_zeros() >= sparseness)
        {
            let [first, latest] = holders.entry(hash).or_insert([(own, value), (u32::MAX, value)]);
            let before = std::mem::replace(latest, (own, value));
            if before.0 != own {
                distinct += 1;
                hits.extend((first.0 != own).then_some((first.0, value, first.1)));
                hits.extend((before.0 < own && before.0 != first.0).then_some((before.0, value, before.1)));
            }
        }
        hits.sort_by_key(|&(source, ..)| source);
        let mut sources: Vec<_> = hits
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|hits| hits.len() >= FEWEST_HITS && hits.len() * 100 >= distinct * LEAST_PERCENT)
            .collect();
        sources.sort_by_key(|hits| std::cmp::Reverse(hits.len()));
        let typical = sources.into_iter().take(MOST_SOURCES).map(|hits| hits[hits.len() / 2]);
        all.push(typical.filter_map(|(source, value, theirs)| lookup(value, source, theirs)).collect());
    }
    all
}
