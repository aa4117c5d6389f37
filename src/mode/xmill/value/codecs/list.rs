//! Lists of numbers inside one value: coordinates, arrays, paths. A point is `stride` numbers.
//!
//! Its streams: each value's count of numbers; the runs of gaps that are as the one a stride before; the other gaps, of
//! which each value has one more than numbers; for each point, whether it has come before; for each number of a new
//! point, its form; its residual. `docs/format.md` has the details.

use rustc_hash::FxHashMap;

use crate::base::error::{Decoded, Fault, require};
use crate::base::window::same;
use crate::format::ids::codec_tag;
use crate::format::limits::{LONGEST_STRIDE, MOST_LIST_SHAPES};
use crate::format::wire::{Reader, put_number, put_size, unzigzag, zigzag};
use crate::mode::xmill::value::codec::{Arguments, Decoder, Kernel, Operands, UNKNOWN};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::numeral::Numeral;
use crate::mode::xmill::value::streams::{Stream, read_runs, several};
use crate::xml::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ListShape {
    pub stride: usize,
    /// Whether a number is coded as its difference from the one a stride before.
    pub differences: bool,
    /// Whether a point may repeat an earlier one.
    pub repeats: bool,
}

/// A shape for each value. The last is for all that are left.
pub struct List(pub Vec<ListShape>);

/// What both ends keep from one value to the next.
#[derive(Default)]
struct Past {
    last: [Numeral; LONGEST_STRIDE],
    /// The numbers of the new points that may be repeated, and where each point starts among them.
    numerals: Vec<Numeral>,
    starts: Vec<u32>,
    repeated: usize,
}

impl Past {
    #[inline(always)]
    fn base(&self, shape: ListShape, lane: usize, form: u8) -> i64 {
        if shape.differences { self.last[lane].rescaled(form) } else { 0 }
    }

    fn remember(&mut self, stride: usize) {
        self.starts.push(self.numerals.len() as u32);
        self.numerals.extend_from_slice(&self.last[..stride]);
    }

    fn point(&self, index: usize, stride: usize) -> Option<&[Numeral]> {
        self.numerals[*self.starts.get(index)? as usize..].get(..stride)
    }

    /// An odd code is a step from the last point repeated, and an even one counts back from the newest.
    fn code_of(&mut self, index: usize) -> u64 {
        let step = zigzag(index as i64 - std::mem::replace(&mut self.repeated, index) as i64);
        (2 * step + 1).min(2 * (self.starts.len() - index) as u64)
    }

    fn repeat(&mut self, code: u64, stride: usize) -> Decoded<()> {
        let index = match code % 2 {
            1 => (self.repeated as i64).wrapping_add(unzigzag(code / 2)),
            _ => self.starts.len() as i64 - (code / 2) as i64,
        };
        self.repeated = usize::try_from(index).unwrap_or(usize::MAX);
        let mut last = self.last;
        last[..stride]
            .copy_from_slice(self.point(self.repeated, stride).ok_or(Fault::Damaged("a list repeats no point"))?);
        self.last = last;
        Ok(())
    }
}

/// The place of the gap before number `index` among those that are remembered. The first and the last have their own.
#[inline(always)]
fn gap_slot(index: usize, lane: usize) -> usize {
    if index == 0 { LONGEST_STRIDE } else { lane }
}

const LAST_GAP: usize = LONGEST_STRIDE + 1;

impl List {
    pub fn read(arguments: &mut Arguments<'_, '_>) -> Decoded<Self> {
        let count = arguments.bytes.size(MOST_LIST_SHAPES)?;
        require(count > 0, UNKNOWN)?;
        let shape =
            |code: usize| ListShape { stride: code / 4 + 1, differences: code & 2 != 0, repeats: code & 1 != 0 };
        several(count, || arguments.bytes.size(4 * LONGEST_STRIDE - 1).map(shape)).map(List)
    }

    fn shape(&self, row: usize) -> ListShape {
        self.0[row.min(self.0.len() - 1)]
    }
}

/// A clash costs a repeat, and so changes the output. The hash must thus be the same on every platform.
fn key_of(point: &[Numeral]) -> u64 {
    point.iter().fold(0, |key: u64, numeral| {
        let product = (key ^ numeral.digits as u64).wrapping_add(u64::from(numeral.form) << 56 | 1);
        product.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29)
    })
}

impl Kernel for List {
    fn tag(&self) -> usize {
        codec_tag::LIST
    }

    fn numbers(&self, _: u32) -> Vec<usize> {
        let code = |shape: &ListShape| {
            4 * (shape.stride - 1) + 2 * usize::from(shape.differences) + usize::from(shape.repeats)
        };
        [self.0.len()].into_iter().chain(self.0.iter().map(code)).collect()
    }

