//! A container's values with their places, and what other containers hold beside them.

use std::borrow::Cow;
use std::sync::OnceLock;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::window::{fingerprint, same};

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
#[derive(Clone, Default)]
pub struct Column<'a> {
    pub values: Vec<&'a [u8]>,
    pub places: Vec<u32>,
    /// The first row with each hash, of the values without so many bytes. An encoder looks in one source many times.
    rows: OnceLock<(usize, FxHashMap<u64, u32>)>,
}

/// A block's containers.
pub type Columns<'a> = [Column<'a>];

impl<'a> FromIterator<(&'a [u8], u32)> for Column<'a> {
    fn from_iter<I: IntoIterator<Item = (&'a [u8], u32)>>(pairs: I) -> Self {
        let (values, places) = pairs.into_iter().unzip();
        Column::new(values, places)
    }
}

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

/// For each of `places`, the last of `values` whose place comes before it.
pub fn latest<T: Copy + Default>(values: &[T], their_places: &[u32], places: &[u32]) -> Vec<T> {
    let mut next = 0;
    let at = |&place: &u32| {
        // Places start again with each key of `keyed`.
        if next > 0 && their_places[next - 1] >= place {
            next = 0;
        }
        // Most often the two containers take turns.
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
    pub fn new(values: Vec<&'a [u8]>, places: Vec<u32>) -> Self {
        Column { values, places, rows: OnceLock::new() }
    }

    /// Finds the first row that may hold a value after `skip` bytes.
    pub fn finder(&self, skip: usize) -> impl Fn(&[u8]) -> Option<u32> {
        let index = || {
            let tails = self.values.iter().map(|value| fingerprint(&value[skip.min(value.len())..]));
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
        self.values.iter().copied().zip(self.places.iter().copied())
    }

    pub fn pick(&self, rows: &[u32]) -> Column<'a> {
        rows.iter().map(|&row| (self.values[row as usize], self.places[row as usize])).collect()
    }

    pub fn bytes(&self) -> usize {
        self.values.iter().map(|value| value.len()).sum()
    }

    /// The values whose flag is not set.
    pub fn without(&self, flags: &[bool]) -> Column<'a> {
        let kept = || flags.iter().map(|flag| !flag);
        Column::new(select(&self.values, kept()), select(&self.places, kept()))
    }

    pub fn beside(&self, sibling: &Column<'a>) -> Vec<&'a [u8]> {
        latest(&sibling.values, &sibling.places, &self.places)
    }

    /// Each value's number from 1, or 0 where it is new; and the new ones.
    pub fn enumerate(&self) -> (Vec<u64>, Column<'a>) {
        let (mut known, mut fresh) = (FxHashMap::default(), Column::default());
        let number = |(value, place): (&'a [u8], u32)| {
            let next = known.len() as u64 + 1;
            let id = *known.entry(Key(value)).or_insert(next);
            if id == next {
                fresh.values.push(value);
                fresh.places.push(place);
            }
            id % next
        };
        (self.iter().map(number).collect(), fresh)
    }
}
