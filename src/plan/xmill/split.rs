//! Splits a block's markup into a structure and columns of values.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::Expressions;
use super::router::{Choices, Container, Router};
use crate::base::window::without_prefix;
use crate::format::limits::MOST_NAMES;
use crate::mode::xmill::directory::Directory;
use crate::mode::xmill::order;
use crate::mode::xmill::steps::{Action, Step, Tables, Tag, TagAttribute};
use crate::mode::xmill::value::Column;
use crate::mode::xmill::value::streams::Stream;
use crate::plan::markup::Markup;
use crate::plan::markup::construct::{Construct, Kind};

pub struct Split<'a, 'e> {
    /// It has no containers yet.
    pub directory: Directory<'a>,
    pub structure: Stream,
    pub containers: Vec<Container<'e>>,
    pub columns: Vec<Column<'a>>,
    /// The container of each value.
    pub order: Vec<u16>,
}

/// Where the values of one construct go, at one kind of path.
struct Route {
    /// The path's state inside it.
    inner: u32,
    choices: Vec<Choices>,
    /// The containers that they last went to, and the step that this made.
    last: Option<(Vec<u32>, u32)>,
}

struct Steps {
    steps: Vec<u32>,
    /// How often each of the table's comes.
    uses: Vec<u32>,
}

/// Turns constructs into steps.
struct Stepper<'a, 'b, 'e> {
    markup: &'b Markup<'a>,
    router: Router<'e>,
    rare: FxHashSet<&'a [u8]>,
    tables: Tables<'a>,
    tag_ids: FxHashMap<(u32, Vec<u32>), u32>,
    step_ids: FxHashMap<Step<'a>, u32>,
    attribute_count: usize,
}

impl Stepper<'_, '_, '_> {
    /// For a `construct` whose parent's path has led to the state `outer`.
    fn route(&mut self, outer: u32, Construct { parent, kind, .. }: Construct) -> Route {
        let (Markup { lexed, parents, .. }, router) = (self.markup, &mut self.router);
        let (mut inner, mut name, mut choices) = (outer, parents[parent as usize].name(), Vec::new());
        let shape = kind.shape().map(|shape| lexed.shapes.get(shape));
        if let Some(shape) = shape {
            name = shape.name.of(lexed.text);
            inner = router.matcher.step(outer, name);
        }
        let name = if self.rare.contains(name) { b"*" } else { name };
        for attribute in shape.map_or(&[][..], |shape| lexed.shapes.attributes(shape)) {
            choices.push(router.attribute_choices(inner, name, attribute.name.of(lexed.text)));
        }
        match kind {
            Kind::Filled(_) | Kind::Text => choices.push(router.text_choices(inner, name)),
            Kind::Leaf(leaf) => choices.push(router.leaf_choices(leaf)),
            _ => {}
        }
        Route { inner, choices, last: None }
    }

    fn tag(&mut self, shape_id: u32, containers: &[u32]) -> u32 {
        let (text, shapes) = (self.markup.text(), &self.markup.lexed.shapes);
        let shape = shapes.get(shape_id);
        let containers = &containers[..shapes.attributes(shape).len()];
        *self.tag_ids.entry((shape_id, containers.to_vec())).or_insert_with(|| {
            let attributes = shapes.attributes(shape).iter().zip(containers).map(|(attribute, &container)| {
                TagAttribute { space: attribute.space.of(text), spelling: attribute.spelling(text), container }
            });
            self.attribute_count += containers.len();
            self.tables.tags.push(Tag {
                name: shape.name.of(text),
                attributes: attributes.collect(),
                space: shape.space.of(text),
                empty: shape.empty,
            });
            self.tables.tags.len() as u32 - 1
        })
    }

    /// The step of a `construct` whose values go to these `containers`, unless there are too many different ones.
    fn step(&mut self, Construct { parent, gap, kind, .. }: Construct, containers: &[u32]) -> Option<u32> {
        let content = containers.last().copied().unwrap_or_default();
        let action = match kind {
            Kind::Start(shape) => Action::Start(self.tag(shape, containers)),
            Kind::Filled(shape) => Action::Filled(self.tag(shape, containers), content),
            Kind::Text => Action::Text(content),
            Kind::Leaf(leaf) => Action::Leaf(leaf, content),
            Kind::End => Action::End,
            Kind::Drop => Action::Drop,
            Kind::Nothing => Action::Nothing,
        };
        let [gap, outer] = [gap, self.markup.parents[parent as usize].gap].map(|gap| gap.of(self.markup.text()));
        let rest = without_prefix(gap, outer).filter(|_| !outer.is_empty());
        let step = Step { indented: rest.is_some(), gap: rest.unwrap_or(gap), action };
        let id = *self.step_ids.entry(step).or_insert_with(|| {
            self.tables.steps.push(step);
            self.tables.steps.len() as u32 - 1
        });
        (self.tables.steps.len().max(self.attribute_count) <= MOST_NAMES).then_some(id)
    }

    /// With no expressions, a construct always makes the same step.
    fn by_names(&mut self) -> Option<Steps> {
        let Markup { constructs, sequence, used, .. } = self.markup;
        let (mut known, mut uses) = (vec![0; constructs.len()], Vec::new());
        for &(id, count) in used {
            let choices = self.route(0, constructs[id as usize]).choices;
            let containers: Vec<u32> = choices.iter().map(|choices| self.router.container(choices, b"")).collect();
            known[id as usize] = self.step(constructs[id as usize], &containers)?;
            uses.resize(self.tables.steps.len(), 0);
            uses[known[id as usize] as usize] += count;
        }
        Some(Steps { steps: sequence.iter().map(|&id| known[id as usize]).collect(), uses })
    }

    /// With expressions, a step depends on the path, and on which codecs take the values.
    fn by_paths(&mut self) -> Option<Steps> {
        let Markup { constructs, sequence, pool, values, open_before, .. } = self.markup;
        let (mut state, mut outer) = (self.router.matcher.root, Vec::new());
        for name in open_before.iter() {
            outer.push(state);
            state = self.router.matcher.step(state, name);
        }
        let (mut routes, mut containers) = (FxHashMap::<(u32, u32), Route>::default(), Vec::new());
        let (mut steps, mut values) = (Vec::with_capacity(sequence.len()), values.iter().map(|&id| pool.get(id)));
        for &id in sequence {
            let construct = constructs[id as usize];
            (routes.len() <= 4 * MOST_NAMES).then_some(())?;
            let route = routes.entry((state, id)).or_insert_with(|| self.route(state, construct));
            containers.clear();
            let pairs = route.choices.iter().zip(&mut values);
            containers.extend(pairs.map(|(choices, value)| self.router.container(choices, value)));
            steps.push(match &route.last {
                Some((known, step)) if *known == containers => *step,
                _ => route.last.insert((containers.clone(), self.step(construct, &containers)?)).1,
            });
            if construct.opens.is_some() {
                outer.push(std::mem::replace(&mut state, route.inner));
            } else if let Kind::End | Kind::Drop = construct.kind {
                state = outer.pop()?;
            }
        }
        Some(Steps { uses: order::uses(&self.tables, &steps), steps })
    }

    /// The start tags that no later step closes.
    fn left_open(&self, steps: &[u32]) -> Vec<u32> {
        let (mut tags, mut closed) = (Vec::new(), 0);
        for &step in steps.iter().rev().take_while(|_| !self.markup.left_open.is_empty()) {
            match self.tables.steps[step as usize].action {
                Action::End | Action::Drop => closed += 1,
                Action::Start(tag) if self.tables.tags[tag as usize].empty => {}
                Action::Start(tag) if closed == 0 => tags.push(tag),
                Action::Start(_) => closed -= 1,
                _ => {}
            }
            if tags.len() == self.markup.left_open.len() {
                break;
            }
        }
        tags.into_iter().rev().collect()
    }
}

