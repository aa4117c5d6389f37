//! The charset that a document is read in. XML means by a label what its standard says, where the web's decoders take
//! ISO-8859-1, -9 and -11 for the code pages that extend them.

use encoding_rs::{Encoding, UTF_8, WINDOWS_874, WINDOWS_1252, WINDOWS_1254};

use crate::xml::encoding;

/// Control characters in ISO 8859, and signs and letters in the code pages.
pub const CONTROLS: std::ops::Range<u8> = 0x80..0xA0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charset {
    pub encoding: &'static Encoding,
    /// Whether `CONTROLS` stand for themselves, and not for what the encoding has there.
    pub has_controls: bool,
}

impl Default for Charset {
    fn default() -> Self {
        Charset { encoding: UTF_8, has_controls: false }
    }
}

impl Charset {
    pub fn labelled(label: &[u8]) -> Option<Self> {
        let encoding = Encoding::for_label_no_replacement(label)?;
        let names_code_page = label.windows(3).any(|digits| digits == b"125" || digits == b"874");
        let has_controls = [WINDOWS_1252, WINDOWS_1254, WINDOWS_874].contains(&encoding) && !names_code_page;
        Some(Charset { encoding, has_controls })
    }

    pub fn name(self) -> &'static str {
        match self.has_controls {
            true if self.encoding == WINDOWS_1252 => "ISO-8859-1",
            true if self.encoding == WINDOWS_1254 => "ISO-8859-9",
            true => "ISO-8859-11",
            false => self.encoding.name(),
        }
    }

    /// That which a document's first bytes state.
    pub fn declared(start: &[u8]) -> Self {
        let encoding = encoding::declared(start).unwrap_or(UTF_8);
        let labelled = encoding::declaration(start).and_then(encoding::label).and_then(Charset::labelled);
        labelled.filter(|labelled| labelled.encoding == encoding).unwrap_or(Charset { encoding, has_controls: false })
    }

    /// Whether `text`, which was decoded from `encoding`, is what this would have given.
    pub fn reads_as(self, encoding: &'static Encoding, text: &[u8]) -> bool {
        let has_any = || {
            let signs = encoding.decode_without_bom_handling(&Vec::from_iter(CONTROLS)).0.into_owned();
            text.utf8_chunks()
                .flat_map(|chunk| chunk.valid().chars())
                .any(|sign| !sign.is_ascii() && signs.contains(sign))
        };
        self.encoding == encoding && !(self.has_controls && !text.is_ascii() && has_any())
    }
}
