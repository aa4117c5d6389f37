//! Compares 32 bytes at once. The portable twin here takes two windows, in whatever lanes the target always has.

use crate::base::window::{WINDOW, Window};

pub const WIDTH: usize = 2 * WINDOW;
pub type Wide = [u8; WIDTH];

pub trait Bytes: Copy {
    /// A bit for each place where the two agree, the first place lowest.
    fn matching(self, a: &Wide, b: &Wide) -> u32;
    fn holding(self, bytes: &Wide, byte: u8) -> u32;
}

/// Work that can be done with either twin. Mark `run` `#[inline(always)]`, so that it is compiled for the processor.
pub trait ByteWork {
    type Output;

    fn run(self, bytes: impl Bytes) -> Self::Output;
}

#[derive(Clone, Copy)]
pub struct Portable;

impl Bytes for Portable {
    #[inline(always)]
    fn matching(self, a: &Wide, b: &Wide) -> u32 {
        let half = |at: usize| Window::of(&a[at..]).zip(Window::of(&b[at..])).map_or(0, |(a, b)| a.matching(b));
        u32::from(half(0)) | u32::from(half(WINDOW)) << WINDOW
    }

    #[inline(always)]
    fn holding(self, bytes: &Wide, byte: u8) -> u32 {
        self.matching(bytes, &[byte; WIDTH])
    }
}

#[cfg(test)]
mod tests {
    use super::super::Kernels;
    use super::*;
    use crate::format::hash::join;

    struct Both<'a>(&'a Wide, &'a Wide);

    impl ByteWork for Both<'_> {
        type Output = [u32; 2];

        fn run(self, bytes: impl Bytes) -> [u32; 2] {
            [bytes.matching(self.0, self.1), bytes.holding(self.0, 0x80)]
        }
    }

    #[test]
    fn both_twins_agree_with_a_loop() {
        for seed in 0..200 {
            let [a, b]: [Wide; 2] =
                [1, 2].map(|side| std::array::from_fn(|at| (join(join(seed, side), at as u32) >> 30 << 6) as u8));
            let places = |holds: &dyn Fn(usize) -> bool| (0..WIDTH).map(|at| u32::from(holds(at)) << at).sum::<u32>();
            let expected = [places(&|at| a[at] == b[at]), places(&|at| a[at] == 0x80)];
            assert_eq!(Both(&a, &b).run(Portable), expected);
            assert_eq!(Kernels::detect().with_bytes(Both(&a, &b)), expected);
        }
    }
}
