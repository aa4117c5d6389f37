//! The settings that a coder runs with.

use super::symbolizer;
use crate::coder::Recipe;
use crate::format::ids::CoderId;

/// Higher levels gain little on containers, and lose the race with gzip.
const ZSTD_LEVEL: i32 = 5;

pub fn usual(coder: CoderId) -> Recipe {
    Recipe { coder, zstd_level: ZSTD_LEVEL, quick_numbers: false, symbolizer: symbolizer::boxed }
}
