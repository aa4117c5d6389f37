//! The structure container is a list of steps, each named by its place in a table that the block carries.
//!
//! ```text
//! tag  = name:string form:number [space:string] attribute*      form = attributes * 4 + spaced * 2 + empty
//! attribute = [0 space:string] spelling:string container:number
//! step = action * 2 + indented : u8, gap:string, the action's numbers
//! ```
//!
//! A container or a tag is written as 0 if it is the first not yet named, or else as its number plus one.

use crate::base::error::{Decoded, Fault, require};
use crate::format::wire::{Reader, put_size, put_string};
use crate::xml::Leaf;

// The codes of the actions.
const START: u8 = 0;
const FILLED: u8 = 1;
const TEXT: u8 = 2;
const END: u8 = 3;
const DROP: u8 = 4;
const NOTHING: u8 = 5;
const FIRST_LEAF: u8 = 6;
const LAST_LEAF: u8 = 9;

pub struct TagAttribute<'a> {
    pub space: &'a [u8],
    /// As `Sink::attribute` takes it.
    pub spelling: &'a [u8],
    pub container: u32,
}

/// A start tag, with the container of each value in place of the value.
pub struct Tag<'a> {
    pub name: &'a [u8],
    pub attributes: Vec<TagAttribute<'a>>,
    pub space: &'a [u8],
    pub empty: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Action {
    Start(u32),
    /// A start tag, one text from a container, and the end tag.
    Filled(u32, u32),
    Text(u32),
    Leaf(Leaf, u32),
    End,
    /// Closes an element without writing an end tag.
    Drop,
    /// For whitespace that nothing follows.
    Nothing,
}

impl Action {
    /// Its tag, and the container of its text.
    #[inline(always)]
    pub fn parts(self) -> (Option<u32>, Option<u32>) {
        match self {
            Action::Start(tag) => (Some(tag), None),
            Action::Filled(tag, container) => (Some(tag), Some(container)),
            Action::Text(container) | Action::Leaf(_, container) => (None, Some(container)),
            Action::End | Action::Drop | Action::Nothing => (None, None),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Step<'a> {
    /// Whether the whitespace before the action starts with that before the innermost open element.
    pub indented: bool,
    /// The rest of that whitespace.
    pub gap: &'a [u8],
    pub action: Action,
}

#[derive(Default)]
pub struct Tables<'a> {
    pub tags: Vec<Tag<'a>>,
    pub steps: Vec<Step<'a>>,
}

/// How many tags or containers have been named.
#[derive(Default)]
struct Named(u32);

impl Named {
    fn write(&mut self, id: u32, out: &mut Vec<u8>) {
        put_size(out, if id == self.0 { 0 } else { id as usize + 1 });
        self.0 = self.0.max(id + 1);
    }

    fn read(&mut self, bytes: &mut Reader<'_>, count: usize) -> Decoded<u32> {
        let id = bytes.size(count)?.checked_sub(1).map_or(self.0, |id| id as u32);
        require((id as usize) < count, Fault::Damaged("a step names no tag or container"))?;
        self.0 = self.0.max(id + 1);
        Ok(id)
    }
}

impl<'a> Tables<'a> {
    /// What a step of this `action` adds to the depth.
    pub fn depth_change(&self, action: Action) -> i8 {
        match action {
            Action::Start(tag) => i8::from(!self.tags[tag as usize].empty),
            Action::End | Action::Drop => -1,
            _ => 0,
        }
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        let (mut tags, mut containers) = (Named::default(), Named::default());
        put_size(out, self.tags.len());
        for tag in &self.tags {
            put_string(out, tag.name);
            put_size(out, tag.attributes.len() << 2 | usize::from(!tag.space.is_empty()) << 1 | usize::from(tag.empty));
            if !tag.space.is_empty() {
                put_string(out, tag.space);
            }
            for attribute in &tag.attributes {
                if attribute.space != b" " {
                    out.push(0);
                    put_string(out, attribute.space);
                }
                put_string(out, attribute.spelling);
                containers.write(attribute.container, out);
            }
        }
        containers = Named::default();
        put_size(out, self.steps.len());
        for step in &self.steps {
            let code = match step.action {
                Action::Start(_) => START,
                Action::Filled(..) => FILLED,
                Action::Text(_) => TEXT,
                Action::End => END,
                Action::Drop => DROP,
                Action::Nothing => NOTHING,
                Action::Leaf(leaf, _) => FIRST_LEAF + leaf as u8,
            };
            let (tag, container) = step.action.parts();
            out.push(code << 1 | u8::from(step.indented));
            put_string(out, step.gap);
            if let Some(tag) = tag {
                tags.write(tag, out);
            }
            if let Some(container) = container {
                containers.write(container, out);
            }
        }
    }

