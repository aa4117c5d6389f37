//! Turns flags, and the files that they name, into options.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use super::args::Flags;
use super::guard::{Guard, Role};
use super::report::{Failure, flag, name};
use crate::api::Options;
use crate::base::error::{self, Error};
use crate::dictionary::{Dictionary, layer};
use crate::input::bases;
use crate::input::paths::{is_folder, is_regular};
use crate::plan::charset;
use crate::plan::choices::Mode;
use crate::xml::encoding;

pub fn options(flags: &Flags, guard: &Guard) -> Result<Options, Failure> {
    let mut options = Options::new()
        .threads(flags.threads.into())
        .verify(flags.verify)
        .strict(flags.strict)
        .drop_whitespace(flags.drop_whitespace)
        .members(flags.member.iter().map(|pattern| pattern.as_encoded_bytes()))
        .remedy_names(flag);
    options = flags.memory.into_iter().fold(options, Options::memory_limit);
    let level = flags.level.or(flags.fast.then_some(1)).or(flags.best.then_some(9));
    options = level.into_iter().fold(options, Options::level);
    options = flags.mode.into_iter().fold(options, Options::mode);
    options = flags.coder.into_iter().fold(options, Options::coder);
    options = flags.lang.into_iter().fold(options, Options::language);
    options = flags.long.map(|_| true).or(flags.no_long.then_some(false)).into_iter().fold(options, Options::long);
    for path in &flags.patch_from {
        match is_folder(path) {
            true => bases::files_in(path).try_for_each(|file| guard.note(&file, Role::AmongBases))?,
            false => guard.note(path, Role::Base)?,
        }
        options = options.patch_from(path).map_err(|error| Failure::at(path, error))?;
    }
    if let Some(bytes) = flags.block_size {
        options = options.block_size(usize::try_from(bytes).unwrap_or(usize::MAX)).map_err(Failure::usage)?;
    }
    options =
        flags.path.iter().try_fold(options, |options, expression| options.path(expression)).map_err(Failure::usage)?;
    options = flags.index.iter().try_fold(options, |options, path| options.index(path)).map_err(Failure::usage)?;
    if !flags.index.is_empty() && options.request.mode == Mode::Text {
        return Err(Failure::usage("--index needs the XML to be parsed, which --mode text does not do"));
    }
    flags.settings.iter().try_for_each(|file| guard.note(file, Role::Settings))?;
    options = flags.settings.iter().try_fold(options, |options, file| with_settings(options, file))?;
    if !options.request.expressions.rules.is_empty() && matches!(options.request.mode, Mode::Syl | Mode::Text) {
        return Err(Failure::usage("container expressions need --mode xmill or auto"));
    }
    for path in &flags.dict {
        if is_folder(path) {
            offer_dictionaries(path, &mut options, guard)?;
        } else {
            guard.note(path, Role::Dictionary)?;
            options = options.dictionary(load_dictionary(path).map_err(|error| Failure::at(path, error))?);
        }
    }
    Ok(options)
}

fn load_dictionary(file: &Path) -> error::Result<Dictionary> {
    Dictionary::from_bytes(&fs::read(file)?)
}

/// Has readers load a dictionary that lies directly in `folder`, under any name, once they need it.
fn offer_dictionaries(folder: &Path, options: &mut Options, guard: &Guard) -> Result<(), Failure> {
    let entries = folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<_> = entries.map_err(|error| Failure::at(folder, error))?;
    files.sort();
    for file in files.into_iter().filter(|file: &std::path::PathBuf| is_regular(file)) {
        let mut head = [0; layer::FIXED_HEADER];
        if File::open(&file).and_then(|mut file| file.read_exact(&mut head)).is_ok() && layer::is_dictionary(&head) {
            guard.note(&file, Role::Dictionary)?;
            options.reading.dictionaries.defer(layer::stated_id(&head), move || {
                load_dictionary(&file).map_err(|error| Error::invalid(format!("{}: {error}", name(&file))))
            });
        }
    }
    Ok(())
}

/// Adds the expressions of an XMill settings file.
fn with_settings(mut options: Options, file: &Path) -> Result<Options, Failure> {
    let bytes = fs::read(file).map_err(|error| Failure::at(file, error))?;
    let text = charset::to_utf8(&bytes, encoding::declared(&bytes)).1;
    for (index, line) in String::from_utf8_lossy(&text).trim_start_matches('\u{FEFF}').lines().enumerate() {
        let wrong =
            |cause: &dyn std::fmt::Display| Failure::usage(format!("{}, line {}: {cause}", file.display(), index + 1));
        options = match line.trim() {
            line if line.is_empty() || line.starts_with('#') => options,
            line => match line.strip_prefix("-p") {
                Some(expression) => options.path(expression.trim_start()).map_err(|error| wrong(&error))?,
                None => return Err(wrong(&format!("expected -p and a container expression, found `{line}`"))),
            },
        };
    }
    Ok(options)
}
