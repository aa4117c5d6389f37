//! Batches as Arrow's.

use std::sync::Arc;

use arrow_array::{ArrayRef, RecordBatch, RecordBatchOptions, make_array};
use arrow_buffer::{BooleanBuffer, Buffer, NullBuffer};
use arrow_data::ArrayData;
use arrow_schema::{ArrowError, DataType, Field, Fields, SchemaRef, TimeUnit};

use super::batch::Batch;
use super::cells::Cells;
use super::filling::Filled;
use super::scalar::{Scalar, Unit};
use super::schema::{Member, Schema, Shape};
use crate::base::error::{Error, Result};

fn scalar_type(scalar: Scalar) -> DataType {
    use DataType::*;
    let unit = |unit: Unit| {
        [TimeUnit::Second, TimeUnit::Millisecond, TimeUnit::Microsecond, TimeUnit::Nanosecond][unit as usize / 3]
    };
    match scalar {
        Scalar::Text => Utf8,
        Scalar::Boolean => Boolean,
        Scalar::Integer { bits, is_signed } => {
            (if is_signed { [Int8, Int16, Int32, Int64] } else { [UInt8, UInt16, UInt32, UInt64] })
                [bits.ilog2() as usize - 3]
                .clone()
        }
        Scalar::Float { bits: 32 } => Float32,
        Scalar::Float { .. } => Float64,
        Scalar::Decimal { digits, places } => Decimal128(digits, places),
        Scalar::Date => Date32,
        Scalar::Time(own) if own < Unit::Microseconds => Time32(unit(own)),
        Scalar::Time(own) => Time64(unit(own)),
        Scalar::Timestamp { unit: own, is_utc } => Timestamp(unit(own), is_utc.then(|| "UTC".into())),
        Scalar::Duration(own) => Duration(unit(own)),
    }
}

fn fields(members: &[Member]) -> Fields {
    let field = |member: &Member| {
        let item = match &member.shape {
            &Shape::Value(scalar) => scalar_type(scalar),
            Shape::Xml => DataType::Utf8,
            Shape::Struct(members) => DataType::Struct(fields(members)),
        };
        Field::new(&member.name, if member.is_list { DataType::new_list(item, true) } else { item }, true)
    };
    members.iter().map(field).collect()
}

impl Schema {
    /// Its columns as Arrow's. It needs the feature `tables`.
    pub fn to_arrow(&self) -> SchemaRef {
        Arc::new(arrow_schema::Schema::new(fields(&self.columns)))
    }
}

impl Batch {
    /// Its rows as Arrow's, with no copy of their text. It needs the feature `tables`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if Arrow refuses them.
    pub fn into_arrow(self) -> Result<RecordBatch> {
        let rows = self.rows();
        batch(Filled {
            schema: self.schema,
            rows,
            columns: self.columns.into_iter().map(|column| column.cells).collect(),
        })
    }
}

fn narrowed(words: Vec<i64>, of: &DataType) -> Buffer {
    match (of, of.primitive_width()) {
        (DataType::Boolean, _) => BooleanBuffer::collect_bool(words.len(), |index| words[index] != 0).into_inner(),
        (DataType::Float32, _) => words.into_iter().map(|bits| f64::from_bits(bits as u64) as f32).collect(),
        (_, Some(1)) => words.into_iter().map(|word| word as i8).collect(),
        (_, Some(2)) => words.into_iter().map(|word| word as i16).collect(),
        (_, Some(4)) => words.into_iter().map(|word| word as i32).collect(),
        _ => Buffer::from_vec(words),
    }
}

fn array(cells: Cells, of: &DataType) -> std::result::Result<ArrayData, ArrowError> {
    let data = ArrayData::builder(of.clone()).len(cells.len());
    let nulls = |valid: Vec<bool>| valid.contains(&false).then(|| NullBuffer::from(valid));
    match (cells, of) {
        (Cells::Texts { valid, bytes, offsets }, _) => {
            data.nulls(nulls(valid)).buffers(vec![Buffer::from_vec(offsets), Buffer::from_vec(bytes)])
        }
        (Cells::Words { valid, words }, _) => data.nulls(nulls(valid)).add_buffer(narrowed(words, of)),
        (Cells::Decimals { valid, numbers }, _) => data.nulls(nulls(valid)).add_buffer(Buffer::from_vec(numbers)),
        (Cells::Lists { offsets, items }, DataType::List(item)) => {
            data.add_buffer(Buffer::from_vec(offsets)).add_child_data(array(*items, item.data_type())?)
        }
        (Cells::Structs { valid, members }, DataType::Struct(fields)) => {
            data.nulls(nulls(valid)).child_data(arrays(members, fields)?)
        }
        _ => data,
    }
    .build()
}

fn arrays(columns: Vec<Cells>, fields: &Fields) -> std::result::Result<Vec<ArrayData>, ArrowError> {
    columns.into_iter().zip(fields).map(|(cells, field)| array(cells, field.data_type())).collect()
}

pub fn batch(filled: Filled) -> Result<RecordBatch> {
    let (schema, options) = (filled.schema.to_arrow(), RecordBatchOptions::new().with_row_count(Some(filled.rows)));
    let columns = arrays(filled.columns, schema.fields())
        .map(|arrays| arrays.into_iter().map(make_array).collect::<Vec<ArrayRef>>());
    let batch = columns.and_then(|columns| RecordBatch::try_new_with_options(schema, columns, &options));
    batch.map_err(|error| Error::invalid(format!("its rows do not fit Arrow's format: {error}")))
}
