//! A dictionary's sections, read where they lie.
//!
//! ```text
//! file = "xsyD" version:u8 base:u8 sections:u16 id:u32 length:u32[sections] section[sections]
//! ```
//!
//! `id` is the CRC-32 of every other byte. Integers are little-endian.

use crate::format::ids::BuiltIn;

const MAGIC: &[u8; 4] = b"xsyD";
const VERSION: u8 = 1;
pub const FIXED_HEADER: usize = 12;
pub const HEADER_SIZE: usize = FIXED_HEADER + 4 * Section::COUNT;

/// Each section's layout is given by the module that reads it.
#[derive(Clone, Copy)]
pub enum Section {
    Syllables,
    SyllableEnds,
    SyllableIndex,
    SyllableCounts,
    ClassEnds,
    Contexts,
    Followers,
    Phrases,
    PhraseWeights,
    SpellingWeights,
    LayoutWeights,
    ByteCode,
    MixCounts,
    MixWeights,
}

impl Section {
    pub const COUNT: usize = Section::MixWeights as usize + 1;
}

/// An array of little-endian integers of `N` bytes. Reading past its end gives 0.
#[derive(Clone, Copy, Default)]
pub struct Table<'a, const N: usize>(pub &'a [[u8; N]]);

impl<const N: usize> Table<'_, N> {
    pub fn len(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn at(self, index: usize) -> u32 {
        let mut word = [0; 4];
        if let Some(bytes) = self.0.get(index) {
            word[..N].copy_from_slice(bytes);
        }
        u32::from_le_bytes(word)
    }
}

#[derive(Clone, Copy, Default)]
pub struct Layer<'a>([&'a [u8]; Section::COUNT]);

impl<'a> Layer<'a> {
    /// The sections of `file`, and the language that it builds on. The checksum is not looked at.
    pub fn parse(file: &'a [u8]) -> Result<(Self, BuiltIn), String> {
        let after_magic = file.strip_prefix(MAGIC).ok_or("it is not an xmlsyl dictionary")?;
        let cut_short = || "it is cut short".to_owned();
        match *after_magic.first().ok_or_else(cut_short)? {
            VERSION => {}
            other => return Err(format!("version {other} is unknown")),
        }
        let (header, mut body) = file.split_at_checked(HEADER_SIZE).ok_or_else(cut_short)?;
        let base = BuiltIn::from_id(header[5].into()).ok_or("the language that it builds on is unknown")?;
        if header[6..8] != [Section::COUNT as u8, 0] {
            return Err("its number of sections is wrong".into());
        }
        let lengths = Table::<4>(header[FIXED_HEADER..].as_chunks().0);
        let mut layer = Layer::default();
        for (index, section) in layer.0.iter_mut().enumerate() {
            *section = body.split_off(..lengths.at(index) as usize).ok_or_else(cut_short)?;
        }
        if body.is_empty() { Ok((layer, base)) } else { Err("junk follows its last section".into()) }
    }

    pub fn bytes(&self, section: Section) -> &'a [u8] {
        self.0[section as usize]
    }

    pub fn table<const N: usize>(&self, section: Section) -> Table<'a, N> {
        Table(self.bytes(section).as_chunks().0)
    }
}

pub fn is_dictionary(file: &[u8]) -> bool {
    file.starts_with(MAGIC)
}

pub fn stated_id(file: &[u8]) -> u32 {
    Table::<4>(file.as_chunks().0).at(2)
}

/// The id that a parsed file states, and the one that its bytes have.
pub fn ids(file: &[u8]) -> (u32, u32) {
    let mut checksum = crc32fast::Hasher::new();
    checksum.update(&file[..8]);
    checksum.update(&file[FIXED_HEADER..]);
    (stated_id(file), checksum.finalize())
}

/// A dictionary in the making.
#[derive(Clone, Default)]
pub struct Draft([Vec<u8>; Section::COUNT]);

impl Draft {
    pub fn set(&mut self, section: Section, bytes: Vec<u8>) {
        self.0[section as usize] = bytes;
    }

    pub fn layer(&self) -> Layer<'_> {
        Layer(self.0.each_ref().map(Vec::as_slice))
    }

    pub fn size(&self) -> usize {
        HEADER_SIZE + self.0.iter().map(Vec::len).sum::<usize>()
    }

    pub fn to_file(&self, base: BuiltIn) -> Vec<u8> {
        let mut file = MAGIC.to_vec();
        file.extend([VERSION, base as u8, Section::COUNT as u8, 0, 0, 0, 0, 0]);
        file.extend(self.0.iter().flat_map(|section| (section.len() as u32).to_le_bytes()));
        file.extend(self.0.iter().flatten());
        let id = ids(&file).1;
        file[8..FIXED_HEADER].copy_from_slice(&id.to_le_bytes());
        file
    }
}
