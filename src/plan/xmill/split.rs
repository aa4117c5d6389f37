//! Splits a block's tokens into a structure and columns of values.

use rustc_hash::FxHashMap;

use super::expression::Expressions;
use super::router::{Choices, Router};
use crate::base::window::{same, without_prefix};
use crate::format::limits::{LONGEST_GAP, MOST_NAMES};
use crate::format::wire::put_number;
use crate::mode::xmill::directory::Directory;
use crate::mode::xmill::steps::{Action, Step, Tables, Tag, TagAttribute};
use crate::mode::xmill::value::streams::Stream;
use crate::xml::lexer::{Lexed, Token, TokenKind};
use crate::xml::open::Open;
use crate::xml::{Leaf, is_blank};

const RECENT_STEPS: usize = 256;

/// Where the values of one shape of tag go, at one kind of path.
struct Route {
    state: u32,
    attributes: Vec<Choices>,
    text: Choices,
    /// The tag that it last made.
    tag: Option<u32>,
}

struct OpenElement<'a> {
    route: u32,
    gap: &'a [u8],
    /// None for an element that was open before the block.
    tag: Option<u32>,
}

pub struct Split<'a, 'e> {
    pub router: Router<'a, 'e>,
    pub tables: Tables<'a>,
    pub structure: Vec<u8>,
    pub step_count: usize,
    /// How many values had come as each element from before the block was closed.
    pub closing_places: Vec<u32>,
    lexed: &'a Lexed<'a>,
    are_rare: Vec<bool>,
    routes: Vec<Route>,
    route_ids: FxHashMap<(u32, u32), u32>,
    /// For each shape, the state that it last came in, and its route there.
    last_routes: Vec<Option<(u32, u32)>>,
    tag_ids: FxHashMap<(u32, Vec<u32>), u32>,
    step_ids: FxHashMap<Step<'a>, u32>,
    attribute_count: usize,
    recent_steps: [u32; RECENT_STEPS],
    /// The document, and then each open element.
    levels: Vec<OpenElement<'a>>,
    containers: Vec<u32>,
}

impl<'a, 'e> Split<'a, 'e> {
    /// Gives nothing if the structure has too many different steps.
    pub fn new(lexed: &'a Lexed<'a>, open: &Open, expressions: &'e Expressions) -> Option<Self> {
        let mut split = Split {
            router: Router::new(lexed.text, expressions),
            tables: Tables::default(),
            structure: Vec::new(),
            step_count: 0,
            closing_places: Vec::new(),
            lexed,
            are_rare: super::census::rare_shapes(lexed),
            routes: Vec::new(),
            route_ids: FxHashMap::default(),
            last_routes: vec![None; lexed.shapes.len()],
            tag_ids: FxHashMap::default(),
            step_ids: FxHashMap::default(),
            attribute_count: 0,
            recent_steps: [0; RECENT_STEPS],
            levels: Vec::new(),
            containers: Vec::new(),
        };
        let mut state = split.router.matcher.root;
        for name in [&b""[..]].into_iter().chain(open.iter()) {
            if !split.levels.is_empty() {
                state = split.router.matcher.step(state, name);
            }
            split.levels.push(OpenElement { route: split.routes.len() as u32, gap: &[], tag: None });
            split.routes.push(Route {
                state,
                attributes: Vec::new(),
                text: split.router.text_choices(state, name),
                tag: None,
            });
        }
        split.run().then(|| split.renumbered())
    }

    /// Numbers the containers in the order of a whole record. A codec can build only on earlier containers, and a block
    /// may start in the middle of a record.
    fn renumbered(mut self) -> Self {
        let early = |&&place: &&u32| place as usize <= self.router.order.len() / 8;
        if let Some(&record_start) = self.closing_places.iter().rfind(early) {
            self.tables.renumber(&self.router.renumber_from(record_start));
        }
        self
    }

    /// A directory with no containers yet, the structure, and the paths to state. The rest is freed for the coders.
    pub fn into_directory(self) -> (Directory<'a>, Stream, Vec<Vec<u8>>) {
        let paths = self.tables.implied_paths(self.router.containers.len()).into_iter().zip(self.router.containers);
        let paths = paths.map(|(implied, own)| if own.path == implied { Vec::new() } else { own.path }).collect();
        let (closed, left_open) =
            (self.closing_places.len(), self.levels.iter().filter_map(|level| level.tag).collect());
        (
            Directory { tables: self.tables, closed, left_open, ..Directory::default() },
            Stream::of_numbers(self.structure),
            paths,
        )
    }

