//! A batch of rows as it is being filled.

use std::sync::Arc;

use super::cells::Cells;
use super::filler::{Filler, Ledger};
use super::keys;
use super::omissions::Cause;
use super::schema::{Coverage, Member, Schema, Source};
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::events::tree::{Id, Tree};
use crate::query::evaluate::{Evaluator, Focus};
use crate::query::syntax::{Expression, Type};

/// A batch ends at this many rows or bytes, or at a sixteenth of the memory limit.
const BATCH_ROWS: usize = 16 << 10;
const BATCH_BYTES: u64 = 4 << 20;
const MISFITS_SHOWN: usize = 5;

/// Some rows.
pub struct Filled {
    pub schema: Arc<Schema>,
    pub rows: usize,
    pub columns: Vec<Cells>,
}

impl Filled {
    fn empty(schema: Arc<Schema>) -> Self {
        Filled { columns: schema.columns.iter().map(Cells::of).collect(), rows: 0, schema }
    }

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

pub struct Filling {
    pub batch: Filled,
    pub filler: Filler,
    pub ledger: Ledger,
    /// The first places of values that do not fit, if those are null.
    pub misfits: Option<Vec<String>>,
    /// The column of each field.
    fields: Vec<usize>,
    /// Whether any column is filled from the row's own attributes and children.
    takes_members: bool,
    pub filename: Option<usize>,
    row_name: Option<usize>,
    /// The first row's name, and the code of the latest in the tree at hand.
    first_name: Option<Source>,
    latest_name: Option<u64>,
    most_weight: usize,
}

impl Filling {
    pub fn new(schema: Schema, nulls_misfits: bool, options: &Options) -> Self {
        let column_from = |source: Source| schema.columns.iter().position(|column| column.source == source);
        let budget = &options.reading.budget;
        Filling {
            filler: Filler::of_struct(String::new(), &schema.columns),
            ledger: Ledger::new(&schema, budget),
            misfits: nulls_misfits.then(Vec::new),
            fields: (0..schema.columns.len()).filter(|&index| schema.columns[index].source.xpath().is_some()).collect(),
            takes_members: schema.coverage != Coverage::Picked
                || schema.columns.iter().any(|column| column.source.is_content()),
            filename: column_from(Source::Filename),
            row_name: column_from(Source::RowName),
            first_name: None,
            latest_name: None,
            most_weight: BATCH_BYTES.min(budget.limit() / 16) as usize,
            batch: Filled::empty(Arc::new(schema)),
        }
    }

    /// Forgets the names of one tree, before the nodes of another come.
    pub fn start_tree(&mut self) {
        self.filler.start_tree();
        self.latest_name = None;
    }

    pub fn fill(&mut self, evaluator: &mut Evaluator<'_, '_>, fields: &[Expression], focus: Focus) {
        let Filling { batch, filler, ledger, .. } = self;
        for (expression, &column) in fields.iter().zip(&self.fields) {
            let (cells, filler) = (&mut batch.columns[column], &mut filler.members[column]);
            let mut push = |evaluator: &mut Evaluator<'_, '_>, id: Id| {
                evaluator.document.end(id);
                cells
                    .place(batch.rows)
                    .into_iter()
                    .for_each(|place| filler.push_node(place, &evaluator.document.tree, id, ledger));
                ledger.add_weight(0)
            };
            if expression.kind() != Type::Nodes {
                let text = evaluator.text(expression, focus);
                cells.place(batch.rows).into_iter().for_each(|place| filler.push_text(place, text.as_bytes(), ledger));
            } else {
                evaluator.first_or_each(expression, focus, batch.schema.columns[column].is_list, &mut push);
            }
        }
        if self.takes_members {
            evaluator.document.end(focus.node);
        }
        self.fill_own(&evaluator.document.tree, focus.node);
    }

    /// Fills all but the fields and the file's name.
    pub fn fill_own(&mut self, tree: &Tree, row: Id) {
        if self.takes_members {
            self.filler.fill_members(&mut self.batch.columns, self.batch.rows, tree, row, &mut self.ledger);
        } else {
            self.ledger.add_weight(self.filler.least_weight());
        }
        if self.row_name.is_some() {
            self.fill_text(self.row_name, &tree.names[tree.names[tree[row].name].local].text);
        } else if self.ledger.coverage != Coverage::Picked && self.latest_name != Some(keys::code(tree, row)) {
            self.compare_name(tree, row);
        }
    }

    fn compare_name(&mut self, tree: &Tree, row: Id) {
        let name = keys::source_of(tree, row);
        let first = self.first_name.get_or_insert_with(|| name.clone());
        if first.key().zip(name.key()).is_some_and(|((_, first), (_, name))| first.local() != name.local()) {
            [&*first, &name].into_iter().for_each(|name| self.ledger.omissions.add(Cause::RowName, name.spelled()));
        }
        self.latest_name = Some(keys::code(tree, row));
    }

    pub fn fill_text(&mut self, column: Option<usize>, text: &[u8]) {
        let Some(column) = column.filter(|_| !text.is_empty()) else { return };
        if let Some(place) = self.batch.columns[column].place(self.batch.rows) {
            self.filler.members[column].push_text(place, text, &mut self.ledger);
        }
    }

    /// Counts the row, or takes it back if `filled` has failed or it has a value that does not fit. It has this `number` in the
    /// source of this `name`.
    pub fn end_row(&mut self, filled: Result<()>, name: &str, number: u64) -> Result<()> {
        let misfit = self.ledger.misfit.take().map(|misfit| format!("row {number}, {misfit}"));
        let ended = filled.and(self.ledger.check()).and_then(|()| match (misfit, &mut self.misfits) {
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

    pub fn is_full(&self) -> bool {
        self.batch.rows >= BATCH_ROWS || self.ledger.weight >= self.most_weight
    }

    pub fn take(&mut self) -> Filled {
        let empty = Filled::empty(Arc::clone(&self.batch.schema));
        let mut batch = std::mem::replace(&mut self.batch, empty);
        batch.columns.iter_mut().for_each(|cells| cells.settle(batch.rows));
        self.ledger.weight = 0;
        batch
    }
}
