//! Holds the first rows of a table that was given no columns, until a survey of them has found those.

use super::filler::CELL_WEIGHT;
use super::request::Table;
use super::schema::{MOST_COLUMNS, ROWS_LOOKED_AT};
use super::survey::Survey;
use crate::api::Options;
use crate::base::error::Result;
use crate::events::names::Names;
use crate::events::tree::{Id, Tree};

/// Where a row has come from.
pub struct Place {
    pub source_name: String,
    pub number: u64,
    pub filename: Vec<u8>,
}

pub struct FirstRows {
    pub survey: Survey,
    /// Each row is a child of its top node.
    pub held: Tree,
    pub places: Vec<Place>,
    most_held: usize,
}

impl FirstRows {
    pub fn new(table: &Table, options: &Options) -> Self {
        let budget = &options.reading.budget;
        FirstRows {
            survey: Survey::new(table, options),
            held: Tree::new(Names::new(), budget),
            places: Vec::new(),
            // They are held twice while they become a batch.
            most_held: usize::try_from(budget.limit() / 8).unwrap_or(usize::MAX).min(1 << 30),
        }
    }

    /// Takes a `row` that has ended, and says whether that is enough. Rows that are very large settle the columns sooner.
    pub fn add(&mut self, tree: &Tree, row: Id, place: Place) -> Result<bool> {
        self.survey.add_row(tree, row)?;
        self.held.adopt(tree, row);
        self.places.push(place);
        self.held.check_memory(0)?;
        let cells = CELL_WEIGHT * self.places.len() * self.survey.width().min(MOST_COLUMNS);
        Ok(self.places.len() >= ROWS_LOOKED_AT || self.held.memory().max(cells) > self.most_held)
    }
}
