//! Modes lay a block's text out as containers, and hand them to coders.

mod layout;
pub mod syl;
pub mod xmill;

use std::io;
use std::sync::Arc;

use crate::base::error::{Decoded, Fault};
use crate::coder::CoderId;
use crate::coder::{self, Content, Recipe, Toolkit};
use crate::format::limits::Limits;
use crate::format::marked;
use crate::xml::open::Open;
pub use layout::Layout;
use xmill::value::ValueCodec;

/// What both ends know of a block.
pub struct Setting<'a> {
    /// The elements open at its start.
    pub open: &'a Open,
    pub limits: Limits,
    pub codecs: &'a [Arc<dyn ValueCodec>],
}

/// Codes the `text` of a block of `size` bytes as it is, with no parsing.
pub fn encode_text(text: &[u8], recipe: Recipe, toolkit: &mut Toolkit<'_>, size: usize) -> io::Result<Vec<u8>> {
    if !recipe.coder.is_seeded() {
        return coder::encode(recipe, toolkit, Content::Text, text, size);
    }
    let mut escaped = Vec::with_capacity(text.len());
    marked::escape(&mut escaped, text);
    coder::encode(recipe, toolkit, Content::Text, &escaped, size)
}

/// The text of a block.
pub fn decode(layout: Layout, payload: &[u8], setting: &Setting<'_>, toolkit: &mut Toolkit<'_>) -> Decoded<Vec<u8>> {
    let Limits { size, text: longest } = setting.limits;
    // What such a coder gives is the text itself, and it counts that.
    let is_direct = matches!(layout, Layout::Text(coder) if !coder.is_seeded());
    toolkit.scratch.allowance.spend(longest - if is_direct { size } else { 0 })?;
    let mut decoded =
        |coder: CoderId| coder::decode(coder, toolkit, Content::Text, payload, size, setting.limits.stage());
    let mut text = Vec::new();
    match layout {
        Layout::Stored => text.extend_from_slice(payload),
        Layout::Unzipped | Layout::Copied => return Err(Fault::Damaged("its parts lie inside each other")),
        Layout::Text(coder) if !coder.is_seeded() => text = decoded(coder)?,
        Layout::Text(coder) => marked::unescape(&mut text, &decoded(coder)?)?,
        Layout::Syl(coder) => {
            text.reserve(size);
            syl::expand(&decoded(coder)?, coder, setting.open, &mut text, longest)?;
        }
        Layout::Xmill => {
            let (directory, body) = xmill::read_directory(payload, toolkit, setting.limits)?;
            text = xmill::ColumnReader::new(&directory, body, setting.codecs, setting.limits)?
                .text(toolkit, setting.open)?;
        }
    }
    Ok(text)
}
