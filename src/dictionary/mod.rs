//! What the coders know before the first byte: a built-in language, and on top of it a user's dictionary.

#[cfg(not(xmlsyl_hosted))]
mod embedded;
#[cfg(xmlsyl_hosted)]
pub mod hosted;
pub mod layer;
pub mod syllables;

use std::fmt;
use std::sync::Arc;

use crate::base::error::{Error, Result};
use crate::format::ids::BuiltIn;
#[cfg(not(xmlsyl_hosted))]
use embedded::built_in_file;
#[cfg(xmlsyl_hosted)]
use hosted::built_in_file;
use layer::{Layer, Section, Table};
use syllables::{MOST_SEEDED, Syllables};

/// A trained dictionary, made by [`Trainer`](crate::Trainer) or `xmlsyl train`.
///
/// Clones share one copy, so load it once and hand it to any number of threads.
#[derive(Clone)]
pub struct Dictionary {
    file: Arc<[u8]>,
    id: u32,
    base: BuiltIn,
}

impl Dictionary {
    /// Reads the contents of a `.syldict` file.
    ///
    /// # Errors
    /// [`Error::BadDictionary`] if the bytes are damaged or no dictionary.
    pub fn from_bytes(file: &[u8]) -> Result<Self> {
        let bad = |cause: String| Error::BadDictionary { cause };
        let (layer, base) = Layer::parse(file).map_err(bad)?;
        let (id, found) = layer::ids(file);
        if id != found {
            return Err(bad(format!("checksum is {found:08x}, expected {id:08x}")));
        }
        let [built_in, own] = Knowledge::built_in(base).with(layer).syllables();
        if !own.is_sound() || built_in.len() + own.len() > MOST_SEEDED {
            return Err(bad("its syllables are inconsistent".into()));
        }
        Ok(Dictionary { file: file.into(), id, base })
    }

    /// The contents of its `.syldict` file.
    pub fn as_bytes(&self) -> &[u8] {
        &self.file
    }

    /// The id that files compressed with it carry.
    pub fn id(&self) -> u32 {
        self.id
    }

    pub(crate) fn knowledge(&self) -> Knowledge<'_> {
        Knowledge {
            identity: Some((self.base, Some(self.id))),
            ..Knowledge::built_in(self.base).with(sections(&self.file))
        }
    }
}

impl fmt::Debug for Dictionary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Dictionary({:08x})", self.id)
    }
}

fn sections(file: &[u8]) -> Layer<'_> {
    Layer::parse(file).map(|(layer, _)| layer).unwrap_or_default()
}

/// The built-in layer and the user's. Either may be empty.
#[derive(Clone, Copy)]
pub struct Knowledge<'a> {
    pub built_in: BuiltIn,
    pub layers: [Layer<'a>; 2],
    /// Equal only for equal knowledge. A draft has none.
    pub identity: Option<Identity>,
}

/// A language, and the id of a user's dictionary.
pub type Identity = (BuiltIn, Option<u32>);

impl<'a> Knowledge<'a> {
    pub fn built_in(built_in: BuiltIn) -> Self {
        Knowledge {
            built_in,
            layers: [built_in_file(built_in).map(sections).unwrap_or_default(), Layer::default()],
            identity: Some((built_in, None)),
        }
    }

    pub fn with(self, own: Layer<'a>) -> Self {
        Knowledge { layers: [self.layers[0], own], identity: None, ..self }
    }

    pub fn syllables(&self) -> [Syllables<'a>; 2] {
        self.layers.each_ref().map(Syllables::new)
    }

    /// A section in which the user's layer replaces the built-in one.
    pub fn topmost<const N: usize>(&self, section: Section) -> Table<'a, N> {
        self.layers[usize::from(!self.layers[1].bytes(section).is_empty())].table(section)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_dictionaries_are_sound_and_under_seven_megabytes() {
        let files = [BuiltIn::Czech, BuiltIn::English, BuiltIn::German].map(|known| built_in_file(known).unwrap());
        for file in files {
            assert!(Dictionary::from_bytes(file).unwrap().knowledge().syllables()[1].len() > 5000);
        }
        assert!(files.iter().map(|file| file.len()).sum::<usize>() < 7_000_000);
    }
}
