//! Decodes a block's structure, and only the containers that are asked for.

use std::sync::Arc;

use super::directory::{Directory, Location};
use super::method::Method;
use super::order;
use super::value::streams::{Heap, StreamKind, read_small_numbers};
use super::value::{Decoder, ValueCodec};
use crate::base::error::{Decoded, Fault, require};
use crate::coder::{Scratch, Toolkit};
use crate::format::limits::Limits;
use crate::format::wire::{Reader, count_numbers};
use crate::work::memory::Allowance;
use crate::xml::Span;

/// The memory that a directory takes once it is read: for each of its bytes, and at the format's limits.
const PARSED_DIRECTORY_GROWTH: usize = 32;
const LARGEST_PARSED_DIRECTORY: usize = 32 << 20;

/// The bytes of a payload's directory, and the packs that follow it.
pub fn read_directory<'a>(
    payload: &'a [u8],
    toolkit: &mut Toolkit<'_>,
    limits: Limits,
) -> Decoded<(Vec<u8>, &'a [u8])> {
    let mut payload = Reader(payload);
    let method = Method::read(&mut payload)
        .filter(|method| method.kind == StreamKind::Binary)
        .ok_or(Fault::Damaged("its directory's coder is unknown"))?;
    let size = payload.size(limits.stage())?;
    toolkit.scratch.allowance.spend(size.saturating_mul(PARSED_DIRECTORY_GROWTH).min(LARGEST_PARSED_DIRECTORY))?;
    Ok((method.decode(toolkit, payload.string()?, &[size])?, payload.0))
}

pub struct ColumnReader<'a> {
    pub directory: Directory<'a>,
    coded: Vec<&'a [u8]>,
    /// Each pack, once it is decoded.
    packs: Vec<Option<Vec<u8>>>,
    pub(super) limits: Limits,
}

/// The values of the containers that were asked for. The others have none.
pub struct Values {
    pub steps: Vec<u32>,
    pub heap: Heap,
    pub columns: Vec<Vec<Span>>,
    /// How many values each container has in the block.
    counts: Vec<usize>,
}

impl<'a> ColumnReader<'a> {
    pub fn new(directory: &'a [u8], body: &'a [u8], custom: &[Arc<dyn ValueCodec>], limits: Limits) -> Decoded<Self> {
        let (directory, mut body) = (Directory::read(directory, custom, limits.stage())?, Reader(body));
        let coded = directory.packs.iter().map(|pack| body.take(pack.coded_size)).collect::<Decoded<Vec<_>>>()?;
        Ok(ColumnReader { packs: vec![None; coded.len()], directory, coded, limits })
    }

    fn load(&mut self, toolkit: &mut Toolkit<'_>, place: Location) -> Decoded<()> {
        if place.size > 0 && self.packs[place.pack].is_none() {
            let pack = &self.directory.packs[place.pack];
            self.packs[place.pack] = Some(pack.method.decode(toolkit, self.coded[place.pack], &pack.lengths)?);
        }
        Ok(())
    }

    /// Decodes the packs of the `wanted` containers side by side, if threads are idle. Each thread gets an equal part of
    /// the memory. A pack that fails is left for `load`, which has all of it.
    fn load_ahead(&mut self, toolkit: &mut Toolkit<'_>, wanted: &[bool]) {
        let (threads, whole) = (toolkit.scratch.crew.idle() + 1, toolkit.scratch.allowance);
        if threads == 1 {
            return;
        }
        let containers = self.directory.containers.iter().zip(wanted).filter(|&(_, &wanted)| wanted);
        let places = containers.flat_map(|(entry, _)| &entry.streams).chain([&self.directory.structure]);
        let is_missing = |place: &&Location| place.size > 0 && self.packs[place.pack].is_none();
        let mut missing: Vec<usize> = places.filter(is_missing).map(|place| place.pack).collect();
        missing.sort_unstable();
        missing.dedup();
        let sizes: Vec<usize> = missing.iter().map(|&pack| self.directory.packs[pack].lengths.iter().sum()).collect();
        let Ok(spare) = whole.after(sizes.iter().sum()) else { return };

        let knowledge = toolkit.knowledge;
        let decode = |index: usize, scratch: &mut Scratch| {
            let (pack, coded) = (&self.directory.packs[missing[index]], self.coded[missing[index]]);
            scratch.allowance = Allowance(spare.0 / threads);
            pack.method.decode(&mut Toolkit { knowledge, scratch }, coded, &pack.lengths).ok()
        };
        let (crew, helpers) = (toolkit.scratch.crew.clone(), toolkit.scratch.helpers());
        let decoded = crew.map(&sizes, toolkit.scratch, helpers, decode);
        toolkit.scratch.allowance = Allowance(whole.0 - decoded.iter().flatten().map(Vec::len).sum::<usize>());
        for (pack, bytes) in missing.into_iter().zip(decoded) {
            self.packs[pack] = bytes;
        }
    }

