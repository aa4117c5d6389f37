//! Decodes no more of a block than a reader has an interest in.

use std::ops::Range;

use super::join::{ColumnReader, Values};
use super::sift::Sifter;
use super::steps::{Action, Tables, Tag};
use crate::base::error::{Decoded, Fault};
use crate::coder::Toolkit;
use crate::xml::interest::Interest;
use crate::xml::open::Open;
use crate::xml::writer::attribute_name;
use crate::xml::{Leaf, Span};

/// What is of interest in a block.
pub enum Selection {
    /// Nothing but the elements that it closes and leaves open. These values have been tested to learn that.
    Nothing(Vec<u8>),
    Some(Values),
}

/// The values of the `wanted` `columns` that lie in the `kept` `steps`.
fn narrowed(
    tables: &Tables<'_>,
    steps: &[u32],
    columns: &[Vec<Span>],
    wanted: &[bool],
    kept: &[Range<usize>],
) -> Vec<Vec<Span>> {
    let is_wanted = |container: &u32| wanted[*container as usize];
    let of_tag = |tag: &Tag<'_>| Vec::from_iter(tag.attributes.iter().map(|own| own.container).filter(is_wanted));
    let of_tags = Vec::from_iter(tables.tags.iter().map(of_tag));
    let of_step = |(tag, text): (Option<u32>, Option<u32>)| {
        (tag.map_or(&[][..], |tag| &of_tags[tag as usize]), text.filter(is_wanted))
    };
    let containers = Vec::from_iter(tables.steps.iter().map(|step| of_step(step.action.parts())));
    let (mut rows, mut narrow, mut done) = (vec![0; columns.len()], vec![Vec::new(); columns.len()], 0);
    for range in kept.iter().filter(|_| wanted.contains(&true)) {
        for &step in &steps[std::mem::replace(&mut done, range.end)..range.start] {
            let (attributes, text) = &containers[step as usize];
            attributes.iter().chain(text).for_each(|&container| rows[container as usize] += 1);
        }
        for &step in &steps[range.clone()] {
            let (attributes, text) = &containers[step as usize];
            for container in attributes.iter().chain(text).map(|&container| container as usize) {
                narrow[container].extend(columns[container].get(rows[container]));
                rows[container] += 1;
            }
        }
    }
    narrow
}

impl ColumnReader<'_> {
    /// Whether any of it lies outside the root, as the prolog does.
    fn leaves_root(&self, open: &Open) -> bool {
        open.depth() <= self.directory.closed
    }

    /// Whether it may hold anything of `interest`. The prolog always does.
    fn matters(&self, open: &Open, interest: &Interest) -> bool {
        let matters = |tag: &Tag<'_>| {
            let is_needed = |spelling: &[u8]| interest.has_attribute(Some(tag.name), attribute_name(spelling));
            interest.elements.has(tag.name)
                || interest.wholes.has(tag.name)
                || tag.attributes.iter().any(|attribute| is_needed(attribute.spelling))
        };
        self.leaves_root(open)
            || interest.scope(open.iter()).is_whole()
            || self.directory.tables.tags.iter().any(matters)
    }

    /// Whether such a `leaf` may be in the prolog of a document. Several may be joined in one block.
    fn may_start_document(&self, leaf: Leaf, open: &Open) -> bool {
        leaf == Leaf::Doctype || leaf == Leaf::Instruction && self.leaves_root(open)
    }

    /// The containers in which these `steps` have something of `interest`.
    fn wanted(&self, steps: &[u32], open: &Open, interest: &Interest) -> Vec<bool> {
        let (tables, mut wanted) = (&self.directory.tables, vec![false; self.directory.containers.len()]);
        let starts_whole: Vec<bool> = tables.tags.iter().map(|tag| interest.wholes.has(tag.name)).collect();
        // For each step that comes, whether it is ever needed whole.
        let (mut scope, mut whole_steps) = (interest.scope(open.iter()), vec![None; tables.steps.len()]);
        let is_prolog = |&&step: &&u32| open.depth() == 0 && tables.steps[step as usize].action.parts().0.is_none();
        steps.iter().take_while(is_prolog).for_each(|&step| whole_steps[step as usize] = Some(true));
        for &step in steps {
            let is_whole = match tables.steps[step as usize].action {
                Action::Start(tag) if !tables.tags[tag as usize].empty => scope.enter(|| starts_whole[tag as usize]),
                Action::Start(tag) | Action::Filled(tag, _) => scope.is_whole() || starts_whole[tag as usize],
                Action::End | Action::Drop => {
                    scope.leave();
                    false
                }
                Action::Leaf(leaf, _) if self.may_start_document(leaf, open) => true,
                _ => scope.is_whole(),
            };
            whole_steps[step as usize] = whole_steps[step as usize].max(Some(is_whole));
        }
        let mut whole_tags = vec![None; tables.tags.len()];
        for (step, whole) in tables.steps.iter().zip(whole_steps) {
            let (tag, container) = step.action.parts();
            tag.into_iter().for_each(|tag| whole_tags[tag as usize] = whole_tags[tag as usize].max(whole));
            container.into_iter().for_each(|container| wanted[container as usize] |= whole == Some(true));
        }
        for (tag, whole) in tables.tags.iter().zip(whole_tags).filter_map(|(tag, whole)| Some((tag, whole?))) {
            for attribute in &tag.attributes {
                wanted[attribute.container as usize] |=
                    whole || interest.has_attribute(Some(tag.name), attribute_name(attribute.spelling));
            }
        }
        wanted
    }

    /// With a sieve, none of the elements that are `open` before the block may be a candidate.
    pub fn select(&mut self, toolkit: &mut Toolkit<'_>, open: &Open, interest: &Interest) -> Decoded<Selection> {
        if !self.matters(open, interest) {
            return Ok(Selection::Nothing(Vec::new()));
        }
        let Some(sieve) = interest.sieve.as_deref().filter(|sieve| sieve.is_choosy) else {
            let mut values = self.structure(toolkit)?;
            let wanted = self.wanted(&values.steps, open, interest);
            return self.decode(toolkit, &mut values, wanted).map(|()| Selection::Some(values));
        };
        let sifter = Sifter::new(sieve, &self.directory.tables, self.directory.containers.len());
        let may_pass = self.directory.left_open.is_empty() && !self.leaves_root(open);
        if may_pass && !sifter.may_find(&self.directory.tables, None) {
            return Ok(Selection::Nothing(Vec::new()));
        }
        let mut values = self.structure(toolkit)?;
        self.decode(toolkit, &mut values, sifter.tested.clone())?;
        if may_pass && !sifter.may_find(&self.directory.tables, Some(&values)) {
            return Ok(Selection::Nothing(values.heap.bytes));
        }
        // For each step there may be a range, an open element, and its copy.
        values.heap.allowance.after(values.heap.bytes.len() + values.steps.len() * 32)?;
        let kept = sifter.kept(&self.directory.tables, &values, open.depth());
        let kept = kept.ok_or(Fault::Damaged("it closes an element that is not open"))?;
        let steps = Vec::from_iter(kept.iter().flat_map(|range| &values.steps[range.clone()]).copied());
        let wanted = self.wanted(&steps, open, interest);
        self.decode(toolkit, &mut values, wanted.clone())?;
        values.columns = narrowed(&self.directory.tables, &values.steps, &values.columns, &wanted, &kept);
        values.steps = steps;
        Ok(Selection::Some(values))
    }
}
