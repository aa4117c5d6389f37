//! Finds what a dictionary knows of a context's followers.
//!
//! `Contexts` holds sorted records of `context:u32 first:u32 raised:u16 escape:u16`, and `Followers` holds pairs of u16
//! from each `first` on: `raised` pairs of a place and what to add to its weight, then new symbols with their weights.

use crate::dictionary::Knowledge;
use crate::dictionary::layer::{Layer, Section};

pub const CONTEXT_RECORD: usize = 12;
/// A context is a symbol and one bit.
const CONTEXTS: usize = 1 << 17;

/// One layer's part of a list.
pub struct Seed<'a> {
    pub raised: &'a [[u8; 4]],
    pub added: &'a [[u8; 4]],
    pub escape: u32,
}

/// Of 32 contexts in a row: which have a record, and the place of the first that has.
#[derive(Clone, Copy, Default)]
struct Group {
    present: u32,
    first: u32,
}

#[derive(Default)]
struct LayerSeeds<'a> {
    records: &'a [[u8; CONTEXT_RECORD]],
    pairs: &'a [[u8; 4]],
    /// Empty until it is indexed.
    groups: Vec<Group>,
}

fn field(record: &[u8; CONTEXT_RECORD], index: usize) -> u32 {
    u32::from_le_bytes(record.as_chunks().0[index])
}

impl<'a> LayerSeeds<'a> {
    fn new(layer: &Layer<'a>) -> Self {
        let (records, pairs) = (layer.bytes(Section::Contexts).as_chunks().0, layer.table(Section::Followers).0);
        LayerSeeds { records, pairs, groups: Vec::new() }
    }

    fn index(&mut self) {
        let Some(last) = self.records.last() else { return };
        self.groups.resize((field(last, 0) as usize).min(CONTEXTS) / 32 + 1, Group::default());
        for (place, record) in self.records.iter().enumerate().rev() {
            let context = field(record, 0);
            if let Some(group) = self.groups.get_mut(context as usize / 32) {
                *group = Group { present: group.present | 1 << (context % 32), first: place as u32 };
            }
        }
    }

    #[inline]
    fn place(&self, context: u32) -> Option<usize> {
        if self.groups.is_empty() {
            return self.records.binary_search_by_key(&context, |record| field(record, 0)).ok();
        }
        let (Group { present, first }, bit) = (*self.groups.get(context as usize / 32)?, 1 << (context % 32));
        (present & bit != 0).then(|| (first + (present & (bit - 1)).count_ones()) as usize)
    }

    #[inline]
    fn of(&self, context: u32) -> Option<Seed<'a>> {
        let place = self.place(context)?;
        let record = self.records.get(place)?;
        let end = self.records.get(place + 1).map_or(self.pairs.len(), |next| field(next, 1) as usize);
        let (pairs, counts) = (self.pairs.get(field(record, 1) as usize..end)?, field(record, 2));
        let (raised, added) = pairs.split_at_checked(counts as u16 as usize)?;
        Some(Seed { raised, added, escape: counts >> 16 })
    }
}

pub struct Seeds<'a>([LayerSeeds<'a>; 2]);

impl<'a> Seeds<'a> {
    pub fn new(knowledge: &Knowledge<'a>) -> Self {
        Seeds(knowledge.layers.each_ref().map(LayerSeeds::new))
    }

    /// Reads every record once, which repays itself after some hundred contexts.
    pub fn index(&mut self) {
        self.0.iter_mut().for_each(LayerSeeds::index);
    }

    #[inline]
    pub fn of(&self, context: u32) -> [Option<Seed<'a>>; 2] {
        [self.0[0].of(context), self.0[1].of(context)]
    }
}
