//! A block is made in steps, each of some fresh bytes and then a copy. A copy's source is an *address*: the base's bytes have
//! the first ones, and the frame's follow.

use super::UNSOUND;
use super::numbers::{Numbers, width};
use crate::base::error::{Decoded, Fault, require};
use crate::coder::range::{Channel, RangeDecoder, RangeEncoder};
use crate::format::hash::join;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Step {
    pub fresh: usize,
    pub source: u64,
    /// Only the last step may copy nothing.
    pub length: usize,
}

/// Where a copy has ended: in its source, and in the block.
#[derive(Clone, Copy, Default)]
pub struct Trail {
    pub source: u64,
    pub at: usize,
}

impl Trail {
    /// Where its source would have come to at this place.
    pub fn in_line(self, at: usize) -> u64 {
        self.source.wrapping_add(at as u64).wrapping_sub(self.at as u64)
    }
}

const TRAILS: usize = 4;

/// How a source is stated.
#[derive(Clone, Copy)]
struct Way {
    /// The trail that it goes on from. With `TRAILS`, `amount` is how far back it lies.
    trail: usize,
    /// As much was replaced as is fresh, or nothing was; it lies after or before the trail's end; or after or before the line.
    turn: u32,
    amount: u64,
}

const TURNS: u32 = 6;

/// The latest trails, the latest first.
#[derive(Clone, Copy)]
pub struct Trails(pub [Trail; TRAILS]);

impl Trails {
    /// Those of a block at this `offset`. A patch is likely to go on at the same place in its base.
    pub fn new(offset: u64) -> Self {
        Trails([Trail { source: offset, at: 0 }; TRAILS])
    }

    /// The shortest way to state the `source` of a copy to the place `at`, which has this `address`.
    fn way(&self, source: u64, at: usize, address: u64) -> Way {
        let near = self.0.iter().enumerate().flat_map(|(trail, own)| {
            [(own.in_line(at), 0, 4), (own.source, 1, 2)].map(|(from, exact, after)| Way {
                trail,
                turn: if source == from { exact } else { after + u32::from(source < from) },
                amount: source.abs_diff(from),
            })
        });
        let bits = |way: &Way| width(way.amount) + 2 * (way.trail as u32).min(2) + 3 * u32::from(way.turn >= 4);
        let far = Way { trail: TRAILS, turn: 0, amount: address - source };
        near.min_by_key(bits).filter(|near| near.amount < 1 << 16 || bits(near) + 2 < bits(&far)).unwrap_or(far)
    }

    /// A copy that has strayed far from its trail leaves that for later.
    fn follow(&mut self, way: Way, end: Trail) {
        let replaced = if way.trail < TRAILS && way.amount < 1 << 12 { way.trail } else { TRAILS - 1 };
        self.0[replaced] = end;
        self.0[..=replaced].rotate_right(1);
    }

    /// Notes a copy of `length` bytes.
    pub fn pass(&mut self, source: u64, at: usize, length: usize, address: u64) {
        self.follow(self.way(source, at, address), Trail { source: source + length as u64, at: at + length });
    }
}

/// What the model keeps of a step.
#[derive(Clone, Copy, Default)]
struct Seen {
    fresh: u32,
    way: u32,
    amount: u32,
    length: u32,
}

struct Model {
    numbers: Numbers,
    trails: Trails,
    seen: [Seen; 2],
    /// The block's address, its size, and how far the steps have come.
    address: u64,
    size: usize,
    at: usize,
}

fn rough(number: u32) -> u32 {
    width(number.into())
}

impl Model {
    fn new(base_size: u64, offset: u64, size: usize) -> Self {
        let (numbers, trails) = (Numbers::new(size), Trails::new(offset));
        Model { numbers, trails, seen: Default::default(), address: base_size + offset, size, at: 0 }
    }

    fn code_way<C: Channel>(&mut self, channel: &mut C, fresh: u32, own: Way) -> Way {
        let ([last, _], numbers) = (self.seen, &mut self.numbers);
        let contexts = |known: u32| {
            let after_last = join(join(last.way, rough(last.length)), fresh.min(1));
            [0, fresh, join(rough(fresh), last.way), after_last].map(|context| join(known, context))
        };
        let trail = numbers.choice(channel, 1, contexts(0), TRAILS as u32 + 1, own.trail as u32);
        let is_far = trail == TRAILS as u32;
        let turn = if is_far { 0 } else { numbers.choice(channel, 2, contexts(trail), TURNS, own.turn) };
        let way = trail * TURNS + turn;
        let contexts = [0, fresh, rough(fresh), last.amount].map(|context| join(way, context));
        let stated = own.amount.saturating_sub(1);
        let amount = if is_far || turn >= 2 { numbers.number(channel, 3, contexts, stated) + 1 } else { 0 };
        Way { trail: trail as usize, turn, amount }
    }

