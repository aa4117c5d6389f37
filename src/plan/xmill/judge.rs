//! Compares codecs by what their streams cost, in bytes.

use super::estimate::{self, BIT};
use crate::coder::{self, Content, Recipe, Scratch, Toolkit};
use crate::dictionary::Knowledge;
use crate::format::ids::{BuiltIn, CoderId};
use crate::mode::xmill::value::streams::{Stream, StreamKind};
use crate::mode::xmill::value::{Codec, Column, Columns};
use crate::plan::level::{Effort, usual_recipe};

/// The percent of quick zstd's size that a model takes for text.
const MODEL_DISCOUNT: usize = 74;
const STREAM_OVERHEAD: usize = 3;

#[derive(Clone, Copy)]
pub struct Judge<'a, 'b> {
    pub columns: &'b Columns<'a>,
    pub effort: Effort,
}

fn coded_size(coder: CoderId, content: Content<'_>, bytes: &[u8]) -> usize {
    if bytes.len() < 32 {
        return bytes.len();
    }
    let mut toolkit = Toolkit { knowledge: Knowledge::built_in(BuiltIn::None), scratch: &mut Scratch::default() };
    let coded =
        coder::encode(Recipe { zstd_level: 2, ..usual_recipe(coder) }, &mut toolkit, content, bytes, bytes.len());
    coded.map_or(bytes.len(), |coded| coded.len())
}

pub fn zstd_size(bytes: &[u8]) -> usize {
    coded_size(CoderId::Zstd, Content::Binary, bytes)
}

/// The first values of `column`, about `bytes` in all. The last may be cut short.
pub fn front<'a>(column: &Column<'a>, mut bytes: usize) -> Column<'a> {
    let within = |(value, place): (&'a [u8], u32)| {
        let kept = (bytes > 0).then(|| (&value[..value.len().min(bytes)], place));
        bytes = bytes.saturating_sub(value.len() + 1);
        kept
    };
    column.iter().map_while(within).collect()
}

impl Judge<'_, '_> {
    pub fn numbers(&self, stream: &Stream) -> usize {
        if self.effort.is_plain() {
            zstd_size(&stream.bytes)
        } else {
            (estimate::numbers(stream.each_number()) / (8 * BIT)) as usize
        }
    }

    /// By quick stand-ins for the coders, or if `exactly` by the coders themselves.
    pub fn streams(&self, streams: &[Stream], exactly: bool) -> usize {
        let exactly = exactly && !self.effort.is_plain();
        let (mut text, mut cost) = (Vec::new(), 0);
        for stream in streams.iter().filter(|stream| !stream.bytes.is_empty()) {
            let bytes = &stream.bytes;
            cost += STREAM_OVERHEAD;
            match stream.kind {
                StreamKind::Text => text.extend_from_slice(bytes),
                StreamKind::Numbers if exactly => {
                    cost += coded_size(CoderId::Mix, Content::Numbers { lengths: &[bytes.len()] }, bytes)
                }
                StreamKind::Numbers => cost += self.numbers(stream),
                StreamKind::Binary => cost += zstd_size(bytes),
            }
        }
        cost + match exactly {
            true => coded_size(CoderId::Light, Content::Text, &text),
            false => zstd_size(&text) * if self.effort.is_plain() { 100 } else { MODEL_DISCOUNT } / 100,
        }
    }

    pub fn cost(&self, codec: &Codec, column: &Column<'_>, exactly: bool) -> usize {
        let (mut streams, mut description) = (Vec::new(), Vec::new());
        codec.encode(column, self.columns, &mut streams);
        codec.write(self.columns.len() as u32, &mut description);
        self.streams(&streams, exactly || self.effort.is_thorough()) + description.len() / 2
    }
}
