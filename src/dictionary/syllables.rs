//! The seeded syllables of one layer, sorted by class.
//!
//! `Syllables` holds their bytes, and `SyllableEnds` (u32) where each ends. `SyllableCounts` (u32) is the running sum of
//! their counts, and `ClassEnds` (u32) where each class ends. `SyllableIndex` (u16) is a hash table of places plus one.

use std::ops::Range;

use super::layer::{Draft, Layer, Section, Table};
use crate::base::window::same;
use crate::format::class::Class;
use crate::format::hash;

/// The most syllables in both layers together. The rest of the 16-bit ids is for those that a block brings.
pub const MOST_SEEDED: usize = 45_000;
const MOST_PROBES: usize = 32;
/// What a syllable takes beside its bytes.
pub const OVERHEAD: usize = 12;

#[derive(Clone, Copy, Default)]
pub struct Syllables<'a> {
    bytes: &'a [u8],
    ends: Table<'a, 4>,
    index: Table<'a, 2>,
    counts: Table<'a, 4>,
    class_ends: Table<'a, 4>,
}

impl<'a> Syllables<'a> {
    pub fn new(layer: &Layer<'a>) -> Self {
        Syllables {
            bytes: layer.bytes(Section::Syllables),
            ends: layer.table(Section::SyllableEnds),
            index: layer.table(Section::SyllableIndex),
            counts: layer.table(Section::SyllableCounts),
            class_ends: layer.table(Section::ClassEnds),
        }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn text(&self, place: usize) -> &'a [u8] {
        self.bytes.get(self.ends.at(place.wrapping_sub(1)) as usize..self.ends.at(place) as usize).unwrap_or_default()
    }

    /// The place of `syllable`, whose hash is `key`.
    #[inline]
    pub fn find(&self, syllable: &[u8], key: u32) -> Option<usize> {
        let first = hash::reduce(key, self.index.len());
        (first..first + MOST_PROBES)
            .map_while(|slot| (self.index.at(slot) as usize).checked_sub(1))
            .find(|&place| same(self.text(place), syllable))
    }

    pub fn class(&self, class: usize) -> Range<usize> {
        self.class_ends.at(class.wrapping_sub(1)) as usize..self.class_ends.at(class) as usize
    }

    /// The sum of the counts before `place`.
    #[inline]
    pub fn count_before(&self, place: usize) -> u32 {
        self.counts.at(place.wrapping_sub(1))
    }

    /// The place whose counts cover `target`.
    pub fn place_of_count(&self, target: u32) -> usize {
        self.counts.0.partition_point(|&sum| u32::from_le_bytes(sum) <= target)
    }

    pub fn is_sound(&self) -> bool {
        let classes = || (0..Class::COUNT).map(|class| (class, self.class(class)));
        self.counts.len() == self.len()
            && self.count_before(self.len()) < 1 << 24
            && self.class(Class::COUNT - 1).end == self.len()
            && classes().all(|(_, places)| places.start <= places.end)
            && classes().all(|(class, mut places)| {
                places.all(|place| {
                    let text = self.text(place);
                    !text.is_empty()
                        && Class::of(text) as usize == class
                        && self.count_before(place) < self.count_before(place + 1)
                })
            })
    }

    /// Writes syllables with their counts, which must sum to less than 2^24.
    pub fn write(draft: &mut Draft, mut syllables: Vec<(&[u8], u32)>) {
        syllables.sort_by_key(|&(text, count)| (Class::of(text), std::cmp::Reverse(count), text));
        let sums = |values: &mut dyn Iterator<Item = u32>| -> Vec<u8> {
            let running = values.scan(0, |sum: &mut u32, value| {
                *sum += value;
                Some(*sum)
            });
            running.flat_map(u32::to_le_bytes).collect()
        };
        let in_class = |class: usize| syllables.iter().filter(|(text, _)| Class::of(text) as usize == class).count();
        let mut index = vec![0u16; syllables.len() * 2];
        for (place, (text, _)) in syllables.iter().enumerate() {
            let first = hash::reduce(hash::of_bytes(text), index.len());
            if let Some(slot) = index[first..].iter_mut().take(MOST_PROBES).find(|slot| **slot == 0) {
                *slot = place as u16 + 1;
            }
        }
        draft.set(Section::Syllables, syllables.iter().flat_map(|(text, _)| *text).copied().collect());
        draft.set(Section::SyllableEnds, sums(&mut syllables.iter().map(|(text, _)| text.len() as u32)));
        draft.set(Section::SyllableCounts, sums(&mut syllables.iter().map(|&(_, count)| count)));
        draft.set(Section::ClassEnds, sums(&mut (0..Class::COUNT).map(|class| in_class(class) as u32)));
        draft.set(Section::SyllableIndex, index.into_iter().flat_map(u16::to_le_bytes).collect());
    }
}
