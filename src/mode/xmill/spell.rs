//! Spells a whole block as XML again. The fixed text of each tag is laid out beforehand.

use super::join::{ColumnReader, Values};
use super::steps::{Action, Tables};
use crate::base::error::{Decoded, Fault, require};
use crate::base::window::SLACK;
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

/// Writes into a buffer that has `SLACK` to spare. A short piece is copied with what follows it, which is quicker than a call.
struct Pen<'a> {
    out: &'a mut [u8],
    at: usize,
}

impl Pen<'_> {
    #[inline(always)]
    fn put(&mut self, from: &[u8], span: Span) -> Option<()> {
        let (start, length) = (span.start as usize, span.len());
        if length <= SLACK {
            self.out.get_mut(self.at..self.at + SLACK)?.copy_from_slice(from.get(start..start + SLACK)?);
        } else {
            self.out.get_mut(self.at..self.at + length)?.copy_from_slice(span.of(from));
        }
        self.at += length;
        Some(())
    }

    #[inline(always)]
    fn repeat(&mut self, earlier: Span) -> Option<()> {
        match self.out[earlier.start as usize..].first_chunk::<SLACK>().copied() {
            Some(chunk) if earlier.len() <= SLACK => self.put(&chunk, Span::new(0, earlier.len())),
            _ => {
                let (written, rest) = self.out.split_at_mut(self.at);
                rest.get_mut(..earlier.len())?.copy_from_slice(earlier.of(written));
                self.at += earlier.len();
                Some(())
            }
        }
    }
}

/// The open elements: each one's end tag, and the whitespace before it in the output.
struct Levels {
    open: Vec<(Span, Span)>,
    most: usize,
    has_run_out: bool,
}

impl Levels {
    #[inline(always)]
    fn close(&mut self) -> Option<Span> {
        self.open.pop().map(|(end_tag, _)| end_tag).or_else(|| {
            self.has_run_out = true;
            None
        })
    }
}

/// Gives the length of the text. It stops early, with nothing, if a limit is passed or the levels run out.
fn spell(tables: &Tables<'_>, all: &Forms, values: &Values, levels: &mut Levels, out: &mut [u8]) -> Option<usize> {
    let (fixed, heap, mut pen) = (&all.text[..], &values.heap.bytes[..], Pen { out, at: 0 });
    let mut columns: Vec<_> = values.columns.iter().map(|column| column.iter()).collect();
    let mut next = |container: u32| columns[container as usize].next().copied().unwrap_or_default();
    for &id in &values.steps {
        let (step, start) = (&tables.steps[id as usize], pen.at);
        if step.indented
            && let Some(&(_, outer)) = levels.open.last()
        {
            pen.repeat(outer)?;
        }
        pen.put(fixed, all.gaps[id as usize])?;
        let gap = Some(Span::new(start, pen.at)).filter(|gap| gap.len() <= LONGEST_GAP)?;
        match step.action {
            Action::Start(tag) | Action::Filled(tag, _) => {
                let form = &all.forms[tag as usize];
                pen.put(fixed, form.lead)?;
                for &(container, after) in &all.slots[form.slots.clone()] {
                    pen.put(heap, next(container))?;
                    pen.put(fixed, after)?;
                }
                if let Action::Filled(_, container) = step.action {
                    pen.put(heap, next(container))?;
                    pen.put(fixed, form.end)?;
                } else if !tables.tags[tag as usize].empty {
                    levels.open.push((form.end, gap));
                    (levels.open.len() <= levels.most).then_some(())?;
                }
            }
            Action::Text(container) => pen.put(heap, next(container))?,
            Action::Leaf(leaf, container) => {
                let form = &all.forms[tables.tags.len() + leaf as usize];
                pen.put(fixed, form.lead)?;
                pen.put(heap, next(container))?;
                pen.put(fixed, form.end)?;
            }
            Action::End => pen.put(fixed, levels.close()?)?,
            Action::Drop => _ = levels.close()?,
            Action::Nothing => {}
        }
    }
    Some(pen.at)
}

impl ColumnReader<'_> {
    pub fn text(mut self, toolkit: &mut Toolkit<'_>, open: &Open) -> Decoded<Vec<u8>> {
        let mut values = self.values(toolkit, open, &Interest::everything())?;
        let (tables, allowance) = (&self.directory.tables, values.heap.allowance.after(values.heap.bytes.len())?);
        let mut all = Forms::new(tables);
        let open = open.iter().map(|name| (all.add(|text| text.end(name)), Span::default())).collect();
        let mut levels = Levels { open, most: allowance.0 / size_of::<(Span, Span)>(), has_run_out: false };
        all.text.extend([0; SLACK]);
        values.heap.bytes.extend([0; SLACK]);

        let mut out = vec![0; self.limits.text + SLACK];
        let length = spell(tables, &all, &values, &mut levels, &mut out);
        allowance.after(size_of_val(&levels.open[..]))?;
        require(!levels.has_run_out, Fault::Damaged("it closes an element that is not open"))?;
        let length = length.filter(|&length| length <= self.limits.text).ok_or(Fault::TOO_LONG)?;
        out.truncate(length);
        Ok(out)
    }
}
