//! Finds the streams that share content, and so belong in one pack.

use rustc_hash::FxHashMap;

use crate::plan::overlap;

/// A shorter stream has too few anchors to tell by.
const SHORTEST: usize = 256;
const FEWEST_SHARED: usize = 3;
const LEAST_PERCENT: usize = 10;

fn root(pools: &[usize], mut stream: usize) -> usize {
    while pools[stream] != stream {
        stream = pools[stream];
    }
    stream
}

/// For each stream, one stream of its pool. Those of one owner are decoded together, so they are pooled from the start.
/// Empty ones stay alone. A stream joins the pool of another only if it `may_join`.
pub fn find(streams: &[&[u8]], owners: &[usize], may_join: impl Fn(usize, usize) -> bool) -> Vec<usize> {
    let mut firsts = FxHashMap::default();
    let first = |own: usize| if streams[own].is_empty() { own } else { *firsts.entry(owners[own]).or_insert(own) };
    let mut pools: Vec<usize> = (0..streams.len()).map(first).collect();
    let mut by_size: Vec<usize> = (0..streams.len()).filter(|&own| streams[own].len() >= SHORTEST).collect();
    if by_size.len() < 2 {
        return pools;
    }
    by_size.sort_by_key(|&own| std::cmp::Reverse(streams[own].len()));
    let sparseness = overlap::sparseness(streams[by_size[1]].len());
    // The first stream with each anchor, and the latest.
    let mut owners = FxHashMap::<u64, (usize, usize)>::default();
    for own in by_size {
        let (mut shared, mut distinct) = (Vec::new(), 0);
        overlap::anchors::<8>(streams[own], sparseness, |anchor| {
            let (first, latest) = owners.entry(anchor).or_insert((own, usize::MAX));
            if std::mem::replace(latest, own) != own {
                distinct += 1;
                shared.extend((*first != own).then(|| root(&pools, *first)));
            }
        });
        shared.sort_unstable();
        for pool in shared.chunk_by(|a, b| a == b) {
            if pool.len() >= FEWEST_SHARED && pool.len() * 100 >= distinct * LEAST_PERCENT && may_join(own, pool[0]) {
                let joined = root(&pools, own);
                pools[joined] = root(&pools, pool[0]);
            }
        }
    }
    (0..pools.len()).map(|own| root(&pools, own)).collect()
}
