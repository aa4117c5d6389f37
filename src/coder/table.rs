//! The coders. A released id keeps its meaning for ever; a better model gets a new one.

use super::job::{ByteCoder, usual_memory};
use super::seeded::Seeded;
use super::{general, light, mix, sort, tokens};
use crate::format::ids::Version;

pub enum Family {
    /// It models marked text, and starts from a dictionary.
    Seeded(Seeded),
    /// It sorts marked text, whose layout is coded apart.
    Folded,
    Bytes(ByteCoder),
}

macro_rules! coders {
    ($($coder:ident = $id:literal, $name:literal, $version:ident, $family:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum CoderId {
            $($coder = $id,)*
        }

        impl CoderId {
            pub const ALL: &[CoderId] = &[$(CoderId::$coder,)*];

            // Inlined, so that a program which only decodes refers to no encoder, and the linker drops them.
            #[inline(always)]
            fn row(self) -> (&'static str, Version, Family) {
                match self {
                    $(CoderId::$coder => ($name, Version::$version, $family),)*
                }
            }
        }
    };
}

// Each has its id, its name, the version of the header that can state it, and its code.
coders! {
    Lzwl = 0, "lzwl", First, Family::Seeded(Seeded::Lzwl);
    Mix = 1, "mix", First, Family::Seeded(Seeded::Mix { shortcut: false });
    Huff = 2, "huff", First, Family::Seeded(Seeded::Huff);
    Gzip = 3, "gzip", First, Family::Bytes(general::GZIP);
    Bzip2 = 4, "bzip2", First, Family::Bytes(general::BZIP2);
    Ppmd = 5, "ppmd", First, Family::Bytes(general::PPMD);
    Zstd = 6, "zstd", First, Family::Bytes(general::ZSTD);
    Light = 7, "light", Second, Family::Bytes(light::LIGHT);
    QuickMix = 8, "mix", Second, Family::Seeded(Seeded::Mix { shortcut: true });
    Tokens = 9, "tokens", Third, Family::Bytes(tokens::TOKENS);
    Sort = 10, "sort", Third, Family::Bytes(sort::SORT);
    FoldedSort = 11, "sort", Third, Family::Folded;
    Primed = 12, "office", Third, Family::Bytes(light::primed::PRIMED);
}

impl CoderId {
    pub fn from_id(id: u64) -> Option<Self> {
        Self::ALL.iter().copied().find(|&coder| coder as u64 == id)
    }

    pub fn name(self) -> &'static str {
        self.row().0
    }

    pub fn version(self) -> Version {
        self.row().1
    }

    #[inline(always)]
    pub fn family(self) -> Family {
        self.row().2
    }

    /// Whether it takes marked text, and a dictionary.
    pub fn is_seeded(self) -> bool {
        !matches!(self.family(), Family::Bytes(_))
    }

    pub fn sorts(self) -> bool {
        matches!(self, CoderId::Sort | CoderId::FoldedSort)
    }

    /// The bytes of tables that it takes for a container of `size` bytes.
    pub fn memory(self, size: usize) -> usize {
        match self.family() {
            Family::Seeded(Seeded::Mix { .. }) => mix::table_bytes(size) + 8 * size.min(1 << 22),
            Family::Seeded(Seeded::Lzwl | Seeded::Huff) => usual_memory(size),
            Family::Folded => sort::memory(size),
            Family::Bytes(coder) => (coder.memory)(size),
        }
    }
}
