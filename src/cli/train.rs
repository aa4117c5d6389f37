//! `train`: makes a dictionary from files and folders.

use std::io::Write;
use std::path::PathBuf;

use super::args::{Flags, Training};
use super::guard::{Guard, Role};
use super::input::{Input, Search};
use super::naming::is_stdin;
use super::output::Output;
use super::report::{Failure, Reporter, name};
use crate::api::Options;
use crate::base::error::Error;
use crate::input::{Expected, Origin, WholeFile};
use crate::parse::dtd::Dtd;
use crate::train::Trainer;
use crate::train::sources::read_samples;

/// Calls `take` with each file's contents, a piece at a time. Compressed samples are decoded.
fn read_all(
    named: &[PathBuf],
    guard: &Guard,
    options: &Options,
    reporter: &Reporter,
    mut take: impl FnMut(Vec<u8>),
) -> Result<(), Failure> {
    for path in named.iter().flat_map(|path| Search::new(guard).files_at(path)) {
        let path = path?;
        let mut input = Input::open(&path)?;
        let head = input.peek(4, None).map_err(|error| Failure::at(&path, error))?;
        if crate::dictionary::layer::is_dictionary(head) {
            continue;
        }
        let expected = if named.contains(&path) { Expected::Xml } else { Expected::ByName(name(&path).into()) };
        match read_samples(
            input,
            Origin { expected, file: (!is_stdin(&path)).then(|| WholeFile::Path(path.clone())) },
            options,
            &mut take,
        ) {
            Err(Error::Incomplete { cause }) => reporter.fail(&format!("{}: {cause}", name(&path))),
            read => read.map_err(|error| Failure::at(&path, error))?,
        }
    }
    Ok(())
}

pub fn train(
    training: &Training,
    flags: &Flags,
    options: &Options,
    guard: &Guard,
    reporter: &Reporter,
) -> Result<(), Failure> {
    let path = flags.output.as_deref().ok_or_else(|| Failure::usage("train needs -o FILE for the dictionary"))?;
    let trainer = Trainer::new().max_size(usize::try_from(training.max_size).unwrap_or(usize::MAX));
    let mut trainer = flags.lang.into_iter().fold(trainer, Trainer::language);
    trainer.built_in = training.built_in;
    for file in &training.dtd {
        let dtd = Dtd::from_file(file).map_err(|error| Failure::at(file, error))?;
        dtd.files.iter().try_for_each(|module| guard.note(module, Role::Dtd))?;
        trainer.add_declarations(dtd).map_err(|error| Failure::at(file, error))?;
    }
    let mut output = Output::open(Some(path), false, flags.force, guard)?;
    read_all(&training.vocabulary, guard, options, reporter, |example| trainer.add_vocabulary(&example))?;
    let show = |percent: f32| reporter.show("{wide_bar} {percent}%  {elapsed}", percent as u64, 100);
    read_all(&training.samples, guard, options, reporter, |sample| {
        trainer.add_sample(&sample);
        show(0.0);
    })?;
    let (dictionary, report) = trainer
        .train_and_report(&mut |done| {
            show(100.0 * done);
            Ok(())
        })
        .map_err(|error| Failure::at(path, error))?;
    output.write_all(dictionary.as_bytes()).map_err(|error| Failure::strictly_at(path, error))?;
    // Files that are packed with it, and then removed, are lost without it.
    output.commit(None, true)?;
    reporter.clear();
    reporter.note(&format!(
        "{}: dictionary {:08x}, {} bytes",
        path.display(),
        dictionary.id(),
        dictionary.as_bytes().len()
    ));
    if report.samples == 0 {
        reporter.note("Too few samples to keep any out, so the gain is not measured.");
        return Ok(());
    }
    reporter
        .note(&format!("Gain on {} samples kept out, {} bytes in all, before framing:", report.samples, report.bytes));
    for (coder, [without, with]) in report.coded {
        let saved = 100.0 * (1.0 - with as f64 / without.max(1) as f64);
        reporter.note(&format!("  {:5}{without} -> {with} bytes, {saved:.1}% smaller", coder.name()));
    }
    Ok(())
}
