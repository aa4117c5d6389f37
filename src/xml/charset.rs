//! Brings a block to UTF-8 with LF line ends, where that can be undone exactly.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE};
use memchr::memmem;

use super::encoding::is_utf16;
use crate::base::error::{Decoded, Fault};

/// A charset's id is its place here, so the list may only grow at its end.
#[rustfmt::skip]
static CHARSETS: [&Encoding; 34] = {
    use encoding_rs::*;
    [
        &UTF_8_INIT, &UTF_16LE_INIT, &UTF_16BE_INIT, &WINDOWS_1250_INIT, &ISO_8859_2_INIT, &WINDOWS_1252_INIT,
        &WINDOWS_1251_INIT, &WINDOWS_1253_INIT, &WINDOWS_1254_INIT, &WINDOWS_1255_INIT, &WINDOWS_1256_INIT,
        &WINDOWS_1257_INIT, &WINDOWS_1258_INIT, &WINDOWS_874_INIT, &ISO_8859_3_INIT, &ISO_8859_4_INIT,
        &ISO_8859_5_INIT, &ISO_8859_6_INIT, &ISO_8859_7_INIT, &ISO_8859_8_INIT, &ISO_8859_10_INIT,
        &ISO_8859_13_INIT, &ISO_8859_14_INIT, &ISO_8859_15_INIT, &ISO_8859_16_INIT, &KOI8_R_INIT, &KOI8_U_INIT,
        &IBM866_INIT, &MACINTOSH_INIT, &SHIFT_JIS_INIT, &EUC_JP_INIT, &EUC_KR_INIT, &BIG5_INIT, &GBK_INIT,
    ]
};

/// How a block's text differs from its bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transcoding {
    charset: u8,
    /// Whether CRLF and a lone LF have changed places.
    crlf: bool,
}

impl Transcoding {
    pub fn to_byte(self) -> u8 {
        self.charset << 1 | u8::from(self.crlf)
    }

    pub fn from_byte(byte: u8) -> Option<Self> {
        (usize::from(byte >> 1) < CHARSETS.len()).then_some(Transcoding { charset: byte >> 1, crlf: byte & 1 == 1 })
    }

    pub fn encoding(self) -> &'static Encoding {
        CHARSETS[usize::from(self.charset)]
    }

    /// The most text that `size` original bytes stand for.
    pub fn longest_text(self, size: usize) -> usize {
        match (self.charset, self.crlf) {
            (0, false) => size,
            (0, true) => 2 * size,
            _ => 3 * size,
        }
    }

    /// The text of `bytes` in `encoding`, if `undo` gives them back from it.
    pub fn from_encoding(encoding: &'static Encoding, bytes: &[u8]) -> Option<(Self, Vec<u8>)> {
        let transcoding =
            Transcoding { charset: CHARSETS.iter().position(|&known| known == encoding)? as u8, crlf: false };
        if is_utf16(encoding) {
            return bytes.len().is_multiple_of(2).then(|| (transcoding, from_utf16(bytes, encoding == UTF_16BE)));
        }
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        let exact = encoding.is_single_byte() || encoding.encode(&text).0 == bytes;
        exact.then(|| (transcoding, text.into_owned().into_bytes()))
    }

    /// Swaps CRLF and LF in `text`, unless CR stands before CRLF, where that cannot be undone.
    pub fn swapping_line_ends(self, text: Cow<'_, [u8]>) -> (Self, Cow<'_, [u8]>) {
        match memmem::find(&text, b"\r\r\n") {
            Some(_) => (self, text),
            None => (Transcoding { crlf: true, ..self }, Cow::Owned(swap_line_ends(&text))),
        }
    }

    pub fn undo(self, text: Vec<u8>) -> Decoded<Vec<u8>> {
        let text = if self.crlf { swap_line_ends(&text) } else { text };
        let bytes = match self.encoding() {
            encoding if encoding == UTF_8 => Some(text),
            encoding if is_utf16(encoding) => to_utf16(&text, encoding == UTF_16BE),
            encoding => str::from_utf8(&text).ok().map(|text| encoding.encode(text).0.into_owned()),
        };
        bytes.ok_or(Fault::Damaged("its text does not fit its encoding"))
    }
}

