//! Finds the token that a packer like zlib would choose next.
//!
//! The *candidates* for a place are the earlier ones that were entered with the same hash, the nearest first. A search looks
//! at so many of them, and takes each that is longer than all before.

use super::{LONGEST_MATCH, Run, Token, WINDOW};

/// Twice the window, since the place after the one at hand may have been entered.
const RING: usize = 2 * WINDOW;
/// A lazy packer passes over a match of the least length that lies further back.
const TOO_FAR: u16 = 4096;
/// zlib keeps the rest of its window for the bytes ahead.
const SHORT_REACH: usize = WINDOW - 263;
/// The candidates that are looked at for a token that was not foreseen.
const SECOND_LOOK: usize = 256;
pub const LONGEST_CHAIN: usize = 4096;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Hash {
    /// Of three bytes, as zlib has it by default; and with its most memory.
    #[default]
    Narrow,
    Wide,
    OfFour,
}

/// How a packer searches.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Habits {
    pub hash: Hash,
    /// Whether it takes a match at once, or first looks for a longer one at the next byte.
    pub is_greedy: bool,
    pub reaches_all: bool,
    /// After a match of this length, a quarter of the candidates are looked at.
    pub good: usize,
    /// A match of this length is taken at once. If it is greedy: the places inside a longer match are not entered.
    pub lazy: usize,
    /// A match of this length ends a search.
    pub nice: usize,
    pub chain: usize,
}

/// The latest place with some hash, and how many there have been.
#[derive(Clone, Copy, Default)]
struct Head {
    place: u32,
    count: u16,
}

pub struct Matcher {
    habits: Habits,
    /// The bytes that are hashed.
    width: usize,
    heads: Box<[Head; RING]>,
    /// For each place: how far back the last with its hash lies, and how many came before it.
    gaps: Box<[u16; RING]>,
    ranks: Box<[u16; RING]>,
    /// What `heads` add to a place, so that those of earlier runs are out of reach; and the same for the next run.
    base: u32,
    next_base: u32,
    /// The next place to enter.
    entered: usize,
    /// The longer match that was found at the place after a literal.
    deferred: Option<(usize, Token)>,
}

fn table<T: Clone + Default>() -> Box<[T; RING]> {
    vec![T::default(); RING].into_boxed_slice().try_into().unwrap_or_else(|_| unreachable!("it has that length"))
}

#[inline(always)]
fn word(plain: &[u8], at: usize) -> u32 {
    plain
        .get(at..at + 4)
        .and_then(<[u8]>::first_chunk)
        .map_or_else(|| last_word(plain, at), |&word| u32::from_le_bytes(word))
}

#[cold]
fn last_word(plain: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(std::array::from_fn(|place| *plain.get(at + place).unwrap_or(&0)))
}

#[inline(always)]
fn common(here: &[u8], there: &[u8]) -> usize {
    let mut length = 0;
    for (own, other) in here.as_chunks::<8>().0.iter().zip(there.as_chunks::<8>().0) {
        match u64::from_le_bytes(*own) ^ u64::from_le_bytes(*other) {
            0 => length += 8,
            differing => return length + differing.trailing_zeros() as usize / 8,
        }
    }
    length + here[length..].iter().zip(&there[length..]).take_while(|(own, other)| own == other).count()
}

impl Hash {
    #[inline(always)]
    fn of(self, word: u32) -> usize {
        let [first, second, third, _] = word.to_le_bytes().map(usize::from);
        match self {
            Hash::Narrow => (first << 10 ^ second << 5 ^ third) & 0x7FFF,
            Hash::Wide => (first << 12 ^ second << 6 ^ third) & 0xFFFF,
            Hash::OfFour => (word.wrapping_mul(0x9E37_79B1) >> 16) as usize,
        }
    }
}

impl Matcher {
    pub fn new() -> Self {
        let (habits, heads, gaps, ranks) = (Habits::default(), table(), table(), table());
        Matcher { habits, width: 3, heads, gaps, ranks, base: 0, next_base: RING as u32, entered: 0, deferred: None }
    }

    /// Starts on a run of so many plain bytes.
    pub fn start(&mut self, habits: Habits, size: usize) {
        if self.next_base > 1 << 31 {
            (self.heads, self.next_base) = (table(), RING as u32);
        }
        (self.base, self.next_base) = (self.next_base, self.next_base + (size + RING) as u32);
        (self.habits, self.entered, self.deferred) = (habits, 0, None);
        self.width = if habits.hash == Hash::OfFour { 4 } else { 3 };
    }

    /// Enters the places up to `end`, but for those too near the end to have a hash.
    #[inline(always)]
    fn enter(&mut self, plain: &[u8], end: usize) {
        let places = self.entered..end.min((plain.len() + 1).saturating_sub(self.width));
        self.entered = self.entered.max(end);
        let (base, hash, Matcher { heads, gaps, ranks, .. }) = (self.base, self.habits.hash, self);
        let mut enter = |hash: Hash| {
            for at in places.clone() {
                let (head, place) = (&mut heads[hash.of(word(plain, at))], base + at as u32);
                gaps[at % RING] = (place - head.place).min(u16::MAX.into()) as u16;
                ranks[at % RING] = head.count;
                *head = Head { place, count: head.count.wrapping_add(1) };
            }
        };
        match hash {
            Hash::Narrow => enter(Hash::Narrow),
            other => enter(other),
        }
    }

