//! Spells a whole block as XML again. The fixed text of each tag is laid out beforehand.

use super::join::{Block, Values};
use super::steps::{Action, Tables};
use crate::base::error::{Decoded, Fault, require};
use crate::base::window::{SLACK, append};
use crate::coder::Toolkit;
use crate::format::limits::LONGEST_GAP;
use crate::xml::interest::Interest;
use crate::xml::open::Open;
use crate::xml::writer::Sink;
use crate::xml::{Leaf, Span};

/// A value, and the fixed text after it.
type Slot = (u32, Span);

/// The fixed text of a tag or a leaf, and the values inside it.
#[derive(Clone, Default)]
struct Form {
    lead: Span,
    slots: std::ops::Range<usize>,
    end: Span,
}

#[derive(Default)]
struct Forms {
    text: Vec<u8>,
    slots: Vec<Slot>,
    /// Those of the tags, and then those of the leaves.
    forms: Vec<Form>,
    gaps: Vec<Span>,
}

impl Forms {
    fn add(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> Span {
        let start = self.text.len();
        write(&mut self.text);
        Span::new(start, self.text.len())
    }

    fn new(tables: &Tables<'_>) -> Self {
        let mut all = Forms::default();
        for tag in &tables.tags {
            let (mut cuts, first) = (vec![all.text.len()], all.slots.len());
            all.text.open(tag.name);
            for attribute in &tag.attributes {
                all.text.attribute(attribute.space, attribute.spelling, &[]);
                cuts.push(all.text.len() - 1);
            }
            all.text.close(tag.space, tag.empty);
            cuts.push(all.text.len());
            let mut pieces = cuts.windows(2).map(|cut| Span::new(cut[0], cut[1]));
            let lead = pieces.next().unwrap_or_default();
            all.slots.extend(tag.attributes.iter().map(|attribute| attribute.container).zip(pieces));
            let end = all.add(|text| text.end(tag.name));
            all.forms.push(Form { lead, slots: first..all.slots.len(), end });
        }
        for leaf in Leaf::ALL {
            let [lead, end] = [leaf.opener(), leaf.closer()].map(|part| all.add(|text| text.extend_from_slice(part)));
            all.forms.push(Form { lead, slots: 0..0, end });
        }
        all.gaps = tables.steps.iter().map(|step| all.add(|text| text.extend_from_slice(step.gap))).collect();
        all
    }
}

#[inline(always)]
fn put(out: &mut Vec<u8>, from: &[u8], span: Span) {
    append(out, &from[span.start as usize..], span.len());
}

impl Block<'_> {
    pub fn text(mut self, toolkit: &mut Toolkit<'_>, open: &Open) -> Decoded<Vec<u8>> {
        let Values { steps, mut heap, columns } = self.values(toolkit, open, &Interest::everything())?;
        let (tables, limit, allowance) =
            (&self.directory.tables, self.limits.text, heap.allowance.after(heap.bytes.len())?);
        let mut all = Forms::new(tables);
        // Each open element's end tag, and the whitespace before it, in `out`.
        let mut levels: Vec<(Span, Span)> =
            open.iter().map(|name| (all.add(|text| text.end(name)), Span::default())).collect();
        all.text.extend([0; SLACK]);
        heap.bytes.extend([0; SLACK]);
        let (fixed, values, mut out) =
            (&all.text[..], &heap.bytes[..], Vec::with_capacity(self.limits.size + 2 * SLACK));
        let mut columns: Vec<_> = columns.iter().map(|column| column.iter()).collect();
        let mut next = |container: u32| columns[container as usize].next().copied().unwrap_or_default();
        for step in steps {
            let (indented, action, start) =
                (tables.steps[step as usize].indented, tables.steps[step as usize].action, out.len());
            if indented && let Some(&(_, outer)) = levels.last() {
                match out[outer.start as usize..].first_chunk::<SLACK>().copied().filter(|_| outer.len() <= SLACK) {
                    Some(chunk) => append(&mut out, &chunk, outer.len()),
                    None => out.extend_from_within(outer.start as usize..outer.end as usize),
                }
            }
            put(&mut out, fixed, all.gaps[step as usize]);
            let gap = Span::new(start, out.len());
            match action {
                Action::Start(tag) | Action::Filled(tag, _) => {
                    let form = &all.forms[tag as usize];
                    put(&mut out, fixed, form.lead);
                    for &(container, after) in &all.slots[form.slots.clone()] {
                        put(&mut out, values, next(container));
                        put(&mut out, fixed, after);
                        require(out.len() <= limit, Fault::TOO_LONG)?;
                    }
                    if let Action::Filled(_, container) = action {
                        put(&mut out, values, next(container));
                        put(&mut out, fixed, form.end);
                    } else if !tables.tags[tag as usize].empty {
                        levels.push((form.end, gap));
                        allowance.after(size_of_val(&levels[..]))?;
                    }
                }
                Action::Text(container) => put(&mut out, values, next(container)),
                Action::Leaf(leaf, container) => {
                    let form = &all.forms[tables.tags.len() + leaf as usize];
                    put(&mut out, fixed, form.lead);
                    put(&mut out, values, next(container));
                    put(&mut out, fixed, form.end);
                }
                Action::End | Action::Drop => {
                    let (end, _) = levels.pop().ok_or(Fault::Damaged("it closes an element that is not open"))?;
                    put(&mut out, fixed, if action == Action::End { end } else { Span::default() });
                }
                Action::Nothing => {}
            }
            require(out.len() <= limit && gap.len() <= LONGEST_GAP, Fault::TOO_LONG)?;
        }
        Ok(out)
    }
}
