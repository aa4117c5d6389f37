//! A set of hashes in the coding of Elias and Fano. It takes two bits a key more than the least, and is asked in place.
//!
//! Each of `count` keys gives a number below `count << bits`. For each of `count` buckets there is a 1 for each number whose
//! high part it is, and then a 0. The low `bits` of each number follow, in ascending order. Bits fill a byte from its lowest.

use crate::xml::meaning::number;

/// With more bits, a file of a million blocks would still be read no less.
pub const MOST_BITS: u8 = 24;

#[derive(Clone, Debug, PartialEq)]
pub struct Filter {
    pub count: usize,
    /// One in two to this power of all other keys passes too.
    pub bits: u8,
    pub bytes: Vec<u8>,
}

fn hash(bytes: &[u8]) -> u64 {
    let folded = bytes
        .iter()
        .fold(0xCBF2_9CE4_8422_2325, |hash: u64, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3));
    (folded ^ folded >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// The key of a number, however it is spelled.
pub fn key_of_number(number: f64) -> u64 {
    hash(&(number + 0.0).to_le_bytes())
}

pub fn key_of(value: &[u8]) -> u64 {
    Some(number(value)).filter(|number| !number.is_nan()).map_or_else(|| hash(value), key_of_number)
}

impl Filter {
    pub fn size(count: usize, bits: u8) -> usize {
        count.saturating_mul(2 + usize::from(bits)).div_ceil(8)
    }

    /// The bucket of a key, and its low bits.
    fn place(&self, key: u64) -> (usize, u64) {
        let number = ((u128::from(key) * ((self.count as u128) << self.bits)) >> 64) as u64;
        ((number >> self.bits) as usize, number & ((1 << self.bits) - 1))
    }

    /// Of `keys` that are in ascending order.
    pub fn new(keys: &[u64], bits: u8) -> Self {
        let mut filter = Filter { count: keys.len(), bits, bytes: vec![0; Filter::size(keys.len(), bits) + 4] };
        for (index, &key) in keys.iter().enumerate() {
            let (bucket, low) = filter.place(key);
            for (at, value) in [(bucket + index, 1), (2 * keys.len() + index * usize::from(bits), low)] {
                let shifted = ((value << (at % 8)) as u32).to_le_bytes();
                filter.bytes[at / 8..].iter_mut().zip(shifted).for_each(|(byte, more)| *byte |= more);
            }
        }
        filter.bytes.truncate(Filter::size(keys.len(), bits));
        filter
    }

    /// The 57 or more bits from a place on.
    fn bits_at(&self, at: usize) -> u64 {
        let rest = self.bytes.get(at / 8..).unwrap_or_default();
        let word = rest.first_chunk().copied().unwrap_or_else(|| std::array::from_fn(|at| *rest.get(at).unwrap_or(&0)));
        u64::from_le_bytes(word) >> (at % 8)
    }

    pub fn may_hold(&self, key: u64) -> bool {
        let ((bucket, low), mut at, mut zeros) = (self.place(key), 0, 0);
        while zeros + 64 <= bucket {
            (at, zeros) = (at + 64, zeros + self.bits_at(at).count_zeros() as usize);
        }
        while zeros < bucket {
            (at, zeros) = (at + 1, zeros + usize::from(self.bits_at(at) & 1 == 0));
        }
        let in_bucket = (at - bucket..self.count).take_while(|index| self.bits_at(bucket + index) & 1 == 1);
        let low_of =
            |index: usize| self.bits_at(2 * self.count + index * usize::from(self.bits)) & ((1 << self.bits) - 1);
        in_bucket.map(low_of).any(|own| own == low)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_holds_all_its_keys_and_few_others() {
        let key = |number: usize| key_of(format!("key {number}").as_bytes());
        for (count, bits) in [(0, 8), (1, 8), (63, 6), (1000, 8), (5000, MOST_BITS)] {
            let mut keys = Vec::from_iter((0..count).map(key));
            keys.sort_unstable();
            let filter = Filter::new(&keys, bits);
            assert!(keys.iter().all(|&key| filter.may_hold(key)));
            let others = (count..count + 20_000).filter(|&other| filter.may_hold(key(other))).count();
            assert!(others <= (30_000 >> bits) + 1, "{others} of {count} with {bits} bits");
        }
    }

    #[test]
    fn keys_never_change_and_are_alike_for_all_spellings_of_a_number() {
        assert_eq!([key_of(b"pacman"), key_of(b"7")], [0xc4694e88b283210b, 0x754ca01a35e4ced7]);
        assert_eq!([key_of(b" 007.0"), key_of(b"0.7e1"), key_of(b"-0")], [7.0, 7.0, 0.0].map(key_of_number));
    }
}
