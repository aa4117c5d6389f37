//! Gathers the rows of one input after another into batches of one schema.

use std::io::Read;
use std::sync::Arc;

use super::cells::Cells;
use super::filler::{Filler, Ledger};
use super::found::Finder;
use super::omissions::{Cause, Omissions};
use super::request::Request;
use super::schema::{Coverage, Schema, Source};
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::events::tree::{Id, TOP, Tree};
use crate::query::Run;
use crate::query::evaluate::{Evaluator, Focus};
use crate::query::syntax::{Expression, Type};

/// A batch ends at so many rows, or once it has so many bytes.
const BATCH_ROWS: usize = 16 << 10;
const BATCH_BYTES: usize = 4 << 20;

/// Some rows.
pub struct Filled {
    pub schema: Arc<Schema>,
    pub rows: usize,
    pub columns: Vec<Cells>,
}

/// A batch that is being filled.
struct Filling {
    batch: Filled,
    filler: Filler,
    ledger: Ledger,
    /// The column of each field.
    fields: Vec<usize>,
    /// Whether any column is filled from the row's own attributes and children.
    takes_members: bool,
}

impl Filling {
    fn new(schema: Schema) -> Self {
        let is_field = |&index: &usize| matches!(schema.columns[index].source, Source::Field(_));
        let fields: Vec<usize> = (0..schema.columns.len()).filter(is_field).collect();
        let coverage = schema.coverage;
        Filling {
            filler: Filler::of_struct(String::new(), &schema.columns),
            ledger: Ledger { coverage, cause: Cause::Late, omissions: Omissions::default(), weight: 0, misfit: None },
            takes_members: fields.len() < schema.columns.len() || coverage != Coverage::Picked,
            fields,
            batch: Filled {
                columns: schema.columns.iter().map(Cells::of).collect(),
                rows: 0,
                schema: Arc::new(schema),
            },
        }
    }

    fn fill_fields(&mut self, evaluator: &mut Evaluator<'_, '_>, fields: &[Expression], focus: Focus) {
        let Filling { batch, filler, ledger, .. } = self;
        for (expression, &column) in fields.iter().zip(&self.fields) {
            let (cells, filler) = (&mut batch.columns[column], &mut filler.members[column]);
            let mut push = |evaluator: &mut Evaluator<'_, '_>, id: Id| {
                evaluator.document.end(id);
                cells
                    .place(batch.rows)
                    .into_iter()
                    .for_each(|place| filler.push_node(place, &evaluator.document.tree, id, ledger));
                ledger.weight < BATCH_BYTES || evaluator.document.has_room(ledger.weight)
            };
            if expression.kind() != Type::Nodes {
                let text = evaluator.text(expression, focus);
                cells.place(batch.rows).into_iter().for_each(|place| filler.push_text(place, text.as_bytes(), ledger));
            } else if batch.schema.columns[column].is_list {
                evaluator.each(expression, focus, &mut push);
            } else if let Some(id) = evaluator.first(expression, focus) {
                push(evaluator, id);
            }
        }
    }

    fn fill_members(&mut self, tree: &Tree, row: Id) {
        self.filler.fill_members(&mut self.batch.columns, self.batch.rows, tree, row, &mut self.ledger);
    }

    /// Counts the row, or takes it back if it has `failed` or has a value that does not fit. It is the input's `number`th.
    fn end_row(&mut self, failed: Result<()>, number: u64) -> Result<()> {
        let misfit = self.ledger.misfit.take().map(|misfit| Error::invalid(format!("row {number}, {misfit}")));
        let ended = failed.and_then(|()| misfit.map_or(Ok(()), Err));
        match ended {
            Ok(()) => self.batch.rows += 1,
            Err(_) => self.batch.columns.iter_mut().for_each(|cells| cells.settle(self.batch.rows)),
        }
        ended
    }

    fn is_full(&self) -> bool {
        self.batch.rows >= BATCH_ROWS || self.ledger.weight >= BATCH_BYTES
    }

    fn take(&mut self) -> Filled {
        let schema = Arc::clone(&self.batch.schema);
        let fresh = Filled { columns: schema.columns.iter().map(Cells::of).collect(), rows: 0, schema };
        let mut batch = std::mem::replace(&mut self.batch, fresh);
        batch.columns.iter_mut().for_each(|cells| cells.settle(batch.rows));
        self.ledger.weight = 0;
        batch
    }
}

enum Stage {
    Finding(Box<Finder>),
    Filling(Box<Filling>),
}

pub struct Rows {
    request: Request,
    stage: Stage,
    /// How many more are wanted.
    pub left: u64,
    /// How many the input at hand has given.
    given: u64,
    has_given_a_batch: bool,
}

