//! Gathers the rows of one input after another into batches of one schema.

use std::borrow::Cow;
use std::io::Read;
use std::sync::Arc;

use super::cells::Cells;
use super::filler::{Filler, Ledger};
use super::found::Finder;
use super::omissions::{Cause, Omissions};
use super::request::Request;
use super::schema::{Coverage, MOST_COLUMNS, Member, Schema, Source};
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::base::remedy::RemedyNames;
use crate::events::tree::{Id, TOP, Tree};
use crate::query::Run;
use crate::query::evaluate::{Evaluator, Focus};
use crate::query::syntax::{Expression, Type};

/// A batch ends at so many rows, or once it has so many bytes.
const BATCH_ROWS: usize = 16 << 10;
const BATCH_BYTES: usize = 4 << 20;
const MISFITS_SHOWN: usize = 5;

/// Some rows.
pub struct Filled {
    pub schema: Arc<Schema>,
    pub rows: usize,
    pub columns: Vec<Cells>,
}

impl Filled {
    /// If it has no column, gives it one of nulls.
    pub fn ensure_a_column(&mut self) {
        if self.columns.is_empty() {
            let column = Member::text("text".into(), Source::Text, false);
            self.columns.push(Cells::of(&column));
            self.columns[0].settle(self.rows);
            Arc::make_mut(&mut self.schema).columns.push(column);
        }
    }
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
    filename: Option<usize>,
}

impl Filling {
    fn new(schema: Schema) -> Self {
        let is_field = |&index: &usize| matches!(schema.columns[index].source, Source::Field(_));
        let fields: Vec<usize> = (0..schema.columns.len()).filter(is_field).collect();
        let (Schema { coverage, is_flat, .. }, omissions) = (&schema, Omissions::default());
        let filename = schema.columns.iter().position(|column| column.source == Source::Filename);
        let cause = if schema.columns.len() >= MOST_COLUMNS { Cause::PastLimit } else { Cause::Unlisted };
        let cause = if *coverage == Coverage::All { cause } else { Cause::Late };
        Filling {
            filler: Filler::of_struct(String::new(), &schema.columns),
            ledger: Ledger {
                coverage: *coverage,
                cause,
                omissions,
                weight: 0,
                misfit: None,
                misfits: 0,
                is_flat: *is_flat,
            },
            takes_members: fields.len() + usize::from(filename.is_some()) < schema.columns.len()
                || *coverage != Coverage::Picked,
            filename,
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
            } else {
                evaluator.first_or_each(expression, focus, batch.schema.columns[column].is_list, &mut push);
            }
        }
    }

    fn fill_members(&mut self, tree: &Tree, row: Id) {
        self.filler.fill_members(&mut self.batch.columns, self.batch.rows, tree, row, &mut self.ledger);
    }

    fn fill_filename(&mut self, name: &[u8]) {
        let Some(column) = self.filename.filter(|_| !name.is_empty()) else { return };
        if let Some(place) = self.batch.columns[column].place(self.batch.rows) {
            self.filler.members[column].push_text(place, name, &mut self.ledger);
        }
    }

    /// Counts the row, or takes it back if it has `failed` or has a value that does not fit. It is the `number`th of the
    /// input of this `name`.
    fn end_row(
        &mut self,
        failed: Result<()>,
        (name, number): (&str, u64),
        misfits: &mut Option<Vec<String>>,
    ) -> Result<()> {
        let misfit = self.ledger.misfit.take().map(|misfit| format!("row {number}, {misfit}"));
        let ended = failed.and_then(|()| match (misfit, misfits) {
            (Some(misfit), None) => Err(Error::invalid(misfit)),
            (Some(misfit), Some(first)) if first.len() < MISFITS_SHOWN => {
                first.push(if name.is_empty() { misfit } else { format!("{name}, {misfit}") });
                Ok(())
            }
            _ => Ok(()),
        });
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
    /// That of the input at hand, or empty.
    name: String,
    /// For each row that is held: its input's name, its number there, and its `filename`.
    held: Vec<(String, u64, Vec<u8>)>,
    /// The first places of values that do not fit, if those are null.
    misfits: Option<Vec<String>>,
    remedy_names: Option<RemedyNames>,
}