    fn own_streams(&self) -> usize {
        6
    }

    fn notation(&self, _: &Operands) -> String {
        "list".into()
    }

    fn encode<'a>(&self, column: &Column<'a>, _: &Columns<'a>, out: &mut Vec<Stream>) {
        let [mut counts, mut repeats, mut forms, mut residuals] = [const { Vec::new() }; 4];
        let (mut usual, mut as_usual, mut unusual) = ([&b""[..]; LAST_GAP + 1], Vec::new(), Vec::new());
        let mut put_gap = |slot: usize, gap: &'a [u8]| {
            let is_usual = same(std::mem::replace(&mut usual[slot], gap), gap);
            as_usual.push(is_usual);
            unusual.extend((!is_usual).then_some(gap));
        };
        let (mut past, mut known) = (Past::default(), FxHashMap::<u64, u32>::default());
        for (row, mut text) in column.values().enumerate() {
            let (shape, mut count) = (self.shape(row), 0);
            let (mut point, mut filled) = ([Numeral::default(); LONGEST_STRIDE], shape.stride);
            while filled == shape.stride {
                filled = 0;
                while filled < shape.stride
                    && let Some((gap, numeral)) = Numeral::next(&mut text)
                {
                    put_gap(gap_slot(count, filled), gap);
                    (point[filled], filled, count) = (numeral, filled + 1, count + 1);
                }
                let (point, may_repeat) = (&point[..filled], shape.repeats && filled == shape.stride);
                if may_repeat {
                    let next = past.starts.len() as u32;
                    let index = *known.entry(key_of(point)).or_insert(next) as usize;
                    if past.point(index, filled) == Some(point) {
                        put_number(&mut repeats, past.code_of(index));
                        past.last[..filled].copy_from_slice(point);
                        continue;
                    }
                    repeats.push(0);
                }
                for (lane, &numeral) in point.iter().enumerate() {
                    forms.push(numeral.form);
                    put_number(
                        &mut residuals,
                        zigzag(numeral.digits.wrapping_sub(past.base(shape, lane, numeral.form))),
                    );
                    past.last[lane] = numeral;
                }
                if may_repeat {
                    past.remember(filled);
                }
            }
            put_gap(LAST_GAP, text);
            put_size(&mut counts, count);
        }
        out.extend([Stream::of_numbers(counts), Stream::runs(&as_usual), Stream::text(unusual)]);
        out.extend([repeats, forms, residuals].map(Stream::of_numbers));
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let [mut counts, as_usual, mut unusual, mut repeats, mut forms, mut residuals]: [Reader<'_>; 6] =
            [(); 6].map(|()| decoder.stream());
        let heap = &mut *decoder.heap;
        let counts =
            several(places.len(), || counts.size(heap.room).and_then(|count| heap.spend(count).map(|()| count)))?;
        let gap_count = counts.iter().sum::<usize>() + counts.len();
        heap.allowance.spend(gap_count)?;
        let (mut as_usual, mut usual) = (read_runs(as_usual, gap_count)?.into_iter(), [&b""[..]; LAST_GAP + 1]);
        let mut put_gap = |slot: usize, bytes: &mut Vec<u8>| {
            if as_usual.next() != Some(true) {
                usual[slot] = unusual.until(crate::format::marked::END)?;
            }
            match usual[slot] {
                &[byte @ ..0x80] => bytes.push(byte),
                gap => crate::format::marked::unescape(bytes, gap)?,
            }
            Ok(())
        };
        let (mut past, mut values) = (Past::default(), Vec::with_capacity(counts.len()));
        for (row, count) in counts.into_iter().enumerate() {
            let (shape, start) = (self.shape(row), heap.bytes.len());
            for first in (0..count).step_by(shape.stride) {
                let filled = shape.stride.min(count - first);
                let may_repeat = shape.repeats && filled == shape.stride;
                if may_repeat && let code @ 1.. = repeats.number()? {
                    past.repeat(code, filled)?;
                } else {
                    for lane in 0..filled {
                        let form = forms.size(Numeral::LAST_FORM)? as u8;
                        past.last[lane] = Numeral {
                            digits: unzigzag(residuals.number()?).wrapping_add(past.base(shape, lane, form)),
                            form,
                        };
                    }
                    if may_repeat {
                        heap.allowance.spend(filled * size_of::<Numeral>() + size_of::<u32>())?;
                        past.remember(filled);
                    }
                }
                for lane in 0..filled {
                    heap.add(|bytes| {
                        put_gap(gap_slot(first + lane, lane), bytes).map(|()| past.last[lane].print(bytes))
                    })?;
                }
            }
            heap.add(|bytes| put_gap(LAST_GAP, bytes))?;
            values.push(Span::new(start, heap.bytes.len()));
        }
        Ok(values)
    }
}
