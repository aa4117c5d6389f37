//! The Burrows-Wheeler transform of 16-bit symbols, and its inverse.
//!
//! The rows are the text's suffixes in order, from the empty one. Each gives the symbol before it, but for the row of the
//! whole text, which gives none.

use std::io;

use libsais::BwtConstruction;
use libsais::bwt::AuxIndicesSamplingRate;

use crate::format::limits::MOST_START_ROWS;
use crate::work::crew::Crew;

/// So many stretches are walked at once, so that their cache misses overlap.
const LANES: usize = 16;
/// A lane gathers so many symbols before it writes them.
const TILE: usize = 64;

pub struct Sorted {
    pub symbols: Vec<u16>,
    /// The row of the suffix at each multiple of 2 to this power.
    pub stride_bits: u32,
    pub rows: Vec<usize>,
}

impl Sorted {
    pub fn of(mut text: Vec<u16>) -> io::Result<Self> {
        let wanted = if text.len() < 1 << 17 { LANES / 4 } else { MOST_START_ROWS };
        let stride = text.len().div_ceil(wanted).next_power_of_two().max(2);
        let rows = match text.len() {
            0 | 1 => vec![1; text.len()],
            _ => {
                let construction = BwtConstruction::replace_text(&mut text).with_owned_temporary_array_buffer32();
                let sorted =
                    construction.single_threaded().with_aux_indices(AuxIndicesSamplingRate::from(stride as i32)).run();
                let sorted = sorted.map_err(|_| io::Error::from(io::ErrorKind::OutOfMemory))?;
                sorted.aux_indices().iter().map(|&row| row as usize).collect()
            }
        };
        Ok(Sorted { symbols: text, stride_bits: stride.ilog2(), rows })
    }
}

/// A symbol, and the halves of the place of the symbol before it in the text.
type Link = [u16; 3];

/// Walks back from each of the `starts`, for `length` symbols.
fn walk(links: &[Link], starts: &[usize], length: usize) -> Vec<Vec<u16>> {
    let (mut stretches, mut places) = (vec![vec![0; length]; starts.len()], starts.to_vec());
    let (mut tiles, mut end) = ([[0; TILE]; LANES], length);
    while end > 0 {
        let count = end.min(TILE);
        for step in (0..count).rev() {
            for (place, tile) in places.iter_mut().zip(&mut tiles) {
                let [symbol, low, high] = links.get(*place).copied().unwrap_or_default();
                (tile[step], *place) = (symbol, usize::from(high) << 16 | usize::from(low));
            }
        }
        for (stretch, tile) in stretches.iter_mut().zip(&tiles) {
            stretch[end - count..end].copy_from_slice(&tile[..count]);
        }
        end -= count;
    }
    stretches
}

/// The text in stretches, from its sorted symbols in `parts`. Wrong `rows` give a wrong text of the right length.
pub fn undo(parts: Vec<Vec<u16>>, stride_bits: u32, rows: Vec<usize>, crew: &Crew) -> Vec<Vec<u16>> {
    let Some(&whole) = rows.first() else { return Vec::new() };
    let place = |row: usize| row - usize::from(row > whole);
    let (mut next_rows, mut count) = (vec![0u32; 1 << 16], 0);
    parts.iter().flatten().for_each(|&symbol| next_rows[usize::from(symbol)] += 1);
    for next in &mut next_rows {
        count += std::mem::replace(next, count + 1);
    }
    let mut links: Vec<Link> = Vec::with_capacity(count as usize);
    for part in parts {
        links.extend(part.into_iter().map(|symbol| {
            let next = &mut next_rows[usize::from(symbol)];
            let before = place(std::mem::replace(next, *next + 1) as usize);
            [symbol, before as u16, (before >> 16) as u16]
        }));
    }
    // The last stretch ends at the empty suffix. It is walked as far as the others, and then cut.
    let (starts, stride): (Vec<usize>, _) =
        (rows[1..].iter().map(|&row| place(row)).chain([0]).collect(), links.len().min(1 << stride_bits));
    let groups: Vec<&[usize]> = starts.chunks(starts.len().div_ceil(starts.len().div_ceil(LANES))).collect();
    let walked =
        crew.map(&vec![stride * LANES; groups.len()], &mut (), || (), |own, ()| walk(&links, groups[own], stride));
    let mut stretches: Vec<Vec<u16>> = walked.into_iter().flatten().collect();
    if let Some(last) = stretches.last_mut() {
        last.drain(..starts.len() * stride - links.len());
    }
    stretches
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::hash::join;

    #[test]
    fn it_is_undone_at_any_length_and_wrong_rows_keep_the_length() {
        for length in (0..70).chain([1000, (1 << 17) - 1, 1 << 17, (1 << 17) + 1]) {
            for kinds in [1, 3, 1 << 16] {
                let text: Vec<u16> = (0..length).map(|at| (join(at, kinds) % kinds) as u16).collect();
                let Sorted { symbols, stride_bits, rows } = Sorted::of(text.clone()).unwrap();
                let back = |rows| undo(vec![symbols.clone()], stride_bits, rows, &Crew::of(1)).concat();
                assert_eq!(back(rows.iter().map(|row| row * 7 % (text.len() + 1)).collect()).len(), text.len());
                assert_eq!(back(rows), text);
            }
        }
    }
}
