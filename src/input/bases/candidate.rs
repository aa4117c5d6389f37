//! What can be told of a file that may be a base, without decoding it.

use std::collections::HashMap;
use std::io::{Read, Seek, SeekFrom};

use super::plain::{Offer, is_wrapper};
use crate::base::base_id::BaseId;
use crate::base::error::Result;
use crate::frame::Reading;
use crate::frame::header::MAGIC;
use crate::frame::index::Index;
use crate::frame::reader::BlockReader;
use crate::input::tar;
use crate::mode::Layout;

pub struct Candidate {
    pub offer: Offer,
    /// That of its bytes, or of what it decodes to if it is ours.
    pub size: Option<u64>,
    is_ours: bool,
    crc32: Option<u32>,
    /// Whether its plain bytes may lie under yet another wrapper.
    pub may_be_wrapped: bool,
    /// Its own base, if it is a patch.
    pub needs: Option<BaseId>,
    /// It is known once it has been loaded.
    pub id: Option<BaseId>,
}

/// The places of candidates in a list, by each size that they may have. Only those of a base's size need be asked.
#[derive(Default)]
pub struct BySize(HashMap<u64, Vec<usize>>);

impl BySize {
    pub fn of(candidates: &[Candidate]) -> Self {
        let mut by_size = BySize::default();
        for (index, candidate) in candidates.iter().enumerate() {
            candidate.size.into_iter().for_each(|size| by_size.add(size, index));
        }
        by_size
    }

    pub fn add(&mut self, size: u64, index: usize) {
        let places = self.0.entry(size).or_default();
        if let Err(at) = places.binary_search(&index) {
            places.insert(at, index);
        }
    }

    pub fn may_be(&self, id: BaseId) -> Vec<usize> {
        self.0.get(&id.size).cloned().unwrap_or_default()
    }
}

impl Candidate {
    /// One that cannot be read is left for a load to complain of.
    pub fn of(offer: Offer, reading: &Reading) -> Self {
        let mut candidate =
            Candidate { offer, size: None, is_ours: false, crc32: None, may_be_wrapped: true, needs: None, id: None };
        let _ = candidate.offer.is_lasting().then(|| candidate.look(reading));
        candidate
    }

    /// About the memory that it takes in a search: its places in a growing list and in [`BySize`], and its path.
    pub fn weight(&self) -> u64 {
        let path = if let Offer::Path(path) = &self.offer { path.capacity() } else { 0 };
        (3 * size_of::<Self>() + path) as u64
    }

    fn look(&mut self, reading: &Reading) -> Result<()> {
        let (mut input, mut head) = (self.offer.open()?, Vec::new());
        input.by_ref().take(tar::RECORD as u64).read_to_end(&mut head)?;
        if !head.starts_with(&MAGIC) {
            (self.size, self.may_be_wrapped) = (Some(input.seek(SeekFrom::End(0))?), is_wrapper(&head));
            return Ok(());
        }
        input.rewind()?;
        let (header, _) = BlockReader::frugal(reading).peek_header(&mut input)?;
        (self.is_ours, self.needs) = (true, header.fields.base);
        self.size = Index::find(&mut input, reading)?.map(|index| index.size());
        self.may_be_wrapped = self.size.is_none() || !matches!(header.layout, Layout::Syl(_) | Layout::Xmill);
        Ok(())
    }

    /// From the checksums of its blocks.
    fn stated_crc32(&self, reading: &Reading) -> Result<u32> {
        let (mut input, mut reader, mut all) =
            (self.offer.open()?, BlockReader::new(reading), crc32fast::Hasher::new());
        while let Some(block) = reader.next(&mut input)? {
            all.combine(&crc32fast::Hasher::new_with_initial_len(block.original_checksum(), block.header.size as u64));
        }
        Ok(all.finalize())
    }

    /// Whether it is likely to be the base with this `id`. It fails if it is of that size, but damaged.
    pub fn seems_to_be(&mut self, id: BaseId, reading: &Reading) -> Result<bool> {
        if self.id.is_some() || self.size != Some(id.size) {
            return Ok(self.id == Some(id));
        }
        if self.is_ours && self.crc32.is_none() {
            self.crc32 = Some(self.stated_crc32(reading).map_err(|error| self.offer.blame(error))?);
        }
        Ok(self.crc32.is_none_or(|own| own == id.crc32))
    }
}
