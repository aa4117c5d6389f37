//! Where the weights of a site's decisions lie, and how fast they learn.

use super::site::Site;
use crate::format::hash::join;

pub const WEIGHTS: usize = 1 << 13;
/// Learning rates, in 1024ths.
pub const CAUTIOUS: i32 = 40;
pub const SLOW: i32 = 128;
pub const BRISK: i32 = 256;

/// A site's hashes, from the least to the most exact.
#[derive(Clone, Copy)]
pub struct Contexts(pub [u32; 4]);

impl Contexts {
    #[inline(always)]
    pub fn of(site: &Site) -> Self {
        let ((before_kind, before), (after_kind, after)) =
            (site.before.kind_and_detail(), site.after.kind_and_detail());
        let kinds = join(site.mark.into(), before_kind << 3 | after_kind);
        let left = join(kinds, before);
        Contexts([kinds, left, join(!kinds, after), join(left ^ site.element, after)])
    }

    #[inline(always)]
    pub fn features(self, decision: u32) -> [(usize, i32); 4] {
        let place = |context: usize| self.0[context].wrapping_add(decision.wrapping_mul(0x3D4D)) as usize;
        // The more exact a context, the faster it learns.
        [(place(0), SLOW), (place(1), BRISK), (place(2), BRISK), (place(3), 2 * BRISK)]
    }
}
