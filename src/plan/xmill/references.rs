//! Finds the earlier containers that one may build on: its neighbours, and those that hold many of its values.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::mode::xmill::value::Columns;
use crate::mode::xmill::value::codecs::Text;
use crate::mode::xmill::value::codecs::lookup::Lookup;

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
/// A container with a longer value is no neighbour to build on.
const LONGEST_NEIGHBOUR: usize = 512;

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

/// Each is found when it is first asked for, which most blocks of a dump never do.
pub struct References<'a, 'b> {
    pub columns: &'b Columns<'a>,
    /// The container of each value.
    order: &'b [u16],
    most_neighbours: usize,
    are_short: Vec<OnceLock<bool>>,
    neighbours: Vec<OnceLock<Vec<u32>>>,
    lookups: OnceLock<Vec<Vec<Lookup>>>,
}

impl<'a, 'b> References<'a, 'b> {
    pub fn new(columns: &'b Columns<'a>, order: &'b [u16], most_neighbours: usize) -> Self {
        let (are_short, neighbours) = (vec![OnceLock::new(); columns.len()], vec![OnceLock::new(); columns.len()]);
        References { columns, order, most_neighbours, are_short, neighbours, lookups: OnceLock::new() }
    }

    fn is_short(&self, container: u32) -> bool {
        let column = &self.columns[container as usize];
        let is_short = |&id: &u32| column.pool.span(id).len() <= LONGEST_NEIGHBOUR;
        *self.are_short[container as usize].get_or_init(|| column.ids.iter().all(is_short))
    }

    /// The containers whose short values come just before those of this one, the nearest first.
    pub fn neighbours(&self, own: u32) -> &[u32] {
        self.neighbours[own as usize].get_or_init(|| {
            let (places, mut found) = (&self.columns[own as usize].places, Vec::new());
            for distance in 1..=FARTHEST_NEIGHBOUR {
                for &place in places.iter().step_by(places.len() / 3 + 1) {
                    let before = self.order.get((place as usize).wrapping_sub(distance)).map(|&source| source.into());
                    let is_wanted = |source: &u32| *source < own && found.len() < self.most_neighbours;
                    found.extend(
                        before.filter(is_wanted).filter(|&source| !found.contains(&source) && self.is_short(source)),
                    );
                }
            }
            found
        })
    }

    /// Those that may find its values, the likeliest first.
    pub fn lookups(&self, own: u32) -> &[Lookup] {
        &self.lookups.get_or_init(|| find_lookups(self.columns, self.order.len()))[own as usize]
    }
}

/// For each of `columns`, which share one pool.
fn find_lookups(columns: &Columns<'_>, values: usize) -> Vec<Vec<Lookup>> {
    let sparseness = (values / SAMPLE).max(1).ilog2().min(6);
    // The first container with each value, and the latest.
    let mut holders = FxHashMap::<u64, [(u32, &[u8]); 2]>::default();
    let (mut all, Some(pool)) = (Vec::with_capacity(columns.len()), columns.first().map(|first| &first.pool)) else {
        return Vec::new();
    };
    let is_sampled = |value: &[u8]| value.len() >= SHORTEST_VALUE && tail_hash(value).leading_zeros() >= sparseness;
    // For each id, a number that no container has, or else the last that has had it; or 0 if it is not looked at.
    let mut last_holders: Vec<u16> =
        (0..pool.bound() as u32).map(|id| u16::MAX * u16::from(is_sampled(pool.get(id)))).collect();
    for (own, column) in (0u32..).zip(columns) {
        let (mut hits, mut distinct, mark) = (Vec::new(), 0, own as u16 + 1);
        let ids = if column.len() >= FEWEST_VALUES { &column.ids[..] } else { &[] };
        for &id in ids {
            let last = &mut last_holders[id as usize];
            if (*last == 0) | (*last == mark) {
                continue;
            }
            *last = mark;
            let value = pool.get(id);
            let [first, latest] = holders.entry(tail_hash(value)).or_insert([(own, value), (u32::MAX, value)]);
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
