//! The inner loops of the coders and of the splitter, in AVX2 and in WebAssembly's SIMD. Each has a portable twin
//! that gives the same bits.
//!
//! `--cfg xmlsyl_portable` in `RUSTFLAGS` builds without the vector code.

#[cfg(all(target_arch = "x86_64", not(xmlsyl_portable)))]
mod avx2;
pub mod bytes;
mod portable;
pub mod rows;
#[cfg(all(target_arch = "x86_64", not(xmlsyl_portable)))]
mod rows_avx2;
#[cfg(all(target_feature = "simd128", not(xmlsyl_portable)))]
mod simd128;

// What every processor of the target has.
#[cfg(not(all(target_feature = "simd128", not(xmlsyl_portable))))]
use portable as baseline;
#[cfg(all(target_feature = "simd128", not(xmlsyl_portable)))]
use simd128 as baseline;

/// Lists of 16-bit values are padded to a multiple of this.
pub const LANES: usize = 16;
pub type Lanes<T> = [T; LANES];

/// Picks each loop's twin by what the processor has.
#[derive(Clone, Copy)]
pub struct Kernels {
    #[cfg(all(target_arch = "x86_64", not(xmlsyl_portable)))]
    avx2: Option<avx2::Avx2>,
}

macro_rules! pick {
    ($kernels:ident . $name:ident ( $($argument:expr),* )) => {{
        #[cfg(all(target_arch = "x86_64", not(xmlsyl_portable)))]
        if let Some(avx2) = $kernels.avx2 {
            return avx2.$name($($argument),*);
        }
        baseline::$name($($argument),*)
    }};
}

impl Kernels {
    pub fn detect() -> Self {
        Kernels {
            #[cfg(all(target_arch = "x86_64", not(xmlsyl_portable)))]
            avx2: avx2::Avx2::detect(),
        }
    }

    /// Runs `work`, compiled for all that the processor has. Only code that is inlined into it gains.
    #[inline(always)]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        pick!(self.run(work))
    }

    #[inline(always)]
    pub fn with_rows<W: rows::RowWork>(self, work: W) -> W::Output {
        #[cfg(all(target_arch = "x86_64", not(xmlsyl_portable)))]
        if let Some(avx2) = self.avx2 {
            return avx2.run(
                #[inline(always)]
                || work.run(avx2),
            );
        }
        work.run(baseline::ROWS)
    }

    #[inline(always)]
    pub fn with_bytes<W: bytes::ByteWork>(self, work: W) -> W::Output {
        #[cfg(all(target_arch = "x86_64", not(xmlsyl_portable)))]
        if let Some(avx2) = self.avx2 {
            return avx2.run(
                #[inline(always)]
                || work.run(avx2),
            );
        }
        work.run(bytes::Portable)
    }

    /// The first place of `symbol`, and the sum of the counts before it.
    #[inline(always)]
    pub fn seek(self, symbols: &[Lanes<u16>], counts: &[Lanes<u16>], symbol: u16) -> Option<(usize, u32)> {
        pick!(self.seek(symbols, counts, symbol))
    }

    /// The sum of the counts before `place`. Counts are below 2^15.
    #[inline(always)]
    pub fn sum_before(self, counts: &[Lanes<u16>], place: usize) -> u32 {
        pick!(self.sum_before(counts, place))
    }

    /// The place whose count covers `target`, which is below the total, and the sum of the counts before it.
    #[inline(always)]
    pub fn locate(self, counts: &[Lanes<u16>], target: u32) -> (usize, u32) {
        pick!(self.locate(counts, target))
    }

    /// The dot product of `inputs` with each of the `chosen` sets of weights, wrapping on overflow.
    #[inline(always)]
    pub fn dot<const N: usize, const S: usize>(
        self,
        inputs: &[Lanes<i16>; N],
        weights: &[[Lanes<i16>; N]],
        chosen: &[usize; S],
    ) -> [i32; S] {
        pick!(self.dot(inputs, weights, chosen))
    }

    /// Adds `input * error / 2^15`, rounded, to each weight of each chosen set, saturating. No error is `i16::MIN`.
    #[inline(always)]
    pub fn train<const N: usize, const S: usize>(
        self,
        inputs: &[Lanes<i16>; N],
        weights: &mut [[Lanes<i16>; N]],
        chosen: &[usize; S],
        errors: &[i16; S],
    ) {
        pick!(self.train(inputs, weights, chosen, errors))
    }
}

/// Starts loading the cache line of the value at `place`, which may be out of range.
#[inline(always)]
pub fn prefetch<T>(values: &[T], place: usize) {
    #[cfg(all(target_arch = "x86_64", not(xmlsyl_portable)))]
    avx2::prefetch(values, place);
    let _ = (values, place);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vector_code_equals_its_portable_twin_bit_for_bit() {
        let kernels = Kernels::detect();
        let mut state = 1;
        let mut random = move || {
            state = crate::format::hash::join(state, 7);
            (state >> 9) as u16
        };
        for length in (1..14).cycle().take(500) {
            let counts: Vec<Lanes<u16>> =
                (0..length).map(|_| [0; LANES].map(|_| random() >> 1 >> (random() % 16))).collect();
            let place = usize::from(random()) % (length * LANES);
            let symbol = counts.as_flattened()[place] + random() % 2;
            assert_eq!(kernels.seek(&counts, &counts, symbol), portable::seek(&counts, &counts, symbol));
            let sum = portable::sum_before(&counts, place);
            assert_eq!(kernels.sum_before(&counts, place), sum);
            assert_eq!(kernels.locate(&counts, sum / 2), portable::locate(&counts, sum / 2));

            let mut set = || [0; 3].map(|_| [0; LANES].map(|_| random() as i16));
            let (inputs, mut ours) = (set(), vec![set(), set(), set()]);
            let (mut theirs, errors) = (ours.clone(), [random() as i16 | 1, (random() as i16 >> 8) | 1]);
            assert_eq!(kernels.dot(&inputs, &ours, &[2, 0]), portable::dot(&inputs, &ours, &[2, 0]));
            kernels.train(&inputs, &mut ours, &[2, 0], &errors);
            portable::train(&inputs, &mut theirs, &[2, 0], &errors);
            assert_eq!(ours, theirs);
        }
    }
}
