//! How a pack of streams is coded. A pack is what a query decodes or skips as one.

use std::io;

use super::value::streams::StreamKind;
use crate::base::error::{Decoded, Fault, require};
use crate::coder::CoderId;
use crate::coder::{self, Content, Recipe, Toolkit};
use crate::format::ids::Version;
use crate::format::wire::{Reader, put_number};

#[derive(Clone, Copy, PartialEq)]
pub struct Method {
    /// None for bytes that are stored as they are.
    pub coder: Option<CoderId>,
    pub kind: StreamKind,
}

pub struct Coded {
    pub method: Method,
    pub bytes: Vec<u8>,
}

fn content(kind: StreamKind, lengths: &[usize]) -> Content<'_> {
    match kind {
        StreamKind::Text => Content::Text,
        StreamKind::Numbers => Content::Numbers { lengths },
        StreamKind::Binary => Content::Binary,
    }
}

/// Codes `bytes`, which are streams of these `lengths`. Bytes that would grow are stored.
pub fn encode(
    recipe: Recipe,
    kind: StreamKind,
    toolkit: &mut Toolkit<'_>,
    bytes: &[u8],
    lengths: &[usize],
) -> io::Result<Coded> {
    let coded = coder::encode(recipe, toolkit, content(kind, lengths), bytes, bytes.len())?;
    Ok(match coded.len() < bytes.len() {
        true => Coded { method: Method { coder: Some(recipe.coder), kind }, bytes: coded },
        false => Coded { method: Method { coder: None, kind }, bytes: bytes.to_vec() },
    })
}

impl Method {
    pub fn version(self) -> Version {
        self.coder.map_or(Version::First, CoderId::version)
    }

    /// Only text starts from a dictionary.
    pub fn is_seeded(self) -> bool {
        self.kind == StreamKind::Text && self.coder.is_some_and(CoderId::is_seeded)
    }

    pub fn write(self, out: &mut Vec<u8>) {
        put_number(out, self.coder.map_or(0, |coder| coder as u64 + 1) << 2 | self.kind as u64);
    }

    pub fn read(bytes: &mut Reader<'_>) -> Option<Self> {
        let number = bytes.number().ok()?;
        let coder = match number >> 2 {
            0 => None,
            id => Some(CoderId::from_id(id - 1)?),
        };
        Some(Method { coder, kind: *StreamKind::ALL.get(number as usize & 3)? })
    }

    pub fn decode(self, toolkit: &mut Toolkit<'_>, coded: &[u8], lengths: &[usize]) -> Decoded<Vec<u8>> {
        let size = lengths.iter().sum();
        let bytes = match self.coder {
            Some(coder) => coder::decode(coder, toolkit, content(self.kind, lengths), coded, size, size)?,
            None => coded.to_vec(),
        };
        require(bytes.len() == size, Fault::Damaged("a pack is not of its stated size"))?;
        Ok(bytes)
    }
}
