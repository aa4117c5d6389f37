//! The library's errors as Python's.

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use xmlsyl::Remedy;

pyo3::import_exception!(xmlsyl, XmlsylError);

/// The package's name for a setting.
pub fn argument(remedy: &Remedy) -> Option<String> {
    Some(match remedy {
        Remedy::MemoryLimit => "memory_limit=".into(),
        Remedy::Dictionary => "dictionary=".into(),
        Remedy::Base => "patch_from=".into(),
        Remedy::Dtd => "dtd=PATH".into(),
        Remedy::IgnoreDtd => "dtd=False".into(),
        Remedy::Namespace(prefix) => format!("namespaces={{'{prefix}': URI}}"),
        Remedy::Field => "fields=".into(),
        Remedy::XmlField => "xml_fields=".into(),
        Remedy::Nested => "nested=True".into(),
        Remedy::RowName => "row_name=True".into(),
        Remedy::TextType(column) => format!("types={{'{column}': str}}"),
        _ => return None,
    })
}

pub fn raise(error: impl Into<xmlsyl::Error>) -> PyErr {
    match error.into() {
        xmlsyl::Error::Io(error) if error.get_ref().is_some_and(|cause| cause.is::<PyErr>()) => error.into(),
        xmlsyl::Error::Io(error) if error.kind() == std::io::ErrorKind::OutOfMemory => {
            PyMemoryError::new_err(error.to_string())
        }
        error => XmlsylError::new_err(error.with_advice(argument)),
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
