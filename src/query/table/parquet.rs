//! Writes batches as a Parquet file.

use std::io::{self, Write};

use parquet::arrow::ArrowWriter;
use parquet::basic::{Compression, ZstdLevel};
use parquet::errors::ParquetError;
use parquet::file::properties::WriterProperties;

use super::arrow;
use super::rows::Filled;
use super::schema::Schema;
use crate::base::error::{Error, Result};

/// A row group ends once the writer holds so many bytes of it.
const GROUP_BYTES: usize = 16 << 20;
/// Readers share a file between their threads by its row groups.
const GROUP_ROWS: usize = 256 << 10;

pub struct ParquetWriter<W: Write + Send>(ArrowWriter<W>);

fn failed(error: ParquetError) -> Error {
    match error {
        ParquetError::External(cause) => cause
            .downcast::<io::Error>()
            .map_or_else(|other| Error::invalid(other.to_string()), |error| (*error).into()),
        other => Error::invalid(format!("its rows do not fit Parquet's format: {other}")),
    }
}

impl<W: Write + Send + Default> ParquetWriter<W> {
    pub fn new(out: W, schema: &Schema) -> Result<Self> {
        let properties = WriterProperties::builder()
            .set_compression(Compression::ZSTD(ZstdLevel::default()))
            .set_max_row_group_row_count(Some(GROUP_ROWS))
            .set_created_by(format!("xmlsyl version {}", env!("CARGO_PKG_VERSION")));
        ArrowWriter::try_new(out, arrow::schema(schema), Some(properties.build())).map(ParquetWriter).map_err(failed)
    }

    pub fn write(&mut self, batch: Filled) -> Result<()> {
        self.0.write(&arrow::batch(batch)?).map_err(failed)?;
        if self.0.in_progress_size() >= GROUP_BYTES { self.0.flush().map_err(failed) } else { Ok(()) }
    }

    pub fn finish(mut self) -> Result<W> {
        // `into_inner` would turn an error from writing into text.
        self.0.finish().map_err(failed)?;
        Ok(std::mem::take(self.0.inner_mut()))
    }
}
