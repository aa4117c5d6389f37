//! Groups streams into packs, and picks each pack's coder. A pack is what a query decodes or skips as one.

use super::estimate::entropy;
use crate::coder::Recipe;
use crate::coder::mix::numbers;
use crate::format::ids::CoderId;
use crate::mode::xmill::value::streams::{Kind, Stream};
use crate::plan::recipe;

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

/// The percent of the size that the quick model of numbers may take on a sample, where it has had little time to learn.
const QUICK_ALLOWANCE: usize = 115;
const LEAST_QUICK_STREAM: usize = 12 << 10;

type Method = (CoderId, Kind);

pub struct Pack {
    coder: CoderId,
    pub kind: Kind,
    pub bytes: Vec<u8>,
    pub lengths: Vec<usize>,
    shared: bool,
}

impl Pack {
    /// An encoder that is `hurried` gives up a little size for speed.
    pub fn recipe(&self, hurried: bool) -> Recipe {
        let may_be_quick = hurried && self.kind == Kind::Numbers && self.lengths.len() == 1;
        let quick_numbers = may_be_quick && self.bytes.len() >= LEAST_QUICK_STREAM && {
            let [thorough, quick] = numbers::sample_sizes(&self.bytes[self.bytes.len() / 2..]);
            quick * 100 < thorough * QUICK_ALLOWANCE
        };
        Recipe { quick_numbers, ..recipe::usual(self.coder) }
    }
}

/// Whether text is mostly words with spaces between them.
fn is_prose(text: &[u8]) -> bool {
    let sample = || text.chunks(256).step_by(text.len() / 4096 + 1).flatten();
    let letters = sample().filter(|byte| byte.is_ascii_lowercase() || (0x80..0xF0).contains(*byte)).count();
    let spaces = sample().filter(|&&byte| byte == b' ').count();
    letters * 100 > sample().count() * PROSE_LETTERS && spaces * 100 > sample().count() * PROSE_SPACES
}

/// A stream's method, and whether it shares a pack. With no `coder`, the one that suits the stream is picked.
fn place(stream: &Stream, is_structure: bool, coder: Option<CoderId>) -> (Method, bool) {
    let (kind, size) = (stream.kind, stream.bytes.len());
    let method = |coder: CoderId| (coder, kind);
    let pooled = |coder: CoderId| (coder, Kind::Binary);
    if kind == Kind::Binary && size >= SHARED_GENERAL && entropy(&stream.bytes) > NOISE {
        // Equal hashes or images are all that can be found in it.
        return (pooled(coder.filter(|coder| !coder.models()).unwrap_or(CoderId::Zstd)), false);
    }
    match (coder, kind) {
        (None | Some(CoderId::Mix), Kind::Numbers) => (method(CoderId::Mix), !is_structure && size < SHARED_GENERAL),
        (None, Kind::Binary) => (method(CoderId::Zstd), size < SHARED_GENERAL),
        (None, Kind::Text) if size >= SHARED_TEXT && !is_prose(&stream.bytes) => (method(CoderId::Ppmd), false),
        (None, Kind::Text) => (method(CoderId::Lzwl), size < SHARED_TEXT),
        (Some(CoderId::Mix), _) => (method(CoderId::Mix), size < SHARED_TEXT_FOR_MIX),
        (Some(coder), _) if !coder.models() => (method(coder), !is_structure && size < SHARED_GENERAL),
        _ if is_structure => (pooled(CoderId::Gzip), false),
        (Some(coder), Kind::Text) if size >= SMALL_TEXT => (method(coder), size < SHARED_TEXT),
        (Some(coder), _) if size >= SMALL_NUMBERS => (method(coder), false),
        _ => (pooled(CoderId::Gzip), true),
    }
}

pub struct Packer {
    pub packs: Vec<Pack>,
    coder: Option<CoderId>,
}

impl Packer {
    pub fn new(coder: Option<CoderId>) -> Self {
        Packer { packs: Vec::new(), coder }
    }

    /// Adds a stream that is not empty, and gives its pack. The first is the structure.
    pub fn add(&mut self, stream: Stream) -> usize {
        let (method, shared) = place(&stream, self.packs.is_empty(), self.coder);
        let Some(index) = self.packs.iter().position(|pack| shared && pack.shared && (pack.coder, pack.kind) == method)
        else {
            self.packs.push(Pack {
                coder: method.0,
                kind: method.1,
                lengths: vec![stream.bytes.len()],
                bytes: stream.bytes,
                shared,
            });
            return self.packs.len() - 1;
        };
        self.packs[index].lengths.push(stream.bytes.len());
        self.packs[index].bytes.extend(stream.bytes);
        index
    }
}
