//! The element container and the attribute container: names in the order in which they first occur.

use rustc_hash::FxHashMap;

use crate::base::error::{Decoded, Fault};
use crate::format::wire::{Reader, put_size, put_string};

#[derive(Default)]
pub struct NameList<'a> {
    pub names: Vec<&'a [u8]>,
    indexes: FxHashMap<&'a [u8], usize>,
}

impl<'a> NameList<'a> {
    #[inline]
    pub fn index(&mut self, name: &'a [u8]) -> usize {
        *self.indexes.entry(name).or_insert_with(|| {
            self.names.push(name);
            self.names.len() - 1
        })
    }

    #[inline]
    pub fn get(&self, index: usize) -> Decoded<&'a [u8]> {
        self.names.get(index).copied().ok_or(Fault::Damaged("a code stands for no name"))
    }
}

#[derive(Default)]
pub struct Names<'a> {
    pub elements: NameList<'a>,
    /// A name that is not followed by `="` is kept with what does follow it, up to its quote.
    pub attributes: NameList<'a>,
}

impl<'a> Names<'a> {
    pub fn write(&self, out: &mut Vec<u8>) {
        for list in [&self.elements, &self.attributes] {
            put_size(out, list.names.len());
            list.names.iter().for_each(|name| put_string(out, name));
        }
    }

    pub fn read(bytes: &mut Reader<'a>) -> Decoded<Self> {
        let mut names = Names::default();
        for list in [&mut names.elements, &mut names.attributes] {
            for _ in 0..bytes.size(crate::format::limits::MOST_NAMES)? {
                list.names.push(bytes.string()?);
            }
        }
        Ok(names)
    }
}
