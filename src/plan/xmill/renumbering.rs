//! Finds streams of numbers that have a common factor, are few, or come in order.

use super::search::{Coded, Search};
use crate::format::wire::unzigzag;
use crate::mode::xmill::value::codecs::renumbered::{Renumbered, Renumbering};
use crate::mode::xmill::value::streams::{Stream, StreamKind};

const SHORTEST_STREAM: usize = 200;
const MOST_RENUMBERED: usize = 4;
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

/// Whether no difference of two of its numbers wraps. Each has fewer than nine bytes.
fn has_steps(stream: &Stream) -> bool {
    !stream
        .bytes
        .windows(8)
        .any(|bytes| bytes.first_chunk().is_some_and(|&word| !u64::from_le_bytes(word) & 0x8080_8080_8080_8080 == 0))
}

/// How many streams a codec has, and which of them are to be renumbered in what way.
#[derive(Clone)]
pub struct Renumberings(usize, Vec<(usize, Renumbering)>);

impl Renumberings {
    /// Wraps the codec, and rewrites its streams to match. It does nothing, and says so, if they are not as it knows them.
    pub fn apply(&self, Coded { codec, streams }: &mut Coded) -> bool {
        let fits = |&(own, renumbering): &(usize, Renumbering)| {
            streams[own].kind == StreamKind::Numbers && (renumbering != Renumbering::Steps || has_steps(&streams[own]))
        };
        let all_fit = streams.len() == self.0 && self.1.iter().all(fits);
        for (wrapped, &(own, renumbering)) in self.1.iter().enumerate().filter(|_| all_fit) {
            let renumbered = Renumbered { stream: own + wrapped, renumbering, inner: codec.clone() };
            renumbered.rewrite(streams);
            *codec = renumbered.into();
        }
        all_fit
    }
}

impl Search<'_, '_> {
    fn renumbering(&self, stream: &Stream) -> Option<Renumbering> {
        let numbers: Vec<u64> = stream.each_number().take(self.judge.level.column / 32).collect();
        let has = |least: u64| numbers.iter().filter(|&&number| number >= least).count() * 8 > numbers.len();
        if !has(16) {
            return None;
        }
        let signed = usual_factor(numbers.iter().map(|&number| unzigzag(number).unsigned_abs()));
        let factor = signed.or_else(|| usual_factor(numbers.iter().copied()));
        let near = numbers.windows(2).filter(|pair| (1..4).contains(&pair[1].wrapping_sub(pair[0]))).count();
        let has_repeats = || numbers.iter().collect::<rustc_hash::FxHashSet<_>>().len() * 3 < numbers.len() * 2;
        let likely = [
            factor.map(|factor| Renumbering::Factor { factor, signed: signed.is_some() }),
            (has(if self.judge.level.is_plain() { 128 } else { MODELLED }) && has_repeats())
                .then_some(Renumbering::Listed),
            (near * 5 > numbers.len() && has_steps(stream)).then_some(Renumbering::Steps),
        ];
        likely.iter().flatten().next()?;
        let plain = self.of_streams(&[Stream::numbers(numbers.iter().copied())], self.rigour()).times(90, 100);
        let tried = |own: Renumbering| (Some(own), self.of_streams(&own.apply(numbers.iter().copied()), self.rigour()));
        let name = |own: &Option<Renumbering>| own.map_or("numbers as they are", Renumbering::name).into();
        self.judge.cheapest([(None, plain)].into_iter().chain(likely.into_iter().flatten().map(tried)), name)?.0
    }

    pub fn renumberings(&self, streams: &[Stream]) -> Renumberings {
        let is_worth = |stream: &Stream| stream.kind == StreamKind::Numbers && stream.bytes.len() >= SHORTEST_STREAM;
        let worthy = streams.iter().enumerate().filter(|(_, stream)| is_worth(stream));
        let found = worthy.filter_map(|(own, stream)| Some((own, self.renumbering(stream)?)));
        Renumberings(streams.len(), found.take(MOST_RENUMBERED).collect())
    }
}
