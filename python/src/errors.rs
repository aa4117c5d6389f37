//! The library's errors as Python's.

use pyo3::prelude::*;

pyo3::import_exception!(xmlsyl, XmlsylError);

pub fn raise(error: impl Into<xmlsyl::Error>) -> PyErr {
    match error.into() {
        xmlsyl::Error::Io(error) if error.get_ref().is_some_and(|cause| cause.is::<PyErr>()) => error.into(),
        error => XmlsylError::new_err(error.to_string()),
    }
}
