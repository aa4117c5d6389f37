//! A container's values while a block is split. Short ones are copied side by side, since each later pass over them would
//! else miss the cache once for each.

use crate::base::window::{SLACK, append};
use crate::mode::xmill::value::Column;
use crate::xml::Span;

const LONGEST_COPIED: usize = 2 * SLACK;
const LONG: u8 = u8::MAX;

#[derive(Default)]
pub struct Gathered<'a> {
    short: Vec<u8>,
    long: Vec<&'a [u8]>,
    /// Of each value, or `LONG`.
    lengths: Vec<u8>,
    pub places: Vec<u32>,
}

impl<'a> Gathered<'a> {
    #[inline(always)]
    pub fn push(&mut self, value: Span, text: &'a [u8], place: u32) {
        if value.len() <= LONGEST_COPIED {
            append(&mut self.short, &text[value.start as usize..], value.len());
            self.lengths.push(value.len() as u8);
        } else {
            self.long.push(value.of(text));
            self.lengths.push(LONG);
        }
        self.places.push(place);
    }

    /// It can be taken once.
    pub fn take_column(&mut self) -> Column<'_> {
        let (mut short, mut long) = (&self.short[..], std::mem::take(&mut self.long).into_iter());
        let value = |length: u8| if length == LONG { long.next() } else { short.split_off(..usize::from(length)) };
        let values = std::mem::take(&mut self.lengths).into_iter().map(value).map(Option::unwrap_or_default);
        Column::new(values.collect(), std::mem::take(&mut self.places))
    }
}
