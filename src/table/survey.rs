//! Finds a table's columns, with their shapes and types, in its rows.

use std::io::Read;
use std::sync::Arc;

use super::request::Table;
use super::schema::{Coverage, DEEPEST, MOST_COLUMNS, Schema, Source};
use super::seen::{Room, Seen};
use super::shaping::Shaped;
use super::source::{Report, TableSource};
use crate::api::Options;
use crate::base::error::{Decoded, Error, Result};
use crate::base::remedy::{Remedy, RemedyNames};
use crate::events::tree::{Id, Tree};
use crate::format::wire::{Reader, put_number};
use crate::input::names::shown_name;
use crate::query::Run;
use crate::query::evaluate::{Evaluator, Focus};
use crate::query::syntax::{Expression, Type};

/// A warning names this many columns.
const MOST_NAMED: usize = 10;

/// What the rows of some sources hold, from [`Table::survey`]. The surveys of a file's parts merge into that of the file.
pub struct Survey {
    table: Table,
    fields: Option<Arc<Schema>>,
    /// One for each field, or else one for the rows themselves.
    seen: Vec<Seen>,
    room: Room,
    rows: u64,
    remedy_names: Option<RemedyNames>,
    /// The columns of the first rows, if those are all that is asked for.
    pub(super) found: Option<Schema>,
    pub(super) warnings: Vec<String>,
}

impl Survey {
    pub(crate) fn new(table: &Table, options: &Options) -> Self {
        let fields = table.named_columns();
        let of_fields = |fields: &Arc<Schema>| fields.columns.iter().map(|_| Seen::new(Source::Text)).collect();
        Survey {
            table: table.clone(),
            seen: fields.as_ref().map_or_else(|| vec![Seen::of_rows()], of_fields),
            fields,
            room: Room::new(&options.reading.budget),
            rows: 0,
            remedy_names: options.remedy_names,
            found: None,
            warnings: Vec::new(),
        }
    }

    pub(super) fn start_tree(&mut self) {
        self.seen.iter_mut().for_each(Seen::start_tree);
    }

    /// Takes a `row` that has ended, of a table with no fields.
    pub(super) fn add_row(&mut self, tree: &Tree, row: Id) -> Result<()> {
        match self.table.shaping().nested {
            true => self.seen[0].add_whole(tree, row, DEEPEST, &mut self.room),
            false => self.seen[0].add_flat(tree, row, &mut self.room),
        }
        self.rows += 1;
        self.room.check()
    }

    fn add_fields(
        &mut self,
        evaluator: &mut Evaluator<'_, '_>,
        expressions: &[Expression],
        focus: Focus,
    ) -> Result<()> {
        let (is_nested, room) = (self.table.shaping().nested, &mut self.room);
        let columns = self.fields.iter().flat_map(|fields| &fields.columns);
        for ((expression, column), seen) in expressions.iter().zip(columns).zip(&mut self.seen) {
            if expression.kind() != Type::Nodes {
                seen.add_text(evaluator.text(expression, focus).as_bytes());
                continue;
            }
            let mut add = |evaluator: &mut Evaluator<'_, '_>, id: Id| {
                evaluator.document.end(id);
                match is_nested {
                    true => seen.add_whole(&evaluator.document.tree, id, DEEPEST - 1, room),
                    false => seen.add_value(&evaluator.document.tree, id),
                }
                true
            };
            evaluator.first_or_each(expression, focus, column.is_list, &mut add);
        }
        self.rows += 1;
        room.check()
    }

    /// How many different attributes and children the rows have had.
    pub(super) fn width(&self) -> usize {
        self.seen.first().map_or(0, |rows| rows.members.len())
    }

    pub(super) fn wants_more(&self) -> bool {
        self.rows < self.table.most_rows
    }

