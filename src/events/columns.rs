//! Makes stretches straight from the columns of an XMill block, with names as ids. Each is small enough to stay in the
//! cache, and one thread can make the next while another reads this one.

use std::ops::Range;
use std::sync::Arc;

use super::collector::{Collector, Name, PieceKind, Stretch, is_plain};
use crate::base::error::{Decoded, Fault, Result, require};
use crate::coder::Toolkit;
use crate::format::limits::LONGEST_GAP;
use crate::frame::block::Block;
use crate::input::frames::{Parsed, Parser};
use crate::mode::xmill::directory::Directory;
use crate::mode::xmill::steps::{Action, Tag};
use crate::mode::xmill::{self, Selection, Values};
use crate::mode::{Layout, Setting};
use crate::work::memory::Allowance;
use crate::xml::interest::Interest;
use crate::xml::open::Open;
use crate::xml::writer::attribute_name;
use crate::xml::{Leaf, Span};

/// What a piece takes in a stretch, and then as a node.
const PIECE_MEMORY: usize = 48;
/// A stretch ends at so many pieces, or bytes.
const MOST_PIECES: usize = 8 << 10;
const MOST_BYTES: usize = 256 << 10;

/// A tag's name, the attributes whose containers are decoded, and the least bytes that it is spelled with.
struct Outline {
    name: Name,
    attributes: Vec<(Name, u32)>,
    size: usize,
    is_empty: bool,
}

fn outline(tag: &Tag<'_>, collector: &mut Collector, columns: &[Vec<Span>], interest: &Interest) -> Outline {
    let attributes = tag.attributes.iter().map(|attribute| attribute_name(attribute.spelling));
    let name = collector.element_name(tag.name, attributes.collect(), interest);
    let named = tag
        .attributes
        .iter()
        .map(|attribute| (collector.attribute_name(attribute_name(attribute.spelling), interest), attribute.container));
    let is_decoded =
        |&(_, container): &(Name, u32)| columns.get(container as usize).is_some_and(|column| !column.is_empty());
    let spelled = tag.attributes.iter().map(|attribute| attribute.space.len() + attribute.spelling.len() + 1);
    let size = tag.name.len() + 2 + spelled.sum::<usize>();
    Outline { name, attributes: named.filter(is_decoded).collect(), size, is_empty: tag.empty }
}

/// A step of the block's table, with the whitespace that it last had.
struct Move {
    action: Action,
    indented: bool,
    rest: Box<[u8]>,
    /// In the heap: the whitespace of the element that it last came in, and its own.
    outer: Option<Span>,
    gap: Span,
    is_plain: bool,
    /// The number of a stretch that has a copy of its own, and where.
    copy: Option<(usize, Span)>,
}

/// The stretches of a block.
pub struct Slices {
    block: u64,
    collector: Collector,
    outlines: Vec<Outline>,
    moves: Vec<Move>,
    steps: Vec<u32>,
    /// The steps that are still to take.
    left: Range<usize>,
    pub heap: Vec<u8>,
    columns: Vec<std::vec::IntoIter<Span>>,
    /// For each open element, the whitespace before it.
    levels: Vec<Span>,
    depth_after: usize,
    /// The least text that the steps so far stand for, and the most that they may.
    size: usize,
    limit: usize,
    allowance: Allowance,
}

/// The steps that go into the first stretch: up to the last text or declaration outside the root, by which a reader
/// decides whether the columns serve it.
fn decisive_steps(directory: &Directory<'_>, steps: &[u32], mut depth: usize) -> usize {
    if depth > directory.closed {
        return 0;
    }
    let effect = |action: Action| {
        let is_telling =
            matches!(action, Action::Text(_) | Action::Leaf(Leaf::CData | Leaf::Instruction | Leaf::Doctype, _));
        (directory.tables.depth_change(action).into(), is_telling)
    };
    let effects: Vec<(isize, bool)> = directory.tables.steps.iter().map(|step| effect(step.action)).collect();
    let mut decisive = 0;
    for (place, &step) in steps.iter().enumerate() {
        let (change, is_telling) = effects[step as usize];
        depth = depth.saturating_add_signed(change);
        if depth == 0 && is_telling {
            decisive = place + 1;
        }
    }
    decisive
}

