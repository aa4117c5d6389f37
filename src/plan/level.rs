//! What a level means: one row of numbers.

use Nature::{Mixed, Modelled, Plain};
use Trials::{Sampled, Untried, Whole};

use crate::coder::CoderId::{self, FoldedSort, Light, Lzwl, Mix, QuickMix, Sort, Tokens, Zstd};
use crate::coder::{Recipe, Tuning};
use crate::language::{symbolizer, tokenizer};

/// What a level's coders do.
#[derive(Clone, Copy, PartialEq)]
pub enum Nature {
    /// They find repeats, but model little else.
    Plain,
    Modelled,
    /// All text goes to `mix`.
    Mixed,
}

/// How the ways to code a large block or pack are compared.
#[derive(Clone, Copy, PartialEq)]
pub enum Trials {
    /// They are not: the likeliest is taken.
    Untried,
    Sampled,
    /// Each codes all of it, and each block is planned afresh.
    Whole,
}

#[derive(Clone, Copy)]
pub struct Level {
    pub nature: Nature,
    /// The coders that it may use, unless one is `asked` for by name.
    pub coders: &'static [CoderId],
    pub asked: Option<CoderId>,
    pub block: usize,
    /// The bytes that a millisecond of reading is worth: in the block at hand, and in a full one.
    pub price: u64,
    pub full_price: u64,
    pub trials: Trials,
    /// The values of a column that its type is told from, and the bytes that its codecs are compared on.
    pub values: usize,
    pub column: usize,
    /// How many containers before a column are tried as its source, and how many as its key.
    pub sources: usize,
    pub keys: usize,
    /// One stream is tried too if the directory and the structure take this percent of the columns.
    pub odd: Option<usize>,
    /// `mix` is tried on a whole document up to the first size, and on any text below the second.
    pub mixed: [usize; 2],
    /// Text below this size shares a pack, so that one stream learns from another.
    pub shared: usize,
    /// zstd's level for a long stream, for any other, and for one which is most of a small document. There, columns have
    /// gained nothing.
    pub zstd: [i32; 3],
    /// Its level for any stream of a dump, where time counts.
    pub dump_zstd: i32,
    pub is_dump: bool,
    pub shortcut: u32,
}

const K: usize = 1 << 10;
const M: usize = 1 << 20;
/// A document up to this size owes more to a dictionary than to itself.
pub const TINY: usize = 16 * K;
/// No block is made shorter than this to save memory.
pub const SHORT_BLOCK: usize = 4 * M;
/// Below this, a document's size counts for more than the time to pack or to query it.
pub const LEAST_DUMP: usize = 2 * M;
/// The bytes of a large block's sample, or a large pack's.
pub const SAMPLE: usize = 160 * K;
/// The most `values` and `column` in a dump, where more gain next to nothing.
const MOST_IN_DUMP: [usize; 2] = [400, 256 * K];
const ANY: usize = usize::MAX;
const QUICK: &[CoderId] = &[Zstd];
const PLAIN: &[CoderId] = &[Zstd, Tokens];
const MODELS: &[CoderId] = &[Zstd, Mix, QuickMix, Lzwl, Light, Sort, FoldedSort];

macro_rules! table {
    (@row [$($field:ident)*] [$($value:expr),*]) => { Level { asked: None, is_dump: false, $($field: $value),* } };
    ($fields:tt $($row:tt)*) => { [$(table!(@row $fields $row)),*] };
}

/// From level 1.
pub const LEVELS: [Level; 9] = table! {
    [nature    coders  block   price full_price trials   values column   sources keys odd       mixed           shared  zstd          dump_zstd shortcut]
    [Plain,    QUICK,  8 * M,  0,    0,         Untried, 256,   16 * K,  3,      0,   Some(15), [0, 0],         2 * K,  [3, 5, 9],    3,        8]
    [Plain,    PLAIN,  8 * M,  0,    0,         Sampled, 256,   128 * K, 6,      2,   Some(15), [0, 0],         2 * K,  [9, 9, 9],    5,        8]
    [Plain,    PLAIN,  24 * M, 0,    0,         Sampled, 400,   256 * K, 6,      2,   Some(15), [0, 0],         2 * K,  [15, 15, 15], 7,        8]
    [Plain,    PLAIN,  24 * M, 0,    0,         Sampled, 1024,  M,       6,      2,   Some(15), [0, 0],         2 * K,  [17, 17, 17], 9,        8]
    [Modelled, MODELS, 24 * M, 4,    324,       Sampled, 192,   48 * K,  6,      2,   None,     [0, 0],         48 * K, [5, 5, 5],    5,        6]
    [Modelled, MODELS, 24 * M, 2,    162,       Sampled, 256,   96 * K,  6,      2,   Some(15), [TINY, 0],      48 * K, [5, 5, 5],    5,        8]
    [Modelled, MODELS, 24 * M, 0,    0,         Whole,   1024,  M,       6,      4,   Some(0),  [TINY, 0],      48 * K, [19, 19, 19], 19,       32]
    [Modelled, MODELS, 24 * M, 0,    0,         Whole,   2048,  M,       6,      4,   Some(0),  [TINY, 48 * K], 48 * K, [19, 19, 19], 19,       32]
    [Mixed,    MODELS, 24 * M, 0,    0,         Whole,   2048,  M,       6,      4,   Some(15), [TINY, ANY],    M,      [19, 19, 19], 19,       32]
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
        let nature = match coder {
            Mix => Mixed,
            Zstd | Tokens | CoderId::Gzip => Plain,
            _ => Modelled,
        };
        Level { nature, asked: Some(coder), mixed: like.mixed, shared: like.shared, ..self }
    }

    /// For a block of `size` bytes. Nobody notices the wait for a small one, so time counts for more in a large one.
    pub fn for_block(self, size: usize) -> Level {
        let (short, rise, is_dump) = (self.block / 6, self.full_price - self.price, size >= LEAST_DUMP);
        let [values, column] = if is_dump && !self.is_thorough() { MOST_IN_DUMP } else { [ANY; 2] };
        Level {
            price: self.price + rise * size.saturating_sub(short) as u64 / (self.block - short) as u64,
            values: self.values.min(values),
            column: self.column.min(column),
            is_dump,
            ..self
        }
    }

    /// Whether the block is one of a dump, at a level that weighs the time to read it.
    pub fn is_priced_dump(&self) -> bool {
        self.is_dump && self.price > 0
    }

    /// Whether the block is one of a dump, at a level that gives up a little size wherever that saves time.
    pub fn is_hurried_dump(&self) -> bool {
        self.is_dump && self.trials == Untried
    }

    /// Whether close choices are settled by coding all of it both ways.
    pub fn is_thorough(&self) -> bool {
        self.trials == Whole
    }

    pub fn mixes_all(&self) -> bool {
        self.nature == Mixed
    }

    pub fn is_plain(&self) -> bool {
        self.nature == Plain
    }

    pub fn zstd_for_dump(&self) -> Option<i32> {
        self.is_dump.then_some(self.dump_zstd)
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
