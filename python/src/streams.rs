//! Compressing and decompressing, at once and a piece at a time.

use std::io::{self, BufRead, Read, Seek, SeekFrom, Write};
use std::sync::mpsc::{self, Receiver, Sender};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use xmlsyl::{Decoder, Encoder, SeekDecoder};

use crate::errors::XmlsylError;
use crate::file::File;
use crate::options::Options;
use crate::worker::{self, Lent};

/// So much input takes a moment at any level, and so much compressed data nearly always does.
const BRIEF_INPUT: usize = 64 << 10;
const BRIEF_COMPRESSED: usize = 4 << 10;
/// Work goes on for about so many bytes before it asks whether it is still wanted.
const PIECE: usize = 4 << 20;

#[pyfunction]
pub fn compress(py: Python<'_>, data: PyBackedBytes, options: &Options) -> PyResult<Vec<u8>> {
    let options = options.0.clone();
    worker::run(py, data.len() < BRIEF_INPUT, move || {
        let mut encoder = Encoder::with_options(Vec::new(), &options);
        for piece in data.chunks(PIECE) {
            encoder.write_all(piece)?;
            if piece.len() == PIECE {
                worker::check_wanted()?;
            }
        }
        encoder.finish()
    })
}

#[pyfunction]
pub fn decompress(py: Python<'_>, data: PyBackedBytes, options: &Options, max_size: usize) -> PyResult<Vec<u8>> {
    let options = options.0.clone();
    let output = worker::run(py, data.len() < BRIEF_COMPRESSED, move || {
        let (mut decoder, mut output) = (Decoder::with_options(&data[..], &options), Vec::new());
        while let block @ [_, ..] = decoder.fill_buf()? {
            let (before, length) = (output.len(), block.len());
            if length > max_size - before {
                return Ok(None);
            }
            output.extend_from_slice(block);
            decoder.consume(length);
            if before / PIECE < output.len() / PIECE {
                worker::check_wanted()?;
            }
        }
        Ok(Some(output))
    })?;
    output.ok_or_else(|| XmlsylError::new_err(format!("it decompresses to more than max_size, {max_size} bytes")))
}

struct Outbox(Sender<Vec<u8>>);

impl Write for Outbox {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(bytes.to_vec()).map_err(io::Error::other)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Each call gives the compressed blocks that are ready.
#[pyclass(frozen)]
pub struct Writer(Lent<(Encoder<Outbox>, Receiver<Vec<u8>>)>);

#[pymethods]
impl Writer {
    #[new]
    fn new(options: &Options) -> Self {
        let (sender, ready) = mpsc::channel();
        Writer(Lent::new((Encoder::with_options(Outbox(sender), &options.0), ready)))
    }

    fn write(&self, py: Python<'_>, data: PyBackedBytes, flush: bool) -> PyResult<Vec<Vec<u8>>> {
        self.0.run(py, move |(encoder, ready)| {
            encoder.write_all(&data)?;
            if flush {
                encoder.flush()?;
            }
            Ok(ready.try_iter().collect())
        })
    }

    fn finish(&self, py: Python<'_>, data: PyBackedBytes) -> PyResult<Vec<Vec<u8>>> {
        let (mut encoder, ready) = self.0.take()?;
        worker::run(py, false, move || {
            encoder.write_all(&data)?;
            encoder.finish()?;
            Ok(ready.try_iter().collect())
        })
    }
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
        Reader(Lent::new(Decoding::Stream(Box::new(Decoder::with_options(File::new(file, 0), &options.0)))))
    }

    /// With the size of the original.
    #[staticmethod]
    fn indexed(py: Python<'_>, file: Py<PyAny>, origin: u64, options: &Options) -> PyResult<(Self, u64)> {
        let options = options.0.clone();
        let decoder = worker::run(py, false, move || SeekDecoder::with_options(File::new(file, origin), &options))?;
        let size = decoder.blocks().last().map_or(0, |block| block.original.end);
        Ok((Reader(Lent::new(Decoding::Indexed(Box::new(decoder)))), size))
    }

    /// The block that holds `position`, with where it starts. A stream gives its next, which must start there.
    fn block(&self, py: Python<'_>, position: u64) -> PyResult<(u64, Vec<u8>)> {
        self.0.run(py, move |decoding| match decoding {
            Decoding::Stream(decoder) => {
                let block = decoder.fill_buf()?.to_vec();
                decoder.consume(block.len());
                Ok((position, block))
            }
            Decoding::Indexed(decoder) => {
                let number = decoder.blocks().partition_point(|block| block.original.end <= position);
                let range = decoder.blocks().get(number).map_or(position..position, |block| block.original.clone());
                let mut block = Vec::new();
                decoder.seek(SeekFrom::Start(range.start))?;
                decoder.take(range.end - range.start).read_to_end(&mut block)?;
                Ok((range.start, block))
            }
        })
    }
}