impl Slices {
    pub fn is_done(&self) -> bool {
        self.left.is_empty()
    }

    /// The next stretch, of `least` steps or more.
    fn slice(&mut self, least: usize) -> Decoded<Stretch> {
        let Slices { collector, heap, columns, levels, size, .. } = self;
        let (first, mut taken) = (self.left.start, 0);
        let mut next = |container: u32, size: &mut usize| {
            columns[container as usize].next().inspect(|value| *size += value.len()).unwrap_or_default()
        };
        for &step in &self.steps[self.left.clone()] {
            let Stretch { pieces, bytes, .. } = &collector.stretch;
            if pieces.len() >= MOST_PIECES || bytes.len() >= MOST_BYTES {
                if taken >= least {
                    break;
                }
                self.allowance.after(pieces.len() * PIECE_MEMORY + bytes.len())?;
            }
            taken += 1;
            let own = &mut self.moves[step as usize];
            let outer = levels.last().copied().filter(|_| own.indented).unwrap_or_default();
            if own.outer != Some(outer) {
                let start = heap.len();
                heap.extend_from_within(outer.start as usize..outer.end as usize);
                heap.extend_from_slice(&own.rest);
                (own.outer, own.gap, own.copy) = (Some(outer), Span::new(start, heap.len()), None);
                own.is_plain = is_plain(&heap[start..], PieceKind::Text);
                require(own.gap.len() <= LONGEST_GAP, Fault::TOO_LONG)?;
            }
            *size += own.gap.len();
            if collector.is_whole() && own.gap.len() > 0 && collector.is_in_root() {
                let copy = own.copy.filter(|&(stretch, _)| stretch == first);
                let copy = copy.unwrap_or_else(|| (first, collector.copied(own.gap.of(heap))));
                own.copy = Some(copy);
                collector.gap(copy.1, own.is_plain);
            }
            match own.action {
                Action::Start(tag) | Action::Filled(tag, _) => {
                    let outline = &self.outlines[tag as usize];
                    *size += outline.size;
                    collector.start(outline.name);
                    for &(name, container) in &outline.attributes {
                        let value = next(container, size);
                        require(*size <= self.limit, Fault::TOO_LONG)?;
                        if name.is_needed || collector.is_whole() {
                            collector.attribute(name, value.of(heap));
                        }
                    }
                    if let Action::Filled(_, container) = own.action {
                        collector.text(next(container, size).of(heap));
                        collector.end();
                    } else if outline.is_empty {
                        collector.end();
                    } else {
                        levels.push(own.gap);
                    }
                }
                Action::Text(container) => collector.text(next(container, size).of(heap)),
                Action::Leaf(leaf, container) => collector.leaf(leaf, next(container, size).of(heap)),
                Action::End | Action::Drop => {
                    levels.pop().ok_or(Fault::Damaged("it closes an element that is not open"))?;
                    collector.end();
                }
                Action::Nothing => {}
            }
            require(*size <= self.limit, Fault::TOO_LONG)?;
        }
        self.left.start += taken;
        if self.left.is_empty() {
            require(levels.len() == self.depth_after, Fault::Damaged("its directory is inconsistent"))?;
            return Ok(std::mem::take(&mut collector.stretch));
        }
        Ok(collector.take())
    }
}

/// Each comes with whether it is the last.
impl Iterator for Slices {
    type Item = Result<(Stretch, bool)>;

    fn next(&mut self) -> Option<Self::Item> {
        let stretch = (!self.is_done()).then(|| self.slice(0))?.inspect_err(|_| self.left = 0..0);
        Some(stretch.map(|stretch| (stretch, self.is_done())).map_err(|fault| fault.in_block(self.block)))
    }
}

/// The stretches of a block after its first.
pub enum Rest {
    Some(Box<Slices>),
    /// With the values that were decoded.
    None(Vec<u8>),
}