    /// Tells `found` of each match at `at` that is longer than the last, starting from a length of `best`.
    ///
    /// Only a candidate that also has the bytes around the end of the best match can beat it. Those bytes have a chain of
    /// their own, which is mostly far shorter, so both are walked until either ends. That changes no result.
    #[inline(always)]
    fn search(&self, plain: &[u8], at: usize, mut best: usize, limits: [usize; 3], mut found: impl FnMut(Token)) {
        let ([chain, nice, reach], here) = (limits, &plain[at..plain.len().min(at + LONGEST_MATCH)]);
        if best >= here.len() {
            return;
        }
        let (reach, nice) = (reach.min(at), nice.min(here.len()));
        let gap = |place: usize| usize::from(self.gaps[place % RING]);
        let is_dense = !self.habits.is_greedy || self.habits.lazy >= LONGEST_MATCH;
        let (mut distance, mut left) = (gap(at), chain);
        loop {
            let offset = best + 1 - self.width;
            let (ending, mask) = (word(plain, at + offset), u32::MAX >> (32 - 8 * self.width));
            let has_ending = |distance: usize| (word(plain, at + offset - distance) ^ ending) & mask == 0;
            let has_second = is_dense && offset > 0;
            let mut second =
                (self.base + (at + offset) as u32).wrapping_sub(self.heads[self.habits.hash.of(ending)].place) as usize;
            best = loop {
                if distance > reach || left == 0 {
                    return;
                }
                left -= 1;
                if has_ending(distance)
                    && let length = common(here, &plain[at - distance..])
                    && length > best
                {
                    break length;
                }
                distance += gap(at - distance);
                if has_second && distance > offset {
                    if second > reach {
                        return;
                    }
                    if second >= distance
                        && has_ending(second)
                        && let length = common(here, &plain[at - second..])
                        && length > best
                    {
                        let passed = self.ranks[at % RING].wrapping_sub(self.ranks[(at - second) % RING]);
                        let Some(unused) = chain.checked_sub(passed.into()) else { return };
                        (distance, left) = (second, unused);
                        break length;
                    }
                    second += gap(at + offset - second);
                }
            };
            found(Token::new(best, distance));
            if best >= nice {
                return;
            }
            distance += gap(at - distance);
        }
    }

    /// The match at `at` that beats the one `before` it, or a literal.
    #[inline(always)]
    fn longest(&mut self, plain: &[u8], at: usize, before: usize) -> Token {
        let (Habits { good, nice, chain, reaches_all, is_greedy, .. }, mut token) = (self.habits, Token::LITERAL);
        self.enter(plain, at + 1);
        let limits =
            [if before >= good { chain / 4 } else { chain }, nice, if reaches_all { WINDOW } else { SHORT_REACH }];
        self.search(plain, at, before.max(self.width - 1), limits, |longer| token = longer);
        if !is_greedy && token.size() == self.width && token.distance > TOO_FAR { Token::LITERAL } else { token }
    }

    /// The likely token at `at`, and whether it is a literal only for the sake of a longer match after it.
    #[inline]
    pub fn foresee(&mut self, plain: &[u8], at: usize) -> (Token, bool) {
        let deferred = self.deferred.take().filter(|&(place, _)| place == at);
        let token = deferred.map_or_else(|| self.longest(plain, at, 0), |(_, token)| token);
        if self.habits.is_greedy || token == Token::LITERAL || token.size() >= self.habits.lazy {
            return (token, false);
        }
        match self.longest(plain, at + 1, token.size()) {
            Token::LITERAL => (token, false),
            longer => {
                self.deferred = Some((at + 1, longer));
                (Token::LITERAL, true)
            }
        }
    }

    /// After `foresee`: each match at `at` that is longer than all the nearer ones.
    pub fn all_matches(&self, plain: &[u8], at: usize, matches: &mut Vec<Token>) {
        matches.clear();
        let limits = [self.habits.chain.max(SECOND_LOOK), LONGEST_MATCH, WINDOW];
        self.search(plain, at, self.width - 1, limits, |longer| matches.push(longer));
    }

    /// Takes the real token at `at`.
    #[inline(always)]
    pub fn pass(&mut self, at: usize, token: Token) {
        if self.habits.is_greedy && token.size() > self.habits.lazy {
            self.entered = at + token.size();
        }
    }

    /// How many tokens in the first `bytes` of a run these `habits` do not foresee, up to `most`; and of how many.
    pub fn misses(&mut self, habits: Habits, run: &Run, plain: &[u8], bytes: usize, most: usize) -> (usize, usize) {
        let (mut start, mut misses, mut count) = (run.window, 0, 0);
        self.start(habits, plain.len());
        for segment in &run.segments {
            let mut at = start;
            for &token in &segment.tokens {
                if at - run.window >= bytes || misses >= most {
                    return (misses, count);
                }
                misses += usize::from(self.foresee(plain, at).0 != token);
                self.pass(at, token);
                (at, count) = (at + token.size(), count + 1);
            }
            start += segment.size;
        }
        (misses, count)
    }
}
