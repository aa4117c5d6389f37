//! The members of archives, what a file says of itself, and what is left of a damaged one.

use std::io::Read;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use xmlsyl::{Info, InfoDetail, MemberKind};

use crate::control::Control;
use crate::errors::bytes;
use crate::file::File;
use crate::options::Options;
use crate::worker::{self, Lent};

/// Members go to Python this many at a time.
const HANDFUL: usize = 1000;

/// A member's name, its kind, its size and its target.
type Listed = (String, &'static str, Option<u64>, Option<String>);

fn listed(member: xmlsyl::Member) -> Listed {
    let kind = match member.kind {
        MemberKind::File => "file",
        MemberKind::Link => "link",
        _ => "other",
    };
    (member.name_as_text(), kind, member.size, member.target.map(|target| String::from_utf8_lossy(&target).into()))
}

struct Walk {
    members: xmlsyl::Members<File>,
    /// It waits until the members before it have been given.
    failure: Option<xmlsyl::Error>,
}

#[pyclass(frozen)]
pub struct Members(Lent<Walk>);

#[pymethods]
impl Members {
    #[new]
    fn new(file: Py<PyAny>, name: Option<Vec<u8>>, options: &Options) -> Self {
        let (file, control) = (File::new(file, 0), Control::new());
        let options = control.options(&options.0);
        let members = match name {
            Some(name) => xmlsyl::Members::named(file, name, &options),
            None => xmlsyl::Members::with_options(file, &options),
        };
        Members(Lent::new(Walk { members, failure: None }, control))
    }

    /// The next members, or none at the end. With `one`, its bytes can then be read.
    fn some(&self, py: Python<'_>, one: bool) -> PyResult<Vec<Listed>> {
        self.0.run(py, move |Walk { members, failure }| {
            let sound = members.map_while(|member| member.map_err(|error| *failure = Some(error)).ok());
            let found = Vec::from_iter(sound.take(if one { 1 } else { HANDFUL }).map(listed));
            failure.take_if(|_| found.is_empty()).map_or(Ok(found), Err)
        })
    }

    fn read<'py>(&self, py: Python<'py>, size: u64) -> PyResult<Bound<'py, PyBytes>> {
        let read = move |walk: &mut Walk| {
            let mut piece = Vec::new();
            Read::take(&mut walk.members, size).read_to_end(&mut piece)?;
            Ok(piece)
        };
        bytes(py, &self.0.run(py, read)?)
    }
}

/// With any warning.
#[pyfunction]
pub fn info<'py>(
    py: Python<'py>,
    file: Py<PyAny>,
    options: &Options,
) -> PyResult<(Bound<'py, PyDict>, Option<String>)> {
    let control = Control::new();
    let options = control.options(&options.0);
    let info =
        worker::run(py, &control, false, move || Info::read(File::new(file, 0), InfoDetail::default(), &options))?;
    let facts = PyDict::new(py);
    facts.set_item("original_size", info.original_size)?;
    facts.set_item("compressed_size", info.compressed_size)?;
    facts.set_item("blocks", info.block_count)?;
    facts.set_item("modes", info.modes)?;
    facts.set_item("coders", info.coders)?;
    facts.set_item("languages", info.languages)?;
    facts.set_item("encodings", info.encodings)?;
    facts.set_item("dictionaries", info.dictionaries)?;
    let base = |base: &xmlsyl::BaseId| (base.size, format!("{:032x}", u128::from_be_bytes(base.blake3)));
    facts.set_item("bases", Vec::from_iter(info.bases.iter().map(base)))?;
    facts.set_item("copying_blocks", info.copying_blocks)?;
    facts.set_item("lossy", info.is_lossy)?;
    facts.set_item("needs_release", info.needs_release)?;
    Ok((facts, info.unfinished.map(|error| error.to_string())))
}

/// The first fault, the lost ranges, and the new names of the members that are hurt.
type Damage = (Option<String>, Vec<(u64, Option<u64>)>, Vec<String>);

#[pyfunction]
pub fn salvage(py: Python<'_>, file: Py<PyAny>, target: Py<PyAny>, options: &Options) -> PyResult<Damage> {
    let control = Control::new();
    let options = control.options(&options.0);
    let damage = worker::run(py, &control, false, move || options.salvage(File::new(file, 0), File::new(target, 0)))?;
    Ok((
        damage.first_fault.map(|error| error.to_string()),
        damage.losses.iter().map(|loss| (loss.start, loss.end)).collect(),
        damage.members.iter().map(|member| String::from_utf8_lossy(&member.saved_as).into()).collect(),
    ))
}