impl Rows {
    pub fn new(request: &Request, options: &Options) -> Result<Self> {
        let stage = match &request.schema {
            Some(schema) => Stage::Filling(Box::new(Filling::new(request.typed(Schema::clone(schema), true)?))),
            None => Stage::Finding(Box::new(Finder::new(options.reading.memory_bytes()))),
        };
        Ok(Rows { request: request.clone(), stage, left: u64::MAX, given: 0, has_given_a_batch: false })
    }

    /// Is called before the first rows of each input.
    pub fn start_input(&mut self) {
        self.given = 0;
        match &mut self.stage {
            Stage::Finding(finder) => finder.start_input(),
            Stage::Filling(filling) => filling.filler.start_tree(),
        }
    }

    /// Fixes the columns, if they were being looked for, and makes a batch of the rows so far.
    fn settle(&mut self) -> Result<&mut Filling> {
        if let Stage::Finding(finder) = &self.stage {
            let (columns, is_at_limit) = finder.columns();
            let mut filling =
                Filling::new(self.request.typed(Schema { columns, coverage: Coverage::FirstRows }, finder.rows > 0)?);
            filling.ledger.cause = if is_at_limit { Cause::PastLimit } else { Cause::Late };
            for (number, row) in (0..).zip(finder.held.children(TOP)) {
                filling.fill_members(&finder.held, row);
                filling.end_row(Ok(()), number)?;
            }
            filling.filler.start_tree();
            self.stage = Stage::Filling(Box::new(filling));
        }
        match &mut self.stage {
            Stage::Filling(filling) => Ok(filling),
            Stage::Finding(_) => Err(Error::invalid("the columns are not known")),
        }
    }

    /// Takes the next row of `run`, and says whether that has filled a batch. There is no answer at its end.
    fn take_row<R: Read>(&mut self, run: &mut Run<R>) -> Result<Option<bool>> {
        let Some(row) = (if self.left == 0 { None } else { run.next()? }) else { return Ok(None) };
        let number = self.given;
        let is_full = match &mut self.stage {
            Stage::Finding(finder) => {
                run.evaluate(|evaluator, _| evaluator.document.end(row))?;
                finder.add_row(run.tree(), row);
                finder.has_seen_enough()
            }
            Stage::Filling(filling) => {
                let filled = run.evaluate(|evaluator, program| {
                    filling.fill_fields(evaluator, &program.fields, Focus { node: row, position: number + 1, last: 0 });
                    if filling.takes_members {
                        evaluator.document.end(row);
                        filling.fill_members(&evaluator.document.tree, row);
                    } else {
                        filling.ledger.weight += filling.filler.least_weight();
                    }
                });
                filling.end_row(filled, number)?;
                filling.is_full()
            }
        };
        (self.given, self.left) = (self.given + 1, self.left - 1);
        Ok(Some(is_full))
    }

    /// The next full batch. There is none once `run` has ended; its last rows then wait for the next input's.
    pub fn next<R: Read>(&mut self, run: &mut Run<R>) -> Result<Option<Filled>> {
        while let Some(is_full) = self.take_row(run)? {
            if is_full {
                self.has_given_a_batch = true;
                return Ok(Some(self.settle()?.take()));
            }
        }
        Ok(None)
    }

    /// The rows that are left after the last input. A table has at least one batch.
    pub fn finish(&mut self) -> Result<Option<Filled>> {
        let batch = self.settle()?.take();
        let is_first = !std::mem::replace(&mut self.has_given_a_batch, true);
        Ok((is_first || batch.rows > 0).then_some(batch))
    }

    /// The paths that warnings have named so far, which no later one names again; and `more` of them.
    pub fn announce(&mut self, more: Vec<(bool, String)>) -> Vec<(bool, String)> {
        let Stage::Filling(filling) = &mut self.stage else { return Vec::new() };
        filling.ledger.omissions.announce();
        filling.ledger.omissions.announced.extend(more);
        filling.ledger.omissions.announced.iter().cloned().collect()
    }

    /// What must be said of the whole table.
    pub fn warnings(&self) -> Vec<String> {
        let Stage::Filling(filling) = &self.stage else { return Vec::new() };
        let mut warnings = Vec::from_iter(filling.ledger.omissions.warning());
        filling.filler.each(&mut |Filler { path, remarks, .. }| {
            if remarks.has_dropped_digits {
                warnings.push(format!(
                    "field '{path}': digits of a second that are finer than the type's unit were dropped"
                ));
            }
            if remarks.has_zone && remarks.lacks_zone {
                warnings.push(format!(
                    "field '{path}': times with a zone were brought to UTC, and those with none were left as written"
                ));
            }
        });
        warnings
    }
}
