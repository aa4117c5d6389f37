//! The CRC-32 of a block's bytes.

/// x³⁰⁰ + x¹⁵⁵ + x¹¹⁷ + x⁸⁹ + 1 is a multiple of the CRC's polynomial, and so is any square of that. So a byte can be dropped, if it
/// is XORed into those that lie so far after it.
const TAPS: [usize; 4] = [145 * 16, 183 * 16, 211 * 16, 300 * 16];
const NEAREST: usize = TAPS[0];
const FARTHEST: usize = TAPS[3];
const WINDOW: usize = 6 * FARTHEST;

/// Folds all but the last bytes away. Without a carry-less multiply, that is several times as quick as tables.
fn by_folding(bytes: &[u8]) -> u32 {
    let (body, last) = bytes.split_at(bytes.len() - FARTHEST);
    let (mut window, mut end) = (vec![0; WINDOW], FARTHEST);
    // The CRC's initial value.
    window[..4].fill(0xFF);
    for piece in body.chunks(NEAREST) {
        if end + NEAREST > WINDOW {
            window.copy_within(end - FARTHEST..end, 0);
            end = FARTHEST;
        }
        let (before, folded) = window.split_at_mut(end);
        let [a, b, c, d] = TAPS.map(|tap| &before[end - tap..][..piece.len()]);
        for (at, folded) in folded[..piece.len()].iter_mut().enumerate() {
            *folded = piece[at] ^ a[at] ^ b[at] ^ c[at] ^ d[at];
        }
        end += piece.len();
    }
    let mut remainder = last.to_vec();
    for tap in TAPS {
        remainder.iter_mut().zip(&window[end - tap..end]).for_each(|(byte, folded)| *byte ^= folded);
    }
    let mut crc = crc32fast::Hasher::new_with_initial(u32::MAX);
    crc.update(&remainder);
    crc.finalize()
}

pub fn crc32(bytes: &[u8]) -> u32 {
    if cfg!(target_family = "wasm") && bytes.len() >= WINDOW { by_folding(bytes) } else { crc32fast::hash(bytes) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::hash::join;

    #[test]
    fn folding_gives_the_crc_at_any_length() {
        let bytes = Vec::from_iter((0..200_000).map(|at| (join(at, 7) >> 20) as u8));
        for length in (FARTHEST..bytes.len()).step_by(1237) {
            assert_eq!(by_folding(&bytes[..length]), crc32fast::hash(&bytes[..length]), "{length}");
        }
    }
}
