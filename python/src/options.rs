//! Options and dictionaries.

use std::io;
use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use xmlsyl::{Dictionary, Mode, Trainer};

use crate::control::Control;
use crate::errors::{argument, bytes, raise};
use crate::worker;

const LAYOUTS: [(&str, Mode); 4] =
    [("auto", Mode::Auto), ("syl", Mode::Syl), ("xmill", Mode::Xmill), ("text", Mode::Text)];

/// A dictionary that has been checked once, for any number of calls.
#[pyclass(frozen)]
pub struct Loaded(Dictionary);

#[pymethods]
impl Loaded {
    #[new]
    fn new(py: Python<'_>, file: PyBackedBytes) -> PyResult<Self> {
        worker::run(py, &Control::new(), true, move || Dictionary::from_bytes(&file).map(Loaded))
    }

    fn id(&self) -> u32 {
        self.0.id()
    }

    fn bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        bytes(py, self.0.as_bytes())
    }
}

#[pyfunction]
pub fn train(py: Python<'_>, samples: &Bound<'_, PyAny>, max_size: usize) -> PyResult<Loaded> {
    /// This many bytes of samples are added with each call on the worker.
    const HANDFUL: usize = 1 << 20;
    let (control, mut trainer, mut samples) =
        (Control::new(), Trainer::new().max_size(max_size), samples.try_iter()?.peekable());
    while samples.peek().is_some() {
        let (mut handful, mut size) = (Vec::new(), 0);
        while let Some(sample) = samples.next_if(|_| size < HANDFUL) {
            let sample: PyBackedBytes = sample?.extract()?;
            size += sample.len() + size_of::<PyBackedBytes>();
            handful.push(sample);
        }
        let options = control.options(&xmlsyl::Options::new());
        trainer = worker::run(py, &control, false, move || {
            handful.iter().try_for_each(|sample| trainer.add_input(&sample[..], &options))?;
            Ok(trainer)
        })?;
    }
    let listener = control.listener();
    worker::run(py, &control, false, move || trainer.train_with_progress(|_| listener()).map(Loaded))
}

#[derive(FromPyObject)]
enum Base {
    Bytes(PyBackedBytes),
    Path(PathBuf),
}

#[pyclass(frozen)]
pub struct Options(pub xmlsyl::Options);

#[pymethods]
impl Options {
    #[new]
    #[pyo3(signature = (*, dictionaries, bases, threads, memory_limit, dtd = None, ignore_dtd = false))]
    fn new(
        py: Python<'_>,
        dictionaries: Vec<PyRef<'_, Loaded>>,
        bases: Vec<Base>,
        threads: usize,
        memory_limit: Option<u64>,
        dtd: Option<PathBuf>,
        ignore_dtd: bool,
    ) -> PyResult<Self> {
        let mut options = xmlsyl::Options::new().threads(threads).ignore_dtd(ignore_dtd).remedy_names(argument);
        for dictionary in dictionaries {
            options = options.dictionary(dictionary.0.clone());
        }
        for base in bases {
            options = match base {
                Base::Bytes(bytes) => options.patch_from_bytes(&bytes[..]),
                Base::Path(path) => options.patch_from(&path).map_err(|error| match error {
                    xmlsyl::Error::Io(error) => {
                        io::Error::new(error.kind(), format!("{}: {error}", path.display())).into()
                    }
                    other => raise(other),
                })?,
            };
        }
        if let Some(bytes) = memory_limit {
            options = options.memory_limit(bytes);
        }
        if let Some(path) = dtd {
            options = worker::run(py, &Control::new(), true, move || options.dtd(path))?;
        }
        Ok(Options(options))
    }

    /// These options, for a query of some `members` of an input that may be all of the file at `path`.
    fn reading(&self, members: Vec<Vec<u8>>, path: Option<PathBuf>) -> Self {
        let options = self.0.clone().members(members);
        Options(path.into_iter().fold(options, xmlsyl::Options::input_path))
    }

    /// These options, with a filter for each of these `paths`.
    fn indexing(&self, paths: Vec<String>) -> PyResult<Self> {
        paths.iter().try_fold(self.0.clone(), |options, path| options.index(path)).map(Options).map_err(raise)
    }

    /// These options, with what only an encoder needs.
    fn writing(
        &self,
        level: i64,
        layout: &str,
        block_size: Option<usize>,
        strict: bool,
        verify: bool,
        long: Option<bool>,
    ) -> PyResult<Self> {
        let Ok(level @ 1..=9) = u8::try_from(level) else {
            return Err(PyValueError::new_err(format!("the level must be from 1 to 9, not {level}")));
        };
        let Some(&(_, mode)) = LAYOUTS.iter().find(|(name, _)| *name == layout) else {
            return Err(PyValueError::new_err(format!("the layout must be auto, syl, xmill or text, not {layout}")));
        };
        let options = self.0.clone().level(level).mode(mode).strict(strict).verify(verify);
        let options = long.into_iter().fold(options, xmlsyl::Options::long);
        block_size.into_iter().try_fold(options, xmlsyl::Options::block_size).map(Options).map_err(raise)
    }
}
