//! An adaptive Huffman code after Faller, Gallager and Knuth, which may start from any weights.
//!
//! Nodes lie in order of falling weight with the root first, and siblings lie side by side.

use super::bits::Bits;

const LEAF: u32 = 1 << 31;

pub struct Tree {
    weights: Vec<u32>,
    /// A node's first child, or `LEAF` plus its leaf's number.
    below: Vec<u32>,
    parents: Vec<u32>,
    /// Each leaf's node.
    leaves: Vec<u32>,
    path: Vec<bool>,
}

impl Tree {
    /// A tree whose leaves are numbered as `weights` are. There is at least one, and none is zero.
    pub fn new(weights: &[u32]) -> Self {
        let mut sorted: Vec<(u32, u32)> = weights.iter().zip(LEAF..).map(|(&weight, leaf)| (weight, leaf)).collect();
        sorted.sort_unstable();
        let count = 2 * weights.len() - 1;
        let mut tree = Tree {
            weights: vec![0; count],
            below: vec![0; count],
            parents: vec![0; count],
            leaves: vec![0; weights.len()],
            path: Vec::new(),
        };
        let (mut leaves, mut joined) = (std::collections::VecDeque::from(sorted), std::collections::VecDeque::new());
        for node in (0..count).rev() {
            let from_leaves = joined.front().is_none_or(|join| leaves.front().is_some_and(|leaf| leaf < join));
            let (weight, below) = if from_leaves { leaves.pop_front() } else { joined.pop_front() }.unwrap_or_default();
            tree.weights[node] = weight;
            tree.attach(node, below);
            if node % 2 == 1 {
                joined.push_back((weight + tree.weights[node + 1], node as u32));
            }
        }
        tree
    }

    fn attach(&mut self, node: usize, below: u32) {
        self.below[node] = below;
        match below.checked_sub(LEAF) {
            Some(leaf) => self.leaves[leaf as usize] = node as u32,
            None => self.parents[below as usize..][..2].fill(node as u32),
        }
    }

    /// Codes `leaf`, which a decoder ignores, and counts it.
    pub fn code<B: Bits>(&mut self, bits: &mut B, leaf: usize) -> usize {
        let mut node = if B::DECODES { 0 } else { self.leaves[leaf] as usize };
        while node > 0 {
            self.path.push(node.is_multiple_of(2));
            node = self.parents[node] as usize;
        }
        while self.below[node] < LEAF {
            node = self.below[node] as usize + usize::from(bits.bit(self.path.pop().unwrap_or_default()));
        }
        let leaf = (self.below[node] - LEAF) as usize;
        self.count(node);
        leaf
    }

    /// Adds a leaf beside the lightest one, and counts it.
    pub fn grow(&mut self) {
        let lightest = self.weights.len() - 1;
        self.weights.extend([self.weights[lightest], 0]);
        self.below.extend([0; 2]);
        self.parents.extend([0; 2]);
        self.leaves.push(0);
        self.attach(lightest + 1, self.below[lightest]);
        self.attach(lightest + 2, LEAF + self.leaves.len() as u32 - 1);
        self.attach(lightest, lightest as u32 + 1);
        self.count(lightest + 2);
    }

    fn count(&mut self, mut node: usize) {
        while node > 0 {
            let weight = self.weights[node];
            if self.weights[node - 1] == weight {
                let leader = self.weights[..node].partition_point(|&heavier| heavier > weight);
                let (ours, theirs) = (self.below[node], self.below[leader]);
                self.attach(leader, ours);
                self.attach(node, theirs);
                node = leader;
            }
            self.weights[node] += 1;
            node = self.parents[node] as usize;
        }
        self.weights[0] += 1;
    }
}
