//! Cuts a text into units: words, pairs of digits, names of marked text, and what stands between them.

use super::units::{Sought, Units};
use crate::base::window::{WINDOW, Window};
use crate::coder::Scratch;
use crate::coder::simd::Kernels;
use crate::coder::tokens::vocabulary::{ENDS_WORD, STARTS_WORD};
use crate::format::limits::LONGEST_TOKEN;
use crate::format::marked::{ATTRIBUTE, NAME_END, OPEN};

/// Once a half has so many units, new ones are taken byte by byte. That bounds the memory.
const MOST_UNITS: u32 = 1 << 18;
/// A longer text is scanned in two halves.
const HALVED_FROM: usize = 1 << 20;
/// What is looked at for one unit: the space before it, the unit, and the byte after.
const SIGHT: usize = 3 * WINDOW;
/// So many bytes are scanned between looks for an idle thread.
const STEP: usize = 64 << 10;
/// So many units are looked up together.
const BATCH: usize = 64;

/// The bytes that start a letter: ASCII, and the scripts that have spaces between words.
#[inline(always)]
fn starts_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() | (0xC3..0xE2).contains(&byte) | (0xEA..0xEE).contains(&byte)
}

/// The places in the first 32 of `bytes` that `pick` picks. It mostly takes only the first window to find `length`.
#[inline(always)]
fn run_length(bytes: &[u8], pick: impl Fn(Window) -> u16, taken: u32) -> usize {
    let places = |at: usize| Window::of(&bytes[at..]).map_or(0, |window| u32::from(pick(window)));
    match places(0) | taken {
        0xFFFF => (0xFFFF | places(WINDOW) << WINDOW).trailing_ones() as usize,
        places => places.trailing_ones() as usize,
    }
}

#[inline(always)]
fn small_letters(bytes: Window) -> u16 {
    bytes.within(b'a'..b'z' + 1) | bytes.within(0x80..0xC0) | bytes.within(0xC3..0xE2) | bytes.within(0xEA..0xEE)
}

#[inline(always)]
fn signs(bytes: Window) -> u16 {
    let others = bytes.within(b'a'..b'z' + 1) | bytes.within(b'A'..b'Z' + 1) | bytes.within(b'0'..b'9' + 1);
    !(others | bytes.within(0xC3..0xF0) & !bytes.holding(0xE2) | bytes.within(OPEN..ATTRIBUTE + 1))
}

/// The length of the unit that starts `bytes`, and whether it is a word.
#[inline(always)]
fn next_unit(bytes: &[u8]) -> (usize, bool) {
    let is_word = starts_letter(bytes[0]);
    let length = match bytes[0] {
        _ if is_word => {
            let capitals = Window::of(bytes).map_or(0, |window| u32::from(window.within(b'A'..b'Z' + 1)));
            run_length(bytes, small_letters, capitals & !(capitals + 1))
        }
        b'0'..=b'9' => 1 + usize::from(bytes[1].is_ascii_digit()),
        0xE3..=0xEF => 3,
        OPEN | ATTRIBUTE => run_length(bytes, |window| !window.holding(NAME_END), 0) + 1,
        _ => run_length(bytes, signs, 1),
    };
    if length <= LONGEST_TOKEN {
        return (length, is_word);
    }
    ((LONGEST_TOKEN - 3..=LONGEST_TOKEN).rfind(|&end| bytes[end] & 0xC0 != 0x80).unwrap_or(LONGEST_TOKEN), is_word)
}

/// Counts the units of a `batch`, and appends their numbers.
#[inline(always)]
fn count(batch: &[Sought<'_>], units: &mut Units, sequence: &mut Vec<u32>) {
    units.expect(batch);
    for unit in batch {
        if units.len() < MOST_UNITS || units.find(unit).is_ok() {
            sequence.push(units.add(unit, 1));
            continue;
        }
        for at in 0..unit.text.len() {
            let kept = (u8::from(at == 0) * STARTS_WORD) | (u8::from(at + 1 == unit.text.len()) * ENDS_WORD);
            sequence.push(units.add(&Sought::new(&unit.text[at..], 1, unit.flags & kept), 1));
        }
    }
}

/// A scan, which may stop and go on in another thread.
struct Half<'a> {
    rest: &'a [u8],
    /// It is false at the start: a half that is not the first starts with no word.
    follows_word: bool,
    units: Units,
    sequence: Vec<u32>,
}

