//! Lays out the markup of each step once for each parent that it comes in, with its whitespace and its end tag.

use rustc_hash::FxHashMap;

use super::steps::{Action, Tables};
use crate::base::error::{Decoded, Fault, require};
use crate::coder::simd::Kernels;
use crate::format::limits::LONGEST_GAP;
use crate::work::memory::Allowance;
use crate::xml::open::Open;
use crate::xml::writer::Sink;

/// The most markup in a slot. More takes several.
pub const MARKUP: usize = 48;
/// The slots of most steps are listed at once, with no branch on their number.
const LANES: usize = 16;
/// With more slots than this, all are forgotten. No more than about so many are chosen at once, either.
const MOST_SLOTS: usize = 8 << 10;
const RECENT: usize = 2 << 10;
/// What a parent takes in the tables, beside its whitespace.
const PARENT_MEMORY: usize = 128;

/// Some markup, and the next value of a column.
#[repr(C, align(64))]
pub struct Slot {
    pub markup: [u8; MARKUP],
    pub length: u8,
    pub column: u16,
}

/// The slots of one step in one parent.
#[derive(Clone, Copy)]
struct Form {
    /// The parent above the step.
    key: u64,
    first: u32,
    count: u32,
    /// The parent that it opens, if it does.
    opens: u32,
}

#[inline(always)]
fn key_of(parent: u32, step: u32) -> u64 {
    u64::from(parent) << 32 | u64::from(step)
}

#[inline(always)]
fn place_of(parent: u32, step: u32) -> usize {
    parent.wrapping_mul(0x9E37_79B1).wrapping_add(step) as usize % RECENT
}

const NO_FORM: Form = Form { key: u64::MAX, first: 0, count: 0, opens: 0 };

/// Stands for all the elements that have one name, and the same whitespace before them.
type Parent<'a> = (&'a [u8], Box<[u8]>);

pub struct Slots<'a> {
    tables: &'a Tables<'a>,
    /// The column of slots with no value.
    blank: u16,
    /// What each step adds to the depth.
    changes: Vec<i8>,
    /// The first is the document.
    parents: Vec<Parent<'a>>,
    /// By a tag and its whitespace.
    parent_ids: FxHashMap<(u32, Box<[u8]>), u32>,
    /// The parent at each depth. Those past `depth` mean nothing.
    levels: Vec<u32>,
    depth: usize,
    slots: Vec<Slot>,
    forms: FxHashMap<u64, Form>,
    /// Some of the forms with few slots, each at a place that its key gives.
    recent: Box<[Form; RECENT]>,
    chosen: Vec<u32>,
    allowance: Allowance,
}

impl<'a> Slots<'a> {
    pub fn new(tables: &'a Tables<'a>, open: &'a Open, blank: u16, allowance: Allowance) -> Self {
        Slots {
            tables,
            blank,
            changes: tables.steps.iter().map(|step| tables.depth_change(step.action)).collect(),
            parents: [&b""[..]].into_iter().chain(open.iter()).map(|name| (name, Box::default())).collect(),
            parent_ids: FxHashMap::default(),
            levels: (0..=open.depth() as u32).collect(),
            depth: open.depth(),
            slots: Vec::new(),
            forms: FxHashMap::default(),
            recent: Box::new([NO_FORM; RECENT]),
            chosen: Vec::new(),
            allowance,
        }
    }

    /// Takes some of the `steps`. Gives the numbers of their slots, and all the slots.
    pub fn choose(&mut self, steps: &mut &[u32]) -> Decoded<(&[u32], &[Slot])> {
        if self.slots.len() + self.forms.len() >= MOST_SLOTS {
            self.slots.clear();
            self.forms.clear();
            self.recent.fill(NO_FORM);
        }
        if let Some(more @ 1..) = (self.depth + steps.len() + 2).checked_sub(self.levels.len()) {
            self.allowance.spend(2 * more * size_of::<u32>())?;
            self.levels.resize(self.levels.len() + more, 0);
        }
        let mut count = 0;
        while !steps.is_empty() && count.max(self.slots.len()) <= MOST_SLOTS {
            self.chosen.resize(self.chosen.len().max(count + steps.len() * LANES), 0);
            count = Kernels::detect().run(
                #[inline(always)]
                || self.choose_recent(steps, count),
            );
            let Some(&step) = steps.split_off_first() else { break };
            let parent = self.levels[self.depth];
            let form = self.form(parent, step)?;
            if form.count as usize <= LANES {
                self.recent[place_of(parent, step)] = form;
            }
            self.levels[self.depth + 1] = form.opens;
            self.depth = self.depth.wrapping_add_signed(self.changes[step as usize].into());
            self.chosen.resize(self.chosen.len().max(count + form.count as usize), 0);
            self.chosen[count..]
                .iter_mut()
                .zip(form.first..form.first + form.count)
                .for_each(|(own, slot)| *own = slot);
            count += form.count as usize;
        }
        Ok((&self.chosen[..count], &self.slots))
    }

