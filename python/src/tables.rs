//! Tables, whose batches go to Python by Arrow's C stream interface.

use std::path::PathBuf;

use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{RecordBatch, RecordBatchIterator};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use xmlsyl::__private::tables::{Announced, Asked, Finding, TablePass, TypedTable};
use xmlsyl::Part;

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

#[derive(FromPyObject)]
struct Request {
    fields: Vec<(String, String)>,
    xml_fields: Vec<(String, String)>,
    schema: Option<String>,
    nested: bool,
    infer: bool,
    filename: bool,
    nulls_misfits: bool,
}

#[pyclass(frozen)]
pub struct Table(TypedTable);

#[pymethods]
impl Table {
    /// `request` is the package's `Request`, whose types are named as the library names them in `types`.
    #[new]
    fn new(rows: &Query, request: Request, types: Vec<(String, String, bool)>) -> PyResult<Self> {
        let Request { fields, xml_fields, schema, nested, infer, filename, nulls_misfits } = request;
        let asked = Asked { fields, xml_fields, types, schema, nested, infer, filename, nulls_misfits };
        TypedTable::new(&rows.0, asked).map(Table).map_err(raise)
    }

    fn survey(
        &self,
        py: Python<'_>,
        file: Py<PyAny>,
        part: Option<&[u8]>,
        options: &Options,
    ) -> PyResult<(Vec<u8>, Vec<String>)> {
        let (table, control, part) =
            (self.0.clone(), Control::new(), part.map(Part::from_bytes).transpose().map_err(raise)?);
        let options = control.options(&options.0);
        worker::run(py, &control, false, move || table.survey(File::new(file, 0), part.as_ref(), &options))
    }

    fn merged(&self, surveys: Vec<Vec<u8>>) -> PyResult<(String, Option<String>)> {
        self.0.merged(&surveys).map_err(raise)
    }

    fn parts(&self, py: Python<'_>, file: Py<PyAny>, bytes: u64, options: &Options) -> PyResult<Option<Vec<Located>>> {
        let (table, control) = (self.0.clone(), Control::new());
        let options = control.options(&options.0);
        let parts = worker::run(py, &control, false, move || table.parts(File::new(file, 0), bytes, &options))?;
        let locate = |part: &Part| (part.to_bytes(), part.compressed().start, part.compressed().end);
        Ok(parts.map(|parts| parts.iter().map(locate).collect()))
    }

    fn read(
        &self,
        py: Python<'_>,
        file: Py<PyAny>,
        name: String,
        part: Option<&[u8]>,
        announced: Announced,
        options: &Options,
    ) -> PyResult<Batches> {
        let (table, control, part) =
            (self.0.clone(), Control::new(), part.map(Part::from_bytes).transpose().map_err(raise)?);
        let options = control.options(&options.0);
        let pass = worker::run(py, &control, part.is_none(), move || {
            table.read(File::new(file, 0), &name, part.as_ref(), announced, &options)
        })?;
        Ok(Batches(Lent::new(pass, control)))
    }

    fn finder(&self, options: &Options) -> PyResult<Finder> {
        let control = Control::new();
        Ok(Finder(Lent::new(self.0.finding(&control.options(&options.0)).map_err(raise)?, control)))
    }

    fn empty(&self, options: &Options) -> PyResult<Option<Batch>> {
        Ok(self.0.empty(&options.0).map_err(raise)?.map(Batch))
    }
}

#[pyclass(frozen)]
pub struct Finder(Lent<Finding>);

#[pymethods]
impl Finder {
    fn wants_more(&self, py: Python<'_>) -> PyResult<bool> {
        self.0.run(py, |finding| Ok(finding.wants_more()))
    }

    fn look_at(&self, py: Python<'_>, file: Py<PyAny>, path: Option<PathBuf>) -> PyResult<()> {
        self.0.run(py, |finding| finding.look_at(File::new(file, 0), path))
    }

    fn finish(&self, py: Python<'_>) -> PyResult<(String, Vec<String>, Announced)> {
        self.0.run(py, Finding::finish)
    }
}

#[pyclass(frozen)]
pub struct Batches(Lent<TablePass<File>>);

#[pymethods]
impl Batches {
    /// The next batch, or none at the end; and all warnings about the input so far.
    fn next(&self, py: Python<'_>) -> PyResult<(Option<Batch>, Vec<String>)> {
        self.0.run(py, |pass| Ok((pass.next_batch()?.map(Batch), pass.warnings().to_vec())))
    }

    fn misfits(&self, py: Python<'_>) -> PyResult<Option<String>> {
        self.0.run(py, |pass| Ok(pass.misfits()))
    }

    fn remarks(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.0.run(py, |pass| Ok(pass.remarks()))
    }
}
