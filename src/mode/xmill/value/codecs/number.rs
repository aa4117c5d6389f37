//! The codec for columns of numbers and times.
//!
//! Its streams: the runs of values whose form differs from the last one's; each new form's number, where 0 is an
//! exception and 1 a form not yet seen; each such form as padding, prefix and suffix; the numbers. Exceptions follow as text.

use rustc_hash::FxHashMap;

use crate::base::error::{Decoded, Fault};
use crate::format::ids::codec_tag;
use crate::format::wire::{Reader, put_any_number, unzigzag, zigzag};
use crate::mode::xmill::value::codec::{Arguments, Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns, Key};
use crate::mode::xmill::value::decimal::{self, Parsed};
use crate::mode::xmill::value::streams::{Heap, Stream, read_runs};
use crate::mode::xmill::value::time;
use crate::xml::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    /// With so many digits after the point.
    Decimal(u8),
    Day,
    Second,
}

/// What a number is coded as the difference from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Base {
    /// Nothing, and none is negative.
    Natural,
    Zero,
    /// The number so many places back, from 1 to `MOST_STRIDE`.
    Earlier(u8),
    /// The latest value of this other container.
    Sibling(u32),
}

pub const MOST_STRIDE: usize = 8;
/// How a file states the unit of a day. That of a second is the next.
const DAY: u8 = decimal::MOST_SCALE + 1;

impl Unit {
    #[inline(always)]
    pub fn parse(self, value: &[u8]) -> Option<Parsed> {
        match self {
            Unit::Decimal(scale) => decimal::parse(value, scale),
            _ => time::parse(value, self == Unit::Second),
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Form<'a> {
    prefix: Key<'a>,
    suffix: Key<'a>,
    padding: [u8; 2],
}

/// The last numbers of a column.
#[derive(Default)]
pub struct Recent {
    numbers: [i64; MOST_STRIDE],
    count: usize,
}

impl Recent {
    #[inline(always)]
    fn base<'a>(&self, base: Base, unit: Unit, sibling: impl FnOnce() -> &'a [u8]) -> i64 {
        match base {
            Base::Natural | Base::Zero => 0,
            Base::Earlier(stride) => self.numbers[self.count.wrapping_sub(stride.into()) % MOST_STRIDE],
            Base::Sibling(_) => unit.parse(sibling()).map_or(0, |parsed| parsed.number),
        }
    }

    #[inline(always)]
    fn push(&mut self, number: i64) {
        self.numbers[self.count % MOST_STRIDE] = number;
        self.count += 1;
    }

    /// What is stored for `number`.
    #[inline(always)]
    pub fn residual<'a>(&mut self, number: i64, base: Base, unit: Unit, sibling: impl FnOnce() -> &'a [u8]) -> u64 {
        let difference = number.wrapping_sub(self.base(base, unit, sibling));
        self.push(number);
        if base == Base::Natural { number as u64 } else { zigzag(difference) }
    }
}

/// `sibling` gives the other container's latest value at each place.
fn encode<'a>(column: &Column<'a>, unit: Unit, base: Base, sibling: impl Fn(usize) -> &'a [u8], out: &mut Vec<Stream>) {
    let (mut changes, mut ids, mut forms, mut residuals) =
        (vec![false; column.len()], Vec::new(), Vec::new(), Vec::new());
    let (mut known, mut exceptions, mut recent) = (FxHashMap::default(), Vec::new(), Recent::default());
    let mut form = Some(Form::default());
    let (mut padding, mut is_bare) = ([0; 2], true);
    let text = column.pool.text();
    for (place, span) in column.ids.iter().map(|&id| column.pool.span(id)).enumerate() {
        let (value, window) = (span.of(text), text[..span.end as usize].last_chunk());
        let parsed = match (unit, window) {
            (Unit::Decimal(scale), Some(window)) if is_bare => decimal::parse_ending(window, value.len(), scale),
            _ => None,
        };
        let parsed = parsed.or_else(|| unit.parse(value));
        // Most often the form stays as it is, and has no affixes.
        if let Some(Parsed { number, place: ref digits, least, most }) = parsed
            && is_bare
            && digits.len() == value.len()
            && (0..2).all(|side| (least[side]..=most[side]).contains(&padding[side]))
        {
            put_any_number(&mut residuals, recent.residual(number, base, unit, || sibling(place)));
            continue;
        }
        let next = parsed.as_ref().map(|parsed| {
            // Padding that still fits is kept, so that `099` and `100` share a form.
            for (side, digits) in padding.iter_mut().enumerate() {
                if !(parsed.least[side]..=parsed.most[side]).contains(digits) {
                    *digits = parsed.least[side];
                }
            }
            Form { prefix: Key(&value[..parsed.place.start]), suffix: Key(&value[parsed.place.end..]), padding }
        });
        if next != form {
            (form, changes[place]) = (next, true);
            is_bare = form.is_some_and(|form| form.prefix.0.is_empty() && form.suffix.0.is_empty());
            ids.push(form.map_or(0, |form| {
                let fresh = known.len() as u64 + 2;
                let id = *known.entry(form).or_insert(fresh);
                forms.extend((id == fresh).then_some(form));
                if id == fresh { 1 } else { id }
            }));
        }
        match parsed {
            Some(parsed) => {
                put_any_number(&mut residuals, recent.residual(parsed.number, base, unit, || sibling(place)))
            }
            None => exceptions.push(value),
        }
    }
    let paddings: Vec<[u8; 2]> = forms.iter().map(|form| form.padding.map(|digits| b'0' + digits)).collect();
    let parts = forms.iter().zip(&paddings).flat_map(|(form, padding)| [&padding[..], form.prefix.0, form.suffix.0]);
    out.extend([
        Stream::runs(&changes),
        Stream::numbers(ids),
        Stream::text(parts),
        Stream::of_numbers(residuals),
        Stream::text(exceptions),
    ]);
}

