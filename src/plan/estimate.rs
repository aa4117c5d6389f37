//! Cheap guesses at what streams will cost once coded, in 256ths of a bit.

use crate::coder::logistic::log2;
use crate::plan::judge::BIT;

/// The percent of the guess that real coders take for text.
const TEXT_DISCOUNT: u64 = 70;

/// What the symbols counted cost at their own frequencies.
fn of_counts(counts: &[u32]) -> u64 {
    let total = log2(counts.iter().sum::<u32>().saturating_mul(16));
    counts
        .iter()
        .filter(|&&count| count > 0)
        .map(|&count| u64::from(count) * (total - log2(count.saturating_mul(16))) as u64)
        .sum()
}

/// In bits for each byte, times 256.
pub fn entropy(bytes: &[u8]) -> u64 {
    let mut counts = [0; 256];
    bytes.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    of_counts(&counts) / bytes.len().max(1) as u64
}

/// Small numbers by their frequencies; large ones by their length and first bits, with the rest as noise. One that came
/// after the same two numbers before is taken as foreseen.
pub fn numbers(numbers: impl Iterator<Item = u64>) -> u64 {
    const EXACT: u64 = 64;
    let (mut counts, mut noise) = ([0; EXACT as usize + 4 * 64], 0);
    let (mut successors, mut context, mut last, mut foreseen) = ([u32::MAX; 1024], 0, 0, [0; 2]);
    for number in numbers {
        let hit = std::mem::replace(&mut successors[context], number as u32) == number as u32;
        context = crate::format::hash::join(std::mem::replace(&mut last, number as u32).wrapping_mul(31), number as u32)
            as usize
            % successors.len();
        let dropped = (62 - (number | 8).leading_zeros()).saturating_sub(1);
        foreseen[usize::from(hit)] += 1;
        counts[if number < EXACT { number } else { EXACT + u64::from(dropped) * 4 + (number >> dropped & 3) }
            as usize] += 1;
        noise += if number < EXACT { 0 } else { u64::from(dropped) };
    }
    let learning = 5 * BIT * counts.iter().filter(|&&count| count > 0).count() as u64;
    let plain = of_counts(&counts) + noise * BIT;
    let total = u64::from(foreseen[0] + foreseen[1]).max(1);
    learning + plain.min(of_counts(&foreseen) + plain * u64::from(foreseen[0]) / total + total * BIT / 16)
}

/// Bytes that came after the same three bytes before are taken as foreseen, and the others go by their frequencies.
pub fn text(bytes: &[u8]) -> u64 {
    const SAMPLE: usize = 16 << 10;
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let (mut successors, mut recent, mut counts, mut foreseen) = ([0u8; 4096], 0u32, [0; 256], [0; 2]);
    for &byte in sample {
        let slot = crate::format::hash::reduce((recent << 8).wrapping_mul(0x9E37_79B1), successors.len());
        let hit = std::mem::replace(&mut successors[slot], byte) == byte;
        foreseen[usize::from(hit)] += 1;
        counts[usize::from(byte)] += u32::from(!hit);
        recent = recent << 8 | u32::from(byte);
    }
    // The real coders know more contexts than this one.
    (of_counts(&foreseen) + of_counts(&counts)) * TEXT_DISCOUNT / 100 * bytes.len() as u64 / sample.len().max(1) as u64
}