    fn run(&mut self) -> bool {
        let leaves = Leaf::ALL.map(|leaf| self.router.leaf_choices(leaf));
        let (text, mut tokens) = (self.lexed.text, &self.lexed.tokens[..]);
        let is_gap = |token: &Token| token.span.len() <= LONGEST_GAP && is_blank(token.span.of(text));
        while !tokens.is_empty() {
            let gap = match tokens[0].kind == TokenKind::Text && is_gap(&tokens[0]) {
                true => tokens.split_off_first().map_or(&[][..], |token| token.span.of(text)),
                false => &[],
            };
            let inner = &self.levels[self.levels.len() - 1];
            let (route, rest) =
                (inner.route as usize, without_prefix(gap, inner.gap).filter(|_| !inner.gap.is_empty()));
            let action = match tokens.split_off_first().map(|token| (token.kind, token.span)) {
                None => Action::Nothing,
                Some((TokenKind::Start(shape), _)) => {
                    let route = self.route(self.routes[route].state, shape);
                    let tag = self.tag(route, shape, &mut tokens);
                    match tokens {
                        _ if self.tables.tags[tag as usize].empty => Action::Start(tag),
                        [content, end, ..]
                            if (content.kind, end.kind) == (TokenKind::Text, TokenKind::End) && !is_gap(content) =>
                        {
                            tokens = &tokens[2..];
                            Action::Filled(tag, self.router.put(&self.routes[route as usize].text, content.span))
                        }
                        _ => {
                            self.levels.push(OpenElement { route, gap, tag: Some(tag) });
                            Action::Start(tag)
                        }
                    }
                }
                Some((kind @ (TokenKind::End | TokenKind::Drop), _)) => {
                    if self.levels.pop().is_some_and(|level| level.tag.is_none()) {
                        self.closing_places.push(self.router.order.len() as u32);
                    }
                    if kind == TokenKind::End { Action::End } else { Action::Drop }
                }
                Some((TokenKind::Leaf(leaf), raw)) => Action::Leaf(leaf, self.router.put(&leaves[leaf as usize], raw)),
                Some((_, raw)) => Action::Text(self.router.put(&self.routes[route].text, raw)),
            };
            let step = Step { indented: rest.is_some(), gap: rest.unwrap_or(gap), action };
            let id = self.step_id(step);
            put_number(&mut self.structure, id.into());
            self.step_count += 1;
            if self.tables.steps.len().max(self.attribute_count).max(self.routes.len()) > MOST_NAMES {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn step_id(&mut self, step: Step<'a>) -> u32 {
        let slot = step.action.parts().0.map_or(step.gap.len() % 8, |tag| 8 + tag as usize) % RECENT_STEPS;
        let is_same = |known: &Step<'_>| {
            (known.action, known.indented) == (step.action, step.indented) && same(known.gap, step.gap)
        };
        if !self.tables.steps.get(self.recent_steps[slot] as usize).is_some_and(is_same) {
            self.recent_steps[slot] = *self.step_ids.entry(step).or_insert_with(|| {
                self.tables.steps.push(step);
                self.tables.steps.len() as u32 - 1
            });
        }
        self.recent_steps[slot]
    }

    #[inline(always)]
    fn route(&mut self, state: u32, shape: u32) -> u32 {
        match self.last_routes[shape as usize] {
            Some((known, route)) if known == state => route,
            _ => self.find_route(state, shape),
        }
    }

    fn find_route(&mut self, outer: u32, shape_id: u32) -> u32 {
        let route = *self.route_ids.entry((outer, shape_id)).or_insert_with(|| {
            let (text, shape) = (self.lexed.text, self.lexed.shapes.get(shape_id));
            let name = shape.name.of(text);
            let state = self.router.matcher.step(outer, name);
            let name = if self.are_rare[shape_id as usize] { b"*" } else { name };
            let attributes = self.lexed.shapes.attributes(shape).iter();
            let attributes = attributes
                .map(|attribute| self.router.attribute_choices(state, name, attribute.name.of(text)))
                .collect();
            self.routes.push(Route { state, attributes, text: self.router.text_choices(state, name), tag: None });
            self.routes.len() as u32 - 1
        });
        self.last_routes[shape_id as usize] = Some((outer, route));
        route
    }

    /// Takes a start tag's values from `tokens` and stores them.
    #[inline(always)]
    fn tag(&mut self, route: u32, shape: u32, tokens: &mut &[Token]) -> u32 {
        let Route { attributes, tag: last, .. } = &self.routes[route as usize];
        let values = tokens.split_off(..attributes.len()).unwrap_or_default();
        self.containers.clear();
        self.containers
            .extend(attributes.iter().zip(values).map(|(choices, value)| self.router.put(choices, value.span)));
        let fits = |&tag: &u32| {
            self.tables.tags[tag as usize].attributes.iter().map(|attribute| &attribute.container).eq(&self.containers)
        };
        let tag = last.filter(fits).unwrap_or_else(|| self.find_tag(shape));
        self.routes[route as usize].tag = Some(tag);
        tag
    }

    fn find_tag(&mut self, shape_id: u32) -> u32 {
        *self.tag_ids.entry((shape_id, self.containers.clone())).or_insert_with(|| {
            let (text, shape) = (self.lexed.text, self.lexed.shapes.get(shape_id));
            let attributes = self.lexed.shapes.attributes(shape).iter().zip(&self.containers);
            let attributes = attributes.map(|(attribute, &container)| TagAttribute {
                space: attribute.space.of(text),
                spelling: attribute.spelling(text),
                container,
            });
            self.attribute_count += self.containers.len();
            self.tables.tags.push(Tag {
                name: shape.name.of(text),
                attributes: attributes.collect(),
                space: shape.space.of(text),
                empty: shape.empty,
            });
            self.tables.tags.len() as u32 - 1
        })
    }
}