/// The input's `name`, and that of the member of it which holds `row`.
fn filename<'a>(name: &'a str, tree: &Tree, row: Id) -> Cow<'a, [u8]> {
    match tree.value(tree.root_of(row)) {
        [] => name.as_bytes().into(),
        member if name.is_empty() => member.to_vec().into(),
        member => [name.as_bytes(), b"/", member].concat().into(),
    }
}

impl Rows {
    pub fn new(request: &Request, options: &Options) -> Result<Self> {
        let stage = match &request.schema {
            Some(schema) => {
                Stage::Filling(Box::new(Filling::new(request.typed(request.completed(Schema::clone(schema)), true)?)))
            }
            None => Stage::Finding(Box::new(Finder::new(options.reading.budget.limit()))),
        };
        let (name, held, misfits) = (String::new(), Vec::new(), request.nulls_misfits.then(Vec::new));
        Ok(Rows {
            request: request.clone(),
            stage,
            left: u64::MAX,
            given: 0,
            has_given_a_batch: false,
            name,
            held,
            misfits,
            remedy_names: options.remedy_names,
        })
    }

    /// Is called before the first rows of each input.
    pub fn start_input(&mut self, name: &str) {
        (self.given, self.name) = (0, name.into());
        match &mut self.stage {
            Stage::Finding(finder) => finder.start_input(),
            Stage::Filling(filling) => filling.filler.start_tree(),
        }
    }

    /// Fixes the columns, if they were being looked for, and makes a batch of the rows so far.
    fn settle(&mut self) -> Result<&mut Filling> {
        if let Stage::Finding(finder) = &self.stage {
            let (columns, is_at_limit) = finder.columns();
            let schema = self.request.completed(Schema { columns, coverage: Coverage::FirstRows, is_flat: true });
            let mut filling = Filling::new(self.request.typed(schema, finder.rows > 0)?);
            filling.ledger.cause = if is_at_limit { Cause::PastLimit } else { Cause::Late };
            for ((name, number, filename), row) in self.held.drain(..).zip(finder.held.children(TOP)) {
                filling.fill_members(&finder.held, row);
                filling.fill_filename(&filename);
                filling.end_row(Ok(()), (&name, number), &mut self.misfits)?;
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
        let Some(row) = (if self.left == 0 { None } else { run.next_row()? }) else { return Ok(None) };
        let number = self.given;
        let is_full = match &mut self.stage {
            Stage::Finding(finder) => {
                run.evaluate(|evaluator, _| evaluator.document.end(row))?;
                finder.add_row(run.tree(), row);
                self.held.push((self.name.clone(), number, filename(&self.name, run.tree(), row).into_owned()));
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
                if filling.filename.is_some() {
                    filling.fill_filename(&filename(&self.name, run.tree(), row));
                }
                filling.end_row(filled, (&self.name, number), &mut self.misfits)?;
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

    /// What must be said at the end, if values that do not fit are null.
    pub fn misfits(&self) -> Option<String> {
        let (Stage::Filling(filling), Some(first)) = (&self.stage, &self.misfits) else { return None };
        match filling.ledger.misfits {
            0 => None,
            1 => Some(format!("1 value does not fit its type, and is null: {}", first.join("; "))),
            count => Some(format!("{count} values do not fit their types, and are null; first, {}", first.join("; "))),
        }
    }

    /// What must be said of the whole table.
    pub fn warnings(&self) -> Vec<String> {
        let Stage::Filling(filling) = &self.stage else { return Vec::new() };
        let mut warnings = Vec::from_iter(filling.ledger.omissions.warning(filling.ledger.is_flat, self.remedy_names));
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
