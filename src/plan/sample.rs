//! Samples, from windows that are spread over the whole.

use crate::mode::xmill::value::Column;

const WINDOWS: usize = 4;
/// Up to so many values, each is a window of its own.
pub const FEW_VALUES: usize = 64;
/// Cutting a value takes a pool of its own, which a short one is not worth.
const LONGEST_UNCUT: usize = 256;

/// About `bytes` of `text`. Each window starts and ends at a `mark`, where it has any.
pub fn of_text(text: &[u8], bytes: usize, mark: u8) -> Vec<u8> {
    let window = |part: &'_ [u8]| {
        let window = &part[..part.len().min(bytes / WINDOWS)];
        let (first, last) = (memchr::memchr(mark, window), memchr::memrchr(mark, window));
        first
            .zip(last)
            .filter(|(first, last)| 2 * (last - first) > window.len())
            .map_or(window, |(first, last)| &window[first..last])
            .to_vec()
    };
    text.chunks(text.len().div_ceil(WINDOWS).max(1)).flat_map(window).collect()
}

/// At most so many `values` of `column`, and about so many `bytes`. The last of a window may be cut short.
pub fn of_column<'a>(column: &Column<'a>, values: usize, bytes: usize) -> Column<'a> {
    let (count, mut rows, mut lengths, mut taken) = (column.len(), Vec::new(), Vec::new(), 0);
    let (windows, mut is_cut) = (if count <= FEW_VALUES { count } else { WINDOWS }, false);
    for window in 0..windows {
        let end = bytes / windows * (window + 1);
        for row in (window * count / windows..(window + 1) * count / windows).take(values / windows) {
            let Some(room @ 1..) = end.checked_sub(taken) else { break };
            let length = column.pool.span(column.ids[row]).len();
            rows.push(row as u32);
            lengths.push(length.min(room));
            is_cut |= length > room.max(LONGEST_UNCUT);
            taken += length.min(room - 1) + 1;
        }
    }
    let sample = column.pick(&rows);
    match is_cut {
        true => sample.of_parts(sample.iter().zip(lengths).map(|((value, place), length)| (&value[..length], place))),
        false => sample,
    }
}
