//! The gap that one kind of site has had so many times in a row. Once it is settled, one quick decision codes it.

use super::site::{Indent, Side, Site};
use crate::coder::range::{CERTAIN, Channel};
use crate::format::hash::join;

const SETTLED: u16 = 24;
const LONGEST_STREAK: u16 = 16_000;

#[derive(Clone, Copy, Default)]
pub struct Streak {
    key: u32,
    streak: u16,
    /// If it breaks the line.
    pub indent: Option<Indent>,
    pub length: u8,
    gap: [u8; 21],
}

#[inline(always)]
pub fn key(site: &Site) -> u32 {
    // Which letter stands beside a tag does not matter here.
    let of = |side: Side| match (side, side.kind_and_detail()) {
        (Side::Text(_), (kind, _)) => kind,
        (_, (kind, detail)) => detail ^ kind,
    };
    join(join(of(site.before) ^ u32::from(site.mark), of(site.after)), site.element.wrapping_add(site.base.into()))
}

impl Streak {
    /// Says whether `actual`, which a decoder ignores, is the settled gap for `key`. If so, it gets it in `gap`.
    #[inline(always)]
    pub fn code<C: Channel>(&mut self, channel: &mut C, key: u32, actual: &[u8], gap: &mut Vec<u8>) -> bool {
        let expected = &self.gap[..usize::from(self.length)];
        let differs =
            || C::DECODES || actual.len() != expected.len() || actual.iter().zip(expected).any(|(a, b)| a != b);
        if self.key != key || self.streak < SETTLED || channel.bit(CERTAIN / (4 * u32::from(self.streak)), differs()) {
            return false;
        }
        self.streak += u16::from(self.streak < LONGEST_STREAK);
        if C::DECODES && !expected.is_empty() {
            gap.extend_from_slice(expected);
        }
        true
    }

    /// Takes in a `gap` that was coded in full, with the `indent` after it if it breaks the line.
    pub fn learn(&mut self, key: u32, site: &Site, gap: &[u8], indent: Option<Indent>) {
        // A wrap depends on the column, so it is no streak.
        if gap.len() > self.gap.len() || indent.is_some() && site.mark == b' ' {
            self.streak = 0;
        } else if self.key == key && self.gap[..usize::from(self.length)].iter().eq(gap) {
            self.streak +=
                u16::from(self.streak < SETTLED && !matches!(site.after, Side::Text(_) if site.mark == b' '));
        } else {
            *self = Streak { key, streak: 0, length: gap.len() as u8, indent, ..*self };
            self.gap[..gap.len()].copy_from_slice(gap);
        }
    }
}
