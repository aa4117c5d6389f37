//! One column's values for a batch of rows, laid out as Arrow has them.
//!
//! A column is filled only where it has a value. The nulls before that are added then, and the last ones at the end.

use super::convert::Typed;
use super::scalar::Scalar;
use super::schema::{Member, Shape};

#[derive(Clone, Debug)]
pub enum Cells {
    /// `offsets` say where each value starts, and where the last ends.
    Texts {
        valid: Vec<bool>,
        bytes: Vec<u8>,
        offsets: Vec<u32>,
    },
    /// The bits of any type that has at most 64.
    Words {
        valid: Vec<bool>,
        words: Vec<i64>,
    },
    Decimals {
        valid: Vec<bool>,
        numbers: Vec<i128>,
    },
    Lists {
        offsets: Vec<u32>,
        items: Box<Cells>,
    },
    Structs {
        valid: Vec<bool>,
        members: Vec<Cells>,
    },
}

impl Cells {
    pub fn of(member: &Member) -> Self {
        let valid = Vec::new();
        let items = match &member.shape {
            Shape::Value(Scalar::Text) | Shape::Xml => Cells::Texts { valid, bytes: Vec::new(), offsets: vec![0] },
            Shape::Value(Scalar::Decimal { .. }) => Cells::Decimals { valid, numbers: Vec::new() },
            Shape::Value(_) => Cells::Words { valid, words: Vec::new() },
            Shape::Struct(members) => Cells::Structs { valid, members: members.iter().map(Cells::of).collect() },
        };
        if member.is_list { Cells::Lists { offsets: vec![0], items: Box::new(items) } } else { items }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        match self {
            Cells::Texts { valid, .. }
            | Cells::Words { valid, .. }
            | Cells::Decimals { valid, .. }
            | Cells::Structs { valid, .. } => valid.len(),
            Cells::Lists { offsets, .. } => offsets.len() - 1,
        }
    }

    /// Whether it is a list that has had an item at `index`, its last place.
    #[inline(always)]
    pub fn has_items(&self, index: usize) -> bool {
        matches!(self, Cells::Lists { offsets, .. } if offsets.len() > index + 1)
    }

    /// Whether there is a value at `index`. A list always has one.
    #[inline]
    pub fn is_valid(&self, index: usize) -> bool {
        match self {
            Cells::Texts { valid, .. }
            | Cells::Words { valid, .. }
            | Cells::Decimals { valid, .. }
            | Cells::Structs { valid, .. } => valid.get(index) == Some(&true),
            Cells::Lists { .. } => true,
        }
    }

    /// Adds nulls, or empty lists, up to this `length`. The members of a struct are left as they are.
    #[inline(always)]
    pub fn pad(&mut self, length: usize) {
        if self.len() < length {
            self.resize(length);
        }
    }

    fn resize(&mut self, length: usize) {
        let resize_offsets = |offsets: &mut Vec<u32>| offsets.resize(length + 1, offsets[offsets.len() - 1]);
        match self {
            Cells::Texts { valid, offsets, .. } => {
                valid.resize(length, false);
                resize_offsets(offsets);
            }
            Cells::Words { valid, words } => {
                valid.resize(length, false);
                words.resize(length, 0);
            }
            Cells::Decimals { valid, numbers } => {
                valid.resize(length, false);
                numbers.resize(length, 0);
            }
            Cells::Lists { offsets, .. } => resize_offsets(offsets),
            Cells::Structs { valid, .. } => valid.resize(length, false),
        }
    }

    /// Pads it, or cuts it back, to this `length`, with all that it holds.
    pub fn settle(&mut self, length: usize) {
        self.resize(length);
        match self {
            Cells::Texts { bytes, offsets, .. } => bytes.truncate(offsets[length] as usize),
            Cells::Lists { offsets, items } => items.settle(offsets[length] as usize),
            Cells::Structs { members, .. } => members.iter_mut().for_each(|member| member.settle(length)),
            Cells::Words { .. } | Cells::Decimals { .. } => {}
        }
    }

    /// Makes way for one more value at `index`, and gives what to push that to. There is none if the place is taken.
    #[inline(always)]
    pub fn place(&mut self, index: usize) -> Option<&mut Cells> {
        if !matches!(self, Cells::Lists { .. }) {
            self.pad(index);
            return (self.len() == index).then_some(self);
        }
        self.pad(index + 1);
        let Cells::Lists { offsets, items } = self else { return None };
        items.pad(offsets[index + 1] as usize);
        offsets[index + 1] += 1;
        Some(items)
    }

    #[inline(always)]
    pub fn push_null(&mut self) {
        self.resize(self.len() + 1);
    }

    #[inline(always)]
    pub fn push_text(&mut self, text: &[u8]) {
        if let Cells::Texts { valid, bytes, offsets } = self {
            bytes.extend_from_slice(text);
            offsets.push(bytes.len() as u32);
            valid.push(true);
        }
    }

    #[inline(always)]
    pub fn push_typed(&mut self, value: Typed) {
        match (self, value) {
            (Cells::Words { valid, words }, Typed::Whole(number)) => {
                words.push(number as i64);
                valid.push(true);
            }
            (Cells::Words { valid, words }, Typed::Real(number)) => {
                words.push(number.to_bits() as i64);
                valid.push(true);
            }
            (Cells::Decimals { valid, numbers }, Typed::Whole(number)) => {
                numbers.push(number);
                valid.push(true);
            }
            _ => {}
        }
    }

    /// The text at `index`, unless that is null or of another type.
    #[inline]
    pub fn text(&self, index: usize) -> Option<&str> {
        let Cells::Texts { valid, bytes, offsets } = self else { return None };
        valid.get(index).filter(|&&valid| valid)?;
        str::from_utf8(&bytes[offsets[index] as usize..offsets[index + 1] as usize]).ok()
    }
}
