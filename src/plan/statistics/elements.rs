//! Finds the elements of a block by their names, and gives their values.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::frame::statistics::column::ColumnPath;
use crate::plan::markup::Markup;
use crate::plan::markup::construct::Kind;
use crate::xml::Leaf;
use crate::xml::meaning::{collapsed, resolved};
use crate::xml::pattern::parts;
use crate::xml::references::Surrounding;
use crate::xml::sieve::Check;

/// A text in more pieces counts as unknown.
const MOST_PIECES: usize = 16;

/// Where a start tag is in the sequence, and where its first value is.
#[derive(Clone, Copy)]
pub struct Element {
    place: u32,
    first_value: u32,
}

/// The elements that have one local name, in parents that have one.
pub struct Group<'a> {
    pub parent: &'a [u8],
    pub name: &'a [u8],
    pub count: usize,
    /// The local names of the attributes of the first.
    pub attributes: Vec<&'a [u8]>,
    /// They are there only once they have been `list`ed.
    pub elements: Vec<Element>,
}

pub struct Elements<'a> {
    markup: &'a Markup<'a>,
    /// As they first come.
    pub groups: Vec<Group<'a>>,
    /// For each construct that is a start tag.
    group_numbers: Vec<Option<u32>>,
}

impl<'a> Elements<'a> {
    pub fn new(markup: &'a Markup<'a>) -> Self {
        let (shapes, local) = (&markup.lexed.shapes, |name: crate::xml::Span| parts(name.of(markup.text())).1);
        let (mut groups, mut known) = (Vec::<Group<'a>>::new(), FxHashMap::default());
        let mut group_numbers = vec![None; markup.constructs.len()];
        for &(id, count) in &markup.used {
            let construct = &markup.constructs[id as usize];
            let Some(shape) = construct.kind.shape().map(|shape| shapes.get(shape)) else { continue };
            let (parent, name) = (parts(markup.parents[construct.parent as usize].name()).1, local(shape.name));
            let number = *known.entry((parent, name)).or_insert_with(|| {
                let attributes = shapes.attributes(shape).iter().map(|attribute| local(attribute.name)).collect();
                groups.push(Group { parent, name, count: 0, attributes, elements: Vec::new() });
                groups.len() - 1
            });
            groups[number].count += count as usize;
            group_numbers[id as usize] = Some(number as u32);
        }
        Elements { markup, groups, group_numbers }
    }

    /// Those whose elements have values of a `path`.
    pub fn of_path(&self, path: &ColumnPath) -> impl Iterator<Item = &Group<'a>> {
        self.groups.iter().filter(move |group| group.lies_on(path))
    }

    /// Lists the elements of the groups that are `wanted`.
    pub fn list(&mut self, wanted: impl Fn(&Group<'a>) -> bool) {
        let Markup { constructs, sequence, .. } = self.markup;
        let wanted = Vec::from_iter(self.groups.iter().map(wanted));
        let effect = |(construct, group): (&crate::plan::markup::construct::Construct, &Option<u32>)| {
            (self.markup.value_count(construct.kind) as u32, group.is_some_and(|group| wanted[group as usize]))
        };
        let effects = Vec::from_iter(constructs.iter().zip(&self.group_numbers).map(effect));
        let total: usize =
            self.groups.iter().zip(&wanted).map(|(group, &wanted)| group.count * usize::from(wanted)).sum();
        // Wanted ones come at random, so each is written, and then kept or not.
        let (mut found, mut count, mut first_value) = (vec![Element { place: 0, first_value: 0 }; total + 1], 0, 0);
        for (place, &construct) in (0..).zip(sequence).take(if total == 0 { 0 } else { usize::MAX }) {
            let (values, is_wanted) = effects[construct as usize];
            found[count] = Element { place, first_value };
            (count, first_value) = (count + usize::from(is_wanted), first_value + values);
        }
        for &element in &found[..count] {
            let group = self.group_numbers[sequence[element.place as usize] as usize].unwrap_or_default();
            self.groups[group as usize].elements.push(element);
        }
    }

    fn kind(&self, place: usize) -> Option<(Kind, &'a [u8])> {
        let construct = &self.markup.constructs[*self.markup.sequence.get(place)? as usize];
        Some((construct.kind, construct.gap.of(self.markup.text())))
    }

    fn written(&self, value: usize) -> &'a [u8] {
        self.markup.pool.get(self.markup.values[value])
    }

    /// The values of an element's attributes with this local `name`, as they are written.
    pub fn attributes(&self, element: Element, name: &[u8]) -> impl Iterator<Item = &'a [u8]> {
        let (shapes, text) = (&self.markup.lexed.shapes, self.markup.text());
        let shape = self.kind(element.place as usize).and_then(|(kind, _)| kind.shape());
        let all = shape
            .map_or(&[][..], |shape| shapes.attributes(shapes.get(shape)))
            .iter()
            .zip(element.first_value as usize..);
        let is_named = move |own: &[u8]| own.ends_with(name) && parts(own).1 == name;
        all.filter(move |(attribute, _)| is_named(attribute.name.of(text))).map(|(_, value)| self.written(value))
    }

    /// The string value of an element, if it is known and is one text node at most.
    fn text(&self, Element { place, first_value }: Element) -> Option<Cow<'a, [u8]>> {
        let (kind, _) = self.kind(place as usize)?;
        let value = first_value as usize + self.markup.value_count(kind);
        match kind {
            Kind::Filled(_) => return resolved(self.written(value - 1), Surrounding::Text),
            Kind::Start(shape) if self.markup.lexed.shapes.get(shape).empty => return Some(Cow::default()),
            _ => {}
        }
        let mut text = Vec::new();
        for (place, value) in (place as usize + 1..).zip(value..).take(MOST_PIECES) {
            let (kind, gap) = self.kind(place)?;
            text.extend_from_slice(&resolved(gap, Surrounding::Text)?);
            let within = match kind {
                Kind::End => return Some(text.into()),
                Kind::Text => Surrounding::Text,
                Kind::Leaf(Leaf::CData) => Surrounding::Verbatim,
                _ => return None,
            };
            text.extend_from_slice(&resolved(self.written(value), within)?);
        }
        None
    }

    /// Calls `take` with each value that a query may see on a `path` in these `elements`. Gives nothing if one is not known.
    pub fn values(
        &self,
        path: &ColumnPath,
        elements: impl Iterator<Item = Element>,
        mut take: impl FnMut(&[u8]),
    ) -> Option<()> {
        let (name, wanted) = (&path.qualifier[0], Check::Equal(path.qualifier[1].clone()));
        let qualifies = |&element: &Element| {
            name.is_empty()
                || self.attributes(element, name).any(|value| wanted.may_pass(value, Surrounding::Attribute))
        };
        for element in elements.filter(qualifies) {
            if path.attribute.is_empty() {
                take(&self.text(element)?);
                continue;
            }
            for written in self.attributes(element, &path.attribute) {
                let value = resolved(written, Surrounding::Attribute)?;
                take(&value);
                collapsed(&value).into_iter().for_each(|value| take(&value));
            }
        }
        Some(())
    }
}

impl Group<'_> {
    pub fn lies_on(&self, path: &ColumnPath) -> bool {
        (path.element.is_empty() || path.element == self.name) && (path.parent.is_empty() || path.parent == self.parent)
    }
}
