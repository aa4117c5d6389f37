//! Spells a symbol as a walk down a weight-balanced tree, which is cut into groups of up to fifteen branches. A context
//! has one row of lanes for each group, so most symbols take one cache line of it.

use super::alphabet::Alphabet;
use crate::coder::simd::{LANES, Lanes};

/// The last lane of a row holds its check.
pub const BRANCHES: usize = LANES - 1;
/// A child from here on is an exit of its group.
pub const EXIT: u8 = LANES as u8;
/// What an exit leads to from here on is a symbol; below, a group.
pub const SYMBOL: u16 = 256;
/// The exit of a symbol that does not lie under a group. Its path is empty.
pub const NO_EXIT: u8 = LANES as u8;

#[derive(Clone)]
pub struct Group {
    pub children: [[u8; 2]; LANES],
    pub leads_to: [u16; LANES],
    /// For each exit, 1 or -1 at the branches on the way to it.
    pub paths: [Lanes<i16>; LANES + 1],
    pub exits: [u8; 256],
}

struct Branch {
    /// Ranks.
    symbols: std::ops::Range<usize>,
    split: usize,
}

/// Like symbols lie side by side, so that a branch tells kinds apart.
fn kind(symbol: u8, alphabet: &Alphabet) -> u8 {
    match symbol {
        b'a' | b'e' | b'i' | b'o' | b'u' | b'y' => 1,
        b'l' | b'm' | b'n' | b'r' | b'h' => 2,
        b'a'..=b'z' => 3,
        b'A'..=b'Z' => 4,
        _ if alphabet.is_letter(symbol) => 0,
        b'0'..=b'9' => 5,
        b' ' => 8,
        0xF7.. => 7,
        _ => 6,
    }
}

/// The root's group is the first.
pub fn groups(alphabet: &Alphabet) -> Vec<Group> {
    let mut order: Vec<u8> = (0..=255).filter(|&symbol| alphabet.weights[usize::from(symbol)] > 0).collect();
    while order.len() < 2 {
        order.push(order.first().map_or(0, |first| !first));
    }
    order.sort_by_cached_key(|&symbol| kind(symbol, alphabet));
    let mut before = vec![0u32];
    for (rank, &symbol) in order.iter().enumerate() {
        before.push(before[rank] + (1 << alphabet.weights[usize::from(symbol)]));
    }
    let branch = |symbols: std::ops::Range<usize>| {
        let middle = before[symbols.start] + before[symbols.end];
        let split = (symbols.start + 1..symbols.end).min_by_key(|&split| middle.abs_diff(2 * before[split]));
        Branch { split: split.unwrap_or(symbols.end), symbols }
    };
    let (mut roots, mut groups) = (vec![(0, order.len())], Vec::new());
    while let Some(&(low, high)) = roots.get(groups.len()) {
        let mut group = Group {
            children: [[EXIT; 2]; LANES],
            leads_to: [SYMBOL; LANES],
            paths: [[0; LANES]; LANES + 1],
            exits: [NO_EXIT; 256],
        };
        // Each end so far: its symbols, its path, and the child that names it.
        let mut ends = vec![(low..high, [0; LANES], (BRANCHES, 0))];
        for lane in 0..BRANCHES {
            let weight = |&end: &usize| before[ends[end].0.end] - before[ends[end].0.start];
            let Some(heaviest) = (0..ends.len()).filter(|&end| ends[end].0.len() > 1).max_by_key(weight) else { break };
            let (symbols, mut path, (parent, side)) = ends.remove(heaviest);
            let Branch { symbols, split } = branch(symbols);
            group.children[parent][side] = lane as u8;
            for (side, symbols) in [symbols.start..split, split..symbols.end].into_iter().enumerate() {
                path[lane] = 2 * side as i16 - 1;
                ends.push((symbols, path, (lane, side)));
            }
        }
        for (exit, (symbols, path, (parent, side))) in ends.into_iter().enumerate() {
            (group.children[parent][side], group.paths[exit]) = (EXIT + exit as u8, path);
            for &symbol in &order[symbols.clone()] {
                group.exits[usize::from(symbol)] = exit as u8;
            }
            group.leads_to[exit] = if symbols.len() == 1 {
                SYMBOL + u16::from(order[symbols.start])
            } else {
                roots.push((symbols.start, symbols.end));
                roots.len() as u16 - 1
            };
        }
        groups.push(group);
    }
    groups
}
