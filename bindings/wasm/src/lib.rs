//! What the modules share. They are apart so that a page loads only the code that it uses.
#![cfg(feature = "modules")]

pub mod host;
pub mod stream;

use std::io::{self, BufReader, Read};
use std::ops::ControlFlow;

use xmlsyl::{Dictionary, Error, Options, Remedy, Result};

use host::Argument;

/// Bytes cross to and from the host in pieces of this size. Each crossing has a cost, and a slow reader must hold a stream up.
pub const PIECE: usize = 256 << 10;

fn setting_name(remedy: &Remedy) -> Option<String> {
    Some(match remedy {
        Remedy::MemoryLimit => "the option memoryLimit".into(),
        Remedy::Dictionary => "the option dictionary".into(),
        Remedy::Base => "the option patchFrom".into(),
        Remedy::Namespace(_) => "the option namespaces".into(),
        Remedy::Dtd => "the command's --dtd".into(),
        Remedy::IgnoreDtd => "the command's --no-dtd".into(),
        _ => return None,
    })
}

/// The `code` of an `XmlsylError`.
fn code(error: &Error) -> &'static str {
    match error {
        Error::Expression { .. } | Error::Invalid { .. } => "argument",
        Error::NotCompressed { .. } => "not-xmlsyl",
        Error::Truncated { .. } => "truncated",
        Error::UnknownVersion { .. } | Error::MissingCodec { .. } => "unsupported",
        Error::WrongDictionary { .. } | Error::BadDictionary { .. } => "dictionary",
        Error::WrongBase { .. } => "base",
        Error::MemoryLimit { .. } | Error::Limit { remedy: Some(Remedy::MemoryLimit), .. } => "memory",
        Error::Limit { .. } => "xml-limit",
        _ => "damaged",
    }
}

/// The host throws at an error, and gives this instance up.
pub fn or_throw<T>(result: Result<T>) -> T {
    result.unwrap_or_else(|error| {
        host::give("code", code(&error));
        host::give("cause", error.to_string());
        host::give("error", error.with_advice(setting_name));
        std::process::abort()
    })
}

/// The host throws if it has yet to fetch the file, and starts again once it has.
fn load_built_in(language: &str) {
    for file in host::all(&format!("built-in {language}")) {
        or_throw(xmlsyl::hosted::supply(language, file));
    }
}

pub fn options() -> Result<Options> {
    xmlsyl::hosted::set_loader(load_built_in);
    let mut options = Options::new().threads(1).remedy_names(setting_name).progress(|bytes| {
        host::advance(bytes);
        ControlFlow::Continue(())
    });
    for file in host::all("dictionary") {
        options = options.dictionary(Dictionary::from_bytes(&file)?);
    }
    options = host::all("base").fold(options, Options::patch_from_bytes);
    options = host::number("level").into_iter().fold(options, Options::level);
    Ok(host::number("memory limit").into_iter().fold(options, Options::memory_limit))
}

/// Does `work` on the argument `input`. It stops at the argument `limit`, which counts its matches or its bytes.
pub fn with_input(work: impl FnOnce(&mut dyn Read, &Options, u64) -> Result<()>) {
    let run = || {
        let input = Argument::find("input", 0).ok_or(io::Error::from(io::ErrorKind::NotFound))?;
        let options = options()?.seekable_input(input.clone())?;
        work(&mut BufReader::with_capacity(PIECE, input), &options, host::number("limit").unwrap_or(u64::MAX))
    };
    or_throw(run());
}
