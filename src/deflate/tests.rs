//! Streams that no packer would write, from a writer that shares nothing with the model's.

use std::io::{Read, Write};

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRng};

use super::matcher::{Habits, Hash, Matcher};
use super::parse::{Parser, Stop};
use super::record::Record;
use super::{Token, WINDOW};
use crate::coder::range::{RangeDecoder, RangeEncoder};

const LENGTH_BASES: [usize; 29] =
    [3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 15, 17, 19, 23, 27, 31, 35, 43, 51, 59, 67, 83, 99, 115, 131, 163, 195, 227, 258];
const ZLIB_6: Habits =
    Habits { hash: Hash::Narrow, is_greedy: false, reaches_all: false, good: 8, lazy: 16, nice: 128, chain: 128 };

/// A symbol, whether it is a distance's, its extra bits, and how many those are.
type Symbol = (usize, bool, usize, usize);

struct Maker {
    random: TestRng,
    bits: Vec<bool>,
    plain: Vec<u8>,
    /// Whether zlib would take it: it refuses incomplete codes.
    is_orthodox: bool,
}

impl Maker {
    fn below(&mut self, bound: usize) -> usize {
        self.random.next_u32() as usize % bound
    }

    fn put(&mut self, number: usize, count: usize) {
        self.bits.extend((0..count).map(|bit| number >> bit & 1 == 1));
    }

    fn pad(&mut self) {
        let padding = self.below(256);
        self.put(padding, self.bits.len().wrapping_neg() % 8);
    }

    fn put_code(&mut self, lengths: &[usize], symbol: usize) {
        let own = lengths[symbol];
        let earlier =
            lengths.iter().enumerate().filter(|&(other, &length)| length > 0 && (length, other) < (own, symbol));
        let code: usize = earlier.map(|(_, length)| 1 << (own - length)).sum();
        self.bits.extend((0..own).rev().map(|bit| code >> bit & 1 == 1));
    }

    /// A code of any shape for the `used` symbols and a few others. It may be incomplete.
    fn lengths(&mut self, used: impl Iterator<Item = usize>, count: usize, longest: usize) -> Vec<usize> {
        let (mut lengths, mut leaves) = (vec![0; count], vec![1, 1]);
        used.for_each(|symbol| lengths[symbol] = 1);
        for _ in 0..self.below(3) {
            lengths[self.below(count)] = 1;
        }
        let (wanted, spare) = (lengths.iter().sum::<usize>(), usize::from(self.below(6) == 0));
        while leaves.len() < wanted + spare {
            let leaf = self.below(leaves.len());
            if leaves[leaf] < longest {
                leaves[leaf] += 1;
                leaves.push(leaves[leaf]);
            }
        }
        self.is_orthodox &= leaves.len() == wanted;
        lengths.iter_mut().filter(|length| **length > 0).zip(leaves).for_each(|(length, leaf)| *length = leaf);
        lengths
    }

    fn token(&mut self) -> Vec<Symbol> {
        if self.plain.is_empty() || self.below(3) == 0 {
            let bound = [3, 256][self.below(8) / 7];
            let byte = self.below(bound);
            self.plain.push(byte as u8);
            return vec![(byte, false, 0, 0)];
        }
        let length = [3, 3 + self.below(9), 3 + self.below(256), 258][self.below(4)];
        let reach = self.plain.len().min(WINDOW);
        let distance = [1, reach, 1 + self.below(reach), 1 + self.below(reach.min(20))][self.below(4)];
        (0..length).for_each(|_| self.plain.push(self.plain[self.plain.len() - distance]));
        let codes = 28 + self.below(2);
        let code = LENGTH_BASES[..codes].iter().rposition(|&base| base <= length).unwrap();
        let (mut far, mut base) = (0usize, 1);
        while base + (1 << (far / 2).saturating_sub(1)) <= distance {
            (base, far) = (base + (1 << (far / 2).saturating_sub(1)), far + 1);
        }
        let extra = if code == 28 { 0 } else { (code / 4).saturating_sub(1) };
        vec![
            (257 + code, false, length - LENGTH_BASES[code], extra),
            (far, true, distance - base, (far / 2).saturating_sub(1)),
        ]
    }

