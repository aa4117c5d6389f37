//! The native part of the Python package. `xmlsyl/_native.pyi` gives its types.

mod errors;
mod file;
mod options;
mod queries;
mod streams;
mod tables;
mod worker;

/// The command needs it, to leave no unfinished file when memory runs out.
#[global_allocator]
static ALLOCATOR: xmlsyl::__Allocator = xmlsyl::__Allocator;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::options::{Loaded, Options, train};
    #[pymodule_export]
    use crate::queries::{Matches, Query};
    #[pymodule_export]
    use crate::streams::{Reader, Writer, compress, decompress};
    #[pymodule_export]
    use crate::tables::{Batches, Table};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn command(py: Python<'_>, words: Vec<OsString>) -> u8 {
        py.detach(|| xmlsyl::__main(words))
    }
}
