//! Gathers the rows of one source after another into batches of one schema.

use std::io::Read;

use super::filler::Filler;
use super::filling::{Filled, Filling};
use super::first_rows::{FirstRows, Place};
use super::request::Table;
use super::schema::Schema;
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::events::tree::TOP;
use crate::query::Run;
use crate::query::evaluate::Focus;

enum Stage {
    Finding(Box<FirstRows>),
    Filling(Box<Filling>),
}

pub struct Rows {
    nulls_misfits: bool,
    options: Options,
    stage: Stage,
    /// How many more are wanted.
    pub left: u64,
    /// The name of the source at hand, and how many rows it has given.
    name: String,
    given: u64,
    has_given_a_batch: bool,
}

impl Rows {
    /// For a `table` that needs no survey of all its rows.
    pub fn new(table: &Table, options: &Options) -> Result<Self> {
        let stage = match table.named_columns() {
            Some(named) => {
                let schema = table.completed(Schema::clone(&named), true)?;
                Stage::Filling(Box::new(Filling::new(schema, table.nulls_misfits, options)))
            }
            None => Stage::Finding(Box::new(FirstRows::new(table, options))),
        };
        Ok(Rows {
            nulls_misfits: table.nulls_misfits,
            options: options.clone(),
            stage,
            left: table.most_rows,
            name: String::new(),
            given: 0,
            has_given_a_batch: false,
        })
    }

    /// Is called before the first rows of each source.
    pub fn start_input(&mut self, name: &str) {
        (self.given, self.name) = (0, name.into());
        match &mut self.stage {
            Stage::Finding(first) => first.survey.start_tree(),
            Stage::Filling(filling) => filling.start_tree(),
        }
    }

    /// Fixes the columns, if they were being looked for, and makes a batch of the rows so far.
    fn take_batch(&mut self) -> Result<Filled> {
        if let Stage::Finding(first) = &self.stage {
            let mut filling = Box::new(Filling::new(first.survey.schema()?, self.nulls_misfits, &self.options));
            for (place, row) in first.places.iter().zip(first.held.children(TOP)) {
                filling.fill_own(&first.held, row);
                filling.fill_text(filling.filename, &place.filename);
                filling.end_row(Ok(()), &place.source_name, place.number)?;
            }
            filling.start_tree();
            self.stage = Stage::Filling(filling);
        }
        match &mut self.stage {
            Stage::Filling(filling) => Ok(filling.take()),
            Stage::Finding(_) => Err(Error::invalid("the columns are not known")),
        }
    }

    /// Takes the next row of `run`, and says whether that has filled a batch. There is no answer at its end.
    fn take_row<R: Read>(&mut self, run: &mut Run<R>) -> Result<Option<bool>> {
        let Some(row) = (if self.left == 0 { None } else { run.next_row()? }) else { return Ok(None) };
        let number = self.given;
        let is_full = match &mut self.stage {
            Stage::Finding(first) => {
                run.evaluate(|evaluator, _| evaluator.document.end(row))?;
                let filename = run.tree().source_of(self.name.as_bytes(), row).into_owned();
                first.add(run.tree(), row, Place { source_name: self.name.clone(), number, filename })?
            }
            Stage::Filling(filling) => {
                let focus = Focus { node: row, position: number + 1, last: 0 };
                let filled = run.evaluate(|evaluator, program| filling.fill(evaluator, &program.fields, focus));
                if filling.filename.is_some() {
                    filling.fill_text(filling.filename, &run.tree().source_of(self.name.as_bytes(), row));
                }
                filling.end_row(filled, &self.name, number)?;
                filling.is_full()
            }
        };
        (self.given, self.left) = (self.given + 1, self.left - 1);
        Ok(Some(is_full))
    }

    /// The next full batch. There is none once `run` has ended; its last rows then wait for the next source's.
    pub fn next<R: Read>(&mut self, run: &mut Run<R>) -> Result<Option<Filled>> {
        while let Some(is_full) = self.take_row(run)? {
            if is_full {
                self.has_given_a_batch = true;
                return self.take_batch().map(Some);
            }
        }
        Ok(None)
    }

    /// The rows that are left after the last source. A table has at least one batch.
    pub fn finish(&mut self) -> Result<Option<Filled>> {
        let batch = self.take_batch()?;
        let is_first = !std::mem::replace(&mut self.has_given_a_batch, true);
        Ok((is_first || batch.rows > 0).then_some(batch))
    }

    /// Has no later warning name what those so far have.
    pub fn announce(&mut self) {
        if let Stage::Filling(filling) = &mut self.stage {
            filling.ledger.omissions.announce();
        }
    }

    /// `schema`, with the warnings so far and what they name.
    pub fn with_announcements(&mut self, schema: &Schema) -> Schema {
        let warnings = self.warnings(false);
        self.announce();
        let Stage::Filling(filling) = &self.stage else { return schema.clone() };
        Schema { warnings, announced: filling.ledger.omissions.announced.iter().cloned().collect(), ..schema.clone() }
    }

    /// What must be said of the table. Values that have become null are counted only once it `has_ended`.
    pub fn warnings(&self, has_ended: bool) -> Vec<String> {
        let Stage::Filling(filling) = &self.stage else { return Vec::new() };
        let Filling { batch, filler, ledger, misfits, .. } = &**filling;
        let mut warnings = batch.schema.warnings.clone();
        warnings.extend(ledger.omissions.warning(ledger.is_flat, self.options.remedy_names));
        filler.each(&mut |Filler { path, remarks, .. }| {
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
        warnings.extend(misfits.as_ref().filter(|_| has_ended).and_then(|first| match ledger.misfits {
            0 => None,
            1 => Some(format!("1 value does not fit its type, and is null: {}", first.join("; "))),
            count => Some(format!("{count} values do not fit their types, and are null; first, {}", first.join("; "))),
        }));
        warnings
    }
}
