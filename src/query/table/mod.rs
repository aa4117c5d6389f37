//! Records as batches of columns.

#[cfg(feature = "parquet")]
pub mod arrow;
pub mod calendar;
pub mod cells;
mod column;
mod convert;
mod filler;
mod found;
pub mod guess;
#[cfg(feature = "cli")]
pub mod json;
mod keys;
mod nil;
mod omissions;
#[cfg(feature = "parquet")]
pub mod parquet;
pub mod request;
pub mod rows;
pub mod scalar;
pub mod schema;
mod seen;
pub mod shaping;
pub mod survey;

use std::io::{Read, Seek};

pub use column::{Batch, Column};
use request::Request;
use rows::Rows;

use super::{Query, Run};
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::events::part::{Part, Scope};

/// A row for each match of a query, and a column for each field.
///
/// With no field, the columns are the attributes, the text and the children with text of the first thousand rows. A
/// warning names whatever they leave out.
///
/// ```
/// use xmlsyl::{Options, Query, Table};
///
/// let packed = xmlsyl::compress(b"<shelf><book year='1920'><title>R.U.R.</title></book></shelf>")?;
/// let table = Table::new(Query::parse("//book")?)?.field("year", "@year")?.field("title", "title")?;
/// for batch in table.read(&packed[..], &Options::new()) {
///     assert_eq!(batch?.columns()[1].values(0).next(), Some("R.U.R."));
/// }
/// # Ok::<(), xmlsyl::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table(Request);

impl Table {
    /// A table of the matches of `rows`. Its namespaces hold for the fields too.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the query gives no nodes.
    pub fn new(rows: Query) -> Result<Self> {
        Request::new(&rows).map(Table)
    }

    /// Adds a column with the first match of `xpath` from each row, or with all if `name` ends in `[]`.
    ///
    /// # Errors
    /// If `xpath` is wrong, or `name` is taken.
    pub fn field(self, name: &str, xpath: &str) -> Result<Self> {
        self.0.field(name, xpath).map(Table)
    }

    fn batches<R>(&self, run: Run<R>, options: &Options) -> Batches<R> {
        Batches {
            run,
            state: Rows::new(&self.0, options).map_or_else(State::Failed, |rows| State::Reading(Box::new(rows))),
            warnings: Vec::new(),
        }
    }

    /// The rows of `input`, in document order.
    pub fn read<R: Read>(&self, input: R, options: &Options) -> Batches<R> {
        self.batches(Run::new(self.0.program(), input, Scope::all(options), options), options)
    }

    /// Cuts `input` into parts of about `bytes` original bytes each, from its index and its first block alone. The rows of
    /// the parts, in turn, are those of the whole.
    ///
    /// Gives `None` where one pass must do: if the query counts positions or looks back, or the input is not one
    /// compressed document.
    ///
    /// # Errors
    /// If `input` cannot be read or is damaged.
    pub fn parts(&self, mut input: impl Read + Seek, bytes: u64, options: &Options) -> Result<Option<Vec<Part>>> {
        self.0.program().parts(&mut input, bytes, options)
    }

    /// The rows of one of the [`parts`](Self::parts) of `input`. Name the fields, or each part finds its own.
    ///
    /// # Errors
    /// If `input` cannot be read or is damaged.
    pub fn read_part<R: Read + Seek>(&self, input: R, part: &Part, options: &Options) -> Result<Batches<R>> {
        Ok(self.batches(Run::of_part(self.0.program(), input, part, options)?, options))
    }
}

enum State {
    Reading(Box<Rows>),
    /// The error is yet to be given.
    Failed(Error),
    Ended,
}

/// Iterates over the batches of a [`Table`]. There is at least one, and after an error it ends.
pub struct Batches<R> {
    run: Run<R>,
    state: State,
    warnings: Vec<String>,
}

impl<R: Read> Batches<R> {
    /// A line for each kind of thing that may have affected the rows so far.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn read_on(&mut self, mut rows: Box<Rows>) -> Result<Option<Batch>> {
        let full = rows.next(&mut self.run)?;
        let is_last = full.is_none();
        let batch = if is_last { rows.finish()? } else { full };
        self.warnings = [self.run.warnings(), &rows.warnings()].concat();
        self.state =
            if is_last { self.run.take_unread().map_or(State::Ended, State::Failed) } else { State::Reading(rows) };
        Ok(batch.map(Batch::of))
    }
}

impl<R: Read> Iterator for Batches<R> {
    type Item = Result<Batch>;

    fn next(&mut self) -> Option<Self::Item> {
        match std::mem::replace(&mut self.state, State::Ended) {
            State::Reading(rows) => self.read_on(rows).transpose().or_else(|| self.next()),
            State::Failed(error) => Some(Err(error)),
            State::Ended => None,
        }
    }
}

impl<R> std::fmt::Debug for Batches<R> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Batches").finish_non_exhaustive()
    }
}
