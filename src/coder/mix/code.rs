//! Spells a byte as a few yes-or-no decisions: a weight-balanced tree over the bytes, with like ones side by side.
//!
//! In a dictionary, `ByteCode` holds each byte's weight as a u16.

use super::table::SLOTS;
use crate::dictionary::Knowledge;
use crate::dictionary::layer::Section;
use crate::format::marked::FIRST_MARK;

/// Children from here on are bytes.
pub const LEAF: u16 = 256;

#[derive(Clone, Copy, Default)]
pub struct Branch {
    pub children: [u16; 2],
    /// Bytes of this rank and above lie under the second child.
    pub split: u8,
    /// Its place in a bucket. Slot 0 starts a new bucket.
    pub slot: u8,
}

pub struct ByteCode {
    /// The root is first.
    pub branches: Vec<Branch>,
    pub ranks: [u8; 256],
}

fn kind(byte: u8) -> usize {
    const KINDS: [&[u8]; 7] =
        [b"eaoiuy\xC3", b"rlnmh", b"tsd", b"cpfgbwvkzjxq\xC4\xC5", b" ", b".,;:?!\n", b"0123456789"];
    match KINDS.iter().position(|kind| kind.contains(&byte)) {
        Some(kind @ 0..4) => 2 + kind,
        Some(4) => 6,
        Some(5) => 7,
        Some(_) => 10,
        None if byte >= FIRST_MARK => 8,
        None if byte.is_ascii_uppercase() => 1,
        None if (0x80..0xC0).contains(&byte) => 0,
        None if byte.is_ascii_punctuation() || byte == 0xE2 => 9,
        None => 11,
    }
}

impl ByteCode {
    pub fn new(knowledge: &Knowledge<'_>) -> Self {
        let trained = knowledge.topmost::<2>(Section::ByteCode);
        let weight = |byte: u8| match trained.len() {
            0 if (2..9).contains(&kind(byte)) => 16,
            _ => trained.at(byte.into()) + 1,
        };
        let mut order: [u8; 256] = std::array::from_fn(|byte| byte as u8);
        order.sort_by_cached_key(|&byte| kind(byte));
        let (mut ranks, mut before) = ([0; 256], [0; 257]);
        for (rank, &byte) in order.iter().enumerate() {
            ranks[usize::from(byte)] = rank as u8;
            before[rank + 1] = before[rank] + weight(byte);
        }
        let mut spans = vec![(0, 256)];
        let mut branches = Vec::new();
        while let Some(&(low, high)) = spans.get(branches.len()) {
            let middle = before[low] + before[high];
            let split = (low + 1..high).min_by_key(|&split| middle.abs_diff(2 * before[split])).unwrap_or(low + 1);
            let children = [(low, split), (split, high)].map(|(low, high)| {
                if high - low == 1 {
                    return LEAF + u16::from(order[low]);
                }
                spans.push((low, high));
                spans.len() as u16 - 1
            });
            branches.push(Branch { children, split: split as u8, slot: 0 });
        }
        assign_slots(&mut branches, |branch| before[spans[branch].1] - before[spans[branch].0]);
        ByteCode { branches, ranks }
    }

    /// The branches on the way to `byte`, each with the side taken.
    pub fn path(&self, byte: u8) -> impl Iterator<Item = (usize, bool)> {
        let step =
            move |branch: usize| Some((branch, self.ranks[usize::from(byte)] >= self.branches.get(branch)?.split));
        std::iter::successors(step(0), move |&(branch, side)| {
            step(self.branches[branch].children[usize::from(side)].into())
        })
    }
}

/// Each bucket takes the heaviest branches below its first, so most bytes need one cache line per context.
fn assign_slots(branches: &mut [Branch], weight: impl Fn(usize) -> u32) {
    let (mut firsts, mut frontier) = (vec![0], Vec::new());
    while let Some(first) = firsts.pop() {
        frontier.push(first);
        for slot in 0..SLOTS {
            let heaviest = (0..frontier.len()).max_by_key(|&place| (weight(frontier[place]), frontier[place]));
            let Some(branch) = heaviest.map(|place| frontier.swap_remove(place)) else { break };
            branches[branch].slot = slot as u8;
            frontier.extend(branches[branch].children.into_iter().filter(|&child| child < LEAF).map(usize::from));
        }
        firsts.append(&mut frontier);
    }
}
