//! Sorts tokens into classes by their neighbours, much as into parts of speech. A rare word is then predicted by its class.

use crate::coder::logistic::log2;
use crate::coder::simd::{Kernels, prefetch};
use crate::coder::sort::CLASS_BITS;
use crate::coder::tokens::vocabulary::{ENDS_WORD, STARTS_WORD, Vocabulary};
use crate::work::crew::Crew;

const CLASSES: usize = 1 << CLASS_BITS;
/// A neighbour is one of the most frequent tokens, or else known by its place in a word.
const NEIGHBOURS: usize = 128;
/// The cache misses of so many pairs overlap.
const BATCH: usize = 128;
const ROUNDS: usize = 4;
/// What a class's size weighs, beside a token's neighbours.
const PRIOR: i32 = 4;
/// With fewer tokens, the classes cost more than they save.
const FEWEST_TOKENS: usize = 1 << 15;

/// For each token, the most frequent first: its neighbours, each with a weight.
struct Profiles {
    pairs: Vec<(u8, u8)>,
    ends: Vec<usize>,
}

/// For each neighbour and class.
type Table<T> = [[T; CLASSES]; NEIGHBOURS];

impl Profiles {
    /// `pairs` are tokens with a neighbour. `known` has each token's rank, and what it is as a neighbour.
    fn of<'a>(pairs: impl Iterator<Item = (&'a u16, &'a u16)>, known: &[(u16, u8)]) -> Self {
        let mut counts = vec![[0u16; NEIGHBOURS]; known.len()];
        let (mut pairs, mut batch, all) = (pairs.peekable(), Vec::with_capacity(BATCH), counts.as_flattened_mut());
        while pairs.peek().is_some() {
            let known = |id: &u16| known[usize::from(*id)];
            let place = |(own, other)| usize::from(known(own).0) * NEIGHBOURS + usize::from(known(other).1);
            batch.extend(pairs.by_ref().take(BATCH).map(place).inspect(|&place| prefetch(all, place)));
            batch.drain(..).for_each(|place| all[place] = all[place].saturating_add(1));
        }
        let mut profiles = Profiles { pairs: Vec::new(), ends: Vec::new() };
        for row in &counts {
            // Repeated passages would weigh too much by their counts.
            let weighed = (0..)
                .zip(row)
                .filter(|&(_, &count)| count > 0)
                .map(|(other, &count)| (other, (u32::from(count) * 4).isqrt().min(255) as u8));
            profiles.pairs.extend(weighed);
            profiles.ends.push(profiles.pairs.len());
        }
        profiles
    }

    fn iter(&self) -> impl Iterator<Item = &[(u8, u8)]> {
        [0].iter().chain(&self.ends).zip(&self.ends).map(|(&start, &end)| &self.pairs[start..end])
    }

    /// The logarithms of each class's chances of each neighbour, and of its size.
    fn centres(&self, classes: &[u8]) -> (Box<Table<i32>>, [i32; CLASSES]) {
        let (mut sums, mut totals, mut sizes) =
            (Box::new([[1u32; CLASSES]; NEIGHBOURS]), [NEIGHBOURS as u32; CLASSES], [1; CLASSES]);
        for (profile, &class) in self.iter().zip(classes) {
            let class = usize::from(class);
            sizes[class] += 1;
            for &(other, weight) in profile {
                sums[usize::from(other)][class] += u32::from(weight) * 4;
                totals[class] += u32::from(weight) * 4;
            }
        }
        (Box::new(sums.map(|row| std::array::from_fn(|class| log2(row[class]) - log2(totals[class])))), sizes.map(log2))
    }

    /// Each token's class, by k-means from the most frequent tokens.
    fn classes(&self) -> Vec<u8> {
        let mut classes: Vec<u8> = (0..3 * CLASSES).map(|rank| (rank % CLASSES) as u8).collect();
        for _ in 0..ROUNDS {
            let (centres, sizes) = self.centres(&classes);
            classes.clear();
            Kernels::detect().run(
                #[inline(always)]
                || {
                    for profile in self.iter() {
                        let mut fits = sizes.map(|size| PRIOR * size);
                        for &(other, weight) in profile {
                            fits.iter_mut()
                                .zip(centres[usize::from(other)])
                                .for_each(|(fit, chance)| *fit += chance * i32::from(weight));
                        }
                        let best = (0..).zip(fits).map(|(class, fit)| (fit >> 1 << CLASS_BITS) | class).max();
                        classes.push((best.unwrap_or(0) & (CLASSES as i32 - 1)) as u8);
                    }
                },
            );
        }
        let places = side_by_side(&self.centres(&classes).0);
        classes.into_iter().map(|class| places[usize::from(class)]).collect()
    }
}

/// A place for each class, so that like ones are near each other.
fn side_by_side(centres: &Table<i32>) -> [u8; CLASSES] {
    let root = |chance: i32| (256 - ((-chance / 2) & 0xFF) / 2) << 4 >> (-chance / 512).min(31);
    let distances: [[i32; CLASSES]; CLASSES] = std::array::from_fn(|a| {
        std::array::from_fn(|b| centres.iter().map(|row| (root(row[a]) - root(row[b])).pow(2) >> 8).sum())
    });
    let mut chains: Vec<Vec<usize>> = (0..CLASSES).map(|class| vec![class]).collect();
    loop {
        let distance = |&(a, b): &(usize, usize)| {
            let sum: i32 = chains[a].iter().flat_map(|&a| chains[b].iter().map(move |&b| distances[a][b])).sum();
            sum / (chains[a].len() * chains[b].len()) as i32
        };
        let pairs = (0..chains.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        let Some((earlier, later)) = pairs.min_by_key(distance) else { break };
        let joined = chains.remove(later);
        chains[earlier].extend(joined);
    }
    let mut places = [0; CLASSES];
    (0..).zip(&chains[0]).for_each(|(place, &class)| places[class] = place);
    places
}

/// Each token's class by the tokens before it, and by those after it.
pub fn find(ids: &[u16], counts: &[u32], vocabulary: &Vocabulary, crew: &Crew) -> Vec<[u8; 2]> {
    if ids.len() < FEWEST_TOKENS {
        return vec![[0; 2]; counts.len()];
    }
    let (mut by_count, mut known) = ((0..counts.len()).collect::<Vec<_>>(), vec![(0, 0); counts.len()]);
    by_count.sort_by_key(|&id| std::cmp::Reverse(counts[id]));
    for (rank, id) in by_count.into_iter().enumerate() {
        let kind = vocabulary.get(id).1 & (STARTS_WORD | ENDS_WORD);
        known[id] = (rank as u16, if rank + 4 < NEIGHBOURS { rank as u8 + 4 } else { kind });
    }
    let (before, after) = crew.join(
        || Profiles::of(ids[1..].iter().zip(ids), &known).classes(),
        || Profiles::of(ids.iter().zip(&ids[1..]), &known).classes(),
    );
    known.iter().map(|&(rank, _)| [before[usize::from(rank)], after[usize::from(rank)]]).collect()
}
