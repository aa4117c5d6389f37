//! Light mixing that has first read skeletons of office files, whose small parts are nearly the same everywhere.
//!
//! ```text
//! coded = skeletons:number, and then as `light`
//! ```

use memchr::memmem;

use super::{Decoding, Encoding, LIGHT};
use crate::coder::job::{ByteCoder, Job};
use crate::coder::range::Channel;
use crate::coder::simd::Kernels;
use crate::format::wire::{Reader, put_size};

/// Each has a bit, from the lowest, and a namespace that calls for it. They never change.
const SKELETONS: [(&[u8], &str); 5] = [
    (include_bytes!("../../../dictionaries/office/package.txt"), "openxmlformats.org/officeDocument/2006/"),
    (include_bytes!("../../../dictionaries/office/word.txt"), "openxmlformats.org/wordprocessingml/"),
    (include_bytes!("../../../dictionaries/office/sheet.txt"), "openxmlformats.org/spreadsheetml/"),
    (include_bytes!("../../../dictionaries/office/slides.txt"), "openxmlformats.org/presentationml/"),
    (include_bytes!("../../../dictionaries/office/opendocument.txt"), "opendocument:xmlns:office:"),
];
const LONGEST_PRIMER: usize = 128 << 10;

pub const PRIMED: ByteCoder = ByteCoder {
    memory: |size| (LIGHT.memory)(size.saturating_add(LONGEST_PRIMER)),
    encode: |job, tuning| {
        let (skeletons, mut coded) = (skeletons_for(job.bytes), Vec::new());
        put_size(&mut coded, skeletons);
        coded.extend(Kernels::detect().with_rows(Encoding(job, tuning, &primer(skeletons)))?);
        Ok(coded)
    },
    decode: |job, limit| {
        let mut coded = Reader(job.bytes);
        let primer = primer(coded.size((1 << SKELETONS.len()) - 1)?);
        Kernels::detect().with_rows(Decoding(Job { bytes: coded.0, ..job }, limit, &primer))
    },
};

/// The bits of those that would help with `bytes`.
pub fn skeletons_for(bytes: &[u8]) -> usize {
    let is_called_for = |(_, namespace): &(_, &str)| memmem::find(bytes, namespace.as_bytes()).is_some();
    SKELETONS.iter().rev().fold(0, |bits, skeleton| bits << 1 | usize::from(is_called_for(skeleton)))
}

fn primer(skeletons: usize) -> Vec<u8> {
    let chosen = SKELETONS.iter().enumerate().filter(|(bit, _)| skeletons >> bit & 1 == 1);
    chosen.map(|(_, (text, _))| *text).collect::<Vec<_>>().concat()
}

/// A model learns from what it codes into this, and nothing is written.
pub struct Rehearsal;

impl Channel for Rehearsal {
    const DECODES: bool = false;

    #[inline(always)]
    fn bit(&mut self, _: u32, bit: bool) -> bool {
        bit
    }

    fn divide(&mut self, _: u32) -> u32 {
        0
    }

    fn choose(&mut self, _: u32, _: u32) {}

    fn overrun(&self) -> bool {
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_skeletons_never_change() {
        let all = primer(usize::MAX);
        assert!(all.len() <= LONGEST_PRIMER);
        assert_eq!(crc32fast::hash(&all), 0x57BF_326E);
    }
}
