//! A container's values with their places, and what other containers hold beside them.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::pool::{IdMap, Interner, Pool};
use crate::base::window::{fingerprint, same};
use crate::xml::Span;

/// A value as the key of a table, where it is compared without a call.
#[derive(Clone, Copy, Default, Eq)]
pub struct Key<'a>(pub &'a [u8]);

impl PartialEq for Key<'_> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        same(self.0, other.0)
    }
}

impl std::hash::Hash for Key<'_> {
    #[inline(always)]
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write(self.0);
    }
}

/// Values, each with its place among all the values of the block.
#[derive(Clone)]
pub struct Column<'a> {
    pub pool: Arc<Pool<'a>>,
    pub ids: Vec<u32>,
    pub places: Vec<u32>,
    /// The first row with each hash, of the values without so many bytes. An encoder looks in one source many times.
    rows: OnceLock<(usize, FxHashMap<u64, u32>)>,
}

/// A block's containers.
pub type Columns<'a> = [Column<'a>];

/// The `items` that are `wanted`. That comes at random, so each is written, and then kept or not.
pub fn select<T: Copy + Default>(items: &[T], wanted: impl Iterator<Item = bool> + Clone) -> Vec<T> {
    let (mut selected, mut count) = (vec![T::default(); wanted.clone().map(usize::from).sum::<usize>() + 1], 0);
    for (&item, wanted) in items.iter().zip(wanted) {
        selected[count] = item;
        count += usize::from(wanted);
    }
    selected.truncate(count);
    selected
}

fn take_turns(first: &[u32], second: &[u32]) -> bool {
    let precede = |a: &[u32], b: &[u32]| a.iter().zip(b).fold(true, |all, (a, b)| all & (a < b));
    precede(first, second) && precede(second, first.get(1..).unwrap_or_default())
}

/// For each of `places`, the last of `values` whose place comes before it.
pub fn latest<T: Copy + Default>(values: &[T], their_places: &[u32], places: &[u32]) -> Vec<T> {
    // Most often the two containers take turns.
    if their_places.len() == places.len() && values.len() == places.len() && take_turns(their_places, places) {
        return values.to_vec();
    }
    let mut next = 0;
    let at = |&place: &u32| {
        // Places start again with each key of `keyed`.
        if next > 0 && their_places[next - 1] >= place {
            next = 0;
        }
        let comes_before = |row: usize| their_places.get(row).is_some_and(|&theirs| theirs < place);
        next += usize::from(comes_before(next));
        let mut step = 1;
        while comes_before(next + step - 1) {
            (next, step) = (next + step, 2 * step);
        }
        while step > 1 {
            step /= 2;
            next += step * usize::from(comes_before(next + step - 1));
        }
        values.get(next.wrapping_sub(1)).copied().unwrap_or_default()
    };
    places.iter().map(at).collect()
}

impl<'a> Column<'a> {
    pub fn new(pool: &Arc<Pool<'a>>, ids: Vec<u32>, places: Vec<u32>) -> Self {
        Column { pool: Arc::clone(pool), ids, places, rows: OnceLock::new() }
    }

    /// Of these stretches of `text`, with a pool of its own.
    pub fn of_spans(text: &'a [u8], spans: &[Span], places: Vec<u32>) -> Self {
        let (mut interner, mut ids) = (Interner::new(text, 64 * spans.len()), Vec::with_capacity(spans.len()));
        interner.add(spans, &mut ids);
        Column::new(&Arc::new(interner.pool), ids, places)
    }

    /// Of these `parts` of its own values, each with its place.
    pub fn of_parts(&self, parts: impl Iterator<Item = (&'a [u8], u32)>) -> Self {
        let text = self.pool.text();
        let span = |part: &[u8]| match part.as_ptr().addr().wrapping_sub(text.as_ptr().addr()) {
            start if !part.is_empty() => Span::new(start, start + part.len()),
            _ => Span::default(),
        };
        let (spans, places): (Vec<Span>, _) = parts.map(|(part, place)| (span(part), place)).unzip();
        Column::of_spans(text, &spans, places)
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }

    #[inline(always)]
    pub fn value(&self, row: usize) -> &'a [u8] {
        self.pool.get(self.ids[row])
    }

    #[inline(always)]
    pub fn values(&self) -> impl ExactSizeIterator<Item = &'a [u8]> + Clone {
        self.ids.iter().map(|&id| self.pool.get(id))
    }

    /// Whether the ids of the two can be compared.
    pub fn shares_pool(&self, other: &Column<'a>) -> bool {
        Arc::ptr_eq(&self.pool, &other.pool)
    }

    /// For its own ids.
    pub fn id_map(&self) -> IdMap {
        IdMap::new(self.pool.bound(), self.len())
    }

    /// Finds the first row that may hold a value after `skip` bytes.
    pub fn finder(&self, skip: usize) -> impl Fn(&[u8]) -> Option<u32> {
        let index = || {
            let tails = self.values().map(|value| fingerprint(&value[skip.min(value.len())..]));
            let mut rows = FxHashMap::with_capacity_and_hasher(tails.len().min(1 << 16), FxBuildHasher);
            for (tail, row) in tails.zip(0..) {
                rows.entry(tail).or_insert(row);
            }
            rows
        };
        let (kept_skip, kept) = self.rows.get_or_init(|| (skip, index()));
        let rows = if *kept_skip == skip { Cow::Borrowed(kept) } else { Cow::Owned(index()) };
        move |value| rows.get(&fingerprint(value)).copied()
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&'a [u8], u32)> {
        self.values().zip(self.places.iter().copied())
    }

    pub fn pick(&self, rows: &[u32]) -> Column<'a> {
        let picked = |all: &[u32]| rows.iter().map(|&row| all[row as usize]).collect();
        Column::new(&self.pool, picked(&self.ids), picked(&self.places))
    }

    pub fn bytes(&self) -> usize {
        self.ids.iter().map(|&id| self.pool.span(id).len()).sum()
    }

    /// The values that are `wanted`.
    pub fn only(&self, wanted: impl Iterator<Item = bool> + Clone) -> Column<'a> {
        Column::new(&self.pool, select(&self.ids, wanted.clone()), select(&self.places, wanted))
    }

    /// The values whose flag is not set.
    pub fn without(&self, flags: &[bool]) -> Column<'a> {
        self.only(flags.iter().map(|flag| !flag))
    }

    /// For each value, the id of the `sibling`'s latest.
    pub fn ids_beside(&self, sibling: &Column<'a>) -> Vec<u32> {
        latest(&sibling.ids, &sibling.places, &self.places)
    }

    pub fn beside(&self, sibling: &Column<'a>) -> Vec<&'a [u8]> {
        self.ids_beside(sibling).into_iter().map(|id| sibling.pool.get(id)).collect()
    }

    /// Each value's number from 1, or 0 where it is new; and the new ones.
    pub fn enumerate(&self) -> (Vec<u32>, Column<'a>) {
        let (mut known, mut fresh) = (self.id_map(), Vec::new());
        let number = |(&id, row): (&u32, u32)| {
            let number = known.entry(id);
            let before = *number;
            if before == 0 {
                fresh.push(row);
                *number = fresh.len() as u32;
            }
            before
        };
        (self.ids.iter().zip(0..self.len() as u32).map(number).collect(), self.pick(&fresh))
    }
}