    fn add_rows<R: Read>(&mut self, run: &mut Run<R>) -> Result<()> {
        self.start_tree();
        for position in 1.. {
            let Some(node) = (if self.wants_more() { run.next_row()? } else { None }) else { break };
            run.evaluate(|evaluator, program| {
                if self.fields.is_some() {
                    return self.add_fields(evaluator, &program.fields, Focus { node, position, last: 0 });
                }
                evaluator.document.end(node);
                self.add_row(&evaluator.document.tree, node)
            })??;
        }
        Ok(())
    }

    /// Takes the rows of a `source`, which can be read again if `is_kept`. There is no report of one that is passed over.
    pub(crate) fn read<R: Read>(
        &mut self,
        source: &mut TableSource<R>,
        is_kept: bool,
        options: &Options,
    ) -> Option<Report> {
        source.look(self.table.for_survey().program(), is_kept, options, |run| self.add_rows(run))
    }

    /// How many rows it has looked at.
    pub fn rows(&self) -> u64 {
        self.rows
    }

    /// A line for each kind of thing in the sources that may have affected it.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The shapes and types that a nested or inferred table has found, to send to a program that runs the same release.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = Vec::new();
        put_number(&mut out, self.rows);
        self.seen.iter().for_each(|seen| seen.write(&mut out));
        out
    }

    /// Adds the survey of the rows that come next, from [`to_bytes`](Self::to_bytes).
    ///
    /// # Errors
    /// [`Error::Invalid`] if the bytes are no survey of this table.
    pub fn merge(&mut self, later: &[u8]) -> Result<()> {
        let mut merge = |mut bytes: Reader<'_>| -> Decoded<()> {
            self.rows = self.rows.saturating_add(bytes.number()?);
            self.seen
                .iter_mut()
                .try_for_each(|seen| Seen::read(&mut bytes, 0).map(|later| seen.merge(&later, &mut self.room)))
        };
        merge(Reader(later)).map_err(|_| Error::invalid("these bytes are no survey of this table"))?;
        self.room.check()
    }

    fn warnings_about(&self, shaped: &Shaped) -> Vec<String> {
        let too_many = shaped.xml_level.map(|level| {
            format!(
                "a table has at most {MOST_COLUMNS} columns and {DEEPEST} levels, so some elements at level {level} are given as XML"
            )
        });
        let floats = Vec::from_iter(shaped.padded_floats.iter().filter(|path| !self.table.has_type_for(path)));
        let padded = floats.first().map(|first| {
            let names = Vec::from_iter(floats.iter().take(MOST_NAMED).map(|path| format!("`{}`", shown_name(path))));
            let more = if floats.len() > MOST_NAMED { " and more" } else { "" };
            let advice = Remedy::TextType(shown_name(first)).advice(self.remedy_names);
            format!("as float64, {}{more} cannot tell a value such as 1.10 from 1.1; {advice}", names.join(", "))
        });
        too_many.into_iter().chain(padded).collect()
    }

    /// All the columns of the table.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a type was given for a column that is not there.
    pub fn schema(&self) -> Result<Schema> {
        let shaping = self.table.shaping();
        let (shaped, coverage) = match (&self.found, &self.fields) {
            (Some(found), _) => return self.table.completed(found.clone(), self.rows > 0),
            (_, Some(fields)) if !shaping.needs_survey() => return self.table.completed(Schema::clone(fields), true),
            (_, Some(fields)) => (shaping.fields(&fields.columns, &self.seen), Coverage::Picked),
            _ if shaping.nested => (shaping.whole(&self.seen[0]), Coverage::All),
            _ => (shaping.flat(&self.seen[0]), if shaping.infer { Coverage::All } else { Coverage::FirstRows }),
        };
        let warnings = self.warnings_about(&shaped);
        self.table
            .completed(Schema { warnings, ..Schema::new(shaped.columns, coverage, !shaping.nested) }, self.rows > 0)
    }

    pub(super) fn count_rows(&mut self, rows: usize) {
        self.rows += rows as u64;
    }
}

impl std::fmt::Debug for Survey {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Survey").field("rows", &self.rows).finish_non_exhaustive()
    }
}
