//! Finds streams of numbers that have a common factor, are few, or come in order.

use super::judge::Judge;
use crate::format::wire::unzigzag;
use crate::mode::xmill::value::Codec;
use crate::mode::xmill::value::codecs::renumbered::{Renumbered, Renumbering};
use crate::mode::xmill::value::streams::{Stream, StreamKind};

const SHORTEST_STREAM: usize = 200;
const MOST_REWORKS: usize = 4;
/// A model learns each number below this by itself.
const MODELLED: u64 = 1 << 12;

fn common_factor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { common_factor(b, a % b) }
}

/// The factor that most runs of `sizes` have.
fn usual_factor(sizes: impl Iterator<Item = u64>) -> Option<u32> {
    let sizes: Vec<u64> = sizes.filter(|&size| size > 0).take(120).collect();
    let mut factors: Vec<u64> = sizes.chunks(12).map(|run| run.iter().copied().fold(0, common_factor)).collect();
    factors.sort_unstable();
    factors.get(factors.len() / 3).filter(|&&factor| (3..1 << 30).contains(&factor)).map(|&factor| factor as u32)
}

fn best(stream: &Stream, judge: &Judge<'_, '_>) -> Option<Renumbering> {
    let numbers: Vec<u64> = stream.each_number().take(judge.effort.trial_bytes() / 32).collect();
    let large = if judge.effort.is_plain() { 128 } else { MODELLED };
    let has = |least: u64| numbers.iter().filter(|&&number| number >= least).count() * 8 > numbers.len();
    if !has(16) {
        return None;
    }
    let signed = usual_factor(numbers.iter().map(|&number| unzigzag(number).unsigned_abs()));
    let near = numbers.windows(2).filter(|pair| (1..4).contains(&pair[1].wrapping_sub(pair[0]))).count();
    let has_repeats = || numbers.iter().collect::<rustc_hash::FxHashSet<_>>().len() * 3 < numbers.len() * 2;
    let reworks = [
        signed.map(|factor| Renumbering::Factor { factor, signed: true }),
        usual_factor(numbers.iter().copied())
            .filter(|_| signed.is_none())
            .map(|factor| Renumbering::Factor { factor, signed: false }),
        (has(large) && has_repeats()).then_some(Renumbering::Listed),
        (near * 5 > numbers.len() && stream.each_number().all(|number| number < 1 << 62)).then_some(Renumbering::Steps),
    ];
    let exactly = judge.effort.is_thorough();
    let cost = |rework: Renumbering| (judge.streams(&rework.apply(numbers.iter().copied()), exactly), rework);
    let (cost, rework) = reworks.into_iter().flatten().map(cost).min_by_key(|&(cost, _)| cost)?;
    (cost * 100 < judge.streams(&[Stream::numbers(numbers)], exactly) * 90).then_some(rework)
}

/// Wraps `codec`, and rewrites its `streams` to match.
pub fn apply(mut codec: Codec, streams: &mut Vec<Stream>, judge: &Judge<'_, '_>) -> Codec {
    let mut wrapped = 0;
    for own in 0..streams.len() {
        let stream = &streams[own + wrapped];
        if wrapped < MOST_REWORKS
            && stream.kind == StreamKind::Numbers
            && stream.bytes.len() >= SHORTEST_STREAM
            && let Some(rework) = best(stream, judge)
        {
            let reworked = Renumbered { stream: own + wrapped, renumbering: rework, inner: codec };
            reworked.rewrite(streams);
            (codec, wrapped) = (reworked.into(), wrapped + 1);
        }
    }
    codec
}
