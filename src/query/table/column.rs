//! A batch of rows as a program sees it: columns of strings.

use super::cells::Cells;
use super::rows::Filled;

/// The values of one field in a [`Batch`]. They lie in one string.
#[derive(Clone, Debug)]
pub struct Column {
    name: String,
    xpath: String,
    cells: Cells,
}

impl Column {
    /// The field's name, without any `[]`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The field's expression. For a table that was given no fields, it says what was found.
    pub fn xpath(&self) -> &str {
        &self.xpath
    }

    /// Whether a row has all the matches of the field, and not only the first.
    pub fn is_list(&self) -> bool {
        matches!(self.cells, Cells::Lists { .. })
    }

    /// The values of `row`. Unless it is a list, there is one, or none where it is missing.
    #[inline]
    pub fn values(&self, row: usize) -> impl ExactSizeIterator<Item = &str> {
        let (texts, places) = match &self.cells {
            Cells::Lists { offsets, items } => {
                let bounds = offsets.get(row..).and_then(<[u32]>::first_chunk);
                (&**items, bounds.map_or(0..0, |&[first, end]| first as usize..end as usize))
            }
            texts @ Cells::Texts { valid, .. } if valid.get(row) == Some(&true) => (texts, row..row + 1),
            other => (other, 0..0),
        };
        places.map(|place| texts.text(place).unwrap_or_default())
    }
}

/// Some rows of a [`Table`](crate::Table).
#[derive(Clone, Debug)]
pub struct Batch {
    rows: usize,
    columns: Vec<Column>,
}

impl Batch {
    pub(super) fn of(Filled { schema, rows, columns }: Filled) -> Self {
        let columns = schema.columns.iter().zip(columns);
        Batch {
            rows,
            columns: columns
                .map(|(member, cells)| Column { name: member.name.clone(), xpath: member.xpath(), cells })
                .collect(),
        }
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
