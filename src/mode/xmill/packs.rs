//! Groups streams into packs, and picks each pack's coder. A pack is what a query decodes or skips as one.

use std::io;

use super::value::entropy;
use super::value::streams::{Kind, Stream};
use crate::choices::Coder;
use crate::coder::{self, Content, Toolkit};
use crate::error::{Decoded, Fault, require};

/// A stream below this is small: XMillSyl pools it for gzip.
const SMALL_TEXT: usize = 200;
const SMALL_NUMBERS: usize = 8 << 10;
/// Text streams below this share a pack, so that one learns from another.
const SHARED_TEXT: usize = 48 << 10;
const SHARED_TEXT_FOR_MIX: usize = 1 << 20;
/// The general coders gain from statistics of their own much sooner.
const SHARED_GENERAL: usize = 2 << 10;
/// Bits for each byte, times 256, above which a stream is taken for noise.
const NOISE: u64 = 256 * 78 / 10;
/// The least percent of lower-case letters, and of spaces, in prose.
const PROSE_LETTERS: usize = 55;
const PROSE_SPACES: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub struct Method {
    /// None for bytes that are stored as they are.
    pub coder: Option<Coder>,
    pub kind: Kind,
}

impl Method {
    pub fn to_byte(self) -> u8 {
        self.coder.map_or(0, |coder| coder.id() + 1) << 2 | self.kind as u8
    }

    pub fn from_byte(byte: u8) -> Option<Self> {
        let coder = match byte >> 2 {
            0 => None,
            id => Some(Coder::from_id(id - 1)?),
        };
        Some(Method { coder, kind: *Kind::ALL.get(usize::from(byte & 3))? })
    }

    fn content(self, lengths: &[usize], hurried: bool) -> Content<'_> {
        match self.kind {
            Kind::Text => Content::Text,
            Kind::Numbers => Content::Numbers { lengths, hurried },
            Kind::Binary => Content::Binary,
        }
    }

    /// Codes `bytes`, which are streams of these `lengths`. Bytes that would grow are stored.
    pub fn encode(
        mut self,
        toolkit: &mut Toolkit<'_>,
        bytes: Vec<u8>,
        lengths: &[usize],
        hurried: bool,
    ) -> io::Result<(Self, Vec<u8>)> {
        if let Some(coder) = self.coder {
            let coded = coder::encode(coder, toolkit, self.content(lengths, hurried), &bytes, bytes.len())?;
            if coded.len() < bytes.len() {
                return Ok((self, coded));
            }
        }
        self.coder = None;
        Ok((self, bytes))
    }

    pub fn decode(self, toolkit: &mut Toolkit<'_>, coded: &[u8], lengths: &[usize]) -> Decoded<Vec<u8>> {
        let size = lengths.iter().sum();
        let bytes = match self.coder {
            Some(coder) => coder::decode(coder, toolkit, self.content(lengths, false), coded, size, size)?,
            None => coded.to_vec(),
        };
        require(bytes.len() == size, Fault::Damaged("a pack is not of its stated size"))?;
        Ok(bytes)
    }
}

pub struct Pack {
    pub method: Method,
    pub bytes: Vec<u8>,
    pub lengths: Vec<usize>,
    shared: bool,
}

/// Whether text is mostly words with spaces between them.
fn is_prose(text: &[u8]) -> bool {
    let sample = || text.chunks(256).step_by(text.len() / 4096 + 1).flatten();
    let letters = sample().filter(|byte| byte.is_ascii_lowercase() || (0x80..0xF0).contains(*byte)).count();
    let spaces = sample().filter(|&&byte| byte == b' ').count();
    letters * 100 > sample().count() * PROSE_LETTERS && spaces * 100 > sample().count() * PROSE_SPACES
}

/// A stream's method, and whether it shares a pack. With no `coder`, the one that suits the stream is picked.
fn place(stream: &Stream, is_structure: bool, coder: Option<Coder>) -> (Method, bool) {
    let (kind, size) = (stream.kind, stream.bytes.len());
    let method = |coder: Coder| Method { coder: Some(coder), kind };
    let pooled = |coder: Coder| Method { coder: Some(coder), kind: Kind::Binary };
    if kind == Kind::Binary && size >= SHARED_GENERAL && entropy(&stream.bytes) > NOISE {
        // Equal hashes or images are all that can be found in it.
        return (pooled(coder.filter(|coder| !coder.models()).unwrap_or(Coder::Zstd)), false);
    }
    match (coder, kind) {
        (None | Some(Coder::Mix), Kind::Numbers) => (method(Coder::Mix), !is_structure && size < SHARED_GENERAL),
        (None, Kind::Binary) => (method(Coder::Zstd), size < SHARED_GENERAL),
        (None, Kind::Text) if size >= SHARED_TEXT && !is_prose(&stream.bytes) => (method(Coder::Ppmd), false),
        (None, Kind::Text) => (method(Coder::Lzwl), size < SHARED_TEXT),
        (Some(Coder::Mix), _) => (method(Coder::Mix), size < SHARED_TEXT_FOR_MIX),
        (Some(coder), _) if !coder.models() => (method(coder), !is_structure && size < SHARED_GENERAL),
        _ if is_structure => (pooled(Coder::Gzip), false),
        (Some(coder), Kind::Text) if size >= SMALL_TEXT => (method(coder), size < SHARED_TEXT),
        (Some(coder), _) if size >= SMALL_NUMBERS => (method(coder), false),
        _ => (pooled(Coder::Gzip), true),
    }
}

pub struct Packer {
    pub packs: Vec<Pack>,
    coder: Option<Coder>,
}

impl Packer {
    pub fn new(coder: Option<Coder>) -> Self {
        Packer { packs: Vec::new(), coder }
    }

    /// Adds a stream that is not empty, and gives its pack. The first is the structure.
    pub fn add(&mut self, stream: Stream) -> usize {
        let (method, shared) = place(&stream, self.packs.is_empty(), self.coder);
        let Some(index) = self.packs.iter().position(|pack| shared && pack.shared && pack.method == method) else {
            self.packs.push(Pack { method, lengths: vec![stream.bytes.len()], bytes: stream.bytes, shared });
            return self.packs.len() - 1;
        };
        self.packs[index].lengths.push(stream.bytes.len());
        self.packs[index].bytes.extend(stream.bytes);
        index
    }
}
