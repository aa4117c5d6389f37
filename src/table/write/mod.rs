//! Writes a table's batches as CSV, JSON lines or Parquet.

mod csv;
#[cfg(feature = "tables")]
mod encodings;
#[cfg(feature = "tables")]
mod footer;
mod lines;
#[cfg(feature = "tables")]
mod parquet;

use std::io::Write;

use super::filling::Filled;
use crate::api::Options;
use crate::base::error::Result;
use lines::LineWriter;

/// How [`Batches::write_to`](crate::Batches::write_to) writes a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableFormat {
    /// CSV with a header. A cell that a spreadsheet would run as a formula gets a leading `'`.
    Csv,
    /// The same, with every cell as it is.
    VerbatimCsv,
    /// A JSON object on a line for each row.
    JsonLines,
    /// Parquet. It needs the feature `tables`.
    #[cfg(feature = "tables")]
    Parquet,
}

pub enum TableWriter<W: Write + Send> {
    Lines(LineWriter<W>),
    #[cfg(feature = "tables")]
    Parquet(Box<parquet::ParquetWriter<W>>),
}

impl<W: Write + Send> TableWriter<W> {
    pub fn new(output: W, format: TableFormat, options: &Options) -> Self {
        let csv = match format {
            TableFormat::Csv => Some(lines::Csv { is_verbatim: false }),
            TableFormat::VerbatimCsv => Some(lines::Csv { is_verbatim: true }),
            TableFormat::JsonLines => None,
            #[cfg(feature = "tables")]
            TableFormat::Parquet => {
                return TableWriter::Parquet(Box::new(parquet::ParquetWriter::new(output, &options.reading.budget)));
            }
        };
        TableWriter::Lines(LineWriter::new(output, csv, options))
    }

    pub fn write(&mut self, batch: Filled) -> Result<()> {
        match self {
            TableWriter::Lines(writer) => writer.write(&batch),
            #[cfg(feature = "tables")]
            TableWriter::Parquet(writer) => writer.write(batch),
        }
    }

    pub fn finish(self) -> Result<W> {
        match self {
            TableWriter::Lines(writer) => writer.finish(),
            #[cfg(feature = "tables")]
            TableWriter::Parquet(writer) => writer.finish(),
        }
    }
}
