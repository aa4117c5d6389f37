//! Tables, as the buffers of Arrow's string and list arrays.

use pyo3::prelude::*;
use xmlsyl::Part;

use crate::errors::raise;
use crate::file::File;
use crate::options::Options;
use crate::queries::Query;
use crate::worker::{self, Lent};

#[derive(IntoPyObject)]
struct Column {
    name: String,
    xpath: String,
    text: Vec<u8>,
    /// Where each string starts in the text, and where the last ends.
    offsets: Vec<u8>,
    /// Of a list: where each row starts among the strings.
    rows: Option<Vec<u8>>,
    /// Otherwise a row is a string, and this has a bit for each that is not null.
    validity: Option<Vec<u8>>,
}

fn push_offset(offsets: &mut Vec<u8>, offset: usize) -> std::io::Result<()> {
    let offset = i32::try_from(offset).map_err(|_| std::io::Error::other("a row has over 2 GiB in one field"))?;
    offsets.extend_from_slice(&offset.to_ne_bytes());
    Ok(())
}

impl Column {
    fn new(column: &xmlsyl::Column, row_count: usize) -> xmlsyl::Result<Self> {
        let (mut text, mut offsets, mut rows) = (Vec::new(), vec![0; 4], vec![0; 4]);
        let (mut validity, mut strings) = (vec![0; row_count.div_ceil(8)], 0);
        for row in 0..row_count {
            let values = column.values(row);
            let count = values.len();
            for value in values {
                text.extend_from_slice(value.as_bytes());
                push_offset(&mut offsets, text.len())?;
            }
            if column.is_list() {
                strings += count;
                push_offset(&mut rows, strings)?;
            } else if count == 0 {
                push_offset(&mut offsets, text.len())?;
            } else {
                validity[row / 8] |= 1 << (row % 8);
            }
        }
        let (rows, validity) = if column.is_list() { (Some(rows), None) } else { (None, Some(validity)) };
        Ok(Column { name: column.name().into(), xpath: column.xpath().into(), text, offsets, rows, validity })
    }
}

/// A part's bytes, and where it starts and ends in the file.
type Located = (Vec<u8>, u64, u64);

#[pyclass(frozen)]
pub struct Table(xmlsyl::Table);

#[pymethods]
impl Table {
    #[new]
    fn new(rows: &Query, fields: Vec<(String, String)>) -> PyResult<Self> {
        let add = |table| fields.iter().try_fold(table, |table: xmlsyl::Table, (name, xpath)| table.field(name, xpath));
        xmlsyl::Table::new(rows.0.clone()).and_then(add).map(Table).map_err(raise)
    }

    fn parts(&self, py: Python<'_>, file: Py<PyAny>, bytes: u64, options: &Options) -> PyResult<Option<Vec<Located>>> {
        let (table, options) = (self.0.clone(), options.0.clone());
        let parts = worker::run(py, false, move || table.parts(File::new(file, 0), bytes, &options))?;
        let locate = |part: &Part| (part.to_bytes(), part.compressed().start, part.compressed().end);
        Ok(parts.map(|parts| parts.iter().map(locate).collect()))
    }

    fn read(&self, py: Python<'_>, file: Py<PyAny>, part: Option<&[u8]>, options: &Options) -> PyResult<Batches> {
        let (table, file, options) = (self.0.clone(), File::new(file, 0), options.0.clone());
        let batches = match part.map(Part::from_bytes).transpose().map_err(raise)? {
            Some(part) => worker::run(py, false, move || table.read_part(file, &part, &options))?,
            None => table.read(file, &options),
        };
        Ok(Batches(Lent::new(batches)))
    }
}

/// A number of rows, and their columns.
type Batch = (usize, Vec<Column>);

#[pyclass(frozen)]
pub struct Batches(Lent<xmlsyl::Batches<File>>);

#[pymethods]
impl Batches {
    /// The next batch, or none at the end; and all warnings so far.
    fn next(&self, py: Python<'_>) -> PyResult<(Option<Batch>, Vec<String>)> {
        self.0.run(py, |batches| {
            let convert = |batch: xmlsyl::Batch| {
                let columns = batch.columns().iter().map(|column| Column::new(column, batch.rows()));
                xmlsyl::Result::Ok((batch.rows(), columns.collect::<xmlsyl::Result<_>>()?))
            };
            Ok((batches.next().transpose()?.map(convert).transpose()?, batches.warnings().to_vec()))
        })
    }
}
