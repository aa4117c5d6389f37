//! What a level means.

use super::symbolizer;
use crate::coder::Recipe;
use crate::format::ids::CoderId;

pub const USUAL_LEVEL: u8 = 6;
pub const BEST_LEVEL: u8 = 9;
/// Up to this level, all is coded by zstd.
pub const LAST_ZSTD_LEVEL: u8 = 4;
/// Below this, a document's size counts for more than the time to pack or to query it.
pub const SMALL_DOCUMENT: usize = 2 << 20;

/// How hard the encoder tries.
#[derive(Clone, Copy)]
pub struct Effort {
    pub level: u8,
    /// None where each container gets the one that suits it.
    pub coder: Option<CoderId>,
}

impl Effort {
    fn by_level<T: Copy>(self, table: [T; 9]) -> T {
        table[usize::from(self.level) - 1]
    }

    /// How many values of a column inference looks at.
    pub fn sample_size(self) -> usize {
        self.by_level([128, 256, 400, 1024, 192, 256, 1024, 2048, 2048])
    }

    /// How many bytes of a column two codecs are compared on.
    pub fn trial_bytes(self) -> usize {
        self.by_level([32, 128, 256, 1024, 48, 96, 1024, 1024, 1024]) << 10
    }

    /// A whole document of up to this size goes to `mix`, which at the default is done before anyone could notice.
    pub fn tiny(self) -> usize {
        self.by_level([0, 0, 0, 0, 16, 16, 16, 16, 16]) << 10
    }

    /// Whether close choices are settled by coding all of it both ways.
    pub fn is_thorough(self) -> bool {
        self.level > USUAL_LEVEL
    }

    /// Whether the coder finds repeats, but models little else.
    pub fn is_plain(self) -> bool {
        matches!(self.coder, Some(CoderId::Zstd | CoderId::Gzip))
    }

    /// For a `stream` of so many bytes in a whole `document`. If it is most of a small one, columns have gained nothing,
    /// and the first level's search would lose to gzip's.
    pub fn for_stream(self, stream: usize, document: usize) -> Self {
        let is_most = document < SMALL_DOCUMENT && stream * 3 > document * 2;
        Effort { level: self.level.max(1 + u8::from(is_most)), ..self }
    }

    pub fn recipe(self, coder: CoderId) -> Recipe {
        Recipe {
            coder,
            // Above the zstd levels, it gets only noise, or is asked for by name.
            zstd_level: self.by_level([5, 9, 15, 17, 5, 5, 19, 19, 19]),
            shortcut: self.by_level([8, 8, 8, 8, 6, 8, 32, 32, 32]),
            quick_numbers: false,
            symbolizer: symbolizer::boxed,
        }
    }
}

pub fn usual_recipe(coder: CoderId) -> Recipe {
    Effort { level: USUAL_LEVEL, coder: None }.recipe(coder)
}
