//! A Python file object as a Rust reader or writer.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::Arc;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::worker::in_python;

#[derive(Clone)]
pub struct File {
    object: Arc<Py<PyAny>>,
    /// Where the compressed data starts in it.
    origin: u64,
}

impl File {
    pub fn new(object: Py<PyAny>, origin: u64) -> Self {
        File { object: Arc::new(object), origin }
    }
}

impl Read for File {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (object, wanted) = (Arc::clone(&self.object), buffer.len());
        let bytes = in_python(move |py| {
            let bytes: PyBackedBytes = object.bind(py).call_method1("read", (wanted,))?.extract()?;
            if bytes.len() > wanted {
                return Err(PyOSError::new_err(format!("read({wanted}) gave {} bytes", bytes.len())));
            }
            Ok(bytes)
        })?;
        buffer[..bytes.len()].copy_from_slice(&bytes);
        Ok(bytes.len())
    }
}

impl Write for File {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (object, piece) = (Arc::clone(&self.object), bytes[..bytes.len().min(4 << 20)].to_vec());
        in_python(move |py| {
            let count = object.bind(py).call_method1("write", (crate::errors::bytes(py, &piece)?,))?;
            Ok(count.extract().unwrap_or(piece.len()).min(piece.len()))
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for File {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let (object, origin) = (Arc::clone(&self.object), self.origin);
        let position = in_python(move |py| {
            let file = object.bind(py);
            let tell = || file.call_method0("tell")?.extract::<u64>();
            let position = match to {
                SeekFrom::Start(position) => origin.checked_add(position),
                SeekFrom::Current(step) => tell()?.checked_add_signed(step),
                SeekFrom::End(step) => file.call_method1("seek", (0, 2)).and_then(|_| tell())?.checked_add_signed(step),
            };
            let position = position.filter(|position| (origin..=i64::MAX as u64).contains(position));
            position.map(|position| file.call_method1("seek", (position,)).map(|_| position - origin)).transpose()
        })?;
        position.ok_or_else(|| io::Error::new(io::ErrorKind::InvalidInput, "seek to outside the file"))
    }
}
