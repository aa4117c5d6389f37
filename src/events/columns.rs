//! Fills a stretch straight from the columns of an XMill block, with names as ids and values as spans.

use super::collector::{Collector, Name, Stretch};
use crate::base::error::{Decoded, Fault, require};
use crate::coder::Toolkit;
use crate::format::limits::LONGEST_GAP;
use crate::mode::Setting;
use crate::mode::xmill::steps::{Action, Step, Tag};
use crate::mode::xmill::{self, Values};
use crate::xml::Span;
use crate::xml::interest::Interest;
use crate::xml::open::Open;
use crate::xml::writer::attribute_name;

/// What a piece takes in a stretch, and then as a node.
const PIECE_MEMORY: usize = 48;

/// A tag's name, the attributes whose containers are decoded, and the least bytes that it is spelled with.
struct Outline {
    name: Name,
    attributes: Vec<(Name, u32)>,
    size: usize,
}

fn outline(tag: &Tag<'_>, collector: &mut Collector<'_>, columns: &[Vec<Span>]) -> Outline {
    let name = collector.element_name(tag.name);
    let attributes = tag
        .attributes
        .iter()
        .map(|attribute| (collector.attribute_name(attribute_name(attribute.spelling)), attribute.container));
    Outline {
        name,
        attributes: attributes
            .filter(|&(_, container)| columns.get(container as usize).is_some_and(|column| !column.is_empty()))
            .collect(),
        size: tag.name.len()
            + 2
            + tag
                .attributes
                .iter()
                .map(|attribute| attribute.space.len() + attribute.spelling.len() + 1)
                .sum::<usize>(),
    }
}

/// The stretch, and the elements that are open after it.
pub fn collect(
    payload: &[u8],
    setting: &Setting<'_>,
    toolkit: &mut Toolkit<'_>,
    interest: &Interest,
) -> Decoded<(Stretch, Open)> {
    let (directory, body) = xmill::read_directory(payload, toolkit, setting.limits)?;
    let (mut block, mut open) =
        (xmill::ColumnReader::new(&directory, body, setting.codecs, setting.limits)?, setting.open.clone());
    let values = block.matters(&open, interest).then(|| block.values(toolkit, &open, interest)).transpose()?;
    let (directory, mut size) = (&block.directory, 0);
    let (tags, limit) = (&directory.tables.tags, setting.limits.text);
    require(directory.closed <= open.depth(), Fault::Damaged("it closes an element that is not open"))?;
    (0..directory.closed).for_each(|_| open.pop());
    for &tag in &directory.left_open {
        open.push(tags[tag as usize].name);
        require(open.size() <= setting.open.size() + limit, Fault::TOO_LONG)?;
    }
    let Some(Values { steps, heap, columns }) = values else {
        let mut collector = Collector::new(interest, setting.open, Vec::new());
        let outlines: Vec<Outline> = tags.iter().map(|tag| outline(tag, &mut collector, &[])).collect();
        (0..directory.closed).for_each(|_| collector.end());
        directory.left_open.iter().for_each(|&tag| collector.start(outlines[tag as usize].name));
        return Ok((Stretch { size: setting.limits.size, ..collector.stretch }, open));
    };

    let allowance = heap.allowance.after(heap.bytes.len())?;
    let mut collector = Collector::new(interest, setting.open, heap.bytes);
    let outlines: Vec<Outline> = tags.iter().map(|tag| outline(tag, &mut collector, &columns)).collect();
    let mut columns: Vec<_> = columns.iter().map(|column| column.iter()).collect();
    let mut next = |container: u32, size: &mut usize| {
        columns[container as usize].next().copied().inspect(|value| *size += value.len()).unwrap_or_default()
    };
    // For each step, the whitespace that it last came after and its own; for each open element, that before it.
    let (mut gaps, mut levels) =
        (vec![None::<(Span, Span)>; directory.tables.steps.len()], vec![Span::default(); setting.open.depth()]);
    for step in steps {
        let Step { indented, gap: rest, action } = directory.tables.steps[step as usize];
        let outer = levels.last().copied().filter(|_| indented).unwrap_or_default();
        let gap = match gaps[step as usize] {
            Some((known, gap)) if known == outer => gap,
            _ => {
                let bytes = &mut collector.stretch.bytes;
                let start = bytes.len();
                bytes.extend_from_within(outer.start as usize..outer.end as usize);
                bytes.extend_from_slice(rest);
                gaps[step as usize].insert((outer, Span::new(start, bytes.len()))).1
            }
        };
        size += gap.len();
        collector.text(gap);
        match action {
            Action::Start(tag) | Action::Filled(tag, _) => {
                let outline = &outlines[tag as usize];
                size += outline.size;
                collector.start(outline.name);
                for &(name, container) in &outline.attributes {
                    let value = next(container, &mut size);
                    require(size <= limit, Fault::TOO_LONG)?;
                    if name.is_needed || collector.is_whole() {
                        collector.attribute(name, value);
                    }
                }
                if let Action::Filled(_, container) = action {
                    collector.text(next(container, &mut size));
                    collector.end();
                } else if tags[tag as usize].empty {
                    collector.end();
                } else {
                    levels.push(gap);
                }
            }
            Action::Text(container) => collector.text(next(container, &mut size)),
            Action::Leaf(leaf, container) => collector.leaf(leaf, next(container, &mut size)),
            Action::End | Action::Drop => {
                levels.pop().ok_or(Fault::Damaged("it closes an element that is not open"))?;
                collector.end();
            }
            Action::Nothing => {}
        }
        require(size <= limit && gap.len() <= LONGEST_GAP, Fault::TOO_LONG)?;
        allowance.after(collector.stretch.pieces.len() * PIECE_MEMORY)?;
    }
    require(levels.len() == open.depth(), Fault::Damaged("its directory is inconsistent"))?;
    Ok((Stretch { size: setting.limits.size, ..collector.stretch }, open))
}
