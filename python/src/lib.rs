//! The native part of the Python package. `xmlsyl/_native.pyi` gives its types.

mod archives;
mod control;
mod errors;
mod file;
mod memory;
mod options;
mod queries;
mod streams;
mod tables;
mod worker;
mod writer;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::archives::{Members, info, salvage};
    #[pymodule_export]
    use crate::options::{Loaded, Options, train};
    #[pymodule_export]
    use crate::queries::{Matches, Query};
    #[pymodule_export]
    use crate::streams::{Reader, compress, decompress};
    #[pymodule_export]
    use crate::tables::{Batch, Batches, Table};
    #[pymodule_export]
    use crate::writer::Writer;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn command(py: Python<'_>, words: Vec<OsString>) -> u8 {
        crate::memory::become_the_command();
        py.detach(|| xmlsyl::__private::main(words))
    }
}
