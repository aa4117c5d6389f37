//! A decimal number inside a list, with as many places as it is written with.

/// Its digits fit in 63 bits.
const MOST_DIGITS: usize = 18;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Numeral {
    /// Its digits, without the point.
    pub digits: i64,
    /// Twice its places, plus one if nothing stands before the point.
    pub form: u8,
}

impl Numeral {
    pub const LAST_FORM: usize = 2 * MOST_DIGITS + 1;

    /// Takes the next one from `text`, and gives it with the text before it. That has any zeros or sign that the digits
    /// would lose.
    #[inline]
    pub fn next<'a>(text: &mut &'a [u8]) -> Option<(&'a [u8], Self)> {
        let all = *text;
        let mut start = all.iter().position(u8::is_ascii_digit)?;
        let is_bare = start > 0 && all[start - 1] == b'.';
        let is_digit = |at: usize| all.get(at).is_some_and(u8::is_ascii_digit);
        while !is_bare && all[start] == b'0' && is_digit(start + 1) {
            start += 1;
        }
        let (mut end, mut size, mut count, mut point) = (start, 0i64, 0, is_bare.then_some(start));
        while count < MOST_DIGITS {
            if point.is_none() && all.get(end) == Some(&b'.') && is_digit(end + 1) {
                end += 1;
                point = Some(end);
            }
            if !is_digit(end) {
                break;
            }
            (size, end, count) = (size * 10 + i64::from(all[end] - b'0'), end + 1, count + 1);
        }
        start -= usize::from(is_bare);
        let negative = size > 0 && start > 0 && all[start - 1] == b'-';
        let form = 2 * point.map_or(0, |point| end - point) as u8 + u8::from(is_bare);
        *text = &all[end..];
        Some((&all[..start - usize::from(negative)], Numeral { digits: if negative { -size } else { size }, form }))
    }

    /// Its digits, had it the places of `form`.
    #[inline(always)]
    pub fn rescaled(self, form: u8) -> i64 {
        match (u32::from(self.form / 2), u32::from(form / 2)) {
            (own, wanted) if own == wanted => self.digits,
            (own, wanted) if own < wanted => self.digits.wrapping_mul(10i64.pow(wanted - own)),
            (own, wanted) => self.digits / 10i64.pow(own - wanted),
        }
    }

    #[inline]
    pub fn print(self, out: &mut Vec<u8>) {
        let (mut text, mut rest) = ([b'0'; 24], self.digits.unsigned_abs());
        let (mut start, point) = (text.len(), text.len() - usize::from(self.form / 2));
        while rest > 0 {
            start -= 1;
            (text[start], rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        out.extend((self.digits < 0).then_some(b'-'));
        out.extend_from_slice(&text[start.min(point - usize::from(self.form.is_multiple_of(2)))..point]);
        if point < text.len() {
            out.push(b'.');
            out.extend_from_slice(&text[point..]);
        }
    }
}