    fn code<C: Channel>(&mut self, channel: &mut C, step: Step) -> Decoded<Step> {
        let [last, earlier] = self.seen;
        let contexts = [0, last.length, join(rough(last.length), last.way), join(last.fresh, rough(earlier.fresh))];
        let fresh = self.numbers.number(channel, 0, contexts, step.fresh as u64);
        require(fresh <= (self.size - self.at) as u64, Fault::TOO_LONG)?;
        self.at += fresh as usize;
        let (at, address, left) = (self.at, self.address + self.at as u64, self.size - self.at);
        if left == 0 {
            return Ok(Step { fresh: fresh as usize, ..Step::default() });
        }
        let unknown = Way { trail: 0, turn: 0, amount: 0 };
        let own = if C::DECODES { unknown } else { self.trails.way(step.source, at, address) };
        let way = self.code_way(channel, fresh as u32, own);
        let source = match self.trails.0.get(way.trail) {
            None => address.checked_sub(way.amount),
            Some(trail) => {
                let from = if matches!(way.turn, 1..=3) { trail.source } else { trail.in_line(at) };
                if way.turn.is_multiple_of(2) { from.checked_add(way.amount) } else { from.checked_sub(way.amount) }
            }
        };
        let source = source.filter(|&source| source < address).ok_or(UNSOUND)?;
        let seen = Seen {
            fresh: fresh as u32,
            way: way.trail as u32 * TURNS + way.turn,
            amount: way.amount as u32,
            length: 0,
        };
        let contexts = [
            seen.way,
            join(join(seen.fresh, seen.way), seen.amount),
            join(last.length, rough(seen.fresh)),
            join(join(rough(last.length), rough(earlier.length)), rough(seen.fresh)),
        ];
        // 0 is all the rest.
        let length = match self.numbers.number(channel, 4, contexts, (step.length % left) as u64) {
            0 => left,
            length => usize::try_from(length).ok().filter(|&length| length < left).ok_or(Fault::TOO_LONG)?,
        };
        self.at += length;
        self.trails.follow(way, Trail { source: source + length as u64, at: self.at });
        self.seen = [Seen { length: length as u32, ..seen }, last];
        Ok(Step { fresh: fresh as usize, source, length })
    }
}

/// Codes the `steps` of a block of this `size` at this `offset`.
pub fn encode(steps: &[Step], base_size: u64, offset: u64, size: usize) -> Decoded<Vec<u8>> {
    let (mut model, mut channel) = (Model::new(base_size, offset, size), RangeEncoder::new());
    steps.iter().try_for_each(|&step| model.code(&mut channel, step).map(drop))?;
    Ok(channel.finish())
}

/// The steps fill the block exactly, and each copies from before its own place.
pub fn decode(coded: &[u8], base_size: u64, offset: u64, size: usize) -> impl Iterator<Item = Decoded<Step>> {
    let (mut model, mut channel) = (Model::new(base_size, offset, size), RangeDecoder::new(coded));
    std::iter::from_fn(move || {
        (model.at < size).then(|| {
            let step = model.code(&mut channel, Step::default())?;
            require(!channel.overrun(), Fault::ENDS_EARLY).map(|()| step)
        })
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn steps_come_back_at_any_distance(
            drawn in prop::collection::vec((0..300usize, 0..62u32, any::<u64>(), 1..70_000usize), 1..40),
            base_size in prop_oneof![Just(1), 1..1u64 << 61],
            offset in prop_oneof![Just(0), 0..1u64 << 61],
            tail in 0..3usize,
        ) {
            let (mut steps, mut size, mut source) = (Vec::new(), 0, 0u64);
            for (fresh, bits, jump, length) in drawn {
                source = (source + (jump & ((1 << bits) - 1))) % (base_size + offset + (size + fresh) as u64);
                steps.push(Step { fresh, source, length });
                (size, source) = (size + fresh + length, source + length as u64);
            }
            steps.extend((tail > 0).then_some(Step { fresh: tail, ..Step::default() }));
            let coded = encode(&steps, base_size, offset, size + tail).unwrap();
            prop_assert_eq!(decode(&coded, base_size, offset, size + tail).collect::<Decoded<Vec<_>>>(), Ok(steps));
        }
    }
}
