//! Arithmetic on rows of sixteen 16-bit lanes. The portable twin here defines the results.

use super::Lanes;

pub trait Rows: Copy {
    type Row: Copy;

    fn load(self, lanes: &Lanes<i16>) -> Self::Row;
    fn store(self, row: Self::Row) -> Lanes<i16>;
    fn splat(self, value: i16) -> Self::Row;
    /// Both saturate.
    fn add(self, a: Self::Row, b: Self::Row) -> Self::Row;
    fn subtract(self, a: Self::Row, b: Self::Row) -> Self::Row;
    /// `a * b / 2^15`, rounded. It wraps.
    fn scale(self, a: Self::Row, b: Self::Row) -> Self::Row;
    /// `a` times the sign of `b`. It wraps.
    fn signed(self, a: Self::Row, b: Self::Row) -> Self::Row;
    fn min(self, a: Self::Row, b: Self::Row) -> Self::Row;
    fn max(self, a: Self::Row, b: Self::Row) -> Self::Row;
    fn and(self, a: Self::Row, b: Self::Row) -> Self::Row;
    fn or(self, a: Self::Row, b: Self::Row) -> Self::Row;
    /// 256 times the entry of `table` that each lane's low four bits name.
    fn look_up(self, table: &[i8; 16], row: Self::Row) -> Self::Row;
    /// How many lanes are at most `value`.
    fn count_up_to(self, row: Self::Row, value: i16) -> usize;
}

/// Work that can be done with either twin. Mark `run` `#[inline(always)]`, so that it is compiled for the processor.
pub trait RowWork {
    type Output;

    fn run(self, rows: impl Rows) -> Self::Output;
}

#[derive(Clone, Copy)]
pub struct Portable;

#[inline(always)]
fn each(a: Lanes<i16>, b: Lanes<i16>, join: impl Fn(i16, i16) -> i16) -> Lanes<i16> {
    std::array::from_fn(|lane| join(a[lane], b[lane]))
}

macro_rules! lane_by_lane {
    ($($name:ident: $join:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, a: Self::Row, b: Self::Row) -> Self::Row {
            each(a, b, $join)
        }
    )*};
}

impl Rows for Portable {
    type Row = Lanes<i16>;

    #[inline(always)]
    fn load(self, lanes: &Lanes<i16>) -> Self::Row {
        *lanes
    }

    #[inline(always)]
    fn store(self, row: Self::Row) -> Lanes<i16> {
        row
    }

    #[inline(always)]
    fn splat(self, value: i16) -> Self::Row {
        [value; _]
    }

    lane_by_lane! {
        add: i16::saturating_add;
        subtract: i16::saturating_sub;
        scale: |a, b| ((i32::from(a) * i32::from(b) + (1 << 14)) >> 15) as i16;
        signed: |a, b| a.wrapping_mul(b.signum());
        min: i16::min;
        max: i16::max;
        and: |a, b| a & b;
        or: |a, b| a | b;
    }

    #[inline(always)]
    fn look_up(self, table: &[i8; 16], row: Self::Row) -> Self::Row {
        row.map(|lane| i16::from(table[lane as usize & 15]) << 8)
    }

    #[inline(always)]
    fn count_up_to(self, row: Self::Row, value: i16) -> usize {
        row.iter().filter(|&&lane| lane <= value).count()
    }
}
