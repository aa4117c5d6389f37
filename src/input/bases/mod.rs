//! Finds the base of a patch among the files that a user has offered, by its content. A base may be a patch itself.

mod candidate;
#[cfg(feature = "cli")]
pub mod order;
mod plain;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::paths::is_regular;
use crate::base::base_id::BaseId;
use crate::base::error::{Error, Result};
use crate::frame::Reading;
use crate::frame::copied::base::{Base, Bases};
use crate::work::memory::Lease;
use crate::work::threads::lock;
use candidate::{BySize, Candidate};
pub use plain::Offer;

const LIST: &str = "the list of possible bases";

/// The files in a folder of bases, and in the folders inside it.
pub fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    entries.map(walkdir::DirEntry::into_path).filter(|path| is_regular(path))
}

/// The one base that a link of a chain is given.
impl Bases for Arc<Base> {
    fn find(&self, id: BaseId, _: &Reading) -> Result<Arc<Base>> {
        if self.id == id { Ok(Arc::clone(self)) } else { Err(Error::WrongBase { needed: id, was_any_given: true }) }
    }

    fn for_compressing(&self, _: &Reading) -> Result<Arc<Base>> {
        Ok(Arc::clone(self))
    }
}

/// Each base that is looked for, with the patch that needs it and what that would give.
type Wanted = HashMap<BaseId, Option<(usize, BaseId)>>;

#[derive(Default)]
struct Search {
    candidates: Vec<Candidate>,
    by_size: BySize,
    /// The memory of both, and its lease on the budget of the reader that searched last.
    weight: u64,
    lease: Option<Lease>,
    /// The base that was loaded last. The next patch of a series is likely to rest on it.
    latest: Option<Arc<Base>>,
    for_compressing: Option<Arc<Base>>,
    /// Why a candidate could not be used.
    failure: Option<Error>,
}

impl Search {
    fn look_among(&mut self, offers: impl Iterator<Item = Offer>, reading: &Reading) -> Result<()> {
        (self.candidates, self.by_size, self.lease) = Default::default();
        let (mut candidates, mut lease) = (Vec::new(), reading.budget.lease(LIST));
        for offer in offers {
            reading.progress.check()?;
            let candidate = Candidate::of(offer, reading);
            lease.grow(candidate.weight())?;
            candidates.push(candidate);
        }
        self.weight = candidates.iter().map(Candidate::weight).sum();
        (self.by_size, self.candidates, self.lease) = (BySize::of(&candidates), candidates, Some(lease));
        Ok(())
    }

    /// The list outlasts a reader, and counts for each that uses it.
    fn move_lease(&mut self, reading: &Reading) -> Result<()> {
        self.lease = None;
        self.lease = Some(reading.budget.lease(LIST).of(self.weight)?);
        Ok(())
    }

    fn load(&mut self, index: usize, own_base: Option<Arc<Base>>, reading: &Reading) -> Result<Arc<Base>> {
        let (candidate, bases) = (&mut self.candidates[index], own_base.map(|base| Arc::new(base) as Arc<dyn Bases>));
        self.latest = None;
        let base = candidate.offer.load(
            bases.is_some(),
            candidate.size.unwrap_or(0),
            &Reading { bases, ..reading.clone() },
        )?;
        candidate.id = Some(base.id);
        self.by_size.add(base.id.size, index);
        Ok(Arc::clone(self.latest.insert(Arc::new(base))))
    }

