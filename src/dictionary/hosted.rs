//! With `--cfg xmlsyl_hosted`, the built-in dictionaries are no part of the program: its host loads each when it is first needed.
//! This serves the WebAssembly modules, and is no part of the API.

use std::sync::OnceLock;

use super::layer::{Layer, ids};
use crate::base::error::{Error, Result};
use crate::format::ids::BuiltIn;

/// Each with its id, which is its checksum.
static FILES: [(BuiltIn, u32, OnceLock<Vec<u8>>); 3] = [
    (BuiltIn::Czech, 0x57b2_6815, OnceLock::new()),
    (BuiltIn::English, 0xbab9_a9c6, OnceLock::new()),
    (BuiltIn::German, 0xcc47_4b47, OnceLock::new()),
];
static LOADER: OnceLock<fn(&str)> = OnceLock::new();

/// The `loader` gets a language's code. It must `supply` that dictionary, or never return.
pub fn set_loader(loader: fn(&str)) {
    LOADER.get_or_init(|| loader);
}

/// Takes the `file` of this `language`, and refuses any other.
pub fn supply(language: &str, file: Vec<u8>) -> Result<()> {
    let is_it = |built_in: BuiltIn, id: u32| {
        built_in.name() == language && Layer::parse(&file).is_ok() && ids(&file) == (id, id)
    };
    let wrong = || Error::BadDictionary { cause: format!("the package's {language}.syldict is damaged") };
    let (.., kept) = FILES.iter().find(|(built_in, id, _)| is_it(*built_in, *id)).ok_or_else(wrong)?;
    kept.get_or_init(|| file);
    Ok(())
}

pub(super) fn built_in_file(built_in: BuiltIn) -> Option<&'static [u8]> {
    let (.., kept) = FILES.iter().find(|(known, ..)| *known == built_in)?;
    if let (None, Some(load)) = (kept.get(), LOADER.get()) {
        load(built_in.name());
    }
    Some(kept.get().expect("the loader has supplied it"))
}