fn decode(
    streams: [Reader<'_>; 5],
    count: usize,
    unit: Unit,
    base: Base,
    siblings: &[Span],
    heap: &mut Heap,
) -> Decoded<Vec<Span>> {
    let [changes, mut ids, mut form_text, mut residuals, mut exceptions] = streams;
    let (mut forms, mut recent, mut values) = (Vec::new(), Recent::default(), Vec::with_capacity(count));
    let mut form = Some(([0; 2], [Span::default(); 2]));
    let changes = read_runs(changes, count)?;
    for alike in changes.chunk_by(|_, &changed| !changed) {
        if alike[0] {
            form = match ids.size(forms.len() + 1)? {
                0 => None,
                1 => {
                    let padding = <[u8; 2]>::try_from(form_text.until(crate::format::marked::END)?);
                    let padding = padding
                        .or(Err(Fault::Damaged("a number's form is unknown")))?
                        .map(|digits| digits.wrapping_sub(b'0'));
                    forms.push((padding, [heap.add_text(&mut form_text)?, heap.add_text(&mut form_text)?]));
                    forms.last().copied()
                }
                id => Some(forms[id - 2]),
            };
        }
        let Some((padding, [prefix, suffix])) = form else {
            for _ in alike {
                values.push(heap.add_text(&mut exceptions)?);
            }
            continue;
        };
        let (first, longest, bytes) = (heap.bytes.len(), heap.longest(), &mut heap.bytes);
        let affix = |bytes: &mut Vec<u8>, affix: Span| {
            if affix.start != affix.end {
                bytes.extend_from_within(affix.start as usize..affix.end as usize);
            }
        };
        for _ in alike {
            let (residual, start) = (residuals.any_number()?, bytes.len());
            let difference = if base == Base::Natural { residual as i64 } else { unzigzag(residual) };
            let number = difference.wrapping_add(recent.base(base, unit, || siblings[values.len()].of(bytes)));
            recent.push(number);
            affix(bytes, prefix);
            match unit {
                Unit::Decimal(scale) => decimal::print(bytes, number, scale, padding),
                _ => time::print(bytes, number, unit == Unit::Second, padding),
            }
            affix(bytes, suffix);
            values.push(Span::new(start, bytes.len()));
            if bytes.len() > longest {
                break;
            }
        }
        heap.spend(heap.bytes.len() - first)?;
    }
    Ok(values)
}

#[derive(Clone, Copy)]
pub struct Number(pub Unit, pub Base);

impl Number {
    pub fn read(arguments: &mut Arguments<'_, '_>) -> Decoded<Self> {
        let unit = match arguments.bytes.size(DAY as usize + 1)? as u8 {
            scale @ ..DAY => Unit::Decimal(scale),
            DAY => Unit::Day,
            _ => Unit::Second,
        };
        let base = match arguments.bytes.size(usize::MAX)? {
            0 => Base::Natural,
            1 => Base::Zero,
            stride if stride <= 1 + MOST_STRIDE => Base::Earlier(stride as u8 - 1),
            back => Base::Sibling(arguments.source_at(back - 1 - MOST_STRIDE)?),
        };
        Ok(Number(unit, base))
    }
}

impl Kernel for Number {
    fn tag(&self) -> usize {
        codec_tag::NUMBER
    }

    fn numbers(&self, own: u32) -> Vec<usize> {
        let unit = match self.0 {
            Unit::Decimal(scale) => scale,
            Unit::Day => DAY,
            Unit::Second => DAY + 1,
        };
        let base = match self.1 {
            Base::Natural => 0,
            Base::Zero => 1,
            Base::Earlier(stride) => 1 + usize::from(stride),
            Base::Sibling(source) => 1 + MOST_STRIDE + (own - source) as usize,
        };
        vec![unit.into(), base]
    }

    fn own_streams(&self) -> usize {
        5
    }

    fn own_sources(&self) -> Vec<u32> {
        if let Base::Sibling(source) = self.1 { vec![source] } else { Vec::new() }
    }

    fn notation(&self, operands: &Operands) -> String {
        let unit = match self.0 {
            Unit::Decimal(0) => "integer",
            Unit::Decimal(_) => "decimal",
            Unit::Day => "date",
            Unit::Second => "timestamp",
        };
        match self.1 {
            Base::Natural | Base::Zero => unit.into(),
            Base::Earlier(_) => format!("delta({unit})"),
            Base::Sibling(_) => format!("offset({} {unit})", operands.sources[0]),
        }
    }

    fn encode<'a>(&self, column: &Column<'a>, columns: &Columns<'a>, out: &mut Vec<Stream>) {
        let siblings =
            self.own_sources().first().map_or_else(Vec::new, |&source| column.beside(&columns[source as usize]));
        encode(column, self.0, self.1, |place| siblings[place], out);
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let siblings = self.own_sources().first().map_or_else(Vec::new, |&source| decoder.beside(source, places));
        decode([(); 5].map(|()| decoder.stream()), places.len(), self.0, self.1, &siblings, decoder.heap)
    }
}
