//! Picks each column's encoding in Parquet, by trials on the first rows.

use arrow_array::RecordBatch;
use parquet::arrow::ArrowWriter;
use parquet::basic::{Compression, Encoding, Type, ZstdLevel};
use parquet::errors::Result;
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::properties::{EnabledStatistics, WriterProperties, WriterPropertiesBuilder};

/// With more columns the trials would take long, and each column has few values to judge by.
const MOST_TRIED_COLUMNS: usize = 1000;
/// A dictionary gains as a row group fills, and is the quickest to read. Another encoding must take less than this percent of it.
const DICTIONARY_PERCENT: i64 = 90;

pub fn usual(zstd_level: i32) -> Result<WriterPropertiesBuilder> {
    Ok(WriterProperties::builder().set_compression(Compression::ZSTD(ZstdLevel::try_new(zstd_level)?)))
}

fn trial(sample: &RecordBatch, properties: WriterPropertiesBuilder) -> Result<Vec<ColumnChunkMetaData>> {
    let properties = properties.set_statistics_enabled(EnabledStatistics::None).build();
    let mut writer = ArrowWriter::try_new(std::io::sink(), sample.schema(), Some(properties))?;
    writer.write(sample)?;
    Ok(writer.close()?.row_groups().first().map_or_else(Vec::new, |group| group.columns().to_vec()))
}

/// Older readers know deltas only outside lists and structs, and Spark knows no `BYTE_STREAM_SPLIT`.
fn may_have_deltas(column: &ColumnChunkMetaData) -> bool {
    column.column_path().parts().len() == 1 && matches!(column.column_type(), Type::INT32 | Type::INT64)
}

/// `properties` with an encoding for each of the `columns` that a dictionary does not suit.
pub fn choose(
    mut properties: WriterPropertiesBuilder,
    sample: &RecordBatch,
    columns: usize,
) -> Result<WriterPropertiesBuilder> {
    if columns > MOST_TRIED_COLUMNS {
        return Ok(properties);
    }
    let with_dictionaries = trial(sample, usual(1)?)?;
    let plain = trial(sample, usual(1)?.set_dictionary_enabled(false))?;
    for (dictionary, plain) in with_dictionaries.iter().zip(&plain) {
        let (path, mut best) = (plain.column_path(), (plain.compressed_size(), Encoding::PLAIN));
        if may_have_deltas(plain) {
            let alone = sample.project(&[sample.schema().index_of(&path.parts()[0])?])?;
            let deltas = usual(1)?.set_dictionary_enabled(false).set_encoding(Encoding::DELTA_BINARY_PACKED);
            let size = trial(&alone, deltas)?.first().map_or(i64::MAX, ColumnChunkMetaData::compressed_size);
            best = if size < best.0 { (size, Encoding::DELTA_BINARY_PACKED) } else { best };
        }
        if best.0 * 100 < dictionary.compressed_size() * DICTIONARY_PERCENT {
            properties =
                properties.set_column_dictionary_enabled(path.clone(), false).set_column_encoding(path.clone(), best.1);
        }
    }
    Ok(properties)
}
