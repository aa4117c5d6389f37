//! Context mixing for streams of integers: a structure, a column of deltas, the ids of an enumeration.
//!
//! A number is a flag for "as the last long match has it", or else its length in bits and then its bits.

use super::magnitudes::Magnitudes;
use super::matches::Match;
use super::mixer::{Mixer, UNIT};
use crate::base::error::{Decoded, Fault, require};
use crate::coder::logistic::{magnitude, squash, stretch};
use crate::coder::range::{CERTAIN, Channel, RangeDecoder, RangeEncoder};
use crate::coder::simd::Kernels;
use crate::format::hash::join;
use crate::format::wire::{Reader, put_number};
use crate::work::progress::{Going, Meter, STRETCH};

const CONTEXTS: usize = 8;
/// Lengths are coded as one of these classes, and then so many bits within it.
const LENGTH_CLASSES: [(u32, u32); 5] = [(0, 1), (2, 2), (6, 3), (14, 4), (30, 6)];
/// Numbers up to this length are modelled whole. Of longer ones, the bits after the first few are noise.
const MODELLED_LENGTH: u32 = 12;
const MODELLED_BITS: u32 = 3;
const TRUSTED_MATCH: u32 = 12;
const MOST_COUNT: u32 = 1023;
/// More slots miss the cache, and gain little.
const MOST_SLOT_BITS: i32 = 18;
const MIXER_RATE: i32 = 40;
/// A chance learns no slower than at this count.
const STEADY_COUNT: u32 = 255;

struct Model {
    /// A 22-bit chance, less one half, over a 10-bit count.
    slots: Vec<u32>,
    contexts: [u32; CONTEXTS],
    mixer: Mixer<1, 2>,
    history: Vec<u64>,
    recent: [u32; 6],
    /// A running mean of the lengths, in 16ths.
    typical: u32,
    repeat: Match,
    stream: u32,
}

/// 65536 / (count + 1.5)
static RATES: [u16; MOST_COUNT as usize + 1] = {
    let (mut table, mut count) = ([0; MOST_COUNT as usize + 1], 0);
    while count < table.len() {
        table[count] = (131_072 / (2 * count + 3)) as u16;
        count += 1;
    }
    table
};

fn length_of(number: u64) -> u32 {
    64 - number.leading_zeros()
}

impl Model {
    fn new(size: usize) -> Self {
        Model {
            slots: vec![
                0;
                (size.min(1 << MOST_SLOT_BITS) * 64).next_power_of_two().clamp(1 << 12, 1 << MOST_SLOT_BITS)
            ],
            contexts: [0; CONTEXTS],
            mixer: Mixer::new(64 + 256, UNIT / 6),
            history: Vec::new(),
            recent: [0; 6],
            typical: 0,
            repeat: Match::new(size, 6),
            stream: 0,
        }
    }

    #[inline(always)]
    fn decide<C: Channel>(&mut self, channel: &mut C, node: u32, set: u32, bit: bool) -> bool {
        let mask = self.slots.len() - 1;
        let places = self.contexts.map(|context| (context ^ node) as usize & mask);
        let slots = places.map(|place| self.slots[place]);
        let mut seen = 0;
        for (context, slot) in slots.into_iter().enumerate() {
            let (chance, count) = ((slot >> 16) as u16 ^ 0x8000, (slot & MOST_COUNT).min(4) as i32);
            self.mixer.inputs[0][context] = (stretch(chance) * (count + 2) / 6) as i16;
            self.mixer.inputs[0][CONTEXTS + context] = (slot as i32 >> 22) as i16;
            seen |= usize::from(count > 0) << context;
        }
        let [first, second] = self.mixer.mix([set as usize & 63, 64 + seen]);
        let bit = channel.bit(squash((first + second) / 2), bit);
        self.mixer.learn(bit, MIXER_RATE);
        for (place, slot) in places.into_iter().zip(slots) {
            let (chance, count) = (slot as i32 >> 10, slot & MOST_COUNT);
            let target = if bit { (1 << 21) - 1 } else { -(1 << 21) };
            let step = ((i64::from(target - chance) * i64::from(RATES[count as usize])) >> 16) as i32;
            self.slots[place] = ((chance + step) << 10) as u32 | (count + 1).min(STEADY_COUNT);
        }
        bit
    }

    /// Codes the low `bits` of `value` as a walk down a tree, and gives them under a leading one.
    #[inline(always)]
    fn walk<C: Channel>(&mut self, channel: &mut C, base: u32, set: u32, bits: u32, value: u64) -> u32 {
        let mut node = 1;
        for done in 0..bits {
            node = node << 1
                | u32::from(self.decide(channel, base + node, set + done, value >> (bits - 1 - done) & 1 == 1));
        }
        node
    }

    #[inline(always)]
    fn code<C: Channel>(&mut self, channel: &mut C, number: u64) -> u64 {
        let expected = self.repeat.expected(&self.history);
        let [a, b, c, d, e, f] = self.recent;
        let rough = |recent: u32| (magnitude(recent, 32) as u32) << 1 | recent & 1;
        let (two, trust) = (join(join(0, a), b), magnitude(self.repeat.length, 9) as u32);
        let three = join(two, c);
        let contexts = [
            0,
            a,
            two,
            three,
            join(join(join(three, d), e), f),
            rough(a) << 8 | rough(b),
            self.typical / 8,
            expected.map_or(b, |expected| join(expected as u32, trust + 1)),
        ];
        for (index, context) in contexts.into_iter().enumerate() {
            self.contexts[index] = join(join(self.stream << 3 | index as u32, 0), context);
        }
        let number = match expected.filter(|_| self.repeat.length >= TRUSTED_MATCH) {
            Some(expected) if self.decide(channel, 0, 50 + trust, number == expected) => expected,
            trusted => self.spell(channel, number, trusted.is_some()),
        };
        self.history.push(number);
        self.recent = [number as u32, a, b, c, d, e];
        self.typical = (self.typical * 3 + length_of(number) * 16) / 4;
        let key = self.recent.into_iter().fold(0, join);
        self.repeat.update(&self.history, key);
        number
    }