    fn put_trees(&mut self, trees: &[Vec<usize>; 2]) {
        let needed = |lengths: &[usize], least: usize| {
            lengths.iter().rposition(|&own| own > 0).map_or(0, |last| last + 1).max(least)
        };
        let mut stated = |lengths: &[usize], least: usize| (needed(lengths, least) + self.below(3)).min(lengths.len());
        let counts = [stated(&trees[0], 257), stated(&trees[1], 1)];
        let (all, mut spelling, mut at) = ([&trees[0][..counts[0]], &trees[1][..counts[1]]].concat(), Vec::new(), 0);
        while at < all.len() {
            let run = all[at..].iter().take_while(|&&length| length == all[at]).count();
            let (symbol, least, bits) = match self.below(6) {
                0..3 if all[at] == 0 && run >= 11 => (18, 11, 7),
                0..4 if all[at] == 0 && run >= 3 => (17, 3, 3),
                0..5 if at > 0 && all[at - 1] == all[at] && run >= 3 => (16, 3, 2),
                _ => (all[at], 1, 0),
            };
            let extra = (run - least).min((1 << bits) - 1).saturating_sub(self.below(2));
            spelling.push((symbol, extra, bits));
            at += least + extra;
        }
        let lengths = self.lengths(spelling.iter().map(|&(symbol, ..)| symbol), 19, 7);
        let ordered = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15].map(|symbol| lengths[symbol]);
        let count = (needed(&ordered, 4) + self.below(2)).min(19);
        [(counts[0] - 257, 5), (counts[1] - 1, 5), (count - 4, 4)]
            .into_iter()
            .for_each(|(number, bits)| self.put(number, bits));
        ordered[..count].iter().for_each(|&length| self.put(length, 3));
        for (symbol, extra, bits) in spelling {
            self.put_code(&lengths, symbol);
            self.put(extra, bits);
        }
    }

    fn block(&mut self, is_final: bool) {
        let (kind, count) = (self.below(4).min(2), [0, 1, self.below(30), self.below(400)][self.below(4)]);
        self.put(usize::from(is_final) | kind << 1, 3);
        if kind == 0 {
            self.pad();
            self.put(count | (count ^ 0xFFFF) << 16, 32);
            for _ in 0..count {
                let byte = self.below(4);
                self.plain.push(byte as u8);
                self.put(byte, 8);
            }
            return;
        }
        let symbols: Vec<Symbol> = (0..count).flat_map(|_| self.token()).chain([(256, false, 0, 0)]).collect();
        let used = |far: bool| symbols.iter().filter(move |symbol| symbol.1 == far).map(|symbol| symbol.0);
        let mut trees = [[vec![8; 144], vec![9; 112], vec![7; 24], vec![8; 8]].concat(), vec![5; 32]];
        if kind == 2 {
            trees = [self.lengths(used(false), 286, 15), self.lengths(used(true), 30, 15)];
            self.put_trees(&trees);
        }
        for &(symbol, is_distance, extra, bits) in &symbols {
            self.put_code(&trees[usize::from(is_distance)], symbol);
            self.put(extra, bits);
        }
    }
}

/// A stream, its plain bytes, and whether zlib would take it.
fn streams() -> impl Strategy<Value = (Vec<u8>, Vec<u8>, bool)> {
    (1..6usize).prop_perturb(|blocks, random| {
        let mut maker = Maker { random, bits: Vec::new(), plain: Vec::new(), is_orthodox: true };
        (1..=blocks).for_each(|block| maker.block(block == blocks));
        maker.pad();
        let bytes = maker.bits.chunks(8).map(|bits| bits.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit)));
        (bytes.collect(), maker.plain, maker.is_orthodox)
    })
}

fn habits() -> impl Strategy<Value = Habits> {
    let hashes = prop::sample::select(&[Hash::Narrow, Hash::Wide, Hash::OfFour][..]);
    (hashes, any::<[bool; 2]>(), [0..300usize, 0..300, 0..300, 0..300]).prop_map(
        |(hash, [is_greedy, reaches_all], [good, lazy, nice, chain])| Habits {
            hash,
            is_greedy,
            reaches_all,
            good,
            lazy,
            nice,
            chain,
        },
    )
}

