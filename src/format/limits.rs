//! The format's limits, each defined once: a decoder refuses a block past one, and an encoder falls back before it.

/// The most original bytes in a block, and the longest payload.
pub const LARGEST_BLOCK: usize = 64 << 20;
/// The most bytes of open elements that a header lists. The outer ones beyond are forgotten.
pub const MOST_OPEN: usize = 4096;
/// The most bytes of optional fields in a header.
pub const MOST_FIELDS: usize = 64 << 10;
/// Different tags, attributes or steps in a block.
pub const MOST_NAMES: usize = 1 << 17;
pub const MOST_CONTAINERS: usize = 4096;
/// Value codecs in a block, the inner ones included; in one list; and inside each other.
pub const MOST_CODECS: usize = 1 << 16;
pub const MOST_LISTED_CODECS: usize = 4096;
pub const DEEPEST_CODEC: usize = 25;
/// Keys with a codec of their own, in one `keyed`.
pub const MOST_LISTED_KEYS: usize = 255;
/// The numbers in a point of a `list`, and the shapes that it states.
pub const LONGEST_STRIDE: usize = 16;
pub const MOST_LIST_SHAPES: usize = 255;
/// The whitespace before one step.
pub const LONGEST_GAP: usize = 255;
/// A syllable that is spelled out.
pub const LONGEST_SYLLABLE: usize = 320;
/// The bytes of a token, and the tokens of a vocabulary.
pub const LONGEST_TOKEN: usize = 31;
pub const MOST_TOKENS: usize = 0xFFFF;
/// Of a sorted text: the rows from which it is walked, and the parts that are coded apart.
pub const MOST_START_ROWS: usize = 64;
pub const MOST_SORTED_PARTS: usize = 16;
pub const MOST_UNZIPPED_PARTS: usize = 8;
/// How far copies reach: the weight of the stores that are kept, beside the two newest; the blocks; and their pieces.
pub const WINDOW: u64 = 40 << 20;
pub const MOST_KEPT_BLOCKS: usize = 1 << 16;
pub const MOST_KEPT_PIECES: usize = 1 << 22;
/// The stores that one block has pieces of, and their plain bytes.
pub const MOST_CITED: usize = 2048;
pub const MOST_CITED_BYTES: u64 = 192 << 20;
pub const LARGEST_BASE: u64 = 1 << 61;
pub const LONGEST_BASE_PRIMER: usize = 4 << 20;

/// The pieces, and the steps, of a block of this `size` that copies.
pub fn most_pieces(size: usize) -> usize {
    size / 16 + 16
}

/// The limits that follow from a block's size.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The number of its original bytes.
    pub size: usize,
    /// The most text that they stand for.
    pub text: usize,
}

impl Limits {
    /// No stage between a block's bytes and its payload is longer.
    pub fn stage(self) -> usize {
        8 * self.size + 4096
    }

    /// Elements from earlier blocks are closed by steps that may stand for no bytes of this one.
    pub fn steps(self) -> usize {
        2 * self.size + 1024 + MOST_OPEN
    }

    pub fn values(self) -> usize {
        self.size + 512
    }

    /// The bytes and values that all value codecs may give together, the inner ones included.
    pub fn codec_output(self) -> usize {
        12 * self.size + 6144
    }
}
