//! Spells a new syllable, byte by byte.

use crate::coder::logistic::Odds;
use crate::coder::range::Channel;
use crate::format::hash::join;
use crate::format::limits::LONGEST_SYLLABLE;

pub const WEIGHTS: usize = 1 << 14;
/// In 1024ths.
const RATE: i32 = 96;

/// Codes `syllable`, which is not empty; a decoder fills it.
pub fn code<C: Channel>(channel: &mut C, odds: &mut Odds<WEIGHTS>, class: usize, syllable: &mut Vec<u8>) {
    let mut recent = class as u32 + 1;
    let mut length = 0;
    loop {
        let contexts = [join(1, class as u32), join(2, recent & 0xFF), join(3, recent & 0xFFFF), join(4, recent << 8)];
        let features = |node: usize| contexts.map(|context| (context as usize ^ node, RATE));
        if length > 0 {
            let mut ending = features(0);
            ending[0].0 ^= length.min(15) << 8;
            if length == LONGEST_SYLLABLE || odds.code(channel, 0, ending, length == syllable.len()) {
                return;
            }
        }
        let byte = syllable.get(length).copied().unwrap_or_default();
        let node = (0..8)
            .rev()
            .fold(1, |node, bit| node << 1 | usize::from(odds.code(channel, 0, features(node), byte >> bit & 1 == 1)));
        if C::DECODES {
            syllable.push(node as u8);
        }
        recent = recent << 8 | u32::from(node as u8);
        length += 1;
    }
}
