//! Tables that are read before they are written.

const PAGE: usize = 4 << 10;

/// So many zeros, on pages of their own. A fresh page that is read first faults twice, and the second time stops every
/// other thread of the process.
pub fn zeros<T: Copy + Default>(count: usize) -> Vec<T> {
    let mut table = vec![T::default(); count];
    for first in table.iter_mut().step_by(PAGE / size_of::<T>()) {
        *first = std::hint::black_box(T::default());
    }
    table
}
