//! The pass over all the rows that finds a table's shapes and types.

use std::io::Read;

use super::request::Request;
use super::schema::{Coverage, DEEPEST, Schema, Source};
use super::seen::{MOST_PLACES, Seen};
use crate::base::error::{Decoded, Error, Result};
use crate::events::tree::Id;
use crate::format::wire::{Reader, put_number};
use crate::query::Run;
use crate::query::evaluate::{Evaluator, Focus};
use crate::query::syntax::{Expression, Type};

pub struct Survey {
    request: Request,
    /// One for each named field, or else one for the rows themselves.
    seen: Vec<Seen>,
    room: usize,
    pub rows: u64,
}

impl Survey {
    pub fn new(request: &Request) -> Self {
        let seen = match &request.schema {
            Some(fields) => fields.columns.iter().map(|field| Seen::new(field.source.clone())).collect(),
            None => vec![Seen::new(Source::Text)],
        };
        Survey { request: request.clone(), seen, room: MOST_PLACES, rows: 0 }
    }

    fn add_row(&mut self, evaluator: &mut Evaluator<'_, '_>, fields: &[Expression], focus: Focus) {
        let (Survey { request, seen, room, .. }, row) = (self, focus.node);
        let Some(schema) = &request.schema else {
            evaluator.document.end(row);
            return match request.shaping.nested {
                true => seen[0].add_whole(&evaluator.document.tree, row, DEEPEST, room),
                false => seen[0].add_flat(&evaluator.document.tree, row, room),
            };
        };
        for ((expression, column), seen) in fields.iter().zip(&schema.columns).zip(seen) {
            if expression.kind() != Type::Nodes {
                seen.guess.add(evaluator.text(expression, focus).as_bytes());
                continue;
            }
            let mut add = |evaluator: &mut Evaluator<'_, '_>, id: Id| {
                evaluator.document.end(id);
                match request.shaping.nested {
                    true => seen.add_whole(&evaluator.document.tree, id, DEEPEST - 1, room),
                    false => seen.add_value(&evaluator.document.tree, id),
                }
                true
            };
            evaluator.first_or_each(expression, focus, column.is_list, &mut add);
        }
    }

    /// Takes the rows of `run`, until there are `most` in all. Its program is the request's `survey_program`.
    pub fn look_at<R: Read>(&mut self, run: &mut Run<R>, most: u64) -> Result<()> {
        self.seen.iter_mut().for_each(Seen::start_tree);
        for position in 1.. {
            let Some(node) = (if self.rows < most { run.next_row()? } else { None }) else { break };
            run.evaluate(|evaluator, program| {
                self.add_row(evaluator, &program.fields, Focus { node, position, last: 0 })
            })?;
            self.rows += 1;
        }
        Ok(())
    }

    /// To send to the survey of the same request that `merge`s it.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = Vec::new();
        put_number(&mut out, self.rows);
        self.seen.iter().for_each(|seen| seen.write(&mut out));
        out
    }

    /// Adds the survey of the rows that come next.
    pub fn merge(&mut self, later: &[u8]) -> Result<()> {
        let mut merge = |mut bytes: Reader<'_>| -> Decoded<()> {
            self.rows = self.rows.saturating_add(bytes.number()?);
            self.seen
                .iter_mut()
                .try_for_each(|seen| Seen::read(&mut bytes, 0).map(|later| seen.merge(&later, &mut self.room)))
        };
        merge(Reader(later)).map_err(|_| Error::invalid("these bytes are no survey of this table"))
    }

    /// With a warning, if it is at a limit.
    pub fn schema(&self) -> (Schema, Option<String>) {
        let shaping = self.request.shaping;
        let ((columns, warning), coverage) = match &self.request.schema {
            Some(fields) => (shaping.fields(&fields.columns, &self.seen), Coverage::Picked),
            None if shaping.nested => (shaping.whole(&self.seen[0]), Coverage::All),
            None => ((shaping.flat(&self.seen[0]), None), Coverage::All),
        };
        (Schema { columns, coverage, is_flat: !shaping.nested }, warning)
    }
}
