//! A batch of rows as a program sees it.

use std::sync::{Arc, OnceLock};

use super::cells::Cells;
use super::filling::Filled;
use super::printing::as_texts;
use super::schema::{Member, Schema};

/// The values of one field in a [`Batch`], as text. They lie in one string.
#[derive(Clone, Debug)]
pub struct Column {
    schema: Arc<Schema>,
    index: usize,
    xpath: OnceLock<String>,
    pub(super) cells: Cells,
    /// The text of values that are typed or nested, once it has been asked for.
    printed: OnceLock<Cells>,
}

impl Column {
    fn member(&self) -> &Member {
        &self.schema.columns[self.index]
    }

    /// The field's name, without any `[]`.
    pub fn name(&self) -> &str {
        &self.member().name
    }

    /// The field's expression. For a table that was given no fields, it says what was found.
    pub fn xpath(&self) -> &str {
        self.xpath.get_or_init(|| self.member().xpath())
    }

    /// Whether a row has all the matches of the field, and not only the first.
    pub fn is_list(&self) -> bool {
        matches!(self.cells, Cells::Lists { .. })
    }

    /// The values of `row`. Unless it is a list, there is one, or none where it is missing. A typed value is given as CSV has
    /// it, and a struct as JSON.
    #[inline]
    pub fn values(&self, row: usize) -> impl ExactSizeIterator<Item = &str> {
        let (items, places) = match &self.cells {
            Cells::Lists { offsets, items } => {
                let bounds = offsets.get(row..).and_then(<[u32]>::first_chunk);
                (&**items, Some(bounds.map_or(0..0, |&[first, end]| first as usize..end as usize)))
            }
            other => (other, None),
        };
        let texts = match items {
            Cells::Texts { .. } => items,
            _ => self.printed.get_or_init(|| as_texts(items, &self.member().shape)),
        };
        let places = places.unwrap_or_else(|| if texts.is_valid(row) { row..row + 1 } else { 0..0 });
        places.map(|place| texts.text(place).unwrap_or_default())
    }
}

/// Some rows of a [`Table`](crate::Table).
#[derive(Clone, Debug)]
pub struct Batch {
    pub(super) schema: Arc<Schema>,
    rows: usize,
    pub(super) columns: Vec<Column>,
}

impl Batch {
    pub(super) fn of(Filled { schema, rows, columns }: Filled) -> Self {
        let column = |(index, cells)| Column {
            schema: Arc::clone(&schema),
            index,
            xpath: OnceLock::new(),
            cells,
            printed: OnceLock::new(),
        };
        Batch { rows, columns: columns.into_iter().enumerate().map(column).collect(), schema }
    }

    /// How many rows it has.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// One for each field. All the batches of a reading have the same.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }
}
