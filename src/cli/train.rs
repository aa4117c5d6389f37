//! `train`: makes a dictionary from files and folders.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::args::{Flags, Training};
use super::convert::spare_dictionary;
use super::input::{Input, Search, is_stdin};
use super::output::Output;
use super::report::{Failure, Reporter, name};
use crate::api::Options;
use crate::base::paths::is_regular;
use crate::events::input::Promise;
use crate::train::Trainer;
use crate::train::sources::read_samples;

const IS_AN_INPUT: &str = "the output is one of the inputs";

/// Calls `take` with each file's contents, a piece at a time. Compressed samples are decoded.
fn read_all(
    named: &[PathBuf],
    output: &Path,
    options: &Options,
    reporter: &Reporter,
    mut take: impl FnMut(Vec<u8>),
) -> Result<(), Failure> {
    let takes = |path: &Path| path.extension().is_none_or(|extension| extension != "syldict");
    for path in (Search { recursive: true, sorted: true, takes: &takes, passes_link: &|_| {} })
        .files(named)
        .filter(|_| !named.is_empty())
    {
        let path = path?;
        let mut input = Input::open(&path)?;
        let head = input.peek(4, None).map_err(|error| Failure::at(&path, error))?;
        if crate::dictionary::layer::is_dictionary(head) {
            continue;
        }
        if is_regular(output) && input.is(same_file::Handle::from_path(output)) {
            return Err(Failure::because(output, IS_AN_INPUT));
        }
        let promise = if named.contains(&path) { Promise::Xml } else { Promise::Named(name(&path)) };
        let read = read_samples(input, promise, (!is_stdin(&path)).then(|| path.clone()), options, &mut take);
        if let Some(unread) = read.map_err(|error| Failure::at(&path, error))? {
            reporter.fail(&format!("{}: {unread}", name(&path)));
        }
    }
    Ok(())
}

pub fn train(training: &Training, flags: &Flags, options: &Options, reporter: &Reporter) -> Result<(), Failure> {
    let path = flags.output.as_deref().ok_or_else(|| Failure::usage("train needs -o FILE for the dictionary"))?;
    if training
        .samples
        .iter()
        .chain(&training.dtd)
        .any(|sample| is_regular(sample) && is_regular(path) && same_file::is_same_file(sample, path).unwrap_or(false))
    {
        return Err(Failure::because(path, IS_AN_INPUT));
    }
    spare_dictionary(flags, path)?;
    let mut output = Output::open(Some(path), None, flags.force)?;
    let trainer = Trainer::new().max_size(usize::try_from(training.max_size).unwrap_or(usize::MAX));
    let mut trainer = flags.lang.into_iter().fold(trainer, Trainer::language);
    trainer.built_in = training.built_in;
    for dtd in &training.dtd {
        trainer.add_dtd(dtd).map_err(|error| Failure::at(dtd, error))?;
    }
    read_all(&training.vocabulary, path, options, reporter, |example| trainer.add_vocabulary(&example))?;
    let show = |percent: f32| reporter.show("{wide_bar} {percent}%  {elapsed}", percent as u64, 100);
    read_all(&training.samples, path, options, reporter, |sample| {
        trainer.add_sample(&sample);
        show(0.0);
    })?;
    let (dictionary, report) =
        trainer.train_and_report(&mut |done| show(100.0 * done)).map_err(|error| Failure::at(path, error))?;
    output.write_all(dictionary.as_bytes()).map_err(|error| Failure::strictly_at(path, error))?;
    // Files that are packed with it, and then removed, are lost without it.
    output.commit(None, flags.force, true)?;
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
