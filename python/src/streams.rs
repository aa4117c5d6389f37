//! Compressing and decompressing at once, and reading a block at a time.

use std::io::{BufRead, Read, Seek, SeekFrom};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use xmlsyl::{Decoder, Error, SeekDecoder};

use crate::control::Control;
use crate::errors::{XmlsylError, bytes};
use crate::file::File;
use crate::options::Options;
use crate::worker::{self, Lent};

/// So much input takes a moment at any level, and so much compressed data nearly always does.
const BRIEF_INPUT: usize = 64 << 10;
const BRIEF_COMPRESSED: usize = 4 << 10;
/// The worker hands over about so many bytes at a time.
const PIECE: usize = 4 << 20;

/// Adds the next block to `out`. A log's breaks are only a warning, which it gives: to raise would lose all that was read.
fn read_block(decoder: &mut Decoder<impl Read>, out: &mut Vec<u8>) -> xmlsyl::Result<Option<String>> {
    match decoder.fill_buf().map_err(Error::from) {
        Ok(block) => out.extend_from_slice(block),
        Err(error @ Error::Unfinished { follows_flush: true, .. }) => return Ok(Some(error.to_string())),
        Err(error) => return Err(error),
    }
    decoder.consume(usize::MAX);
    Ok(None)
}

#[pyfunction]
pub fn compress<'py>(py: Python<'py>, data: PyBackedBytes, options: &Options) -> PyResult<Bound<'py, PyBytes>> {
    let control = Control::new();
    let options = control.options(&options.0);
    bytes(py, &worker::run(py, &control, data.len() < BRIEF_INPUT, move || options.compress(&data))?)
}

/// With any warning. The result grows on the caller's thread, where a `MemoryError` frees it.
#[pyfunction]
pub fn decompress<'py>(
    py: Python<'py>,
    data: PyBackedBytes,
    options: &Options,
    max_size: usize,
) -> PyResult<(Bound<'py, PyAny>, Option<String>)> {
    let control = Control::new();
    let (options, is_brief) = (control.options(&options.0), data.len() < BRIEF_COMPRESSED);
    let (mut decoder, mut total) = (Some(Decoder::with_options(std::io::Cursor::new(data), &options)), 0);
    let output = py.import("io")?.call_method0("BytesIO")?;
    let mut warning = None;
    while let Some(mut lent) = decoder.take() {
        let piece;
        (piece, decoder, warning) = worker::run(py, &control, is_brief && total == 0, move || {
            let mut piece = Vec::new();
            while piece.len() < PIECE && piece.len() <= max_size - total {
                let length = piece.len();
                let warning = read_block(&mut lent, &mut piece)?;
                if piece.len() == length {
                    return Ok((piece, None, warning));
                }
            }
            Ok((piece, Some(lent), None))
        })?;
        total += piece.len();
        if total > max_size {
            return Err(XmlsylError::new_err(format!("it decompresses to more than max_size, {max_size} bytes")));
        }
        if decoder.is_none() && total == piece.len() {
            return Ok((bytes(py, &piece)?.into_any(), warning));
        }
        output.call_method1("write", (bytes(py, &piece)?,))?;
    }
    Ok((output.call_method0("getvalue")?, warning))
}

/// A stream decodes ahead on other threads. After a seek, only the blocks that are read are decoded.
enum Decoding {
    Stream(Box<Decoder<File>>),
    Indexed(Box<SeekDecoder<File>>),
}

#[pyclass(frozen)]
pub struct Reader(Lent<Decoding>);

#[pymethods]
impl Reader {
    #[staticmethod]
    fn stream(file: Py<PyAny>, options: &Options) -> Self {
        let control = Control::new();
        let decoder = Decoder::with_options(File::new(file, 0), &control.options(&options.0));
        Reader(Lent::new(Decoding::Stream(Box::new(decoder)), control))
    }

    /// With the size of the original.
    #[staticmethod]
    fn indexed(py: Python<'_>, file: Py<PyAny>, origin: u64, options: &Options) -> PyResult<(Self, u64)> {
        let control = Control::new();
        let options = control.options(&options.0);
        let decoder =
            worker::run(py, &control, false, move || SeekDecoder::with_options(File::new(file, origin), &options))?;
        let size = decoder.blocks().last().map_or(0, |block| block.original.end);
        Ok((Reader(Lent::new(Decoding::Indexed(Box::new(decoder)), control)), size))
    }

    /// The block that holds `position`, with where it starts and any warning. A stream gives its next, which must start
    /// there.
    fn block<'py>(&self, py: Python<'py>, position: u64) -> PyResult<(u64, Bound<'py, PyBytes>, Option<String>)> {
        let (start, block, warning) = self.0.run(py, move |decoding| match decoding {
            Decoding::Stream(decoder) => {
                let mut block = Vec::new();
                let warning = read_block(decoder, &mut block)?;
                Ok((position, block, warning))
            }
            Decoding::Indexed(decoder) => {
                let number = decoder.blocks().partition_point(|block| block.original.end <= position);
                let range = decoder.blocks().get(number).map_or(position..position, |block| block.original.clone());
                let mut block = Vec::new();
                decoder.seek(SeekFrom::Start(range.start))?;
                decoder.take(range.end - range.start).read_to_end(&mut block)?;
                Ok((range.start, block, None))
            }
        })?;
        Ok((start, bytes(py, &block)?, warning))
    }
}
