//! The ways to read a table, for a program.

use std::io::{Read, Seek, Write};

use rustc_hash::FxHashSet;

use super::batch::Batch;
use super::driver::{Driver, Step};
use super::filling::Filled;
use super::request::Table;
use super::source::{Report, TableSource};
use super::survey::Survey;
use super::write::{TableFormat, TableWriter};
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::events::part::Part;

/// `warnings`, each after the `name` of its source if there are `several` of those.
fn named<'a>(warnings: &'a [String], name: &'a str, several: bool) -> impl Iterator<Item = String> + 'a {
    warnings.iter().map(move |text| if several && !name.is_empty() { format!("{name}: {text}") } else { text.clone() })
}

impl Table {
    /// The rows of `input`, in document order.
    pub fn read<R: Read>(&self, input: R, options: &Options) -> Batches<R> {
        self.read_all([TableSource::new("", input)], options)
    }

    /// The rows of one of the [`parts`](Self::parts) of `input`. Name the fields or give a schema, or each part finds its own.
    ///
    /// # Errors
    /// If `input` cannot be read or is damaged.
    pub fn read_part<R: Read + Seek>(&self, input: R, part: &Part, options: &Options) -> Result<Batches<R>> {
        let mut batches = self.read_all([TableSource::new("", input).part(part)], options);
        batches.driver.start_source()?.map_or(Ok(()), |report| report.result).map(|()| batches)
    }

    /// The rows of all these `sources` in turn, as one table.
    pub fn read_all<R: Read>(
        &self,
        sources: impl IntoIterator<Item = TableSource<R>>,
        options: &Options,
    ) -> Batches<R> {
        let sources = Vec::from_iter(sources);
        Batches {
            has_several_sources: sources.len() > 1,
            driver: Box::new(Driver::new(self, sources, options)),
            state: State::Reading,
            source_name: String::new(),
            of_sources: Vec::new(),
            warnings: Vec::new(),
            taken: FxHashSet::default(),
        }
    }

    /// Looks at as much of the `sources` as it takes to know the columns: at all the rows for a nested or inferred table, and
    /// otherwise at the first ones, unless there are fields.
    ///
    /// ```
    /// use xmlsyl::{Options, Query, Schema, Table, TableSource};
    ///
    /// let table = Table::new(Query::parse("//book")?)?.nested(true).infer(true);
    /// let source = TableSource::new("shelf", &b"<shelf><book year='1920'/></shelf>"[..]);
    /// let json = table.survey([source], &Options::new())?.schema()?.to_json();
    /// assert!(json.contains("int64"));
    /// let read_once = table.schema(Schema::from_json(json)?)?;
    /// # Ok::<(), xmlsyl::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a source cannot be read or is damaged.
    pub fn survey<R: Read>(
        &self,
        sources: impl IntoIterator<Item = TableSource<R>>,
        options: &Options,
    ) -> Result<Survey> {
        let (sources, options) = (Vec::from_iter(sources), &options.with_one_budget());
        let (mut survey, several) = (Survey::new(self, options), sources.len() > 1);
        if self.shaping().needs_survey() {
            for mut source in sources {
                if let Some(Report { name, warnings, result, .. }) = survey.read(&mut source, false, options) {
                    result?;
                    survey.warnings.extend(named(&warnings, &name, several));
                }
            }
        } else if self.named_columns().is_none() {
            let mut batches = self.without_types().read_all(sources, options);
            if let (Some(first), Some(rows)) = (batches.next_filled()?, &mut batches.driver.rows) {
                survey.count_rows(first.rows);
                survey.found = Some(rows.with_announcements(&first.schema));
            }
        }
        Ok(survey)
    }
}

enum State {
    Reading,
    /// The error follows the rows that could be read.
    Incomplete(Error),
    Ended,
}

/// Iterates over the batches of a [`Table`]. There is at least one, and after an error it ends.
pub struct Batches<R> {
    driver: Box<Driver<R>>,
    state: State,
    has_several_sources: bool,
    source_name: String,
    /// The warnings about the sources that have ended.
    of_sources: Vec<String>,
    warnings: Vec<String>,
    taken: FxHashSet<String>,
}

impl<R: Read> Batches<R> {
    /// A line for each kind of thing that may have affected the rows so far. With several sources, it names its own.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The warnings that have not been taken yet. What one of them has named as left out, no later one names again.
    pub fn take_warnings(&mut self) -> Vec<String> {
        self.driver.rows.iter_mut().for_each(|rows| rows.announce());
        self.warnings.iter().filter(|&text| self.taken.insert(text.clone())).cloned().collect()
    }

    /// The name of the source that was read last. An error is about that one.
    pub fn source_name(&self) -> &str {
        self.driver.at_hand().map_or(&self.source_name, |(name, _)| name)
    }

    /// Writes all the rows that are left to `output`.
    ///
    /// # Errors
    /// If reading or writing fails. A Parquet file is then left with no footer, so that it cannot pass for a whole one.
    pub fn write_to(&mut self, output: impl Write + Send, format: TableFormat) -> Result<()> {
        let mut writer = TableWriter::new(output, format, &self.driver.options);
        while let Some(batch) = self.next_filled()? {
            writer.write(batch)?;
        }
        writer.finish().map(drop)
    }

    fn read_on(&mut self) -> Result<Option<Filled>> {
        while let Some(step) = self.driver.next()? {
            match step {
                Step::Batch(batch) => {
                    self.state = State::Reading;
                    return Ok(Some(batch));
                }
                Step::Read(Report { name, warnings, result, .. }) => {
                    self.of_sources.extend(named(&warnings, &name, self.has_several_sources));
                    self.source_name = name;
                    if let Err(error @ Error::Incomplete { .. }) = result {
                        self.state = State::Incomplete(error);
                        break;
                    }
                    result?;
                }
            }
        }
        self.driver.finish().inspect_err(|_| self.state = State::Ended)
    }

    fn next_filled(&mut self) -> Result<Option<Filled>> {
        match std::mem::replace(&mut self.state, State::Ended) {
            State::Reading => {
                let batch = self.read_on();
                let at_hand = self.driver.at_hand().into_iter();
                let at_hand = at_hand.flat_map(|(name, warnings)| named(warnings, name, self.has_several_sources));
                let of_table = self.driver.warnings(!matches!(self.state, State::Reading));
                self.warnings = self.of_sources.iter().cloned().chain(at_hand).chain(of_table).collect();
                batch?.map_or_else(|| self.next_filled(), |batch| Ok(Some(batch)))
            }
            State::Incomplete(error) => Err(error),
            State::Ended => Ok(None),
        }
    }
}

impl<R: Read> Iterator for Batches<R> {
    type Item = Result<Batch>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_filled().map(|batch| batch.map(Batch::of)).transpose()
    }
}

impl<R> std::fmt::Debug for Batches<R> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Batches").finish_non_exhaustive()
    }
}
