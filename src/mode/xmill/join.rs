//! Decodes a block's structure, and only the containers that are asked for.

use std::sync::Arc;

use super::directory::{Directory, Location};
use super::method::Method;
use super::order;
use super::steps::{Action, Tag};
use super::value::streams::{Heap, StreamKind, read_small_numbers};
use super::value::{Decoder, ValueCodec};
use crate::base::error::{Decoded, Fault, require};
use crate::coder::{Scratch, Toolkit};
use crate::format::limits::Limits;
use crate::format::wire::{Reader, count_numbers};
use crate::work::memory::Allowance;
use crate::xml::interest::Interest;
use crate::xml::open::Open;
use crate::xml::writer::attribute_name;
use crate::xml::{Leaf, Span};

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
}

impl<'a> ColumnReader<'a> {
    pub fn new(directory: &'a [u8], body: &'a [u8], custom: &[Arc<dyn ValueCodec>], limits: Limits) -> Decoded<Self> {
        let (directory, mut body) = (Directory::read(directory, custom, limits.stage())?, Reader(body));
        let coded = directory.packs.iter().map(|pack| body.take(pack.coded_size)).collect::<Decoded<Vec<_>>>()?;
        Ok(ColumnReader { packs: vec![None; coded.len()], directory, coded, limits })
    }

    /// Whether it may hold anything of `interest`. The prolog always does.
    pub fn matters(&self, open: &Open, interest: &Interest) -> bool {
        let matters = |tag: &Tag<'_>| {
            interest.elements.has(tag.name)
                || interest.wholes.has(tag.name)
                || tag
                    .attributes
                    .iter()
                    .any(|attribute| interest.has_attribute(Some(tag.name), attribute_name(attribute.spelling)))
        };
        open.depth() <= self.directory.closed
            || interest.scope(open.iter()).is_whole()
            || self.directory.tables.tags.iter().any(matters)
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

    pub fn values(&mut self, toolkit: &mut Toolkit<'_>, open: &Open, interest: &Interest) -> Decoded<Values> {
        if interest.everything {
            self.load_ahead(toolkit, &vec![true; self.directory.containers.len()]);
        }
        self.load(toolkit, self.directory.structure)?;
        let steps = self.steps(&mut toolkit.scratch.allowance)?;
        let wanted = self.wanted(&steps, open, interest);
        let (counts, places) = self.places(&steps, &wanted, &mut toolkit.scratch.allowance)?;
        // These stand in for places that are only counted.
        let unknown = vec![0; counts.iter().copied().max().unwrap_or(0)];
        if !interest.everything {
            self.load_ahead(toolkit, &wanted);
        }
        for own in (0..wanted.len()).filter(|&own| wanted[own]) {
            for place in self.directory.containers[own].streams.clone() {
                self.load(toolkit, place)?;
            }
        }
        let mut heap = Heap {
            bytes: Vec::with_capacity(self.limits.size),
            room: self.limits.codec_output(),
            allowance: toolkit.scratch.allowance,
        };
        let mut columns = Vec::new();
        for (own, wanted) in wanted.into_iter().enumerate() {
            if !wanted {
                columns.push(Vec::new());
                continue;
            }
            let streams = &self.directory.containers[own].streams;
            let streams: Vec<&[u8]> = streams.iter().map(|&place| self.stream(place)).collect();
            let mut decoder =
                Decoder { streams: streams.into_iter(), heap: &mut heap, columns: &columns, places: &places };
            let own_places = if places[own].is_empty() { &unknown[..counts[own]] } else { &places[own] };
            columns.push(decoder.decode(&self.directory.containers[own].codec, own_places)?);
        }
        Ok(Values { steps, heap, columns })
    }

    /// Whether such a `leaf` may be in the prolog of a document. Several may be joined in one block.
    fn may_start_document(&self, leaf: Leaf, open: &Open) -> bool {
        leaf == Leaf::Doctype || leaf == Leaf::Instruction && self.directory.closed >= open.depth()
    }

    /// The containers that hold something of `interest`, and those that their codecs build on.
    fn wanted(&self, steps: &[u32], open: &Open, interest: &Interest) -> Vec<bool> {
        let Directory { tables, containers, .. } = &self.directory;
        let mut wanted = vec![interest.everything; containers.len()];
        if interest.everything {
            return wanted;
        }
        let starts_whole: Vec<bool> = tables.tags.iter().map(|tag| interest.wholes.has(tag.name)).collect();
        let (mut scope, mut whole_steps) = (interest.scope(open.iter()), vec![false; tables.steps.len()]);
        let is_prolog = |&&step: &&u32| open.depth() == 0 && tables.steps[step as usize].action.parts().0.is_none();
        steps.iter().take_while(is_prolog).for_each(|&step| whole_steps[step as usize] = true);
        for &step in steps {
            whole_steps[step as usize] |= match tables.steps[step as usize].action {
                Action::Start(tag) if !tables.tags[tag as usize].empty => scope.enter(|| starts_whole[tag as usize]),
                Action::Start(tag) | Action::Filled(tag, _) => scope.is_whole() || starts_whole[tag as usize],
                Action::End | Action::Drop => {
                    scope.leave();
                    false
                }
                Action::Leaf(leaf, _) if self.may_start_document(leaf, open) => true,
                _ => scope.is_whole(),
            };
        }
        let mut whole_tags = vec![false; tables.tags.len()];
        for (step, _) in tables.steps.iter().zip(whole_steps).filter(|&(_, whole)| whole) {
            let (tag, container) = step.action.parts();
            if let Some(tag) = tag {
                whole_tags[tag as usize] = true;
            }
            if let Some(container) = container {
                wanted[container as usize] = true;
            }
        }
        for (tag, whole) in tables.tags.iter().zip(whole_tags) {
            for attribute in &tag.attributes {
                wanted[attribute.container as usize] |=
                    whole || interest.has_attribute(Some(tag.name), attribute_name(attribute.spelling));
            }
        }
        for (own, entry) in containers.iter().enumerate().rev() {
            if wanted[own] {
                entry.codec.sources().into_iter().for_each(|source| wanted[source as usize] = true);
            }
        }
        wanted
    }

    /// How many values each wanted container has; and where a codec needs that, their places among those of all such.
    fn places(
        &self,
        steps: &[u32],
        wanted: &[bool],
        allowance: &mut Allowance,
    ) -> Decoded<(Vec<usize>, Vec<Vec<u32>>)> {
        let Directory { tables, containers, .. } = &self.directory;
        let mut counts = order::counts(tables, &order::uses(tables, steps), containers.len());
        counts.iter_mut().zip(wanted).for_each(|(count, &wanted)| *count *= usize::from(wanted));
        let total = counts.iter().fold(0, |total: usize, &count| total.saturating_add(count));
        require(total <= self.limits.values(), Fault::TOO_LONG)?;
        allowance.spend(total * size_of::<u32>())?;
        let mut are_placed = vec![false; containers.len()];
        for (own, entry) in containers.iter().enumerate().filter(|&(own, _)| wanted[own]) {
            are_placed[own] |= entry.codec.needs_places();
            entry.codec.neighbours().into_iter().for_each(|source| are_placed[source as usize] = true);
        }
        let placed = || counts.iter().zip(&are_placed).map(|(&count, &is_placed)| count * usize::from(is_placed));
        let order = match placed().sum() {
            0 => Vec::new(),
            count => order::containers(tables, steps, &are_placed, count),
        };
        let places = order::places(&order, placed());
        Ok((counts, places))
    }
}
