//! The library's errors as Python's.

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

pyo3::import_exception!(xmlsyl, XmlsylError);

pub fn raise(error: impl Into<xmlsyl::Error>) -> PyErr {
    match error.into() {
        xmlsyl::Error::Io(error) if error.get_ref().is_some_and(|cause| cause.is::<PyErr>()) => error.into(),
        xmlsyl::Error::Io(error) if error.kind() == std::io::ErrorKind::OutOfMemory => {
            PyMemoryError::new_err(error.to_string())
        }
        error => XmlsylError::new_err(error.to_string()),
    }
}

/// The usual conversions panic where memory runs out.
pub fn bytes<'py>(py: Python<'py>, bytes: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, bytes.len(), |room| {
        room.copy_from_slice(bytes);
        Ok(())
    })
}

pub fn strings<'py>(py: Python<'py>, texts: &[String]) -> PyResult<Vec<Bound<'py, PyString>>> {
    texts.iter().map(|text| PyString::from_bytes(py, text.as_bytes())).collect()
}
