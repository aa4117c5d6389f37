//! Modes lay a block's text out as containers, and hand them to coders.

pub mod auto;
pub mod syl;
pub mod xmill;

use std::io;
use std::sync::Arc;

use crate::choices::{Coder, Mode};
use crate::coder::{self, Content, Toolkit};
use crate::error::Decoded;
use crate::limits::{Limits, MOST_NAMES};
use crate::marked;
use crate::xml::interest::Interest;
use crate::xml::lexer::Lexed;
use crate::xml::open::Open;
use crate::xml::writer::Sink;
use xmill::expression::Expressions;
use xmill::value::ValueCodec;

const LONGEST_NAME: usize = 255;

/// What the user asked for.
#[derive(Clone, Default)]
pub struct Request {
    pub mode: Mode,
    pub coder: Option<Coder>,
    pub expressions: Arc<Expressions>,
}

/// How a block is stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    Stored,
    Xmill,
    Syl(Coder),
    Text(Coder),
}

/// What both ends know of a block.
pub struct Setting<'a> {
    /// The elements open at its start.
    pub open: &'a Open,
    pub limits: Limits,
    pub codecs: &'a [Arc<dyn ValueCodec>],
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
    let candidates = auto::candidates(text, lexed, alone, request);
    for (tried, &(mode, coder)) in candidates.iter().enumerate() {
        toolkit.scratch.meter.expect(text.len() * (candidates.len() - tried));
        let single = coder.unwrap_or(Coder::Lzwl);
        let split = match (mode, lexed) {
            (Mode::Xmill, Some(lexed)) => encode_xmill(lexed, request, coder, setting, toolkit)?,
            _ => None,
        };
        let coded = match (split, lexed) {
            (Some(payload), _) => (Layout::Xmill, payload),
            (None, Some(lexed)) if mode != Mode::Text => {
                (Layout::Syl(single), syl::encode(lexed, single, toolkit, setting.limits.size)?)
            }
            _ => (Layout::Text(single), encode_text(text, single, setting, toolkit)?),
        };
        smallest = smallest.into_iter().chain([coded]).min_by_key(|(_, payload)| payload.len());
    }
    smallest.ok_or_else(|| io::Error::other("no mode was tried"))
}

fn encode_xmill(
    lexed: &Lexed<'_>,
    request: &Request,
    coder: Option<Coder>,
    setting: &Setting<'_>,
    toolkit: &mut Toolkit<'_>,
) -> io::Result<Option<Vec<u8>>> {
    let payload = xmill::encode(lexed, setting.open, &request.expressions, coder, toolkit, setting.limits)?;
    // A user's codecs can be nested past what a decoder will do, or be wrong.
    let has_codecs = request.expressions.rules.iter().any(|rule| rule.codec.is_some());
    Ok(payload.filter(|payload| {
        !has_codecs || decode(Layout::Xmill, payload, setting, toolkit).is_ok_and(|text| text == lexed.text)
    }))
}

fn encode_text(text: &[u8], coder: Coder, setting: &Setting<'_>, toolkit: &mut Toolkit<'_>) -> io::Result<Vec<u8>> {
    if !coder.models() {
        return coder::encode(coder, toolkit, Content::Text, text, setting.limits.size);
    }
    let mut escaped = Vec::with_capacity(text.len());
    marked::escape(&mut escaped, text);
    coder::encode(coder, toolkit, Content::Text, &escaped, setting.limits.size)
}

/// The text of a block.
pub fn decode(layout: Layout, payload: &[u8], setting: &Setting<'_>, toolkit: &mut Toolkit<'_>) -> Decoded<Vec<u8>> {
    toolkit.scratch.allowance.spend(setting.limits.text)?;
    let mut text = Vec::with_capacity(setting.limits.size);
    expand(layout, payload, setting, toolkit, &Interest::everything(), &mut text)?;
    Ok(text)
}

/// Sends a block's parts to `sink`. A block that was not parsed comes as one text.
pub fn expand(
    layout: Layout,
    payload: &[u8],
    setting: &Setting<'_>,
    toolkit: &mut Toolkit<'_>,
    interest: &Interest,
    sink: &mut impl Sink,
) -> Decoded<()> {
    let mut decoded = |coder: Coder| {
        coder::decode(coder, toolkit, Content::Text, payload, setting.limits.size, setting.limits.stage())
    };
    match layout {
        Layout::Stored => sink.text(payload),
        Layout::Text(coder) if !coder.models() => sink.text(&decoded(coder)?),
        Layout::Text(coder) => {
            let mut text = Vec::new();
            marked::unescape(&mut text, &decoded(coder)?)?;
            sink.text(&text);
        }
        Layout::Syl(coder) => syl::expand(&decoded(coder)?, coder, setting.open, sink, setting.limits.text)?,
        Layout::Xmill => {
            let (directory, body) = xmill::read_directory(payload, toolkit, setting.limits)?;
            xmill::Block::new(&directory, body, setting.codecs, setting.limits)?.expand(
                toolkit,
                setting.open,
                interest,
                sink,
            )?;
        }
    }
    Ok(())
}