    #[inline(always)]
    fn spell<C: Channel>(&mut self, channel: &mut C, number: u64, surprising: bool) -> u64 {
        if surprising {
            self.contexts = self.contexts.map(|context| context.rotate_left(16));
        }
        let mut class = 0;
        while class < 4
            && !self.decide(channel, 1 + class, class, length_of(number) < LENGTH_CLASSES[class as usize + 1].0)
        {
            class += 1;
        }
        let (shortest, bits) = LENGTH_CLASSES[class as usize];
        let within = length_of(number).wrapping_sub(shortest).into();
        let length =
            (shortest + self.walk(channel, 4 + (1 << bits), 4 + 4 * class, bits, within) - (1 << bits)).min(64);
        if length < 2 {
            return length.into();
        }
        let modelled = if length <= MODELLED_LENGTH { length - 1 } else { MODELLED_BITS };
        let noise = length - 1 - modelled;
        self.contexts = self.contexts.map(|context| context.wrapping_add(length.wrapping_mul(0x9E37_79B1)));
        let set = if noise > 0 { 44 } else { 30 };
        let top = self.walk(channel, 0, set, modelled, number >> noise);
        channel.raw_bits(top.into(), noise, number)
    }
}

fn each_number(bytes: &[u8]) -> impl Iterator<Item = u64> {
    let mut stream = Reader(bytes);
    std::iter::from_fn(move || stream.number().ok())
}

/// What the thorough and the quick model take for a sample from the front of `stream`, which may start inside a number.
pub fn sample_sizes(stream: &[u8]) -> [usize; 2] {
    const SAMPLE: usize = 1500;
    let (mut model, mut quick, mut channels) =
        (Model::new(SAMPLE), Magnitudes::new(), [RangeEncoder::new(), RangeEncoder::new()]);
    for number in each_number(stream).skip(1).take(SAMPLE) {
        model.code(&mut channels[0], number);
        quick.code(&mut channels[1], number);
    }
    channels.map(|channel| channel.finish().len())
}

/// Codes `bytes`, which are streams of these `lengths`, each of whole numbers in their shortest form. A first bit says
/// whether the `quick` model codes them.
pub fn encode(mut bytes: &[u8], lengths: &[usize], quick: bool, meter: &Meter) -> Going<Vec<u8>> {
    let mut channel = RangeEncoder::new();
    if channel.bit(CERTAIN / 16, quick) {
        let mut model = Magnitudes::new();
        each_number(bytes).for_each(|number| _ = model.code(&mut channel, number));
        return Ok(channel.finish());
    }
    let mut model = Model::new(bytes.len());
    for &length in lengths {
        let stream = bytes.split_off(..length).unwrap_or_default();
        Kernels::detect().run(
            #[inline(always)]
            || {
                let mut numbers = Reader(stream);
                while !numbers.is_empty() {
                    let left = numbers.0.len();
                    for _ in 0..STRETCH {
                        let Ok(number) = numbers.number() else { return meter.advance(left) };
                        model.code(&mut channel, number);
                    }
                    meter.advance(left - numbers.0.len())?;
                }
                Ok(())
            },
        )?;
        model.stream += 1;
    }
    Ok(channel.finish())
}

pub fn decode(coded: &[u8], lengths: &[usize], meter: &Meter) -> Decoded<Vec<u8>> {
    let (mut channel, mut bytes, size) = (RangeDecoder::new(coded), Vec::new(), lengths.iter().sum());
    if channel.bit(CERTAIN / 16, false) {
        let mut model = Magnitudes::new();
        return fill(&mut bytes, size, &mut channel, meter, |channel| model.code(channel, 0)).map(|()| bytes);
    }
    let mut model = Model::new(size);
    for &length in lengths {
        Kernels::detect().run(
            #[inline(always)]
            || {
                fill(
                    &mut bytes,
                    length,
                    &mut channel,
                    meter,
                    #[inline(always)]
                    |channel| model.code(channel, 0),
                )
            },
        )?;
        model.stream += 1;
    }
    Ok(bytes)
}

/// Appends `length` bytes of numbers from `next`.
#[inline(always)]
fn fill(
    bytes: &mut Vec<u8>,
    length: usize,
    channel: &mut RangeDecoder<'_>,
    meter: &Meter,
    mut next: impl FnMut(&mut RangeDecoder<'_>) -> u64,
) -> Decoded<()> {
    let end = bytes.len() + length;
    while bytes.len() < end {
        let start = bytes.len();
        while bytes.len() < end.min(start + STRETCH) {
            put_number(bytes, next(channel));
            require(!channel.overrun(), Fault::ENDS_EARLY)?;
        }
        meter.advance(bytes.len() - start)?;
    }
    require(bytes.len() == end, Fault::TOO_LONG)
}