    fn stream(&self, place: Location) -> &[u8] {
        let pack = self.packs.get(place.pack).and_then(Option::as_deref).unwrap_or_default();
        &pack[place.start..][..place.size]
    }

    fn steps(&self, allowance: &mut Allowance) -> Decoded<Vec<u32>> {
        let mut structure = Reader(self.stream(self.directory.structure));
        let last_step = self.directory.tables.steps.len().checked_sub(1).ok_or(Fault::Damaged("it has no steps"))?;
        let count = count_numbers(structure.0);
        require(count <= self.limits.steps(), Fault::TOO_LONG)?;
        allowance.spend(count * size_of::<u32>())?;
        let steps = read_small_numbers(&mut structure, count, last_step as u32)?;
        require(structure.is_empty(), Fault::ENDS_EARLY).map(|()| steps)
    }

    /// The structure, with no column yet.
    pub(super) fn structure(&mut self, toolkit: &mut Toolkit<'_>) -> Decoded<Values> {
        self.load(toolkit, self.directory.structure)?;
        let (steps, Directory { tables, containers, .. }) =
            (self.steps(&mut toolkit.scratch.allowance)?, &self.directory);
        let counts = order::counts(tables, &order::uses(tables, &steps), containers.len());
        let (bytes, room) = (Vec::with_capacity(self.limits.size), self.limits.codec_output());
        let heap = Heap { bytes, room, allowance: toolkit.scratch.allowance };
        Ok(Values { steps, heap, columns: vec![Vec::new(); counts.len()], counts })
    }

    /// Adds the `wanted` containers to `values`, and those that their codecs build on.
    pub(super) fn decode(
        &mut self,
        toolkit: &mut Toolkit<'_>,
        values: &mut Values,
        mut wanted: Vec<bool>,
    ) -> Decoded<()> {
        let Values { steps, heap, columns, counts } = values;
        for (own, entry) in self.directory.containers.iter().enumerate().rev() {
            wanted[own] &= columns[own].is_empty();
            if wanted[own] {
                entry.codec.sources().into_iter().for_each(|source| wanted[source as usize] = true);
            }
        }
        let places = self.places(steps, counts, &wanted, &mut heap.allowance)?;
        toolkit.scratch.allowance = heap.allowance.after(heap.bytes.len())?;
        self.load_ahead(toolkit, &wanted);
        for own in (0..wanted.len()).filter(|&own| wanted[own]) {
            for place in self.directory.containers[own].streams.clone() {
                self.load(toolkit, place)?;
            }
        }
        heap.allowance = Allowance(toolkit.scratch.allowance.0.saturating_add(heap.bytes.len()));
        // These stand in for places that are only counted.
        let unknown =
            vec![0; counts.iter().zip(&wanted).map(|(&count, &wanted)| count * usize::from(wanted)).max().unwrap_or(0)];
        for (own, entry) in self.directory.containers.iter().enumerate().filter(|&(own, _)| wanted[own]) {
            let streams: Vec<&[u8]> = entry.streams.iter().map(|&place| self.stream(place)).collect();
            let mut decoder = Decoder { streams: streams.into_iter(), heap, columns, places: &places };
            let own_places = if places[own].is_empty() { &unknown[..counts[own]] } else { &places[own] };
            columns[own] = decoder.decode(&entry.codec, own_places)?;
        }
        Ok(())
    }

    pub fn all_values(&mut self, toolkit: &mut Toolkit<'_>) -> Decoded<Values> {
        let all = vec![true; self.directory.containers.len()];
        self.load_ahead(toolkit, &all);
        let mut values = self.structure(toolkit)?;
        self.decode(toolkit, &mut values, all).map(|()| values)
    }

    /// Where the codec of a `wanted` container needs that, the places of values among those of all such.
    fn places(
        &self,
        steps: &[u32],
        counts: &[usize],
        wanted: &[bool],
        allowance: &mut Allowance,
    ) -> Decoded<Vec<Vec<u32>>> {
        let Directory { tables, containers, .. } = &self.directory;
        let mut are_placed = vec![false; containers.len()];
        for (own, entry) in containers.iter().enumerate().filter(|&(own, _)| wanted[own]) {
            are_placed[own] |= entry.codec.needs_places();
            entry.codec.neighbours().into_iter().for_each(|source| are_placed[source as usize] = true);
        }
        let needed = (0..counts.len()).filter(|&own| wanted[own] || are_placed[own]);
        let total = needed.fold(0, |total: usize, own| total.saturating_add(counts[own]));
        require(total <= self.limits.values(), Fault::TOO_LONG)?;
        allowance.spend(total * size_of::<u32>())?;
        let placed = || counts.iter().zip(&are_placed).map(|(&count, &is_placed)| count * usize::from(is_placed));
        let order = match placed().sum() {
            0 => Vec::new(),
            count => order::containers(tables, steps, &are_placed, count),
        };
        Ok(order::places(&order, placed()))
    }
}
