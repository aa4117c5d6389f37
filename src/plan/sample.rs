//! Samples, from windows that are spread over the whole.

use crate::mode::xmill::value::Column;

const WINDOWS: usize = 4;
/// Up to so many values, each is a window of its own.
pub const FEW_VALUES: usize = 64;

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
    let (count, mut sample, mut taken) = (column.values.len(), Column::default(), 0);
    let windows = if count <= FEW_VALUES { count } else { WINDOWS };
    for window in 0..windows {
        let end = bytes / windows * (window + 1);
        for row in (window * count / windows..(window + 1) * count / windows).take(values / windows) {
            let Some(room @ 1..) = end.checked_sub(taken) else { break };
            sample.values.push(&column.values[row][..column.values[row].len().min(room)]);
            sample.places.push(column.places[row]);
            taken += column.values[row].len().min(room - 1) + 1;
        }
    }
    sample
}
