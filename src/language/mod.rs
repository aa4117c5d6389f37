//! What the encoder and the trainer know of human languages: how to tell them apart, and where their syllables end.

pub mod detect;
mod rules;
pub mod syllable;
pub mod symbolizer;
pub mod tokenizer;

use crate::format::ids::BuiltIn;

/// The built-in dictionary to start from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// No dictionary: the coder starts unseeded.
    None,
    /// English.
    English,
    /// Czech.
    Czech,
    /// German.
    German,
}

impl Language {
    /// Its latest built-in dictionary.
    pub(crate) fn built_in(self) -> BuiltIn {
        match self {
            Language::None => BuiltIn::None,
            Language::English => BuiltIn::English,
            Language::Czech => BuiltIn::Czech,
            Language::German => BuiltIn::German,
        }
    }

    pub(crate) fn of(built_in: BuiltIn) -> Self {
        match built_in {
            BuiltIn::None => Language::None,
            BuiltIn::English => Language::English,
            BuiltIn::Czech => Language::Czech,
            BuiltIn::German => Language::German,
        }
    }
}