impl<'a, 'e> Split<'a, 'e> {
    /// Gives nothing if the structure has too many different steps.
    pub fn new(markup: &Markup<'a>, expressions: &'e Expressions) -> Option<Self> {
        let mut stepper = Stepper {
            markup,
            router: Router::new(expressions),
            rare: super::census::rare_names(markup),
            tables: Tables::default(),
            tag_ids: FxHashMap::default(),
            step_ids: FxHashMap::default(),
            attribute_count: 0,
        };
        let Steps { steps, uses } = if expressions.rules.is_empty() { stepper.by_names() } else { stepper.by_paths() }?;
        let (left_open, Stepper { tables, router: Router { containers, .. }, .. }) =
            (stepper.left_open(&steps), stepper);
        let counts = order::counts(&tables, &uses, containers.len());
        let order = order::containers(&tables, &steps, &vec![true; containers.len()], markup.values.len());
        let column = |places: Vec<u32>| {
            Column::new(&markup.pool, places.iter().map(|&place| markup.values[place as usize]).collect(), places)
        };
        let columns = order::places(&order, counts.into_iter()).into_iter().map(column).collect();
        let directory = Directory { tables, closed: markup.closing_places.len(), left_open, ..Directory::default() };
        let mut split = Split { directory, structure: Stream::small_numbers(&steps), containers, columns, order };
        // A codec can build only on earlier containers, and a block may start in the middle of a record.
        if let Some(&record_start) =
            markup.closing_places.iter().rfind(|&&place| place as usize <= split.order.len() / 8)
        {
            split.renumber_from(record_start);
        }
        Some(split)
    }

    /// Sorts the containers by their first value at or after `place`.
    fn renumber_from(&mut self, place: u32) {
        let mut all: Vec<_> = (0usize..).zip(self.containers.drain(..).zip(self.columns.drain(..))).collect();
        all.sort_by_cached_key(|(_, (_, column))| column.places.iter().copied().find(|&own| own >= place).unwrap_or(0));
        let mut numbers = vec![0; all.len()];
        for (new, (old, (container, column))) in (0..).zip(all) {
            numbers[old] = new;
            self.containers.push(container);
            self.columns.push(column);
        }
        self.order.iter_mut().for_each(|container| *container = numbers[usize::from(*container)] as u16);
        self.directory.tables.renumber(&numbers);
    }
}
