//! Codes a vocabulary. Each token is what it shares with the one before, its other bytes, its flags, and the notes that
//! its coder keeps on it.

use super::vocabulary::Vocabulary;
use crate::base::error::{Decoded, Fault, require};
use crate::coder::logistic::Odds;
use crate::coder::range::{Channel, RangeDecoder, RangeEncoder};
use crate::format::hash::join;
use crate::format::limits::LONGEST_TOKEN;

const WEIGHTS: usize = 1 << 17;
/// In 1024ths, for a context that many tokens share, and for the others.
const RATES: [i32; 4] = [24, 100, 150, 150];

#[derive(Clone)]
struct Item<const N: usize> {
    text: Vec<u8>,
    flags: u8,
    notes: [u8; N],
}

struct Model<C, const N: usize> {
    channel: C,
    odds: Odds<WEIGHTS>,
    note_bits: [u32; N],
    last: Item<N>,
    last_shared: usize,
}

/// The last four bytes of `text`, the latest lowest.
fn recent(text: &[u8]) -> u32 {
    text[text.len().saturating_sub(4)..].iter().fold(0, |recent, &byte| recent << 8 | u32::from(byte))
}

impl<C: Channel, const N: usize> Model<C, N> {
    fn new(channel: C, note_bits: [u32; N]) -> Self {
        let last = Item { text: Vec::new(), flags: 0, notes: [0; N] };
        Model { channel, odds: Odds::untrained(), note_bits, last, last_shared: 0 }
    }

    /// Codes the low `bits` of `value`, the highest first.
    #[inline(always)]
    fn number(&mut self, field: u32, contexts: [u32; 4], bits: u32, value: u8) -> u8 {
        let rows: [usize; 4] = std::array::from_fn(|at| (join(field << 2 | at as u32, contexts[at]) >> 8) as usize);
        let node = (0..bits).rev().fold(1, |node, bit| {
            let features: [_; 4] = std::array::from_fn(|at| (rows[at] ^ node, RATES[at]));
            node << 1 | usize::from(self.odds.code(&mut self.channel, 0, features, value >> bit & 1 == 1))
        });
        (node - (1 << bits)) as u8
    }

    /// A decoder ignores `item`. The result is in `last`.
    fn code(&mut self, item: &Item<N>) {
        let mut text = std::mem::take(&mut self.last.text);
        let shared = text.iter().zip(&item.text).take_while(|(last, own)| last == own).count();
        let (length, before) = (text.len() as u32, self.last_shared as u32);
        let contexts = [0, before, length << 8 | before, recent(&text) << 16 | length];
        let shared = usize::from(self.number(0, contexts, 5, shared as u8)).min(text.len());
        let mut replaced = text.get(shared).map_or(256, |&byte| u32::from(byte));
        text.truncate(shared);
        while text.len() < LONGEST_TOKEN {
            let (recent, is_first) = (recent(&text), u32::from(text.len() == shared));
            let place = (text.len() as u32) << 2 | is_first << 1 | u32::from(replaced == 256);
            let contexts = [place, recent << 24 | is_first, recent << 16 | is_first, recent << 8 | is_first];
            if !text.is_empty() && self.number(1, contexts, 1, (text.len() == item.text.len()).into()) == 1 {
                break;
            }
            let byte = item.text.get(text.len()).copied().unwrap_or_default();
            text.push(self.number(2, [replaced, recent << 24, recent << 16, recent << 8], 8, byte));
            replaced = 257;
        }
        let (recent, first) = (recent(&text), u32::from(text[0]));
        let kin = (text.len() - shared).min(3) as u32 | u32::from(shared == length as usize) << 2;
        let contexts = [kin << 3 | u32::from(self.last.flags), recent << 24, recent << 16, first];
        let flags = self.number(3, contexts, 3, item.flags);
        let mut known = u32::from(flags);
        for note in 0..N {
            let (size, last) = (text.len().min(12) as u32, u32::from(self.last.notes[note]));
            let contexts = [size << 3 | u32::from(flags), known, kin << 8 | last, recent << 16 | u32::from(flags)];
            self.last.notes[note] = self.number(4 + note as u32, contexts, self.note_bits[note], item.notes[note]);
            known = u32::from(self.last.notes[note]) << 3 | u32::from(flags);
        }
        (self.last.text, self.last.flags, self.last_shared) = (text, flags, shared);
    }
}

pub fn write_list<const N: usize>(vocabulary: &Vocabulary, notes: &[[u8; N]], note_bits: [u32; N]) -> Vec<u8> {
    let mut model = Model::new(RangeEncoder::new(), note_bits);
    model.channel.raw_bits(0, 16, vocabulary.len() as u64);
    for (id, &notes) in notes.iter().enumerate() {
        let (text, flags) = vocabulary.get(id);
        model.code(&Item { text: text.into(), flags, notes });
    }
    model.channel.finish()
}

pub fn read_list<const N: usize>(coded: &[u8], note_bits: [u32; N]) -> Decoded<(Vocabulary, Vec<[u8; N]>)> {
    let mut model = Model::new(RangeDecoder::new(coded), note_bits);
    let (mut vocabulary, mut notes, unknown) = (Vocabulary::default(), Vec::new(), model.last.clone());
    for _ in 0..model.channel.raw_bits(0, 16, 0) {
        model.code(&unknown);
        require(!model.channel.overrun(), Fault::ENDS_EARLY)?;
        vocabulary.push(&model.last.text, model.last.flags);
        notes.push(model.last.notes);
    }
    Ok((vocabulary, notes))
}
