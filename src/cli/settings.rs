//! Turns flags, and the files that they name, into options.

use std::path::Path;

use super::args::Flags;
use super::report::Failure;
use crate::api::Options;
use crate::archive::picks::Picks;
use crate::base::error::Error;
use crate::dictionary::Dictionary;
use crate::plan::charset;
use crate::plan::choices::Mode;
use crate::xml::encoding;

pub fn options(flags: &Flags) -> Result<Options, Failure> {
    let mut options = Options::new()
        .threads(flags.threads.into())
        .verify(flags.verify)
        .strict(flags.strict)
        .drop_whitespace(flags.drop_whitespace);
    options.picks = Picks::of(&flags.member);
    options = flags.memory.into_iter().fold(options, Options::memory_limit);
    let level = flags.level.or(flags.fast.then_some(1)).or(flags.best.then_some(9));
    options = level.into_iter().fold(options, Options::level);
    options = flags.mode.into_iter().fold(options, Options::mode);
    options = flags.coder.into_iter().fold(options, Options::coder);
    options = flags.lang.into_iter().fold(options, Options::language);
    if let Some(bytes) = flags.block_size {
        options = options.block_size(usize::try_from(bytes).unwrap_or(usize::MAX)).map_err(Failure::usage)?;
    }
    options =
        flags.path.iter().try_fold(options, |options, expression| options.path(expression)).map_err(Failure::usage)?;
    options = flags.settings.iter().try_fold(options, |options, file| with_settings(options, file))?;
    if !options.request.expressions.rules.is_empty() && matches!(options.request.mode, Mode::Syl | Mode::Text) {
        return Err(Failure::usage("container expressions need --mode xmill or auto"));
    }
    if let Some(file) = &flags.dict {
        let dictionary = std::fs::read(file).map_err(Error::from).and_then(|bytes| Dictionary::from_bytes(&bytes));
        options = options.dictionary(dictionary.map_err(|error| Failure::at(file, error))?);
    }
    Ok(options)
}

/// Adds the expressions of an XMill settings file.
fn with_settings(mut options: Options, file: &Path) -> Result<Options, Failure> {
    let bytes = std::fs::read(file).map_err(|error| Failure::at(file, error))?;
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
