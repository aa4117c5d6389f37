//! The three independent choices: how to lay a document out, how to code it, and what language to expect.

use crate::coder::CoderId;
use crate::language::Language;

/// How a document is laid out in containers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Picks for each block: `Syl` for prose, `Xmill` for records, `Text` for the rest.
    #[default]
    Auto,
    /// XMLSyl: markup becomes byte codes, which stay interleaved with the text.
    Syl,
    /// XMill: the structure goes to one container, and values to a container for each path.
    Xmill,
    /// The input as it is, with no XML parsing.
    Text,
}

/// How a container is turned into bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coder {
    /// LZW over syllables, seeded from a dictionary.
    Lzwl,
    /// Context mixing: the smallest, and the slowest.
    Mix,
    /// HuffSyllable: adaptive Huffman codes over syllables.
    Huff,
    /// Deflate.
    Gzip,
    /// bzip2.
    Bzip2,
    /// PPMd, variant H.
    Ppmd,
    /// Zstandard.
    Zstd,
    /// Light mixing, with no dictionary: between LZWL and `Mix` in speed.
    Light,
    /// Block sorting of words and syllables, for long text in any language.
    Sort,
    /// Words and syllables as short codes, and then Zstandard.
    Tokens,
}

pub(crate) const MODES: [(Mode, &str); 4] =
    [(Mode::Auto, "auto"), (Mode::Syl, "syl"), (Mode::Xmill, "xmill"), (Mode::Text, "text")];

pub(crate) const CODERS: [(Coder, &str); 10] = [
    (Coder::Lzwl, "lzwl"),
    (Coder::Mix, "mix"),
    (Coder::Light, "light"),
    (Coder::Sort, "sort"),
    (Coder::Tokens, "tokens"),
    (Coder::Huff, "huff"),
    (Coder::Gzip, "gzip"),
    (Coder::Bzip2, "bzip2"),
    (Coder::Ppmd, "ppmd"),
    (Coder::Zstd, "zstd"),
];
pub(crate) const LANGUAGES: [(Language, &str); 4] =
    [(Language::None, "none"), (Language::English, "en"), (Language::Czech, "cs"), (Language::German, "de")];

pub(crate) fn name_in<T: PartialEq>(table: &[(T, &'static str)], choice: T) -> &'static str {
    table.iter().find(|(known, _)| *known == choice).map_or("", |&(_, name)| name)
}

impl Coder {
    /// The format's coder that stands for it today.
    pub(crate) fn id(self) -> CoderId {
        match self {
            Coder::Lzwl => CoderId::Lzwl,
            Coder::Mix => CoderId::Mix,
            Coder::Huff => CoderId::Huff,
            Coder::Gzip => CoderId::Gzip,
            Coder::Bzip2 => CoderId::Bzip2,
            Coder::Ppmd => CoderId::Ppmd,
            Coder::Zstd => CoderId::Zstd,
            Coder::Light => CoderId::Light,
            Coder::Sort => CoderId::FoldedSort,
            Coder::Tokens => CoderId::Tokens,
        }
    }
}