    /// Takes `steps` as long as their forms are recent. Gives the `count` of slots that are then chosen.
    #[inline(always)]
    fn choose_recent(&mut self, steps: &mut &[u32], mut count: usize) -> usize {
        let (recent, changes, levels, chosen) =
            (&*self.recent, &self.changes[..], &mut self.levels[..], &mut self.chosen[..]);
        let (mut depth, mut left) = (self.depth, *steps);
        while let [step, rest @ ..] = left
            && let [parent, inner, ..] = &mut levels[depth..]
            && let form = &recent[place_of(*parent, *step)]
            && form.key == key_of(*parent, *step)
        {
            *inner = form.opens;
            depth = depth.wrapping_add_signed(changes[*step as usize].into());
            let lanes: [u32; LANES] = std::array::from_fn(|lane| form.first + lane as u32);
            chosen[count..count + LANES].copy_from_slice(&lanes);
            (count, left) = (count + form.count as usize, rest);
        }
        (self.depth, *steps) = (depth, left);
        count
    }

    /// Makes slots of `markup`, which is emptied. The last has a value of `column`.
    fn add(&mut self, markup: &mut Vec<u8>, column: u16) -> Decoded<()> {
        let count = markup.len().div_ceil(MARKUP).max(1);
        self.allowance.after((self.slots.len() + count) * 2 * size_of::<Slot>())?;
        let mut pieces = markup.chunks(MARKUP);
        for left in (0..count).rev() {
            let (piece, mut padded) = (pieces.next().unwrap_or_default(), [0; MARKUP]);
            padded[..piece.len()].copy_from_slice(piece);
            let column = if left == 0 { column } else { self.blank };
            self.slots.push(Slot { markup: padded, length: piece.len() as u8, column });
        }
        markup.clear();
        Ok(())
    }

    fn parent(&mut self, tag: u32, gap: &[u8]) -> Decoded<u32> {
        let next = self.parents.len() as u32;
        let id = *self.parent_ids.entry((tag, gap.into())).or_insert(next);
        if id == next {
            self.allowance.spend(PARENT_MEMORY + 2 * gap.len())?;
            self.parents.push((self.tables.tags[tag as usize].name, gap.into()));
        }
        Ok(id)
    }

    fn form(&mut self, parent: u32, id: u32) -> Decoded<Form> {
        let key = key_of(parent, id);
        if let Some(&known) = self.forms.get(&key) {
            return Ok(known);
        }
        let (step, change) = (self.tables.steps[id as usize], self.changes[id as usize]);
        let (name, outer_gap) = &self.parents[parent as usize];
        let (name, mut markup) = (*name, [if step.indented { outer_gap } else { &[][..] }, step.gap].concat());
        require(markup.len() <= LONGEST_GAP, Fault::TOO_LONG)?;
        require(change >= 0 || parent > 0, Fault::Damaged("it closes an element that is not open"))?;
        let (first, mut opens) = (self.slots.len() as u32, 0);
        match step.action {
            Action::Start(number) | Action::Filled(number, _) => {
                let tag = &self.tables.tags[number as usize];
                if change > 0 {
                    opens = self.parent(number, &markup)?;
                }
                markup.open(tag.name);
                for attribute in &tag.attributes {
                    markup.attribute(attribute.space, attribute.spelling, &[]);
                    let quote = markup.pop();
                    self.add(&mut markup, attribute.container as u16)?;
                    markup.extend(quote);
                }
                markup.close(tag.space, tag.empty);
                if let Action::Filled(_, container) = step.action {
                    self.add(&mut markup, container as u16)?;
                    markup.end(tag.name);
                }
            }
            Action::Text(container) => self.add(&mut markup, container as u16)?,
            Action::Leaf(leaf, container) => {
                markup.extend_from_slice(leaf.opener());
                self.add(&mut markup, container as u16)?;
                markup.extend_from_slice(leaf.closer());
            }
            Action::End => markup.end(name),
            Action::Drop | Action::Nothing => {}
        }
        if !markup.is_empty() {
            self.add(&mut markup, self.blank)?;
        }
        let form = Form { key, first, count: self.slots.len() as u32 - first, opens };
        self.forms.insert(key, form);
        Ok(form)
    }
}
