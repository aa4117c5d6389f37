//! Looks at sixteen bytes at once. Words and names are short, so a loop would mispredict its end, and a call would cost
//! more than the search.

use std::ops::Range;

use wide::u8x16;

pub const WINDOW: usize = 16;

/// A bit for each place in a window, the first place lowest.
pub type Places = u16;

#[derive(Clone, Copy)]
pub struct Window(u8x16);

impl Window {
    /// The start of `text`, if that is long enough.
    #[inline(always)]
    pub fn of(text: &[u8]) -> Option<Self> {
        text.first_chunk().map(|&bytes| Window(u8x16::from_array(bytes)))
    }

    #[inline(always)]
    pub fn matching(self, other: Window) -> Places {
        if cfg!(xmlsyl_portable) {
            return places(|at| self.0.as_array()[at] == other.0.as_array()[at]);
        }
        self.0.simd_eq(other.0).to_bitmask() as Places
    }

    #[inline(always)]
    pub fn holding(self, byte: u8) -> Places {
        self.matching(Window(u8x16::splat(byte)))
    }

    #[inline(always)]
    pub fn within(self, bytes: Range<u8>) -> Places {
        if cfg!(xmlsyl_portable) {
            return places(|at| bytes.contains(&self.0.as_array()[at]));
        }
        let offsets = self.0 - u8x16::splat(bytes.start);
        Window(offsets).matching(Window(offsets.min(u8x16::splat(bytes.end - bytes.start - 1))))
    }
}

fn places(holds: impl Fn(usize) -> bool) -> Places {
    (0..WINDOW).map(|at| Places::from(holds(at)) << at).sum()
}

#[inline(always)]
pub fn first(places: Places) -> Option<usize> {
    (places != 0).then_some(places.trailing_zeros() as usize)
}

/// As `memchr`, for a byte that is likely near.
#[inline(always)]
pub fn find(text: &[u8], wanted: u8) -> Option<usize> {
    Window::of(text).and_then(|window| first(window.holding(wanted))).or_else(|| memchr::memchr(wanted, text))
}

/// Calls `found` with each place of a byte that comes often.
#[inline(always)]
pub fn find_each(text: &[u8], wanted: u8, mut found: impl FnMut(usize)) {
    let (whole, rest) = text.as_chunks::<{ 4 * WINDOW }>();
    for (index, bytes) in whole.iter().enumerate() {
        let windows = bytes.chunks_exact(WINDOW).filter_map(Window::of);
        let mut places = windows.rev().fold(0, |all: u64, window| all << WINDOW | u64::from(window.holding(wanted)));
        while places != 0 {
            found(index * bytes.len() + places.trailing_zeros() as usize);
            places &= places - 1;
        }
    }
    memchr::memchr_iter(wanted, rest).for_each(|place| found(text.len() - rest.len() + place));
}

/// As `==`, for texts that are likely short.
#[inline(always)]
pub fn same(a: &[u8], b: &[u8]) -> bool {
    #[inline(always)]
    fn ends<const N: usize>(a: &[u8], b: &[u8]) -> bool {
        (a.first_chunk::<N>() == b.first_chunk()) & (a.last_chunk::<N>() == b.last_chunk())
    }
    a.len() == b.len()
        && match a.len() {
            0 => true,
            1 => a[0] == b[0],
            2..4 => ends::<2>(a, b),
            4..8 => ends::<4>(a, b),
            8..16 => ends::<8>(a, b),
            16..=32 => ends::<16>(a, b),
            _ => a == b,
        }
}

/// As `strip_prefix`, for one that is likely short.
#[inline(always)]
pub fn without_prefix<'a>(text: &'a [u8], prefix: &[u8]) -> Option<&'a [u8]> {
    text.split_at_checked(prefix.len()).filter(|(front, _)| same(front, prefix)).map(|(_, rest)| rest)
}

/// A hash that is the same on every platform, so that the encoder's choices are too.
#[inline]
pub fn fingerprint(text: &[u8]) -> u64 {
    let mix = |hash: u64, (low, high): (u64, u64)| {
        let product = u128::from(hash ^ low ^ 0x9E37_79B9_7F4A_7C15) * u128::from(high ^ 0xD6E8_FEB8_6659_FD93);
        product as u64 ^ (product >> 64) as u64
    };
    let ends =
        |text: &[u8]| match (text.first_chunk().zip(text.last_chunk()), text.first_chunk().zip(text.last_chunk())) {
            (Some((&first, &last)), _) => (u64::from_le_bytes(first), u64::from_le_bytes(last)),
            (_, Some((&first, &last))) => (u32::from_le_bytes(first).into(), u32::from_le_bytes(last).into()),
            _ => (text.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)), 0),
        };
    text.chunks(WINDOW).map(ends).fold((text.len() as u64) << 40, mix)
}

/// The room that `append` wants after the bytes that it takes.
pub const SLACK: usize = 32;

/// Appends the first `length` bytes of `source`. It copies more and cuts them off again, which is quicker than a call.
#[inline(always)]
pub fn append(out: &mut Vec<u8>, source: &[u8], length: usize) {
    match source.first_chunk::<SLACK>() {
        Some(chunk) if length <= SLACK => {
            let end = out.len() + length;
            out.extend_from_slice(chunk);
            out.truncate(end);
        }
        _ => out.extend_from_slice(&source[..length]),
    }
}

/// As `extend_from_slice`, for bytes that are likely few. Lengths from 1 to 4 take no branch.
#[inline(always)]
pub fn append_short(out: &mut Vec<u8>, bytes: &[u8]) {
    let length = bytes.len();
    if (1..=4).contains(&length) {
        let (end, at) = (out.len() + length, |place: usize| bytes[place.min(length - 1)]);
        out.extend_from_slice(&[at(0), at(1), at(2), at(3)]);
        out.truncate(end);
    } else {
        out.extend_from_slice(bytes);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_agrees_with_a_loop() {
        let all: Vec<u8> = (0..=255).collect();
        for text in (0..all.len()).map(|start| &all[start..]) {
            for wanted in [0, 20, 0x80, 0xFF] {
                assert_eq!(find(text, wanted), text.iter().position(|&byte| byte == wanted));
            }
            let Some(window) = Window::of(text) else { continue };
            for bytes in [0..1, b' '..0xF7, 0x80..0xC0] {
                assert_eq!(window.within(bytes.clone()), places(|at| bytes.contains(&text[at])));
            }
        }
    }
}