/// The first stretch of the `block` of this number, the rest, and the elements that are open after all.
fn collect(
    payload: &[u8],
    block: u64,
    setting: &Setting<'_>,
    toolkit: &mut Toolkit<'_>,
    interest: &Interest,
) -> Decoded<(Stretch, Rest, Open)> {
    let (directory, body) = xmill::read_directory(payload, toolkit, setting.limits)?;
    let (mut reader, mut open) =
        (xmill::ColumnReader::new(&directory, body, setting.codecs, setting.limits)?, setting.open.clone());
    let selection = reader.select(toolkit, &open, interest)?;
    let (directory, limit) = (&reader.directory, setting.limits.text);
    let tags = &directory.tables.tags;
    require(directory.closed <= open.depth(), Fault::Damaged("it closes an element that is not open"))?;
    (0..directory.closed).for_each(|_| open.pop());
    for &tag in &directory.left_open {
        open.push(tags[tag as usize].name);
        require(open.size() <= setting.open.size() + limit, Fault::TOO_LONG)?;
    }
    let mut collector = Collector::new(interest, setting.open);
    let columns = if let Selection::Some(values) = &selection { &values.columns[..] } else { &[] };
    let outlines: Vec<Outline> = tags.iter().map(|tag| outline(tag, &mut collector, columns, interest)).collect();
    let Values { steps, heap, columns, .. } = match selection {
        Selection::Some(values) => values,
        Selection::Nothing(tested) => {
            (0..directory.closed).for_each(|_| collector.end());
            directory.left_open.iter().for_each(|&tag| collector.start(outlines[tag as usize].name));
            return Ok((Stretch { size: setting.limits.size, ..collector.stretch }, Rest::None(tested), open));
        }
    };
    let moves = directory.tables.steps.iter().map(|step| Move {
        action: step.action,
        indented: step.indented,
        rest: step.gap.into(),
        outer: None,
        gap: Span::default(),
        is_plain: true,
        copy: None,
    });
    let decisive = decisive_steps(directory, &steps, setting.open.depth());
    let mut slices = Box::new(Slices {
        block,
        collector,
        outlines,
        moves: moves.collect(),
        left: 0..steps.len(),
        steps,
        allowance: heap.allowance.after(heap.bytes.len())?,
        heap: heap.bytes,
        columns: columns.into_iter().map(Vec::into_iter).collect(),
        levels: vec![Span::default(); setting.open.depth()],
        depth_after: open.depth(),
        size: 0,
        limit,
    });
    let first = Stretch { size: setting.limits.size, ..slices.slice(decisive)? };
    Ok((first, if slices.is_done() { Rest::None(slices.heap) } else { Rest::Some(slices) }, open))
}

/// What a worker has made of the columns of a regular XMill block.
pub struct Collected {
    pub block: Arc<Block>,
    /// Its first stretch, and the others.
    pub stretch: Stretch,
    pub rest: Rest,
    /// The elements open after it.
    pub open: Open,
}

impl Collected {
    /// All the values that are given, or were tested.
    pub fn values(&self) -> &[u8] {
        match &self.rest {
            Rest::Some(slices) => &slices.heap,
            Rest::None(values) => values,
        }
    }
}

/// Makes a `Collected` of each block that has columns which serve this `interest`.
pub fn parser(interest: Arc<Interest>) -> Parser {
    Arc::new(move |block, reading, scratch| {
        let header = &block.header;
        // The checksum of a short block covers its original bytes, so they must be built.
        if header.layout != Layout::Xmill || header.irregular || header.is_short() || interest.everything {
            return Ok(None);
        }
        let (stretch, rest, open) = block.open(reading, scratch, |setting, toolkit| {
            collect(block.payload(), block.number, setting, toolkit, &interest)
        })?;
        let is_xml = stretch.stray_text.count == 0;
        Ok(Some(Parsed { is_xml, value: Box::new(Collected { block: Arc::clone(block), stretch, rest, open }) }))
    })
}