    pub fn read(bytes: &mut Reader<'a>, container_count: usize) -> Decoded<Self> {
        let (mut tables, mut tags, mut containers) = (Tables::default(), Named::default(), Named::default());
        let mut attributes_left = crate::format::limits::MOST_NAMES;
        for _ in 0..bytes.size(crate::format::limits::MOST_NAMES)? {
            let (name, form) = (bytes.string()?, bytes.size(attributes_left << 2 | 3)?);
            let space = if form & 2 == 0 { &[] } else { bytes.string()? };
            let mut tag = Tag { name, attributes: Vec::new(), space, empty: form & 1 == 1 };
            attributes_left -= form >> 2;
            for _ in 0..form >> 2 {
                let (space, spelling) = match bytes.string()? {
                    [] => (bytes.string()?, bytes.string()?),
                    spelling => (&b" "[..], spelling),
                };
                tag.attributes.push(TagAttribute {
                    space,
                    spelling,
                    container: containers.read(bytes, container_count)?,
                });
            }
            tables.tags.push(tag);
        }
        containers = Named::default();
        for _ in 0..bytes.size(crate::format::limits::MOST_NAMES)? {
            let (code, gap) = (bytes.byte()?, bytes.string()?);
            let mut container = |bytes: &mut Reader<'_>| containers.read(bytes, container_count);
            let action = match code >> 1 {
                START => Action::Start(tags.read(bytes, tables.tags.len())?),
                FILLED => Action::Filled(tags.read(bytes, tables.tags.len())?, container(bytes)?),
                TEXT => Action::Text(container(bytes)?),
                END => Action::End,
                DROP => Action::Drop,
                NOTHING => Action::Nothing,
                leaf @ FIRST_LEAF..=LAST_LEAF => {
                    Action::Leaf(Leaf::ALL[usize::from(leaf - FIRST_LEAF)], container(bytes)?)
                }
                _ => return Err(Fault::Damaged("a step is unknown")),
            };
            tables.steps.push(Step { indented: code & 1 == 1, gap, action });
        }
        Ok(tables)
    }

    /// Gives each container its number in `numbers`.
    pub fn renumber(&mut self, numbers: &[u32]) {
        let in_tags =
            self.tags.iter_mut().flat_map(|tag| &mut tag.attributes).map(|attribute| &mut attribute.container);
        let in_steps = self.steps.iter_mut().filter_map(|step| match &mut step.action {
            Action::Filled(_, container) | Action::Text(container) | Action::Leaf(_, container) => Some(container),
            _ => None,
        });
        in_tags.chain(in_steps).for_each(|container| *container = numbers[*container as usize]);
    }

    /// The paths that the tables imply for `count` containers. A file states only the others.
    pub fn implied_paths(&self, count: usize) -> Vec<Vec<u8>> {
        let mut paths = vec![Vec::new(); count];
        for step in &self.steps {
            match step.action {
                Action::Filled(tag, container) => paths[container as usize] = text_path(self.tags[tag as usize].name),
                Action::Leaf(leaf, container) => paths[container as usize] = leaf_path(leaf),
                _ => {}
            }
        }
        for tag in &self.tags {
            for attribute in &tag.attributes {
                let name = crate::xml::writer::attribute_name(attribute.spelling);
                paths[attribute.container as usize] = attribute_path(tag.name, name);
            }
        }
        paths
    }
}

/// Names are cut to this length in a path.
fn short(name: &[u8]) -> &[u8] {
    &name[..name.len().min(255)]
}

pub fn text_path(element: &[u8]) -> Vec<u8> {
    [b"//", short(element)].concat()
}

pub fn attribute_path(element: &[u8], attribute: &[u8]) -> Vec<u8> {
    [b"//", short(element), b"/@", short(attribute)].concat()
}

pub fn leaf_path(leaf: Leaf) -> Vec<u8> {
    format!("({})", leaf.name()).into_bytes()
}
