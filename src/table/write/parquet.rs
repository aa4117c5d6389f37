//! Writes batches as a Parquet file.

use std::io::{self, Write};
use std::sync::Arc;

use arrow_array::RecordBatch;
use parquet::arrow::ArrowWriter;
use parquet::errors::ParquetError;

use super::encodings;
use super::footer::FooterMender;
use crate::base::error::{Error, Result};
use crate::table::arrow;
use crate::table::cells::Cells;
use crate::table::filling::Filled;
use crate::table::scalar::{Scalar, Unit};
use crate::table::schema::{Member, Shape};
use crate::work::memory::{Budget, Lease};

/// A row group ends once it has this many bytes, or the writer holds an eighth of the memory limit for it.
const GROUP_BYTES: usize = 16 << 20;
/// Readers share a file between their threads by its row groups.
const GROUP_ROWS: usize = 256 << 10;
/// Spark's default.
const ZSTD_LEVEL: i32 = 3;
/// The writer takes these bytes for each column as soon as a row group starts, and keeps the second number for the footer.
const COLUMN_MEMORY: u64 = 72 << 10;
const CHUNK_MEMORY: u64 = 1 << 10;
/// A column's path, with all the names that it lies in, is held this often beside the footer's copy for each row group.
const PATH_COPIES: u64 = 4;

pub struct ParquetWriter<W: Write + Send> {
    /// It waits for the first batch, which brings the schema.
    output: Option<W>,
    writer: Option<ArrowWriter<FooterMender<W>>>,
    lease: Lease,
    columns: u64,
    path_bytes: u64,
}

fn failed(error: ParquetError) -> Error {
    match error {
        ParquetError::External(cause) => cause
            .downcast::<io::Error>()
            .map_or_else(|other| Error::invalid(other.to_string()), |error| (*error).into()),
        other => Error::invalid(format!("its rows do not fit Parquet's format: {other}")),
    }
}

/// The bytes of the paths of all the columns in `member`.
fn path_bytes(member: &Member) -> u64 {
    let inner = if let Shape::Struct(members) = &member.shape { members.iter().map(path_bytes).sum() } else { 0 };
    inner + ((member.name.len() + size_of::<String>()) * member.leaves()) as u64
}

/// Parquet has no seconds, and readers would take them for plain numbers.
fn to_milliseconds(shape: &mut Shape, cells: &mut Cells) {
    match (shape, cells) {
        (shape, Cells::Lists { items, .. }) => to_milliseconds(shape, items),
        (Shape::Struct(members), Cells::Structs { members: cells, .. }) => {
            members.iter_mut().zip(cells).for_each(|(member, cells)| to_milliseconds(&mut member.shape, cells))
        }
        (
            Shape::Value(Scalar::Time(unit @ Unit::Seconds) | Scalar::Timestamp { unit: unit @ Unit::Seconds, .. }),
            Cells::Words { words, .. },
        ) => {
            *unit = Unit::Milliseconds;
            words.iter_mut().for_each(|word| *word *= 1000);
        }
        _ => {}
    }
}

impl<W: Write + Send> ParquetWriter<W> {
    pub fn new(output: W, budget: &Budget) -> Self {
        ParquetWriter {
            output: Some(output),
            writer: None,
            lease: budget.lease("writing Parquet"),
            columns: 0,
            path_bytes: 0,
        }
    }

    fn lease_for(&mut self, row_groups: usize, buffers: usize) -> Result<()> {
        let footer = row_groups as u64 * (self.columns * CHUNK_MEMORY + self.path_bytes);
        self.lease.resize(self.columns * COLUMN_MEMORY + PATH_COPIES * self.path_bytes + footer + 2 * buffers as u64)
    }

    fn start(&self, output: W, first: &RecordBatch) -> parquet::errors::Result<ArrowWriter<FooterMender<W>>> {
        let properties = encodings::usual(ZSTD_LEVEL)?
            .set_max_row_group_row_count(Some(GROUP_ROWS))
            .set_created_by(format!("xmlsyl version {}", env!("CARGO_PKG_VERSION")));
        let properties = encodings::choose(properties, first, self.columns as usize)?.build();
        ArrowWriter::try_new(FooterMender::new(output, self.columns as usize), first.schema(), Some(properties))
    }

    pub fn write(&mut self, mut batch: Filled) -> Result<()> {
        // No reader opens a file with no column.
        batch.ensure_a_column();
        let members = &mut Arc::make_mut(&mut batch.schema).columns;
        members
            .iter_mut()
            .zip(&mut batch.columns)
            .for_each(|(member, cells)| to_milliseconds(&mut member.shape, cells));
        if self.writer.is_none() {
            self.columns = members.iter().map(Member::leaves).sum::<usize>() as u64;
            self.path_bytes = members.iter().map(path_bytes).sum();
            self.lease_for(1, 0)?;
        }
        let batch = arrow::batch(batch)?;
        if let Some(output) = self.output.take() {
            self.writer = Some(self.start(output, &batch).map_err(failed)?);
        }
        let Some(writer) = &mut self.writer else { return Ok(()) };
        writer.write(&batch).map_err(failed)?;
        // What the columns take from the start is leased already.
        let buffers =
            writer.memory_size().saturating_sub((self.columns * COLUMN_MEMORY) as usize).max(writer.in_progress_size());
        if writer.in_progress_size() >= GROUP_BYTES || buffers as u64 >= self.lease.budget().limit() / 16 {
            writer.flush().map_err(failed)?;
        }
        let row_groups = writer.flushed_row_groups().len() + 1;
        self.lease_for(row_groups, buffers)
    }

    pub fn finish(self) -> Result<W> {
        let mut writer = self.writer.ok_or_else(|| Error::invalid("the table has no columns"))?;
        // `into_inner` would turn an error from writing into text.
        writer.finish().map_err(failed)?;
        Ok(writer.inner_mut().finish()?)
    }
}