    /// Notes what is wrong with one candidate, since another may do.
    fn tolerating<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(error @ (Error::Cancelled | Error::MemoryLimit { .. })) => Err(error),
            other => Ok(other.map_err(|error| _ = self.failure.get_or_insert(error)).ok()),
        }
    }

    /// Goes back from patch to base, by the shortest way, to a base that needs no other. Gives that, or else the last lack.
    fn first_link(&mut self, id: BaseId, wanted: &mut Wanted, reading: &Reading) -> Result<Arc<Base>> {
        let (mut queue, mut next) = (vec![id], 0);
        while let Some(&id) = queue.get(next) {
            reading.progress.check()?;
            if let Some(held) = self.latest.iter().chain(&self.for_compressing).find(|held| held.id == id) {
                return Ok(Arc::clone(held));
            }
            for index in self.by_size.may_be(id) {
                let seems_to_be = self.candidates[index].seems_to_be(id, reading);
                match (self.tolerating(seems_to_be)?, self.candidates[index].needs) {
                    (Some(true), Some(needed)) if !wanted.contains_key(&needed) => {
                        wanted.insert(needed, Some((index, id)));
                        queue.push(needed);
                    }
                    (Some(true), None) => {
                        let loaded = self.load(index, None, reading);
                        if let Some(base) = self.tolerating(loaded)?.filter(|base| base.id == id) {
                            return Ok(base);
                        }
                    }
                    _ => {}
                }
            }
            next += 1;
        }
        for index in 0..self.candidates.len() {
            if let Candidate { may_be_wrapped: true, needs: None, id: None, .. } = self.candidates[index] {
                let loaded = self.load(index, None, reading);
                if let Some(base) = self.tolerating(loaded)?.filter(|base| wanted.contains_key(&base.id)) {
                    return Ok(base);
                }
            }
        }
        Err(match (self.failure.take(), Error::WrongBase { needed: queue[next - 1], was_any_given: true }) {
            (None, lack) => lack,
            (Some(failure @ Error::WrongDictionary { .. }), _) => failure,
            (Some(failure), lack) => Error::invalid(format!("{lack}, or cannot be read: {failure}")),
        })
    }

    fn find(&mut self, id: BaseId, reading: &Reading) -> Result<Arc<Base>> {
        let mut wanted = Wanted::from([(id, None)]);
        self.failure = None;
        let mut base = self.first_link(id, &mut wanted, reading)?;
        while let Some(&Some((index, gives))) = wanted.get(&base.id) {
            base = self.load(index, Some(base), reading)?;
            if base.id != gives {
                // Its size and checksum were another's. Now that its id is known, the search passes it over.
                return self.find(id, reading);
            }
        }
        Ok(base)
    }
}

#[derive(Default)]
pub struct Offers {
    offered: Vec<Offer>,
    search: Mutex<Search>,
}

impl Offers {
    /// These, and one more.
    pub fn and(&self, offer: Offer) -> Self {
        Offers { offered: [&self.offered[..], &[offer]].concat(), search: Mutex::default() }
    }

    /// Those of the folders come first, so the last file that was named is the last of all.
    fn all(&self) -> impl Iterator<Item = Offer> {
        let found = self.offered.iter().filter_map(Offer::folder).flat_map(files_in).map(Offer::Path);
        found.chain(self.named().cloned())
    }

    fn named(&self) -> impl Iterator<Item = &Offer> {
        self.offered.iter().filter(|offer| offer.folder().is_none())
    }
}

impl Bases for Offers {
    fn find(&self, id: BaseId, reading: &Reading) -> Result<Arc<Base>> {
        let mut search = lock(&self.search);
        if !search.candidates.is_empty() {
            search.move_lease(reading)?;
            // A folder may have gained a file since it was listed.
            match search.find(id, reading) {
                Err(Error::WrongBase { .. }) if self.named().all(Offer::is_lasting) => {}
                found => return found,
            }
        }
        search.look_among(self.all(), reading)?;
        search.find(id, reading)
    }

    fn for_compressing(&self, reading: &Reading) -> Result<Arc<Base>> {
        let mut search = lock(&self.search);
        if let Some(base) = &search.for_compressing {
            return Ok(Arc::clone(base));
        }
        let only_folder = || Error::invalid("a patch is made from one base, and only a folder was given");
        self.named().next().ok_or_else(only_folder)?;
        search.look_among(self.all(), reading)?;
        let (last, &Candidate { needs, .. }) =
            search.candidates.iter().enumerate().next_back().ok_or_else(only_folder)?;
        let own_base = needs.map(|id| search.find(id, reading)).transpose()?;
        let base = search.load(last, own_base, reading)?;
        Ok(Arc::clone(search.for_compressing.insert(base)))
    }
}
