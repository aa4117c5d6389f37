//! What a level means: one row of numbers.

use crate::coder::CoderId::{self, FoldedSort, Light, Lzwl, Mix, QuickMix, Sort, Tokens, Zstd};
use crate::coder::{Recipe, Tuning};
use crate::language::{symbolizer, tokenizer};

#[derive(Clone, Copy)]
pub struct Level {
    /// The coders that it may use, unless one is `asked` for by name.
    pub coders: &'static [CoderId],
    pub asked: Option<CoderId>,
    pub block: usize,
    /// The bytes that a millisecond of reading is worth.
    pub price: u64,
    /// The bytes of a large block's sample. With 0 the first candidate is taken, and with `ALL` each is tried in full.
    pub sample: usize,
    /// The values of a column that its type is told from, and the bytes that its codecs are compared on.
    pub values: usize,
    pub column: usize,
    /// How many containers before a column are tried as its source, and how many as its key.
    pub sources: usize,
    pub keys: usize,
    /// One stream is tried too if the directory and the structure take this percent of the columns.
    pub odd: usize,
    /// `mix` is tried on a whole document up to the first size, and on any text below the second.
    pub mixed: [usize; 2],
    /// Text below this size shares a pack, so that one stream learns from another.
    pub shared: usize,
    /// zstd's level for a long stream, for any other, and for one which is most of a small document. There, columns have
    /// gained nothing.
    pub zstd: [i32; 3],
    pub shortcut: u32,
}

const K: usize = 1 << 10;
const M: usize = 1 << 20;
/// A document up to this size owes more to a dictionary than to itself.
pub const TINY: usize = 16 * K;
/// The quickest level's blocks. No others are made shorter than this to save memory.
pub const SHORT_BLOCK: usize = 4 * M;
pub const ALL: usize = usize::MAX;
const QUICK: &[CoderId] = &[Zstd];
const PLAIN: &[CoderId] = &[Zstd, Tokens];
const MODELS: &[CoderId] = &[Zstd, Mix, QuickMix, Lzwl, Light, Sort, FoldedSort];

macro_rules! table {
    (@row [$($field:ident)*] [$($value:expr),*]) => { Level { asked: None, $($field: $value),* } };
    ($fields:tt $($row:tt)*) => { [$(table!(@row $fields $row)),*] };
}

/// From level 1.
pub const LEVELS: [Level; 9] = table! {
    [coders  block   price  sample   values column   sources keys odd  mixed             shared  zstd          shortcut]
    [QUICK,  4 * M,  0,     0,       128,   32 * K,  3,      0,   15,  [0, 0],           2 * K,  [3, 5, 9],    8]
    [PLAIN,  8 * M,  0,     160 * K, 256,   128 * K, 6,      2,   15,  [0, 0],           2 * K,  [9, 9, 9],    8]
    [PLAIN,  24 * M, 0,     160 * K, 400,   256 * K, 6,      2,   15,  [0, 0],           2 * K,  [15, 15, 15], 8]
    [PLAIN,  24 * M, 0,     160 * K, 1024,  M,       6,      2,   15,  [0, 0],           2 * K,  [17, 17, 17], 8]
    [MODELS, 24 * M, 4,     160 * K, 192,   48 * K,  6,      2,   101, [0, 0],           48 * K, [5, 5, 5],    6]
    [MODELS, 24 * M, 2,     160 * K, 256,   96 * K,  6,      2,   15,  [TINY, 0],        48 * K, [5, 5, 5],    8]
    [MODELS, 24 * M, 0,     ALL,     1024,  M,       6,      4,   0,   [TINY, 0],        48 * K, [19, 19, 19], 32]
    [MODELS, 24 * M, 0,     ALL,     2048,  M,       6,      4,   0,   [TINY, 48 * K],   48 * K, [19, 19, 19], 32]
    [MODELS, 24 * M, 0,     ALL,     2048,  M,       6,      4,   15,  [TINY, ALL],      M,      [19, 19, 19], 32]
};
pub const USUAL_LEVEL: u8 = 6;
pub const USUAL: Level = LEVELS[USUAL_LEVEL as usize - 1];
pub const QUICKEST_SEEDED: Level = LEVELS[4];
pub const BEST: Level = LEVELS[8];

impl Level {
    /// With one coder for all that it can take.
    pub fn asking(self, coder: CoderId) -> Level {
        let like = match coder {
            Mix => BEST,
            _ if coder.is_seeded() => USUAL,
            _ => LEVELS[0],
        };
        Level { asked: Some(coder), mixed: like.mixed, shared: like.shared, ..self }
    }

    /// For a block of `size` bytes. Nobody notices the wait for a small one, so time counts for more in a large one.
    pub fn for_block(self, size: usize) -> Level {
        Level { price: self.price * (1 + size.saturating_sub(SHORT_BLOCK) / (256 * K)) as u64, ..self }
    }

    /// Whether close choices are settled by coding all of it both ways.
    pub fn is_thorough(&self) -> bool {
        self.sample == ALL
    }

    pub fn mixes_all(&self) -> bool {
        self.mixed[1] == ALL
    }

    /// Whether its coders find repeats, but model little else.
    pub fn is_plain(&self) -> bool {
        self.asked.map_or(!self.coders.contains(&Light), |coder| matches!(coder, Zstd | Tokens | CoderId::Gzip))
    }

    pub fn tuning(&self) -> Tuning {
        Tuning {
            zstd_level: self.zstd[1],
            shortcut: self.shortcut,
            quick_numbers: false,
            symbolizer: symbolizer::boxed,
            tokenizer: tokenizer::tokenize,
        }
    }

    pub fn recipe(&self, coder: CoderId) -> Recipe {
        Recipe { coder, tuning: self.tuning() }
    }
}