impl<'a> Half<'a> {
    fn new(text: &'a [u8]) -> Self {
        Half { rest: text, follows_word: false, units: Units::new(), sequence: Vec::with_capacity(text.len() / 3) }
    }

    /// Takes the units that start in the next so many `bytes`.
    fn advance(&mut self, bytes: usize) {
        let Half { rest: text, mut follows_word, ref mut units, ref mut sequence } = *self;
        let (mut at, end, mut last, mut batch) = (0, bytes.min(text.len()), [0; SIGHT], Vec::with_capacity(BATCH));
        Kernels::detect().run(
            #[inline(always)]
            || {
                while at < end {
                    let rest = &text[at..];
                    let bytes: &[u8; SIGHT] = rest.first_chunk().unwrap_or_else(|| {
                        last = std::array::from_fn(|at| *rest.get(at).unwrap_or(&0));
                        &last
                    });
                    let is_spaced = follows_word & (bytes[0] == b' ') & starts_letter(bytes[1]);
                    let (rest, (length, is_word)) =
                        (&rest[usize::from(is_spaced)..], next_unit(&bytes[usize::from(is_spaced)..]));
                    let length = length.min(rest.len());
                    let flags = u8::from(is_word) * (ENDS_WORD | (u8::from(is_spaced | !follows_word) * STARTS_WORD));
                    batch.push(Sought::new(rest, length, flags));
                    (at, follows_word) = (at + usize::from(is_spaced) + length, is_word);
                    if batch.len() == BATCH || at >= end {
                        count(&batch, units, sequence);
                        batch.clear();
                    }
                }
            },
        );
        (self.rest, self.follows_word) = (&text[at..], follows_word);
    }

    fn finish(mut self) -> (Units, Vec<u32>) {
        self.advance(usize::MAX);
        (self.units, self.sequence)
    }
}

/// The different units of `text`, and the number of each in turn, in one list or two.
pub fn scan(text: &[u8], scratch: &Scratch) -> (Units, Vec<Vec<u32>>) {
    let may_start = |&at: &usize| matches!(text[at], b'.' | b',' | b'<' | b'\n' | 0xE3 | OPEN);
    let Some(middle) = (text.len() / 2..text.len()).find(may_start).filter(|_| text.len() >= HALVED_FROM) else {
        let (units, sequence) = Half::new(text).finish();
        return (units, vec![sequence]);
    };
    let mut begun = Half::new(&text[middle..]);
    // The other threads mostly code the block's short streams now, and are soon free.
    while scratch.crew.idle() == 0 && !begun.rest.is_empty() {
        begun.advance(STEP);
    }
    let ((later, mut second), (mut units, first)) =
        scratch.crew.join(|| begun.finish(), || Half::new(&text[..middle]).finish());
    let mut numbers = Vec::with_capacity(later.len() as usize);
    for start in (0..later.len()).step_by(BATCH) {
        let batch: Vec<Sought<'_>> = (start..later.len()).take(BATCH).map(|id| later.sought(id)).collect();
        units.expect(&batch);
        numbers.extend((start..).zip(&batch).map(|(id, unit)| units.add(unit, later[id].count)));
    }
    second.iter_mut().for_each(|id| *id = numbers[*id as usize]);
    (units, vec![first, second])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn where_a_scan_stops_changes_nothing() {
        let text =
            "Žluťoučký kůň, 2031 KM away<b>from 東京</b> and averyveryveryverylongwordthatgoesonandon. ".repeat(9);
        let spelled = |(units, sequence): (Units, Vec<u32>)| {
            Vec::from_iter(sequence.iter().map(|&id| (id, units.text(id).to_vec(), units[id].flags, units[id].count)))
        };
        let whole = spelled(Half::new(text.as_bytes()).finish());
        for step in [1, 2, 7, 64, 500] {
            let mut half = Half::new(text.as_bytes());
            while !half.rest.is_empty() {
                half.advance(step);
            }
            assert_eq!(spelled(half.finish()), whole, "{step}");
        }
    }
}
