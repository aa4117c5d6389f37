//! The code lengths that a packer is likely to choose. Ties fall as they do in zlib, whose trees most streams have.

/// A heap of nodes, by weight and then by height.
struct Queue {
    order: Vec<usize>,
    keys: Vec<(u32, u32)>,
}

impl Queue {
    fn sink(&mut self, mut place: usize) {
        let Queue { order, keys } = self;
        while let Some(&left) = order.get(2 * place + 1) {
            let goes_right = order.get(2 * place + 2).is_some_and(|&right| keys[right] <= keys[left]);
            let child = 2 * place + 1 + usize::from(goes_right);
            if keys[order[place]] <= keys[order[child]] {
                break;
            }
            order.swap(place, child);
            place = child;
        }
    }
}

/// Fills `lengths` for symbols with these `counts`. At least two get a code, and none a longer one than `longest`.
pub fn likely_lengths(counts: &[u32], longest: usize, lengths: &mut [u8]) {
    let order = (0..counts.len()).filter(|&symbol| counts[symbol] > 0).collect();
    let mut queue = Queue { order, keys: counts.iter().map(|&count| (count, 0)).collect() };
    while queue.order.len() < 2 {
        let filler = queue.order.first().filter(|&&only| only < 2).map_or(0, |only| only + 1);
        queue.order.push(filler);
        queue.keys[filler].0 = 1;
    }
    (0..queue.order.len() / 2).rev().for_each(|place| queue.sink(place));
    // The two children of each inner node, from the lightest.
    let mut joined = Vec::with_capacity(queue.order.len());
    while queue.order.len() > 1 {
        let first = queue.order.swap_remove(0);
        queue.sink(0);
        let second = std::mem::replace(&mut queue.order[0], queue.keys.len());
        let (one, other) = (queue.keys[first], queue.keys[second]);
        queue.keys.push((one.0 + other.0, one.1.max(other.1) + 1));
        queue.sink(0);
        joined.push([first, second]);
    }
    let (mut depths, mut leaves, mut too_deep) = (vec![0; queue.keys.len()], vec![0usize; longest + 1], 0usize);
    for (inner, children) in joined.iter().enumerate().rev() {
        let depth = depths[counts.len() + inner] + 1;
        for &child in children {
            depths[child] = longest.min(depth);
            too_deep += usize::from(depth > longest);
            leaves[depths[child]] += usize::from(child < counts.len());
        }
    }
    if too_deep > 0 {
        for _ in 0..too_deep / 2 {
            // A leaf moves down a level, and one that was too deep becomes its sibling.
            let Some(level) = (1..longest).rfind(|&level| leaves[level] > 0) else { break };
            leaves[level] -= 1;
            leaves[level + 1] += 2;
            leaves[longest] -= 1;
        }
        let levels = (1..=longest).rev().flat_map(|level| std::iter::repeat_n(level, leaves[level]));
        let lightest = joined.as_flattened().iter().filter(|&&node| node < counts.len());
        lightest.zip(levels).for_each(|(&symbol, level)| depths[symbol] = level);
    }
    lengths.iter_mut().zip(&depths[..counts.len()]).for_each(|(length, &depth)| *length = depth as u8);
}
