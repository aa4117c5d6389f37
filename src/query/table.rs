//! Records as batches of columns.

use std::io::{Read, Seek};
use std::ops::Range;

use super::column::{Column, Filling};
use super::evaluate::Focus;
use super::guess::{Guess, ROWS_LOOKED_AT};
use super::parse::{self, Vocabulary};
use super::syntax::{Expression, Type};
use super::{Program, Query, Run};
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::events::part::{Part, Reach};
use crate::frame::index::Index;

/// A batch ends at so many rows, or once it has so many bytes.
const BATCH_ROWS: usize = 16 << 10;
const BATCH_BYTES: usize = 4 << 20;

#[derive(Clone, Debug)]
struct Field {
    name: String,
    xpath: String,
    is_list: bool,
    expression: Expression,
}

/// A row for each match of a query, and a column for each field.
///
/// With no field, the columns are the attributes and the simple children of the first thousand rows.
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
pub struct Table {
    rows: Expression,
    fields: Vec<Field>,
    vocabulary: Vocabulary,
}

impl Table {
    /// A table of the matches of `rows`. Its namespaces hold for the fields too.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the query gives no nodes.
    pub fn new(rows: Query) -> Result<Self> {
        let table =
            Table { rows: rows.0.expression.clone(), fields: Vec::new(), vocabulary: rows.0.vocabulary.clone() };
        if rows.gives_nodes() { Ok(table) } else { Err(Error::invalid("the rows of a table must be nodes")) }
    }

    /// Adds a column with the first match of `xpath` from each row, or with all if `name` ends in `[]`.
    ///
    /// # Errors
    /// If `xpath` is wrong, or `name` is taken.
    pub fn field(mut self, name: &str, xpath: &str) -> Result<Self> {
        let (name, is_list) = name.strip_suffix("[]").map_or((name, false), |name| (name, true));
        if self.fields.iter().any(|field| field.name == name) {
            return Err(Error::invalid(format!("the field `{name}` is given twice")));
        }
        self.fields.push(Field {
            name: name.into(),
            xpath: xpath.into(),
            is_list,
            expression: parse::parse(xpath, &mut self.vocabulary)?,
        });
        Ok(self)
    }

    pub(crate) fn program(&self) -> Program {
        Program::new(self.rows.clone(), self.vocabulary.clone(), |analysis, row| {
            self.fields.iter().for_each(|field| _ = analysis.expression(&field.expression, row, true));
            if self.fields.is_empty() {
                analysis.whole(row);
            }
        })
    }

    pub(crate) fn batches<R>(&self, run: Run<R>) -> Batches<R> {
        let columns = self
            .fields
            .iter()
            .map(|field| Filling::new(field.name.clone(), field.xpath.clone(), field.is_list, 0))
            .collect();
        let expressions = self.fields.iter().map(|field| field.expression.clone()).collect();
        Batches {
            run,
            expressions,
            columns,
            guess: self.fields.is_empty().then(Guess::default),
            rows_left: u64::MAX,
            started: false,
            ended: false,
        }
    }

    /// The rows of `input`, in document order.
    pub fn read<R: Read>(&self, input: R, options: &Options) -> Batches<R> {
        self.batches(Run::new(self.program(), input, options))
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
        let cut = |index: &Index| {
            let (mut cuts, mut start): (Vec<Range<u64>>, u64) = (Vec::new(), 0);
            for (number, block) in (0..).zip(&index.ranges) {
                if number == 0 || block.original.start - start >= bytes {
                    if let Some(before) = cuts.last_mut() {
                        before.end = number;
                    }
                    cuts.push(number..u64::MAX);
                    start = block.original.start;
                }
            }
            cuts
        };
        let (parts, program) = (Part::plan(&mut input, options, cut)?, self.program());
        Ok(parts.filter(|parts| parts.get(1).is_none_or(|second| program.reach(second) < Reach::All)))
    }

    /// The rows of one of the [`parts`](Self::parts) of `input`. Name the fields, or each part finds its own.
    ///
    /// # Errors
    /// If `input` cannot be read or is damaged.
    pub fn read_part<R: Read + Seek>(&self, input: R, part: &Part, options: &Options) -> Result<Batches<R>> {
        Ok(self.batches(Run::of_part(self.program(), input, part, options)?))
    }
}

/// Some rows of a [`Table`].
#[derive(Clone, Debug)]
pub struct Batch {
    rows: usize,
    columns: Vec<Column>,
}

impl Batch {
    /// How many rows it has.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// One for each field. All the batches of a reading have the same.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }
}

/// Iterates over the batches of a [`Table`]. There is at least one, and after an error it ends.
pub struct Batches<R> {
    run: Run<R>,
    expressions: Vec<Expression>,
    columns: Vec<Filling>,
    guess: Option<Guess>,
    pub(crate) rows_left: u64,
    started: bool,
    ended: bool,
}

impl<R: Read> Batches<R> {
    /// A line for each kind of thing that may have affected the rows so far.
    pub fn warnings(&self) -> &[String] {
        &self.run.warnings().texts
    }

    /// Goes on with the columns of an `earlier` input, so that several inputs make one table.
    pub(crate) fn continue_from(&mut self, earlier: &[Column]) {
        if let Some(guess) = self.guess.as_mut().filter(|_| !earlier.is_empty()) {
            self.columns = earlier
                .iter()
                .map(|column| Filling::new(column.name().into(), column.xpath().into(), column.is_list(), 0))
                .collect();
            guess.settle();
        }
    }

    fn fill(&mut self) -> Result<Batch> {
        let Batches { run, expressions, columns, guess, .. } = self;
        // Whoever wants only the columns need not wait for more rows than it takes to find them.
        let most = if guess.as_ref().is_some_and(|guess| !guess.is_settled()) { ROWS_LOOKED_AT } else { BATCH_ROWS };
        let mut rows = 0;
        while rows < most
            && (guess.as_ref().is_some_and(|guess| !guess.is_settled())
                || columns.iter().map(|column| column.bytes.len()).sum::<usize>() < BATCH_BYTES)
        {
            let Some(row) = (if self.rows_left == 0 { None } else { run.next()? }) else {
                self.ended = true;
                break;
            };
            run.evaluate(|evaluator, _| {
                if let Some(guess) = guess {
                    guess.add_row(row, evaluator.document, columns);
                }
                for (expression, column) in expressions.iter().zip(&mut *columns) {
                    if expression.kind() == Type::Nodes {
                        evaluator.each(expression, Focus::on(row), &mut |evaluator, id| {
                            column.push(&evaluator.document.string(id));
                            column.is_list
                        });
                    } else {
                        column.push(evaluator.text(expression, Focus::on(row)).as_bytes());
                    }
                }
            })?;
            columns.iter_mut().for_each(Filling::end_row);
            (rows, self.rows_left) = (rows + 1, self.rows_left - 1);
        }
        Ok(Batch { rows, columns: columns.iter_mut().map(Filling::take).collect() })
    }
}

impl<R: Read> Iterator for Batches<R> {
    type Item = Result<Batch>;

    fn next(&mut self) -> Option<Self::Item> {
        let batch = (!self.ended).then(|| self.fill())?;
        self.ended |= batch.is_err();
        let is_first = !std::mem::replace(&mut self.started, true);
        Some(batch).filter(|batch| is_first || !batch.as_ref().is_ok_and(|batch| batch.rows == 0))
    }
}

impl<R> std::fmt::Debug for Batches<R> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Batches").finish_non_exhaustive()
    }
}