/// A lone surrogate becomes the three bytes that it would have in UTF-8, were it allowed there.
fn from_utf16(bytes: &[u8], big_endian: bool) -> Vec<u8> {
    let read = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let mut text = Vec::with_capacity(bytes.len() * 2 / 3);
    for letter in char::decode_utf16(bytes.as_chunks().0.iter().map(|&unit| read(unit))) {
        match letter.map_err(|lone| lone.unpaired_surrogate()) {
            Ok(letter) if letter.is_ascii() => text.push(letter as u8),
            Ok(letter) => text.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes()),
            Err(unit) => text.extend_from_slice(&[0xED, 0x80 | (unit >> 6 & 0x3F) as u8, 0x80 | (unit & 0x3F) as u8]),
        }
    }
    text
}

fn to_utf16(mut text: &[u8], big_endian: bool) -> Option<Vec<u8>> {
    let write = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
    let mut bytes = Vec::with_capacity(text.len() * 2);
    while let Some(chunk) = text.utf8_chunks().next() {
        bytes.extend(chunk.valid().encode_utf16().flat_map(write));
        text = &text[chunk.valid().len()..];
        if !text.is_empty() {
            let &[0xED, high, low] = text.split_off(..3)? else { return None };
            bytes.extend(write(0xD000 | u16::from(high & 0x3F) << 6 | u16::from(low & 0x3F)));
        }
    }
    Some(bytes)
}

fn swap_line_ends(text: &[u8]) -> Vec<u8> {
    let mut swapped = Vec::with_capacity(text.len() + text.len() / 16);
    let mut start = 0;
    for end in memchr::memchr_iter(b'\n', text) {
        let line = &text[start..end];
        let (line, ending) = line.strip_suffix(b"\r").map_or((line, &b"\r\n"[..]), |bare| (bare, b"\n"));
        swapped.extend_from_slice(line);
        swapped.extend_from_slice(ending);
        start = end + 1;
    }
    swapped.extend_from_slice(&text[start..]);
    swapped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_single_byte_charset_gives_back_each_byte_that_it_reads() {
        for encoding in CHARSETS.iter().filter(|encoding| encoding.is_single_byte()) {
            for byte in 0..=255 {
                if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(&[byte]) {
                    assert_eq!(*encoding.encode(&text).0, [byte], "{}", encoding.name());
                }
            }
        }
    }

    /// Files depend on these mappings, which come from another crate.
    #[test]
    fn no_charset_ever_changes_its_mapping() {
        let every_letter: String = ('\0'..='\u{2FFFF}').collect();
        let checksums: Vec<u32> = (0..CHARSETS.len() as u8)
            .map(|charset| Transcoding { charset, crlf: false }.undo(every_letter.clone().into()).unwrap())
            .map(|bytes| crc32fast::hash(&bytes))
            .collect();
        assert_eq!(
            checksums,
            [
                0x7d2fdbea, 0xed1a4a9f, 0x2b96af46, 0x2ff69210, 0x92901f25, 0x4ac6ca89, 0x7952e817, 0x91ccba4f,
                0x01965a3c, 0x59afc204, 0x926c4595, 0x7133fe67, 0x25d03714, 0xb4e01616, 0x6131e9e4, 0xcecb9038,
                0xcd5043ee, 0xa1801ae5, 0x8773d063, 0xfb0d6430, 0x854996f2, 0x68d655fd, 0x9de74e87, 0x20bf544a,
                0xe9aedba3, 0xea81e72b, 0x41f3eec3, 0x35a8bcc7, 0xc403cc86, 0x237225b4, 0xaeab2662, 0xa3202267,
                0xf54a1f59, 0xf6331491
            ]
        );
    }
}
