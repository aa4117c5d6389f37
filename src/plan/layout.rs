//! Picks a block's mode and coder from cheap counts.

use std::io;

use super::choices::Mode;
use super::request::Request;
use super::xmill::estimate::entropy;
use super::{recipe, xmill};
use crate::coder::Toolkit;
use crate::format::ids::{CoderId, Layout};
use crate::format::limits::MOST_NAMES;
use crate::mode::{self, Setting, syl};
use crate::xml::lexer::Lexed;

const LONGEST_NAME: usize = 255;

/// `mix` codes this much before anyone could notice.
const TINY: usize = 16 << 10;
/// Below this, containers are too short to pay for their directory.
const FEWEST_RECORD_BYTES: usize = 24 << 10;
/// Up to this size, `mix` tries both layouts on records.
const TRIED_BOTH_WAYS: usize = 2 << 20;
/// With fewer tokens than one in so many bytes, a block is taken for plain text.
const SPARSEST_MARKUP: usize = 4096;
/// Bits for each byte, times 256, above which no model of text helps.
const DENSE: u64 = 256 * 7;
/// Prose has at least so many spaces between words in 1000 bytes.
const PROSE_JOINTS: usize = 15;
/// A block is judged by at most so many windows of so many bytes.
const WINDOWS: usize = 64;
const WINDOW: usize = 512;

fn windows(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.chunks(WINDOW).step_by(text.len() / WINDOW / WINDOWS + 1)
}

/// Whether a good part of `text` is words, with single spaces between them, outside tags.
pub fn is_prose(text: &[u8]) -> bool {
    let is_letter = |byte: u8| byte.is_ascii_lowercase() || byte >= 0x80;
    let (mut bytes, mut joints) = (0, 0);
    for window in windows(text) {
        let mut in_tag = memchr::memchr2(b'<', b'>', window).is_some_and(|first| window[first] == b'>');
        bytes += window.len();
        for three in window.windows(3) {
            in_tag = three[1] == b'<' || in_tag && three[1] != b'>';
            joints += usize::from(!in_tag && is_letter(three[0]) && three[1] == b' ' && is_letter(three[2]));
        }
        // Later windows cannot take back what these have shown.
        if joints * 1000 > text.len().min(WINDOW * WINDOWS) * PROSE_JOINTS {
            return true;
        }
    }
    // Scripts without spaces show by their bytes.
    let wide = windows(text).map(|window| window.iter().filter(|&&byte| byte >= 0xE3).count()).sum::<usize>();
    (joints + wide / 4) * 1000 > bytes * PROSE_JOINTS
}

/// The modes and coders to try, of which the smallest result is kept. No coder means one for each container.
fn candidates(text: &[u8], lexed: Option<&Lexed<'_>>, alone: bool, request: &Request) -> Vec<(Mode, Option<CoderId>)> {
    let Request { mode, coder, .. } = *request;
    if mode != Mode::Auto {
        return vec![(mode, coder.or(Some(CoderId::Lzwl)))];
    }
    let has_markup =
        lexed.is_some_and(|lexed| lexed.shapes.len() > 0 && lexed.tokens.len() * SPARSEST_MARKUP > text.len());
    if has_markup && !request.expressions.rules.is_empty() {
        return vec![(Mode::Xmill, coder)];
    }
    let mode = if has_markup { Mode::Syl } else { Mode::Text };
    if alone && text.len() <= TINY {
        return vec![(mode, coder.or(Some(CoderId::Mix)))];
    }
    if coder.is_none() && text.len() > TINY && entropy(&windows(text).collect::<Vec<_>>().concat()) > DENSE {
        return vec![(Mode::Text, Some(CoderId::Zstd))];
    }
    match coder {
        _ if text.len() < FEWEST_RECORD_BYTES || is_prose(text) => vec![(mode, coder)],
        None if !has_markup => vec![(mode, Some(CoderId::Ppmd))],
        _ if !has_markup => vec![(mode, coder)],
        Some(CoderId::Mix) if text.len() <= TRIED_BOTH_WAYS => vec![(Mode::Xmill, coder), (Mode::Syl, coder)],
        _ => vec![(Mode::Xmill, coder)],
    }
}

pub fn can_model(lexed: &Lexed<'_>) -> bool {
    lexed.shapes.longest_piece <= LONGEST_NAME && lexed.shapes.len().max(lexed.shapes.attribute_count()) <= MOST_NAMES
}

/// Codes `text`, whose tokens are `lexed` unless text mode was asked for. It stands `alone` if it is a whole document.
pub fn encode(
    text: &[u8],
    lexed: Option<&Lexed<'_>>,
    alone: bool,
    request: &Request,
    setting: &Setting<'_>,
    toolkit: &mut Toolkit<'_>,
) -> io::Result<(Layout, Vec<u8>)> {
    let lexed = lexed.filter(|lexed| can_model(lexed));
    let mut smallest: Option<(Layout, Vec<u8>)> = None;
    let candidates = candidates(text, lexed, alone, request);
    for (tried, &(mode, coder)) in candidates.iter().enumerate() {
        toolkit.scratch.meter.expect(text.len() * (candidates.len() - tried));
        let (single, size) = (recipe::usual(coder.unwrap_or(CoderId::Lzwl)), setting.limits.size);
        let split = match (mode, lexed) {
            (Mode::Xmill, Some(lexed)) => encode_xmill(lexed, request, coder, setting, toolkit)?,
            _ => None,
        };
        let coded = match (split, lexed) {
            (Some(payload), _) => (Layout::Xmill, payload),
            (None, Some(lexed)) if mode != Mode::Text => {
                (Layout::Syl(single.coder), syl::encode(lexed, single, toolkit, size)?)
            }
            _ => (Layout::Text(single.coder), mode::encode_text(text, single, toolkit, size)?),
        };
        smallest = smallest.into_iter().chain([coded]).min_by_key(|(_, payload)| payload.len());
    }
    smallest.ok_or_else(|| io::Error::other("no mode was tried"))
}

fn encode_xmill(
    lexed: &Lexed<'_>,
    request: &Request,
    coder: Option<CoderId>,
    setting: &Setting<'_>,
    toolkit: &mut Toolkit<'_>,
) -> io::Result<Option<Vec<u8>>> {
    let payload = xmill::encode(lexed, setting.open, &request.expressions, coder, toolkit, setting.limits)?;
    // A user's codecs can be nested past what a decoder will do, or be wrong.
    let has_codecs = request.expressions.rules.iter().any(|rule| rule.codec.is_some());
    Ok(payload.filter(|payload| {
        !has_codecs || mode::decode(Layout::Xmill, payload, setting, toolkit).is_ok_and(|text| text == lexed.text)
    }))
}