/// Takes `stream` apart into runs of some `weight`, rebuilds each alone, and gives its plain bytes and its records.
fn round_trip(mut stream: &[u8], habits: Habits, weight: usize) -> (Vec<u8>, Vec<Vec<u8>>) {
    let (mut parser, mut all, mut records) = (Parser::default(), Vec::new(), Vec::new());
    loop {
        let stop = parser.read(stream, weight);
        assert!(matches!(stop, Stop::Ended | Stop::Paused), "{stop:?}");
        all.extend(parser.plain());
        let (packed, (run, plain, rest)) = (stream.split_off(..parser.consumed()).unwrap(), parser.cut());
        let (mut channel, mut rebuilt) = (RangeEncoder::new(), Vec::new());
        Record::new().write(&mut channel, run, habits, &plain).unwrap();
        let record = channel.finish();
        Record::new().rebuild(&mut RangeDecoder::new(&record), &plain, &mut rebuilt, packed.len()).unwrap();
        assert_eq!(rebuilt, packed);
        records.push(record);
        if stop == Stop::Ended {
            assert!(stream.is_empty());
            return (all, records);
        }
        parser = rest;
    }
}

/// What `Matcher::all_matches` must find, by the format's plain definition.
fn all_matches(plain: &[u8], at: usize, chain: usize) -> Vec<Token> {
    let hash = |at: usize| {
        (usize::from(plain[at]) << 10 ^ usize::from(plain[at + 1]) << 5 ^ usize::from(plain[at + 2])) & 0x7FFF
    };
    let mut found: Vec<Token> = Vec::new();
    for distance in (1..=at.min(WINDOW)).filter(|distance| hash(at - distance) == hash(at)).take(chain) {
        let length =
            plain[at..].iter().zip(&plain[at - distance..]).take(258).take_while(|(own, other)| own == other).count();
        found.extend((length > found.last().map_or(2, |last| last.size())).then(|| Token::new(length, distance)));
    }
    found
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_stream_is_rebuilt_whole_and_in_runs((stream, plain, is_orthodox) in streams(), habits in habits(), weight in 2000..20_000usize) {
        if is_orthodox {
            let mut inflated = Vec::new();
            flate2::read::DeflateDecoder::new(&stream[..]).read_to_end(&mut inflated).unwrap();
            prop_assert_eq!(&inflated, &plain);
        }
        prop_assert_eq!(&round_trip(&stream, habits, usize::MAX).0, &plain);
        prop_assert_eq!(&round_trip(&stream, habits, weight).0, &plain);
    }

    #[test]
    fn a_damaged_record_stays_within_its_limit((stream, plain, _) in streams(), place: prop::sample::Index, change in 1..=255u8) {
        let (mut record, mut out) = (round_trip(&stream, ZLIB_6, usize::MAX).1.remove(0), Vec::new());
        record.push(0);
        *place.get_mut(&mut record) ^= change;
        let rebuilt = Record::new().rebuild(&mut RangeDecoder::new(&record), &plain, &mut out, stream.len());
        prop_assert!(rebuilt.is_err() || out.len() <= stream.len() + 4);
    }

    #[test]
    fn the_second_chain_changes_no_result(plain in prop::collection::vec(prop::sample::select(&b"aaab!A"[..]), 3..1500)) {
        let (mut matcher, mut found) = (Matcher::new(), Vec::new());
        matcher.start(ZLIB_6, plain.len());
        for at in 0..plain.len() - 2 {
            matcher.foresee(&plain, at);
            matcher.all_matches(&plain, at, &mut found);
            prop_assert_eq!(&found, &all_matches(&plain, at, 256));
        }
    }
}

#[test]
fn a_block_of_more_tokens_than_a_segment_holds_is_rebuilt() {
    let mut maker = Maker {
        random: TestRng::deterministic_rng(Default::default()),
        bits: vec![true, true, false],
        plain: Vec::new(),
        is_orthodox: true,
    };
    for _ in 0..2 * super::MOST_TOKENS + 5 {
        let letter = maker.below(26);
        maker.bits.extend((0..8).rev().map(|bit| (0x30 + 97 + letter) >> bit & 1 == 1));
    }
    maker.put(0, 7);
    maker.pad();
    let stream: Vec<u8> =
        maker.bits.chunks(8).map(|bits| bits.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit))).collect();
    assert_eq!(round_trip(&stream, ZLIB_6, usize::MAX).0.len(), 2 * super::MOST_TOKENS + 5);
}

#[test]
fn a_packer_of_other_habits_is_rebuilt_too() {
    let plain = include_bytes!("../../data/readings.xml");
    for level in [0, 1, 2, 6, 9] {
        let mut packer = flate2::write::DeflateEncoder::new(Vec::new(), flate2::Compression::new(level));
        packer.write_all(plain).unwrap();
        assert!(round_trip(&packer.finish().unwrap(), ZLIB_6, 50_000).0 == plain);
    }
}
