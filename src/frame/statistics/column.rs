//! What is known of the values of one path in one block.

use std::ops::RangeInclusive;

use super::filter::{self, Filter, key_of, key_of_number};
use crate::base::error::Decoded;
use crate::format::wire::{Reader, put_size, put_string};
use crate::xml::meaning::number;
use crate::xml::sieve::{Check, Clue, Test};

// What a column has.
const NUMBERS: usize = 1;
const TEXTS: usize = 2;
const FILTER: usize = 4;
const ONE_PARENT: usize = 8;
/// Of the least and the greatest text, so many bytes are kept.
pub const LONGEST_BOUND: usize = 24;

/// Names are local ones, and one that is empty stands for any, or for none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ColumnPath {
    pub parent: Vec<u8>,
    pub element: Vec<u8>,
    /// An attribute of the element, and the value that it must have.
    pub qualifier: [Vec<u8>; 2],
    /// With none, the values are the element's texts.
    pub attribute: Vec<u8>,
}

impl std::fmt::Display for ColumnPath {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let ColumnPath { parent, element, qualifier: [name, value], attribute } = self;
        let [parent, element, name, value, attribute] =
            [parent, element, name, value, attribute].map(|own| String::from_utf8_lossy(own));
        let element = if name.is_empty() { element.into() } else { format!("{element}[@{name}='{value}']") };
        let attribute = if attribute.is_empty() { String::new() } else { format!("@{attribute}") };
        let steps = [&*parent, &element, &attribute].into_iter().filter(|step| !step.is_empty());
        write!(out, "//{}", Vec::from_iter(steps).join("/"))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Column {
    pub path: ColumnPath,
    /// Whether the element comes in no other parent than that of the path.
    pub has_one_parent: bool,
    /// The ranges of the values that are numbers, and of the starts of the others.
    pub numbers: Option<RangeInclusive<f64>>,
    pub texts: Option<RangeInclusive<Vec<u8>>>,
    pub filter: Option<Filter>,
}

pub fn bound(text: &[u8]) -> &[u8] {
    &text[..text.len().min(LONGEST_BOUND)]
}

impl Column {
    /// Whether it covers all the values that this `test` of a `clue` looks at.
    pub fn covers(&self, clue: &Clue, test: &Test) -> bool {
        let ColumnPath { parent, element, qualifier: [name, value], attribute } = &self.path;
        let qualifies = |test: &Test| {
            test.attribute.as_ref().is_some_and(|own| own.local() == Some(name))
                && matches!(&test.check, Check::Equal(wanted) if wanted == value)
        };
        (parent.is_empty() || self.has_one_parent || clue.parent.local() == Some(parent))
            && (element.is_empty() || clue.element.local() == Some(element))
            && (name.is_empty() || clue.tests.iter().any(qualifies))
            && test
                .attribute
                .as_ref()
                .map_or(attribute.is_empty(), |own| !attribute.is_empty() && own.local() == Some(attribute))
    }

    fn may_have_key(&self, key: u64) -> bool {
        self.filter.as_ref().is_none_or(|filter| filter.may_hold(key))
    }

    /// Whether any of its values may pass.
    pub fn may_pass(&self, check: &Check) -> bool {
        let has_text =
            |so: &dyn Fn(&[u8], &[u8]) -> bool| self.texts.as_ref().is_some_and(|own| so(own.start(), own.end()));
        match check {
            Check::Equal(text) if number(text).is_nan() => {
                has_text(&|least, most| (least..=most).contains(&bound(text))) && self.may_have_key(key_of(text))
            }
            Check::Equal(text) => self.may_pass(&Check::Between(number(text)..=number(text))),
            Check::Between(range) => {
                self.numbers.as_ref().is_some_and(|own| own.start() <= range.end() && range.start() <= own.end())
                    && (range.start() != range.end() || self.may_have_key(key_of_number(*range.start())))
            }
            Check::StartsWith(start) => {
                let start = bound(start);
                self.numbers.is_some()
                    || has_text(&|least, most| start <= most && (least <= start || least.starts_with(start)))
            }
            Check::Exists | Check::Other(_) => self.numbers.is_some() || self.texts.is_some(),
        }
    }

    /// The bytes of its filter go apart, since they do not compress.
    pub fn write(&self, out: &mut Vec<u8>, filters: &mut Vec<u8>) {
        let Column {
            path: ColumnPath { parent, element, qualifier: [name, value], attribute },
            numbers,
            texts,
            filter,
            ..
        } = self;
        [parent, element, name, value, attribute].into_iter().for_each(|name| put_string(out, name));
        let has = [
            (NUMBERS, numbers.is_some()),
            (TEXTS, texts.is_some()),
            (FILTER, filter.is_some()),
            (ONE_PARENT, self.has_one_parent),
        ];
        put_size(out, has.into_iter().map(|(flag, is_set)| flag * usize::from(is_set)).sum());
        out.extend(
            numbers.iter().flat_map(|range| [range.start(), range.end()]).flat_map(|number| number.to_le_bytes()),
        );
        texts.iter().flat_map(|range| [range.start(), range.end()]).for_each(|text| put_string(out, text));
        if let Some(Filter { count, bits, bytes }) = filter {
            [*count, usize::from(*bits)].into_iter().for_each(|number| put_size(out, number));
            filters.extend_from_slice(bytes);
        }
    }

    pub fn read(bytes: &mut Reader<'_>, filters: &mut Reader<'_>) -> Decoded<Self> {
        let string = |bytes: &mut Reader<'_>| bytes.string().map(<[u8]>::to_vec);
        let number = |bytes: &mut Reader<'_>| {
            Decoded::Ok(f64::from_bits(u64::from(bytes.word()?) | u64::from(bytes.word()?) << 32))
        };
        let (parent, element) = (string(bytes)?, string(bytes)?);
        let path =
            ColumnPath { parent, element, qualifier: [string(bytes)?, string(bytes)?], attribute: string(bytes)? };
        let has = bytes.size(2 * ONE_PARENT - 1)?;
        let mut column = Column { path, has_one_parent: has & ONE_PARENT != 0, ..Column::default() };
        if has & NUMBERS != 0 {
            column.numbers = Some(number(bytes)?..=number(bytes)?);
        }
        if has & TEXTS != 0 {
            column.texts = Some(string(bytes)?..=string(bytes)?);
        }
        if has & FILTER != 0 {
            let (count, bits) = (bytes.size(4 * filters.0.len())?, bytes.size(filter::MOST_BITS.into())? as u8);
            column.filter = Some(Filter { count, bits, bytes: filters.take(Filter::size(count, bits))?.into() });
        }
        Ok(column)
    }
}
