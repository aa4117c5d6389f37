//! Reads a table from its sources: first the survey, if it needs one, and then the rows.

use std::collections::VecDeque;
use std::io::Read;

use super::filling::Filled;
use super::request::Table;
use super::rows::Rows;
use super::source::{Opened, Report, TableSource};
use super::survey::Survey;
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::query::Run;

pub enum Step {
    Batch(Filled),
    /// A source has ended. Its last rows wait for those of the next.
    Read(Report),
}

pub struct Driver<R> {
    table: Table,
    pub options: Options,
    /// Whether the caller goes on after a source has failed, so that the survey must too.
    pub goes_on: bool,
    sources: VecDeque<TableSource<R>>,
    /// There are none until the survey is done.
    pub(super) rows: Option<Rows>,
    at_hand: Option<(TableSource<R>, Run<Opened<R>>)>,
    has_started_a_source: bool,
}

impl<R: Read> Driver<R> {
    pub fn new(table: &Table, sources: impl IntoIterator<Item = TableSource<R>>, options: &Options) -> Self {
        Driver {
            table: table.clone(),
            options: options.with_one_budget(),
            goes_on: false,
            sources: sources.into_iter().collect(),
            rows: None,
            at_hand: None,
            has_started_a_source: false,
        }
    }

    /// Gives the report of a source that has failed, unless that is left for the second pass.
    fn survey(&mut self) -> Result<Option<Report>> {
        let mut survey = Survey::new(&self.table, &self.options);
        for source in &mut self.sources {
            match survey.wants_more().then(|| survey.read(source, true, &self.options)).flatten() {
                None | Some(Report { result: Ok(()) | Err(Error::Incomplete { .. }), .. }) => {}
                Some(Report { result: Err(error), .. }) if self.goes_on => source.failure = Some(error),
                failed => return Ok(failed),
            }
        }
        self.table = self.table.with_complete_schema(survey.schema()?)?;
        Ok(None)
    }

    /// Does all that comes before the first row of the next source. Gives the report of one that has failed.
    pub(super) fn start_source(&mut self) -> Result<Option<Report>> {
        if self.rows.is_none() {
            if let Some(failed) = if self.table.shaping().needs_survey() { self.survey()? } else { None } {
                return Ok(Some(failed));
            }
            self.rows = Some(Rows::new(&self.table, &self.options)?);
        }
        // Even a table of no rows must show that its first source can be read.
        while let Some(rows) = self.rows.as_mut().filter(|rows| rows.left > 0 || !self.has_started_a_source)
            && self.at_hand.is_none()
            && let Some(mut source) = self.sources.pop_front()
        {
            match source.start(self.table.program(), &self.options) {
                Ok(Some(run)) => {
                    rows.start_input(&source.name);
                    (self.at_hand, self.has_started_a_source) = (Some((source, run)), true);
                }
                Ok(None) => {}
                Err(error) => return Ok(Some(Report::of_failure(source.name, error))),
            }
        }
        Ok(None)
    }

    /// There is none after the last source. An error is of the whole table.
    pub fn next(&mut self) -> Result<Option<Step>> {
        if let Some(failed) = self.start_source()? {
            return Ok(Some(Step::Read(failed)));
        }
        let (Some(rows), Some((source, run))) = (&mut self.rows, &mut self.at_hand) else { return Ok(None) };
        let result = match rows.next(run) {
            Ok(Some(batch)) => return Ok(Some(Step::Batch(batch))),
            // Rows that the survey has not seen may lack their columns.
            Ok(None) => source.failure.take().map_or(Ok(()), Err),
            Err(error) => Err(error),
        };
        let report = Report::of_run(source.name.clone(), run, result);
        self.at_hand = None;
        Ok(Some(Step::Read(report)))
    }

    pub fn source_name(&self) -> &str {
        self.at_hand().map_or("", |(name, _)| name)
    }

    /// The name of the source that is being read, and the warnings about it so far.
    pub(super) fn at_hand(&self) -> Option<(&str, &[String])> {
        self.at_hand.as_ref().map(|(source, run)| (&*source.name, run.warnings()))
    }

    /// The rows that are left. A table has at least one batch.
    pub fn finish(&mut self) -> Result<Option<Filled>> {
        self.rows.as_mut().map_or(Ok(None), Rows::finish)
    }

    pub fn has_rows(&self) -> bool {
        self.rows.as_ref().is_some_and(|rows| rows.left < self.table.most_rows)
    }

    /// What must be said of the table so far. Values that have become null are counted only once it `has_ended`.
    pub fn warnings(&self, has_ended: bool) -> Vec<String> {
        self.rows.as_ref().map_or_else(Vec::new, |rows| rows.warnings(has_ended))
    }
}
