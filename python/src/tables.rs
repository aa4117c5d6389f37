//! Tables, whose batches go to Python by Arrow's C stream interface.

use std::io::Seek;
use std::path::PathBuf;

use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{RecordBatch, RecordBatchIterator};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use xmlsyl::{Part, Schema, TableSource};

use crate::control::Control;
use crate::errors::raise;
use crate::file::File;
use crate::options::Options;
use crate::queries::Query;
use crate::worker::{self, Lent};

/// A part's bytes, and where it starts and ends in the file.
type Located = (Vec<u8>, u64, u64);

#[pyclass(frozen)]
pub struct Batch(RecordBatch);

#[pymethods]
impl Batch {
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_stream__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyCapsule>> {
        drop(requested_schema);
        let stream =
            FFI_ArrowArrayStream::new(Box::new(RecordBatchIterator::new([Ok(self.0.clone())], self.0.schema())));
        PyCapsule::new_with_value(py, stream, c"arrow_array_stream")
    }
}

/// The package's `Request`.
#[derive(FromPyObject)]
struct Request {
    fields: Vec<(String, String)>,
    xml_fields: Vec<(String, String)>,
    type_names: Vec<(String, String)>,
    schema: Option<String>,
    nested: bool,
    infer: bool,
    row_name: bool,
    filename: bool,
    nulls_misfits: bool,
}

impl Request {
    fn table(self, rows: &Query) -> xmlsyl::Result<xmlsyl::Table> {
        let table = xmlsyl::Table::new(rows.0.clone())?;
        let table = match self.schema {
            Some(json) => table.schema(Schema::from_json(json)?)?,
            None => self.fields.iter().try_fold(table, |table, (name, xpath)| table.field(name, xpath))?,
        };
        let table = self.xml_fields.iter().try_fold(table, |table, (name, xpath)| table.xml_field(name, xpath))?;
        let table = self.type_names.iter().try_fold(table, |table, (column, name)| table.column_type(column, name))?;
        let table = table.nested(self.nested).infer(self.infer).null_bad_values(self.nulls_misfits);
        Ok(table.row_name(self.row_name).filename(self.filename))
    }
}

/// The package's `TableInput`.
#[derive(FromPyObject)]
struct Input {
    file: Py<PyAny>,
    shown_name: String,
    path: Option<PathBuf>,
    part: Option<Vec<u8>>,
    is_repeatable: bool,
}

fn sources(inputs: Vec<Input>) -> PyResult<Vec<TableSource<File>>> {
    let source = |input: Input| {
        let mut file = File::new(input.file, 0);
        let source = match input.is_repeatable {
            true => TableSource::reopening(input.shown_name, move || file.rewind().map(|()| file.clone())),
            false => TableSource::new(input.shown_name, file),
        };
        let source = input.path.into_iter().fold(source, TableSource::input_path);
        let part = input.part.as_deref().map(Part::from_bytes).transpose().map_err(raise)?;
        Ok(part.iter().fold(source, TableSource::part))
    };
    inputs.into_iter().map(source).collect()
}

#[pyclass(frozen)]
pub struct Table(xmlsyl::Table);

#[pymethods]
impl Table {
    #[new]
    fn new(rows: &Query, request: Request) -> PyResult<Self> {
        request.table(rows).map(Table).map_err(raise)
    }

    /// The shapes and types in these `inputs`, as bytes for `schema`.
    fn survey(&self, py: Python<'_>, inputs: Vec<Input>, options: &Options) -> PyResult<Vec<u8>> {
        let (table, sources, control) = (self.0.clone(), sources(inputs)?, Control::new());
        let options = control.options(&options.0);
        worker::run(py, &control, false, move || Ok(table.survey(sources, &options)?.to_bytes()))
    }

    /// The columns of these `inputs` and `surveys` as JSON, the warnings about the inputs, and those about the columns.
    fn schema(
        &self,
        py: Python<'_>,
        inputs: Vec<Input>,
        surveys: Vec<Vec<u8>>,
        options: &Options,
    ) -> PyResult<(String, Vec<String>, Vec<String>)> {
        let (table, sources, control) = (self.0.clone(), sources(inputs)?, Control::new());
        let options = control.options(&options.0);
        worker::run(py, &control, false, move || {
            let mut survey = table.survey(sources, &options)?;
            surveys.iter().try_for_each(|later| survey.merge(later))?;
            let schema = survey.schema()?;
            Ok((schema.to_json(), survey.warnings().to_vec(), schema.warnings().to_vec()))
        })
    }

    fn parts(&self, py: Python<'_>, file: Py<PyAny>, bytes: u64, options: &Options) -> PyResult<Option<Vec<Located>>> {
        let (table, control) = (self.0.clone(), Control::new());
        let options = control.options(&options.0);
        let parts = worker::run(py, &control, false, move || table.parts(File::new(file, 0), bytes, &options))?;
        let locate = |part: &Part| (part.to_bytes(), part.compressed().start, part.compressed().end);
        Ok(parts.map(|parts| parts.iter().map(locate).collect()))
    }

    fn read(&self, inputs: Vec<Input>, options: &Options) -> PyResult<Batches> {
        let control = Control::new();
        Ok(Batches(Lent::new(self.0.read_all(sources(inputs)?, &control.options(&options.0)), control)))
    }
}

#[pyclass(frozen)]
pub struct Batches(Lent<xmlsyl::Batches<File>>);

#[pymethods]
impl Batches {
    /// The next batch, or none at the end.
    fn next(&self, py: Python<'_>) -> PyResult<Option<Batch>> {
        self.0.run(py, |batches| batches.next().map(|batch| batch?.into_arrow().map(Batch)).transpose())
    }

    fn take_warnings(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.0.run(py, |batches| Ok(batches.take_warnings()))
    }
}
